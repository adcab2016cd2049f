//! One part of a stage in whole numbers, and what a duty scores.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use typed_index_collections::{TiVec, ti_vec};

use super::Part;
use super::certificate::Certificate;
use super::network::Network;
use crate::Request;
pub use crate::engine::counting::Limits;
use crate::engine::counting::{self, Demand};
use crate::engine::formulation::Formulation;
use crate::engine::index::{JobIndex, PoolIndex};
use crate::engine::journeys::{Journeys, Place};
use crate::engine::scoring::Assignment;
use crate::run::sink::Sink;
use model::{JobId, MachineId};

/// Every time is below this, and a limit of this length is none.
pub const NEVER: i64 = 1 << 30;

#[derive(Clone)]
pub struct Problem {
    /// In order of start.
    pub jobs: TiVec<JobIndex, Job>,
    pub pools: TiVec<PoolIndex, Pool>,
    pub journeys: Arc<Journeys>,
    /// No plan uses fewer machines.
    pub fewest: usize,
    /// The same, as far as the stage before has proved it.
    pub fewest_before: usize,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub id: JobId,
    pub start: i64,
    /// Zero throughout, unless there are daily limits.
    pub day: i64,
    pub before: i64,
    pub after: i64,
    pub origin: Place,
    pub destination: Place,
    pub required: bool,
}

#[derive(Clone)]
pub struct Pool {
    pub machines: Vec<MachineId>,
    pub cost: i64,
    pub limits: Limits,
    /// `None` for a job that it cannot take.
    pub worths: TiVec<JobIndex, Option<i64>>,
    pub network: Arc<Network>,
}

/// The jobs of one machine, in order. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Duty {
    pub pool: PoolIndex,
    pub jobs: Vec<JobIndex>,
}

pub struct Solution {
    pub duties: Vec<Duty>,
    score: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rating {
    pub score: i64,
    /// By how long it passes its limits, all added up.
    pub excess: i64,
}

impl Problem {
    pub fn job_indices(&self) -> impl DoubleEndedIterator<Item = JobIndex> + Clone + use<> {
        (0..self.jobs.len()).map(JobIndex::from)
    }

    pub fn machine_count(&self) -> usize {
        self.pools.iter().map(|pool| pool.machines.len()).sum()
    }

    /// On each pool that can take it.
    pub fn worths(&self, job: JobIndex) -> impl Iterator<Item = i64> {
        self.pools.iter().filter_map(move |pool| pool.worths[job])
    }

    /// The end of `job` on the quickest machine.
    pub fn soonest_end(&self, job: JobIndex) -> i64 {
        let ends = self.pools.iter().map(|pool| pool.network.ends[job]);
        ends.min().unwrap_or(self.jobs[job].start + 1)
    }

    /// What the jobs can be worth at the most, whatever that costs.
    pub fn ceiling(&self) -> i64 {
        let best = |job| {
            self.worths(job)
                .chain((!self.jobs[job].required).then_some(0))
                .max()
                .unwrap_or(0)
        };
        self.job_indices().map(best).sum()
    }

    /// The largest worth or cost, whatever its sign, or else 1.
    pub fn largest_amount(&self) -> i64 {
        let amounts = self
            .pools
            .iter()
            .flat_map(|pool| pool.worths.iter().flatten().chain([&pool.cost]));
        amounts
            .map(|amount| amount.abs())
            .fold(self.journeys.dearest.max(1), i64::max)
    }

    /// The cost of `second` following `first` on `pool`, and whether there is a break between them. `None` if it cannot.
    #[inline(always)]
    pub fn link(&self, pool: &Pool, first: JobIndex, second: JobIndex) -> Option<(i64, bool)> {
        let (from, to) = (&self.jobs[first], &self.jobs[second]);
        if to.start < pool.network.ends[first] {
            return None;
        }
        let journey = self.journeys.between(from.destination, to.origin)?;
        let idle = to.start - pool.network.ends[first] - journey.time;
        let terms = pool.network.terms;
        (idle >= from.after + terms.buffer + to.before)
            .then_some((journey.cost, idle >= terms.min_break))
    }

    /// `None` if the pool cannot take one of `jobs`, or one cannot follow the one before.
    #[inline]
    pub fn rate(&self, pool: &Pool, jobs: &[JobIndex]) -> Option<Rating> {
        let Some(&first) = jobs.first() else {
            return Some(Rating::default());
        };
        let (limits, ends) = (pool.limits, &pool.network.ends);
        let over = |used: i64, limit: i64| (used - limit).max(0);
        let (mut score, mut excess, mut last) = (pool.worths[first]? - pool.cost, 0, first);
        let mut work = ends[first] - self.jobs[first].start;
        // The work that there was when the stretch began and when the day did, and the day's first start.
        let (mut rested_at, mut woke_at, mut dawn) = (0, 0, self.jobs[first].start);
        for &job in &jobs[1..] {
            let (cost, is_break) = self.link(pool, last, job)?;
            score += pool.worths[job]? - cost;
            if is_break {
                excess += over(work - rested_at, limits.stretch);
                rested_at = work;
            }
            if self.jobs[job].day != self.jobs[last].day {
                excess += over(work - woke_at, limits.daily_work)
                    + over(ends[last] - dawn, limits.daily_spread);
                (woke_at, dawn) = (work, self.jobs[job].start);
            }
            work += ends[job] - self.jobs[job].start;
            last = job;
        }
        excess += over(work - rested_at, limits.stretch)
            + over(work - woke_at, limits.daily_work)
            + over(ends[last] - dawn, limits.daily_spread);
        excess +=
            over(work, limits.work) + over(ends[last] - self.jobs[first].start, limits.spread);
        Some(Rating { score, excess })
    }

