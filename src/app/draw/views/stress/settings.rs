//! Where the delays come from, and which plan to compare with.

use std::sync::Arc;

use egui::{DragValue, Label, ScrollArea, TextEdit, Ui};
use egui_material_icons::icons;

use super::rival_name;
use crate::background::stress::{HistoryFile, Rival};
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, ROW, space};
use crate::draw::widgets::{self, form_row, hint, section};
use crate::state::session::Session;
use model::{FixedScenario, Noun, SecondGoal, Span, capitalised};
use solve::Method;
use stress::{Delays, SimpleModel, StressTest};

const CAPTION: f32 = 170.0;
const MOST_RUNS: usize = 100_000;

pub struct Settings {
    model: SimpleModel,
    /// As typed. It stands in for the model's own.
    mean_lateness: String,
    /// Whether a history gives its lateness as well as its overruns.
    has_lateness: bool,
    runs: usize,
    seed: u32,
    /// `None` until the planner has chosen.
    rival: Option<Option<Rival>>,
}

/// The plan that shows what room for delays is worth: one without it, if the plan on the chart was made with it.
fn usual_rival(session: &Session) -> Rival {
    let has_goal = session
        .second_scores
        .iter()
        .any(|score| score.goal == SecondGoal::Steady);
    let is_solved = session
        .scenario()
        .plans
        .first()
        .is_some_and(|plan| plan.name == Method::Auto.label());
    Rival::Solved {
        is_steady: !(has_goal && is_solved),
    }
}

fn percent_row(ui: &mut Ui, caption: &str, name: &str, share: &mut f64, most: f64) {
    form_row(ui, caption, CAPTION, |ui| {
        let mut percent = *share * 100.0;
        let value = DragValue::new(&mut percent)
            .range(0.0..=most)
            .max_decimals(1)
            .min_decimals(0)
            .speed(1.0)
            .suffix("%");
        if number_box(ui, value, name) {
            *share = percent / 100.0;
        }
    });
}

/// Says whether it was changed.
fn number_box(ui: &mut Ui, value: DragValue, name: &str) -> bool {
    ui.visuals_mut().widgets.inactive.weak_bg_fill = Palette::of(ui).canvas;
    ui.add_sized([ui.available_width(), ROW], value)
        .accessible_name(name)
        .changed()
}

impl Settings {
    pub fn usual(scenario: &FixedScenario) -> Self {
        let model = SimpleModel::usual(scenario);
        Self {
            model,
            mean_lateness: scenario.clock.span(model.mean_lateness),
            has_lateness: true,
            runs: StressTest::USUAL_RUNS,
            seed: 0,
            rival: None,
        }
    }

    fn delays(
        &self,
        scenario: &FixedScenario,
        file: Option<&HistoryFile>,
    ) -> Result<Delays, String> {
        if let Some(file) = file {
            let (history, has_lateness) = (Arc::clone(&file.history), self.has_lateness);
            return Ok(if file.options.is_by_name {
                Delays::Actual {
                    history,
                    has_lateness,
                }
            } else {
                Delays::History {
                    history,
                    has_lateness,
                }
            });
        }
        let mean_lateness = match scenario.clock.parse_span(self.mean_lateness.trim()) {
            Ok(span) if span < Span::ZERO => {
                return Err("average lateness: it cannot be negative".to_owned());
            }
            parsed => parsed.map_err(|cause| format!("average lateness: {cause}"))?,
        };
        Ok(Delays::Simple(SimpleModel {
            mean_lateness,
            ..self.model
        }))
    }

