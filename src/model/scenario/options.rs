//! Times that depend on the machine: its pace, and the listed ways to place a job.

use std::fmt;
use std::str::FromStr;

use crate::basics::number::{LARGEST, ONE};
use crate::{FixedScenario, Job, JobId, MachineId, Period, Span, Value};

/// One way to place a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct JobOption {
    pub machine: MachineId,
    pub period: Period,
    /// It stands as it is. Without one, the job has its usual value on that machine, under the rules.
    pub value: Option<Value>,
}

/// What a machine multiplies lengths by, in millionths. Above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pace(pub i64);

impl Pace {
    pub const USUAL: Self = Self(ONE);

    /// Rounded up to a millionth.
    pub fn of(self, length: Span) -> Span {
        if self == Self::USUAL {
            return length;
        }
        let product =
            (i128::from(length.0) * i128::from(self.0) + i128::from(ONE - 1)) / i128::from(ONE);
        Span(product.clamp((-2 * LARGEST).into(), (2 * LARGEST).into()) as i64)
    }
}

impl FromStr for Pace {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let pace = match text.strip_suffix('%') {
            Some(percent) => percent.parse::<Value>()?.0 / 100,
            None => text.parse::<Value>()?.0,
        };
        if pace > 0 {
            Ok(Self(pace))
        } else {
            Err(format!(
                "the pace {text} is not above 0; 1.5 takes half as long again"
            ))
        }
    }
}

impl fmt::Display for Pace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value(self.0).fmt(f)
    }
}

impl Job {
    pub fn options_on(&self, machine: MachineId) -> &[JobOption] {
        let first = self
            .options
            .partition_point(|option| option.machine < machine);
        let rest = &self.options[first..];
        &rest[..rest.partition_point(|option| option.machine == machine)]
    }

    pub fn option_at(&self, machine: MachineId, period: Period) -> Option<&JobOption> {
        self.options_on(machine)
            .iter()
            .find(|option| option.period == period)
    }
}

impl FixedScenario {
    pub fn slowest_pace(&self) -> Pace {
        self.machines
            .values()
            .map(|machine| machine.pace)
            .fold(Pace::USUAL, Pace::max)
    }

    /// The reach of `job`, to its latest end at `pace`.
    pub fn reach_at(&self, job: JobId, pace: Pace) -> Period {
        let job = &self.jobs[job];
        let reach = job.reach();
        if job.options.is_empty() {
            Period {
                end: reach.end - job.length() + pace.of(job.length()),
                ..reach
            }
        } else {
            reach
        }
    }

    pub(crate) fn sort_options(&mut self) {
        for id in self.jobs.ids() {
            if !self.jobs[id].options.is_sorted() {
                self.jobs[id].options.sort_unstable();
            }
        }
    }
}
