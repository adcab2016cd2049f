//! A plan in which the jobs that start first have been decided: the node of the thesis's searches and of the beam.

use std::rc::Rc;

use typed_index_collections::TiVec;

use crate::Choice;
use crate::fixed::lanes::Lanes;
use crate::fixed::problem::{JobIndex, Pick, Pool, PoolIndex, Position, Problem};

/// A job goes to a lane, or is left out.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub job: JobIndex,
    pub lane: Option<usize>,
}

#[derive(Clone)]
pub struct Partial<'a> {
    pub problem: &'a Problem,
    pub lanes: Lanes<'a>,
    pub score: i64,
    /// The jobs before this one are decided.
    pub next: JobIndex,
    pub rejected: Vec<JobIndex>,
    /// For each pool and job, its pick, unless it is of no use there or ruled out.
    pub picks: Rc<TiVec<PoolIndex, TiVec<JobIndex, Option<Pick>>>>,
}

impl<'a> Partial<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let picks_of = |pool: &Pool| {
            let mut picks = problem.per_job(None);
            for (pick, candidate) in pool.candidates.iter_enumerated().filter(|(_, candidate)| {
                candidate.worth > 0
                    || problem.jobs[candidate.job].required
                    || problem.has_duty_rules()
            }) {
                picks[candidate.job] = Some(pick);
            }
            picks
        };
        let picks = Rc::new(problem.pools.iter().map(picks_of).collect());
        Self {
            problem,
            lanes: Lanes::empty(problem),
            score: 0,
            next: JobIndex::first(),
            rejected: Vec::new(),
            picks,
        }
    }

    pub fn lane_count(&self) -> usize {
        self.lanes.all().len()
    }

    pub fn pool(&self, lane: usize) -> &'a Pool {
        self.lanes.pool(lane)
    }

    pub fn pick(&self, job: JobIndex, lane: usize) -> Option<Pick> {
        self.picks[self.lanes.all()[lane].pool][job]
    }

    pub fn worth(&self, job: JobIndex, lane: usize) -> Option<i64> {
        Some(self.lanes.candidate(lane, self.pick(job, lane)?).worth)
    }

    /// When the lane can start another job.
    pub fn ready(&self, lane: usize) -> i64 {
        let pool = self.pool(lane);
        self.lanes.all()[lane]
            .picks
            .last()
            .map_or(i64::MIN, |&last| pool.ready_after(&pool.candidates[last]))
    }

    /// When the lane's spread limit runs out.
    pub fn deadline(&self, lane: usize) -> i64 {
        let pool = self.pool(lane);
        let first = self.lanes.all()[lane]
            .picks
            .first()
            .zip(pool.terms.max_spread);
        first.map_or(i64::MAX, |(&first, spread)| {
            pool.candidates[first].start + spread
        })
    }

    /// Whether `job` could follow what the lane has. With travel or breaks, it may need other jobs in between.
    pub fn can_follow(&self, job: JobIndex, lane: usize) -> bool {
        let fits = if self.problem.has_duty_rules() {
            Lanes::has_room
        } else {
            Lanes::fits
        };
        self.problem.jobs[job].start >= self.ready(lane)
            && self
                .pick(job, lane)
                .is_some_and(|pick| fits(&self.lanes, lane, pick))
    }

    fn can_be_next(&self, job: JobIndex, lane: usize) -> bool {
        self.can_follow(job, lane)
            && (!self.problem.has_duty_rules()
                || self
                    .pick(job, lane)
                    .is_some_and(|pick| self.lanes.fits(lane, pick)))
    }

    pub fn undecided(&self) -> impl Iterator<Item = JobIndex> + use<> {
        self.problem.jobs_from(self.next)
    }

    /// The undecided jobs that some lane can still take.
    pub fn open_jobs(&self) -> impl Iterator<Item = JobIndex> {
        self.undecided()
            .filter(|&job| (0..self.lane_count()).any(|lane| self.can_follow(job, lane)))
    }

    /// The ways to decide the next job that can go anywhere. Of alike machines that are empty, only the first is tried.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.open_jobs().take(1).flat_map(move |job| {
            let places = (0..self.lane_count())
                .filter(move |&lane| !self.lanes.is_repeat(lane) && self.can_be_next(job, lane));
            let is_optional = !self.problem.jobs[job].required;
            places
                .map(Some)
                .chain(is_optional.then_some(None))
                .map(move |lane| Verdict { job, lane })
        })
    }

    pub fn put(&mut self, job: JobIndex, lane: usize) {
        if let Some(pick) = self.pick(job, lane) {
            let gain = self.lanes.gain(lane, pick);
            self.score += if self.lanes.try_insert(lane, pick) {
                gain
            } else {
                0
            };
        }
    }

    pub fn take_back(&mut self, job: JobIndex, lane: usize) {
        if let Some(pick) = self.pick(job, lane) {
            self.lanes.remove(lane, pick);
            self.score -= self.lanes.gain(lane, pick);
        }
    }

    /// Decides a job, and leaves out any before it that could go nowhere. Returns the old `next`, for [`Self::undo`].
    pub fn decide(&mut self, Verdict { job, lane }: Verdict) -> JobIndex {
        if let Some(lane) = lane {
            self.put(job, lane);
        }
        self.rejected.extend(
            self.next
                .up_to(job.next())
                .filter(|&other| !self.lanes.is_placed(other)),
        );
        std::mem::replace(&mut self.next, job.next())
    }

    pub fn undo(&mut self, Verdict { job, lane }: Verdict, next: JobIndex) {
        if let Some(lane) = lane {
            self.take_back(job, lane);
        }
        self.rejected
            .truncate(self.rejected.partition_point(|&other| other < next));
        self.next = next;
    }

    pub fn choice(&self, Verdict { job, lane }: Verdict) -> Choice {
        let id = self.problem.jobs[job].id;
        lane.map_or(Choice::Skip(id), |lane| {
            Choice::Place(id, self.lanes.machine(lane))
        })
    }
}
