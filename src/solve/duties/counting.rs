//! The bound that costs next to nothing: every job at its best worth, less the cheapest machines that are needed.

use super::problem::{Limits, NEVER, Problem};
use crate::solve::fixed::JobIndex;
use crate::solve::shifts::shifts_needed;

pub fn bound(problem: &Problem) -> i64 {
    let costs = machine_costs(problem);
    costs.get(..problem.fewest).map_or(i64::MIN, |cheapest| {
        problem.ceiling() - cheapest.iter().sum::<i64>()
    })
}

/// Of every machine, ascending.
pub fn machine_costs(problem: &Problem) -> Vec<i64> {
    let mut costs = Vec::from_iter(
        problem
            .pools
            .iter()
            .flat_map(|pool| std::iter::repeat_n(pool.cost, pool.machines.len())),
    );
    costs.sort_unstable();
    costs
}

/// The end of `job` on the quickest machine.
pub fn soonest_end(problem: &Problem, job: JobIndex) -> i64 {
    problem
        .pools
        .iter()
        .map(|pool| pool.network.ends[job])
        .min()
        .unwrap_or(problem.jobs[job].start + 1)
}

pub fn least_buffer(problem: &Problem) -> i64 {
    problem
        .pools
        .iter()
        .map(|pool| pool.network.terms.buffer)
        .min()
        .unwrap_or(0)
}

/// A number of machines that the required jobs cannot do with fewer than, taking every machine to be the most able.
pub fn machines_needed(problem: &Problem) -> usize {
    let loosest = |limit: fn(&Limits) -> i64| {
        problem
            .pools
            .iter()
            .map(|pool| limit(&pool.limits))
            .max()
            .unwrap_or(NEVER)
            .max(1)
    };
    let buffer = least_buffer(problem);
    let needed = |jobs: &[JobIndex], work: i64, spread: i64| {
        let periods = jobs
            .iter()
            .map(|&job| (problem.jobs[job].start, soonest_end(problem, job)));
        let total: i64 = periods.clone().map(|(start, end)| end - start).sum();
        let by_shifts = shifts_needed(
            periods.map(|(start, end)| (start, end + buffer)),
            Some(spread + buffer),
        );
        by_shifts.max((total as u64).div_ceil(work as u64) as usize)
    };
    let required = Vec::from_iter(
        problem
            .job_indices()
            .filter(|&job| problem.jobs[job].required),
    );
    let (daily_work, daily_spread) = (
        loosest(|limits| limits.daily_work),
        loosest(|limits| limits.daily_spread),
    );
    let days = required.chunk_by(|&a, &b| problem.jobs[a].day == problem.jobs[b].day);
    days.map(|day| needed(day, daily_work, daily_spread)).fold(
        needed(
            &required,
            loosest(|limits| limits.work),
            loosest(|limits| limits.spread),
        ),
        usize::max,
    )
}
