//! Narrows "no plan" down to a few required jobs that cannot all fit.
//!
//! Runs of jobs are dropped, in halves and then singly, whenever the rest is still proved not to fit. If every trial
//! reaches a verdict, the result is minimal: without any one of its jobs, the others fit.

use super::bounds::counting;
use super::plans::{self, Improver};
use super::prover::Prover;
use super::workers::Worker;
use crate::fixed::part::Part;
use crate::fixed::problem::{JobIndex, Problem};
use crate::sink::Sink;
use crate::{Request, Technique};

/// The steps after which a trial counts as not proved.
const STEPS_PER_TRIAL: usize = 60;

/// `problem` must be proved to have no plan.
pub fn narrow(problem: &Problem, request: &Request, sink: &Sink) {
    let _doing = sink.doing(Technique::Clash);
    let mut jobs: Vec<JobIndex> = problem
        .job_indices()
        .filter(|&job| problem.jobs[job].required)
        .collect();
    let report =
        |jobs: &[JobIndex]| sink.clash(jobs.iter().map(|&job| problem.jobs[job].id).collect());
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
    jobs: &[JobIndex],
    steps: usize,
    request: &Request,
    sink: &Sink,
) -> bool {
    let mut trial = problem.only(jobs);
    for pool in &mut trial.pools {
        pool.terms.cost = 0;
        for candidate in &mut pool.candidates {
            candidate.worth = 0;
        }
    }
    trial.split().iter().any(|piece| {
        counting::machines_needed(piece) > piece.machine_count()
            || steps > 0 && is_refuted(piece, steps, request, sink)
    })
}

/// Whether so many steps of search prove that `problem` has no plan.
fn is_refuted(problem: &Problem, steps: usize, request: &Request, sink: &Sink) -> bool {
    let part = Part::on_the_side(problem, sink);
    plans::first_fit(&part);
    counting::prove(&part);
    let mut prover = Prover::new(&part, request, false);
    let mut improver = Improver::new(&part, request.seed);
    for _ in (0..steps).take_while(|_| !part.is_done()) {
        prover.step();
        if let Some(improver) = improver.as_mut().filter(|_| !part.is_done()) {
            improver.step();
        }
    }
    part.is_infeasible()
}
