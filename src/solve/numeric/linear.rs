//! The linear programs of a tree search, and the two solvers that can take them.
//!
//! Every variable and row has two finite limits, and the objective is maximised. The prices are only suggestions, from
//! which the searches work out their own bounds.

use std::time::Duration;

use super::highs::{Columns, Ending, Program};
use super::simplex::Simplex;

/// `docs/benchmarks.md` sets the two side by side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LpSolver {
    #[default]
    Own,
    Highs,
}

/// Where a solve ended, in the terms of the solver that made it.
#[derive(Clone)]
pub struct Basis {
    pub(super) variables: Vec<u32>,
    pub(super) weights: Vec<f32>,
}

pub trait LinearProgram: Send {
    /// Adds a variable between 0 and `upper`. No row may be named twice.
    fn add(&mut self, gain: f64, upper: f64, entries: &mut dyn Iterator<Item = (usize, f64)>);

    /// Drops the columns that are neither wanted nor in use, and returns for each whether it stayed. No basis from before
    /// fits any more.
    fn retain(&mut self, is_wanted: &dyn Fn(usize) -> bool) -> Vec<bool>;

    /// Suggests the variable that was added last for the first basis, in place of that for `row`.
    fn start_with_last(&mut self, _row: usize) {}

    fn limit_row(&mut self, row: usize, lower: f64, upper: f64);

    fn limit_column(&mut self, column: usize, upper: f64);

    /// Takes up to `most_steps`, and asks now and then whether it `goes_on`.
    fn solve(&mut self, most_steps: usize, cutoff: f64, goes_on: &dyn Fn() -> bool) -> Ending;

    /// Of the columns, as the last solve left them.
    fn values(&self) -> &[f64];

    /// Until the solve is optimal, that is too high.
    fn objective(&self) -> f64;

    /// The price of each row in the present basis.
    fn prices(&mut self) -> Vec<f64>;

    fn basis(&self) -> Basis;

    /// `basis` must be from this program.
    fn return_to(&mut self, basis: &Basis);
}

impl LpSolver {
    /// A program with rows between the given limits, and no columns yet.
    pub(crate) fn program(self, limits: &[(f64, f64)]) -> Box<dyn LinearProgram> {
        match self {
            Self::Own => Box::new(Simplex::new(limits)),
            Self::Highs => Box::new(OnHighs::new(limits)),
        }
    }
}

impl Basis {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.variables[..]) + size_of_val(&self.weights[..])
    }
}

/// Each call to HiGHS costs much, so changes wait for the next solve. It minimises minus the gains.
struct OnHighs {
    program: Program,
    added: Columns,
    /// The limits that HiGHS has, and those that it should have.
    rows: Vec<[(f64, f64); 2]>,
    columns: Vec<[(f64, f64); 2]>,
}

impl OnHighs {
    fn new(limits: &[(f64, f64)]) -> Self {
        let mut program = Program::new(limits);
        program.minimise();
        Self {
            program,
            added: Columns::default(),
            rows: limits.iter().map(|&own| [own; 2]).collect(),
            columns: Vec::new(),
        }
    }

    fn catch_up(&mut self) {
        let changes = |limits: &mut [[(f64, f64); 2]]| {
            let changed = limits
                .iter_mut()
                .enumerate()
                .filter(|(_, [old, new])| old != new);
            Vec::from_iter(changed.map(|(at, [old, new])| {
                *old = *new;
                (at, new.0, new.1)
            }))
        };
        if self.added.len() > 0 {
            self.program.add(&std::mem::take(&mut self.added));
        }
        self.program.limit_rows(&changes(&mut self.rows));
        self.program.limit_columns(&changes(&mut self.columns));
    }
}

impl LinearProgram for OnHighs {
    fn add(&mut self, gain: f64, upper: f64, entries: &mut dyn Iterator<Item = (usize, f64)>) {
        self.added.push(-gain, upper, entries);
        self.columns.push([(0.0, upper); 2]);
    }

    fn retain(&mut self, is_wanted: &dyn Fn(usize) -> bool) -> Vec<bool> {
        self.catch_up();
        let values = self.values().iter().enumerate();
        let stays = Vec::from_iter(values.map(|(at, &value)| value != 0.0 || is_wanted(at)));
        self.program
            .remove(&Vec::from_iter((0..stays.len()).filter(|&at| !stays[at])));
        let mut each = stays.iter();
        self.columns.retain(|_| each.next() == Some(&true));
        stays
    }

    fn limit_row(&mut self, row: usize, lower: f64, upper: f64) {
        self.rows[row][1] = (lower, upper);
    }

    fn limit_column(&mut self, column: usize, upper: f64) {
        self.columns[column][1] = (0.0, upper);
    }

    fn solve(&mut self, most_steps: usize, cutoff: f64, goes_on: &dyn Fn() -> bool) -> Ending {
        let has_grown = self.added.len() > 0 && !self.program.values.is_empty();
        self.program.use_primal(has_grown);
        self.catch_up();
        self.program
            .set_option("simplex_iteration_limit", most_steps.min(1 << 30) as i32);
        self.program.set_option("objective_bound", -cutoff);
        self.program.solve(Duration::MAX, &mut |_| goes_on())
    }

    fn values(&self) -> &[f64] {
        &self.program.values
    }

    fn objective(&self) -> f64 {
        -self.program.objective()
    }

    fn prices(&mut self) -> Vec<f64> {
        self.program.duals.iter().map(|dual| -dual).collect()
    }

    fn basis(&self) -> Basis {
        let (variables, weights) = (self.program.statuses(), Vec::new());
        Basis { variables, weights }
    }

    fn return_to(&mut self, basis: &Basis) {
        self.program.set_statuses(&basis.variables);
    }
}
