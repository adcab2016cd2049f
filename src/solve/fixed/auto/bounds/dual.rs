//! The Lagrangean bound, from which every claim of `auto`'s own searches comes.
//!
//! Put a price on each row, let every machine take its best lane net of the prices, and add the prices back. The sum is
//! raised by the most that rounding could have taken off.

use typed_index_collections::TiSlice;

use crate::fixed::auto::search::Restrictions;
use crate::fixed::pricing::{Ask, Pricer};
use crate::fixed::problem::{CandidateId, Gains, Pick, PoolIndex, Problem, Row};

#[derive(Default)]
pub struct Dual {
    pub pricer: Pricer,
    gains: Gains,
    masked: Gains,
}

/// A best lane, and how many machines take it.
pub struct Taken<'a> {
    pub pool: PoolIndex,
    pub picks: &'a [Pick],
    pub machines: usize,
}

impl Dual {
    /// Clips `prices` to the signs that keep the bound valid, and shows each best lane to `visit`.
    pub fn bound(
        &mut self,
        problem: &Problem,
        node: &Restrictions,
        prices: &mut TiSlice<Row, f64>,
        mut visit: impl FnMut(Taken),
    ) -> f64 {
        let mut sum = Sum::default();
        for (row, price) in problem.rows().zip(prices.iter_mut()) {
            let is_valid = price.is_finite() && (*price > 0.0 || node.is_required(problem, row));
            *price = if is_valid { *price } else { 0.0 };
            sum.add(*price, price.abs());
        }
        let mut longest = 0;
        for (at, pool) in problem.pools.iter_enumerated() {
            let cost = pool.terms.cost as f64;
            longest = longest.max(pool.longest_lane);
            pool.gains(prices, &mut self.gains);
            for machine in node.anchored.iter().filter(|machine| machine.pool == at) {
                mask(
                    &self.gains,
                    pool.picks()
                        .map(|pick| machine.allowed.get(pick) == Some(&true)),
                    &mut self.masked,
                );
                for &pick in &machine.forced {
                    self.masked[pick] = self.gains[pick];
                }
                let best = self.pricer.price(
                    pool,
                    &self.masked,
                    &Ask {
                        forced: &machine.forced,
                        ..Ask::EXACT
                    },
                );
                if best.ceiling == f64::NEG_INFINITY {
                    return best.ceiling;
                }
                let size: f64 = self
                    .pricer
                    .picks
                    .iter()
                    .map(|&pick| self.gains[pick].abs())
                    .sum();
                sum.add(best.ceiling - cost, size + cost);
                visit(Taken {
                    pool: at,
                    picks: &self.pricer.picks,
                    machines: 1,
                });
            }
            let limits = &node.pools[at];
            let Some(most) = limits
                .most
                .checked_sub(limits.anchored)
                .filter(|_| limits.least <= limits.most)
            else {
                return f64::NEG_INFINITY;
            };
            if most > 0 {
                mask(
                    &self.gains,
                    limits.allowed.iter().copied(),
                    &mut self.masked,
                );
                let best = self.pricer.price(pool, &self.masked, &Ask::EXACT);
                let machines = |gain: f64| {
                    if gain > cost {
                        most
                    } else {
                        limits.least.saturating_sub(limits.anchored)
                    }
                };
                let count = machines(best.ceiling) as f64;
                sum.add(count * (best.ceiling - cost), count * (best.ceiling + cost));
                visit(Taken {
                    pool: at,
                    picks: &self.pricer.picks,
                    machines: machines(best.gain),
                });
            }
        }
        sum.total + sum.lost + sum.size * f64::EPSILON * (longest + 4) as f64 + 1e-9
    }

    /// The candidates that `node` allows, and that lower the bound at `prices` by more than `slack` if they are placed.
    /// There must be no limits and no anchors.
    pub fn too_costly(
        &mut self,
        problem: &Problem,
        node: &Restrictions,
        prices: &TiSlice<Row, f64>,
        slack: f64,
    ) -> Vec<CandidateId> {
        let mut costly = Vec::new();
        for (at, pool) in problem.pools.iter_enumerated() {
            let allowed = &node.pools[at].allowed;
            pool.gains(prices, &mut self.masked);
            mask(&self.masked, allowed.iter().copied(), &mut self.gains);
            let top = self.pricer.losses(pool, &self.gains, &mut self.masked);
            let rounding = top * f64::EPSILON * (2 * pool.longest_lane + 4) as f64 + 1e-9;
            let picks = pool
                .picks()
                .filter(|&pick| allowed[pick] && self.masked[pick] - rounding > slack);
            costly.extend(picks.map(|pick| CandidateId { pool: at, pick }));
        }
        costly
    }

    /// For the pools without limits, how far the bound at `prices` falls if a candidate is made to be placed.
    pub fn losses(
        &mut self,
        problem: &Problem,
        prices: &TiSlice<Row, f64>,
        mut visit: impl FnMut(CandidateId, f64),
    ) {
        for (at, pool) in problem
            .pools
            .iter_enumerated()
            .filter(|(_, pool)| !pool.terms.has_limit())
        {
            pool.gains(prices, &mut self.gains);
            let top = self.pricer.losses(pool, &self.gains, &mut self.masked);
            let opening = (pool.terms.cost as f64 - top).max(0.0);
            let rounding = top * f64::EPSILON * (2 * pool.longest_lane + 4) as f64 + 1e-9;
            for (pick, loss) in pool.picks().zip(&self.masked) {
                visit(CandidateId { pool: at, pick }, loss + opening - rounding);
            }
        }
    }
}

/// `gains`, with those that are not allowed made worthless.
pub fn mask(gains: &Gains, allowed: impl Iterator<Item = bool>, masked: &mut Gains) {
    masked.clear();
    masked.extend(
        gains
            .iter()
            .zip(allowed)
            .map(|(&gain, allowed)| if allowed { gain } else { -1.0 }),
    );
}

/// A sum that keeps what each addition rounds off, and the size of all that went into it.
#[derive(Default)]
struct Sum {
    total: f64,
    lost: f64,
    size: f64,
}

impl Sum {
    fn add(&mut self, term: f64, size: f64) {
        let total = self.total + term;
        self.lost += if self.total.abs() >= term.abs() {
            (self.total - total) + term
        } else {
            (term - total) + self.total
        };
        self.total = total;
        self.size += size;
    }
}
