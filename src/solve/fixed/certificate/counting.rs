//! The bound that needs only counting.

use crate::fixed::problem::{Gap, Job, Problem, Terms};

/// Every job at its best worth, less the cheapest machines that the required jobs need; `i64::MIN` if there are too
/// few.
pub fn bound(problem: &Problem) -> i64 {
    let mut best = problem.per_job(0);
    let mut costs = Vec::new();
    for pool in &problem.pools {
        for candidate in &pool.candidates {
            best[candidate.job] = candidate.worth.max(best[candidate.job]);
        }
        costs.extend(pool.machines.iter().map(|_| pool.terms.cost));
    }
    costs.sort_unstable();

    let required: Vec<Job> = problem
        .jobs
        .iter()
        .copied()
        .filter(|job| job.required)
        .collect();
    let terms = || problem.pools.iter().map(|pool| pool.terms);
    let loosest = |limit: fn(Terms) -> Option<i64>| {
        terms().map(|terms| limit(terms).unwrap_or(i64::MAX)).max()
    };
    let gap = Gap::loosest(terms().map(|terms| terms.gap));
    let work: u128 = required
        .iter()
        .map(|job| (job.end - job.start) as u128)
        .sum();
    let by_work =
        work.div_ceil(loosest(|terms| terms.max_work).unwrap_or(0).max(1) as u128) as usize;
    let by_peaks = peaks(
        &required,
        gap,
        loosest(|terms| terms.max_spread).unwrap_or(0),
    );
    match costs.get(..by_work.max(by_peaks)) {
        Some(cheapest) => best.iter().sum::<i64>() - cheapest.iter().sum::<i64>(),
        None => i64::MIN,
    }
}

/// The most jobs, gaps included, that run at moments too far apart for one machine to be there at two of them.
fn peaks(jobs: &[Job], gap: Gap, spread: i64) -> usize {
    let mut starts: Vec<i64> = jobs.iter().map(|job| job.start).collect();
    let mut ends: Vec<i64> = jobs.iter().map(|job| gap.ready_after(job.end)).collect();
    starts.sort_unstable();
    ends.sort_unstable();
    // Sets of such moments: how many jobs they have, and from when another moment can be added. Both ascend. A moment
    // is best taken early, so it is a start or the first that is far enough from the one before.
    let mut chains = std::collections::VecDeque::<(usize, i64)>::new();
    let (mut settled, mut most, mut next_start) = (0, 0, 0);
    let last = ends.last().copied().unwrap_or(i64::MIN);
    loop {
        let upcoming = starts
            .get(next_start)
            .copied()
            .into_iter()
            .chain(chains.front().map(|chain| chain.1));
        let Some(now) = upcoming.min().filter(|&now| now < last) else {
            return most;
        };
        while let Some((count, _)) = chains.pop_front_if(|chain| chain.1 <= now) {
            settled = count;
        }
        next_start = starts.partition_point(|&start| start <= now);
        let count = settled + next_start - ends.partition_point(|&end| end <= now);
        if count > most {
            most = count;
            let free_from = if spread == i64::MAX {
                spread
            } else {
                gap.ready_after(now + spread)
            };
            chains.push_back((count, free_from));
        }
    }
}
