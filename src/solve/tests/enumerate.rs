//! Trying everything.

use crate::model::{Assignment, Id, JobId, Scenario, Schedule, Value, check};

/// Calls `visit` with every legal schedule and its score.
pub fn each(scenario: &Scenario, visit: &mut dyn FnMut(&Schedule, Value)) {
    if scenario.goal.is_sequencing() {
        orders(scenario, &mut scenario.job_ids().collect(), 0, visit);
    } else {
        assignments(scenario, Assignment::default(), 0, visit);
    }
}

pub fn optimum(scenario: &Scenario) -> Option<Value> {
    let mut best = None;
    each(scenario, &mut |_, score| {
        best = scenario.goal.best(best.into_iter().chain([score]))
    });
    best
}

fn assignments(
    scenario: &Scenario,
    so_far: Assignment,
    next: usize,
    visit: &mut dyn FnMut(&Schedule, Value),
) {
    let schedule = Schedule::Assignment(so_far);
    let report = check(scenario, &schedule);
    // A broken rule stays broken as jobs are added, unless it is about a job still to come.
    if report
        .violations
        .iter()
        .any(|violation| violation.jobs().iter().all(|job| job.index() < next))
    {
        return;
    } else if next == scenario.jobs.len() {
        return visit(&schedule, report.objective);
    }
    for machine in scenario.machines.ids().map(Some).chain([None]) {
        let mut longer = schedule.assignment().clone();
        longer.set(JobId::at(next), machine);
        assignments(scenario, longer, next + 1, visit);
    }
}

fn orders(
    scenario: &Scenario,
    order: &mut Vec<JobId>,
    next: usize,
    visit: &mut dyn FnMut(&Schedule, Value),
) {
    if next == order.len() {
        let schedule = Schedule::Order(order.clone());
        visit(&schedule, check(scenario, &schedule).objective);
    }
    for other in next..order.len() {
        order.swap(next, other);
        orders(scenario, order, next + 1, visit);
        order.swap(next, other);
    }
}
