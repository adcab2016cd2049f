//! A dual simplex method for the programs of a tree search.
//!
//! A tree search solves one program thousands of times, each a few steps from a basis that it has had before. HiGHS
//! sets up and factorises afresh for each of those, which takes longer than the steps. This goes back to its last
//! factorisation for nothing. It uses steepest-edge pricing and a ratio test that flips limits.

mod inverse;
mod sparse;
mod step;
#[cfg(test)]
mod tests;

use self::inverse::Inverse;
use self::sparse::Vectors;
use self::step::Workspace;
use super::highs::Ending;
use super::linear::{Basis, LinearProgram};

/// How far a value may lie outside its limits, and a reduced gain on the wrong side of zero.
const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-8;
/// Gains are lowered by up to twice this, by chance, to break the ties that would stall the method.
const PERTURBATION: f64 = 1e-5;

/// The first variables stand for the rows: each equals its row's sum.
pub struct Simplex {
    columns: Vectors,
    gains: Vec<f64>,
    perturbed: Vec<f64>,
    limits: Vec<(f64, f64)>,
    /// The variables that are basic, and the weights of their edges.
    basis: Basis,
    /// The basic variables that `inverse` was factorised for, before its changes. Empty if it has to be done afresh.
    factorised: Vec<u32>,
    inverse: Inverse,
    values: Vec<f64>,
    reduced: Vec<f64>,
    /// The way that each variable can move: 1 from its lower limit, -1 from its upper, and 0 if it is basic.
    ways: Vec<f64>,
    /// Those whose limits differ, in order.
    free: Vec<u32>,
    work: Workspace,
    random: fastrand::Rng,
}

impl Simplex {
    /// A program with rows between the given limits, and no columns yet.
    pub fn new(limits: &[(f64, f64)]) -> Self {
        let (rows, mut columns) = (limits.len(), Vectors::default());
        for row in 0..rows as u32 {
            columns.push([(row, -1.0)]);
        }
        let mut random = fastrand::Rng::with_seed(1);
        Self {
            columns,
            gains: vec![0.0; rows],
            perturbed: (0..rows)
                .map(|_| PERTURBATION * (1.0 + random.f64()))
                .collect(),
            limits: limits.to_vec(),
            basis: Basis::of_rows(rows),
            factorised: Vec::new(),
            inverse: Inverse::default(),
            values: vec![0.0; rows],
            reduced: vec![0.0; rows],
            ways: vec![0.0; rows],
            free: Vec::new(),
            work: Workspace::default(),
            random,
        }
    }

    fn rows(&self) -> usize {
        self.basis.variables.len()
    }

    /// Works out the reduced gains and the values from the basis alone.
    fn refresh(&mut self) {
        while self.factorised.len() != self.rows() {
            let columns = self
                .basis
                .variables
                .iter()
                .map(|&at| self.columns.get(at as usize));
            if self.inverse.factorise(columns) {
                self.factorised.clone_from(&self.basis.variables);
            } else {
                self.basis = Basis::of_rows(self.rows());
            }
        }
        let mut vector = Vec::from_iter(
            self.basis
                .variables
                .iter()
                .map(|&at| self.perturbed[at as usize]),
        );
        self.inverse.solve_transposed(&mut vector);
        for (value, limits) in self.values.iter_mut().zip(&self.limits) {
            *value = limits.0;
        }
        for &at in &self.free {
            let at = at as usize;
            let reduced = self.perturbed[at] - self.columns.dot(at, &vector);
            let is_up = reduced
                > if self.ways[at] < 0.0 {
                    -DUAL_TOLERANCE
                } else {
                    DUAL_TOLERANCE
                };
            (self.reduced[at], self.ways[at]) = (reduced, if is_up { -1.0 } else { 1.0 });
            if is_up {
                self.values[at] = self.limits[at].1;
            }
        }
        for &at in &self.basis.variables {
            (self.values[at as usize], self.ways[at as usize]) = (0.0, 0.0);
        }
        vector.fill(0.0);
        for (at, &value) in self
            .values
            .iter()
            .enumerate()
            .filter(|(_, value)| **value != 0.0)
        {
            self.columns.subtract(at, value, &mut vector);
        }
        self.inverse.solve(&mut vector);
        for (&at, value) in self.basis.variables.iter().zip(vector) {
            self.values[at as usize] = value;
        }
    }

