//! A plan in which the jobs that start first have been decided: the node of the thesis's searches and of the beam.

use std::rc::Rc;

use crate::solve::Choice;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Group, Problem};

/// A job goes to a lane, or is left out.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub job: usize,
    pub lane: Option<usize>,
}

#[derive(Clone)]
pub struct Partial<'a> {
    pub problem: &'a Problem,
    pub lanes: Lanes<'a>,
    pub score: i64,
    /// The jobs before this one are decided.
    pub next: usize,
    pub rejected: Vec<usize>,
    /// For each group and job, its pick, unless it is worthless there or ruled out.
    pub picks: Rc<Vec<Vec<Option<u32>>>>,
}

impl<'a> Partial<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let picks_of = |group: &Group| {
            let mut picks = vec![None; problem.jobs.len()];
            (0..)
                .zip(&group.candidates)
                .filter(|(_, candidate)| candidate.worth > 0)
                .for_each(|(pick, candidate)| picks[candidate.job as usize] = Some(pick));
            picks
        };
        let picks = Rc::new(problem.groups.iter().map(picks_of).collect());
        Self {
            problem,
            lanes: Lanes::empty(problem),
            score: 0,
            next: 0,
            rejected: Vec::new(),
            picks,
        }
    }

    pub fn lane_count(&self) -> usize {
        self.lanes.all().len()
    }

    pub fn group(&self, lane: usize) -> &'a Group {
        &self.problem.groups[self.lanes.all()[lane].group]
    }

    pub fn pick(&self, job: usize, lane: usize) -> Option<u32> {
        self.picks[self.lanes.all()[lane].group][job]
    }

    pub fn worth(&self, job: usize, lane: usize) -> Option<i64> {
        Some(self.group(lane).candidates[self.pick(job, lane)? as usize].worth)
    }

    /// When the lane can start another job.
    pub fn ready(&self, lane: usize) -> i64 {
        let group = self.group(lane);
        self.lanes.all()[lane]
            .picks
            .last()
            .map_or(i64::MIN, |&last| {
                group.candidates[last as usize].end + group.rules.buffer
            })
    }

    /// When the lane's spread limit runs out.
    pub fn deadline(&self, lane: usize) -> i64 {
        let group = self.group(lane);
        let first = self.lanes.all()[lane]
            .picks
            .first()
            .zip(group.rules.max_spread);
        first.map_or(i64::MAX, |(&first, spread)| {
            group.candidates[first as usize].start + spread
        })
    }

    /// Whether `job` could follow what the lane has.
    pub fn can_follow(&self, job: usize, lane: usize) -> bool {
        self.problem.jobs[job].start >= self.ready(lane)
            && self
                .pick(job, lane)
                .is_some_and(|pick| self.lanes.fits(lane, pick))
    }

    /// The undecided jobs that some lane can still take.
    pub fn open_jobs(&self) -> impl Iterator<Item = usize> {
        (self.next..self.problem.jobs.len())
            .filter(|&job| (0..self.lane_count()).any(|lane| self.can_follow(job, lane)))
    }

    /// The ways to decide the next job that can go anywhere. Of alike machines that are empty, only the first is tried.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        let lanes = self.lanes.all();
        let is_repeat = |lane: usize| {
            lane > 0
                && lanes[lane - 1].picks.is_empty()
                && lanes[lane - 1].group == lanes[lane].group
        };
        self.open_jobs().take(1).flat_map(move |job| {
            let places = (0..lanes.len())
                .filter(move |&lane| !is_repeat(lane) && self.can_follow(job, lane));
            places
                .map(Some)
                .chain([None])
                .map(move |lane| Verdict { job, lane })
        })
    }

    pub fn put(&mut self, job: usize, lane: usize) {
        if let Some(pick) = self
            .pick(job, lane)
            .filter(|&pick| self.lanes.try_insert(lane, pick))
        {
            self.score += self.group(lane).candidates[pick as usize].worth;
        }
    }

    pub fn take_back(&mut self, job: usize, lane: usize) {
        if let Some(pick) = self.pick(job, lane) {
            self.lanes.remove(lane, pick);
            self.score -= self.group(lane).candidates[pick as usize].worth;
        }
    }

    /// Decides a job, and leaves out any before it that could go nowhere. Returns the old `next`, for [`Self::undo`].
    pub fn decide(&mut self, Verdict { job, lane }: Verdict) -> usize {
        lane.into_iter().for_each(|lane| self.put(job, lane));
        self.rejected
            .extend((self.next..=job).filter(|&other| self.lanes.holder(other).is_none()));
        std::mem::replace(&mut self.next, job + 1)
    }

    pub fn undo(&mut self, Verdict { job, lane }: Verdict, next: usize) {
        lane.into_iter().for_each(|lane| self.take_back(job, lane));
        self.rejected
            .truncate(self.rejected.partition_point(|&other| other < next));
        self.next = next;
    }

    pub fn choice(&self, Verdict { job, lane }: Verdict) -> Choice {
        let id = self.problem.jobs[job].id;
        lane.map_or(Choice::Skip(id), |lane| {
            Choice::Place(
                id,
                self.group(lane).machines
                    [lane - self.lanes.of_group(self.lanes.all()[lane].group).start],
            )
        })
    }
}