    /// `None` if it is not legal.
    pub fn score(&self, duty: &Duty) -> Option<i64> {
        self.rate(&self.pools[duty.pool], &duty.jobs)
            .filter(|rating| rating.excess == 0)
            .map(|rating| rating.score)
    }

    /// `None` unless `duties` are a plan.
    fn solution(&self, mut duties: Vec<Duty>) -> Option<Solution> {
        let mut is_held: TiVec<JobIndex, bool> = ti_vec![false; self.jobs.len()];
        let mut idle: TiVec<PoolIndex, usize> =
            self.pools.iter().map(|pool| pool.machines.len()).collect();
        let mut score = 0;
        for duty in &duties {
            idle[duty.pool] = idle[duty.pool].checked_sub(1)?;
            score += self.score(duty)?;
            let is_twice = |&job: &JobIndex| std::mem::replace(&mut is_held[job], true);
            if duty.jobs.iter().any(is_twice) {
                return None;
            }
        }
        duties.sort_unstable_by_key(|duty| (duty.pool, duty.jobs[0]));
        let is_complete = self
            .job_indices()
            .all(|job| is_held[job] || !self.jobs[job].required);
        is_complete.then_some(Solution { duties, score })
    }
}

impl Part<'_> {
    /// Says whether `duties` are a plan, and the best so far.
    pub fn offer(&self, duties: Vec<Duty>) -> bool {
        self.problem
            .solution(duties)
            .is_some_and(|solution| self.keep(solution))
    }
}

impl Formulation for Problem {
    type Solution = Solution;
    type Certificate = Certificate;
    type Prices = ();

    fn listed_jobs(&self) -> impl Iterator<Item = (JobId, bool)> {
        self.jobs.iter().map(|job| (job.id, job.required))
    }

    fn score_range(&self) -> (i64, i64) {
        let worst = |job| self.worths(job).fold(0, i64::min) - self.journeys.dearest;
        let costs = |pool: &Pool| pool.cost * pool.machines.len() as i64;
        let least = self.job_indices().map(worst).sum::<i64>();
        (
            least - self.pools.iter().map(costs).sum::<i64>(),
            self.ceiling(),
        )
    }

    fn score_of(&self, solution: &Solution) -> i64 {
        solution.score
    }

    fn demand(&self) -> Demand {
        let jobs = self.jobs.iter_enumerated().map(|(at, job)| counting::Job {
            worth: self.worths(at).max().unwrap_or(0),
            required: job.required,
            period: (job.start, self.soonest_end(at)),
            day: job.day,
        });
        let pools = self.pools.iter().map(|pool| counting::Pool {
            count: pool.machines.len(),
            cost: pool.cost,
            buffer: pool.network.terms.buffer,
            limits: pool.limits,
        });
        Demand {
            jobs: jobs.collect(),
            pools: pools.collect(),
        }
    }

    fn check(&self, certificate: &Certificate, _: i64, score: i64, sink: &Sink) -> Option<i64> {
        certificate.bound(self, score, sink)
    }

    /// The other jobs stay in the problem, since one may be the only way from one job to another.
    fn requiring(&self, jobs: &[JobId]) -> Vec<Self> {
        let (named, mut trial) = (FxHashSet::from_iter(jobs), self.clone());
        for job in &mut trial.jobs {
            job.required = named.contains(&job.id);
        }
        for pool in &mut trial.pools {
            pool.cost = 0;
            for worth in pool.worths.iter_mut().flatten() {
                *worth = 0;
            }
        }
        (trial.fewest, trial.fewest_before) = (trial.demand().machines_needed(), 0);
        vec![trial]
    }

    fn attempt(trial: &Part, request: &Request) {
        super::stage::attempt(trial, request);
    }
}

impl Assignment for Problem {
    /// The machines of a pool get its duties in order of first start.
    fn assigned(&self, solution: &Solution) -> impl Iterator<Item = (JobId, MachineId)> {
        let by_pool = solution.duties.chunk_by(|a, b| a.pool == b.pool);
        let lanes = by_pool.flat_map(|own| own.iter().zip(&self.pools[own[0].pool].machines));
        lanes.flat_map(move |(duty, &at)| duty.jobs.iter().map(move |&job| (self.jobs[job].id, at)))
    }
}
