//! Narrows "no plan" down to a few required jobs that cannot all fit.
//!
//! Runs of jobs are dropped, in halves and then singly, whenever the rest is still proved not to fit. If every trial
//! reaches a verdict, the result is minimal: without any one of its jobs, the others fit.

use super::crew::Worker;
use super::improver::Improver;
use super::prover::Prover;
use super::start;
use crate::solve::Request;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::problem::Problem;
use crate::solve::sink::Sink;

/// The steps after which a trial counts as not proved.
const STEPS_PER_TRIAL: usize = 60;

/// `problem` must be proved to have no plan.
pub fn narrow(problem: &Problem, request: &Request, sink: &Sink) {
    let mut jobs: Vec<usize> = (0..problem.jobs.len())
        .filter(|&job| problem.jobs[job].required)
        .collect();
    let report =
        |jobs: &[usize]| sink.clash(jobs.iter().map(|&job| problem.jobs[job].id).collect());
    report(&jobs);
    // Counting alone finds most clashes, and its trials cost nothing.
    for steps in [0, STEPS_PER_TRIAL] {
        let mut run = jobs.len();
        while run > 1 && (steps > 0 || cannot_fit(problem, &jobs, 0, request, sink)) {
            run = run.div_ceil(2);
            let mut end = jobs.len();
            while end > 0 && !sink.is_over() {
                let start = end.saturating_sub(run);
                let rest = [&jobs[..start], &jobs[end..]].concat();
                if cannot_fit(problem, &rest, steps, request, sink) {
                    jobs = rest;
                    report(&jobs);
                }
                end = start;
            }
        }
    }
}

fn cannot_fit(
    problem: &Problem,
    jobs: &[usize],
    steps: usize,
    request: &Request,
    sink: &Sink,
) -> bool {
    let mut trial = problem.only(jobs);
    for group in &mut trial.groups {
        group.rules.cost = 0;
        group
            .candidates
            .iter_mut()
            .for_each(|candidate| candidate.worth = 0);
    }
    trial.split().iter().any(|part| {
        if start::machines_needed(part) > part.machine_count() || steps == 0 {
            return start::machines_needed(part) > part.machine_count();
        }
        let board = Board::new(part, sink, None);
        start::first_plan(&board, None);
        let (mut prover, mut improver) = (
            Prover::new(&board, request, false),
            Improver::new(&board, request.seed),
        );
        for step in (0..2 * steps).take_while(|_| !board.is_done()) {
            if step % 2 == 0 {
                prover.step()
            } else {
                improver.step()
            }
        }
        board.is_infeasible()
    })
}
