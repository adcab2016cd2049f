//! Sequencing: jobs that have a length but no fixed time, and the timetable that an order of them gives.

use std::collections::BTreeMap;

use super::clock::{Period, Span, Time};
use super::goal::Goal;
use super::list::JobId;
use super::number::Value;
use super::scenario::Scenario;

/// A job of a sequencing scenario. Each goal reads only some of the fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub name: String,
    pub duration: Span,
    pub release: Time,
    pub due: Time,
    pub weight: Value,
    pub early_weight: Value,
    pub first: Span,
    pub transport: Span,
    pub second: Span,
    pub notes: BTreeMap<String, String>,
}

/// One task's stay on one machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub job: JobId,
    pub stage: Stage,
    pub period: Period,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Only,
    First,
    Second,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Only => "machine",
            Self::First => "first",
            Self::Second => "second",
        }
    }
}

impl Task {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            duration: Span::ZERO,
            release: Time(0),
            due: Time(0),
            weight: Value::ONE,
            early_weight: Value::ONE,
            first: Span::ZERO,
            transport: Span::ZERO,
            second: Span::ZERO,
            notes: BTreeMap::new(),
        }
    }
}

impl Scenario {
    /// Starts each task of `order` as early as it can.
    ///
    /// Under [`Goal::LateJobs`] a task that would miss its due date is not run. In the flow shop `order` is the first
    /// machine's; the second takes the tasks as they arrive, which no other order beats.
    pub fn timetable(&self, order: &[JobId]) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut free = Time(0);
        for &job in order {
            let task = &self.tasks[job];
            let start = if self.goal == Goal::LateJobs {
                free.max(task.release)
            } else {
                free
            };
            let (stage, length) = if self.goal == Goal::Makespan {
                (Stage::First, task.first)
            } else {
                (Stage::Only, task.duration)
            };
            if self.goal != Goal::LateJobs || start + length <= task.due {
                free = start + length;
                runs.push(Run {
                    job,
                    stage,
                    period: Period { start, end: free },
                });
            }
        }
        if self.goal == Goal::Makespan {
            let mut arrivals: Vec<_> = runs
                .iter()
                .map(|run| (run.period.end + self.tasks[run.job].transport, run.job))
                .collect();
            arrivals.sort();
            let mut free = Time(0);
            for (arrival, job) in arrivals {
                let start = free.max(arrival);
                free = start + self.tasks[job].second;
                runs.push(Run {
                    job,
                    stage: Stage::Second,
                    period: Period { start, end: free },
                });
            }
        }
        runs
    }

    /// What one run adds to the score under a goal that charges for earliness or tardiness.
    pub fn penalty(&self, run: Run) -> Value {
        let task = &self.tasks[run.job];
        match self.goal {
            Goal::Tardiness | Goal::EarlyTardy if run.period.end > task.due => {
                task.weight.over(run.period.end - task.due)
            }
            Goal::EarlyTardy => task.early_weight.over(task.due - run.period.end),
            _ => Value::ZERO,
        }
    }
}
