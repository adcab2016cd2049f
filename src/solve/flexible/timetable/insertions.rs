//! Where one more job fits.
//!
//! It needs a place on a machine and on a unit of each of its resources, and the orders must not go round in a circle.
//! The middle of a job's play rises strictly along every lane. So there is no circle if every job that it follows has a
//! lower middle than every job that follows it, and then the play that is left to it is exact.

use smallvec::{SmallVec, smallvec};

use super::Timetable;
use crate::flexible::instance::{JobIndex, Placement};
use model::{Id, MachineId};

/// Up to this many jobs, a lane is quicker read in order than halved.
const SHORT_LANE: usize = 12;

#[derive(Clone)]
pub struct Insertion {
    pub slot: usize,
    pub machine: MachineId,
    pub(super) allowed: (i64, i64),
    /// The earliest and the latest start that the job would have.
    pub play: (i64, i64),
    /// How far it could move there, if nothing held it.
    pub slack: i64,
    /// Each of its lanes, and its position there.
    pub(super) places: SmallVec<[(usize, usize); 3]>,
}

/// What the places that have been chosen so far leave.
#[derive(Clone, Copy)]
pub struct Room {
    pub earliest: i64,
    pub latest: i64,
    /// Twice the highest middle among the jobs before, and the lowest among those after.
    after: i64,
    before: i64,
}

impl Room {
    pub fn within((earliest, latest): (i64, i64)) -> Self {
        Self {
            earliest,
            latest,
            after: i64::MIN,
            before: i64::MAX,
        }
    }
}

impl Timetable<'_> {
    /// Visits the insertions in one of the job's slots, on the machines that are wanted. Where a limit on spread cannot allow all
    /// of the slot, the part around `hint` is taken, and a job that is held starts nearest to it. Breaks are left to [`Self::keeps_breaks`].
    pub fn insertions(
        &self,
        job: JobIndex,
        at: usize,
        hint: i64,
        is_wanted: impl Fn(MachineId) -> bool,
        visit: &mut impl FnMut(&Insertion),
    ) {
        let slot = &self.instance.jobs[job].slots[at];
        let Some(allowed) = self.allowed(job, slot, (slot.first, slot.last), hint) else {
            return;
        };
        if !self.has_room_for_fixed_claims(slot) {
            return;
        }
        let Some(room) = self.room_on_resources(job, slot, allowed) else {
            return;
        };
        let mut has_seen_empty = false;
        for &machine in &self.instance.shop.pools[slot.pool].machines {
            if is_wanted(machine)
                && !(self.on_machine(machine).is_empty()
                    && std::mem::replace(&mut has_seen_empty, true))
            {
                self.insertions_on(job, (at, machine), (allowed, hint), room, visit);
            }
        }
    }

    pub(super) fn insertions_at(
        &self,
        Placement {
            job,
            slot,
            machine,
            start,
        }: Placement,
        visit: &mut impl FnMut(&Insertion),
    ) {
        let own = &self.instance.jobs[job].slots[slot];
        if let Some(allowed) = self.allowed(job, own, (start, start), start)
            && self.has_room_for_fixed_claims(own)
        {
            self.insertions_on(
                job,
                (slot, machine),
                (allowed, start),
                Room::within(allowed),
                visit,
            );
        }
    }

    fn insertions_on(
        &self,
        job: JobIndex,
        (at, machine): (usize, MachineId),
        (allowed, hint): ((i64, i64), i64),
        room: Room,
        visit: &mut impl FnMut(&Insertion),
    ) {
        let slot = &self.instance.jobs[job].slots[at];
        let buffer = self.instance.shop.pools[slot.pool].buffer;
        self.each_place(
            (job, slot.length),
            machine.index(),
            buffer,
            room,
            |position, room| {
                if !self.keeps_order(slot, machine, position) {
                    return;
                }
                let mut places = smallvec![(machine.index(), position)];
                let Some(room) = self.place_claims(job, slot, room, &mut places) else {
                    return;
                };
                let (mut allowed, mut play) = (allowed, (room.earliest, room.latest));
                if slot.is_held() {
                    let Some(start) = self.free_start(job, slot, play, hint) else {
                        return;
                    };
                    [allowed, play] = [(start, start); 2];
                }
                visit(&Insertion {
                    slot: at,
                    machine,
                    allowed,
                    play,
                    slack: room.latest - room.earliest,
                    places,
                });
            },
        );
    }

    /// Visits each position in `lane` at which the job fits within `room`, in order, with the room that is then left.
    #[inline]
    pub fn each_place(
        &self,
        (job, length): (JobIndex, i64),
        lane: usize,
        buffer: i64,
        room: Room,
        mut visit: impl FnMut(usize, Room),
    ) {
        let jobs = &self.lanes[lane];
        let latest_before =
            |next: JobIndex| self.play[next].1 - length - self.turnaround(lane, buffer, job, next);
        let middle = |other: JobIndex| self.play[other].0 + self.play[other].1;
        let is_too_soon = |&next: &JobIndex| latest_before(next) < room.earliest;
        let first = if jobs.len() > SHORT_LANE {
            jobs.partition_point(is_too_soon)
        } else {
            jobs.iter().take_while(|next| is_too_soon(next)).count()
        };
        for position in first..=jobs.len() {
            let mut left = room;
            let (previous, next) = (
                position.checked_sub(1).map(|at| jobs[at]),
                jobs.get(position).copied(),
            );
            let (mut ready, mut due) = (i64::MIN, i64::MAX);
            if let Some(previous) = previous {
                ready = self.play[previous].0
                    + self.lengths[previous]
                    + self.turnaround(lane, buffer, previous, job);
                left.after = left.after.max(middle(previous));
                if ready.max(left.earliest) > room.latest {
                    return;
                }
            }
            if let Some(next) = next {
                due = latest_before(next);
                left.before = left.before.min(middle(next));
            }
            // Travel can be long from one job and short from the next, so it rules out only this position.
            if self.has_travel(lane) {
                let there = previous.map_or(Some(0), |previous| {
                    Some(self.instance.journey(previous, job)?.time)
                });
                let onward =
                    next.map_or(Some(0), |next| Some(self.instance.journey(job, next)?.time));
                let Some((there, onward)) = there.zip(onward) else {
                    continue;
                };
                (ready, due) = (ready + there, due - onward);
            }
            (left.earliest, left.latest) = (left.earliest.max(ready), left.latest.min(due));
            if left.earliest <= left.latest && left.after < left.before {
                left.earliest = self.round_up(job, left.earliest);
                left.latest = self.round_down(job, left.latest);
                if left.earliest <= left.latest {
                    visit(position, left);
                }
            }
        }
    }
}
