//! What a duty can still gain from some job on: the bounds that let pricing drop most of its labels.
//!
//! They are longest paths, worked out backwards for each of a few deadlines, which stand for the limit on spread. For a
//! limit on work there is a second set, with work charged at a rate: a path within the limit gains at most its gain net of
//! the charge, plus the charge for all the work that is left.

use super::network::{Arc, ArcKind};
use super::pricing::Question;
use super::problem::NEVER;
use crate::engine::index::{JobIndex, Position};

const DEADLINES: usize = 32;

#[derive(Default)]
pub struct Outlook {
    /// The deadlines are this far apart, and there are so many.
    spacing: i64,
    deadlines: usize,
    rate: f64,
    /// The cells of each job: one for each deadline, and as many again if there is a rate.
    width: usize,
    /// After the job, from its start, and from its place in the queue.
    after: Vec<f64>,
    from_start: Vec<f64>,
    from_queue: Vec<f64>,
    arcs: Vec<Arc>,
}

impl Outlook {
    pub fn work_out(&mut self, question: &Question) {
        let Question {
            problem,
            pool,
            node,
            gains,
            above,
            ..
        } = *question;
        let (network, limits) = (&pool.network, pool.limits);
        let horizon = network.ends.iter().copied().max().unwrap_or(1);
        self.deadlines = if limits.spread < horizon {
            DEADLINES
        } else {
            1
        };
        self.spacing = horizon / self.deadlines as i64 + 1;
        self.rate = if limits.work < limits.spread.min(horizon) {
            above.max(0.0) / limits.work.max(1) as f64
        } else {
            0.0
        };
        self.width = self.deadlines * if self.rate > 0.0 { 2 } else { 1 };
        let width = self.width;
        for table in [&mut self.after, &mut self.from_start, &mut self.from_queue] {
            table.clear();
            table.resize(problem.jobs.len() * width, f64::NEG_INFINITY);
        }
        let cells = |job: JobIndex| job.position() * width..(job.position() + 1) * width;
        for job in problem.job_indices().rev() {
            if gains[job] > f64::NEG_INFINITY {
                // No duty that holds this job has a deadline outside these.
                let (start, end) = (problem.jobs[job].start, network.ends[job]);
                let (first, last) = (
                    self.deadline_for(end),
                    self.deadline_for(start + limits.spread.min(NEVER)),
                );
                let arcs = node.arcs(problem, pool, job, &mut self.arcs);
                for (offset, rate) in [(0, 0.0), (self.deadlines, self.rate)]
                    .into_iter()
                    .take(width / self.deadlines)
                {
                    let own = |job: JobIndex| {
                        cells(job).start + offset + first..=cells(job).start + offset + last
                    };
                    let after = &mut self.after[own(job)];
                    after.fill(if node.next[job].is_some() {
                        f64::NEG_INFINITY
                    } else {
                        0.0
                    });
                    for arc in arcs {
                        let table = match arc.kind {
                            ArcKind::Queue => &self.from_queue,
                            _ if node.is_follower[arc.to] && node.next[job].is_none() => continue,
                            ArcKind::Short | ArcKind::Break => &self.from_start,
                        };
                        for (best, &onward) in after.iter_mut().zip(&table[own(arc.to)]) {
                            let gain = onward - arc.cost as f64;
                            *best = if gain > *best { gain } else { *best };
                        }
                    }
                    let gain = gains[job] - rate * (end - start) as f64;
                    for (cell, after) in self.from_start[own(job)].iter_mut().zip(after) {
                        *cell = gain + *after;
                    }
                }
            }
            if !node.is_follower[job] {
                self.from_queue[cells(job)].copy_from_slice(&self.from_start[cells(job)]);
            }
            if let Some(next) = network.next_in_queue[job] {
                for (own, later) in cells(job).zip(cells(next)) {
                    self.from_queue[own] = self.from_queue[own].max(self.from_queue[later]);
                }
            }
        }
    }

    /// The first that is not before `time`, or else the last.
    #[inline]
    fn deadline_for(&self, time: i64) -> usize {
        ((time.max(0) as u32 / self.spacing as u32) as usize).min(self.deadlines - 1)
    }

    #[inline]
    fn read(&self, table: &[f64], job: JobIndex, deadline: i32, work: i32) -> f64 {
        let cell = job.position() * self.width + self.deadline_for(deadline.into());
        if self.rate > 0.0 {
            table[cell].min(table[cell + self.deadlines] + self.rate * f64::from(work))
        } else {
            table[cell]
        }
    }

    /// For a duty that has done `job`, must end by `deadline`, and has so much `work` left.
    #[inline]
    pub fn after(&self, job: JobIndex, deadline: i32, work: i32) -> f64 {
        self.read(&self.after, job, deadline, work)
    }

    #[inline]
    pub fn in_queue(&self, job: JobIndex, deadline: i32, work: i32) -> f64 {
        self.read(&self.from_queue, job, deadline, work)
    }
}
