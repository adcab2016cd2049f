//! The first relaxation of successive sublimation: paths over time in which no job comes twice in a row.

use super::ascent::Paths;
use crate::sequence::instance::Item;
use crate::sequence::record::Record;

pub type Job = u16;
pub const NO_JOB: Job = Job::MAX;

/// The two shortest ways to a point that differ in the job next to it.
#[derive(Clone, Copy)]
pub struct Two {
    pub lengths: [f64; 2],
    pub job: Job,
}

impl Two {
    pub const NONE: Self = Self {
        lengths: [f64::INFINITY; 2],
        job: NO_JOB,
    };
    pub const START: Self = Self {
        lengths: [0.0, f64::INFINITY],
        job: NO_JOB,
    };

    #[inline]
    pub fn avoiding(&self, job: Job) -> f64 {
        self.lengths[usize::from(self.job == job)]
    }

    #[inline]
    pub fn consider(&mut self, length: f64, job: Job) {
        if length < self.lengths[0] {
            *self = Self {
                lengths: [
                    length,
                    if job == self.job {
                        self.lengths[1]
                    } else {
                        self.lengths[0]
                    },
                ],
                job,
            };
        } else if length < self.lengths[1] && job != self.job {
            self.lengths[1] = length;
        }
    }
}

pub struct Timeline<'a> {
    pub record: &'a Record<'a>,
    /// For each moment, the jobs that may still end then.
    pub ending: Vec<Vec<Job>>,
    pub forward: Vec<Two>,
    pub backward: Vec<Two>,
}

impl<'a> Timeline<'a> {
    pub fn new(record: &'a Record<'a>) -> Self {
        let (items, total) = (record.items(), record.instance.total_length());
        let ending = |end: i64| {
            (0..)
                .zip(items)
                .filter(|(_, item)| item.length <= end && item.penalty(end) < record.cost())
                .map(|(job, _)| job)
                .collect()
        };
        let ending: Vec<Vec<Job>> = (0..=total).map(ending).collect();
        Self {
            record,
            forward: vec![Two::START; ending.len()],
            backward: vec![Two::START; ending.len()],
            ending,
        }
    }

    #[inline]
    pub fn cost(item: &Item, end: usize, penalty: f64) -> f64 {
        item.penalty(end as i64) as f64 - penalty
    }

    fn sweep_forward(&mut self, penalties: &[f64]) {
        let items = self.record.items();
        for end in 1..self.ending.len() {
            let mut two = Two::NONE;
            for &job in &self.ending[end] {
                let item = &items[usize::from(job)];
                two.consider(
                    self.forward[end - item.length as usize].avoiding(job)
                        + Self::cost(item, end, penalties[usize::from(job)]),
                    job,
                );
            }
            self.forward[end] = two;
        }
    }
}

impl Paths for Timeline<'_> {
    fn shortest(&mut self, penalties: &[f64], path: &mut Vec<usize>) -> f64 {
        self.sweep_forward(penalties);
        let (items, mut end, mut next) = (self.record.items(), self.ending.len() - 1, NO_JOB);
        let length = self.forward[end].lengths[0];
        path.clear();
        while end > 0 && length.is_finite() {
            let through = |job: Job| {
                let item = &items[usize::from(job)];
                self.forward[end - item.length as usize].avoiding(job)
                    + Self::cost(item, end, penalties[usize::from(job)])
            };
            let Some(job) = self.ending[end]
                .iter()
                .copied()
                .filter(|&job| job != next)
                .min_by(|&a, &b| through(a).total_cmp(&through(b)))
            else {
                break;
            };
            path.push(job.into());
            end -= items[usize::from(job)].length as usize;
            next = job;
        }
        path.reverse();
        length
    }

    fn prune(&mut self, penalties: &[f64], limit: f64) {
        self.sweep_forward(penalties);
        let (items, last) = (self.record.items(), self.ending.len() - 1);
        self.backward[..last].fill(Two::NONE);
        for end in (1..=last).rev() {
            self.ending[end].retain(|&job| {
                let item = &items[usize::from(job)];
                let (start, onward) = (
                    end - item.length as usize,
                    self.backward[end].avoiding(job)
                        + Self::cost(item, end, penalties[usize::from(job)]),
                );
                let is_kept = self.forward[start].avoiding(job) + onward <= limit;
                if is_kept {
                    self.backward[start].consider(onward, job);
                }
                is_kept
            });
        }
    }
}
