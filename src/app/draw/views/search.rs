//! The search as it happens: its tree, levels or iterations, and its counts.

use egui::{Panel, ScrollArea, Ui};
use egui_material_icons::icons;
use egui_plot::{Bar, BarChart, Legend};

use super::tree::{self, TreeView};
use super::{eligibility, plots};
use crate::app::background::planner::Run;
use crate::app::command::action::Action;
use crate::app::command::message::Message;
use crate::app::draw::context::Cx;
use crate::app::draw::theme::{Palette, space};
use crate::app::draw::widgets::{self, grouped, hint, section};
use crate::model::Value;
use crate::solve::{Fate, Outcome, Step, Trace, TraceKind};

#[derive(Default)]
pub struct SearchView {
    tree: TreeView,
}

impl SearchView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (session, palette) = (cx.session, Palette::of(ui));
        if !session.is_solvable() && eligibility::lacks_rows(ui, session.scenario(), cx) {
            return;
        }
        let Some(run) = &session.planner.run else {
            let advice = "Choose a method at the top and solve, and its search appears \
                here as it happens. Branch and bound grows the largest trees.";
            return widgets::empty(
                ui,
                icons::ICON_ACCOUNT_TREE,
                "No search yet",
                advice,
                |ui| {
                    cx.button(ui, Action::Solve, |ui| {
                        widgets::primary(ui, icons::ICON_PLAY_ARROW, "Solve and watch")
                    });
                    if widgets::button(ui, icons::ICON_SKIP_NEXT, "Step from the start").clicked() {
                        cx.send(Message::Step);
                    }
                },
            );
        };
        let trace = run.outcome.trace.as_ref();
        Panel::right("search counts")
            .frame(palette.panel_frame())
            .default_size(280.0)
            .size_range(240.0..=480.0)
            .show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    self.tree.selection(ui, &run.scenario);
                    counts(ui, &run.outcome);
                });
            });
        Panel::top("search toolbar")
            .frame(palette.panel_frame().fill(palette.canvas))
            .show(ui, |ui| ui.horizontal(|ui| self.toolbar(ui, run, cx)));
        match trace.map(|trace| (trace.kind, trace)) {
            Some((TraceKind::Tree, trace)) => self.tree.show(ui, trace, &run.scenario),
            Some((_, trace)) => {
                _ = palette
                    .canvas_frame()
                    .inner_margin(space::M)
                    .show(ui, |ui| steps(ui, trace))
            }
            None if session.planner.is_running() => widgets::empty(
                ui,
                icons::ICON_HOURGLASS_TOP,
                "No branching so far",
                "The method is working on plans and bounds without a tree.",
                |_| (),
            ),
            None => {
                let advice = "This method needed no tree here. To see one, choose Branch \
                    and bound at the top, or a harder scenario.";
                widgets::empty(
                    ui,
                    icons::ICON_CHECK_CIRCLE,
                    "Done without a search",
                    advice,
                    |_| (),
                );
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, run: &Run, cx: &mut Cx) {
        let is_paused = cx
            .session
            .planner
            .control()
            .map(|control| control.is_paused());
        ui.heading(run.outcome.method.label());
        let (icon, label) = if is_paused == Some(true) {
            (icons::ICON_PLAY_ARROW, "Resume")
        } else {
            (icons::ICON_PAUSE, "Pause")
        };
        if ui
            .add_enabled_ui(is_paused.is_some(), |ui| widgets::button(ui, icon, label))
            .inner
            .clicked()
        {
            cx.send(Message::Pause(is_paused == Some(false)));
        }
        let step = if is_paused.is_some() {
            "Step"
        } else {
            "Step from the start"
        };
        if ui
            .add_enabled_ui(is_paused != Some(false), |ui| {
                widgets::button(ui, icons::ICON_SKIP_NEXT, step)
            })
            .inner
            .clicked()
        {
            cx.send(Message::Step);
        }
        if run
            .outcome
            .trace
            .as_ref()
            .is_some_and(|trace| trace.kind == TraceKind::Tree)
            && widgets::icon_button(ui, icons::ICON_FIT_SCREEN, "Fit the tree", false).clicked()
        {
            self.tree.fit();
        }
        if run.fingerprint != cx.session.fingerprint {
            widgets::badge(
                ui,
                icons::ICON_HISTORY,
                "The scenario has changed since",
                Palette::of(ui).warning,
            );
        }
    }
}

