//! The bound that costs next to nothing: every job at its best worth, less the cheapest machines that are needed.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::solve::fixed::certificate::Certificate;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::problem::{Gap, Problem, Terms};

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
    by_work.max(shifts_needed(
        problem,
        gap,
        loosest(|terms| terms.max_spread),
    ))
}

/// Opens a shift whenever more required jobs run than shifts are open, and keeps it for `spread`. No set of shifts
/// covers the same demand with fewer.
fn shifts_needed(problem: &Problem, gap: Gap, spread: i64) -> usize {
    let mut jobs = problem.jobs.iter().filter(|job| job.required).peekable();
    // Both hold ends.
    let mut running = BinaryHeap::new();
    let mut shifts = VecDeque::<i64>::new();
    let mut opened = 0;
    loop {
        let next_start = jobs.peek().map(|job| job.start);
        let next_end = shifts.front().copied().filter(|&end| end < i64::MAX);
        let Some(now) = next_start.into_iter().chain(next_end).min() else {
            return opened;
        };
        while let Some(job) = jobs.next_if(|job| job.start <= now) {
            running.push(Reverse(gap.ready_after(job.end)));
        }
        while running.peek().is_some_and(|&Reverse(end)| end <= now) {
            running.pop();
        }
        shifts.drain(..shifts.partition_point(|&end| end <= now));
        opened += running.len().saturating_sub(shifts.len());
        let end = if spread == i64::MAX {
            spread
        } else {
            gap.ready_after(now + spread)
        };
        shifts.resize(shifts.len().max(running.len()), end);
    }
}
