//! What the replays came to: a sentence, the figures, the riskiest handovers and the assumptions.

use egui::{AtomExt, Button, Label, RichText, Sense, Ui, vec2};
use egui_material_icons::icons;

use super::figures::{self, number};
use super::rival_name;
use crate::background::stress::{Replayed, Rival, StressRun};
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::chart::{chance_in_words, paint_rank};
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, ROW, space};
use crate::draw::widgets::{self, hint, section};
use crate::edit::Edit;
use crate::state::tab::Tab;
use model::{FixedScenario, Plan, Schedule};
use stress::{Delays, Difference};

const OWN: &str = "This plan";
/// With less room, the assumptions go under the handovers.
const TWO_COLUMNS: f32 = 900.0;

pub fn show(ui: &mut Ui, run: &StressRun, cx: &mut Cx) {
    let Some(scenario) = run.subject.scenario.fixed() else {
        return;
    };
    if run.is_stale {
        let text = "The plan or its rules have changed since this was run.";
        widgets::notice(
            ui,
            icons::ICON_HISTORY,
            text,
            Palette::of(ui).warning,
            |_| (),
        );
    }
    let Some(own) = &run.own else {
        return progress(ui, run);
    };
    let rival = run.rival.as_ref().zip(run.subject.rival.as_ref());
    let finding = finding(run, own, scenario, cx.session.agenda.has_choice());
    ui.add(Label::new(RichText::new(finding).heading()).wrap());
    if run.is_running() {
        progress(ui, run);
    } else if let Some(((_, difference), _)) = rival {
        hint(ui, comparison(difference, own.report.runs.len()));
    } else if run.subject.rival.is_some() {
        hint(ui, "It ended before the other plan was replayed.");
    }
    ui.add_space(space::XS);
    let mut plans = vec![(OWN, own.report.figures)];
    key(ui, 0, OWN, own, |_| ());
    if let Some(((replayed, _), which)) = rival {
        let name = rival_name(which);
        plans.push((name, replayed.report.figures));
        key(ui, 1, name, replayed, |ui| {
            if matches!(which, Rival::Solved { .. })
                && !run.is_stale
                && ui.button("Use it instead").clicked()
            {
                let plan = Plan::unproved(name, Schedule::clone(&replayed.schedule));
                cx.edit(Edit::KeepPlan(Box::new(plan)));
                cx.act(Action::Show(Tab::Plan));
            }
        });
    }
    figures::show(ui, scenario.clock, &plans);
    if own.report.runs.len() > 1 {
        let runs = widgets::grouped(own.report.runs.len() as u64);
        hint(
            ui,
            format!(
                "Each mark is the average of {runs} replays, and nine in ten of them fall on its bar."
            ),
        );
    }
    ui.add_space(space::XS);
    if ui.available_width() >= TWO_COLUMNS {
        ui.spacing_mut().item_spacing.x = 2.0 * space::L;
        ui.columns_const(|[left, right]| {
            left.vertical(|ui| riskiest(ui, run, scenario, cx));
            right.vertical(|ui| assumptions(ui, run));
        });
    } else {
        riskiest(ui, run, scenario, cx);
        assumptions(ui, run);
    }
}

fn progress(ui: &mut Ui, run: &StressRun) {
    if !run.is_running() {
        return;
    }
    ui.horizontal(|ui| {
        let share = run.runs_made.unwrap_or(0) as f32 / run.subject.test.runs.max(1) as f32;
        let text = if run.runs_made.is_some() {
            "Replaying…"
        } else {
            "Making the other plan…"
        };
        widgets::progress(ui, share, text);
    });
}