    /// The place in the basis of the variable that is furthest outside its limits, for the length of its edge.
    fn most_infeasible(&self) -> Option<usize> {
        let (mut best, mut most) = (None, 0.0);
        for (place, (&at, &weight)) in self
            .basis
            .variables
            .iter()
            .zip(&self.basis.weights)
            .enumerate()
        {
            let (value, (lower, upper)) = (self.values[at as usize], self.limits[at as usize]);
            let excess = if value < lower {
                lower - value
            } else {
                value - upper
            };
            if excess > PRIMAL_TOLERANCE && excess * excess > most * f64::from(weight) {
                (best, most) = (Some(place), excess * excess / f64::from(weight));
            }
        }
        best
    }
}

impl LinearProgram for Simplex {
    fn add(&mut self, gain: f64, upper: f64, entries: &mut dyn Iterator<Item = (usize, f64)>) {
        self.columns
            .push(entries.map(|(row, factor)| (row as u32, factor)));
        self.gains.push(gain);
        self.perturbed
            .push(gain - PERTURBATION * (1.0 + self.random.f64()));
        self.limits.push((0.0, upper));
        self.values.push(0.0);
        self.reduced.push(0.0);
        self.ways.push(1.0);
    }

    fn retain(&mut self, is_wanted: &dyn Fn(usize) -> bool) -> Vec<bool> {
        let rows = self.rows();
        let mut stays = Vec::from_iter(
            (0..self.limits.len())
                .map(|at| at < rows || self.values[at] != 0.0 || is_wanted(at - rows)),
        );
        for &at in &self.basis.variables {
            stays[at as usize] = true;
        }
        let kept = Vec::from_iter((0..stays.len()).filter(|&at| stays[at]));
        for at in &mut self.basis.variables {
            *at = kept.partition_point(|&other| other < *at as usize) as u32;
        }
        let old = std::mem::take(&mut self.columns);
        for &at in &kept {
            self.columns.push(old.get(at).iter().copied());
        }
        for list in [
            &mut self.gains,
            &mut self.perturbed,
            &mut self.values,
            &mut self.reduced,
            &mut self.ways,
        ] {
            *list = kept.iter().map(|&at| list[at]).collect();
        }
        self.limits = kept.iter().map(|&at| self.limits[at]).collect();
        self.factorised.clear();
        stays.split_off(rows)
    }

    fn start_with_last(&mut self, row: usize) {
        self.basis.variables[row] = self.limits.len() as u32 - 1;
    }

    fn limit_row(&mut self, row: usize, lower: f64, upper: f64) {
        self.limits[row] = (lower, upper);
    }

    fn limit_column(&mut self, column: usize, upper: f64) {
        let variable = self.rows() + column;
        self.limits[variable].1 = upper;
    }

    fn values(&self) -> &[f64] {
        &self.values[self.rows()..]
    }

    fn objective(&self) -> f64 {
        self.gains
            .iter()
            .zip(&self.values)
            .map(|(gain, value)| gain * value)
            .sum()
    }

    fn prices(&mut self) -> Vec<f64> {
        let mut prices = Vec::from_iter(
            self.basis
                .variables
                .iter()
                .map(|&at| self.gains[at as usize]),
        );
        self.inverse.solve_transposed(&mut prices);
        prices
    }

    fn basis(&self) -> Basis {
        self.basis.clone()
    }

    /// Going there again, after a solve of a few steps, costs next to nothing.
    fn return_to(&mut self, basis: &Basis) {
        self.basis.variables.clone_from(&basis.variables);
        self.basis.weights.clone_from(&basis.weights);
        if self.factorised == basis.variables {
            self.inverse.forget_changes();
        } else {
            self.factorised.clear();
        }
    }

    fn solve(&mut self, most_steps: usize, cutoff: f64, goes_on: &dyn Fn() -> bool) -> Ending {
        let variables = 0..self.limits.len() as u32;
        self.free.clear();
        self.free.extend(
            variables.filter(|&at| self.limits[at as usize].0 < self.limits[at as usize].1),
        );
        self.refresh();
        // Rounding can keep it going round for ever.
        for steps in 1..=most_steps.min(1000 + 20 * self.limits.len()) {
            let Some(leaving) = self.most_infeasible() else {
                return Ending::Optimal;
            };
            if steps.is_multiple_of(8) && self.objective() < cutoff {
                return Ending::CutOff;
            } else if steps.is_multiple_of(64) && !goes_on() {
                break;
            }
            let is_sound = self.step(leaving);
            if !is_sound && self.inverse.change_count() == 0 {
                break;
            } else if !is_sound || self.inverse.is_stale() && steps + 20 < most_steps {
                self.factorised.clear();
                self.refresh();
            }
        }
        Ending::Unfinished
    }
}

impl Basis {
    fn of_rows(rows: usize) -> Self {
        Self {
            variables: (0..rows as u32).collect(),
            weights: vec![1.0; rows],
        }
    }
}
