//! A job with fixed times, or with a window for its start.

use std::collections::BTreeMap;

use super::clock::{Period, Span, Time};
use super::list::{Id, MachineId};
use super::number::Value;

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub name: String,
    /// The booked start or, if there is none, the earliest.
    pub start: Time,
    pub end: Time,
    pub is_booked: bool,
    /// The limits of the start. Each defaults to `start`.
    pub earliest: Option<Time>,
    pub latest: Option<Time>,
    /// Set-up and cleaning. They keep jobs on one machine apart, and are not work.
    pub before: Span,
    pub after: Span,
    /// The names of the resources of which it holds one unit from its start to its end.
    pub needs: Vec<String>,
    pub value: Value,
    /// Empty for a job that every machine accepts.
    pub class: String,
    pub required: bool,
    /// The machine that must take this job.
    pub pin: Option<MachineId>,
    /// The start that it must have.
    pub pinned_start: Option<Time>,
    pub fits: Fits,
    /// Text that no rule reads, by column heading.
    pub notes: BTreeMap<String, String>,
}

/// What is special about one job on one machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Fit {
    #[default]
    Usual,
    Barred,
    Worth(Value),
}

/// A job's [`Fit`] on each machine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fits(Vec<Fit>);

impl Fits {
    pub fn on(&self, machine: MachineId) -> Fit {
        self.0.get(machine.index()).copied().unwrap_or_default()
    }

    pub fn set(&mut self, machine: MachineId, fit: Fit) {
        if self.on(machine) == fit {
            return;
        }
        self.0
            .resize(self.0.len().max(machine.index() + 1), Fit::Usual);
        self.0[machine.index()] = fit;
        while self.0.last() == Some(&Fit::Usual) {
            self.0.pop();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The machines on which the fit is not the usual one.
    pub fn special(&self) -> impl Iterator<Item = (MachineId, Fit)> {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, fit)| **fit != Fit::Usual)
            .map(|(at, fit)| (MachineId::at(at), *fit))
    }
}

impl Job {
    pub fn new(name: &str, start: Time, end: Time) -> Self {
        Self {
            name: name.to_owned(),
            start,
            end,
            is_booked: true,
            earliest: None,
            latest: None,
            before: Span::ZERO,
            after: Span::ZERO,
            needs: Vec::new(),
            value: Value::ONE,
            class: String::new(),
            required: false,
            pin: None,
            pinned_start: None,
            fits: Fits::default(),
            notes: BTreeMap::new(),
        }
    }

    pub fn period(&self) -> Period {
        Period {
            start: self.start,
            end: self.end,
        }
    }

    pub fn length(&self) -> Span {
        self.end - self.start
    }

    /// `period`, with this job's set-up and cleaning around it.
    pub fn with_turnaround(&self, period: Period) -> Period {
        Period {
            start: period.start - self.before,
            end: period.end + self.after,
        }
    }

    /// The value on `machine`, whether or not the job may go there.
    pub fn value_on(&self, machine: MachineId) -> Value {
        if let Fit::Worth(value) = self.fits.on(machine) {
            value
        } else {
            self.value
        }
    }
}
