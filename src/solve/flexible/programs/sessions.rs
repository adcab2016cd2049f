//! A relaxation that forgets the starts: each job chooses only a slot.
//!
//! A *session* is a stretch of time that the usages on a pool or a resource cover without a pause, typically one
//! opening. Whatever the starts, the lengths in a session add up to no more than its own, times the capacity. Where all
//! usages begin on one grid, their lengths count in whole steps of it.

use super::starts::Form;
use super::{Builder, Candidate, Model, Usage, usages};
use crate::flexible::instance::{Instance, JobIndex, Score, Slot};
use crate::flexible::primitives::claim::add_capacity_rows;
use crate::numeric::highs::INFINITY;
use model::common_factor;

fn candidate(instance: &Instance, job: JobIndex, slot: usize) -> Candidate {
    let Slot { first, last, .. } = instance.jobs[job].slots[slot];
    Candidate {
        job,
        slot,
        first,
        last,
        machine: None,
    }
}

pub fn candidates(instance: &Instance) -> Vec<Candidate> {
    let of_job = |job: JobIndex| {
        (0..instance.jobs[job].slots.len()).map(move |slot| candidate(instance, job, slot))
    };
    instance.job_indices().flat_map(of_job).collect()
}

/// Those that a solution with these `values` takes.
pub fn chosen(candidates: &[Candidate], values: &[f64]) -> Vec<Candidate> {
    let taken = candidates
        .iter()
        .zip(values)
        .filter(|&(_, &value)| value > 0.5);
    taken.map(|(candidate, _)| *candidate).collect()
}

pub fn model(instance: &Instance, candidates: &[Candidate], floors: Option<Score>) -> Model {
    let mut builder = Builder::new(instance, candidates, floors);
    for (holder, usages) in usages(instance, candidates) {
        if holder.profile(instance).is_some()
            && usages.iter().all(|usage| usage.first == usage.last)
        {
            add_capacity_rows(&mut builder, holder, (&usages, &[]), Form::Plain);
            continue;
        }
        let mut capacity = builder.capacity(holder);
        let mut rest = usages.as_slice();
        while let Some(first) = rest.first() {
            let (start, mut end, mut count) = (first.first, first.first + 1, 0);
            while let Some(usage) = rest.get(count).filter(|usage| usage.first < end) {
                end = end.max(usage.last + usage.length);
                count += 1;
            }
            let (session, later) = rest.split_at(count);
            let steps = session
                .iter()
                .filter(|usage| usage.first < usage.last)
                .map(|_| instance.shop.step);
            let grid = common_factor(session.iter().map(|usage| usage.first - start).chain(steps));
            let in_steps = |length: i64| (length as u64).div_ceil(grid as u64) as f64;
            if let Some(profile) = holder.profile(instance) {
                capacity.most = profile
                    .during((start, end))
                    .map(|(.., count)| count)
                    .max()
                    .unwrap_or(0) as f64;
            }
            let (most, in_use) = capacity.sides(in_steps(end - start));
            let lengths = session.iter().map(|usage| {
                (
                    usage.column,
                    in_steps(usage.length) * f64::from(usage.amount),
                )
            });
            let list = |usage: &Usage| candidates[usage.column].parts(instance).1.list;
            let is_one_session = list(first)
                .is_some_and(|own| instance.shop.lists[own].end.is_some())
                && session.iter().all(|usage| list(usage) == list(first));
            // A session of the scenario has that row already.
            if !is_one_session || in_use.is_some() {
                builder.model.row((-INFINITY, most), lengths.chain(in_use));
            }
            rest = later;
        }
    }
    builder.model
}
