//! Alike machines without limits: Eliiyi (2004), section 2.2.

use std::collections::BTreeSet;

use crate::solve::Request;
use crate::solve::fixed::auto::{narrow_clash, solve_by_flow};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::problem::Lane;

pub fn run(board: &Board, request: &Request) {
    let problem = board.problem;
    let Some(group) = problem.groups.first() else {
        board.offer([]);
        return;
    };
    if problem.jobs.iter().any(|job| job.required)
        || group.candidates.windows(2).any(|pair| pair[0].worth != pair[1].worth)
    {
        solve_by_flow(board);
    } else {
        // With equal values, take each job as it starts; when one too many runs, drop the one that ends last.
        let (mut running, mut kept) = (BTreeSet::new(), Vec::new());
        for place in problem.places.iter().flatten() {
            let now = problem.candidate(*place).start;
            while let Some(&(_, pick)) = running.first().filter(|(end, _)| *end <= now) {
                running.pop_first();
                kept.push(pick);
            }
            running.insert((problem.candidate(*place).end + group.rules.buffer, place.pick));
            if running.len() > group.count() {
                running.pop_last();
            }
        }
        board.offer(
            group
                .spread_out(kept.into_iter().chain(running.into_iter().map(|(_, pick)| pick)))
                .map(|picks| Lane { group: 0, picks }),
        );
        board.tighten(i64::MIN);
    }
    board.note_root_bound("Min-cost flow");
    if board.is_infeasible() {
        narrow_clash(problem, request, board.sink);
    }
}
