//! Asking when some jobs, or all, may be towed, and what a tow costs.

use egui::Ui;

use super::job_choice::JobChoice;
use super::{Answer, both_lengths, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::theme::space;
use crate::draw::widgets::hint;
use crate::edit::{Edit, Towing};
use crate::state::session::Session;
use model::{Clock, FixedScenario, Job, Span, Value};

/// Each with what it means when it is empty.
const BOXES: [(&str, &str); 3] = [
    ("Tow after", "no tow"),
    ("Tow before", "no tow"),
    ("Cost of a tow", "0"),
];

pub struct NewTows {
    jobs: JobChoice,
    /// For each of the [`BOXES`].
    texts: [String; 3],
}

impl NewTows {
    /// It starts from the first job that it is for and that has tows.
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.fixed()?;
        let jobs = JobChoice::among(scenario.jobs.ids().collect(), &session.selection);
        let usual = if scenario.clock == Clock::Numbers {
            Span::UNIT.times(10)
        } else {
            Span::HOUR
        };
        let mut chosen = jobs.chosen().iter().map(|&job| &scenario.jobs[job]);
        let (after, before) = chosen
            .find_map(|job| job.tow_after.zip(job.tow_before))
            .unwrap_or((usual, usual));
        let texts = [
            scenario.clock.span(after),
            scenario.clock.span(before),
            scenario.tow_cost.to_string(),
        ];
        Some(Self { jobs, texts })
    }

    fn towing(&self, clock: Clock) -> Result<Towing, String> {
        let [after, before, cost] = self.texts.each_ref().map(String::as_str);
        let margins = both_lengths(clock, [BOXES[0].0, BOXES[1].0], [after, before])?;
        let at_cost = |cause| format!("{}: {cause}", BOXES[2].0);
        match Towing::cost(cost).map_err(at_cost)? {
            cost if cost < Value::ZERO => Err(at_cost("it cannot be negative".to_owned())),
            cost => Ok(Towing { margins, cost }),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario) -> Answer {
        let (noun, machine) = (&scenario.words.job, &scenario.words.machine.one);
        ui.heading("Allow tows");
        hint(
            ui,
            format!(
                "Each {} may then change {machine} so long after its start, so long before its end, or both. A tow takes its cost off the value.",
                noun.one
            ),
        );
        ui.add_space(space::XS);
        self.jobs.show(ui, scenario, "");
        for ((name, placeholder), text) in BOXES.into_iter().zip(&mut self.texts) {
            text_row(ui, name, text, placeholder);
        }
        let is_taken = |job: &Job| job.has_window() || !job.options.is_empty();
        let jobs = self
            .jobs
            .without(ui, scenario, "a window or options", is_taken);
        let answer = match self.towing(scenario.clock) {
            Err(cause) => refusal(ui, &cause),
            Ok(_) if jobs.is_empty() => Answer::Stay,
            Ok(towing) => {
                let outcome = match towing.margins {
                    Some([after, before]) => {
                        let long = jobs
                            .iter()
                            .filter(|&&job| scenario.jobs[job].length() > after + before);
                        format!(
                            "Long enough to be towed: {} of {}.",
                            long.count(),
                            noun.count(jobs.len())
                        )
                    }
                    None => format!("This takes the tows of {} away.", noun.count(jobs.len())),
                };
                hint(ui, outcome);
                if towing.margins.is_some() && towing.cost == Value::ZERO {
                    hint(
                        ui,
                        "While they cost nothing, a plan may have tows that it does not need.",
                    );
                }
                Answer::Send(Message::Edit(Edit::Tows(jobs, towing)))
            }
        };
        confirm(ui, "Apply", answer)
    }
}
