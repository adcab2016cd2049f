//! The one list of the rules whose columns wait until they are wanted.

use egui::{Align, Button, Layout, Ui, vec2};
use egui_material_icons::{MaterialIcon, icons};

use super::{Answer, buttons};
use crate::app::command::message::Message;
use crate::app::draw::theme::{Palette, ROW, space};
use crate::app::draw::widgets::{self, hint};
use crate::app::state::lens::Lens;
use crate::model::{Clock, Rule, Words};

const BUTTON: f32 = 84.0;

/// Each rule, with its icon, its name and what it is for.
fn offers(words: &Words) -> [(Rule, MaterialIcon, &'static str, String); 4] {
    let (jobs, machine) = (&words.job.many, &words.machine.one);
    [
        (
            Rule::Windows,
            icons::ICON_MORE_TIME,
            "Start windows",
            format!(
                "Lets {jobs} start at any time from an earliest to a latest, so that more of them fit."
            ),
        ),
        (
            Rule::Turnarounds,
            icons::ICON_CLEANING_SERVICES,
            "Set-up and cleaning",
            format!("Keeps the {machine} free for a while before and after each of its {jobs}."),
        ),
        (
            Rule::Resources,
            icons::ICON_GROUP,
            "Surgeons and equipment",
            format!(
                "Names the people and things that {jobs} need, so that none is in two places at once."
            ),
        ),
        (
            Rule::DailyLimits,
            icons::ICON_TODAY,
            "Daily limits",
            format!(
                "Limits each {machine}'s work in one day, or the time from its first start to its last end."
            ),
        ),
    ]
}

pub fn show(ui: &mut Ui, lens: &Lens, out: &mut Vec<Message>) -> Answer {
    let palette = Palette::of(ui);
    let mut added = None;
    ui.set_width(520.0);
    ui.heading("Add a rule");
    hint(
        ui,
        "Each adds its columns to the tables. An empty cell changes nothing.",
    );
    for (rule, symbol, name, purpose) in offers(lens.scenario.words()) {
        let is_possible = rule != Rule::DailyLimits || lens.scenario.clock() != Clock::Numbers;
        ui.separator();
        ui.horizontal_top(|ui| {
            ui.label(widgets::icon(symbol).color(palette.accent));
            ui.vertical(|ui| {
                ui.set_width(ui.available_width() - BUTTON - space::L);
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(widgets::strong(name));
                hint(ui, purpose);
                if !is_possible {
                    hint(ui, "It needs dates or clock times.");
                }
            });
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                let mut is_pressed = |verb: &str| {
                    let button =
                        ui.add_enabled(is_possible, Button::new(verb).min_size(vec2(BUTTON, ROW)));
                    button
                        .accessible_name(format!("{verb} {}", name.to_lowercase()))
                        .clicked()
                };
                if lens.uses(rule) {
                    widgets::badge(ui, icons::ICON_CHECK, "In use", palette.good);
                } else if !lens.shows(rule) {
                    added = added.or(is_pressed("Add").then_some(rule));
                } else if is_pressed("Remove") {
                    out.push(Message::ShowRule(rule, false));
                }
            });
        });
    }
    let closed = buttons(ui, vec![("Close".to_owned(), Answer::Cancel)]);
    added.map_or(closed, |rule| Answer::Send(Message::ShowRule(rule, true)))
}
