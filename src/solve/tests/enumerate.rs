//! Trying everything.

use crate::model::{
    FixedScenario, Id, JobId, Kind, Scenario, Schedule, Stays, Value, check, check_stays,
};

/// Calls `visit` with every legal schedule and its score.
pub fn each(scenario: &Scenario, visit: &mut dyn FnMut(&Schedule, Value)) {
    match &scenario.kind {
        Kind::Fixed(scenario) => placings(scenario, Stays::default(), 0, visit),
        Kind::Sequencing(_) => orders(scenario, &mut scenario.job_ids().collect(), 0, visit),
    }
}

pub fn optimum(scenario: &Scenario) -> Option<Value> {
    let mut best = None;
    each(scenario, &mut |_, score| {
        best = scenario.goal().best(best.into_iter().chain([score]))
    });
    best
}

fn placings(
    scenario: &FixedScenario,
    so_far: Stays,
    next: usize,
    visit: &mut dyn FnMut(&Schedule, Value),
) {
    let report = check_stays(scenario, &so_far);
    // A broken rule stays broken as jobs are added, unless it is about a job still to come.
    if report
        .violations
        .iter()
        .any(|violation| violation.jobs().iter().all(|job| job.index() < next))
    {
        return;
    } else if next == scenario.jobs.len() {
        return visit(&Schedule::Stays(so_far), report.objective);
    }
    let job = JobId::at(next);
    for machine in scenario.machines.ids() {
        for start in scenario.starts(job).iter() {
            let mut longer = so_far.clone();
            longer.add(scenario.stay_at(job, machine, start));
            placings(scenario, longer, next + 1, visit);
        }
    }
    placings(scenario, so_far, next + 1, visit);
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
