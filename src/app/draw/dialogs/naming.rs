//! Starting a scenario, and saying what it and its things are called.

use egui::Ui;

use super::{Answer, confirm};
use crate::command::message::Message;
use crate::draw::widgets::{self, form_row, text_box};
use crate::edit::{Edit, with_usual_goal};
use model::{Clock, FixedScenario, Goal, Kind, Noun, Scenario, Words, Zone, capitalised};

/// The label, and the words for a job and a machine. The last kind is sequencing.
const KINDS: [(&str, &str, &str); 5] = [
    ("Flights on gates", "flight", "gate"),
    ("Operations in theatres", "operation", "theatre"),
    ("Trips on drivers", "trip", "driver"),
    ("Other work with fixed times", "job", "machine"),
    (
        "Jobs to put in order, on one or two machines",
        "job",
        "machine",
    ),
];

pub struct Fresh {
    title: String,
    kind: usize,
    clock: Clock,
}

impl Default for Fresh {
    fn default() -> Self {
        Self {
            title: String::new(),
            kind: 0,
            clock: Clock::TimeOfDay,
        }
    }
}

fn words(job: &str, machine: &str) -> Words {
    let [job, machine] = [job, machine].map(|word| Noun::new(word, &format!("{word}s")));
    Words { job, machine }
}

impl Fresh {
    pub fn show(&mut self, ui: &mut Ui) -> Answer {
        const UNTITLED: &str = "New plan";
        ui.heading("New scenario");
        form_row(ui, "Title", 50.0, |ui| {
            let title = text_box(ui, "Title", &mut self.title, UNTITLED, f32::INFINITY);
            if self.title.is_empty()
                && ui.memory(|memory| memory.focused().is_none())
                && !title.lost_focus()
            {
                title.request_focus();
            }
        });
        widgets::section(ui, "What is it about?");
        for (at, (label, ..)) in KINDS.iter().enumerate() {
            ui.radio_value(&mut self.kind, at, *label);
        }
        let is_sequencing = self.kind + 1 == KINDS.len();
        widgets::section(ui, "How are its times written?");
        ui.add_enabled_ui(!is_sequencing, |ui| {
            ui.horizontal(|ui| {
                for (clock, label) in [
                    (Clock::TimeOfDay, "Times of day"),
                    (Clock::Dates, "Dates and times"),
                    (Clock::Numbers, "Plain numbers"),
                ] {
                    if ui
                        .radio(
                            clock
                                == if is_sequencing {
                                    Clock::Numbers
                                } else {
                                    self.clock
                                },
                            label,
                        )
                        .on_hover_text(clock.example())
                        .clicked()
                    {
                        self.clock = clock;
                    }
                }
            });
        });
        let title = Some(self.title.trim())
            .filter(|title| !title.is_empty())
            .unwrap_or(UNTITLED)
            .to_owned();
        let words = words(KINDS[self.kind].1, KINDS[self.kind].2);
        let kind = if is_sequencing {
            Kind::empty(Goal::Tardiness, words)
        } else {
            Kind::Fixed(FixedScenario {
                words,
                clock: self.clock,
                ..FixedScenario::default()
            })
        };
        let scenario = Scenario {
            title,
            kind,
            ..Scenario::default()
        };
        confirm(
            ui,
            "Create",
            Answer::Send(Message::begin(with_usual_goal(scenario))),
        )
    }
}

/// The kinds of thing that a scenario with fixed times can be about.
pub fn usual_words() -> impl Iterator<Item = (Words, String)> {
    let named = KINDS[..3]
        .iter()
        .map(|&(label, job, machine)| (words(job, machine), label.to_owned()));
    named.chain([(Words::default(), "Jobs on machines".to_owned())])
}

pub fn rename(
    ui: &mut Ui,
    title: &mut String,
    words: &mut Words,
    zone: Option<&mut String>,
) -> Answer {
    ui.heading("Title and words");
    form_row(ui, "Title", 110.0, |ui| {
        _ = text_box(ui, "Title", title, "", f32::INFINITY)
    });
    for (caption, noun) in [
        ("A job is a", &mut words.job),
        ("A machine is a", &mut words.machine),
    ] {
        form_row(ui, caption, 110.0, |ui| {
            text_box(ui, caption, &mut noun.one, "one", 160.0);
            text_box(
                ui,
                &format!("{caption}, plural"),
                &mut noun.many,
                "several",
                160.0,
            );
        });
    }
    let mut chosen = Ok(None);
    if let Some(name) = zone {
        form_row(ui, "Time zone", 110.0, |ui| {
            _ = text_box(
                ui,
                "Time zone",
                name,
                "None, or such as Europe/Berlin",
                f32::INFINITY,
            )
        });
        chosen = (!name.trim().is_empty())
            .then(|| Zone::named(name))
            .transpose();
        widgets::hint(
            ui,
            chosen.as_ref().map_or_else(
                |cause| capitalised(cause) + ".",
                |_| "With a zone, lengths stay true when the clocks change.".to_owned(),
            ),
        );
    }
    let is_complete = [
        &*title,
        &words.job.one,
        &words.job.many,
        &words.machine.one,
        &words.machine.many,
    ]
    .iter()
    .all(|text| !text.trim().is_empty());
    let apply = match chosen {
        Ok(zone) if is_complete => Answer::Send(Message::Edit(Edit::Names {
            title: title.trim().to_owned(),
            words: words.clone(),
            zone,
        })),
        _ => Answer::Stay,
    };
    confirm(ui, "Apply", apply)
}
