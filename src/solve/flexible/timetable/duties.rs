//! Travel and breaks in a timetable.
//!
//! With travel, taking a job out can leave the next one without a way or without the time, so that has to go too. With
//! breaks the timetable is rigid, since pushing a job could shorten a break.

use smallvec::{SmallVec, smallvec};

use super::{Insertion, Timetable};
use crate::flexible::instance::{Breaks, JobIndex};
use model::{Id, MachineId};

impl Timetable<'_> {
    /// What it costs more to go from `previous` to `next` by way of `job`.
    #[inline]
    pub(super) fn detour(
        &self,
        previous: Option<JobIndex>,
        job: JobIndex,
        next: Option<JobIndex>,
    ) -> i64 {
        if self.travelled_lanes == 0 {
            return 0;
        }
        let cost = |first, second| self.instance.travel(first, second).cost;
        cost(previous, Some(job)) + cost(Some(job), next) - cost(previous, next)
    }

    /// The jobs before and after `insertion` on its machine.
    pub(super) fn neighbours(&self, insertion: &Insertion) -> (Option<JobIndex>, Option<JobIndex>) {
        let (lane, at) = (self.on_machine(insertion.machine), insertion.places[0].1);
        (
            at.checked_sub(1).map(|before| lane[before]),
            lane.get(at).copied(),
        )
    }

    #[inline]
    pub fn travel_cost_in(&self, job: JobIndex, insertion: &Insertion) -> i64 {
        let (previous, next) = self.neighbours(insertion);
        self.detour(previous, job, next)
    }

    /// Takes out all legs of the job that `leg` is one of, and of any job that cannot do without it. `before_each` is told
    /// of each leg while that is still booked, the head first.
    pub fn take_out(&mut self, leg: JobIndex, before_each: &mut impl FnMut(&Self, JobIndex)) {
        let (mut next, mut machines): (_, SmallVec<[MachineId; 3]>) = (Some(leg), smallvec![]);
        while let Some(leg) = next.take() {
            for leg in self.instance.legs(leg) {
                if let Some(machine) = self.booking(leg).map(|booking| booking.machine) {
                    before_each(self, leg);
                    self.cancel(leg);
                    machines.extend(self.has_travel(machine.index()).then_some(machine));
                }
            }
            while next.is_none()
                && let Some(&machine) = machines.last()
            {
                next = self.stranded_on(machine);
                machines.truncate(machines.len() - usize::from(next.is_none()));
            }
        }
    }

    /// A job that cannot follow those before it on `machine`.
    fn stranded_on(&self, machine: MachineId) -> Option<JobIndex> {
        let lane = self.on_machine(machine);
        let pool = &self.instance.shop.pools[self.slot(*lane.first()?)?.pool];
        let mut stretch = self.lengths[lane[0]];
        for &[first, second] in lane.array_windows() {
            let ready =
                self.play[first].0 + self.distance(machine.index(), pool.buffer, first, second);
            if self.instance.journey(first, second).is_none() || ready > self.play[second].1 {
                return Some(second);
            }
            if let Some(breaks) = pool.breaks {
                let is_break =
                    self.is_break(breaks, self.end_of(first), (second, self.play[second].0));
                stretch = self.lengths[second] + if is_break { 0 } else { stretch };
                if stretch > breaks.max_stretch {
                    return Some(second);
                }
            }
        }
        None
    }

    fn end_of(&self, job: JobIndex) -> (JobIndex, i64) {
        (job, self.play[job].0 + self.lengths[job])
    }

    fn is_break(
        &self,
        breaks: Breaks,
        (first, end): (JobIndex, i64),
        (second, start): (JobIndex, i64),
    ) -> bool {
        start - end - self.instance.travel(Some(first), Some(second)).time >= breaks.min_break
    }

    /// Whether the stretch that `job` would be part of, from `start` in `insertion`, is short enough.
    #[inline]
    pub fn keeps_breaks(&self, job: JobIndex, insertion: &Insertion, start: i64) -> bool {
        let slot = &self.instance.jobs[job].slots[insertion.slot];
        let Some(breaks) = self.instance.shop.pools[slot.pool].breaks else {
            return true;
        };
        let (before, after) = self
            .on_machine(insertion.machine)
            .split_at(insertion.places[0].1);
        let (mut work, mut first, mut last) =
            (slot.length, (job, start), (job, start + slot.length));
        for &other in before.iter().rev() {
            if self.is_break(breaks, self.end_of(other), first) {
                break;
            }
            (work, first) = (work + self.lengths[other], (other, self.play[other].0));
        }
        for &other in after {
            if self.is_break(breaks, last, (other, self.play[other].0)) {
                break;
            }
            (work, last) = (work + self.lengths[other], self.end_of(other));
        }
        work <= breaks.max_stretch
    }

    /// The first start in `insertion` with a break before it, and the last with one after it, where there are such.
    pub(super) fn starts_beside_breaks(
        &self,
        job: JobIndex,
        insertion: &Insertion,
    ) -> [Option<i64>; 2] {
        let slot = &self.instance.jobs[job].slots[insertion.slot];
        let Some(breaks) = self.instance.shop.pools[slot.pool].breaks else {
            return [None; 2];
        };
        let (previous, next) = self.neighbours(insertion);
        let pause = |first, second| self.instance.travel(first, second).time + breaks.min_break;
        [
            previous
                .map(|other| self.round_up(job, self.end_of(other).1 + pause(previous, Some(job)))),
            next.map(|other| {
                self.round_down(
                    job,
                    self.play[other].0 - pause(Some(job), next) - slot.length,
                )
            }),
        ]
    }
}
