//! What annealing needs for the aims that depend on which jobs share a machine.

use super::Annealer;
use crate::flexible::instance::{Aim, JobIndex, Slot};
use crate::flexible::timetable::Insertion;

/// The exchanges of tails that are tried before each round.
const SWAPS: usize = 300;
const LONGEST_STRETCH: usize = 2;

impl Annealer<'_> {
    /// Each exchange is accepted or undone by itself.
    pub(super) fn rearrange_lanes(&mut self) {
        let (mut score, mut slope) = (self.timetable.score(), self.slope());
        for _ in 0..SWAPS.min(self.instance.jobs.len())
            * usize::from(self.instance.shop.pools.len() < self.instance.shop.machine_count)
        {
            self.swap_any_stretches();
            if self.timetable.mark() == 0 {
                continue;
            }
            let (new, new_slope) = (self.timetable.score(), self.slope());
            if self.change(score, new) + new_slope - slope
                >= self.temperature * self.random.f64().ln()
            {
                self.timetable.commit();
                (score, slope) = (new, new_slope);
            } else {
                self.timetable.undo(0);
            }
        }
    }

    /// From some job on, to the end of its lane or to a few jobs later.
    fn swap_any_stretches(&mut self) {
        let job = JobIndex::from(self.random.usize(..self.instance.jobs.len()));
        let Some((booking, slot)) = self.timetable.booking(job).zip(self.timetable.slot(job))
        else {
            return;
        };
        let (own, machines) = (
            booking.machine,
            &self.instance.shop.pools[slot.pool].machines,
        );
        let other = machines[self.random.usize(..machines.len())];
        self.timetable.try_swap_tails(job, other, false);
        let lane = self.timetable.on_machine(other);
        let tail = &lane[lane
            .iter()
            .position(|&moved| moved == job)
            .unwrap_or(lane.len())..];
        if let Some(&last) = tail
            .get(self.random.usize(..LONGEST_STRETCH + 1))
            .filter(|_| self.random.u8(..3) > 0)
        {
            self.timetable.try_swap_tails(last, own, true);
        }
    }

    /// What a unit of the slope of `aim` counts for. That of the work is a square, and so is divided by a length twice.
    fn slope_weight(&self, aim: Aim) -> f64 {
        let typical = self.typical[aim as usize];
        match aim {
            _ if self.aims.last() != Some(&aim) => 0.0,
            Aim::Even => typical * typical,
            _ => 2.0 * typical,
        }
    }

    pub(super) fn slope(&self) -> f64 {
        [Aim::Together, Aim::Even]
            .into_iter()
            .map(|aim| self.slope_weight(aim) * self.timetable.tally.slope(aim))
            .sum()
    }

    /// What a stay in `insertion` adds by the aims that tell machines apart. It is never above zero.
    pub(super) fn gain_on_machine(&self, insertion: &Insertion, slot: &Slot) -> f64 {
        let (tally, machine) = (&self.timetable.tally, insertion.machine);
        let is_new = slot
            .group
            .is_some_and(|group| tally.size(machine, group) == 0);
        let excess = (tally.work(machine) + slot.length - self.busiest).max(0);
        let slopes = [Aim::Together, Aim::Even]
            .map(|aim| self.slope_weight(aim) * tally.slope_with(aim, machine, slot));
        slopes[0] + slopes[1]
            - self.weights[Aim::Together as usize] * f64::from(is_new)
            - self.weights[Aim::Even as usize] * excess as f64
    }

    /// In a rigid timetable: the best start in `insertion` that keeps the breaks, and what it adds by slack and by shift.
    pub(super) fn best_start(
        &self,
        job: JobIndex,
        insertion: &Insertion,
        random: &mut fastrand::Rng,
    ) -> Option<(f64, i64)> {
        let gain = |start| {
            let penalty = self.weights[Aim::Steady as usize]
                * self.timetable.penalty_in(job, insertion, start) as f64;
            (
                -penalty
                    - self.weights[Aim::Punctuality as usize]
                        * self.instance.jobs[job].shift(start) as f64,
                start,
            )
        };
        let is_legal = |&start: &i64| self.timetable.keeps_breaks(job, insertion, start);
        if insertion.play.0 == insertion.play.1 {
            return Some(insertion.play.0).filter(is_legal).map(gain);
        }
        // Nothing can be pushed later on, so equal starts all get their turn.
        let has_breaks = self.instance.shop.has_breaks;
        self.timetable
            .starts_to_try(job, insertion)
            .filter(is_legal)
            .map(gain)
            .reduce(|best, other| {
                if other.0 > best.0 || has_breaks && other.0 == best.0 && random.bool() {
                    other
                } else {
                    best
                }
            })
    }
}
