//! Alike machines without limits: Eliiyi (2004), section 2.2.

use std::collections::BTreeSet;

use typed_index_collections::ti_vec;

use crate::Technique;
use crate::fixed::auto::solve_by_flow;
use crate::fixed::certificate::{Certificate, ExactPrices};
use crate::fixed::part::Part;
use crate::fixed::problem::{Candidate, Lane, PoolIndex, Position};

pub fn run(part: &Part) {
    let (problem, _doing) = (part.problem, part.doing(Technique::MinCostFlow));
    let Some(pool) = problem.pools.first() else {
        part.offer([]);
        return;
    };
    if problem.jobs.iter().any(|job| job.required)
        || pool
            .candidates
            .raw
            .windows(2)
            .any(|pair| pair[0].worth != pair[1].worth)
    {
        solve_by_flow(part);
    } else {
        sweep(part);
    }
    part.note_root_bound("Min-cost flow");
}

/// With equal values, take each job as it starts; when one too many runs, drop the one that ends last.
fn sweep(part: &Part) {
    let (problem, pool) = (part.problem, &part.problem.pools[PoolIndex::first()]);
    let (mut running, mut kept, mut drops) = (BTreeSet::new(), Vec::new(), Vec::new());
    for id in problem.options.iter().flatten() {
        let now = problem.candidate(*id).start;
        while let Some(&(_, pick)) = running.first().filter(|(end, _)| *end <= now) {
            running.pop_first();
            kept.push(pick);
        }
        running.insert((pool.ready_after(problem.candidate(*id)), id.pick));
        if running.len() > pool.count() {
            drops.extend(running.pop_last().map(|(end, _)| (now, end)));
        }
    }
    let picks = kept
        .into_iter()
        .chain(running.into_iter().map(|(_, pick)| pick));
    part.offer(pool.spread_out(picks).map(|picks| Lane {
        pool: PoolIndex::first(),
        picks,
    }));

    // The proof is a set of moments at which all machines are busy. Every dropped job runs at one of them, and no kept
    // one at two. The jobs that miss them all are priced at their worth.
    let mut moments: Vec<i64> = Vec::new();
    for (now, end) in drops.into_iter().rev() {
        if moments.last().is_none_or(|&later| end <= later) {
            moments.push(now);
        }
    }
    moments.reverse();
    let price = |candidate: &Candidate| {
        let next = moments.get(moments.partition_point(|&moment| moment < candidate.start));
        if next.is_some_and(|&moment| moment < pool.ready_after(candidate)) {
            0
        } else {
            candidate.worth
        }
    };
    let worth = pool
        .candidates
        .first()
        .map_or(0, |candidate| candidate.worth);
    let bound = pool.candidates.iter().map(price).sum::<i64>()
        + worth * (moments.len() * pool.count()) as i64;
    let candidates = ti_vec![
        pool.candidates
            .iter()
            .map(|candidate| price(candidate).into())
            .collect()
    ];
    part.prove(
        bound,
        Certificate::Exact(ExactPrices {
            scale: 1,
            rows: problem.per_row(0),
            candidates,
        }),
    );
}
