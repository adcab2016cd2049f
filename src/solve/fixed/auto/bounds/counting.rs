//! The bound that costs next to nothing: every job at its best worth, less the cheapest machines that are needed.

use crate::fixed::certificate::Certificate;
use crate::fixed::part::Part;
use crate::fixed::problem::{Gap, Problem, Terms};
use crate::shifts::shifts_needed;

pub fn prove(part: &Part) {
    let problem = part.problem;
    let mut costs = Vec::new();
    for pool in &problem.pools {
        costs.extend(std::iter::repeat_n(pool.terms.cost, pool.count()));
    }
    costs.sort_unstable();
    let bound = match costs.get(..machines_needed(problem)) {
        Some(cheapest) => problem.score_range().1 - cheapest.iter().sum::<i64>(),
        None => i64::MIN,
    };
    part.prove(bound, Some(Certificate::Counting));
}

/// A number of machines that the required jobs cannot do with fewer than, taking every machine to be the most able.
pub fn machines_needed(problem: &Problem) -> usize {
    let terms = problem.pools.iter().map(|pool| pool.terms);
    let loosest = |limit: fn(Terms) -> Option<i64>| {
        terms
            .clone()
            .map(|terms| limit(terms).unwrap_or(i64::MAX))
            .max()
            .unwrap_or(i64::MAX)
    };
    let work: u128 = problem
        .jobs
        .iter()
        .filter(|job| job.required)
        .map(|job| job.length() as u128)
        .sum();
    let by_work = work.div_ceil(loosest(|terms| terms.max_work).max(1) as u128) as usize;
    let gap = Gap::loosest(terms.clone().map(|terms| terms.gap));
    let spread = Some(loosest(|terms| terms.max_spread)).filter(|&spread| spread < i64::MAX);
    let required = problem.jobs.iter().filter(|job| job.required);
    by_work.max(shifts_needed(
        required.map(|job| (job.start, gap.ready_after(job.end))),
        spread.map(|spread| gap.ready_after(spread)),
    ))
}
