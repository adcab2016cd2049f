//! Asking how much earlier and later some jobs, or all, may start.

use egui::{TextEdit, Ui};

use super::{Answer, buttons, cancel};
use crate::app::command::message::Message;
use crate::app::draw::theme::{Palette, space};
use crate::app::draw::widgets::{form_row, hint};
use crate::app::edit::{Edit, Leeway};
use crate::app::state::session::Session;
use crate::model::{Clock, JobId, Span, capitalised};

const CAPTION: f32 = 84.0;
const BOXES: [&str; 3] = ["Earlier by", "Later by", "In steps of"];

pub struct NewLeeway {
    /// The selected jobs and all of them, less those without a booked start.
    jobs: [Vec<JobId>; 2],
    is_for_all: bool,
    /// For each of the [`BOXES`].
    texts: [String; 3],
}

impl NewLeeway {
    /// It starts from the window of the first job that it is for, if that has one.
    pub fn new(session: &Session) -> Option<Self> {
        let scenario = session.scenario().fixed()?;
        let all = Vec::from_iter(
            scenario
                .jobs
                .ids()
                .filter(|&job| scenario.jobs[job].is_booked),
        );
        let selected = Vec::from_iter(
            all.iter()
                .copied()
                .filter(|job| session.selection.jobs.contains(job)),
        );
        let first = selected
            .first()
            .or(all.first())
            .map(|&job| &scenario.jobs[job]);
        let (earlier, later) = match first.filter(|job| job.has_window()) {
            Some(job) => (job.start - job.reach().start, job.reach().end - job.end),
            None => (scenario.step().times(6), scenario.step().times(12)),
        };
        Some(Self {
            is_for_all: selected.is_empty(),
            jobs: [selected, all],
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

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Answer {
        let scenario = session.scenario();
        let (noun, [selected, all]) = (&scenario.words().job, self.jobs.each_ref().map(Vec::len));
        ui.heading("Give the starts some leeway");
        if all == 0 {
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
        form_row(ui, "For", CAPTION, |ui| {
            if selected > 0 {
                ui.radio_value(
                    &mut self.is_for_all,
                    false,
                    format!("The {selected} selected"),
                );
            }
            let booked = if all < scenario.job_count() {
                " with a booked start"
            } else {
                ""
            };
            ui.radio_value(
                &mut self.is_for_all,
                true,
                format!("All {}{booked}", noun.count(all)),
            );
        });
        for (name, text) in BOXES.into_iter().zip(&mut self.texts) {
            form_row(ui, name, CAPTION, |ui| {
                ui.add(TextEdit::singleline(text).desired_width(120.0).margin(4))
                    .accessible_name(name);
            });
        }
        let give = match self.leeway(scenario.clock()) {
            Ok(leeway) => {
                hint(
                    ui,
                    "This replaces their windows. The step is the same for all.",
                );
                let jobs = self.jobs[usize::from(self.is_for_all)].clone();
                Answer::Send(Message::Edit(Edit::Leeway(jobs, leeway)))
            }
            Err(cause) => {
                ui.colored_label(Palette::of(ui).bad, capitalised(&cause) + ".");
                Answer::Stay
            }
        };
        buttons(ui, vec![("Give leeway".to_owned(), give), cancel()])
    }
}
