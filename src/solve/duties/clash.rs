//! Narrows "no plan" down to a few required jobs that cannot all be placed.
//!
//! Runs of jobs are let off, in halves and then singly, whenever the rest is still proved not to fit. A job that is let off
//! stays in the problem, since it may be the only way from one job to another.

use std::time::Duration;

use super::greedy::Starts;
use super::problem::Problem;
use super::standing::Standing;
use super::{counting, workers};
use crate::fixed::JobIndex;
use crate::sink::Sink;
use crate::{Request, Technique};

const TIME_PER_TRIAL: Duration = Duration::from_millis(500);
const TIME_IN_ALL: Duration = Duration::from_secs(2);

/// `problem` must be proved to have no plan.
pub fn narrow(problem: &Problem, request: &Request, sink: &Sink) {
    let _doing = sink.doing(Technique::Clash);
    let mut jobs = Vec::from_iter(
        problem
            .job_indices()
            .filter(|&job| problem.jobs[job].required),
    );
    let report =
        |jobs: &[JobIndex]| sink.clash(jobs.iter().map(|&job| problem.jobs[job].id).collect());
    report(&jobs);
    let (mut trial, reserve) = (
        without_gains(problem),
        sink.time_left().saturating_sub(TIME_IN_ALL),
    );
    let request = Request {
        watch: false,
        ..request.clone()
    };
    let mut run = jobs.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut end = jobs.len();
        while end > 0 && !sink.is_over() && sink.time_left() > reserve {
            let start = end.saturating_sub(run);
            let rest = [&jobs[..start], &jobs[end..]].concat();
            for (index, job) in trial.jobs.iter_mut_enumerated() {
                job.required = rest.binary_search(&index).is_ok();
            }
            trial.fewest = counting::machines_needed(&trial);
            let standing = Standing::on_trial(
                &trial,
                sink,
                sink.time_left().saturating_sub(TIME_PER_TRIAL).max(reserve),
            );
            workers::work(&standing, &Starts::first(&trial, None), &request);
            if standing.is_infeasible() {
                jobs = rest;
                report(&jobs);
            }
            end = start;
        }
    }
}

fn without_gains(problem: &Problem) -> Problem {
    let mut trial = problem.clone();
    for pool in &mut trial.pools {
        pool.cost = 0;
        for worth in pool.worths.iter_mut().flatten() {
            *worth = 0;
        }
    }
    trial
}
