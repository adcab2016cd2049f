//! When each job can leave the first machine, if the shop is to finish by a given time.
//!
//! The earliest arrivals load the second machine, which caps how late any other job may arrive. Those caps are
//! deadlines on the first machine, which push other jobs later there. The two steps are one and the same, mirrored, and
//! they alternate until nothing moves.

use crate::sequence::instance::Item;

#[derive(Clone, Default)]
pub struct Windows {
    pub earliest: Vec<i64>,
    pub latest: Vec<i64>,
}

/// A job on a machine that has to finish by some time: the earliest that it can start, and how long it takes.
#[derive(Clone, Copy)]
pub struct Load {
    start: i64,
    length: i64,
    job: usize,
}

impl Windows {
    pub fn unknown(count: usize) -> Self {
        Self {
            earliest: vec![0; count],
            latest: vec![i64::MAX; count],
        }
    }

    /// Becomes `parent`'s windows, narrowed. Says whether any order is left that finishes by `finish`.
    pub fn narrow(
        &mut self,
        parent: &Self,
        items: &[Item],
        ends: &[Option<i64>],
        open_until: i64,
        finish: i64,
        loads: &mut Vec<Load>,
    ) -> bool {
        self.earliest.clear();
        self.latest.clear();
        for (job, end) in ends.iter().enumerate() {
            self.earliest
                .push(parent.earliest[job].max(end.unwrap_or(items[job].first)));
            self.latest
                .push(parent.latest[job].min(end.unwrap_or(open_until)));
        }
        loop {
            loads.clear();
            loads.extend(items.iter().enumerate().map(|(job, item)| Load {
                start: self.earliest[job] + item.transport,
                length: item.second,
                job,
            }));
            let is_open = |job: usize| ends[job].is_none();
            if !latest_starts(loads, finish, is_open, |job, arrival| {
                self.latest[job] = self.latest[job].min(arrival - items[job].transport)
            }) {
                return false;
            }
            loads.clear();
            loads.extend(
                (0..items.len())
                    .filter(|&job| is_open(job))
                    .map(|job| Load {
                        start: -self.latest[job],
                        length: items[job].first,
                        job,
                    }),
            );
            let mut has_moved = false;
            let fits = latest_starts(
                loads,
                0,
                |_| true,
                |job, negated| {
                    has_moved |= -negated > self.earliest[job];
                    self.earliest[job] = self.earliest[job].max(-negated);
                },
            );
            if !fits
                || self
                    .earliest
                    .iter()
                    .zip(&self.latest)
                    .any(|(earliest, latest)| earliest > latest)
            {
                return false;
            } else if !has_moved {
                return true;
            }
        }
    }
}

/// Tells `limit` the latest that each wanted job can become available, or returns false if the machine is overloaded
/// already.
fn latest_starts(
    loads: &mut [Load],
    finish: i64,
    is_wanted: impl Fn(usize) -> bool,
    mut limit: impl FnMut(usize, i64),
) -> bool {
    loads.sort_unstable_by_key(|load| load.start);
    let mut left: i64 = loads.iter().map(|load| load.length).sum();
    for (at, load) in loads.iter().enumerate() {
        if load.start + left > finish {
            return false;
        }
        left -= load.length;
        if is_wanted(load.job) {
            let (mut previous, mut behind) = (load.start, left);
            for other in &loads[at + 1..] {
                if other.start + behind + load.length > finish {
                    break;
                }
                previous = other.start;
                behind -= other.length;
            }
            limit(load.job, previous.max(finish - behind - load.length));
        }
    }
    true
}
