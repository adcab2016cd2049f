//! Column generation: a linear program over duties, grown by pricing until no duty would improve it.
//!
//! Its rows are the jobs, the pools and the fleet. Each has an artificial variable, whose penalty starts low, which keeps
//! the prices from swinging, and rises for as long as one is in use.

use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::pricing::{Pricer, Question};
use super::problem::{Duty, Problem};
use super::restrictions::{Count, Restrictions};
use super::standing::Standing;
use crate::solve::fixed::{JobIndex, PoolIndex, Position};
use crate::solve::lp::{Columns, Ending, INFINITY, Program};

/// The share of the best prices so far in those that are priced.
const SMOOTHING: f64 = 0.5;
/// The labels that a job keeps at first, and at the most for all jobs together.
const NARROWEST: usize = 4;
const MOST_LABELS: usize = 1 << 20;
/// How many of a round's new duties may share a job.
const MOST_SHARING: u8 = 6;
/// HiGHS's tolerance.
const NOTHING: f64 = 1e-7;
/// An amount this close to a whole number is taken for it.
pub const INTEGRAL: f64 = 1e-5;
const HEAVIEST_PENALTY: f64 = 1e9;

struct Column {
    duty: Duty,
    score: i64,
    is_admitted: bool,
    /// The solve in which it last had a value.
    last_used: u64,
}

pub struct Master<'a> {
    problem: &'a Problem,
    program: Program,
    /// What a gain of 1 in the program scores.
    unit: f64,
    penalty: f64,
    /// They follow the artificial variables.
    columns: Vec<Column>,
    known: FxHashSet<Duty>,
    limits: Vec<(f64, f64)>,
    pricer: Pricer,
    width: usize,
    ceiling: i64,
    pub solves: u64,
}

/// How far one node has come.
pub struct Relaxed {
    /// It holds for the plans that beat the best.
    pub bound: f64,
    /// What the program gains, which is a bound only once no duty would improve it.
    pub value: f64,
    /// For each row, the price that gave the bound.
    centre: Vec<f64>,
}

#[derive(Clone)]
pub struct Share {
    pub duty: Duty,
    pub score: i64,
    pub amount: f64,
}

