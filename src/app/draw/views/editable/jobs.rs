//! The table of jobs with fixed times.

use std::collections::BTreeSet;

use super::{About, Content, Editable, about, number};
use crate::draw::widgets::Offered;
use crate::edit::{Cell, Column, Edit};
use crate::state::gantt::Gantt;
use crate::state::selection::Selection;
use files::{BarLook, JobColumn};
use model::{FixedScenario, JobField, JobId, Noun, Words, capitalised};

impl Editable for JobField {
    fn about(self, scenario: &FixedScenario) -> About {
        let (words, time_width) = (
            &scenario.words,
            if scenario.clock.has_days() {
                138.0
            } else {
                80.0
            },
        );
        match self {
            Self::Name => about("name", 170.0, "", ""),
            Self::Start => about(
                "start",
                time_width,
                "",
                capitalised(scenario.clock.example()),
            ),
            Self::End => about(
                "end",
                time_width,
                "",
                "The next may start at this very moment, unless there is a buffer",
            ),
            Self::Duration => number(about("length", 96.0, "", "Changing it moves the end")),
            Self::Earliest => about(
                "earliest",
                time_width,
                "the start",
                "The earliest that it may start",
            ),
            Self::Latest => about(
                "latest",
                time_width,
                "the start",
                "The latest that it may start",
            ),
            Self::PinnedStart => about(
                "pinned start",
                time_width,
                "",
                "The start in its window that it must have",
            ),
            Self::TowAfter => number(about(
                "tow after",
                84.0,
                "no tow",
                "How long after its start it may be towed away",
            )),
            Self::TowBefore => number(about(
                "tow before",
                90.0,
                "no tow",
                "How long before its end it may be towed back",
            )),
            Self::Origin => about(
                "origin",
                130.0,
                "anywhere",
                format!(
                    "Where it starts. With travel, its {} has to get there first",
                    words.machine.one
                ),
            ),
            Self::Destination => about(
                "destination",
                130.0,
                "anywhere",
                format!(
                    "Where it ends. With travel, its {} goes on from there",
                    words.machine.one
                ),
            ),
            Self::Group => about(
                "group",
                110.0,
                "its class",
                "What is kept together, if that is a second goal",
            ),
            Self::Before => number(about(
                "set-up",
                80.0,
                "none",
                format!(
                    "The time that its {} must be free before it",
                    words.machine.one
                ),
            )),
            Self::After => number(about(
                "cleaning",
                80.0,
                "none",
                format!(
                    "The time that its {} must be free after it",
                    words.machine.one
                ),
            )),
            Self::Needs => about(
                "needs",
                160.0,
                "",
                "The people and equipment that it holds while it runs, with commas between them",
            ),
            Self::Value => number(about(
                "value",
                72.0,
                "1",
                "What placing it is worth, such as passengers or priority",
            )),
            Self::Class => {
                let help = format!(
                    "Its kind, which decides the {} that can take it",
                    words.machine.many
                );
                about("class", 130.0, "", help)
            }
            Self::Required => About {
                content: Content::Flag,
                ..about("required", 78.0, "", "Every plan must place it")
            },
            Self::Pin => about(
                "pinned to",
                100.0,
                "",
                format!("The {} that must take it", words.machine.one),
            ),
        }
    }

    fn noun(words: &Words) -> &Noun {
        &words.job
    }

    fn edit(cells: Vec<Cell<Self>>, gantt: &Gantt) -> Edit {
        Edit::JobCells {
            cells,
            new_start: gantt.start_for_new_job(),
        }
    }

    fn is_in_view(gantt: &Gantt, job: JobId) -> bool {
        gantt.counts(job)
    }

    fn swatch(gantt: &Gantt, job: JobId, column: &Column<Self>) -> Option<BarLook> {
        let colours = match (column, &gantt.view.marking.colour) {
            (Column::Field(own), JobColumn::Field(chosen)) => own == chosen,
            (Column::Note(own), JobColumn::Note(chosen)) => own == chosen,
            _ => false,
        };
        let legend = &gantt.view.legend;
        (colours && legend.group(job).is_some()).then(|| legend.look(job))
    }

    fn selected(selection: &Selection) -> &BTreeSet<JobId> {
        &selection.jobs
    }

    fn selection(rows: BTreeSet<JobId>) -> Selection {
        Selection::of_jobs(rows)
    }

    fn choices(self, gantt: &Gantt) -> Offered<'_> {
        match self {
            Self::Needs => Offered::Several(&gantt.view.resource_names),
            Self::Origin | Self::Destination => Offered::One(gantt.view.places()),
            _ => Offered::Nothing,
        }
    }

    fn doubt(self, gantt: &Gantt, id: JobId) -> Option<String> {
        let job = &gantt.scenario.fixed()?.jobs[id];
        match self {
            Self::Origin => gantt.view.doubt_about_place(&job.origin),
            Self::Destination => gantt.view.doubt_about_place(&job.destination),
            _ => None,
        }
    }

    /// The start is added where it is not the booked one.
    fn outcome(gantt: &Gantt, id: JobId) -> String {
        let placed = gantt.fixed().map(|own| (own.scenario, own.stays.of(id)));
        let Some((scenario, stays @ [stay, ..])) = placed else {
            return "not placed".to_owned();
        };
        let (job, clock, start) = (&scenario.jobs[id], scenario.clock, stay.period.start);
        let name = scenario.itinerary_in_words(stays);
        if job.is_booked && start == job.start {
            name
        } else if job.is_booked && clock.day(start) == clock.day(job.start) {
            format!("{name}, {}", clock.short_time(start))
        } else {
            format!("{name}, {}", clock.time(start))
        }
    }
}