    fn rival(&self, session: &Session) -> Option<Rival> {
        let others = &session.scenario().plans[1..];
        match &self.rival {
            Some(Some(Rival::Kept(name))) if others.iter().all(|plan| plan.name != *name) => None,
            Some(rival) => rival.clone(),
            None => Some(usual_rival(session)),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            section(ui, "Delays");
            let file = cx.session.history.as_ref();
            match file {
                Some(file) => self.history_rows(ui, file, cx),
                None => {
                    self.model_rows(ui, scenario);
                    cx.control(ui, Action::OpenHistory, |ui| {
                        widgets::button(ui, icons::ICON_TABLE, "Use your own history…")
                            .on_hover_text("A table of planned and actual times")
                    });
                }
            }
            self.rival_rows(ui, cx.session);
            if file.is_none_or(|file| !file.options.is_by_name) {
                self.draw_rows(ui);
            }
            ui.add_space(space::S);
            self.run_button(ui, scenario, cx);
        });
    }

    fn draw_rows(&mut self, ui: &mut Ui) {
        section(ui, "Random draws");
        form_row(ui, "Replays", CAPTION, |ui| {
            number_box(
                ui,
                DragValue::new(&mut self.runs)
                    .range(1..=MOST_RUNS)
                    .speed(20),
                "Replays",
            );
        });
        form_row(ui, "Seed", CAPTION, |ui| {
            _ = number_box(ui, DragValue::new(&mut self.seed), "Seed")
        });
        hint(ui, "The same seed gives the same delays.");
    }

    fn model_rows(&mut self, ui: &mut Ui, scenario: &FixedScenario) {
        let jobs = capitalised(&scenario.words.job.many);
        percent_row(
            ui,
            &format!("{jobs} that are late"),
            "Share that is late",
            &mut self.model.late_share,
            100.0,
        );
        form_row(ui, "by, on average", CAPTION, |ui| {
            let edit =
                TextEdit::singleline(&mut self.mean_lateness).align(egui::Align2::CENTER_CENTER);
            ui.add(edit.desired_width(f32::INFINITY).margin(4))
                .accessible_name("Average lateness");
        });
        percent_row(
            ui,
            &format!("{jobs} that overrun"),
            "Share that overruns",
            &mut self.model.overrun_share,
            100.0,
        );
        percent_row(
            ui,
            "by this share of their length",
            "Average overrun",
            &mut self.model.mean_overrun,
            500.0,
        );
    }

    fn history_rows(&mut self, ui: &mut Ui, file: &HistoryFile, cx: &mut Cx) {
        let name = file
            .path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string();
        ui.add(Label::new(widgets::strong(name)).truncate());
        let rows = Noun::new("row", "rows").count(file.history.records.len());
        hint(
            ui,
            if file.options.is_by_name {
                format!("{rows}, matched by name")
            } else {
                format!("{rows} to draw from")
            },
        );
        ui.checkbox(
            &mut self.has_lateness,
            "Use its lateness as well as overruns",
        )
        .on_hover_text("Recorded lateness already includes any waiting for the one before");
        ui.horizontal(|ui| {
            if ui.button("Columns…").clicked() {
                cx.send(Message::OpenHistory(
                    file.path.clone(),
                    Box::new(file.options.clone()),
                ));
            }
            if ui.button("Back to the simple model").clicked() {
                cx.send(Message::UseHistory(None));
            }
        });
    }

    fn rival_rows(&mut self, ui: &mut Ui, session: &Session) {
        section(ui, "Compare with");
        let solved = [true, false].map(|is_steady| Rival::Solved { is_steady });
        let kept = session.scenario().plans[1..]
            .iter()
            .map(|plan| Rival::Kept(plan.name.clone()));
        let options = solved.into_iter().chain(kept).map(|rival| {
            let name = match &rival {
                Rival::Kept(name) => name.clone(),
                Rival::Solved { .. } => format!("A new plan {}", rival_name(&rival).to_lowercase()),
            };
            (rival, name)
        });
        let options = widgets::or_none("No other plan", options);
        let (width, current) = (ui.available_width(), self.rival(session));
        if let Some(rival) = widgets::choice(ui, "Plan to compare with", width, &current, options) {
            self.rival = Some(rival);
        }
    }

    fn run_button(&self, ui: &mut Ui, scenario: &FixedScenario, cx: &mut Cx) {
        let delays = self.delays(scenario, cx.session.history.as_ref());
        let test = delays.map(|delays| StressTest {
            delays,
            runs: self.runs,
            seed: self.seed.into(),
        });
        if let Err(cause) = &test {
            widgets::error(ui, capitalised(cause) + ".");
        }
        let can_run = test.is_ok() && !cx.session.planner.is_searching();
        let button = ui.add_enabled_ui(can_run, |ui| {
            widgets::primary(ui, icons::ICON_CRISIS_ALERT, "Run the stress test")
        });
        if button.inner.clicked()
            && let Ok(test) = test
        {
            cx.send(Message::Stress(test, self.rival(cx.session)));
        }
    }
}
