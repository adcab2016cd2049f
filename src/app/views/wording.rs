//! What the editors call each field, and how each kind of table fits into the application.

use std::collections::BTreeSet;

use crate::app::edit::{Cell, Edit};
use crate::app::session::Selection;
use crate::app::shown::Shown;
use crate::app::widgets::capitalised;
use crate::model::{
    Clock, Field, JobField, JobId, MachineField, MachineId, Noun, Scenario, TaskField,
};

#[derive(Default)]
pub struct About {
    pub label: String,
    pub width: f32,
    /// What an empty cell means.
    pub placeholder: &'static str,
    pub help: String,
    pub is_number: bool,
}

/// A table that can be edited.
pub trait Editable: Field {
    fn about(self, scenario: &Scenario) -> About;
    fn noun(scenario: &Scenario) -> &Noun;
    fn edit(cells: Vec<Cell<Self>>) -> Edit;
    fn selected(selection: &Selection) -> &BTreeSet<Self::Id>;
    fn selection(rows: BTreeSet<Self::Id>) -> Selection;
    /// The heading of a column that shows what the plan does with each row, and what it says of one.
    fn outcome(shown: &Shown, row: Option<Self::Id>) -> String;

    /// For a list, the items to offer.
    fn choices(self, _: &Shown) -> &[String] {
        &[]
    }

    /// What looks like a slip in this field of a row.
    fn doubt(self, _: &Shown, _row: Self::Id) -> Option<String> {
        None
    }

    /// Whether the field is worth showing.
    fn is_shown(self, _: &Scenario) -> bool {
        true
    }
}

fn about(label: &str, width: f32, placeholder: &'static str, help: impl Into<String>) -> About {
    About {
        label: capitalised(label),
        width,
        placeholder,
        help: help.into(),
        is_number: false,
    }
}

fn number(about: About) -> About {
    About {
        is_number: true,
        ..about
    }
}

impl Editable for JobField {
    fn about(self, scenario: &Scenario) -> About {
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
            Self::Value => number(about(
                "value",
                72.0,
                "1",
                "What placing it is worth, such as passengers or priority",
            )),
            Self::Class => about(
                "class",
                130.0,
                "",
                format!(
                    "Its kind, which decides the {} that can take it",
                    words.machine.many
                ),
            ),
            Self::Required => about("required", 78.0, "", "Every plan must place it"),
            Self::Pin => about(
                "pinned to",
                100.0,
                "",
                format!("The {} that must take it", words.machine.one),
            ),
        }
    }

    fn noun(scenario: &Scenario) -> &Noun {
        &scenario.words.job
    }

    fn edit(cells: Vec<Cell<Self>>) -> Edit {
        Edit::JobCells(cells)
    }

    fn selected(selection: &Selection) -> &BTreeSet<JobId> {
        &selection.jobs
    }

    fn selection(rows: BTreeSet<JobId>) -> Selection {
        Selection::of_jobs(rows)
    }

    fn outcome(shown: &Shown, job: Option<JobId>) -> String {
        let place = |job| {
            shown.machine_of(job).map_or("not placed".to_owned(), |at| {
                shown.scenario.machines[at].name.clone()
            })
        };
        job.map_or("In the plan".to_owned(), place)
    }
}

