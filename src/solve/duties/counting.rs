//! The bound that costs next to nothing: the best jobs that the working limits have time for, less the cheapest machines
//! that are needed.

use super::problem::{Limits, NEVER, Pool, Problem};
use crate::fixed::JobIndex;
use crate::shifts::shifts_needed;

pub fn bound(problem: &Problem) -> i64 {
    let costs = machine_costs(problem);
    costs.get(..problem.fewest).map_or(i64::MIN, |cheapest| {
        problem.ceiling() - lost_to_limits(problem) - cheapest.iter().sum::<i64>()
    })
}

/// The worth that has to go if all machines could share their time, and do parts of jobs.
fn lost_to_limits(problem: &Problem) -> i64 {
    let most_work =
        |pool: &Pool| pool.limits.work.min(pool.limits.spread) * pool.machines.len() as i64;
    let (mut over, mut optional) = (
        -problem.pools.iter().map(most_work).sum::<i64>(),
        Vec::new(),
    );
    for job in problem.job_indices() {
        let (worth, length) = (
            problem.worths(job).max().unwrap_or(0),
            soonest_end(problem, job) - problem.jobs[job].start,
        );
        if problem.jobs[job].required || worth > 0 {
            over += length;
            optional.extend(
                (!problem.jobs[job].required).then_some((i128::from(worth), i128::from(length))),
            );
        }
    }
    optional.sort_unstable_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let (mut over, mut lost) = (i128::from(over), 0);
    for (worth, length) in optional {
        lost += worth * over.clamp(0, length) / length;
        over -= length;
    }
    lost as i64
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
