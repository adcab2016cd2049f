//! Asking how much earlier and later some jobs, or all, may start.

use egui::Ui;

use super::job_choice::JobChoice;
use super::{Answer, buttons, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::theme::space;
use crate::draw::widgets::hint;
use crate::edit::{Edit, Leeway};
use crate::state::session::Session;
use model::{Clock, FixedScenario, Job, Span};

const BOXES: [&str; 3] = ["Earlier by", "Later by", "In steps of"];

pub struct NewLeeway {
    /// Among those with a booked start.
    jobs: JobChoice,
    /// For each of the [`BOXES`].
    texts: [String; 3],
}

impl NewLeeway {
    /// It starts from the window of the first job that it is for, if that has one.
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.fixed()?;
        let all = Vec::from_iter(
            scenario
                .jobs
                .ids()
                .filter(|&job| scenario.jobs[job].is_booked),
        );
        let jobs = JobChoice::among(all, &session.selection);
        let first = jobs.chosen().first().map(|&job| &scenario.jobs[job]);
        let (earlier, later) = match first.filter(|job| job.has_window()) {
            Some(job) => (job.start - job.reach().start, job.reach().end - job.end),
            None => (scenario.step().times(6), scenario.step().times(12)),
        };
        Some(Self {
            jobs,
            texts: [earlier, later, scenario.step()].map(|span| scenario.clock.span(span)),
        })
    }

    fn leeway(&self, clock: Clock) -> Result<Leeway, String> {
        let read = |text: &String| match text.trim() {
            "" => Ok(Span::ZERO),
            text => clock.parse_span(text),
        };
        let [earlier, later, step] = self.texts.each_ref().map(read);
        let (earlier, later, step) = (earlier?, later?, step?);
        let widest = earlier.max(later);
        if step <= Span::ZERO {
            Err("the step must be above zero".to_owned())
        } else if widest > Span::ZERO && widest < step {
            Err("the step is longer than the leeway, so no start could move".to_owned())
        } else {
            Ok(Leeway {
                earlier,
                later,
                step,
            })
        }
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario) -> Answer {
        let noun = &scenario.words.job;
        ui.heading("Give the starts some leeway");
        if self.jobs.chosen().is_empty() {
            hint(
                ui,
                format!(
                    "No {} has a booked start. The columns Earliest and Latest hold their windows.",
                    noun.one
                ),
            );
            return buttons(ui, vec![("Close".to_owned(), Answer::Cancel)]);
        }
        hint(
            ui,
            "A start shifts only for a better plan, and as little as it can.",
        );
        ui.add_space(space::XS);
        self.jobs.show(ui, scenario, " with a booked start");
        for (name, text) in BOXES.into_iter().zip(&mut self.texts) {
            text_row(ui, name, text, "");
        }
        let is_taken =
            |job: &Job| job.tow_after.and(job.tow_before).is_some() || !job.options.is_empty();
        let jobs = self.jobs.without(ui, scenario, "tows or options", is_taken);
        let give = match self.leeway(scenario.clock) {
            Ok(_) if jobs.is_empty() => Answer::Stay,
            Ok(leeway) => {
                hint(
                    ui,
                    "This replaces their windows. The step is the same for all.",
                );
                Answer::Send(Message::Edit(Edit::Leeway(jobs, leeway)))
            }
            Err(cause) => refusal(ui, &cause),
        };
        confirm(ui, "Give leeway", give)
    }
}
