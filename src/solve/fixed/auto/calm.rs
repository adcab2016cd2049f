//! A bound for re-plans in which the real score comes first and moves only break ties.
//!
//! The two are one weighted score, and half a step of slack in a relaxation of the real score then outweighs every
//! move. Bounding the real score by itself, where it can be rounded down, takes that slack away.

use super::start::first_plan;
use super::volume::Volume;
use crate::model::{Assignment, Scenario, Value};
use crate::solve::Request;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::compile::compile;
use crate::solve::fixed::problem::{Candidate, Group, Problem, Rules};
use crate::solve::fixed::scoring::Scoring;
use crate::solve::sink::Sink;

/// The pricing effort that each side problem may take, in pieces of a million.
const EFFORT: usize = 20;

pub fn tighten(
    boards: &[Board],
    scenario: &Scenario,
    scoring: &Scoring,
    request: &Request,
    sink: &Sink,
) {
    let Some(calm) = request
        .calm
        .as_ref()
        .filter(|calm| calm.price == Value::ZERO)
    else {
        return;
    };
    let plain = Request {
        calm: None,
        ..request.clone()
    };
    let Some((pooled, _)) = compile(scenario, &plain, sink) else {
        return;
    };
    let per_step = scoring.per_step();
    for part in pooled.split() {
        let is_same = |board: &&Board| {
            board
                .problem
                .jobs
                .iter()
                .map(|job| job.id)
                .eq(part.jobs.iter().map(|job| job.id))
        };
        let Some(board) = boards.iter().find(is_same).filter(|board| !board.is_done()) else {
            continue;
        };
        let Some(best) = quick_bound(&part, &calm.from, sink) else {
            continue;
        };
        // Among the plans that reach `best`, a bound on `weight` times the real score plus the stays is one on the
        // stays.
        for weight in 0..3 {
            let stays = quick_bound(
                &reweighted(board.problem, per_step, weight),
                &calm.from,
                sink,
            )
            .map(|both| both - weight * best);
            stays
                .into_iter()
                .for_each(|stays| board.tighten(best * per_step + stays.clamp(-1, per_step - 1)));
            if board.is_done() {
                break;
            }
        }
    }
}

/// `None` where no plan exists, which the main search will find for itself.
fn quick_bound(problem: &Problem, earlier: &Assignment, sink: &Sink) -> Option<i64> {
    let board = Board::new(problem, sink, None);
    first_plan(&board, Some(earlier));
    let mut volume = Volume::new(&board);
    for _ in 0..EFFORT {
        if !board.is_done() && !volume.is_settled() {
            volume.run(&board, 1_000_000);
        }
    }
    (!board.is_infeasible()).then(|| board.checked_bound())
}

fn reweighted(problem: &Problem, per_step: i64, weight: i64) -> Problem {
    let weigh = |score: i64| score.div_euclid(per_step) * weight + score.rem_euclid(per_step);
    let group = |group: &Group| {
        let candidates = group.candidates.iter().map(|candidate| Candidate {
            worth: weigh(candidate.worth),
            ..candidate.clone()
        });
        Group::new(
            group.machines.clone(),
            Rules {
                cost: weigh(group.rules.cost),
                ..group.rules
            },
            candidates.collect(),
            group.block_rows.clone(),
        )
    };
    Problem::new(
        problem.jobs.clone(),
        problem.groups.iter().map(group).collect(),
        problem.rows,
    )
}
