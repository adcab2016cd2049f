//! Narrows "no plan" down to a few required jobs that cannot all fit.
//!
//! Runs of jobs are dropped, in halves and then singly, whenever the rest is still proved not to fit. If every trial
//! reaches a verdict, the result is minimal.

use std::time::Duration;

use super::anneal::Annealer;
use super::instance::{Instance, Job};
use super::part::Part;
use super::workers;
use crate::solve::Request;
use crate::solve::sink::Sink;

const TIME_PER_TRIAL: Duration = Duration::from_secs(1);

/// `instance` must be proved to have no plan.
pub fn narrow(instance: &Instance, request: &Request, sink: &Sink) {
    let legs = |head| Vec::from_iter(instance.legs(head).map(|leg| instance.jobs[leg].clone()));
    let mut jobs = Vec::from_iter(
        instance
            .heads()
            .filter(|&head| instance.jobs[head].required)
            .map(legs),
    );
    for slot in jobs.iter_mut().flatten().flat_map(|leg| &mut leg.slots) {
        slot.worth = 0;
    }
    let report = |jobs: &[Vec<Job>]| sink.clash(jobs.iter().map(|legs| legs[0].id).collect());
    report(&jobs);
    let mut run = jobs.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut end = jobs.len();
        while end > 0 && !sink.is_over() {
            let start = end.saturating_sub(run);
            let rest = [&jobs[..start], &jobs[end..]].concat();
            let trial = Instance {
                shop: instance.shop.clone(),
                jobs: rest.concat().into(),
                has_costs: false,
            };
            if cannot_fit(&trial, request, sink) {
                jobs = rest;
                report(&jobs);
            }
            end = start;
        }
    }
}

fn cannot_fit(instance: &Instance, request: &Request, sink: &Sink) -> bool {
    let parts = [Part::new(
        instance,
        sink,
        None,
        sink.time_left().saturating_sub(TIME_PER_TRIAL),
    )];
    Annealer::new(&parts[0], &instance.shop.aims, &[], request.seed).fill();
    workers::work(&parts, &[], request);
    parts[0].is_infeasible()
}