impl Editable for MachineField {
    fn about(self, scenario: &Scenario) -> About {
        let (jobs, machines) = (&scenario.words.job.many, &scenario.words.machine.many);
        let (length, period) = if scenario.clock == Clock::Numbers {
            ("", "360..840")
        } else {
            (", such as 45, 1:30 or 8h", "06:00..14:00")
        };
        match self {
            Self::Name => about("name", 140.0, "", ""),
            Self::Class => about(
                "class",
                110.0,
                "",
                format!("Its kind, for grouping {machines} on the chart"),
            ),
            Self::Accepts => about(
                "accepts",
                190.0,
                "all classes",
                format!("The classes of {jobs} that it takes, with commas between them"),
            ),
            Self::MaxWork => number(about(
                "work limit",
                92.0,
                "none",
                format!("The most that the lengths of its {jobs} may add up to{length}"),
            )),
            Self::MaxSpread => number(about(
                "spread limit",
                100.0,
                "none",
                format!("The most from its first start to its last end{length}"),
            )),
            Self::Buffer => number(about(
                "buffer",
                72.0,
                "none",
                format!("The least gap between two {jobs}{length}"),
            )),
            Self::Open => about(
                "open",
                190.0,
                "always",
                format!(
                    "Periods such as {period}, with commas between them. Times without a date repeat daily"
                ),
            ),
            Self::Closed => about(
                "closed",
                130.0,
                "never",
                "Periods in which it is out of use. You can also drag them onto the chart",
            ),
            Self::Cost => number(about(
                "cost",
                60.0,
                "1",
                format!("What using it costs, when the goal is the fewest {machines}"),
            )),
            Self::Blocks => about(
                "blocks",
                100.0,
                "none",
                format!(
                    "The {machines} that must be empty while this one is occupied, with commas between them"
                ),
            ),
            Self::BlocksFor => about(
                "blocks for",
                110.0,
                "all classes",
                format!("The classes of its {jobs} that block the others"),
            ),
        }
    }

    fn choices(self, shown: &Shown) -> &[String] {
        if matches!(self, Self::Accepts | Self::BlocksFor) {
            &shown.classes
        } else {
            &[]
        }
    }

    fn doubt(self, shown: &Shown, machine: MachineId) -> Option<String> {
        let from = shown
            .strays
            .partition_point(|stray| stray.machine < machine);
        let own = shown.strays[from..]
            .iter()
            .take_while(|stray| stray.machine == machine);
        shown.scenario.describe_strays(
            &own.filter(|stray| stray.field == self)
                .cloned()
                .collect::<Vec<_>>(),
        )
    }

    fn noun(scenario: &Scenario) -> &Noun {
        &scenario.words.machine
    }

    fn edit(cells: Vec<Cell<Self>>) -> Edit {
        Edit::MachineCells(cells)
    }

    fn selected(selection: &Selection) -> &BTreeSet<MachineId> {
        &selection.machines
    }

    fn selection(rows: BTreeSet<MachineId>) -> Selection {
        Selection::of_machines(rows)
    }

    fn outcome(shown: &Shown, machine: Option<MachineId>) -> String {
        machine.map_or("In the plan".to_owned(), |machine| {
            shown
                .scenario
                .words
                .job
                .count(shown.occupancy.lane(machine).len())
        })
    }
}

impl Editable for TaskField {
    fn about(self, scenario: &Scenario) -> About {
        let (label, help) = match self {
            Self::Name => return about("name", 220.0, "", ""),
            Self::Duration => ("length", "How long it takes"),
            Self::Release => ("release", "The earliest that it can start"),
            Self::Due => ("due", "When it should be over"),
            Self::Weight => ("weight", "What being late costs"),
            Self::EarlyWeight => ("early weight", "What each unit of time early costs"),
            Self::First => ("first", "Its time on the first machine"),
            Self::Transport => ("transport", "The least time between the two machines"),
            Self::Second => ("second", "Its time on the second machine"),
        };
        match self.counts_under(scenario.goal) {
            true => number(about(label, 104.0, "", help)),
            false => number(about(
                &format!("{label} (ignored)"),
                160.0,
                "",
                "The goal that is chosen does not read this column",
            )),
        }
    }

    fn noun(scenario: &Scenario) -> &Noun {
        &scenario.words.job
    }

    fn edit(cells: Vec<Cell<Self>>) -> Edit {
        Edit::TaskCells(cells)
    }

    fn selected(selection: &Selection) -> &BTreeSet<JobId> {
        &selection.jobs
    }

    fn selection(rows: BTreeSet<JobId>) -> Selection {
        Selection::of_jobs(rows)
    }

    fn outcome(shown: &Shown, job: Option<JobId>) -> String {
        job.map_or("In the plan".to_owned(), |job| {
            if shown.is_left_out(job) {
                "late".to_owned()
            } else {
                shown.scenario.clock.period(shown.period_of(job))
            }
        })
    }

    fn is_shown(self, scenario: &Scenario) -> bool {
        self.counts_under(scenario.goal) || self.is_filled(scenario)
    }
}
