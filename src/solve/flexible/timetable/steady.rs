//! The slack between neighbours. Where that or a break counts, the timetable is *rigid*: each job is booked for just one start.

use super::{Insertion, Timetable};
use crate::flexible::instance::JobIndex;

/// A job, and from when to when it keeps its machine.
type Holding = (JobIndex, (i64, i64));

impl Timetable<'_> {
    pub fn is_rigid(&self) -> bool {
        self.instance.shop.margin.is_some() || self.instance.shop.has_breaks
    }

    pub(super) fn holding_of(&self, job: Option<JobIndex>) -> Option<Holding> {
        job.map(|job| (job, self.held[job]))
    }

    pub(super) fn penalty(&self, first: Option<Holding>, second: Option<Holding>) -> i64 {
        let Some((margin, ((first, (_, ready)), (second, (begin, _))))) =
            self.instance.shop.margin.zip(first.zip(second))
        else {
            return 0;
        };
        margin.penalty(begin - ready - self.instance.travel(Some(first), Some(second)).time)
    }

    /// What a stay adds to the penalty, between these two.
    pub(super) fn penalty_between(
        &self,
        previous: Option<JobIndex>,
        own: Holding,
        next: Option<JobIndex>,
    ) -> i64 {
        let (previous, next) = (self.holding_of(previous), self.holding_of(next));
        self.penalty(previous, Some(own)) + self.penalty(Some(own), next)
            - self.penalty(previous, next)
    }

    fn held_in(&self, job: JobIndex, insertion: &Insertion, start: i64) -> (i64, i64) {
        let own = &self.instance.jobs[job];
        let slot = &own.slots[insertion.slot];
        own.occupies(&self.instance.shop.pools[slot.pool], slot, start)
    }

    /// What `job` adds to the penalty if it starts at `start` in `insertion`.
    pub fn penalty_in(&self, job: JobIndex, insertion: &Insertion, start: i64) -> i64 {
        let (previous, next) = self.neighbours(insertion);
        self.penalty_between(previous, (job, self.held_in(job, insertion, start)), next)
    }

    /// The starts in `insertion` that are worth trying: the one nearest to the target, the one with as much slack before it as
    /// after, the two ends, and those that just leave a break.
    pub fn starts_to_try(&self, job: JobIndex, insertion: &Insertion) -> impl Iterator<Item = i64> {
        let ((first, last), (previous, next)) = (insertion.play, self.neighbours(insertion));
        let middle = previous
            .zip(next)
            .filter(|_| self.instance.shop.margin.is_some())
            .map(|(previous, next)| {
                let (begin, ready) = self.held_in(job, insertion, 0);
                let travel = |first, second| self.instance.travel(Some(first), Some(second)).time;
                self.round_down(
                    job,
                    (self.held[previous].1 + travel(previous, job) - begin)
                        .midpoint(self.held[next].0 - travel(job, next) - ready),
                )
            });
        let starts = [
            Some(self.instance.jobs[job].target),
            middle,
            Some(first),
            Some(last),
        ];
        starts
            .into_iter()
            .chain(self.starts_beside_breaks(job, insertion))
            .flatten()
            .map(move |start| start.clamp(first, last))
    }
}

impl Insertion {
    pub fn held_to(&self, start: i64) -> Self {
        Self {
            allowed: (start, start),
            play: (start, start),
            ..self.clone()
        }
    }
}
