//! How much of a resource is free, through time. It serves the claims that lanes cannot: those with an offset or an
//! amount, and those against a count that varies.
//!
//! A profile knows only moments, and no order. So a job with such a claim is held to its start, unless the claim is the
//! same wherever in its slot the job starts, as a bed for the night is.

use crate::flexible::instance::{JobIndex, Slot};
use crate::flexible::timetable::Timetable;

/// From each moment until the next, so much. The first is before any claim, and no two neighbours are equal.
#[derive(Clone, Default)]
pub struct Profile(pub Vec<(i64, i64)>);

impl Profile {
    #[inline]
    fn position(&self, moment: i64) -> usize {
        self.0.partition_point(|&(at, _)| at <= moment) - 1
    }

    pub fn at(&self, moment: i64) -> i64 {
        self.0[self.position(moment)].1
    }

    /// The stretches that overlap the period, each from when to when, and with how much.
    #[inline]
    pub fn during(&self, (from, to): (i64, i64)) -> impl Iterator<Item = (i64, i64, i64)> {
        let positions =
            (self.position(from)..self.0.len()).take_while(move |&at| self.0[at].0 < to);
        positions.map(|at| {
            (
                self.0[at].0,
                self.0.get(at + 1).map_or(i64::MAX, |next| next.0),
                self.0[at].1,
            )
        })
    }

    pub fn add(&mut self, (from, to): (i64, i64), amount: i64) {
        let [first, end] = [from, to].map(|moment| {
            let at = self.position(moment);
            if self.0[at].0 < moment {
                self.0.insert(at + 1, (moment, self.0[at].1));
            }
            at + usize::from(self.0[at].0 < moment)
        });
        for (_, free) in &mut self.0[first..end] {
            *free += amount;
        }
        for at in [end, first] {
            if self.0[at - 1].1 == self.0[at].1 {
                self.0.remove(at);
            }
        }
    }
}

impl Slot {
    /// Whether a job here has to keep the start that it is booked for.
    #[inline]
    pub fn is_held(&self) -> bool {
        self.claims
            .iter()
            .any(|claim| claim.is_profiled && !claim.is_fixed)
    }
}

impl Timetable<'_> {
    /// Takes what a stay from `start` claims off the profiles, or with a `sign` of -1 gives it back.
    pub fn claim(&mut self, slot: &Slot, start: i64, sign: i64) {
        for claim in slot.claims.iter().filter(|claim| claim.is_profiled) {
            self.free[claim.resource].add(claim.period(start), -sign * i64::from(claim.amount));
        }
    }

    /// Whether there is room for the claims that do not depend on the start.
    #[inline]
    pub fn has_room_for_fixed_claims(&self, slot: &Slot) -> bool {
        let mut claims = slot.claims.iter().filter(|claim| claim.is_fixed);
        claims.all(|claim| {
            self.free[claim.resource]
                .during(claim.period(0))
                .all(|(.., free)| free >= i64::from(claim.amount))
        })
    }

    /// The start from `first` to `last` that is nearest to `hint`, and has room for the other claims.
    #[inline]
    pub fn free_start(
        &self,
        job: JobIndex,
        slot: &Slot,
        (first, last): (i64, i64),
        hint: i64,
    ) -> Option<i64> {
        // The starts between which something is in the way.
        let obstacle = |start: i64| {
            let mut claims = slot
                .claims
                .iter()
                .filter(|claim| claim.is_profiled && !claim.is_fixed);
            claims.find_map(|claim| {
                let mut stretches = self.free[claim.resource].during(claim.period(start));
                let (from, to, _) = stretches.find(|&(.., free)| free < i64::from(claim.amount))?;
                Some((
                    from.saturating_sub(claim.offset + claim.length),
                    to.saturating_sub(claim.offset),
                ))
            })
        };
        let hint = self.round_down(job, hint.clamp(first, last));
        let search = |is_upward: bool| {
            let mut start = hint;
            while let Some((before, after)) = obstacle(start) {
                start = match is_upward {
                    true => self.round_up(job, (after <= last).then_some(after)?),
                    false => self.round_down(job, (before >= first).then_some(before)?),
                };
            }
            Some(start)
        };
        match search(true) {
            Some(start) if start == hint || hint == first => Some(start),
            later => later
                .into_iter()
                .chain(search(false))
                .min_by_key(|start| (start - hint).abs()),
        }
    }
}
