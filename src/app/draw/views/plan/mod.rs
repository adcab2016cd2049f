//! The planner's view: the result in words, the chart, the inspector, and the search's progress.

mod notices;
mod summary;
mod toolbar;

use std::collections::BTreeSet;

use egui::{Panel, Ui};

pub use self::notices::ignored_columns;
use super::{eligibility, inspector, plots};
use crate::app::command::action::Action;
use crate::app::draw::chart::{Chart, Picture, Viewport};
use crate::app::draw::context::Cx;
use crate::app::draw::theme::Palette;
use crate::model::{FixedScenario, JobId, Period, Scenario};

/// A search shorter than this has no progress worth plotting.
const BRIEF: f64 = 0.25;

#[derive(Default)]
pub struct PlanView {
    pub chart: Chart,
    pub viewport: Viewport,
    pub filter: Filter,
    must_find: bool,
}

/// The jobs to pick out on the chart.
#[derive(Default)]
pub struct Filter {
    text: String,
    classes: BTreeSet<String>,
}

impl Filter {
    pub fn passes(&self, scenario: &Scenario, job: JobId) -> bool {
        let has_name = self.text.is_empty()
            || scenario
                .job_name(job)
                .to_lowercase()
                .contains(&self.text.trim().to_lowercase());
        let is_picked = |fixed: &FixedScenario| self.classes.contains(&fixed.jobs[job].class);
        has_name && (self.classes.is_empty() || scenario.fixed().is_some_and(is_picked))
    }
}

impl PlanView {
    pub fn act(&mut self, action: Action, horizon: Period) {
        match action {
            Action::Find => self.must_find = true,
            Action::Fit => self.viewport.fit(),
            _ => self.viewport.zoom(
                horizon,
                if action == Action::ZoomIn {
                    1.6
                } else {
                    1.0 / 1.6
                },
                0.5,
            ),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (session, palette) = (cx.session, Palette::of(ui));
        let (gantt, planner) = (&session.gantt, &session.planner);
        if !session.is_solvable() && eligibility::lacks_rows(ui, &gantt.scenario, cx) {
            return;
        }
        self.filter.classes.retain(|class| {
            gantt
                .fixed()
                .is_some_and(|gantt| gantt.classes.contains(class))
        });
        if let Some(run) = planner.run.as_ref().filter(|run| {
            run.outcome.seconds > BRIEF
                && run.outcome.history.len() > 1
                && run.fingerprint == session.fingerprint
        }) {
            Panel::bottom("progress")
                .frame(palette.panel_frame())
                .default_size(104.0)
                .size_range(70.0..=300.0)
                .resizable(true)
                .show(ui, |ui| plots::progress(ui, &run.outcome));
        }
        if !cx.preferences.hides_inspector {
            Panel::right("inspector")
                .frame(palette.panel_frame())
                .default_size(268.0)
                .size_range(240.0..=420.0)
                .show(ui, |ui| inspector::show(ui, cx));
        }
        Panel::top("summary")
            .frame(palette.panel_frame().fill(palette.canvas))
            .show(ui, |ui| {
                ui.horizontal(|ui| summary::show(ui, cx));
                notices::show(ui, cx);
                ui.horizontal(|ui| self.toolbar(ui, cx));
            });
        let (filter, is_filtered) = (
            &self.filter,
            !self.filter.text.is_empty() || !self.filter.classes.is_empty(),
        );
        let passes = |job| filter.passes(&gantt.scenario, job);
        let picture = Picture {
            name: "Chart",
            gantt,
            selection: &session.selection,
            before: planner.before.as_ref(),
            emphasis: is_filtered.then_some(&passes),
            is_grouped: cx.preferences.groups_lanes,
            is_squeezed: cx.preferences.squeezes_lanes,
            has_footer: true,
        };
        self.chart.show(ui, &picture, &mut self.viewport, Some(cx));
    }
}
