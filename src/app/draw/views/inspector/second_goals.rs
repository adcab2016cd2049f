//! The second goals under the main one, each with its figure and its verdict.

use egui::{Button, Label, RichText, Ui};
use egui_material_icons::icons;

use crate::command::action::Action;
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, size, space};
use crate::draw::widgets;
use crate::state::second_goals::{SecondScore, label};
use model::{Clock, FixedScenario, SecondGoal};

pub fn show(ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
    let session = cx.session;
    if session.second_scores.is_empty() {
        opener(ui, "Add a second goal", cx);
    }
    let has_plan = !session.scenario().plans.is_empty();
    for score in &session.second_scores {
        let name = label(score.goal, scenario);
        let (first, rest) = name.split_at(1);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            opener(ui, &format!("Then {}{rest}", first.to_lowercase()), cx);
            if has_plan {
                ui.horizontal_top(|ui| {
                    ui.add_space(space::L + 1.0);
                    ui.vertical(|ui| figure(ui, score, session.planner.is_running()))
                        .response
                        .on_hover_text(definition(score, scenario));
                });
            }
        });
    }
    if cx.can(Action::Improve) {
        let seconds = session.planner.choices.seconds;
        cx.control(ui, Action::Improve, |ui| {
            widgets::button(ui, icons::ICON_MORE_TIME, "Improve further").on_hover_text(format!(
                "Gives the second goals up to {seconds} s. Stop keeps what they have gained."
            ))
        });
    }
}

fn opener(ui: &mut Ui, text: &str, cx: &mut Cx) {
    let accent = Palette::of(ui).accent;
    let button = Button::new((
        widgets::icon(icons::ICON_SUBDIRECTORY_ARROW_RIGHT).color(accent),
        RichText::new(text).color(accent),
    ));
    let response = ui.add(button.frame(false).truncate()).accessible_name(text);
    widgets::focus_ring(ui, &response);
    if response
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .on_hover_text("Choose among equally good plans")
        .clicked()
    {
        cx.act(Action::SecondGoals);
    }
}

fn figure(ui: &mut Ui, score: &SecondScore, is_running: bool) {
    let palette = Palette::of(ui);
    let line = |ui: &mut Ui, text: &str, colour| {
        ui.add(Label::new(RichText::new(text).size(size::BODY - 1.0).color(colour)).wrap())
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    line(ui, &score.figure, palette.text);
    match score.result.zip(score.verdict()) {
        Some((result, verdict)) if result.is_proved() => _ = line(ui, &verdict, palette.good),
        _ if is_running => _ = line(ui, "Improving…", palette.faint),
        Some((_, verdict)) => _ = line(ui, &verdict, palette.faint),
        None => {}
    }
}

/// What exactly is scored.
fn definition(score: &SecondScore, scenario: &FixedScenario) -> String {
    let unit = if scenario.clock == Clock::Numbers {
        ""
    } else {
        ", in minutes"
    };
    let machine = &scenario.words.machine.one;
    let meaning = match score.goal {
        SecondGoal::Steady => format!(
            "the sum, over all handovers, of the square of what the slack falls short of {}{unit}. The verdict is on this score, and not on the count of tight handovers",
            scenario.clock.span(scenario.margin())
        ),
        SecondGoal::Together => {
            format!("the number of different combinations of a day, a group and a {machine}")
        }
        SecondGoal::Even => format!("the work of the busiest {machine}{unit}"),
        SecondGoal::OnTime => format!(
            "the sum of each start's distance from the booked one, or else from the earliest{unit}"
        ),
    };
    let bound = score
        .result
        .and_then(|result| Some((result.score, result.bound?)));
    let bound = bound.map_or(String::new(), |(solved, bound)| {
        format!(" On the days solved it scores {solved}, and no plan as good by the earlier goals scores under {bound}.")
    });
    format!(
        "The goal “{}” scores {}: {meaning}.{bound}",
        score.goal.key(),
        score.score
    )
}
