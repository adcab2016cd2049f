//! The planner's view: the result in words, the chart, the inspector, and the search's progress.

use std::collections::BTreeSet;

use egui::{Align, Key, Layout, Panel, RichText, Ui, vec2};
use egui_material_icons::icons;

use super::wording::Editable;
use super::{eligibility, inspector, plots};
use crate::app::action::{Action, Tab};
use crate::app::chart::{Chart, Picture, Tool, Viewport};
use crate::app::edit::Edit;
use crate::app::message::{Cx, Message};
use crate::app::session::{Selection, Session};
use crate::app::theme::{self, Palette, size, space};
use crate::app::widgets;
use crate::model::{Goal, JobId, MachineField, Period, Scenario, TaskField, verdict};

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
        (self.text.is_empty()
            || scenario
                .job_name(job)
                .to_lowercase()
                .contains(&self.text.trim().to_lowercase()))
            && (self.classes.is_empty() || self.classes.contains(&scenario.jobs[job].class))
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
        let (shown, planner) = (&session.shown, &session.planner);
        if !session.is_solvable() && eligibility::lacks_rows(ui, &shown.scenario, cx) {
            return;
        }
        self.filter
            .classes
            .retain(|class| shown.classes.contains(class));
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
                ui.horizontal(|ui| summary(ui, cx));
                notices(ui, cx);
                ui.horizontal(|ui| self.toolbar(ui, cx));
            });
        let (filter, is_filtered) = (
            &self.filter,
            !self.filter.text.is_empty() || !self.filter.classes.is_empty(),
        );
        let passes = |job| filter.passes(&shown.scenario, job);
        let picture = Picture {
            name: "Chart",
            shown,
            selection: &session.selection,
            before: planner.before.as_ref(),
            emphasis: is_filtered.then_some(&passes),
            is_grouped: cx.preferences.groups_lanes,
            is_squeezed: cx.preferences.squeezes_lanes,
            is_whole: true,
        };
        self.chart.show(ui, &picture, &mut self.viewport, Some(cx));
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let scenario = &cx.session.shown.scenario;
        let search = widgets::search_box(ui, &mut self.filter.text, "Find by name", 124.0);
        if std::mem::take(&mut self.must_find) {
            search.request_focus();
        }
        if search.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.filter.text.clear();
        }
        let is_next = search.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if (search.changed() || is_next) && !self.filter.text.trim().is_empty() {
            let (after, found) = (cx.session.selection.job().filter(|_| is_next), || {
                scenario
                    .job_ids()
                    .filter(|&job| self.filter.passes(scenario, job))
            });
            cx.send(
                found()
                    .find(|&job| Some(job) > after)
                    .or_else(|| found().next())
                    .map_or(Message::Select(Selection::default()), Message::Reveal),
            );
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            cx.icon(
                ui,
                Action::Inspector,
                icons::ICON_DOCK_TO_LEFT,
                !cx.preferences.hides_inspector,
            );
            cx.icon(
                ui,
                Action::CompactLanes,
                icons::ICON_COMPRESS,
                cx.preferences.squeezes_lanes,
            );
            if scenario
                .machines
                .values()
                .any(|machine| !machine.class.is_empty())
            {
                cx.icon(
                    ui,
                    Action::GroupLanes,
                    icons::ICON_ACCOUNT_TREE,
                    cx.preferences.groups_lanes,
                );
            }
            for (action, icon) in [
                (Action::Fit, icons::ICON_FIT_WIDTH),
                (Action::ZoomIn, icons::ICON_ZOOM_IN),
                (Action::ZoomOut, icons::ICON_ZOOM_OUT),
            ] {
                cx.icon(ui, action, icon, false);
            }
            if !scenario.goal.is_sequencing() {
                ui.separator();
                for (tool, icon, name) in [
                    (
                        Tool::Close,
                        icons::ICON_BLOCK,
                        format!(
                            "Drag along a lane to close that {} (or hold Shift)",
                            scenario.words.machine.one
                        ),
                    ),
                    (
                        Tool::Retime,
                        icons::ICON_MORE_TIME,
                        "Drag to change a time (or hold Shift)".to_owned(),
                    ),
                    (
                        Tool::Move,
                        icons::ICON_DRAG_PAN,
                        format!("Drag to another {}", scenario.words.machine.one),
                    ),
                ] {
                    if widgets::icon_button(ui, icon, &name, self.chart.tool == tool).clicked() {
                        self.chart.tool = tool;
                    }
                }
            }
            ui.add_space(space::S);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                self.legend(ui, cx.session)
            });
        });
    }

    /// A click on a class picks its jobs out. Classes that do not fit go into a menu.
    fn legend(&mut self, ui: &mut Ui, session: &Session) {
        if session.scenario().goal.is_sequencing() {
            let key = match session.scenario().goal {
                Goal::LateJobs => "A line runs from release to due date.",
                Goal::Makespan => "Lines show transport, and dots arrivals.",
                _ => "Diamonds are due dates. Solid lines are late, dashed ones early.",
            };
            ui.add(egui::Label::new(RichText::new(key).weak().small()).truncate());
        }
        let mut entry = |ui: &mut Ui, (at, class): (usize, &String)| {
            let (swatch, is_on) = (
                icons::ICON_SQUARE
                    .rich_text()
                    .size(size::BODY)
                    .color(theme::class_colour(at)),
                self.filter.classes.contains(class),
            );
            let button = egui::Button::selectable(
                is_on,
                (swatch, RichText::new(class).size(size::BODY - 1.0)),
            )
            .gap(2.0);
            if ui
                .add(button)
                .accessible_name(format!("Pick out {class}"))
                .clicked()
                && !self.filter.classes.remove(class)
            {
                self.filter.classes.insert(class.clone());
            }
        };
        ui.spacing_mut().button_padding = vec2(space::XS, 2.0);
        let mut classes = session.shown.classes.iter().enumerate().peekable();
        while let Some(class) = classes.next_if(|(at, class)| {
            let reserve = if at + 1 < session.shown.classes.len() {
                60.0
            } else {
                0.0
            };
            ui.painter()
                .layout_no_wrap(
                    (*class).clone(),
                    theme::font(size::BODY - 1.0),
                    theme::ON_BAR,
                )
                .size()
                .x
                + 26.0
                + reserve
                < ui.available_width()
        }) {
            entry(ui, class);
        }
        if classes.len() > 0 {
            ui.menu_button(format!("{} more", classes.len()), |ui| {
                egui::ScrollArea::vertical()
                    .max_height(400.0)
                    .show(ui, |ui| {
                        classes.take(500).for_each(|class| entry(ui, class))
                    })
            });
        }
    }
}

