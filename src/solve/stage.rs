//! Goals in order: each chooses among the plans that are best by those before it.

use super::alignment::aligned;
use super::outcome::Status;
use crate::model::{FixedScenario, JobId, Stays, Value};

/// A goal that comes after the scenario's own. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaterGoal {
    /// The number of jobs that lose the machine, or the start in their window, which they had in an earlier plan.
    FewestChanges,
    /// [`FixedScenario::total_shift`].
    OnTime,
}

/// How far a later goal has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    pub goal: LaterGoal,
    /// The score of the best plan, if there is one.
    pub objective: Option<Value>,
    /// No plan that is as good by the earlier goals scores less than this.
    pub bound: Option<Value>,
}

/// Asks for few changes from an earlier plan.
#[derive(Clone, Debug)]
pub struct Replan {
    pub from: Stays,
    /// What a move costs in the main goal's own unit. At zero, moves only choose among the best plans.
    pub move_cost: Value,
}

impl Stage {
    pub fn status(&self) -> Status {
        Status::of(self.objective, self.bound)
    }
}

impl Replan {
    /// The score of `stays` under [`LaterGoal::FewestChanges`].
    pub fn changes(&self, scenario: &FixedScenario, stays: &Stays) -> Value {
        let is_changed = |&job: &JobId| {
            let start = |stays: &Stays| stays.period_of(scenario, job).start;
            stays.machine_of(job) != self.from.machine_of(job)
                || scenario.jobs[job].has_window() && start(stays) != start(&self.from)
        };
        Value::whole(self.from.placed_jobs().filter(is_changed).count() as i64)
    }

    /// `stays`, with alike machines exchanged if that saves moves. The main goal takes such machines in any order, and
    /// a re-plan that is stopped there should not move everything.
    pub(super) fn matched(&self, scenario: &FixedScenario, stays: &Stays) -> Stays {
        let matched = aligned(scenario, &self.from, stays);
        if self.changes(scenario, &matched) < self.changes(scenario, stays) {
            matched
        } else {
            stays.clone()
        }
    }
}