fn figure(ui: &mut Ui, value: String) {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        ui.label(value)
    });
}

fn counts(ui: &mut Ui, outcome: &Outcome) {
    let text = |value: Option<Value>| value.map_or("–".to_owned(), |value| value.to_string());
    ui.spacing_mut().interact_size.y = 16.0;
    ui.spacing_mut().item_spacing.y = 3.0;
    section(ui, "Counts");
    let rate = grouped((outcome.nodes as f64 / outcome.seconds.max(1e-3)) as u64);
    for (name, value) in [
        ("Best plan", text(outcome.objective)),
        ("Bound", text(outcome.bound)),
        ("Time", widgets::seconds(outcome.seconds)),
        ("Nodes", grouped(outcome.nodes)),
        ("Nodes per second", rate),
    ] {
        ui.horizontal(|ui| {
            ui.weak(name);
            figure(ui, value);
        });
    }
    let Some(trace) = outcome
        .trace
        .as_ref()
        .filter(|trace| trace.kind == TraceKind::Tree)
    else {
        return;
    };
    section(ui, "Nodes by fate");
    for (fate, count) in Fate::ALL.into_iter().zip(trace.fates) {
        ui.horizontal(|ui| {
            let (rect, _) = ui.allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::hover());
            tree::mark(ui.painter(), Palette::of(ui), rect.center(), 5.0, fate);
            ui.weak(fate.label());
            figure(ui, grouped(count));
        });
    }
    section(ui, "Nodes by depth");
    let bars = trace
        .depths
        .iter()
        .enumerate()
        .map(|(depth, &count)| {
            Bar::new(depth as f64, count as f64)
                .width(1.0)
                .stroke(egui::Stroke::NONE)
                .fill(Palette::of(ui).accent)
        })
        .collect();
    plots::still(ui, "depths")
        .height(100.0)
        .show_axes([true, false])
        .show_grid(false)
        .show(ui, |plot| plot.bar_chart(BarChart::new("Nodes", bars)));
}

fn steps(ui: &mut Ui, trace: &Trace) {
    let palette = Palette::of(ui);
    let (axis, bound_name, about) = match trace.kind {
        TraceKind::Levels => (
            "Level",
            "Best bound in the beam",
            "Each level decides one more job. Of the nodes made, the filter passes some, and the beam keeps fewer.",
        ),
        TraceKind::Highs => (
            "Report",
            "Bound",
            "This search is HiGHS's own. It reports its counts and bounds, and not its tree.",
        ),
        _ => (
            "Iteration",
            "Bound at this iteration",
            "This method has no tree. It works in rounds, each of which gives a bound or a plan.",
        ),
    };
    hint(ui, about);
    if trace.kind == TraceKind::Levels {
        plots::still(ui, "widths")
            .height(ui.available_height() / 2.0)
            .legend(Legend::default())
            .y_axis_label("Nodes")
            .show(ui, |plot| {
                for (at, (name, share)) in [
                    ("Made", 0.25),
                    ("Through the filter", 0.55),
                    ("In the beam", 1.0),
                ]
                .into_iter()
                .enumerate()
                {
                    let colour = palette.tint(palette.accent, share);
                    let bars = trace.steps.iter().map(|step| {
                        Bar::new(step.number as f64, step.widths[at].into())
                            .width(0.9)
                            .fill(colour)
                            .stroke(egui::Stroke::NONE)
                    });
                    plot.bar_chart(BarChart::new(name, bars.collect()).color(colour));
                }
            });
    }
    let series = |of: fn(&Step) -> Option<Value>| {
        trace
            .steps
            .iter()
            .filter_map(|step| Some([step.number as f64, of(step)?.to_f64()]))
            .collect()
    };
    plots::still(ui, "steps")
        .legend(Legend::default())
        .x_axis_label(axis)
        .show(ui, |plot| {
            plots::line(
                plot,
                bound_name,
                series(|step| step.bound),
                palette.warning,
                true,
            );
            plots::line(
                plot,
                "Plan",
                series(|step| step.plan),
                palette.accent,
                false,
            );
        });
}
