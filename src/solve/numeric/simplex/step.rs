//! One step of the dual simplex method.

use super::inverse::TINY;
use super::{DUAL_TOLERANCE, Simplex};

/// The least pivot.
const SMALLEST: f64 = 1e-6;

/// Kept between steps, so that a step allocates nothing.
#[derive(Default)]
pub struct Workspace {
    /// The leaving variable's row of the inverse.
    row: Vec<f64>,
    column: Vec<f64>,
    /// The variables that bear on the leaving one, and by how much.
    bearing: Vec<(u32, f64)>,
    breaks: Vec<Break>,
    flipped: Vec<u32>,
}

/// A variable whose reduced gain changes sign once the prices have moved so far.
#[derive(Clone, Copy)]
struct Break {
    variable: u32,
    ratio: f64,
    rate: f64,
}

fn clear(vector: &mut Vec<f64>, size: usize) {
    vector.clear();
    vector.resize(size, 0.0);
}

impl Simplex {
    /// Takes the variable at `place` out of the basis. It says false, and changes nothing, if there is no sound pivot.
    pub(super) fn step(&mut self, place: usize) -> bool {
        let (leaving, rows) = (self.basis.variables[place] as usize, self.rows());
        let (lower, upper) = self.limits[leaving];
        let (limit, side) = if self.values[leaving] > upper {
            (upper, 1.0)
        } else {
            (lower, -1.0)
        };
        self.price_row(place, side);
        let Some(entering) = self.ratio_test((self.values[leaving] - limit).abs()) else {
            return false;
        };
        let along_row = self.columns.dot(entering, &self.work.row);
        clear(&mut self.work.column, rows);
        self.columns.subtract(entering, -1.0, &mut self.work.column);
        self.inverse.solve(&mut self.work.column);
        let pivot = self.work.column[place];
        if (pivot - along_row).abs() > 1e-6 * pivot.abs() {
            return false;
        }

        let dual_step = self.reduced[entering] / pivot;
        for &(at, factor) in &self.work.bearing {
            self.reduced[at as usize] -= dual_step * factor;
        }
        self.reduced[leaving] = -dual_step;
        self.reweigh(place);
        self.flip();
        let primal_step = (self.values[leaving] - limit) / pivot;
        for (&at, factor) in self.basis.variables.iter().zip(&self.work.column) {
            self.values[at as usize] -= primal_step * factor;
        }
        self.values[entering] += primal_step;
        (
            self.values[leaving],
            self.ways[leaving],
            self.ways[entering],
        ) = (limit, -side, 0.0);
        self.basis.variables[place] = entering as u32;
        self.inverse.replace(place, &self.work.column);
        true
    }

    /// Finds the variables that bear on the one at `place`, which lies above its limits if `side` is 1.
    fn price_row(&mut self, place: usize, side: f64) {
        let Workspace {
            row,
            bearing,
            breaks,
            ..
        } = &mut self.work;
        clear(row, self.basis.variables.len());
        row[place] = 1.0;
        self.inverse.solve_transposed(row);
        bearing.clear();
        breaks.clear();
        for &variable in &self.free {
            let (at, way) = (variable as usize, self.ways[variable as usize]);
            let factor = self.columns.dot(at, row);
            if (factor * way).abs() > TINY {
                bearing.push((variable, factor));
                let rate = side * way * factor;
                if rate > SMALLEST {
                    breaks.push(Break {
                        variable,
                        ratio: -way * self.reduced[at] / rate,
                        rate,
                    });
                }
            }
        }
    }

    /// The entering variable. Those before it go to their other limit, as long as that leaves some of the `excess`. Among
    /// breaks that lie within the tolerance of each other, the largest pivot is taken.
    fn ratio_test(&mut self, mut excess: f64) -> Option<usize> {
        let Workspace {
            breaks, flipped, ..
        } = &mut self.work;
        flipped.clear();
        loop {
            let reach = breaks
                .iter()
                .map(|at| at.ratio + DUAL_TOLERANCE / at.rate)
                .reduce(f64::min)?;
            let (mut largest, mut count) = (None::<Break>, 0);
            for &at in breaks.iter().filter(|at| at.ratio <= reach) {
                let (lower, upper) = self.limits[at.variable as usize];
                excess -= at.rate * (upper - lower);
                largest = largest.filter(|other| other.rate >= at.rate).or(Some(at));
                count += 1;
            }
            if excess <= 0.0 || count == breaks.len() || count == 0 {
                return largest.map(|at| at.variable as usize);
            }
            flipped.extend(
                breaks
                    .extract_if(.., |at| at.ratio <= reach)
                    .map(|at| at.variable),
            );
        }
    }

    fn flip(&mut self) {
        let Workspace {
            row: shift,
            flipped,
            ..
        } = &mut self.work;
        if flipped.is_empty() {
            return;
        }
        shift.fill(0.0);
        for &at in flipped.iter() {
            let (at, (lower, upper)) = (at as usize, self.limits[at as usize]);
            self.columns
                .subtract(at, self.ways[at] * (upper - lower), shift);
            self.values[at] = if self.ways[at] > 0.0 { upper } else { lower };
            self.ways[at] = -self.ways[at];
        }
        self.inverse.solve(shift);
        for (&at, shift) in self.basis.variables.iter().zip(shift) {
            self.values[at as usize] += *shift;
        }
    }

    /// Updates the squared length of each row of the inverse, after Forrest and Goldfarb (1992).
    fn reweigh(&mut self, place: usize) {
        let Workspace { row, column, .. } = &mut self.work;
        let (own, inverse): (f64, f64) = (
            row.iter().map(|entry| entry * entry).sum(),
            column[place].recip(),
        );
        self.inverse.solve(row);
        for ((weight, entry), product) in self.basis.weights.iter_mut().zip(&*column).zip(&*row) {
            let ratio = entry * inverse;
            *weight = ((f64::from(*weight) + ratio * (ratio * own - 2.0 * product)) as f32)
                .clamp(1e-4, 1e20);
        }
        self.basis.weights[place] = ((own * inverse * inverse) as f32).clamp(1e-4, 1e20);
    }
}
