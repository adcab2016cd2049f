//! The inverse of a basis: triangular factors by Markowitz's rule, and a product of the changes since.

use super::sparse::{Entry, Vectors};

/// Anything smaller counts as zero.
pub const TINY: f64 = 1e-12;
/// A pivot is at least this share of the largest number in its row.
const STABLE: f64 = 0.1;
/// The columns that are looked at for one pivot.
const LOOKS: usize = 4;
/// Columns with more entries than this count as equally full.
const FULLEST: usize = 40;

#[derive(Clone, Copy)]
struct Pivot {
    row: u32,
    column: u32,
    inverse: f64,
}

#[derive(Default)]
pub struct Inverse {
    pivots: Vec<Pivot>,
    /// For the pivots that had any, their row and the multiples of it that came off other rows.
    lower_rows: Vec<u32>,
    lower: Vectors,
    /// The rest of each pivot's row, and the same by column.
    upper: Vectors,
    upper_by_column: Vectors,
    /// For each change, the column that was replaced and one over its pivot; and the rest of the new one.
    changed: Vec<(u32, f64)>,
    changes: Vectors,
    scratch: Vec<f64>,
    active: Active,
}

/// What is left to eliminate.
#[derive(Default)]
struct Active {
    rows: Vec<Vec<Entry>>,
    columns: Vec<Vec<u32>>,
    /// Columns by their number of entries, and rows with just one. Each list may hold some that have changed since.
    by_count: Vec<Vec<u32>>,
    single_rows: Vec<u32>,
}

impl Active {
    fn file(&mut self, column: u32) {
        self.by_count[self.columns[column as usize].len().min(FULLEST)].push(column);
    }

    fn value(&self, row: u32, column: u32) -> f64 {
        self.rows[row as usize]
            .iter()
            .find(|entry| entry.0 == column)
            .map_or(0.0, |entry| entry.1)
    }

    /// A row and a column that cause little fill.
    fn choose(&mut self) -> Option<(u32, u32)> {
        while let Some(column) = self.by_count[1].pop() {
            if let [row] = self.columns[column as usize][..] {
                return Some((row, column));
            }
        }
        while let Some(row) = self.single_rows.pop() {
            if let [(column, _)] = self.rows[row as usize][..] {
                return Some((row, column));
            }
        }
        let (mut best, mut looks) = (None, 0);
        for count in 2..=FULLEST {
            for at in (0..self.by_count[count].len()).rev() {
                let column = self.by_count[count][at];
                if self.columns[column as usize].len().min(FULLEST) != count {
                    self.by_count[count].swap_remove(at);
                    continue;
                }
                for &row in &self.columns[column as usize] {
                    let entries = &self.rows[row as usize];
                    let fill = (entries.len() - 1) * (count - 1);
                    if best.is_none_or(|(least, _)| fill < least) {
                        let size = self.value(row, column).abs();
                        if entries.iter().all(|entry| size >= STABLE * entry.1.abs()) {
                            best = Some((fill, (row, column)));
                        }
                    }
                }
                looks += 1;
                if let Some((_, pivot)) = best.filter(|&(fill, _)| looks >= LOOKS || fill <= 1) {
                    return Some(pivot);
                }
            }
        }
        best.map(|(_, pivot)| pivot)
    }

    /// Clears `column` out of `row` with the pivot's row, the `rest` of which is spread out in `dense`. Returns the
    /// multiple that it took.
    fn eliminate(&mut self, row: u32, pivot: Pivot, rest: &[Entry], dense: &mut [f64]) -> f64 {
        let factor = self.value(row, pivot.column) * pivot.inverse;
        let Self { rows, columns, .. } = self;
        let entries = &mut rows[row as usize];
        for &(column, value) in rest {
            dense[column as usize] = value;
        }
        entries.retain_mut(|(column, value)| {
            *value -= factor * std::mem::take(&mut dense[*column as usize]);
            let is_cancelled = value.abs() < TINY;
            if is_cancelled {
                columns[*column as usize].retain(|&other| other != row);
            }
            *column != pivot.column && !is_cancelled
        });
        for &(column, value) in rest {
            if std::mem::take(&mut dense[column as usize]) != 0.0 {
                entries.push((column, -factor * value));
                columns[column as usize].push(row);
            }
        }
        if entries.len() == 1 {
            self.single_rows.push(row);
        }
        factor
    }
}

