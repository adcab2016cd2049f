//! The Lagrangean relaxation of Kroon, Salomon and Van Wassenhove (1995), section 3.
//!
//! With a price on each job in place of "at most once", each class of machines is a min-cost flow, and the flows plus
//! the prices bound the optimum. Blocked neighbours and resources get prices in the same way, and the price of a required
//! job can be negative. Prices are whole numbers of 1/65,536, so the bound is exact.

use typed_index_collections::TiVec;

use super::shared_rows::{SharedRow, UNIT, shared_rows};
use crate::fixed::certificate::{Certificate, ExactPrices};
use crate::fixed::flow::{Flow, Interval};
use crate::fixed::lanes::Lanes;
use crate::fixed::pricing::{Ask, Pricer};
use crate::fixed::problem::{Gains, JobIndex, Pick, Pool, PoolIndex, Position, Problem, Row};

pub const SCALE: i128 = 1 << 16;
/// Prices that run away, where there is no plan, stop short of overflow.
const DEAREST: i128 = 1 << 70;

pub struct Relaxed<'a> {
    problem: &'a Problem,
    prices: TiVec<Row, i128>,
    shared: Vec<(SharedRow, i128)>,
    /// What each job pays for its resources.
    rents: TiVec<JobIndex, i128>,
    /// Each weighs what it gains net of the machines that it uses.
    flows: TiVec<PoolIndex, Flow>,
}

/// How far the flows stay within each row, and then within each shared row.
pub struct Slack(Vec<f64>);

impl Slack {
    pub fn norm(&self) -> f64 {
        self.0.iter().map(|slack| slack * slack).sum()
    }
}

