//! What a scenario must satisfy before it is shown, solved or saved.

use rustc_hash::FxHashSet;

use super::clock::{Clock, Span};
use super::fields::{Field, JobField, MachineField, TaskField};
use super::fixed::FixedScenario;
use super::goal::SequenceGoal;
use super::job::Fit;
use super::job::Job;
use super::list::{JobId, MachineId};
use super::machine::Machine;
use super::number::{LARGEST, ONE, Value, common_factor};
use super::scenario::{Kind, Scenario};
use super::sequence::SequencingScenario;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub location: Location,
    pub cause: String,
    /// Whether the whole column is at fault, and `location` is only where that came to light.
    pub is_of_column: bool,
}

impl Fault {
    pub fn describe(&self, scenario: &Scenario) -> String {
        let (name, key) = match self.location {
            Location::Job(id, field) => (scenario.job_name(id), field.key()),
            Location::Task(id, field) => (scenario.job_name(id), field.key()),
            Location::Machine(id, field) => (
                scenario
                    .fixed()
                    .map_or("", |fixed| &fixed.machines[id].name),
                field.key(),
            ),
        };
        format!("{name}, {key}: {}", self.cause)
    }
}

#[derive(Default)]
struct Faults(Vec<Fault>);

impl Faults {
    fn cell(&mut self, location: Location, cause: Option<String>) {
        self.0.extend(cause.map(|cause| Fault {
            location,
            cause,
            is_of_column: false,
        }));
    }

    fn column(&mut self, location: Location, cause: Option<String>) {
        self.0.extend(cause.map(|cause| Fault {
            location,
            cause,
            is_of_column: true,
        }));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Job(JobId, JobField),
    Machine(MachineId, MachineField),
    Task(JobId, TaskField),
}

impl Scenario {
    pub fn faults(&self) -> Vec<Fault> {
        match &self.kind {
            Kind::Fixed(scenario) => scenario.faults(),
            Kind::Sequencing(scenario) => scenario.faults(),
        }
    }
}

impl FixedScenario {
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Faults::default();
        let (mut names, mut total) = (FxHashSet::default(), Total::default());
        for (id, job) in self.jobs.iter() {
            // Any class, flag, pin or note that can be read is sound.
            let Job {
                name,
                start,
                end,
                value,
                fits,
                class: _,
                required: _,
                pin: _,
                notes: _,
            } = job;
            let at = |field| Location::Job(id, field);
            faults.cell(at(JobField::Name), name_fault(name, &mut names));
            let backwards = || {
                format!(
                    "the end {} is not after the start {}",
                    self.clock.time(*end),
                    self.clock.time(*start)
                )
            };
            faults.cell(at(JobField::End), (end <= start).then(backwards));
            let is_early = matches!(self.clock, Clock::TimeOfDay | Clock::Week) && start.0 < 0;
            faults.cell(
                at(JobField::Start),
                is_early.then(|| "it is before the first day".to_owned()),
            );
            let is_late = end.0 > LARGEST || self.clock.has_dates() && end.civil().year() >= 9000;
            faults.cell(
                at(JobField::End),
                is_late.then(|| "the end is too late to be exact".to_owned()),
            );
            let own = fits.special().filter_map(|(_, fit)| {
                if let Fit::Worth(value) = fit {
                    Some(value)
                } else {
                    None
                }
            });
            let largest = own
                .chain([*value])
                .map(|value| value.0.abs())
                .max()
                .unwrap_or(0);
            faults.column(at(JobField::Value), total.add(largest));
        }
        let (mut names, mut total) = (FxHashSet::default(), Total::default());
        for (id, machine) in self.machines.iter() {
            // Lengths and periods are checked as they are read.
            let Machine {
                name,
                cost,
                blocks,
                class: _,
                accepts: _,
                max_work: _,
                max_spread: _,
                buffer: _,
                open: _,
                closed: _,
                blocks_for: _,
                notes: _,
            } = machine;
            let at = |field| Location::Machine(id, field);
            faults.cell(at(MachineField::Name), name_fault(name, &mut names));
            faults.cell(
                at(MachineField::Cost),
                (*cost < Value::ZERO).then(|| format!("the cost {cost} is negative")),
            );
            faults.column(at(MachineField::Cost), total.add(cost.0.abs()));
            faults.cell(
                at(MachineField::Blocks),
                blocks
                    .contains(&id)
                    .then(|| format!("{name} cannot block itself")),
            );
        }
        faults.0
    }
}

impl SequencingScenario {
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Faults::default();
        let (mut names, mut horizon, mut weights) =
            (FxHashSet::default(), Total::default(), Total::default());
        let lengths = if self.goal == SequenceGoal::Makespan {
            [TaskField::First, TaskField::Second]
        } else {
            [TaskField::Duration; 2]
        };
        for (id, task) in self.tasks.iter() {
            faults.cell(
                Location::Task(id, TaskField::Name),
                name_fault(&task.name, &mut names),
            );
            let spans = if self.goal == SequenceGoal::Makespan {
                &[task.first, task.second][..]
            } else {
                &[task.duration]
            };
            for (field, span) in lengths.into_iter().zip(spans) {
                faults.cell(
                    Location::Task(id, field),
                    (*span <= Span::ZERO).then(|| "a length above 0 is needed".to_owned()),
                );
            }
            faults.column(
                Location::Task(id, lengths[0]),
                horizon.add((task.duration + task.first + task.transport + task.second).0),
            );
            faults.column(
                Location::Task(id, TaskField::Weight),
                weights.add(task.weight.max(task.early_weight).0),
            );
        }
        // These two goals multiply weights by times, and the product must be exact as well.
        if let (SequenceGoal::Tardiness | SequenceGoal::EarlyTardy, Some(last)) =
            (self.goal, self.tasks.ids().next_back())
        {
            let time_step = common_factor(
                self.tasks
                    .values()
                    .flat_map(|task| [task.duration.0, task.due.0]),
            );
            let weight_step = common_factor(
                self.tasks
                    .values()
                    .flat_map(|task| [task.weight.0, task.early_weight.0]),
            );
            let latest = self
                .tasks
                .values()
                .map(|task| i128::from(task.due.0))
                .fold(horizon.0, i128::max);
            let cause = if weights.0 > 0
                && i128::from(time_step) * i128::from(weight_step) % i128::from(ONE) != 0
            {
                Some(
                    "weights and times have more than 6 decimals between them; round one or the other",
                )
            } else {
                let too_large = latest.saturating_mul(weights.0) / i128::from(ONE) > LARGEST.into();
                too_large.then_some(
                    "weights times lengths grow too large to be exact; use a larger unit",
                )
            };
            faults.column(
                Location::Task(last, TaskField::Weight),
                cause.map(str::to_owned),
            );
        }
        faults.0
    }
}

fn name_fault<'a>(name: &'a str, seen: &mut FxHashSet<&'a str>) -> Option<String> {
    if name.trim().is_empty() {
        Some("a name is needed".to_owned())
    } else {
        (!seen.insert(name)).then(|| format!("the name \"{name}\" is used twice"))
    }
}

/// A running sum that objects once, when it outgrows the exact range.
#[derive(Default)]
struct Total(i128);

impl Total {
    fn add(&mut self, size: i64) -> Option<String> {
        let before = self.0;
        self.0 += i128::from(size);
        (before <= LARGEST.into() && self.0 > LARGEST.into()).then(|| {
            format!(
                "the column adds up to more than {}, too large to be exact; use a larger unit",
                LARGEST / ONE
            )
        })
    }
}
