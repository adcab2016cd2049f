//! This formulation on the shared scaffold.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::certificate::{Certificate, Prices};
use super::lanes::Lanes;
use super::problem::{Lane, Pool, Problem, Solution};
use crate::Request;
use crate::engine::counting::{self, Demand, Limits};
use crate::engine::formulation::Formulation;
use crate::engine::scoring::Assignment;
use crate::run::sink::{Sink, lock};
use model::{JobId, MachineId};

pub type Part<'a> = crate::engine::part::Part<'a, Problem>;

impl Formulation for Problem {
    type Solution = Solution;
    type Certificate = Certificate;
    /// Those that prove most.
    type Prices = Option<Arc<Prices>>;

    fn listed_jobs(&self) -> impl Iterator<Item = (JobId, bool)> {
        self.jobs.iter().map(|job| (job.id, job.required))
    }

    fn score_range(&self) -> (i64, i64) {
        self.score_range()
    }

    fn score_of(&self, solution: &Solution) -> i64 {
        solution.score
    }

    fn demand(&self) -> Demand {
        let mut worths = self.per_job(0);
        for candidate in self.pools.iter().flat_map(|pool| &pool.candidates) {
            worths[candidate.job] = candidate.worth.max(worths[candidate.job]);
        }
        let jobs = self
            .jobs
            .iter()
            .zip(worths)
            .map(|(job, worth)| counting::Job {
                worth,
                required: job.required,
                period: (job.start, job.end),
                day: 0,
            });
        let pool = |pool: &Pool| counting::Pool {
            count: pool.count(),
            cost: pool.terms.cost,
            buffer: pool.terms.buffer.0,
            limits: Limits {
                work: pool.terms.max_work.unwrap_or(i64::MAX),
                spread: pool.terms.max_spread.unwrap_or(i64::MAX),
                ..Limits::NONE
            },
        };
        Demand {
            jobs: jobs.collect(),
            pools: self.pools.iter().map(pool).collect(),
        }
    }

    fn check(&self, certificate: &Certificate, claim: i64, score: i64, sink: &Sink) -> Option<i64> {
        certificate.bound(self, claim, score, sink)
    }

    fn requiring(&self, jobs: &[JobId]) -> Vec<Self> {
        let named = FxHashSet::from_iter(jobs);
        let jobs = self
            .job_indices()
            .filter(|&job| named.contains(&self.jobs[job].id));
        let mut trial = self.only(&Vec::from_iter(jobs));
        for pool in &mut trial.pools {
            pool.terms.cost = 0;
            for candidate in &mut pool.candidates {
                candidate.worth = 0;
            }
        }
        trial.split()
    }

    fn attempt(trial: &Part, request: &Request) {
        super::auto::attempt(trial, request);
    }
}

impl Assignment for Problem {
    fn assigned(&self, solution: &Solution) -> impl Iterator<Item = (JobId, MachineId)> {
        self.placements(&solution.lanes)
    }
}

impl Part<'_> {
    /// Keeps `lanes` if they are a solution and the best so far, and says whether they were.
    pub fn offer(&self, lanes: impl IntoIterator<Item = Lane>) -> bool {
        let solution = self.problem.solution(lanes);
        solution.is_some_and(|solution| solution.score > self.score() && self.keep(solution))
    }

    pub fn offer_lanes(&self, lanes: &Lanes) -> bool {
        lanes.score() > self.score() && self.offer(lanes.all().iter().cloned())
    }

    pub fn prices(&self) -> Option<Arc<Prices>> {
        lock(&self.shared_prices).clone()
    }

    /// Keeps `prices` if they prove more than any before them.
    pub fn offer_prices(&self, prices: Prices) {
        let (bound, prices) = (prices.bound.floor() as i64, Arc::new(prices));
        {
            let mut best = lock(&self.shared_prices);
            if best.as_ref().is_none_or(|old| prices.bound < old.bound) {
                *best = Some(Arc::clone(&prices));
            }
        }
        if prices.narrowed_by.is_some() {
            self.tighten_by(bound, Certificate::Prices(prices));
        } else {
            self.prove(bound, Certificate::Prices(prices));
        }
    }
}
