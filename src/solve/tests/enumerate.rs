//! Trying everything.

use model::{
    FixedScenario, Id, Itinerary, JobId, Kind, Scenario, Schedule, Stay, Stays, Value, Violation,
    check, check_stays,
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

/// Every way to place `job` that has the right times, whatever other rule it breaks.
pub fn itineraries(scenario: &FixedScenario, job: JobId) -> Vec<Itinerary> {
    let (own, machines) = (&scenario.jobs[job], scenario.machines.ids());
    let mut all = Vec::new();
    for option in &own.options {
        all.push(Itinerary::from([Stay {
            job,
            machine: option.machine,
            period: option.period,
        }]));
    }
    for first in machines.clone().filter(|_| own.options.is_empty()) {
        all.extend(
            scenario
                .starts(job)
                .iter()
                .map(|start| Itinerary::from([scenario.stay_at(job, first, start)])),
        );
        for second in machines.clone().filter(|_| own.cuts().is_some()) {
            all.extend(
                machines
                    .clone()
                    .map(|third| scenario.itinerary(job, [first, second, third]))
                    .filter(|stays| stays.len() > 1),
            );
        }
    }
    all
}

fn placings(
    scenario: &FixedScenario,
    so_far: Stays,
    next: usize,
    visit: &mut dyn FnMut(&Schedule, Value),
) {
    let report = check_stays(scenario, &so_far);
    let is_whole = next == scenario.jobs.len();
    // A job still to come can go between two others, and mend their travel or give them a break. Any other rule that is
    // broken stays so, unless it is about such a job.
    let is_final = |violation: &Violation| match violation {
        Violation::NoWay(..) | Violation::TooFar(..) | Violation::NoBreak(..) => is_whole,
        _ => violation.jobs().iter().all(|job| job.index() < next),
    };
    if report.violations.iter().any(is_final) {
        return;
    } else if is_whole {
        return visit(&Schedule::Stays(so_far), report.objective);
    }
    let job = JobId::at(next);
    for stays in itineraries(scenario, job) {
        let mut longer = so_far.clone();
        longer.replace(job, &stays);
        placings(scenario, longer, next + 1, visit);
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
