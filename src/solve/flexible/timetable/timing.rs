//! Settles the starts of a timetable near their targets.

use typed_index_collections::TiVec;

use super::{Insertion, Timetable};
use crate::flexible::instance::{JobIndex, Placement, Solution};

type Times = TiVec<JobIndex, i64>;

impl Timetable<'_> {
    /// The start in its play that is nearest to the job's target.
    fn wish(&self, job: JobIndex) -> i64 {
        self.instance.jobs[job]
            .target
            .max(self.play[job].0)
            .min(self.play[job].1)
    }

    /// About how much the total shift grows if `job` goes into `insertion`: its own, and what it pushes its neighbours.
    pub fn shift_in(&self, job: JobIndex, insertion: &Insertion) -> f64 {
        let own = &self.instance.jobs[job];
        let buffer = self.instance.shop.pools[own.slots[insertion.slot].pool].buffer;
        let start = own.target.clamp(insertion.play.0, insertion.play.1);
        let mut shift = own.shift(start) as f64;
        for &(lane, position) in &insertion.places {
            if let Some(previous) = position.checked_sub(1).map(|at| self.lanes[lane][at]) {
                shift += (self.wish(previous) + self.distance(lane, buffer, previous, job) - start)
                    .max(0) as f64;
            }
            if let Some(&next) = self.lanes[lane].get(position) {
                shift += (start
                    + own.slots[insertion.slot].length
                    + self.clearance(lane, buffer, job, next)
                    - self.wish(next))
                .max(0) as f64;
            }
        }
        shift
    }

    /// Each job gets its wish, unless those before it push it later.
    fn times(&self) -> Times {
        let (mut times, mut pending) = (Times::with_capacity(self.play.len()), Vec::new());
        for job in self.instance.job_indices() {
            times.push(self.wish(job));
            if times[job] > self.play[job].0 {
                pending.extend(self.links(job).iter().filter_map(|link| link.next));
            }
        }
        let mut done = 0;
        while let Some(&job) = pending.get(done) {
            let earliest = self.earliest(job, |other| times[other]);
            if earliest > times[job] {
                times[job] = earliest;
                pending.extend(self.links(job).iter().filter_map(|link| link.next));
            }
            done += 1;
        }
        times
    }

    /// Minus the total shift, before [`Self::pull_forward`].
    pub fn punctuality(&self) -> i64 {
        let times = self.times();
        let booked = self
            .instance
            .job_indices()
            .filter(|&job| self.booking(job).is_some());
        -booked
            .map(|job| self.instance.jobs[job].shift(times[job]))
            .sum::<i64>()
    }

    /// The timetable must be complete.
    pub fn solution(&self, is_polished: bool) -> Solution {
        let mut times = self.times();
        if is_polished {
            for job in self
                .instance
                .job_indices()
                .filter(|&job| self.booking(job).is_some())
            {
                let mut by = times[job] - self.wish(job);
                while by >= self.instance.shop.step {
                    if !self.pull_forward(job, by, &mut times) {
                        by /= 2;
                    }
                    by = by.min(times[job] - self.wish(job));
                }
            }
        }
        let placement = |job| {
            let booking = self.booking(job)?;
            Some(Placement {
                job,
                slot: booking.slot,
                machine: booking.machine,
                start: times[job],
            })
        };
        self.instance
            .solution(self.instance.job_indices().filter_map(placement).collect())
    }

    /// Starts a late job up to `by` sooner, and those before it as far as needed, if that lowers the total shift.
    fn pull_forward(&self, job: JobIndex, by: i64, times: &mut Times) -> bool {
        let (mut changed, mut gain) = (Vec::new(), 0);
        let mut pending = vec![(job, self.round_up(job, times[job] - by))];
        while let Some((job, start)) = pending.pop() {
            let start = start.min(self.latest(job, |other| times[other]));
            if start < times[job] {
                let target = self.instance.jobs[job].target;
                gain += (times[job] - target).abs() - (start - target).abs();
                changed.push((job, std::mem::replace(&mut times[job], start)));
                pending.extend(
                    self.links(job)
                        .iter()
                        .filter_map(|link| Some((link.previous?, i64::MAX))),
                );
            }
        }
        if gain <= 0 {
            for &(job, time) in changed.iter().rev() {
                times[job] = time;
            }
        }
        gain > 0
    }
}
