//! Exchanges the ends of two machines of one pool.
//!
//! That makes two new pairs of neighbours. No chain of jobs can pass through both, so each is tested by itself, as an insertion
//! is. A pool with several machines has no limits, so nothing else can break.

use super::{Entry, Timetable};
use crate::flexible::instance::{Aim, JobIndex, PoolIndex};
use model::{Id, MachineId};

/// A machine, and the position in its lane at which the tail begins.
pub type Cut = (MachineId, usize);

impl Timetable<'_> {
    /// Cuts the machine of a booked `job` just before or after it, and `other` at the first place that allows a swap.
    pub fn try_swap_tails(&mut self, job: JobIndex, other: MachineId, is_after: bool) {
        let Some((booking, slot)) = self.booking(job).zip(self.slot(job)) else {
            return;
        };
        let (own, buffer) = (booking.machine, self.buffer_of(job, booking));
        let (lane, others) = (self.on_machine(own), self.on_machine(other));
        let Some(at) = lane
            .iter()
            .position(|&it| it == job)
            .filter(|_| own != other && (!others.is_empty() || self.instance.shop.has_lane_aims()))
        else {
            return;
        };
        let at = at + usize::from(is_after);
        let can_follow = |head: &[JobIndex], tail: &[JobIndex]| {
            head.last()
                .zip(tail.first())
                .is_none_or(|(&first, &second)| {
                    let (a, b) = (self.play[first], self.play[second]);
                    a.0 + self.distance(own.index(), buffer, first, second) <= b.1
                        && a.0 + a.1 < b.0 + b.1
                        && self.instance.journey(first, second).is_some()
                })
        };
        let (head, tail) = lane.split_at(at);
        let fits =
            |&cut: &usize| can_follow(head, &others[cut..]) && can_follow(&others[..cut], tail);
        let Some(cut) = (0..=others.len()).find(fits) else {
            return;
        };
        let seams = [
            head.last(),
            tail.first(),
            others[..cut].last(),
            others.get(cut),
        ]
        .map(Option::<&JobIndex>::copied);
        self.swap_tails(slot.pool, [(own, at), (other, cut)]);
        self.journal
            .push(Entry::Swapped(slot.pool, [(own, at), (other, cut)]));
        let link = |previous, next| super::Link {
            lane: own.index(),
            previous,
            next,
        };
        self.spread_from(&[link(seams[0], seams[1]), link(seams[2], seams[3])]);
    }

    /// Doing it twice changes nothing.
    pub(super) fn swap_tails(&mut self, pool: PoolIndex, cuts: [Cut; 2]) {
        let in_use = |timetable: &Self| {
            cuts.iter()
                .filter(|cut| !timetable.on_machine(cut.0).is_empty())
                .count() as i64
        };
        let before = in_use(self);
        self.score[Aim::Steady] += self.penalty_at(cuts);
        self.score[Aim::Worth] += self.travel_cost_at(cuts);
        let [first, second] = cuts.map(|(machine, at)| self.lanes[machine.index()].split_off(at));
        for ((machine, _), tail) in cuts.into_iter().zip([second, first]) {
            for &job in &tail {
                if let Some(booking) = &mut self.bookings[job] {
                    let slot = &self.instance.jobs[job].slots[booking.slot];
                    self.tally
                        .add(std::mem::replace(&mut booking.machine, machine), slot, -1);
                    self.tally.add(machine, slot, 1);
                    booking.links[0].lane = machine.index();
                }
            }
            self.join(
                machine.index(),
                self.on_machine(machine).last().copied(),
                tail.first().copied(),
            );
            self.lanes[machine.index()].extend(tail);
        }
        self.score[Aim::Worth] += (before - in_use(self)) * self.instance.cost(pool);
        self.score[Aim::Steady] -= self.penalty_at(cuts);
        self.score[Aim::Worth] -= self.travel_cost_at(cuts);
    }

    fn pair_at(&self, (machine, at): Cut) -> (Option<JobIndex>, Option<JobIndex>) {
        let lane = self.on_machine(machine);
        (lane[..at].last().copied(), lane.get(at).copied())
    }

    fn travel_cost_at(&self, cuts: [Cut; 2]) -> i64 {
        cuts.into_iter()
            .map(|cut| self.pair_at(cut))
            .map(|(first, second)| self.instance.travel(first, second).cost)
            .sum()
    }

    fn penalty_at(&self, cuts: [Cut; 2]) -> i64 {
        let pairs = cuts
            .into_iter()
            .filter(|_| self.is_rigid())
            .map(|cut| self.pair_at(cut));
        pairs
            .map(|(first, second)| self.penalty(self.holding_of(first), self.holding_of(second)))
            .sum()
    }
}
