//! What a scenario must satisfy before it is shown, solved or saved.

use rustc_hash::FxHashSet;

use super::clock::{Clock, Span};
use super::fields::{Field, JobField, MachineField, TaskField};
use super::goal::Goal;
use super::list::{JobId, MachineId};
use super::number::{LARGEST, ONE, Value, common_factor};
use super::scenario::{Fit, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub place: Place,
    pub cause: String,
    /// Whether the whole column is at fault, and `place` is only where that came to light.
    pub is_of_column: bool,
}

impl Fault {
    pub fn describe(&self, scenario: &Scenario) -> String {
        let (name, key) = match self.place {
            Place::Job(id, field) => (scenario.job_name(id), field.key()),
            Place::Task(id, field) => (scenario.job_name(id), field.key()),
            Place::Machine(id, field) => (scenario.machines[id].name.as_str(), field.key()),
        };
        format!("{name}, {key}: {}", self.cause)
    }
}

#[derive(Default)]
struct Faults(Vec<Fault>);

impl Faults {
    fn cell(&mut self, place: Place, cause: Option<String>) {
        self.0.extend(cause.map(|cause| Fault {
            place,
            cause,
            is_of_column: false,
        }));
    }

    fn column(&mut self, place: Place, cause: Option<String>) {
        self.0.extend(cause.map(|cause| Fault {
            place,
            cause,
            is_of_column: true,
        }));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Job(JobId, JobField),
    Machine(MachineId, MachineField),
    Task(JobId, TaskField),
}

impl Scenario {
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Faults::default();
        let (mut names, mut total) = (FxHashSet::default(), Total::default());
        for (id, job) in self.jobs.iter() {
            faults.cell(
                Place::Job(id, JobField::Name),
                name_fault(&job.name, &mut names),
            );
            let times = || (self.clock.time(job.end), self.clock.time(job.start));
            let backwards = (job.end <= job.start).then(times);
            let backwards = backwards
                .map(|(end, start)| format!("the end {end} is not after the start {start}"));
            faults.cell(Place::Job(id, JobField::End), backwards);
            let is_early = matches!(self.clock, Clock::TimeOfDay | Clock::Week) && job.start.0 < 0;
            faults.cell(
                Place::Job(id, JobField::Start),
                is_early.then(|| "it is before the first day".to_owned()),
            );
            let readable =
                job.end.0 <= LARGEST && (!self.clock.has_dates() || job.end.civil().year() < 9000);
            faults.cell(
                Place::Job(id, JobField::End),
                (!readable).then(|| "the end is too late to be exact".to_owned()),
            );
            let own = job.fits.special().filter_map(|(_, fit)| {
                if let Fit::Worth(value) = fit {
                    Some(value)
                } else {
                    None
                }
            });
            let largest = own
                .chain([job.value])
                .map(|value| value.0.abs())
                .max()
                .unwrap_or(0);
            faults.column(Place::Job(id, JobField::Value), total.add(largest));
        }
        let (mut names, mut total) = (FxHashSet::default(), Total::default());
        for (id, machine) in self.machines.iter() {
            faults.cell(
                Place::Machine(id, MachineField::Name),
                name_fault(&machine.name, &mut names),
            );
            let negative = (machine.cost < Value::ZERO)
                .then(|| format!("the cost {} is negative", machine.cost));
            faults.cell(Place::Machine(id, MachineField::Cost), negative);
            faults.column(
                Place::Machine(id, MachineField::Cost),
                total.add(machine.cost.0.abs()),
            );
            let itself = machine
                .blocks
                .contains(&id)
                .then(|| format!("{} cannot block itself", machine.name));
            faults.cell(Place::Machine(id, MachineField::Blocks), itself);
        }
        self.task_faults(&mut faults);
        faults.0
    }

    fn task_faults(&self, faults: &mut Faults) {
        let (mut names, mut horizon, mut weights) =
            (FxHashSet::default(), Total::default(), Total::default());
        let lengths = if self.goal == Goal::Makespan {
            [TaskField::First, TaskField::Second]
        } else {
            [TaskField::Duration; 2]
        };
        for (id, task) in self.tasks.iter() {
            faults.cell(
                Place::Task(id, TaskField::Name),
                name_fault(&task.name, &mut names),
            );
            let spans = if self.goal == Goal::Makespan {
                &[task.first, task.second][..]
            } else {
                &[task.duration]
            };
            for (field, span) in lengths.into_iter().zip(spans) {
                faults.cell(
                    Place::Task(id, field),
                    (*span <= Span::ZERO).then(|| "a length above 0 is needed".to_owned()),
                );
            }
            faults.column(
                Place::Task(id, lengths[0]),
                horizon.add((task.duration + task.first + task.transport + task.second).0),
            );
            faults.column(
                Place::Task(id, TaskField::Weight),
                weights.add(task.weight.max(task.early_weight).0),
            );
        }
        // These two goals multiply weights by times, and the product must be exact as well.
        if let (Goal::Tardiness | Goal::EarlyTardy, Some(last)) =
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
                Place::Task(last, TaskField::Weight),
                cause.map(str::to_owned),
            );
        }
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
