//! Asking for the set-up and the cleaning of some jobs, or of all.

use egui::Ui;

use super::job_choice::JobChoice;
use super::{Answer, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::theme::space;
use crate::draw::widgets::hint;
use crate::edit::Edit;
use crate::state::session::Session;
use model::{Clock, FixedScenario, Span};

const BOXES: [&str; 2] = ["Set-up", "Cleaning"];

pub struct TurnaroundsForm {
    jobs: JobChoice,
    /// For each of the [`BOXES`].
    texts: [String; 2],
}

impl TurnaroundsForm {
    /// It starts from the first job that it is for.
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.fixed()?;
        let jobs = JobChoice::among(scenario.jobs.ids().collect(), &session.selection);
        let first = &scenario.jobs[*jobs.chosen().first()?];
        let texts = [first.before, first.after].map(|length| match length {
            Span::ZERO => String::new(),
            length => scenario.clock.span(length),
        });
        Some(Self { jobs, texts })
    }

    fn lengths(&self, clock: Clock) -> Result<[Span; 2], String> {
        let length = |at: usize| match self.texts[at].trim() {
            "" => Ok(Span::ZERO),
            text => clock
                .parse_span(text)
                .map_err(|cause| format!("{}: {cause}", BOXES[at])),
        };
        Ok([length(0)?, length(1)?])
    }

    pub fn show(&mut self, ui: &mut Ui, scenario: &FixedScenario) -> Answer {
        let (noun, machine) = (&scenario.words.job, &scenario.words.machine.one);
        ui.heading("Set-up and cleaning");
        hint(
            ui,
            format!(
                "The {machine} is kept free for so long before and after each {}, on top of any buffer.",
                noun.one
            ),
        );
        ui.add_space(space::XS);
        self.jobs.show(ui, scenario, "");
        for (name, text) in BOXES.into_iter().zip(&mut self.texts) {
            text_row(ui, name, text, "none");
        }
        let answer = match self.lengths(scenario.clock) {
            Err(cause) => refusal(ui, &cause),
            Ok(lengths) => {
                hint(
                    ui,
                    format!("The table of {} has both, to change for each.", noun.many),
                );
                let jobs = self.jobs.chosen().to_vec();
                Answer::Send(Message::Edit(Edit::Turnarounds(jobs, lengths)))
            }
        };
        confirm(ui, "Apply", answer)
    }
}
