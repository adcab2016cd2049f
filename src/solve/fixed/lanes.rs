//! A plan under construction: one lane for every machine, legal at all times, though required jobs may be missing.

use std::ops::Range;

use typed_index_collections::TiVec;

use super::problem::{
    Candidate, Gains, JobIndex, Lane, Pick, Pool, PoolIndex, Problem, Row, SideState,
};
use model::{JobId, MachineId};

/// A lane is named by its position here.
#[derive(Clone)]
pub struct Lanes<'a> {
    problem: &'a Problem,
    lanes: Vec<Lane>,
    work: Vec<i64>,
    /// The lanes of each pool.
    ranges: TiVec<PoolIndex, Range<usize>>,
    is_used: TiVec<Row, bool>,
    side: Option<Box<SideState<'a>>>,
}

impl<'a> Lanes<'a> {
    pub fn empty(problem: &'a Problem) -> Self {
        let (mut lanes, mut ranges) = (Vec::new(), TiVec::new());
        for (at, pool) in problem.pools.iter_enumerated() {
            ranges.push(lanes.len()..lanes.len() + pool.count());
            lanes.resize(lanes.len() + pool.count(), Lane::empty(at));
        }
        Self {
            problem,
            work: vec![0; lanes.len()],
            lanes,
            ranges,
            is_used: problem.per_row(false),
            side: problem.side.as_ref().map(|side| Box::new(side.start())),
        }
    }

