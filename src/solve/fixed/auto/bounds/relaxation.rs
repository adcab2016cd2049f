//! What the two linear programs share. Both begin with the problem's rows and then one row for each pool, and with one
//! artificial variable for each job.
//!
//! No limit of a variable can be reached without breaking a row, so all prices fall on the rows.

use std::iter::once;

use typed_index_collections::TiVec;

use crate::fixed::auto::search::Restrictions;
use crate::fixed::certificate::Prices;
use crate::fixed::part::Part;
use crate::fixed::problem::{Lane, PoolIndex, Position, Problem, Row};
use crate::numeric::linear::{Basis, LinearProgram, LpSolver};

/// An amount this near to a whole number counts as one.
pub const INTEGRAL: f64 = 1e-6;

/// The upper limit of a variable that a row keeps to one.
pub fn upper(is_allowed: bool) -> f64 {
    if is_allowed { 2.0 } else { 0.0 }
}

pub trait Relaxation: Send {
    fn name(&self) -> &'static str;

    /// It may stop early once its bound is under `target`, or once it has reached `ceiling`, a bound already known.
    fn solve(&mut self, part: &Part, node: &Restrictions, ceiling: i64, target: i64) -> Relaxed;

    /// A bound on `node` from a few steps, if the relaxation has such a thing.
    fn probe(&mut self, _node: &Restrictions, _target: i64) -> f64 {
        f64::INFINITY
    }

    /// Where the last solve ended, if it pays to come back there.
    fn basis(&self) -> Option<Basis> {
        None
    }

    /// Lets it drop what `root` no longer allows. Says whether it did, and so can return to no earlier basis.
    fn shrink(&mut self, _root: &Restrictions) -> bool {
        false
    }

    fn return_to(&mut self, _basis: &Basis) {}

    /// Whether a share is all of a machine's lane, rather than one job.
    fn is_by_lanes(&self) -> bool;

    /// The linear programs solved so far.
    fn effort(&self) -> u64;
}

pub struct Relaxed {
    /// Proved by `prices`.
    pub bound: f64,
    pub prices: TiVec<Row, f64>,
    pub shares: Vec<Share>,
    /// What the shares score; minus infinity if the program was not solved.
    pub value: f64,
}

/// A variable that is not zero.
pub struct Share {
    pub lane: Lane,
    pub amount: f64,
}

impl Relaxed {
    /// For the relaxation of a `root`.
    pub fn certificate(&self, root: &Restrictions) -> Prices {
        Prices {
            rows: self.prices.clone(),
            bound: self.bound,
            narrowed_by: root.narrowed_by.clone(),
        }
    }
}

/// Converts between scores and the sizes that suit a simplex method.
#[derive(Clone, Copy)]
pub struct Units {
    per_score: f64,
    /// A loss that no plan could make up for.
    big_m: f64,
}

impl Units {
    pub fn of(problem: &Problem) -> Self {
        let worths = problem
            .pools
            .iter()
            .flat_map(|pool| &pool.candidates)
            .map(|candidate| candidate.worth.abs());
        let costs = problem.pools.iter().map(|pool| pool.terms.cost);
        // The largest is best kept near 1e5, but one step has to stay well above the tolerance of 1e-7 if it can.
        let largest = worths.chain(costs).max().unwrap_or(1) as f64;
        let per_score = (1e5 / largest)
            .max(1e-3)
            .min(1e9 / largest)
            .min(1.0)
            .log2()
            .floor()
            .exp2();
        let (floor, ceiling) = problem.score_range();
        Self {
            per_score,
            big_m: (ceiling - floor + 2) as f64 * per_score,
        }
    }

    pub fn of_score(self, score: i64) -> f64 {
        score as f64 * self.per_score
    }

    pub fn to_score(self, amount: f64) -> f64 {
        amount / self.per_score
    }

    /// A program with so many `rows`, and a variable for each job that covers it at a loss and so keeps it feasible.
    pub fn program(
        self,
        problem: &Problem,
        rows: usize,
        solver: LpSolver,
    ) -> Box<dyn LinearProgram> {
        let mut program = solver.program(&vec![(0.0, 0.0); rows]);
        for job in problem.job_indices() {
            program.add(-self.big_m, 0.0, &mut once((job.row().position(), 1.0)));
        }
        program
    }

    /// Of a program's `prices`, those on the problem's rows.
    pub fn prices(self, problem: &Problem, prices: &[f64]) -> TiVec<Row, f64> {
        prices[..problem.row_count]
            .iter()
            .map(|&price| self.to_score(price))
            .collect()
    }
}

/// The program's row that counts the machines of `pool`.
pub fn pool_row(problem: &Problem, pool: PoolIndex) -> usize {
    problem.row_count + pool.position()
}

/// Brings the shared rows and the artificial variables in line with `node`.
pub fn follow(problem: &Problem, node: &Restrictions, program: &mut dyn LinearProgram) {
    for row in problem.rows() {
        program.limit_row(
            row.position(),
            if node.is_required(problem, row) {
                1.0
            } else {
                -1.0
            },
            1.0,
        );
    }
    for (at, pool) in node.pools.iter_enumerated() {
        let least = if pool.least > 0 {
            pool.least.min(pool.most) as f64
        } else {
            -1.0
        };
        program.limit_row(pool_row(problem, at), least, pool.most as f64);
    }
    for (column, &is_required) in node.required.iter().enumerate() {
        program.limit_column(column, upper(is_required));
    }
}
