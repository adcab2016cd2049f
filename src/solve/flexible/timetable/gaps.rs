//! Where one more job fits.
//!
//! It needs a place on a machine and on a unit of each of its resources, and the orders must not go round in a circle.
//! The middle of a job's play rises strictly along every lane. So there is no circle if every job that it follows has a
//! lower middle than every job that follows it, and then the play that is left to it is exact.

use smallvec::SmallVec;

use super::Timetable;
use crate::flexible::instance::{JobIndex, Placement, Slot};
use model::{Id, MachineId};

/// Up to this many jobs, a lane is quicker read in order than halved.
const SHORT_LANE: usize = 12;

#[derive(Clone)]
pub struct Gap {
    pub slot: usize,
    pub machine: MachineId,
    pub(super) allowed: (i64, i64),
    /// The earliest and the latest start that the job would have.
    pub play: (i64, i64),
    /// Each of its lanes, and its position there.
    pub(super) places: SmallVec<[(usize, usize); 3]>,
}

/// What the places that have been chosen so far leave.
#[derive(Clone, Copy)]
struct Room {
    earliest: i64,
    latest: i64,
    /// Twice the highest middle among the jobs before, and the lowest among those after.
    after: i64,
    before: i64,
}

impl Room {
    fn within((earliest, latest): (i64, i64)) -> Self {
        Self {
            earliest,
            latest,
            after: i64::MIN,
            before: i64::MAX,
        }
    }
}

impl Timetable<'_> {
    /// Visits the gaps in one of the job's slots, on the machines that are wanted. Where a limit on spread cannot allow all
    /// of the slot, the part around `hint` is taken. Breaks are left to [`Self::keeps_breaks`].
    pub fn gaps(
        &self,
        job: JobIndex,
        at: usize,
        hint: i64,
        is_wanted: impl Fn(MachineId) -> bool,
        visit: &mut impl FnMut(&Gap),
    ) {
        let slot = &self.instance.jobs[job].slots[at];
        let Some(allowed) = self.allowed(job, slot, (slot.first, slot.last), hint) else {
            return;
        };
        let Some(room) = self.room_on_resources(job, slot, allowed) else {
            return;
        };
        let mut has_seen_empty = false;
        for &machine in &self.instance.shop.pools[slot.pool].machines {
            if is_wanted(machine)
                && !(self.on_machine(machine).is_empty()
                    && std::mem::replace(&mut has_seen_empty, true))
            {
                self.gaps_on(job, (at, machine), allowed, room, visit);
            }
        }
    }

    pub(super) fn gaps_at(
        &self,
        Placement {
            job,
            slot,
            machine,
            start,
        }: Placement,
        visit: &mut impl FnMut(&Gap),
    ) {
        if let Some(allowed) = self.allowed(
            job,
            &self.instance.jobs[job].slots[slot],
            (start, start),
            start,
        ) {
            self.gaps_on(job, (slot, machine), allowed, Room::within(allowed), visit);
        }
    }

    /// The starts from `first` to `last` that keep the slot's limits, wherever the other jobs are pushed.
    fn allowed(
        &self,
        job: JobIndex,
        slot: &Slot,
        (mut first, mut last): (i64, i64),
        hint: i64,
    ) -> Option<(i64, i64)> {
        let (length, mut widest) = (slot.length, None::<i64>);
        for &at in &slot.limits {
            let (limit, (work, others)) = (self.instance.shop.limits[at], &self.charged[at]);
            if work + length > limit.most {
                return None;
            }
            if !limit.is_on_spread {
                continue;
            }
            widest = Some(widest.unwrap_or(i64::MAX).min(limit.most - length));
            for &other in others {
                let allowed = self.booking(other)?.allowed;
                first = first.max(allowed.1 + self.lengths[other] - limit.most);
                last = last.min(allowed.0 + limit.most - length);
            }
        }
        let Some(widest) = widest else {
            return Some((first, last));
        };
        if first > last {
            return None;
        }
        let (first, last) = (self.round_up(job, first), self.round_down(job, last));
        let from = self.round_down(job, (hint - widest / 2).min(last - widest).max(first));
        (first <= last).then(|| (from, self.round_down(job, last.min(from + widest))))
    }

    /// From the first to the last start at which each resource of a single unit has room.
    fn room_on_resources(&self, job: JobIndex, slot: &Slot, allowed: (i64, i64)) -> Option<Room> {
        let mut room = Room::within(allowed);
        for units in slot
            .needs
            .iter()
            .map(|&need| &self.units[need])
            .filter(|units| units.len() == 1)
        {
            let mut hull = None;
            self.each_place((job, slot.length), units.start, 0, room, |_, left| {
                hull = Some((
                    hull.map_or(left.earliest, |(earliest, _)| earliest),
                    left.latest,
                ));
            });
            room = Room::within(hull?);
        }
        Some(room)
    }

    /// For each place on the machine, each resource gets the place that leaves the most play.
    fn gaps_on(
        &self,
        job: JobIndex,
        (at, machine): (usize, MachineId),
        allowed: (i64, i64),
        room: Room,
        visit: &mut impl FnMut(&Gap),
    ) {
        let slot = &self.instance.jobs[job].slots[at];
        let buffer = self.instance.shop.pools[slot.pool].buffer;
        self.each_place(
            (job, slot.length),
            machine.index(),
            buffer,
            room,
            |position, mut room| {
                let mut places = SmallVec::new();
                places.push((machine.index(), position));
                for units in slot
                    .needs
                    .iter()
                    .map(|&need| self.units[need].clone())
                    .filter(|units| !units.is_empty())
                {
                    let mut best: Option<((usize, usize), Room)> = None;
                    let width = |room: Room| room.latest - room.earliest;
                    for lane in units {
                        self.each_place((job, slot.length), lane, 0, room, |position, left| {
                            if best.is_none_or(|(_, other)| width(left) > width(other)) {
                                best = Some(((lane, position), left));
                            }
                        });
                        if best.is_some_and(|(_, left)| width(left) == width(room)) {
                            break;
                        }
                    }
                    let Some((place, left)) = best else { return };
                    places.push(place);
                    room = left;
                }
                visit(&Gap {
                    slot: at,
                    machine,
                    allowed,
                    play: (room.earliest, room.latest),
                    places,
                });
            },
        );
    }

    /// Visits each position in `lane` at which the job fits within `room`, in order, with the room that is then left.
    #[inline]
    fn each_place(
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