impl Relaxed {
    pub fn whole_bound(&self) -> i64 {
        self.bound.floor() as i64
    }
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let limits = row_limits(&Restrictions::none(problem));
        let sizes = problem
            .pools
            .iter()
            .flat_map(|pool| pool.worths.iter().flatten().chain([&pool.cost]));
        let largest = sizes
            .map(|size| size.abs())
            .fold(problem.journeys.dearest.max(1), i64::max) as f64;
        let unit = (largest / 1000.0).max(largest.min(1.0));
        let (mut program, mut columns, penalty) = (
            Program::new(&limits),
            Columns::default(),
            2.0 * largest / unit,
        );
        for row in 0..limits.len() {
            columns.push(-penalty, INFINITY, [(row, 1.0)]);
        }
        program.add(&columns);
        Self {
            problem,
            program,
            unit,
            penalty,
            columns: Vec::new(),
            known: FxHashSet::default(),
            limits,
            pricer: Pricer::default(),
            width: NARROWEST,
            ceiling: problem.ceiling(),
            solves: 0,
        }
    }

    /// In about hundredths of a microsecond.
    pub fn effort(&self) -> u64 {
        self.pricer.effort + self.solves * (self.limits.len() as u64).pow(2)
    }

    fn pool_row(&self, pool: PoolIndex) -> usize {
        self.problem.jobs.len() + pool.position()
    }

    fn rows_of(&self, duty: &Duty) -> impl Iterator<Item = usize> {
        duty.jobs
            .iter()
            .map(|job| job.position())
            .chain([self.pool_row(duty.pool), self.limits.len() - 1])
    }

    fn reduced_gain(&self, duty: &Duty, score: i64) -> f64 {
        score as f64 / self.unit
            - self
                .rows_of(duty)
                .map(|row| self.program.duals[row])
                .sum::<f64>()
    }

    /// Returns how many of `duties` were new.
    pub fn add(&mut self, duties: impl IntoIterator<Item = Duty>) -> usize {
        let mut columns = Columns::default();
        for duty in duties {
            if let Some(score) = self
                .problem
                .score(&duty)
                .filter(|_| self.known.insert(duty.clone()))
            {
                columns.push(
                    score as f64 / self.unit,
                    INFINITY,
                    self.rows_of(&duty).map(|row| (row, 1.0)),
                );
                self.columns.push(Column {
                    duty,
                    score,
                    is_admitted: true,
                    last_used: self.solves,
                });
            }
        }
        if columns.len() > 0 {
            self.program.add(&columns);
        }
        columns.len()
    }

    /// Drops the duties that have been unused for longest, once there are many.
    fn forget(&mut self) {
        let keep = 3 * self.limits.len() + 200;
        if self.columns.len() < 2 * keep {
            return;
        }
        let loss = |column: &Column| -self.reduced_gain(&column.duty, column.score);
        let mut losses = Vec::from_iter(self.columns.iter().map(loss));
        let most = losses
            .select_nth_unstable_by(keep, f64::total_cmp)
            .1
            .max(NOTHING);
        let (mut dropped, solves) = (Vec::new(), self.solves);
        for (at, column) in (self.limits.len()..).zip(std::mem::take(&mut self.columns)) {
            // A basic duty has no reduced gain, so the basis stays whole.
            if column.last_used + 2 < solves
                && -self.reduced_gain(&column.duty, column.score) > most
            {
                self.known.remove(&column.duty);
                dropped.push(at);
            } else {
                self.columns.push(column);
            }
        }
        self.program.remove(&dropped);
    }

    /// Turns to `node`, for [`Self::improve`] to solve.
    pub fn begin(&mut self, node: &Restrictions) -> Relaxed {
        let mut changes = Vec::new();
        for (at, column) in (self.limits.len()..).zip(&mut self.columns) {
            let is_admitted = node.admits(&column.duty);
            if std::mem::replace(&mut column.is_admitted, is_admitted) != is_admitted {
                changes.push((at, 0.0, if is_admitted { INFINITY } else { 0.0 }));
            }
        }
        self.program.limit_columns(&changes);
        let old = std::mem::replace(&mut self.limits, row_limits(node));
        let changed = (0..old.len()).filter(|&row| old[row] != self.limits[row]);
        self.program.limit_rows(&Vec::from_iter(
            changed.map(|row| (row, self.limits[row].0, self.limits[row].1)),
        ));
        self.program.use_primal(self.solves == 0);
        Relaxed {
            bound: f64::INFINITY,
            value: f64::NEG_INFINITY,
            centre: Vec::new(),
        }
    }

    /// Solves the program on the duties that it has, and returns what it gains.
    pub fn estimate(&mut self, standing: &Standing, node: &Restrictions) -> Option<f64> {
        self.solves += 1;
        let ending = self
            .program
            .solve(standing.time_left(), &mut |_| !standing.is_done());
        (ending == Ending::Optimal)
            .then(|| self.program.objective() * self.unit + node.taken_score as f64)
    }

    /// One round of solving and pricing. Says whether another could lower the bound below both `known` and its last
    /// whole number.
    pub fn improve(
        &mut self,
        standing: &Standing,
        node: &Restrictions,
        relaxed: &mut Relaxed,
        known: i64,
    ) -> bool {
        let Some(value) = self.estimate(standing, node) else {
            return false;
        };
        relaxed.value = value;
        for (column, &amount) in self
            .columns
            .iter_mut()
            .zip(&self.program.values[self.limits.len()..])
        {
            column.last_used = if amount > NOTHING {
                self.solves
            } else {
                column.last_used
            };
        }
        let is_artificial = self.program.values[..self.limits.len()]
            .iter()
            .any(|&amount| amount > INTEGRAL);
        let target = standing.score() + 1;
        let is_settled = |relaxed: &Relaxed| {
            relaxed.bound < target as f64
                || !is_artificial && value + 1e-6 >= relaxed.whole_bound().min(known) as f64
        };
        self.program.use_primal(true);
        let (mut smoothing, mut width) = (
            if relaxed.centre.is_empty() {
                0.0
            } else {
                SMOOTHING
            },
            self.width,
        );
        while !is_settled(relaxed) && !standing.is_done() {
            let mut prices = Vec::from_iter(self.program.duals.iter().map(|dual| dual * self.unit));
            for (price, centre) in prices.iter_mut().zip(&relaxed.centre) {
                *price += smoothing * (centre - *price);
            }
            let (bound, duties, is_exact) = self.price(node, &mut prices, width, target);
            if bound < relaxed.bound {
                (relaxed.bound, relaxed.centre) = (bound, prices);
            }
            if is_settled(relaxed) {
                return false;
            } else if !duties.is_empty() {
                self.forget();
                if self.add(duties) > 0 {
                    self.width = if width > self.width {
                        width / 2
                    } else {
                        (width * 7 / 8).max(NARROWEST)
                    };
                    return true;
                }
            }
            if smoothing > 0.0 {
                smoothing = 0.0;
            } else if !is_exact && 4 * width * self.problem.jobs.len() <= MOST_LABELS {
                width *= 4;
            } else {
                return is_artificial && self.raise_penalty();
            }
        }
        false
    }

    fn raise_penalty(&mut self) -> bool {
        if self.penalty >= HEAVIEST_PENALTY {
            return false;
        }
        self.penalty *= 4.0;
        self.program.set_gains(0..self.limits.len(), -self.penalty);
        true
    }

    /// The bound at `prices` on the plans that score `target` or more, duties that would improve the program, and whether
    /// no label that mattered was dropped.
    fn price(
        &mut self,
        node: &Restrictions,
        prices: &mut [f64],
        width: usize,
        target: i64,
    ) -> (f64, Vec<Duty>, bool) {
        let problem = self.problem;
        let (mut bound, mut size) = (node.taken_score as f64, node.taken_score.abs() as f64);
        for job in problem.job_indices() {
            let price = &mut prices[job.position()];
            if !node.required[job] {
                *price = if node.pools_of(job).next().is_some() {
                    price.max(0.0)
                } else {
                    0.0
                };
            }
            bound += *price;
            size += price.abs();
        }
        let (mut duties, mut is_exact, mut offers) = (Vec::new(), true, Vec::new());
        let mut sharing: TiVec<JobIndex, u8> = problem.jobs.iter().map(|_| 0).collect();
        for (at, pool) in problem.pools.iter_enumerated() {
            // A better plan cannot afford more machines than this.
            let affordable = self
                .ceiling
                .saturating_sub(target)
                .max(0)
                .checked_div(pool.cost)
                .map_or(usize::MAX, |most| most as usize);
            let Count { least, most } = node.counts[at];
            let gain = |job: JobIndex| match pool.worths[job] {
                Some(worth) if node.allowed[at][job] && most > 0 => {
                    worth as f64 - prices[job.position()]
                }
                _ => f64::NEG_INFINITY,
            };
            let gains: TiVec<JobIndex, f64> = problem.job_indices().map(gain).collect();
            let above = pool.cost as f64
                + prices[self.pool_row(at)]
                + prices[prices.len() - 1]
                + NOTHING * self.unit;
            self.pricer.price(&Question {
                problem,
                pool,
                node,
                gains: &gains,
                above,
                width,
            });
            is_exact &= self.pricer.ceiling <= above;
            offers.push((
                self.pricer.ceiling - pool.cost as f64,
                Count {
                    least,
                    most: most.min(affordable),
                },
            ));
            let lane_size = gains
                .iter()
                .filter(|gain| gain.is_finite())
                .map(|gain| gain.abs() + problem.journeys.dearest as f64)
                .sum::<f64>();
            size += most as f64 * (lane_size + above.abs());
            let mut taken = 0;
            for jobs in self.pricer.duties() {
                let duty = Duty { pool: at, jobs };
                let is_wanted = (taken == 0
                    || duty.jobs.iter().all(|&job| sharing[job] < MOST_SHARING))
                    && problem
                        .score(&duty)
                        .is_some_and(|score| self.reduced_gain(&duty, score) > NOTHING);
                if is_wanted {
                    for &job in &duty.jobs {
                        sharing[job] = sharing[job].saturating_add(1);
                    }
                    duties.push(duty);
                    taken += 1;
                }
                if taken > 4 * most {
                    break;
                }
            }
        }
        let rounding = size * (problem.jobs.len() + 8) as f64 * f64::EPSILON + 1e-9;
        (
            bound + best_fleet(offers, node.fleet) + rounding,
            duties,
            is_exact,
        )
    }

    /// Of the last solve.
    pub fn shares(&self) -> Vec<Share> {
        let amounts = self
            .columns
            .iter()
            .zip(&self.program.values[self.limits.len()..]);
        let in_use = amounts.filter(|&(column, &amount)| amount > INTEGRAL && column.is_admitted);
        in_use
            .map(|(column, &amount)| Share {
                duty: column.duty.clone(),
                score: column.score,
                amount,
            })
            .collect()
    }
}

fn row_limits(node: &Restrictions) -> Vec<(f64, f64)> {
    let jobs = node
        .required
        .iter()
        .map(|&required| (if required { 1.0 } else { -INFINITY }, 1.0));
    let count = |&Count { least, most }: &Count| {
        (
            if least > 0 {
                least.min(most) as f64
            } else {
                -INFINITY
            },
            most as f64,
        )
    };
    jobs.chain(node.counts.iter().chain([&node.fleet]).map(count))
        .collect()
}

/// The most that the machines gain together, given what one of each pool does and how many there can be.
fn best_fleet(mut offers: Vec<(f64, Count)>, fleet: Count) -> f64 {
    offers.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut used: usize = offers.iter().map(|(_, count)| count.least).sum();
    let mut total = 0.0;
    for (gain, Count { least, most }) in offers {
        let Some(spare) = most.checked_sub(least) else {
            return f64::NEG_INFINITY;
        };
        let more =
            spare.min((if gain > 0.0 { fleet.most } else { fleet.least }).saturating_sub(used));
        used += more;
        total += gain * (least + more) as f64;
    }
    if (fleet.least..=fleet.most).contains(&used) {
        total
    } else {
        f64::NEG_INFINITY
    }
}
