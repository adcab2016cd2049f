//! Which job goes where, and what a solver proved about it.

use crate::{Fingerprint, JobId, MachineId, Stays, Value, percent};

/// An answer to a scenario of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Schedule {
    Stays(Stays),
    Order(Vec<JobId>),
}

/// A schedule that is kept with its scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub name: String,
    pub schedule: Schedule,
    pub proof: Option<Proof>,
}

/// A solver's claim. It holds only while the scenario's rules have the same fingerprint.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof {
    pub method: String,
    /// No plan scores better than this.
    pub bound: Value,
    pub seconds: f64,
    pub fingerprint: Fingerprint,
}

/// How good a plan is known to be, in plain words.
pub fn verdict(objective: Value, bound: Option<Value>) -> String {
    match bound {
        Some(bound) if bound == objective => "Proved best".to_owned(),
        Some(bound) => format!(
            "Within {} of the best possible",
            percent(objective.gap_to(bound))
        ),
        None => "Not proved best".to_owned(),
    }
}

impl Plan {
    /// The name under which changes made by hand are kept.
    pub const BY_HAND: &str = "My plan";
    /// The name of a plan that came in a table.
    pub const IMPORTED: &str = "Imported plan";

    pub fn unproved(name: &str, schedule: Schedule) -> Self {
        Self {
            name: name.to_owned(),
            schedule,
            proof: None,
        }
    }
}

impl Schedule {
    pub fn stays(&self) -> Option<&Stays> {
        if let Self::Stays(stays) = self {
            Some(stays)
        } else {
            None
        }
    }

    pub fn order(&self) -> Option<&[JobId]> {
        if let Self::Order(order) = self {
            Some(order)
        } else {
            None
        }
    }

    /// The same schedule under new numbers. What has no new number is left out.
    pub fn renumbered(
        &self,
        job: impl Fn(JobId) -> Option<JobId>,
        machine: impl Fn(MachineId) -> Option<MachineId>,
    ) -> Self {
        match self {
            Self::Stays(old) => Self::Stays(old.renumbered(job, machine)),
            Self::Order(old) => Self::Order(old.iter().filter_map(|&a| job(a)).collect()),
        }
    }
}
