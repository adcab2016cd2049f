//! Good prices without a linear program, by the volume algorithm of Barahona and Anbil.
//!
//! It is a subgradient method that steps from the best prices so far, along a running average of how much each row is
//! over- or under-used. One iteration prices each group once, so the cost grows in step with the problem.

use super::dual::Dual;
use super::node::Restrictions;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::certificate::Prices;

pub struct Volume {
    root: Restrictions,
    dual: Dual,
    centre: Vec<f64>,
    best: f64,
    /// The average use of each row, less one.
    excess: Vec<f64>,
    stride: f64,
    /// The most weight that one iteration gets in the average.
    freshness: f64,
    failures: u32,
    iterations: u32,
    /// The best bound at the last review.
    reviewed: f64,
    is_settled: bool,
}

impl Volume {
    pub fn new(board: &Board) -> Self {
        let problem = board.problem;
        let start = |row: usize| {
            if row < problem.jobs.len() {
                problem.worth_range(row).1 as f64 * 0.5
            } else {
                0.0
            }
        };
        Self {
            root: Restrictions::none(problem),
            dual: Dual::default(),
            centre: (0..problem.rows).map(start).collect(),
            best: f64::INFINITY,
            excess: vec![0.0; problem.rows],
            stride: 0.1,
            freshness: 0.1,
            failures: 0,
            iterations: 0,
            reviewed: f64::INFINITY,
            is_settled: false,
        }
    }

    /// Whether more iterations are unlikely to help.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    /// Iterates for about `effort` steps of pricing.
    pub fn run(&mut self, board: &Board, effort: u64) {
        let until = self.dual.pricer.effort + effort;
        let (mut prices, mut excess) = (self.centre.clone(), self.excess.clone());
        while self.dual.pricer.effort < until
            && !self.is_settled
            && !board.is_done()
            && self.best >= board.score() as f64 + 1.0
        {
            self.iterate(board, &mut prices, &mut excess);
        }
        board.offer_prices(Prices {
            rows: self.centre.clone(),
            bound: self.best,
            narrowed_by: None,
        });
    }

    fn iterate(&mut self, board: &Board, prices: &mut [f64], excess: &mut [f64]) {
        let problem = board.problem;
        // A row that is free and under-used has nowhere to go.
        let is_stuck = |row: usize| {
            self.centre[row] <= 0.0 && self.excess[row] < 0.0 && !problem.is_required(row)
        };
        let norm: f64 = (0..problem.rows)
            .filter(|&row| !is_stuck(row))
            .map(|row| self.excess[row].powi(2))
            .sum();
        let gap = (self.best - board.score() as f64).clamp(1.0, self.best.abs().max(10.0) * 0.1);
        let step = if self.iterations == 0 {
            0.0
        } else {
            self.stride * gap / norm.max(1e-6)
        };
        prices
            .iter_mut()
            .zip(self.centre.iter().zip(&self.excess))
            .for_each(|(price, (centre, excess))| *price = centre + step * excess);

        excess.fill(-1.0);
        let bound = self
            .dual
            .bound(problem, &self.root, prices, false, |taken| {
                let rows = taken
                    .picks
                    .iter()
                    .flat_map(|&pick| problem.groups[taken.group].rows_of(pick));
                rows.for_each(|row| excess[row] += taken.machines as f64);
            });
        let (mut agreement, mut fresh_norm) = (0.0, 0.0);
        for row in (0..problem.rows).filter(|&row| !is_stuck(row)) {
            (agreement, fresh_norm) = (
                agreement + excess[row] * self.excess[row],
                fresh_norm + excess[row].powi(2),
            );
        }
        let shortest = (norm - agreement) / (norm - 2.0 * agreement + fresh_norm).max(1e-12);
        let weight = if self.iterations == 0 {
            1.0
        } else {
            shortest.clamp(self.freshness / 10.0, self.freshness)
        };
        self.excess
            .iter_mut()
            .zip(&*excess)
            .for_each(|(average, fresh)| *average += weight * (fresh - *average));

        if bound < self.best {
            (self.best, self.failures) = (bound, 0);
            self.centre.copy_from_slice(prices);
            if agreement >= 0.0 {
                self.stride = (self.stride * 1.1).min(2.0);
            }
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(20) {
                self.stride *= 0.66;
            }
        }
        self.iterations += 1;
        if self.iterations.is_multiple_of(200) {
            self.review(board);
        }
    }

    fn review(&mut self, board: &Board) {
        let (progress, gap) = (self.reviewed - self.best, self.best - board.score() as f64);
        if progress < 0.01 * self.best.abs() {
            self.freshness = (self.freshness / 2.0).max(0.01);
        }
        self.is_settled = self.iterations >= 600
            && progress < (gap * 1e-3).min(self.best.abs() * 1e-5)
            || self.stride < 1e-7;
        self.reviewed = self.best;
    }
}
