//! The slack between neighbours. Where that counts, the timetable is *rigid*: each job is booked for just one start.

use super::{Gap, Timetable};
use crate::model::Id;
use crate::solve::flexible::instance::JobIndex;

impl Timetable<'_> {
    pub fn is_rigid(&self) -> bool {
        self.instance.shop.margin.is_some()
    }

    fn penalty(&self, ready: Option<i64>, begin: Option<i64>) -> i64 {
        let pair = self.instance.shop.margin.zip(ready.zip(begin));
        pair.map_or(0, |(margin, (ready, begin))| margin.penalty(begin - ready))
    }

    pub(super) fn penalty_of_pair(
        &self,
        first: Option<&JobIndex>,
        second: Option<&JobIndex>,
    ) -> i64 {
        self.penalty(
            first.map(|&job| self.held[job].1),
            second.map(|&job| self.held[job].0),
        )
    }

    /// What a stay that is `held` so adds to the penalty, between these two.
    pub(super) fn penalty_between(
        &self,
        previous: Option<JobIndex>,
        held: (i64, i64),
        next: Option<JobIndex>,
    ) -> i64 {
        let (ready, begin) = (
            previous.map(|job| self.held[job].1),
            next.map(|job| self.held[job].0),
        );
        self.penalty(ready, Some(held.0)) + self.penalty(Some(held.1), begin)
            - self.penalty(ready, begin)
    }

    /// What `job` adds to the penalty if it starts at `start` in `gap`.
    pub fn penalty_in(&self, job: JobIndex, gap: &Gap, start: i64) -> i64 {
        let (own, lane, at) = (
            &self.instance.jobs[job],
            &self.lanes[gap.machine.index()],
            gap.places[0].1,
        );
        let slot = &own.slots[gap.slot];
        let held = own.occupies(&self.instance.shop.pools[slot.pool], slot, start);
        self.penalty_between(
            at.checked_sub(1).map(|before| lane[before]),
            held,
            lane.get(at).copied(),
        )
    }

    /// The starts in `gap` that are worth trying: the one nearest to the target, the one with as much slack before it as
    /// after, and the two ends.
    pub fn starts_to_try(&self, job: JobIndex, gap: &Gap) -> [i64; 4] {
        let (own, lane, at) = (
            &self.instance.jobs[job],
            &self.lanes[gap.machine.index()],
            gap.places[0].1,
        );
        let (first, last) = gap.play;
        let middle = at
            .checked_sub(1)
            .zip(lane.get(at))
            .map_or(first, |(before, &next)| {
                let slot = &own.slots[gap.slot];
                let (begin, ready) = own.occupies(&self.instance.shop.pools[slot.pool], slot, 0);
                self.round_down(
                    job,
                    (self.held[lane[before]].1 - begin).midpoint(self.held[next].0 - ready),
                )
            });
        [own.target, middle, first, last].map(|start| start.clamp(first, last))
    }
}

impl Gap {
    pub fn held_to(&self, start: i64) -> Self {
        Self {
            allowed: (start, start),
            play: (start, start),
            ..self.clone()
        }
    }
}