fn summary(ui: &mut Ui, cx: &mut Cx) {
    let (session, palette) = (cx.session, Palette::of(ui));
    let (shown, planner, scenario) = (&session.shown, &session.planner, session.scenario());
    ui.spacing_mut().item_spacing.x = space::M;
    if scenario.plans.is_empty() && !planner.is_running() && !scenario.goal.is_sequencing() {
        ui.heading(format!(
            "{}, {}",
            scenario.words.job.count(scenario.job_count()),
            scenario.words.machine.count(scenario.machines.len())
        ));
        return widgets::hint(
            ui,
            "No plan yet. Press Solve, or drag them onto the lanes yourself.",
        );
    }
    let [count, score] = shown.report.headline(scenario);
    ui.heading(count);
    ui.label(RichText::new(score).size(size::HEADING));
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if !scenario.goal.is_sequencing() && planner.proposal.is_none() && !planner.is_running() {
            cx.button(ui, Action::Replan, |ui| {
                widgets::button(ui, icons::ICON_AUTORENEW, "Re-plan")
                    .on_hover_text("The best score again, with the fewest changes")
            });
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let proof = planner
                .proposal
                .as_ref()
                .map_or(session.proof(), |proposal| proposal.plan.proof.as_ref());
            let (objective, broken) = (shown.report.objective, shown.report.violations.len());
            let (icon, text, colour) =
                match (planner.run.as_ref().filter(|_| planner.is_running()), proof) {
                    (Some(run), _) => {
                        let gap =
                            run.outcome
                                .objective
                                .zip(run.outcome.bound)
                                .map(|(score, bound)| {
                                    format!(", {}", verdict(score, Some(bound)).to_lowercase())
                                });
                        (
                            icons::ICON_HOURGLASS_TOP,
                            format!("Searching{}", gap.unwrap_or_default()),
                            palette.accent,
                        )
                    }
                    _ if broken > 0 => (
                        icons::ICON_WARNING,
                        format!(
                            "Breaks {broken} {}",
                            if broken == 1 { "rule" } else { "rules" }
                        ),
                        palette.bad,
                    ),
                    (_, Some(proof)) if proof.bound == objective => (
                        icons::ICON_CHECK_CIRCLE,
                        verdict(objective, Some(proof.bound)),
                        palette.good,
                    ),
                    (_, Some(proof)) => (
                        icons::ICON_TIMELAPSE,
                        verdict(objective, Some(proof.bound)),
                        palette.warning,
                    ),
                    _ if scenario
                        .plans
                        .first()
                        .is_some_and(|plan| plan.proof.is_some()) =>
                    {
                        (
                            icons::ICON_HISTORY,
                            "Changed since it was solved".to_owned(),
                            palette.warning,
                        )
                    }
                    _ => (
                        icons::ICON_EDIT,
                        verdict(objective, session.known_bound()),
                        palette.faint,
                    ),
                };
            let badge = widgets::badge(ui, icon, &text, colour);
            if let Some(proof) = proof.filter(|_| !planner.is_running()) {
                badge.on_hover_text(format!(
                    "The bound is {}: no plan can score better. Found by the method {}.",
                    proof.bound, proof.method
                ));
                ui.add(
                    egui::Label::new(RichText::new(widgets::seconds(proof.seconds)).weak())
                        .truncate(),
                );
            }
        });
    });
}

