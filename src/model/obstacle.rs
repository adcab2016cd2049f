//! What can keep a job off a machine.

use super::fixed::FixedScenario;
use super::job::{Fit, Job};
use super::list::{JobId, MachineId};
use super::machine::Machine;
use super::stays::Stay;

/// The first thing in the way. What the job itself lacks comes before lack of room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Class,
    Barred,
    Hours,
    TooLong,
    Pinned(MachineId),
    Overlap(JobId),
    Buffer(JobId),
    Blocked(JobId, MachineId),
    Work,
    Spread,
}

impl Obstacle {
    /// What rules `stay` out even when nothing else is placed.
    pub fn standing(scenario: &FixedScenario, stay: Stay) -> Option<Self> {
        let Stay {
            job,
            machine: at,
            period,
        } = stay;
        let machine = &scenario.machines[at];
        // Every field is named, so that a new one cannot go unexplained.
        let Job {
            class,
            fits,
            pin,
            name: _,
            start: _,
            end: _,
            value: _,
            required: _,
            notes: _,
        } = &scenario.jobs[job];
        let Machine {
            max_work,
            max_spread,
            // These are for `takes_class` and `is_open`.
            accepts: _,
            open: _,
            closed: _,
            // These are for `Occupancy::lack_of_room`.
            buffer: _,
            blocks: _,
            blocks_for: _,
            // These keep no job away.
            name: _,
            class: _,
            cost: _,
            notes: _,
        } = machine;
        if !machine.takes_class(class) {
            Some(Self::Class)
        } else if fits.on(at) == Fit::Barred {
            Some(Self::Barred)
        } else if !machine.is_open(period, scenario.clock) {
            Some(Self::Hours)
        } else if max_work
            .iter()
            .chain(max_spread)
            .any(|&limit| period.length() > limit)
        {
            Some(Self::TooLong)
        } else {
            pin.filter(|&pin| pin != at).map(Self::Pinned)
        }
    }

    /// How many of the tests in [`Self::standing`] were passed.
    pub(super) fn standing_rank(self) -> usize {
        [Self::Class, Self::Barred, Self::Hours]
            .iter()
            .take_while(|&&earlier| earlier != self)
            .count()
    }

    /// A few words to stand beside the machine's name.
    pub fn describe(self, scenario: &FixedScenario, job: JobId) -> String {
        let name = |other: JobId| &scenario.jobs[other].name;
        match self {
            Self::Class => format!("does not take {}", scenario.jobs[job].class),
            Self::Barred => "not allowed".to_owned(),
            Self::Hours => "closed at that time".to_owned(),
            Self::TooLong => "longer than its limit".to_owned(),
            Self::Pinned(pin) => format!("pinned to {}", scenario.machines[pin].name),
            Self::Overlap(other) => format!("overlaps {}", name(other)),
            Self::Buffer(other) => format!("no buffer beside {}", name(other)),
            Self::Blocked(other, on) => format!(
                "blocked by {} on {}",
                name(other),
                scenario.machines[on].name
            ),
            Self::Work => "over the working limit".to_owned(),
            Self::Spread => "over the spread limit".to_owned(),
        }
    }
}
