//! The stress test: its settings on the left, and what the replays came to.

mod figures;
mod results;
mod settings;

use egui::{Panel, ScrollArea, Ui};
use egui_material_icons::icons;

use self::settings::Settings;
use crate::background::stress::Rival;
use crate::command::action::Action;
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets;

#[derive(Default)]
pub struct StressView {
    settings: Option<Settings>,
}

fn rival_name(rival: &Rival) -> &str {
    match rival {
        Rival::Kept(name) => name,
        Rival::Solved { is_steady: true } => "With room for delays",
        Rival::Solved { is_steady: false } => "Without room for delays",
    }
}

impl StressView {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut Cx) {
        let (session, palette) = (cx.session, Palette::of(ui));
        let Some(scenario) = session.fixed() else {
            return;
        };
        if session.scenario().plans.is_empty() {
            let advice =
                "A stress test replays a plan under random delays, so it needs a plan first.";
            return widgets::empty(
                ui,
                icons::ICON_CRISIS_ALERT,
                "No plan to test yet",
                advice,
                |ui| cx.primary(ui, Action::Solve, "Make a plan"),
            );
        }
        let settings = self
            .settings
            .get_or_insert_with(|| Settings::usual(scenario));
        Panel::left("stress settings")
            .frame(palette.panel_frame())
            .resizable(false)
            .exact_size(300.0)
            .show(ui, |ui| settings.show(ui, scenario, cx));
        let Some(run) = &session.studies.stress else {
            let advice = "Slotwise replays it many times with random lateness and overruns, and shows what clashes, and where.";
            return widgets::empty(
                ui,
                icons::ICON_CRISIS_ALERT,
                "Will the plan survive the day?",
                advice,
                |_| (),
            );
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            palette
                .canvas_frame()
                .inner_margin(egui::vec2(space::L, space::M))
                .show(ui, |ui| results::show(ui, run, cx))
        });
    }
}
