//! Asking how long some machines, or all, may work without a break, and how long a break is.

use egui::Ui;

use super::{Answer, CAPTION, both_lengths, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets::{form_row, hint};
use crate::edit::Edit;
use crate::state::session::Session;
use model::{Clock, FixedScenario, Job, MachineId, Rule, Span};

const BOXES: [&str; 2] = ["Break after", "Break length"];

pub struct BreaksForm {
    selected: Vec<MachineId>,
    is_for_all: bool,
    /// For each of the [`BOXES`].
    texts: [String; 2],
}

/// Four hours and half an hour on a clock, and the same proportions for plain numbers. The longest job always fits.
fn usual_lengths(scenario: &FixedScenario) -> [Span; 2] {
    let longest = scenario
        .jobs
        .values()
        .map(Job::length)
        .max()
        .unwrap_or(Span::UNIT);
    if scenario.clock == Clock::Numbers {
        [
            Span(longest.0.saturating_mul(4)),
            Span((longest.0 / 2).max(1)),
        ]
    } else {
        [longest.max(Span::HOUR.times(4)), Span::MINUTE.times(30)]
    }
}

impl BreaksForm {
    /// It starts from the first machine that has breaks, one that is selected before the others.
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.fixed()?;
        let selected = Vec::from_iter(session.selection.machines.iter().copied());
        let mut lengths = usual_lengths(scenario);
        let mut machines = selected
            .iter()
            .copied()
            .chain(scenario.machines.ids())
            .map(|id| &scenario.machines[id]);
        if let Some((stretch, rest)) =
            machines.find_map(|machine| Some((machine.max_stretch?, machine.min_break)))
        {
            lengths = [stretch, if rest > Span::ZERO { rest } else { lengths[1] }];
        }
        Some(Self {
            is_for_all: selected.is_empty() || !session.gantt.view.uses(Rule::Breaks),
            selected,
            texts: lengths.map(|length| scenario.clock.span(length)),
        })
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario) -> Answer {
        let (jobs, noun) = (&scenario.words.job, &scenario.words.machine);
        ui.heading("Set breaks");
        hint(
            ui,
            format!(
                "Each {} needs a break after at most so much work. Any idle time that is long enough is one, not counting travel.",
                noun.one
            ),
        );
        ui.add_space(space::XS);
        form_row(ui, "For", CAPTION, |ui| {
            let all = format!("All {}", noun.count(scenario.machines.len()));
            ui.radio_value(&mut self.is_for_all, true, all);
            if !self.selected.is_empty() {
                ui.radio_value(
                    &mut self.is_for_all,
                    false,
                    format!("The {} selected", self.selected.len()),
                );
            }
        });
        for (name, text) in BOXES.into_iter().zip(&mut self.texts) {
            text_row(ui, name, text, "no breaks");
        }
        let machines = if self.is_for_all {
            scenario.machines.ids().collect()
        } else {
            self.selected.clone()
        };
        let texts = self.texts.each_ref().map(String::as_str);
        let answer = match both_lengths(scenario.clock, BOXES, texts) {
            Err(cause) => refusal(ui, &cause),
            Ok(lengths) => {
                let is_too_long =
                    |job: &&Job| lengths.is_some_and(|[stretch, _]| job.length() > stretch);
                let too_long = scenario.jobs.values().filter(is_too_long).count();
                if lengths.is_none() {
                    hint(
                        ui,
                        format!(
                            "This takes the breaks of {} away.",
                            noun.count(machines.len())
                        ),
                    );
                } else if too_long > 0 {
                    let text = format!(
                        "Too long to be done without a break: {}.",
                        jobs.count(too_long)
                    );
                    ui.colored_label(Palette::of(ui).warning, text);
                } else {
                    hint(
                        ui,
                        format!("The table of {} has both, to change for each.", noun.many),
                    );
                }
                Answer::Send(Message::Edit(Edit::Breaks(machines, lengths)))
            }
        };
        confirm(ui, "Apply", answer)
    }
}
