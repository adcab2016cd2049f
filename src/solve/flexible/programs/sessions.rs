//! A relaxation that forgets the starts: each job chooses only a slot.
//!
//! A *session* is a stretch of time that the usages on a pool or a resource cover without a pause, typically one
//! opening. Whatever the starts, the lengths in a session add up to no more than its own, times the capacity. Where all
//! usages begin on one grid, their lengths count in whole steps of it.

use super::{Builder, Candidate, Model, usages};
use crate::flexible::instance::{Instance, Score};
use crate::numeric::highs::INFINITY;
use model::common_factor;

pub fn candidates(instance: &Instance) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (job, own) in instance.jobs.iter_enumerated() {
        candidates.extend(own.slots.iter().enumerate().map(|(at, slot)| Candidate {
            job,
            slot: at,
            first: slot.first,
            last: slot.last,
            machine: None,
        }));
    }
    candidates
}

pub fn model(instance: &Instance, candidates: &[Candidate], floors: Option<Score>) -> Model {
    let mut builder = Builder::new(instance, candidates, floors);
    for (holder, usages) in usages(instance, candidates) {
        let capacity = builder.capacity(holder);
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
            let (most, in_use) = capacity.sides(in_steps(end - start));
            let lengths = session
                .iter()
                .map(|usage| (usage.column, in_steps(usage.length)));
            builder.model.row((-INFINITY, most), lengths.chain(in_use));
            rest = later;
        }
    }
    builder.model
}
