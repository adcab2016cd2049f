//! Asking where the places of the jobs come from, and what a journey takes where the table has none.

use egui::Ui;

use super::{Answer, CAPTION, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets::{self, form_row, hint};
use crate::edit::{Edit, JourneyReader, TravelEdit};
use crate::state::caches::Cache;
use crate::state::session::Session;
use files::JobColumn;
use model::{Clock, FixedScenario, JobField, Journey, Noun, Span, first_few};

const BOXES: [&str; 2] = ["Time", "Cost"];
/// The words by which a heading is taken for that of the origins, or of the destinations.
const HEADINGS: [&[&str]; 2] = [
    &["from", "origin", "start", "pickup"],
    &["to", "destination", "end", "dropoff"],
];

#[derive(Clone, Copy, PartialEq)]
enum Places {
    Own,
    Notes,
    Class,
}

pub struct TravelForm {
    /// `None` if the form only fills the table.
    places: Option<Places>,
    notes: Vec<String>,
    /// Among the `notes`, those with the origins and with the destinations.
    chosen: [usize; 2],
    has_classes: bool,
    /// For each of the [`BOXES`].
    texts: [String; 2],
    outcome: Cache<TravelEdit, Result<String, String>>,
}

impl TravelForm {
    pub fn new(session: &Session, is_beginning: bool) -> Option<Self> {
        let (scenario, view) = (session.fixed()?, &session.gantt.view);
        let notes = Vec::from_iter(view.columns().iter().filter_map(|column| match column {
            JobColumn::Note(heading) => Some(heading.clone()),
            JobColumn::Field(_) => None,
        }));
        let [origin, destination] = HEADINGS.map(|words| {
            notes.iter().position(|heading| {
                let heading = heading.to_lowercase();
                heading
                    .split(|letter: char| !letter.is_alphanumeric())
                    .any(|word| words.contains(&word))
            })
        });
        let are_in_notes = origin.and(destination).is_some() && !scenario.has_places();
        let usual = if scenario.clock == Clock::Numbers {
            Span::UNIT
        } else {
            Span::MINUTE.times(15)
        };
        // A table that is there already says where there is no way.
        let is_filled = !is_beginning || scenario.travel.is_empty();
        Some(Self {
            places: is_beginning.then_some(if are_in_notes {
                Places::Notes
            } else {
                Places::Own
            }),
            notes,
            chosen: [origin, destination].map(Option::unwrap_or_default),
            has_classes: scenario.jobs.values().any(|job| !job.class.is_empty()),
            texts: [
                if is_filled {
                    scenario.clock.span(usual)
                } else {
                    String::new()
                },
                String::new(),
            ],
            outcome: Cache::default(),
        })
    }

    fn edit(&self, clock: Clock, has_places: bool) -> Result<TravelEdit, String> {
        let [time, cost] = self.texts.each_ref().map(|text| text.trim());
        let reader = JourneyReader::new(clock, [time, cost].into_iter());
        let at = |index: usize| move |cause| format!("{}: {cause}", BOXES[index]);
        let usual = match (time, cost) {
            _ if !has_places => None,
            ("", "") if self.places.is_some() => None,
            ("", _) => return Err(at(0)("a length is needed, which may be 0".to_owned())),
            _ => Some(Journey {
                time: reader.time(time).map_err(at(0))?,
                cost: reader.cost(cost).map_err(at(1))?,
            }),
        };
        let columns = match self.places {
            None => return Ok(TravelEdit::Fill(usual.unwrap_or_default())),
            Some(Places::Own) => None,
            Some(Places::Notes) => Some(
                self.chosen
                    .map(|at| JobColumn::Note(self.notes[at].clone())),
            ),
            Some(Places::Class) => Some([JobField::Class; 2].map(JobColumn::Field)),
        };
        Ok(TravelEdit::Begin { columns, usual })
    }

    fn choose_places(&mut self, ui: &mut Ui, scenario: &FixedScenario, has_own: bool) {
        let Some(places) = &mut self.places else {
            return;
        };
        form_row(ui, "Places", CAPTION, |ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                let own = if has_own {
                    "As they are under Origin and Destination"
                } else {
                    "I will type or import them"
                };
                ui.radio_value(places, Places::Own, own);
                if !self.notes.is_empty() {
                    ui.radio_value(places, Places::Notes, "Copied from columns of notes");
                }
                if self.has_classes {
                    ui.radio_value(
                        places,
                        Places::Class,
                        "Copied from the class, for changeovers",
                    );
                }
            });
        });
        if *places == Places::Notes {
            for (name, chosen) in ["Origin", "Destination"].into_iter().zip(&mut self.chosen) {
                form_row(ui, name, CAPTION, |ui| {
                    let notes = self.notes.iter().cloned().enumerate();
                    widgets::select(ui, &format!("{name} from"), 200.0, chosen, notes);
                });
            }
        }
        if has_own && *places != Places::Own {
            let text = format!(
                "This replaces the places that the {} have.",
                scenario.words.job.many
            );
            ui.colored_label(Palette::of(ui).warning, text);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, scenario: &FixedScenario) -> Answer {
        let (words, has_own) = (&scenario.words, scenario.has_places());
        if self.places.is_some() {
            ui.heading("Add travel or changeovers");
            hint(
                ui,
                format!(
                    "Each {} has to get from one {} to the next in time.",
                    words.machine.one, words.job.one
                ),
            );
        } else {
            ui.heading("Fill the empty journeys");
        }
        ui.add_space(space::XS);
        self.choose_places(ui, scenario, has_own);
        let has_places = has_own || self.places != Some(Places::Own);
        if has_places {
            if self.places.is_some() {
                widgets::section(ui, "For each pair of places that has no journey yet");
            }
            for ((name, placeholder), text) in BOXES.into_iter().zip(["", "0"]).zip(&mut self.texts)
            {
                text_row(ui, name, text, placeholder);
            }
        }
        let tried = self.edit(scenario.clock, has_places).and_then(|edit| {
            let outcome = self.outcome.get(&edit, || outcome(&edit, session));
            Ok((edit, (*outcome).clone()?))
        });
        let answer = match tried {
            Ok((edit, outcome)) => {
                hint(ui, outcome);
                Answer::Send(Message::Edit(Edit::Travel(edit)))
            }
            Err(cause) => refusal(ui, &cause),
        };
        let verb = if self.places.is_some() {
            "Add travel"
        } else {
            "Fill"
        };
        confirm(ui, verb, answer)
    }
}

/// What `edit` would come to, in a sentence or two.
fn outcome(edit: &TravelEdit, session: &Session) -> Result<String, String> {
    let changed = session.try_edit(&Edit::Travel(edit.clone()))?;
    let Some((before, after)) = session.fixed().zip(changed.fixed()) else {
        return Ok(String::new());
    };
    let (places, added) = (after.places(), after.travel.len() - before.travel.len());
    let journeys = Noun::new("journey", "journeys").count(added);
    Ok(match edit {
        TravelEdit::Fill(_) if added == 0 => {
            "Every pair of places has a journey already.".to_owned()
        }
        TravelEdit::Fill(_) => format!("This adds {journeys}, and changes none that is listed."),
        _ if places.is_empty() => {
            "This adds the columns Origin and Destination, and the tab Travel for the journeys."
                .to_owned()
        }
        _ => format!(
            "{}: {}. This adds {journeys}. Type, paste or import the real ones on the tab Travel.",
            Noun::new("place", "places").count(places.len()),
            first_few(places.iter().map(String::as_str), 4)
        ),
    })
}
