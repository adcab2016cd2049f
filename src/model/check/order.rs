//! Checks an order of tasks.

use super::{Report, Violation};
use crate::{Id, JobId, SequenceGoal, SequencingScenario, Value};

pub fn check_order(scenario: &SequencingScenario, order: &[JobId]) -> Report {
    let (mut violations, mut listed) = (Vec::new(), vec![false; scenario.tasks.len()]);
    let mut once = order.to_vec();
    once.retain(|&job| {
        let again = std::mem::replace(&mut listed[job.index()], true);
        violations.extend(again.then_some(Violation::Repeated(job)));
        !again
    });
    if scenario.goal != SequenceGoal::LateJobs {
        violations.extend(
            scenario
                .tasks
                .ids()
                .filter(|job| !listed[job.index()])
                .map(Violation::LeftOut),
        );
    }
    let runs = scenario.timetable(&once);
    let objective = match scenario.goal {
        SequenceGoal::LateJobs => {
            scenario
                .tasks
                .values()
                .map(|task| task.weight)
                .sum::<Value>()
                - runs.iter().map(|run| scenario.tasks[run.job].weight).sum()
        }
        SequenceGoal::Makespan => Value(runs.iter().map(|run| run.period.end.0).max().unwrap_or(0)),
        _ => runs.iter().map(|&run| scenario.penalty(run)).sum(),
    };
    let machines_used = if scenario.goal == SequenceGoal::Makespan {
        2
    } else {
        1
    };
    Report {
        jobs: scenario.tasks.len(),
        objective,
        placed: runs.len() / machines_used,
        machines_used,
        tows: 0,
        travel: Default::default(),
        loads: Vec::new(),
        violations,
    }
}
