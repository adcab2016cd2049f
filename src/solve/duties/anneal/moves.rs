//! The moves of annealing.
//!
//! One exchanges a stretch of a duty, or all the rest of it, with whatever another has at that time. Others put a job in, in
//! place of those that are in its way, or take some out. Each job can always follow the one before it.

use std::ops::Range;

use super::{Annealer, NO_LANE};
use crate::engine::index::JobIndex;

impl Annealer<'_> {
    /// Says whether a move was made.
    pub(super) fn try_move(&mut self) -> bool {
        let mut job = self.any_job();
        if !self.left_out.is_empty() && self.random.u8(..8) == 0 {
            job = self.left_out[self.random.usize(..self.left_out.len())];
        } else if !self.faulty.is_empty() && self.random.bool() {
            let jobs = &self.lanes[self.faulty[self.random.usize(..self.faulty.len())]].jobs;
            job = jobs
                .get(self.random.usize(..jobs.len().max(1)))
                .copied()
                .unwrap_or(job);
        } else if !self.strays.is_empty() && self.random.u8(..4) > 0 {
            job = self.strays[self.random.usize(..self.strays.len())];
        }
        let other = self.any_job();
        let (own, mut other) = (self.lane_of[job], self.lane_of[other]);
        if other == NO_LANE || self.random.u8(..8) == 0 {
            other = self.random.usize(..self.lanes.len());
        }
        if self.homes[job] != NO_LANE && self.homes[job] != own && self.random.u8(..4) == 0 {
            other = self.homes[job];
        }
        if own == NO_LANE {
            return self.try_insert(job, other);
        }
        let (jobs, kind) = (&self.lanes[own].jobs, self.random.u8(..16));
        let at = jobs.partition_point(|&earlier| earlier < job);
        let stretch =
            at..(at + 1 + self.random.usize(..3) * self.random.usize(..3)).min(jobs.len());
        match kind {
            _ if own == other => self.try_remove(own, stretch),
            0 if !self.problem.jobs[job].required => self.try_remove(own, stretch),
            0..7 => self.try_exchange(own, at..jobs.len(), other, [false, true]),
            7..9 => self.try_exchange(own, 0..at + 1, other, [true, false]),
            9 => self.try_exchange(own, 0..jobs.len(), other, [true, true]),
            _ => self.try_exchange(own, stretch, other, [false, false]),
        }
    }

    fn any_job(&mut self) -> JobIndex {
        JobIndex::from(self.random.usize(..self.problem.jobs.len()))
    }

    /// The jobs of `lane` that have to go if it is to have those from `first` to `last`, and all before or after them if
    /// those `sides` are to go too.
    fn in_the_way(
        &self,
        lane: usize,
        [first, last]: [JobIndex; 2],
        sides: [bool; 2],
    ) -> Range<usize> {
        let (jobs, pool) = (&self.lanes[lane].jobs, self.pool(lane));
        let (mut start, mut end) = (0, jobs.len());
        if !sides[0] {
            start = jobs.partition_point(|&job| job < first);
            while start > 0 && self.problem.link(pool, jobs[start - 1], first).is_none() {
                start -= 1;
            }
        }
        if !sides[1] {
            end = jobs.partition_point(|&job| job < last);
            while end < jobs.len() && self.problem.link(pool, last, jobs[end]).is_none() {
                end += 1;
            }
        }
        start..end
    }

    fn try_exchange(
        &mut self,
        own: usize,
        given: Range<usize>,
        other: usize,
        sides: [bool; 2],
    ) -> bool {
        let (jobs, others, pool) = (
            &self.lanes[own].jobs,
            &self.lanes[other].jobs,
            self.pool(own),
        );
        let taken = self.in_the_way(other, [jobs[given.start], jobs[given.end - 1]], sides);
        let (before, incoming, after) = (
            &jobs[..given.start],
            &others[taken.clone()],
            &jobs[given.end..],
        );
        let clashes = |first: &[JobIndex], second: &[JobIndex]| {
            first
                .last()
                .zip(second.first())
                .is_some_and(|(&first, &second)| self.problem.link(pool, first, second).is_none())
        };
        if clashes(before, incoming) || clashes(incoming, after) {
            return false;
        }
        draft(&mut self.drafts[0], [before, incoming, after]);
        draft(
            &mut self.drafts[1],
            [&others[..taken.start], &jobs[given], &others[taken.end..]],
        );
        let Some(first) = self.problem.rate(pool, &self.drafts[0]) else {
            return false;
        };
        let Some(second) = self.problem.rate(self.pool(other), &self.drafts[1]) else {
            return false;
        };
        self.consider(&[(own, first), (other, second)], 0)
    }

    fn try_insert(&mut self, job: JobIndex, lane: usize) -> bool {
        let (jobs, gone) = (
            &self.lanes[lane].jobs,
            self.in_the_way(lane, [job; 2], [false; 2]),
        );
        let penalties = jobs[gone.clone()]
            .iter()
            .map(|&other| self.penalty(other))
            .sum::<i64>()
            - self.penalty(job);
        draft(
            &mut self.drafts[0],
            [&jobs[..gone.start], &[job], &jobs[gone.end..]],
        );
        self.problem
            .rate(self.pool(lane), &self.drafts[0])
            .is_some_and(|rating| self.consider(&[(lane, rating)], penalties))
    }

    fn try_remove(&mut self, lane: usize, gone: Range<usize>) -> bool {
        let jobs = &self.lanes[lane].jobs;
        let penalties = jobs[gone.clone()]
            .iter()
            .map(|&job| self.penalty(job))
            .sum();
        draft(
            &mut self.drafts[0],
            [&jobs[..gone.start], &[], &jobs[gone.end..]],
        );
        self.problem
            .rate(self.pool(lane), &self.drafts[0])
            .is_some_and(|rating| self.consider(&[(lane, rating)], penalties))
    }
}

fn draft(jobs: &mut Vec<JobIndex>, pieces: [&[JobIndex]; 3]) {
    jobs.clear();
    for piece in pieces {
        jobs.extend_from_slice(piece);
    }
}
