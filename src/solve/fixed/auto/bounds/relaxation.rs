//! What the two linear programs share. Both begin with the problem's rows, and then one row for each pool.

use typed_index_collections::TiVec;

use crate::solve::fixed::auto::search::Restrictions;
use crate::solve::fixed::certificate::Prices;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::problem::{Lane, PoolIndex, Position, Problem, Row};
use crate::solve::lp::{Columns, INFINITY, Program};

/// An amount this near to a whole number counts as one.
pub const INTEGRAL: f64 = 1e-6;

pub trait Relaxation {
    fn name(&self) -> &'static str;

    /// It may stop early once its bound is under `target`, or once it has reached `ceiling`, a bound already known.
    fn solve(&mut self, part: &Part, node: &Restrictions, ceiling: i64, target: i64) -> Relaxed;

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

    /// An artificial variable for each job, which covers it at a loss and so keeps the program feasible.
    pub fn add_artificials(self, problem: &Problem, columns: &mut Columns) {
        for job in problem.job_indices() {
            columns.push(-self.big_m, INFINITY, [(job.row().position(), 1.0)]);
        }
    }

    /// The prices on the problem's rows that `program` was last solved with.
    pub fn prices(self, problem: &Problem, program: &Program) -> TiVec<Row, f64> {
        program.duals[..problem.row_count]
            .iter()
            .map(|&dual| self.to_score(dual))
            .collect()
    }
}

/// The program's row that counts the machines of `pool`.
pub fn pool_row(problem: &Problem, pool: PoolIndex) -> usize {
    problem.row_count + pool.position()
}

/// The lower and upper limit of each of the shared rows, as the program has them.
pub struct RowLimits(pub Vec<(f64, f64)>);

impl RowLimits {
    pub fn new(problem: &Problem) -> Self {
        Self(vec![
            (-INFINITY, 1.0);
            problem.row_count + problem.pools.len()
        ])
    }

    /// Brings them, and `program`, in line with `node`.
    pub fn follow(&mut self, problem: &Problem, node: &Restrictions, program: &mut Program) {
        let rows = problem.rows().map(|row| {
            (
                if node.is_required(problem, row) {
                    1.0
                } else {
                    -INFINITY
                },
                1.0,
            )
        });
        let pools = node.pools.iter().map(|pool| {
            let least = if pool.least > 0 {
                pool.least.min(pool.most) as f64
            } else {
                -INFINITY
            };
            (least, pool.most as f64)
        });
        let mut changes = Vec::new();
        for (row, (lower, upper)) in rows.chain(pools).enumerate() {
            if self.0[row] != (lower, upper) {
                self.0[row] = (lower, upper);
                changes.push((row, lower, upper));
            }
        }
        program.limit_rows(&changes);
    }
}
