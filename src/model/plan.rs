//! Which job goes where, and what a solver proved about it.

use super::fingerprint::Fingerprint;
use super::list::{Id, JobId, MachineId};
use super::number::{Value, percent};
use super::scenario::Scenario;

/// The machine of each placed job.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment(Vec<Option<MachineId>>);

/// An answer to a scenario of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Schedule {
    Assignment(Assignment),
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
    /// Empty for an order.
    pub fn assignment(&self) -> &Assignment {
        static EMPTY: Assignment = Assignment(Vec::new());
        if let Self::Assignment(assignment) = self {
            assignment
        } else {
            &EMPTY
        }
    }

    /// Empty for an assignment.
    pub fn order(&self) -> &[JobId] {
        if let Self::Order(order) = self {
            order
        } else {
            &[]
        }
    }

    /// The same schedule under new numbers. What has no new number is left out.
    pub fn renumbered(
        &self,
        job: impl Fn(JobId) -> Option<JobId>,
        machine: impl Fn(MachineId) -> Option<MachineId>,
    ) -> Self {
        match self {
            Self::Assignment(old) => Self::Assignment(
                old.placed()
                    .filter_map(|(a, at)| job(a).zip(machine(at)))
                    .collect(),
            ),
            Self::Order(old) => Self::Order(old.iter().filter_map(|&a| job(a)).collect()),
        }
    }
}

impl Assignment {
    /// The jobs that had a machine in `before` and have another, or none, here.
    pub fn moved_from(&self, before: &Self) -> impl Iterator<Item = JobId> {
        before
            .placed()
            .filter(|&(job, machine)| self.machine_of(job) != Some(machine))
            .map(|(job, _)| job)
    }

    pub fn machine_of(&self, job: JobId) -> Option<MachineId> {
        self.0.get(job.index()).copied().flatten()
    }

    pub fn set(&mut self, job: JobId, machine: Option<MachineId>) {
        self.0.resize(self.0.len().max(job.index() + 1), None);
        self.0[job.index()] = machine;
        while self.0.last() == Some(&None) {
            self.0.pop();
        }
    }

    pub fn placed(&self) -> impl Iterator<Item = (JobId, MachineId)> {
        self.0
            .iter()
            .enumerate()
            .filter_map(|(job, machine)| Some((JobId::at(job), (*machine)?)))
    }

    /// Each machine's jobs, in order of start.
    pub fn lanes(&self, scenario: &Scenario) -> Vec<Vec<JobId>> {
        let mut lanes = vec![Vec::new(); scenario.machines.len()];
        for (job, machine) in self.placed() {
            lanes[machine.index()].push(job);
        }
        for lane in &mut lanes {
            lane.sort_by_cached_key(|&job| scenario.jobs[job].period());
        }
        lanes
    }
}

impl FromIterator<(JobId, MachineId)> for Assignment {
    fn from_iter<P: IntoIterator<Item = (JobId, MachineId)>>(pairs: P) -> Self {
        let mut assignment = Self::default();
        for (job, machine) in pairs {
            assignment.set(job, Some(machine));
        }
        assignment
    }
}
