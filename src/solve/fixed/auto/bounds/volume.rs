//! Good prices without a linear program, by the volume algorithm of Barahona and Anbil.
//!
//! It is a subgradient method that steps from the best prices so far, along a running average of how much each row is
//! over- or under-used. One iteration prices each pool once, so the cost grows in step with the problem.

use typed_index_collections::{TiSlice, TiVec};

use super::dual::Dual;
use crate::solve::fixed::auto::search::Restrictions;
use crate::solve::fixed::certificate::Prices;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::problem::Row;

pub struct Volume {
    root: Restrictions,
    dual: Dual,
    centre: TiVec<Row, f64>,
    best: f64,
    /// The average use of each row, less one.
    excess: TiVec<Row, f64>,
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
    pub fn new(part: &Part) -> Self {
        let problem = part.problem;
        let first_price = |row| {
            problem
                .job_of(row)
                .map_or(0.0, |job| problem.worth_range(job).1 as f64 * 0.5)
        };
        Self {
            root: Restrictions::none(problem),
            dual: Dual::default(),
            centre: problem.rows().map(first_price).collect(),
            best: f64::INFINITY,
            excess: problem.per_row(0.0),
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
    pub fn run(&mut self, part: &Part, effort: u64) {
        let until = self.dual.pricer.effort + effort;
        let (mut prices, mut excess) = (self.centre.clone(), self.excess.clone());
        while self.dual.pricer.effort < until
            && !self.is_settled
            && !part.is_done()
            && self.best >= part.score() as f64 + 1.0
        {
            self.iterate(part, &mut prices, &mut excess);
        }
        part.offer_prices(Prices {
            rows: self.centre.clone(),
            bound: self.best,
            narrowed_by: None,
        });
    }

    fn iterate(
        &mut self,
        part: &Part,
        prices: &mut TiSlice<Row, f64>,
        excess: &mut TiSlice<Row, f64>,
    ) {
        let problem = part.problem;
        // A row that is free and under-used has nowhere to go.
        let can_move = |&row: &Row| {
            self.centre[row] > 0.0 || self.excess[row] >= 0.0 || problem.is_required(row)
        };
        let norm: f64 = problem
            .rows()
            .filter(can_move)
            .map(|row| self.excess[row].powi(2))
            .sum();
        let gap = (self.best - part.score() as f64).clamp(1.0, self.best.abs().max(10.0) * 0.1);
        let step = if self.iterations == 0 {
            0.0
        } else {
            self.stride * gap / norm.max(1e-6)
        };
        for ((price, centre), excess) in prices.iter_mut().zip(&self.centre).zip(&self.excess) {
            *price = centre + step * excess;
        }

        excess.fill(-1.0);
        let bound = self.dual.bound(problem, &self.root, prices, |taken| {
            for row in problem.pools[taken.pool].rows_of_all(taken.picks) {
                excess[row] += taken.machines as f64;
            }
        });

        let (mut agreement, mut fresh_norm) = (0.0, 0.0);
        for row in problem.rows().filter(can_move) {
            agreement += excess[row] * self.excess[row];
            fresh_norm += excess[row].powi(2);
        }
        let shortest = (norm - agreement) / (norm - 2.0 * agreement + fresh_norm).max(1e-12);
        let weight = if self.iterations == 0 {
            1.0
        } else {
            shortest.clamp(self.freshness / 10.0, self.freshness)
        };
        for (average, fresh) in self.excess.iter_mut().zip(&*excess) {
            *average += weight * (fresh - *average);
        }

        if bound < self.best {
            self.best = bound;
            self.failures = 0;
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
            self.review(part);
        }
    }

    fn review(&mut self, part: &Part) {
        let (progress, gap) = (self.reviewed - self.best, self.best - part.score() as f64);
        if progress < 0.01 * self.best.abs() {
            self.freshness = (self.freshness / 2.0).max(0.01);
        }
        let is_slow = self.iterations >= 600 && progress < (gap * 1e-3).min(self.best.abs() * 1e-5);
        self.is_settled = is_slow || self.stride < 1e-7;
        self.reviewed = self.best;
    }
}
