//! A relaxation that forgets the starts: each job chooses only a slot.
//!
//! A *session* is a stretch of time that the claims on a pool or a resource cover without a pause, typically one
//! opening. Whatever the starts, the lengths in a session add up to no more than its own, times the capacity. Where all
//! claims begin on one grid, their lengths count in whole steps of it.

use super::{Builder, Model, Way, claims};
use crate::flexible::instance::{Instance, Score};
use crate::lp::INFINITY;
use model::common_factor;

pub fn ways(instance: &Instance) -> Vec<Way> {
    let mut ways = Vec::new();
    for (job, own) in instance.jobs.iter_enumerated() {
        ways.extend(own.slots.iter().enumerate().map(|(at, slot)| Way {
            job,
            slot: at,
            first: slot.first,
            last: slot.last,
            machine: None,
        }));
    }
    ways
}

pub fn model(instance: &Instance, ways: &[Way], floors: Option<Score>) -> Model {
    let mut builder = Builder::new(instance, ways, floors);
    for (holder, claims) in claims(instance, ways) {
        let capacity = builder.capacity(holder);
        let mut rest = claims.as_slice();
        while let Some(first) = rest.first() {
            let (start, mut end, mut count) = (first.first, first.first + 1, 0);
            while let Some(claim) = rest.get(count).filter(|claim| claim.first < end) {
                end = end.max(claim.last + claim.length);
                count += 1;
            }
            let (session, later) = rest.split_at(count);
            let steps = session
                .iter()
                .filter(|claim| claim.first < claim.last)
                .map(|_| instance.shop.step);
            let grid = common_factor(session.iter().map(|claim| claim.first - start).chain(steps));
            let in_steps = |length: i64| (length as u64).div_ceil(grid as u64) as f64;
            let (most, in_use) = capacity.sides(in_steps(end - start));
            let lengths = session
                .iter()
                .map(|claim| (claim.column, in_steps(claim.length)));
            builder.model.row((-INFINITY, most), lengths.chain(in_use));
            rest = later;
        }
    }
    builder.model
}
