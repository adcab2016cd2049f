//! Choosing the second goals, and their order.

use egui::{Align, Layout, Ui};
use egui_material_icons::icons;

use super::{Answer, buttons, cancel, refusal};
use crate::command::message::Message;
use crate::draw::theme::space;
use crate::draw::widgets::{self, hint};
use crate::edit::Edit;
use crate::state::second_goals::{applies, label};
use crate::state::session::Session;
use model::{FixedScenario, Rule, SecondGoal, Span};

pub struct SecondGoalsForm {
    /// In order, each with whether it is wanted.
    goals: Vec<(SecondGoal, bool)>,
    margin: String,
}

fn purpose(goal: SecondGoal, scenario: &FixedScenario) -> String {
    let (jobs, machine) = (&scenario.words.job.many, &scenario.words.machine);
    match goal {
        SecondGoal::Steady => {
            format!("Spreads the spare time between {jobs}, the tightest handovers first.")
        }
        SecondGoal::Together => format!(
            "Puts {jobs} that belong together on as few {} as it can, each day.",
            machine.many
        ),
        SecondGoal::Even => format!(
            "Gives the busiest {} as little work as it can.",
            machine.one
        ),
        SecondGoal::OnTime => {
            "Moves the starts as little as it can. Goals above it may move them freely.".to_owned()
        }
    }
}

impl SecondGoalsForm {
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.fixed()?;
        let chosen = scenario.second_goals();
        let others = SecondGoal::ALL
            .into_iter()
            .filter(|&goal| !chosen.contains(&goal) && applies(goal, scenario));
        let goals = chosen
            .iter()
            .map(|&goal| (goal, true))
            .chain(others.map(|goal| (goal, false)));
        Some(Self {
            goals: goals.collect(),
            margin: scenario.clock.span(scenario.margin()),
        })
    }

    fn edit(&self, scenario: &FixedScenario) -> Result<Edit, String> {
        let goals = Vec::from_iter(
            self.goals
                .iter()
                .filter(|(_, is_wanted)| *is_wanted)
                .map(|&(goal, _)| goal),
        );
        let margin = match self.margin.trim() {
            _ if !goals.contains(&SecondGoal::Steady) => scenario.margin,
            "" => None,
            text => match scenario
                .clock
                .parse_span(text)
                .map_err(|cause| format!("enough room: {cause}"))?
            {
                span if span <= Span::ZERO => {
                    return Err("enough room: a length above 0 is needed".to_owned());
                }
                span if span == scenario.margin() => scenario.margin,
                span => Some(span),
            },
        };
        Ok(Edit::SecondGoals { goals, margin })
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, scenario: &FixedScenario) -> Answer {
        ui.set_width(520.0);
        ui.heading("Second goals");
        hint(
            ui,
            "Many plans are equally good by the main goal. These choose among them, from the top down, and none costs anything of a goal before it.",
        );
        let mut to_raise = None;
        for at in 0..self.goals.len() {
            ui.separator();
            to_raise = to_raise.or(self.row(ui, at, scenario));
        }
        if let Some(at) = to_raise {
            self.goals.swap(at - 1, at);
        }
        ui.separator();
        if !session.gantt.view.shows(Rule::Groups) {
            let jobs = &scenario.words.job.many;
            hint(
                ui,
                format!(
                    "To keep {jobs} together by something other than class, add the rule Groups."
                ),
            );
        }
        let [solve, apply] = match self.edit(scenario) {
            Ok(edit) if session.is_solvable() => {
                [Message::EditAndSolve(edit.clone()), Message::Edit(edit)].map(Answer::Send)
            }
            Ok(edit) => [Answer::Stay, Answer::Send(Message::Edit(edit))],
            Err(cause) => [refusal(ui, &cause), Answer::Stay],
        };
        buttons(
            ui,
            vec![
                ("Apply and solve".to_owned(), solve),
                ("Apply".to_owned(), apply),
                cancel(),
            ],
        )
    }

    /// Returns the place of a goal that is to go before the one above it.
    fn row(&mut self, ui: &mut Ui, at: usize, scenario: &FixedScenario) -> Option<usize> {
        let count = self.goals.len();
        let (goal, is_wanted) = &mut self.goals[at];
        let (name, mut to_raise) = (label(*goal, scenario), None);
        ui.horizontal(|ui| {
            ui.checkbox(is_wanted, widgets::strong(&name));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                for (icon, way, lower) in [
                    (icons::ICON_ARROW_DOWNWARD, "Later", at + 1),
                    (icons::ICON_ARROW_UPWARD, "Sooner", at),
                ] {
                    let is_possible = (1..count).contains(&lower);
                    if widgets::arrow(ui, is_possible, icon, &format!("{way}: {name}")) {
                        to_raise = Some(lower);
                    }
                }
            });
        });
        ui.add_space(-space::XS);
        hint(ui, purpose(*goal, scenario));
        if *goal == SecondGoal::Steady {
            ui.add_enabled_ui(*is_wanted, |ui| {
                ui.horizontal(|ui| {
                    ui.label("Enough room is");
                    widgets::text_box(ui, "Enough room", &mut self.margin, "", 90.0)
                        .on_hover_text("The margin. Spare time beyond it earns nothing.");
                    ui.weak("beyond any buffer, set-up and cleaning");
                });
            });
        }
        to_raise
    }
}
