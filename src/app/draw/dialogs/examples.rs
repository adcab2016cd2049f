//! Scenarios for studying the methods: a hard day, the papers' worked examples, and random families.

use egui::Ui;
use egui_material_icons::icons;

use super::{Answer, confirm};
use crate::command::message::{Example, Message};
use crate::draw::widgets::{self, form_row, hint, recipe, section};
use generate::worked::Worked;
use generate::{Family, Recipe, busy_day};

const SOURCE_WIDTH: f32 = 130.0;

pub struct Examples {
    recipe: Recipe,
    seed: u64,
}

impl Default for Examples {
    fn default() -> Self {
        Self {
            recipe: Recipe::usual(Family::Work),
            seed: 1,
        }
    }
}

impl Examples {
    pub fn show(&mut self, ui: &mut Ui) -> Answer {
        ui.set_width(540.0);
        ui.heading("Examples for analysts");
        hint(
            ui,
            "Open one, then run all methods on Compare, or watch one of them on Search.",
        );
        let mut made = None;
        section(ui, "Watch the gap close");
        ui.horizontal(|ui| {
            if widgets::button(ui, icons::ICON_FLIGHT, "Hard gate day").clicked() {
                made = Some(Example::BusyDay);
            }
            ui.weak(format!(
                "{} flights on {} gates. The proof takes some seconds.",
                busy_day::FLIGHTS,
                busy_day::GATES
            ));
        });
        section(ui, "Worked examples of the papers");
        made = worked(ui).map(Example::Worked).or(made);
        section(ui, "A random scenario");
        ui.horizontal(|ui| {
            recipe::family(ui, &mut self.recipe);
            recipe::number(ui, "Seed", &mut self.seed, recipe::SEEDS);
        });
        ui.horizontal(|ui| recipe::parameters(ui, &mut self.recipe));
        hint(ui, recipe::credit(self.recipe.family));
        let send = |example| Answer::Send(Message::BeginExample(example));
        let random = send(Example::Random(self.recipe.clone(), self.seed));
        made.map_or(confirm(ui, "Open the random scenario", random), send)
    }
}

/// A row of numbers for each source. Returns the one that was clicked.
fn worked(ui: &mut Ui) -> Option<Worked> {
    let mut chosen = None;
    for examples in Worked::ALL.chunk_by(|a, b| a.about().source == b.about().source) {
        form_row(ui, examples[0].about().source, SOURCE_WIDTH, |ui| {
            for &example in examples {
                let about = example.about();
                let button = egui::Button::new(about.number).min_size(egui::vec2(40.0, 0.0));
                let tip = format!("{}. The optimum is {}.", about.subject, about.optimum);
                if ui
                    .add(button)
                    .accessible_name(example.title())
                    .on_hover_text(tip)
                    .clicked()
                {
                    chosen = Some(example);
                }
            }
        });
    }
    chosen
}