impl<'a> Relaxed<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            prices: problem.per_row(0),
            shared: shared_rows(problem)
                .into_iter()
                .map(|row| (row, 0))
                .collect(),
            rents: problem.per_job(0),
            flows: TiVec::new(),
        }
    }

    /// Finds the flows for the present prices.
    pub fn solve(&mut self) {
        self.flows = self
            .problem
            .pools
            .keys()
            .map(|pool| self.flow(pool, None))
            .collect();
    }

    fn charge(&self, pool: &Pool, pick: Pick) -> i128 {
        pool.rows_of(pick).map(|row| self.prices[row]).sum::<i128>()
            + self.rents[pool.candidates[pick].job]
    }

    fn flow(&self, pool: PoolIndex, without: Option<JobIndex>) -> Flow {
        let pool = &self.problem.pools[pool];
        let interval = |pick: Pick| {
            let candidate = &pool.candidates[pick];
            let weight = i128::from(candidate.worth) * SCALE - self.charge(pool, pick);
            Interval::of(
                candidate,
                pool,
                if without == Some(candidate.job) {
                    0
                } else {
                    weight
                },
            )
        };
        let mut flow = Flow::new(&Vec::from_iter(pool.picks().map(interval)));
        let cost = i128::from(pool.terms.cost) * SCALE;
        let in_use = (0..pool.count())
            .take_while(|_| flow.add_machine(cost))
            .count();
        flow.weight -= cost * in_use as i128;
        flow
    }

    /// The pools whose flows take `job`.
    fn takers(&self, job: JobIndex) -> impl Iterator<Item = PoolIndex> {
        let taken = self.problem.options[job]
            .iter()
            .filter(|id| self.flows[id.pool].chosen[id.pick.position()]);
        taken.map(|id| id.pool)
    }

    pub fn bound(&self) -> i128 {
        let shared = self
            .shared
            .iter()
            .map(|(row, price)| price * row.capacity / UNIT);
        let flows = self.flows.iter().map(|flow| flow.weight);
        self.prices.iter().copied().chain(shared).chain(flows).sum()
    }

    /// `None` with resources, of which the check knows nothing.
    pub fn certificate(&self) -> Option<Certificate> {
        self.shared.is_empty().then(|| {
            Certificate::Exact(ExactPrices {
                scale: SCALE,
                rows: self.prices.clone(),
                candidates: self.flows.iter().map(Flow::prices).collect(),
            })
        })
    }

    /// A row of blocks or of a resource that has room and no price has no slack here. There are many such, and they
    /// would only shorten the step.
    pub fn slack(&self) -> Slack {
        let (problem, mut slack) = (self.problem, self.problem.per_row(1.0f64));
        for (pool, flow) in problem.pools.iter().zip(&self.flows) {
            for row in flow.picks().flat_map(|pick| pool.rows_of(pick)) {
                slack[row] -= 1.0;
            }
        }
        let shared = self.shared.iter().map(|(row, _)| {
            let used = row
                .jobs
                .iter()
                .map(|&(job, share)| share * self.takers(job).count() as i128);
            (row.capacity - used.sum::<i128>()) as f64 / UNIT as f64
        });
        let mut slack = Vec::from_iter(slack.into_iter().chain(shared));
        let prices = self
            .prices
            .iter()
            .chain(self.shared.iter().map(|(_, price)| price));
        for (slack, _) in slack
            .iter_mut()
            .zip(prices)
            .skip(problem.jobs.len())
            .filter(|(_, price)| **price == 0)
        {
            *slack = slack.min(0.0);
        }
        Slack(slack)
    }

    /// Lowers each price by `length` times its slack.
    pub fn step(&mut self, length: f64, Slack(slack): &Slack) {
        let moved = |price: i128, slack: f64, least| {
            price
                .saturating_sub((length * slack) as i128)
                .clamp(least, DEAREST)
        };
        for ((row, price), &slack) in self.prices.iter_mut_enumerated().zip(slack) {
            *price = moved(
                *price,
                slack,
                if self.problem.is_required(row) {
                    -DEAREST
                } else {
                    0
                },
            );
        }
        self.rents.fill(0);
        for ((row, price), &slack) in self.shared.iter_mut().zip(&slack[self.prices.len()..]) {
            *price = moved(*price, slack, 0);
            for &(job, share) in &row.jobs {
                self.rents[job] += *price * share / UNIT;
            }
        }
    }

    /// Prices the first contested job halfway between what it is worth to its two keenest takers.
    pub fn descend(&mut self) -> bool {
        let Some(job) = self
            .problem
            .job_indices()
            .find(|&job| self.takers(job).count() > 1)
        else {
            return false;
        };
        let takers: Vec<PoolIndex> = self.takers(job).collect();
        let mut losses: Vec<i128> = takers
            .iter()
            .map(|&pool| self.flows[pool].weight - self.flow(pool, Some(job)).weight)
            .collect();
        losses.sort_unstable_by(|a, b| b.cmp(a));
        self.prices[job.row()] += (losses[0] + losses[1]) / 2;
        for pool in takers {
            self.flows[pool] = self.flow(pool, None);
        }
        true
    }

    /// Machine after machine, the class whose best path through the free jobs gains most takes that path. Required
    /// jobs with one machine to go to are there from the start, and any other counts for `urgency` more.
    pub fn plan(&self, urgency: f64) -> Lanes<'a> {
        let problem = self.problem;
        let (mut lanes, mut pricer, mut gains) =
            (Lanes::empty(problem), Pricer::default(), Gains::new());
        for job in problem
            .job_indices()
            .filter(|&job| problem.jobs[job].required)
        {
            if matches!(problem.options[job][..], [only] if problem.pools[only.pool].count() == 1) {
                lanes.place(job);
            }
        }
        let mut idle: TiVec<PoolIndex, _> = problem
            .pools
            .keys()
            .map(|pool| lanes.of_pool(pool))
            .collect();
        loop {
            let mut best: Option<(f64, PoolIndex, Vec<Pick>)> = None;
            for (at, pool) in problem
                .pools
                .iter_enumerated()
                .filter(|(at, _)| !idle[*at].is_empty())
            {
                let lane = idle[at].start;
                let gain = |pick: Pick| {
                    let candidate = &pool.candidates[pick];
                    let (worth, is_required) =
                        (candidate.worth as f64, problem.jobs[candidate.job].required);
                    // A job priced at its full worth gains nothing, yet placing it is free; the nudge takes it along.
                    let net = (worth - self.charge(pool, pick) as f64 / SCALE as f64).max(0.0)
                        + 1e-9 * worth;
                    net + if is_required { urgency } else { 0.0 }
                };
                gains.clear();
                gains.extend(pool.picks().map(|pick| {
                    if lanes.fits(lane, pick) {
                        gain(pick)
                    } else {
                        0.0
                    }
                }));
                let gain = pricer.price(pool, &gains, &Ask::EXACT).gain - pool.terms.cost as f64;
                if best.as_ref().is_none_or(|best| gain > best.0) {
                    best = Some((gain, at, pricer.picks.clone()));
                }
            }
            let Some((lane, picks)) =
                best.and_then(|(_, pool, picks)| Some((idle[pool].next()?, picks)))
            else {
                return lanes;
            };
            lanes.insert_all(lane, &picks);
        }
    }
}
