//! One module for each view. A view keeps only what concerns its own looks, such as zoom and sorting.

mod compare;
mod compare_plots;
mod eligibility;
mod inspector;
mod options;
mod plan;
mod plots;
mod search;
mod shell;
mod start;
mod table;
mod tree;
mod values;
mod variants;
mod what_if;
mod wording;

use egui::{Align2, CentralPanel, Ui, vec2};

use self::table::TableView;
use super::App;
use super::action::{Action, Tab};
use super::message::{Cx, Message};
use super::session::Session;
use super::theme::{Palette, space};
use crate::model::{JobField, JobId, MachineField, MachineId, Span, TaskField};

#[cfg(test)]
pub use start::EXAMPLES;

#[derive(Default)]
pub struct Views {
    plan: plan::PlanView,
    jobs: TableView<JobField>,
    machines: TableView<MachineField>,
    tasks: TableView<TaskField>,
    eligibility: eligibility::EligibilityView,
    values: values::ValuesView,
    compare: compare::CompareView,
    search: search::SearchView,
    what_if: what_if::WhatIfView,
}

pub fn show(ui: &mut Ui, app: &mut App, out: &mut Vec<Message>) {
    shell::top_bar(ui, app.session.as_ref(), &app.preferences, out);
    CentralPanel::default()
        .frame(Palette::of(ui).canvas_frame())
        .show(ui, |ui| match &app.session {
            None => start::show(ui, &app.preferences, &app.recovery, out),
            Some(session) => app.views.show(
                ui,
                &mut Cx {
                    session,
                    preferences: &app.preferences,
                    out,
                },
            ),
        });
    let now = ui.input(|input| input.time);
    app.toast.take_if(|(_, until)| now >= *until);
    app.toast
        .iter()
        .for_each(|(_, until)| ui.ctx().request_repaint_after_secs((until - now) as f32));
    if let Some(text) = app.toast.as_ref().map(|(text, _)| text.clone()).or(app
        .storage
        .activity()
        .map(|activity| format!("{activity}…")))
    {
        let area = egui::Area::new(ui.scope_id().with("toast"))
            .anchor(Align2::RIGHT_BOTTOM, vec2(-space::L, -space::L))
            .order(egui::Order::Tooltip)
            .interactable(false);
        area.show(ui.ctx(), |ui| {
            let palette = Palette::of(ui);
            ui.set_max_width(360.0);
            egui::Frame::popup(ui.style())
                .fill(palette.text)
                .inner_margin(space::M)
                .show(ui, |ui| ui.colored_label(palette.canvas, text));
        });
    }
}

impl Views {
    fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        match cx.session.tab {
            Tab::Plan => self.plan.show(ui, cx),
            Tab::Jobs if cx.session.scenario().goal.is_sequencing() => self.tasks.show(ui, cx),
            Tab::Jobs => self.jobs.show(ui, cx),
            Tab::Machines => self.machines.show(ui, cx),
            Tab::Eligibility => self.eligibility.show(ui, cx),
            Tab::Values => self.values.show(ui, cx),
            Tab::Compare => self.compare.show(ui, cx),
            Tab::Search => self.search.show(ui, cx),
            Tab::WhatIf => self.what_if.show(ui, cx),
        }
    }

    /// Finding and zooming, in whichever view is open.
    pub fn act(&mut self, action: Action, session: &mut Session) {
        match (action, session.tab) {
            (Action::Find, Tab::Jobs) => (self.jobs.must_find, self.tasks.must_find) = (true, true),
            (Action::Find, Tab::Machines) => self.machines.must_find = true,
            _ => {
                session.tab = Tab::Plan;
                self.plan.act(action, session.shown.horizon);
            }
        }
    }

    /// Tells the open view's grid how the text in its cell was received.
    pub fn settle_typing(&mut self, session: &Session, result: Result<(), String>) {
        match session.tab {
            Tab::Jobs if session.scenario().goal.is_sequencing() => {
                self.tasks.grid.settle_typing(result)
            }
            Tab::Jobs => self.jobs.grid.settle_typing(result),
            Tab::Machines => self.machines.grid.settle_typing(result),
            _ => self.values.grid.settle_typing(result),
        }
    }

    pub fn reveal(&mut self, job: JobId) {
        self.plan.chart.reveal = Some(job);
    }

    /// Puts the cursor on the rows that were just added.
    pub fn follow_new_rows(&mut self) {
        (
            self.jobs.must_follow,
            self.tasks.must_follow,
            self.machines.must_follow,
        ) = (true, true, true);
    }

    /// The grid of the chart.
    pub fn time_step(&self) -> Span {
        self.plan.viewport.step.max(Span(1))
    }

    /// The jobs that the open view's filter lets through.
    pub fn visible_jobs(&self, session: &Session) -> Vec<JobId> {
        match session.tab {
            Tab::Jobs if session.scenario().goal.is_sequencing() => self.tasks.order.clone(),
            Tab::Jobs => self.jobs.order.clone(),
            _ => session
                .scenario()
                .job_ids()
                .filter(|&job| self.plan.filter.passes(&session.shown.scenario, job))
                .collect(),
        }
    }

    pub fn visible_machines(&self) -> Vec<MachineId> {
        self.machines.order.clone()
    }
}