impl Inverse {
    /// Says false if the `columns` are not independent.
    pub fn factorise<'a>(&mut self, columns: impl ExactSizeIterator<Item = &'a [Entry]>) -> bool {
        let (size, active) = (columns.len(), &mut self.active);
        active.rows.resize(size, Vec::new());
        active.columns.resize(size, Vec::new());
        active.by_count.resize(FULLEST + 1, Vec::new());
        active.rows.iter_mut().for_each(Vec::clear);
        active.by_count.iter_mut().for_each(Vec::clear);
        for (column, entries) in (0..).zip(columns) {
            let rows = &mut active.columns[column as usize];
            rows.clear();
            for &(row, value) in entries {
                rows.push(row);
                active.rows[row as usize].push((column, value));
            }
            active.file(column);
        }
        active.single_rows.clear();
        active
            .single_rows
            .extend((0..size as u32).filter(|&row| active.rows[row as usize].len() == 1));
        self.pivots.clear();
        self.lower_rows.clear();
        self.lower.clear();
        self.upper.clear();
        self.forget_changes();
        self.scratch.clear();
        self.scratch.resize(size, 0.0);
        for _ in 0..size {
            let Some((row, column)) = self.active.choose() else {
                return false;
            };
            self.pivot_on(row, column);
        }
        self.upper_by_column
            .transpose(&self.upper, size, |at| self.pivots[at].row);
        true
    }

    fn pivot_on(&mut self, row: u32, column: u32) {
        let active = &mut self.active;
        let pivot = Pivot {
            row,
            column,
            inverse: active.value(row, column).recip(),
        };
        self.upper.push(
            active.rows[row as usize]
                .drain(..)
                .filter(|entry| entry.0 != column),
        );
        let rest = self.upper.get(self.pivots.len());
        self.pivots.push(pivot);
        let mut others = std::mem::take(&mut active.columns[column as usize]);
        if others.len() > 1 {
            let rows = others.iter().copied().filter(|&other| other != row);
            self.lower.push(rows.map(|other| {
                (
                    other,
                    active.eliminate(other, pivot, rest, &mut self.scratch),
                )
            }));
            self.lower_rows.push(row);
        }
        others.clear();
        active.columns[column as usize] = others;
        for &(column, _) in rest {
            active.columns[column as usize].retain(|&other| other != row);
            active.file(column);
        }
    }

    /// Goes back to the basis that was factorised.
    pub fn forget_changes(&mut self) {
        self.changed.clear();
        self.changes.clear();
    }

    pub fn change_count(&self) -> usize {
        self.changed.len()
    }

    /// Whether the changes have come to slow it down more than factorising would.
    pub fn is_stale(&self) -> bool {
        let fresh = self.pivots.len() + self.lower.entry_count() + self.upper.entry_count();
        self.changed.len() >= 200 || self.changes.entry_count() * self.changed.len() > 150 * fresh
    }

    /// Replaces a column by the one that [`Self::solve`] has made `solved` of.
    pub fn replace(&mut self, column: usize, solved: &[f64]) {
        self.changed.push((column as u32, solved[column].recip()));
        let entries = (0..).zip(solved.iter().copied());
        self.changes
            .push(entries.filter(|&(at, value)| value.abs() > TINY && at as usize != column));
    }

    /// From a number for each row to the amounts of the columns that add up to those.
    pub fn solve(&mut self, vector: &mut Vec<f64>) {
        for (at, &row) in self.lower_rows.iter().enumerate() {
            let amount = vector[row as usize];
            if amount.abs() > TINY {
                self.lower.subtract(at, amount, vector);
            }
        }
        self.scratch.fill(0.0);
        for pivot in self.pivots.iter().rev() {
            let amount = vector[pivot.row as usize];
            if amount.abs() > TINY {
                self.scratch[pivot.column as usize] = amount * pivot.inverse;
                self.upper_by_column.subtract(
                    pivot.column as usize,
                    amount * pivot.inverse,
                    vector,
                );
            }
        }
        std::mem::swap(vector, &mut self.scratch);
        for (at, &(column, inverse)) in self.changed.iter().enumerate() {
            let amount = vector[column as usize] * inverse;
            vector[column as usize] = amount;
            if amount.abs() > TINY {
                self.changes.subtract(at, amount, vector);
            }
        }
    }

    /// From a number for each column to the prices of the rows at which the columns come to those.
    pub fn solve_transposed(&mut self, vector: &mut Vec<f64>) {
        for (at, &(column, inverse)) in self.changed.iter().enumerate().rev() {
            vector[column as usize] =
                (vector[column as usize] - self.changes.dot(at, vector)) * inverse;
        }
        self.scratch.fill(0.0);
        for (at, pivot) in self.pivots.iter().enumerate() {
            let amount = vector[pivot.column as usize];
            if amount.abs() > TINY {
                self.scratch[pivot.row as usize] = amount * pivot.inverse;
                self.upper.subtract(at, amount * pivot.inverse, vector);
            }
        }
        std::mem::swap(vector, &mut self.scratch);
        for (at, &row) in self.lower_rows.iter().enumerate().rev() {
            vector[row as usize] -= self.lower.dot(at, vector);
        }
    }
}
