//! Checks the proofs that need no search, in whole numbers and apart from the solvers that made them.
//!
//! A certificate cannot make a false bound pass, however wrong it is: the bound is worked out here afresh, from the
//! problem's times, worths and rules alone, in a way that holds for any prices. With a price on each row, a plan scores
//! its lanes net of the prices, plus the prices of the rows that it uses. So it scores at most all the prices plus, for
//! each machine, the best lane that there is. Only a required job may have a negative price, since only its row is sure
//! to be used.

mod lane;

use std::sync::Arc;

use typed_index_collections::{TiSlice, TiVec};

use self::lane::Item;
use super::pricing::{Ask, Pricer};
use super::problem::{CandidateId, Gains, PerCandidate, Pool, PoolIndex, Problem, Row};
use crate::engine::exact::{Scale, whole};
use crate::run::sink::Sink;

/// Why no plan scores more than a bound.
pub enum Certificate {
    Prices(Arc<Prices>),
    Exact(ExactPrices),
}

/// A price for each row, and the bound that they are said to prove.
pub struct Prices {
    pub rows: TiVec<Row, f64>,
    pub bound: f64,
    /// With these, the bound is only for the placements that they allow in a plan better than the best.
    pub narrowed_by: Option<Arc<Prices>>,
}

/// Prices in units of one score over `scale`.
pub struct ExactPrices {
    pub scale: i128,
    pub rows: TiVec<Row, i128>,
    /// For each pool, a further price on each candidate, which a plan uses at most once too. It may be empty.
    pub candidates: PerCandidate<i128>,
}

impl Certificate {
    /// A bound on every plan that scores more than `score`. It is `claim` or less if the certificate is right, and
    /// `None` if the run ended first.
    pub fn bound(&self, problem: &Problem, claim: i64, score: i64, sink: &Sink) -> Option<i64> {
        let (total, scale) = match self {
            Self::Exact(prices) => (
                prices.bound(problem, &|_| true, &|_| 0, sink)?,
                prices.scale,
            ),
            Self::Prices(prices) => {
                let exact = ExactPrices::near(problem, &prices.rows);
                let allowed = match &prices.narrowed_by {
                    Some(earlier) => Some(
                        ExactPrices::near(problem, &earlier.rows).allowed(problem, score, sink)?,
                    ),
                    None => None,
                };
                let is_allowed = |id: CandidateId| {
                    allowed
                        .as_ref()
                        .is_none_or(|allowed| allowed[id.pool][id.pick])
                };
                let hint = |pool: &Pool| {
                    (prices.generous_lane(problem, pool, claim) * exact.scale as f64) as i128
                };
                (exact.bound(problem, &is_allowed, &hint, sink)?, exact.scale)
            }
        };
        Some(whole(total, scale))
    }
}

impl Prices {
    /// The solver's word on the best lane of `pool`, plus a share of the room that `claim` leaves. The check only has
    /// to rule out lanes that gain more, which is far quicker than finding the best.
    fn generous_lane(&self, problem: &Problem, pool: &Pool, claim: i64) -> f64 {
        let mut gains = Gains::new();
        pool.gains(&self.rows, &mut gains);
        let room =
            (claim as f64 + 1.0 - self.bound).max(0.0) / (2 * problem.machine_count()) as f64;
        Pricer::default().price(pool, &gains, &Ask::EXACT).ceiling + room
    }
}

impl ExactPrices {
    /// `rows`, as finely as leaves room for all sums.
    fn near(problem: &Problem, rows: &TiSlice<Row, f64>) -> Self {
        let (floor, ceiling) = problem.score_range();
        let size = rows.iter().map(|price| price.abs()).sum::<f64>() + (ceiling - floor + 1) as f64;
        let scale = Scale::for_sums(size * (problem.machine_count() + 2) as f64);
        Self {
            scale: scale.one,
            rows: rows.iter().map(|&price| scale.of(price)).collect(),
            candidates: TiVec::new(),
        }
    }

    fn row(&self, problem: &Problem, row: Row) -> i128 {
        if problem.is_required(row) {
            self.rows[row]
        } else {
            self.rows[row].max(0)
        }
    }

    fn candidate(&self, id: CandidateId) -> i128 {
        self.candidates
            .get(id.pool)
            .map_or(0, |prices| prices[id.pick].max(0))
    }

    /// The candidates of a pool, net of the prices.
    fn items(&self, problem: &Problem, at: PoolIndex) -> Vec<Item> {
        let pool = &problem.pools[at];
        let mut items = Vec::with_capacity(pool.candidates.len());
        for (pick, candidate) in pool.candidates.iter_enumerated() {
            let rows: i128 = pool.rows_of(pick).map(|row| self.row(problem, row)).sum();
            let gain = i128::from(candidate.worth) * self.scale
                - rows
                - self.candidate(CandidateId { pool: at, pick });
            items.push(Item {
                start: candidate.start,
                end: candidate.end,
                gain,
            });
        }
        items
    }

    /// `hint` is a gain that a lane of a pool with limits is thought not to exceed. It can only loosen the bound.
    fn bound(
        &self,
        problem: &Problem,
        is_allowed: &dyn Fn(CandidateId) -> bool,
        hint: &dyn Fn(&Pool) -> i128,
        sink: &Sink,
    ) -> Option<i128> {
        let mut total: i128 = problem.rows().map(|row| self.row(problem, row)).sum();
        for (at, pool) in problem.pools.iter_enumerated() {
            let mut items = Vec::new();
            for (pick, item) in pool.picks().zip(self.items(problem, at)) {
                let id = CandidateId { pool: at, pick };
                total += self.candidate(id);
                if item.gain > 0 && is_allowed(id) {
                    items.push(item);
                }
            }
            let cost = i128::from(pool.terms.cost) * self.scale;
            let at_least = if pool.terms.has_limit() {
                hint(pool).max(cost)
            } else {
                cost
            };
            total += (lane::best(items, pool.terms, at_least, sink)? - cost) * pool.count() as i128;
        }
        Some(total)
    }

    /// For each candidate, whether these prices leave room for it in a plan that scores more than `score`.
    fn allowed(&self, problem: &Problem, score: i64, sink: &Sink) -> Option<PerCandidate<bool>> {
        let slack =
            self.bound(problem, &|_| true, &|_| 0, sink)? - (i128::from(score) + 1) * self.scale;
        let mut allowed = TiVec::new();
        for (at, pool) in problem.pools.iter_enumerated() {
            let through = lane::best_through_each(&self.items(problem, at), pool.terms.buffer);
            let cost = i128::from(pool.terms.cost) * self.scale;
            let top = through.iter().copied().fold(cost, i128::max);
            allowed.push(
                through
                    .into_iter()
                    .map(|gain| pool.terms.has_limit() || top - gain <= slack)
                    .collect(),
            );
        }
        Some(allowed)
    }
}

#[cfg(test)]
mod tests;
