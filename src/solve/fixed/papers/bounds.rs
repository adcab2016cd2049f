//! The upper bounds of Eliiyi (2004) on what a partial plan can reach.
//!
//! Those that allow a job to be done in part cut time at every start and end, and give each slice of a job its share of
//! the worth. They ignore buffers between the jobs still to come, which only loosens them.

use super::partial::Partial;
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Candidate, Problem};

/// A problem's time axis in slices.
pub struct Slices {
    moments: Vec<i64>,
    /// Each job's slices.
    spans: Vec<std::ops::Range<usize>>,
    /// The jobs by their best worth for their length, the best first, with that ratio.
    by_density: Vec<(usize, f64)>,
    is_open: Vec<bool>,
    room: Vec<i32>,
    best: Vec<f64>,
}

fn rounded(partial: &Partial, more: f64) -> i64 {
    partial.score + (more * (1.0 + 1e-12) + 1e-9).floor() as i64
}

impl Slices {
    pub fn new(problem: &Problem) -> Self {
        let mut moments: Vec<i64> = problem
            .jobs
            .iter()
            .flat_map(|job| [job.start, job.end])
            .collect();
        moments.sort_unstable();
        moments.dedup();
        let at = |moment: i64| moments.partition_point(|&other| other < moment);
        let spans = problem
            .jobs
            .iter()
            .map(|job| at(job.start)..at(job.end))
            .collect();
        let density = |job: usize| {
            (
                job,
                problem.worth_range(job).1 as f64
                    / (problem.jobs[job].end - problem.jobs[job].start) as f64,
            )
        };
        let by_density = super::greedy::by_density(problem)
            .into_iter()
            .map(density)
            .collect();
        Self {
            moments,
            spans,
            by_density,
            is_open: Vec::new(),
            room: Vec::new(),
            best: Vec::new(),
        }
    }

    /// Algorithms 3.2.1 and 4.2.2, and the first bound of section 5.3: the densest jobs fill each slice up to the
    /// machines free in it, until their working time together is used up. The last slice counts in part.
    pub fn preemptive(&mut self, partial: &Partial) -> i64 {
        self.is_open.clear();
        self.is_open.resize(partial.problem.jobs.len(), false);
        partial.open_jobs().for_each(|job| self.is_open[job] = true);
        self.room.clear();
        self.room.resize(self.moments.len(), 0);
        let mut budget = 0.0;
        for lane in (0..partial.lane_count()).filter(|&lane| {
            (partial.next..self.is_open.len())
                .any(|job| self.is_open[job] && partial.can_follow(job, lane))
        }) {
            let (ready, deadline) = (partial.ready(lane), partial.deadline(lane));
            let (from, to) = (
                self.moments.partition_point(|&moment| moment < ready),
                self.moments.partition_point(|&moment| moment <= deadline),
            );
            self.room[from..to - 1]
                .iter_mut()
                .for_each(|room| *room += 1);
            budget += partial
                .group(lane)
                .rules
                .max_work
                .map_or(f64::INFINITY, |limit| {
                    (limit - partial.lanes.work(lane)) as f64
                });
        }
        let mut more = 0.0;
        for &(job, density) in self.by_density.iter().filter(|(job, _)| self.is_open[*job]) {
            let mut length = 0;
            for slice in self.spans[job].clone() {
                length += if self.room[slice] > 0 {
                    self.moments[slice + 1] - self.moments[slice]
                } else {
                    0
                };
                self.room[slice] -= 1;
            }
            more += density * budget.min(length as f64);
            budget -= length as f64;
            if budget <= 0.0 {
                break;
            }
        }
        rounded(partial, more)
    }

    /// The second bound of section 5.3: in each slice every machine takes its densest job, even if another has it too.
    pub fn each_machine_alone(&mut self, partial: &Partial) -> i64 {
        let mut more = 0.0;
        for lane in 0..partial.lane_count() {
            self.best.clear();
            self.best.resize(self.moments.len(), 0.0);
            for job in (partial.next..self.spans.len()).filter(|&job| partial.can_follow(job, lane))
            {
                let work = partial.problem.jobs[job];
                let density =
                    partial.worth(job, lane).unwrap_or(0) as f64 / (work.end - work.start) as f64;
                self.best[self.spans[job].clone()]
                    .iter_mut()
                    .for_each(|best| *best = best.max(density));
            }
            more += self
                .best
                .iter()
                .zip(self.moments.windows(2))
                .map(|(best, slice)| best * (slice[1] - slice[0]) as f64)
                .sum::<f64>();
        }
        rounded(partial, more)
    }
}

/// Each machine takes its longest path, even through jobs that another takes; also the number of machines that gain
/// anything.
pub fn path_bound(partial: &Partial, pricer: &mut Pricer) -> (i64, usize) {
    let (mut bound, mut useful, mut gains) = (partial.score, 0, Vec::new());
    for lane in 0..partial.lane_count() {
        let group = partial.group(lane);
        let is_open = |job: usize| job >= partial.next && partial.can_follow(job, lane);
        gains.clear();
        gains.extend(group.candidates.iter().map(|candidate| {
            if is_open(candidate.job as usize) {
                candidate.worth as f64
            } else {
                0.0
            }
        }));
        let gain = pricer.unlimited(group, &gains) as i64;
        (bound, useful) = (bound + gain, useful + usize::from(gain > 0));
    }
    (bound, useful)
}

/// Min-cost flow on the open jobs, each at its best worth, as if any machine could take any of them once it is ready.
pub fn flow_bound(partial: &Partial) -> i64 {
    let lanes = 0..partial.lane_count();
    let buffer = lanes
        .clone()
        .map(|lane| partial.group(lane).rules.buffer)
        .min()
        .unwrap_or(0);
    let interval = |job: usize| {
        let (work, worth) = (
            partial.problem.jobs[job],
            lanes
                .clone()
                .filter_map(|lane| partial.worth(job, lane))
                .max(),
        );
        Interval {
            start: work.start,
            end: work.end + buffer,
            weight: worth.unwrap_or(0).into(),
        }
    };
    let intervals: Vec<Interval> = partial.open_jobs().map(interval).collect();
    partial.score
        + Flow::solved_from(
            intervals,
            &lanes
                .clone()
                .map(|lane| partial.ready(lane))
                .collect::<Vec<_>>(),
        )
        .weight as i64
}

/// The best that one machine can do with `first` as its first job.
pub fn best_after(problem: &Problem, first: u32, pricer: &mut Pricer) -> i64 {
    let group = &problem.groups[0];
    let gain = |(pick, candidate): (u32, &Candidate)| {
        if pick >= first {
            candidate.worth as f64
        } else {
            0.0
        }
    };
    let gains: Vec<f64> = (0..).zip(&group.candidates).map(gain).collect();
    pricer
        .price(
            group,
            &gains,
            &Ask {
                forced: &[first],
                ..Ask::EXACT
            },
        )
        .ceiling as i64
}
