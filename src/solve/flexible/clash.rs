//! Narrows "no plan" down to a few required jobs that cannot all fit.
//!
//! Runs of jobs are dropped, in halves and then singly, whenever the rest is still proved not to fit. If every trial
//! reaches a verdict, the result is minimal.

use std::time::Duration;

use super::anneal::Annealer;
use super::instance::{Instance, Job, JobIndex, Slot};
use super::part::Part;
use super::workers;
use crate::sink::Sink;
use crate::{Request, Technique};

const TIME_PER_TRIAL: Duration = Duration::from_secs(1);

/// `instance` must be proved to have no plan.
pub fn narrow(instance: &Instance, request: &Request, sink: &Sink) {
    let _doing = sink.doing(Technique::Clash);
    let mut jobs = Vec::from_iter(
        instance
            .heads()
            .filter(|&head| instance.jobs[head].required),
    );
    let report =
        |jobs: &[JobIndex]| sink.clash(jobs.iter().map(|&head| instance.jobs[head].id).collect());
    report(&jobs);
    let mut run = jobs.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut end = jobs.len();
        while end > 0 && !sink.is_over() {
            let start = end.saturating_sub(run);
            let rest = [&jobs[..start], &jobs[end..]].concat();
            if cannot_fit(&requiring(instance, &rest), request, sink) {
                jobs = rest;
                report(&jobs);
            }
            end = start;
        }
    }
}

/// `instance` without values or costs, and with only `heads` required. The other jobs are left out, unless there is travel:
/// one of them may be the only way from one job to another.
fn requiring(instance: &Instance, heads: &[JobIndex]) -> Instance {
    let mut trial = Instance {
        shop: instance.shop.clone(),
        jobs: Default::default(),
        has_costs: false,
    };
    for (index, job) in instance.jobs.iter_enumerated() {
        let is_named = heads.binary_search(&instance.head(index)).is_ok();
        if is_named || instance.shop.journeys.is_some() {
            let slots = job
                .slots
                .iter()
                .map(|slot| Slot {
                    worth: 0,
                    ..slot.clone()
                })
                .collect();
            trial.jobs.push(Job {
                required: job.required && is_named,
                slots,
                ..*job
            });
        }
    }
    trial
}

fn cannot_fit(instance: &Instance, request: &Request, sink: &Sink) -> bool {
    let parts = [Part::new(
        instance,
        sink,
        None,
        sink.time_left().saturating_sub(TIME_PER_TRIAL),
    )];
    Annealer::new(&parts[0], &instance.shop.aims, &[], request.seed).fill();
    workers::work(&parts, request);
    parts[0].is_infeasible()
}