fn finding(run: &StressRun, own: &Replayed, scenario: &FixedScenario, has_days: bool) -> String {
    let (clock, mean) = (scenario.clock, own.report.figures.clashes.mean);
    let clashes = format!(
        "{} {}",
        number(mean),
        if mean == 1.0 { "clash" } else { "clashes" }
    );
    let days = run
        .subject
        .days
        .days()
        .map(|days| format!(" on {}", clock.days_in_short(days)));
    let days = days
        .as_deref()
        .unwrap_or(if has_days { " over all days" } else { "" });
    let against = match run.rival.as_ref().zip(run.subject.rival.as_ref()) {
        Some(((rival, _), which)) => {
            let name = match which {
                Rival::Kept(name) => format!("for {name}"),
                Rival::Solved { .. } => rival_name(which).to_lowercase(),
            };
            format!(
                ", against {} {name}",
                number(rival.report.figures.clashes.mean)
            )
        }
        None => String::new(),
    };
    let verb = if matches!(run.subject.test.delays, Delays::Actual { .. }) {
        "The real delays give"
    } else {
        "Expect"
    };
    format!("{verb} {clashes}{days}{against}.")
}

fn comparison(difference: &Difference, runs: usize) -> String {
    let clashes = difference.figures.clashes;
    if difference.fewer_clashes + difference.more_clashes == 0.0 {
        return "Under the same delays, both plans have as many clashes every time.".to_owned();
    } else if runs == 1 {
        return "Both plans met the same delays, just once.".to_owned();
    }
    let doubt = if clashes.mean.abs() < 2.0 * clashes.error {
        " The difference could be chance."
    } else {
        ""
    };
    format!(
        "Under the same delays, this plan has fewer clashes in {} of the replays, and more in {}.{doubt}",
        chance_in_words(difference.fewer_clashes),
        chance_in_words(difference.more_clashes)
    )
}

/// A line of the legend.
fn key(ui: &mut Ui, plan: usize, name: &str, replayed: &Replayed, button: impl FnOnce(&mut Ui)) {
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| {
            let (rect, _) = ui.allocate_exact_size(vec2(14.0, ROW), Sense::hover());
            figures::paint_mark(ui.painter(), Palette::of(ui), rect.center(), plan);
            ui.label(name);
            ui.weak(&replayed.headline);
        },
        button,
    );
}

fn riskiest(ui: &mut Ui, run: &StressRun, scenario: &FixedScenario, cx: &mut Cx) {
    ui.spacing_mut().item_spacing.x = space::S;
    section(ui, "The riskiest handovers of this plan");
    if run.riskiest().is_empty() {
        return hint(ui, "None fails as often as once in 200 replays.");
    }
    let days = run.subject.days.days();
    let is_one_day =
        !cx.session.agenda.has_choice() || days.is_some_and(|days| days.first == days.last);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for (at, risk) in run.riskiest().iter().enumerate() {
            let (handover, clock) = (risk.handover, scenario.clock);
            let (text, rank) = (handover.describe(scenario), egui::IdSalt::new("rank"));
            let start = handover.to.period.start;

            let when = if is_one_day {
                clock.short_time(start)
            } else {
                clock.time(start)
            };
            let atoms = (
                egui::Atom::custom(rank, vec2(20.0, 18.0)),
                widgets::strong(chance_in_words(risk.chance)).atom_size(vec2(38.0, 16.0)),
                text.as_str().atom_shrink(true),
                egui::Atom::grow(),
                RichText::new(format!("{when}, {} spare", clock.span(handover.slack)))
                    .weak()
                    .small(),
            );
            let button = Button::selectable(false, atoms)
                .truncate()
                .min_size(vec2(ui.available_width(), ROW));
            let drawn = ui
                .add_enabled_ui(!run.is_stale, |ui| button.atom_ui(ui))
                .inner;
            if let Some(rect) = drawn.rect(rank) {
                paint_rank(ui.painter(), Palette::of(ui), rect.center(), at + 1);
            }
            let tip = format!(
                "{text} in {} of the replays. Click to see it on the chart.",
                chance_in_words(risk.chance)
            );
            if drawn
                .response
                .accessible_name(&text)
                .on_hover_text(tip)
                .clicked()
            {
                cx.send(Message::Reveal(handover.to.job));
            }
        }
    });
    let mut is_marked = cx.session.marks_risks;
    if ui
        .add_enabled(
            !run.is_stale,
            egui::Checkbox::new(&mut is_marked, "Mark them on the chart"),
        )
        .changed()
    {
        cx.act(Action::RiskMarks);
    }
}

fn assumptions(ui: &mut Ui, run: &StressRun) {
    section(ui, "What this assumes");
    for sentence in &run.assumptions {
        hint(ui, sentence);
    }
}