    /// As much of `lanes` as fits together, the first served first.
    pub fn holding<'l>(problem: &'a Problem, lanes: impl IntoIterator<Item = &'l Lane>) -> Self {
        let mut all = Self::empty(problem);
        let mut free = all.ranges.clone();
        for lane in lanes {
            if let Some(at) = free[lane.pool].next() {
                all.insert_all(at, &lane.picks);
            }
        }
        all
    }

    pub fn all(&self) -> &[Lane] {
        &self.lanes
    }

    pub fn of_pool(&self, pool: PoolIndex) -> Range<usize> {
        self.ranges[pool].clone()
    }

    pub fn pool(&self, lane: usize) -> &'a Pool {
        &self.problem.pools[self.lanes[lane].pool]
    }

    pub fn candidate(&self, lane: usize, pick: Pick) -> &'a Candidate {
        &self.pool(lane).candidates[pick]
    }

    /// Where `job` stands among the lane's candidates, if it is one.
    pub fn pick(&self, lane: usize, job: JobIndex) -> Option<Pick> {
        self.problem.pick(self.lanes[lane].pool, job)
    }

    pub fn work(&self, lane: usize) -> i64 {
        self.work[lane]
    }

    pub fn is_placed(&self, job: JobIndex) -> bool {
        self.is_used[job.row()]
    }

    pub fn score(&self) -> i64 {
        self.lanes
            .iter()
            .map(|lane| self.problem.pools[lane.pool].score(&lane.picks))
            .sum::<i64>()
            - self.travel_cost()
    }

    /// How many required jobs it lacks.
    pub fn missing(&self) -> usize {
        let jobs = self.problem.jobs.iter_enumerated();
        jobs.filter(|&(at, job)| job.required && !self.is_placed(at))
            .count()
    }

    pub fn travel_cost(&self) -> i64 {
        self.side.as_ref().map_or(0, |side| side.cost)
    }

    pub fn machine(&self, lane: usize) -> MachineId {
        self.pool(lane).machines[lane - self.ranges[self.lanes[lane].pool].start]
    }

    fn job_id(&self, lane: usize, pick: Pick) -> JobId {
        self.problem.jobs[self.candidate(lane, pick).job].id
    }

    /// What the candidate would add to the score, if it fits.
    pub fn gain(&self, lane: usize, pick: Pick) -> i64 {
        let cost = match &self.side {
            _ if self.lanes[lane].picks.is_empty() => self.pool(lane).terms.cost,
            Some(side) => side.cost_of_adding(self.job_id(lane, pick), self.machine(lane)),
            None => 0,
        };
        self.candidate(lane, pick).worth - cost
    }

    /// Whether the lane is empty, and so is an alike one just before it.
    pub fn is_repeat(&self, lane: usize) -> bool {
        lane > 0 && self.lanes[lane].picks.is_empty() && self.lanes[lane - 1] == self.lanes[lane]
    }

    /// Whether the lane stays legal without a job that it has.
    pub fn can_spare(&self, lane: usize, pick: Pick) -> bool {
        self.side
            .as_ref()
            .is_none_or(|side| side.can_spare(self.job_id(lane, pick)))
    }

    /// The worth of each of the lane's candidates, or nothing where one of its rows is in use or a side rule is against it.
    pub fn free_worths(&self, lane: usize, worths: &mut Gains) {
        let pool = self.pool(lane);
        let worth = |pick| {
            if self.has_free_rows(pool, pick) && (self.side.is_none() || self.fits(lane, pick)) {
                pool.candidates[pick].worth as f64
            } else {
                0.0
            }
        };
        worths.clear();
        worths.extend(pool.picks().map(worth));
    }

    fn has_free_rows(&self, pool: &Pool, pick: Pick) -> bool {
        pool.rows_of(pick).all(|row| !self.is_used[row])
    }

    /// Whether the candidate at `pick` could join `lane` as things stand.
    pub fn fits(&self, lane: usize, pick: Pick) -> bool {
        self.has_room(lane, pick)
            && self
                .side
                .as_ref()
                .is_none_or(|side| side.allows(self.job_id(lane, pick), self.machine(lane)))
    }

    /// The same without the side rules.
    pub fn has_room(&self, lane: usize, pick: Pick) -> bool {
        let (pool, picks) = (self.pool(lane), &self.lanes[lane].picks);
        let candidate = &pool.candidates[pick];
        let is_last = picks.last().is_none_or(|&last| last < pick);
        let at = if is_last {
            picks.len()
        } else {
            picks.partition_point(|&other| other < pick)
        };
        let spread = || match (picks.first(), picks.last()) {
            (Some(&first), Some(&last)) => {
                pool.candidates[last].end.max(candidate.end)
                    - pool.candidates[first].start.min(candidate.start)
            }
            _ => 0,
        };
        picks[..at]
            .last()
            .is_none_or(|&previous| pool.can_follow(previous, pick))
            && picks
                .get(at)
                .is_none_or(|&next| pool.can_follow(pick, next))
            && pool
                .terms
                .max_work
                .is_none_or(|limit| self.work[lane] + candidate.length() <= limit)
            && pool.terms.max_spread.is_none_or(|limit| spread() <= limit)
            && self.has_free_rows(pool, pick)
    }

    /// Says whether the candidate fitted.
    pub fn try_insert(&mut self, lane: usize, pick: Pick) -> bool {
        let fits = self.fits(lane, pick);
        if fits {
            let picks = &mut self.lanes[lane].picks;
            picks.insert(picks.partition_point(|&other| other < pick), pick);
            self.account(lane, pick, true);
        }
        fits
    }

    /// Inserts those of `picks` that fit.
    pub fn insert_all(&mut self, lane: usize, picks: &[Pick]) {
        for &pick in picks {
            self.try_insert(lane, pick);
        }
    }

    pub fn remove(&mut self, lane: usize, pick: Pick) {
        self.lanes[lane].picks.retain(|&other| other != pick);
        self.account(lane, pick, false);
    }

    fn account(&mut self, lane: usize, pick: Pick, is_added: bool) {
        let pool = self.pool(lane);
        self.work[lane] += pool.candidates[pick].length() * if is_added { 1 } else { -1 };
        for row in pool.rows_of(pick) {
            self.is_used[row] = is_added;
        }
        if let Some(mut side) = self.side.take() {
            let change = if is_added {
                SideState::add
            } else {
                SideState::remove
            };
            change(&mut side, self.job_id(lane, pick), self.machine(lane));
            self.side = Some(side);
        }
    }

    /// Puts `job` where it adds most, on the first such machine, unless that loses value and it need not be placed.
    pub fn place(&mut self, job: JobIndex) {
        if self.is_placed(job) {
            return;
        }
        let mut best: Option<(i64, usize, Pick)> = None;
        for &option in &self.problem.options[job] {
            let worth = self.problem.candidate(option).worth;
            let cost = self.problem.pools[option.pool].terms.cost;
            for lane in self.of_pool(option.pool) {
                if best.is_some_and(|(gain, ..)| gain >= worth) {
                    break;
                }
                let gain = if self.lanes[lane].picks.is_empty() {
                    worth - cost
                } else {
                    worth
                };
                if best.is_none_or(|(other, ..)| gain > other) && self.fits(lane, option.pick) {
                    best = Some((gain, lane, option.pick));
                }
            }
        }
        if let Some((_, lane, pick)) =
            best.filter(|&(gain, ..)| gain >= 0 || self.problem.jobs[job].required)
        {
            self.try_insert(lane, pick);
        }
    }

    /// Places whatever still fits, the required jobs first.
    pub fn fill(&mut self) {
        for required in [true, false] {
            for job in self.problem.job_indices() {
                if self.problem.jobs[job].required == required {
                    self.place(job);
                }
            }
        }
    }
}
