//! Alike machines without limits: Eliiyi (2004), section 2.2.

use std::collections::BTreeSet;

use crate::solve::Request;
use crate::solve::fixed::auto::{narrow_clash, solve_by_flow};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::certificate::{Certificate, ExactPrices};
use crate::solve::fixed::problem::{Candidate, Lane};

pub fn run(board: &Board, request: &Request) {
    let problem = board.problem;
    let Some(group) = problem.groups.first() else {
        board.offer([]);
        return;
    };
    if problem.jobs.iter().any(|job| job.required)
        || group
            .candidates
            .windows(2)
            .any(|pair| pair[0].worth != pair[1].worth)
    {
        solve_by_flow(board);
    } else {
        sweep(board);
    }
    board.note_root_bound("Min-cost flow");
    if board.is_infeasible() {
        narrow_clash(problem, request, board.sink);
    }
}

/// With equal values, take each job as it starts; when one too many runs, drop the one that ends last.
fn sweep(board: &Board) {
    let (problem, group) = (board.problem, &board.problem.groups[0]);
    let (mut running, mut kept, mut drops) = (BTreeSet::new(), Vec::new(), Vec::new());
    for place in problem.places.iter().flatten() {
        let now = problem.candidate(*place).start;
        while let Some(&(_, pick)) = running.first().filter(|(end, _)| *end <= now) {
            running.pop_first();
            kept.push(pick);
        }
        running.insert((
            problem.candidate(*place).end + group.rules.buffer,
            place.pick,
        ));
        if running.len() > group.count() {
            drops.extend(running.pop_last().map(|(end, _)| (now, end)));
        }
    }
    let picks = kept
        .into_iter()
        .chain(running.into_iter().map(|(_, pick)| pick));
    board.offer(
        group
            .spread_out(picks)
            .map(|picks| Lane { group: 0, picks }),
    );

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
        if next.is_some_and(|&moment| moment < candidate.end + group.rules.buffer) {
            0
        } else {
            candidate.worth
        }
    };
    let worth = group
        .candidates
        .first()
        .map_or(0, |candidate| candidate.worth);
    let bound = group.candidates.iter().map(price).sum::<i64>()
        + worth * (moments.len() * group.count()) as i64;
    let candidates = vec![
        group
            .candidates
            .iter()
            .map(|candidate| price(candidate).into())
            .collect(),
    ];
    board.prove(
        bound,
        Some(Certificate::Exact(ExactPrices {
            scale: 1,
            rows: vec![0; problem.rows],
            candidates,
        })),
    );
}