fn notices(ui: &mut Ui, cx: &mut Cx) {
    let (session, palette) = (cx.session, Palette::of(ui));
    let (planner, scenario) = (&session.planner, session.scenario());
    if let Some(before) = planner
        .before
        .as_ref()
        .filter(|_| planner.proposal.is_some())
    {
        let moved = session
            .shown
            .schedule
            .assignment()
            .moved_from(before)
            .count();
        let fewest = if planner
            .run
            .as_ref()
            .is_some_and(|run| run.outcome.is_settled)
            && moved > 0
        {
            ", the fewest there can be"
        } else {
            ""
        };
        let text = format!(
            "This plan moves {}{fewest}. Dashed outlines show the old places.",
            scenario.words.job.count(moved)
        );
        widgets::notice(ui, icons::ICON_AUTORENEW, &text, palette.accent, |ui| {
            cx.button(ui, Action::Reject, |ui| {
                widgets::button(ui, icons::ICON_CLOSE, "Reject")
            });
            cx.button(ui, Action::Accept, |ui| {
                widgets::primary(ui, icons::ICON_CHECK, "Accept")
            });
        });
    }
    if let Some(outcome) = planner
        .run
        .as_ref()
        .filter(|run| run.fingerprint == session.fingerprint && !planner.is_running())
        .map(|run| &run.outcome)
    {
        if outcome.schedule.is_none() {
            widgets::notice(
                ui,
                icons::ICON_ERROR,
                &outcome.why_no_plan(scenario),
                palette.bad,
                |ui| {
                    if let Some(clash) = outcome
                        .clash
                        .as_ref()
                        .filter(|_| ui.button("Show in the table").clicked())
                    {
                        cx.send(Message::Select(Selection::of_jobs(clash.iter().copied())));
                        cx.act(Action::Show(Tab::Jobs));
                    }
                },
            );
        } else if let Some(remark) = &outcome.remark {
            widgets::notice(ui, icons::ICON_INFO, remark, palette.warning, |_| ());
        }
    }
    ignored_columns(ui, scenario);
    idle_by_mistake(ui, cx);
    made_up_machines(ui, cx);
}

fn made_up_machines(ui: &mut Ui, cx: &mut Cx) {
    let scenario = cx.session.scenario();
    if !scenario.has_made_up_machines {
        return;
    }
    let noun = &scenario.words.machine;
    let text = format!(
        "The table named no {}, so this plan has {} made up.",
        noun.many,
        noun.count(scenario.machines.len())
    );
    widgets::notice(
        ui,
        icons::ICON_WARNING,
        &text,
        Palette::of(ui).warning,
        |ui| {
            if ui.button("Keep these").clicked() {
                cx.edit(Edit::KeepMachines);
            }
            cx.button(ui, Action::ImportMachines, |ui| {
                widgets::button(ui, icons::ICON_TABLE, &format!("Import {}", noun.many))
            });
        },
    );
}

/// Points out the machines that accept only classes which no job has.
fn idle_by_mistake(ui: &mut Ui, cx: &mut Cx) {
    let (scenario, strays) = (cx.session.scenario(), &cx.session.shown.strays);
    let mut idle = Vec::new();
    for own in strays.chunk_by(|a, b| (a.machine, a.field) == (b.machine, b.field)) {
        if own[0].field == MachineField::Accepts
            && own.len() == scenario.machines[own[0].machine].accepts.len()
        {
            idle.extend_from_slice(own);
        }
    }
    if let Some(text) = scenario.describe_strays(&idle) {
        let text = widgets::capitalised(&text) + ".";
        widgets::notice(
            ui,
            icons::ICON_WARNING,
            &text,
            Palette::of(ui).warning,
            |ui| {
                if ui
                    .button(format!("Show the {}", scenario.words.machine.many))
                    .clicked()
                {
                    cx.act(Action::Show(Tab::Machines));
                }
            },
        );
    }
}

/// Points out the columns that are filled in, but that the goal does not read.
pub fn ignored_columns(ui: &mut Ui, scenario: &Scenario) {
    let names: Vec<String> = TaskField::ignored(scenario)
        .into_iter()
        .map(|field| {
            field
                .about(scenario)
                .label
                .replace(" (ignored)", "")
                .to_lowercase()
        })
        .collect();
    if !names.is_empty() {
        let text = format!(
            "The goal “{}” ignores what is filled in under {}.",
            scenario.goal.label(&scenario.words),
            names.join(" and ")
        );
        widgets::notice(ui, icons::ICON_INFO, &text, Palette::of(ui).warning, |_| ());
    }
}
