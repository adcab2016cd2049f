//! Plans that cost next to nothing.

use rustc_hash::FxHashMap;

use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use model::{JobId, MachineId};

/// Whatever still holds of a plan that had each job on its `earlier` machine, and then what else fits.
pub fn repair(part: &Part, earlier: impl Fn(JobId) -> Option<MachineId>) {
    let problem = part.problem;
    let mut lanes = Lanes::empty(problem);
    let machines = problem
        .pools
        .iter()
        .flat_map(|pool| pool.machines.iter().copied());
    let lane_of: FxHashMap<MachineId, usize> = machines.zip(0..).collect();
    for required in [true, false] {
        for (at, job) in problem
            .jobs
            .iter_enumerated()
            .filter(|(_, job)| job.required == required)
        {
            if let Some(&lane) = earlier(job.id).and_then(|machine| lane_of.get(&machine))
                && let Some(pick) = lanes.pick(lane, at)
            {
                lanes.try_insert(lane, pick);
            }
            if required {
                lanes.place(at);
            }
        }
    }
    lanes.fill();
    part.offer_lanes(&lanes);
}

pub fn first_fit(part: &Part) {
    let mut lanes = Lanes::empty(part.problem);
    lanes.fill();
    part.offer_lanes(&lanes);
}

/// The required jobs go first, and then those with the most worth for their length.
pub fn densest_first(part: &Part) {
    let problem = part.problem;
    let mut order = Vec::from_iter(
        problem
            .job_indices()
            .map(|job| (problem.jobs[job].required, problem.density(job), job)),
    );
    order.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut lanes = Lanes::empty(problem);
    for (.., job) in order.into_iter().take_while(|_| !part.sink.is_over()) {
        lanes.place(job);
    }
    part.offer_lanes(&lanes);
}
