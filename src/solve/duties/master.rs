//! Column generation: a linear program over duties, grown by pricing until no duty would improve it.
//!
//! Its rows are the jobs, the pools and the fleet. Each has an artificial variable, whose penalty starts low, which keeps
//! the prices from swinging, and rises for as long as one is in use.

use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::Part;
use super::dual::{Dual, Prices};
use super::problem::{Duty, Problem};
use super::restrictions::{Count, Restrictions};
use crate::engine::index::{JobIndex, PoolIndex, Position};
use crate::numeric::highs::{Columns, Ending, INFINITY, Program};

/// The share of the best prices so far in those that are priced.
const SMOOTHING: f64 = 0.3;
/// How many of a round's new duties may share a job.
const MOST_SHARING: u8 = 6;
/// HiGHS's tolerance.
const NOTHING: f64 = 1e-7;
/// An amount this close to a whole number is taken for it.
pub const INTEGRAL: f64 = 1e-5;
/// The first penalty, in the largest worth or cost.
const PENALTY: f64 = 2.0;
/// What a solve takes, in steps of pricing, for each pair of rows.
const EFFORT_PER_CELL: u64 = 10;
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
    pub dual: Dual<'a>,
    pub solves: u64,
}

/// How far one node has come.
pub struct Relaxed {
    /// It holds for the plans that beat the best.
    pub bound: f64,
    /// The prices that gave the bound.
    pub centre: Prices,
    pub is_root: bool,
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
        let largest = problem.largest_amount() as f64;
        let unit = (largest / 1000.0).max(largest.min(1.0));
        let (mut program, mut columns, penalty) = (
            Program::new(&limits),
            Columns::default(),
            PENALTY * largest / unit,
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
            dual: Dual::new(problem),

            solves: 0,
        }
    }

    /// In steps of pricing.
    pub fn effort(&self) -> u64 {
        self.dual.effort() + self.solves * self.effort_per_solve()
    }

    fn effort_per_solve(&self) -> u64 {
        EFFORT_PER_CELL * (self.limits.len() as u64).pow(2)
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
        self.program.use_primal(false);
        Relaxed {
            bound: f64::INFINITY,
            centre: Prices::default(),
            is_root: false,
        }
    }

    /// Solves the program on the duties that it has, and returns what it gains.
    fn solve(&mut self, part: &Part, node: &Restrictions) -> Option<f64> {
        self.solves += 1;
        let ending = self
            .program
            .solve(part.deadline().left(), &mut |_| !part.is_done());
        (ending == Ending::Optimal)
            .then(|| self.program.objective() * self.unit + node.taken_score as f64)
    }

    /// One round of solving and pricing. Says whether another could lower the bound below both `known` and its last
    /// whole number.
    pub fn improve(
        &mut self,
        part: &Part,
        node: &Restrictions,
        relaxed: &mut Relaxed,
        known: i64,
    ) -> bool {
        let Some(value) = self.solve(part, node) else {
            return false;
        };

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
        let target = part.score() + 1;
        let is_settled = |relaxed: &Relaxed| {
            relaxed.bound < target as f64
                || !is_artificial && value + 1e-6 >= relaxed.whole_bound().min(known) as f64
        };
        self.program.use_primal(true);
        let mut smoothing = if relaxed.centre.jobs.is_empty() {
            0.0
        } else {
            SMOOTHING
        };
        let mut effort = self.effort_per_solve();
        while !is_settled(relaxed) && !part.is_done() {
            let mut prices = self.prices();
            prices.move_towards(&relaxed.centre, smoothing);
            let verdict = self.dual.price(node, &mut prices, target, effort);
            if relaxed.is_root {
                verdict.report(part, &prices);
            }
            let (bound, is_exact, mut duties) = (verdict.bound, verdict.is_exact, verdict.duties);
            self.sift(node, &mut duties);
            if bound < relaxed.bound {
                (relaxed.bound, relaxed.centre) = (bound, prices);
            }
            if is_settled(relaxed) {
                return false;
            } else if !duties.is_empty() {
                self.forget();
                if self.add(duties) > 0 {
                    return true;
                }
            }
            if smoothing > 0.0 {
                smoothing = 0.0;
            } else if !is_exact && self.dual.widen() {
                effort = u64::MAX / 4;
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

    fn prices(&self) -> Prices {
        let (jobs, rest) = self.program.duals.split_at(self.problem.jobs.len());
        let (of_fleet, pools) = (rest[rest.len() - 1], &rest[..rest.len() - 1]);
        Prices {
            jobs: jobs.iter().map(|dual| dual * self.unit).collect(),
            pools: pools
                .iter()
                .map(|dual| (dual + of_fleet + NOTHING) * self.unit)
                .collect(),
        }
    }

    /// Keeps duties that would improve the program, and do not all hold the same few jobs.
    fn sift(&self, node: &Restrictions, found: &mut Vec<Duty>) {
        let mut sharing: TiVec<JobIndex, u8> = self.problem.jobs.iter().map(|_| 0).collect();
        let mut taken: TiVec<PoolIndex, usize> = self.problem.pools.iter().map(|_| 0).collect();
        found.retain(|duty| {
            let is_fresh = taken[duty.pool] <= 4 * node.counts[duty.pool].most
                && duty.jobs.iter().all(|&job| sharing[job] < MOST_SHARING);
            let is_wanted = (taken[duty.pool] == 0 || is_fresh)
                && self
                    .problem
                    .score(duty)
                    .is_some_and(|score| self.reduced_gain(duty, score) > NOTHING);
            if is_wanted {
                taken[duty.pool] += 1;
                for &job in &duty.jobs {
                    sharing[job] = sharing[job].saturating_add(1);
                }
            }
            is_wanted
        });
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
