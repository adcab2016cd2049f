//! The Lagrangean bound, from which every claim of `auto`'s own searches comes.
//!
//! Put a price on each row, let every machine take its best lane net of the prices, and add the prices back. No plan
//! scores more, whatever the prices are, as long as only required jobs have negative ones. So the bound does not rest
//! on any solver's tolerance: a linear program only suggests the prices. It is raised by the most that rounding could
//! have taken off.

use super::node::Restrictions;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Place, Problem};

#[derive(Default)]
pub struct Dual {
    pub pricer: Pricer,
    gains: Vec<f64>,
    masked: Vec<f64>,
}

/// A best lane, and how many machines take it.
pub struct Taken<'a> {
    pub group: usize,
    pub picks: &'a [u32],
    pub machines: usize,
}

impl Dual {
    /// Clips `prices` to the signs that keep the bound valid, and shows each best lane to `visit`.
    pub fn bound(
        &mut self,
        problem: &Problem,
        node: &Restrictions,
        prices: &mut [f64],
        is_rough: bool,
        mut visit: impl FnMut(Taken),
    ) -> f64 {
        let mut sum = Sum::default();
        for (row, price) in prices.iter_mut().enumerate() {
            *price = if price.is_finite() && (*price > 0.0 || node.is_required(row)) {
                *price
            } else {
                0.0
            };
            sum.add(*price, price.abs());
        }
        let mut longest = 0;
        for (at, (group, pool)) in problem.groups.iter().zip(&node.pools).enumerate() {
            let cost = group.rules.cost as f64;
            longest = longest.max(group.longest_lane);
            group.gains(prices, &mut self.gains);
            for seat in node.seats.iter().filter(|seat| seat.group == at) {
                mask(
                    &self.gains,
                    (0..).map(|pick| seat.allowed.get(pick as usize) == Some(&true)),
                    &mut self.masked,
                );
                seat.forced
                    .iter()
                    .for_each(|&pick| self.masked[pick as usize] = self.gains[pick as usize]);
                let best = self.pricer.price(
                    group,
                    &self.masked,
                    &Ask {
                        forced: &seat.forced,
                        is_rough,
                        ..Ask::EXACT
                    },
                );
                if best.ceiling == f64::NEG_INFINITY {
                    return best.ceiling;
                }
                sum.add(
                    best.ceiling - cost,
                    self.pricer
                        .picks
                        .iter()
                        .map(|&pick| self.gains[pick as usize].abs())
                        .sum::<f64>()
                        + cost,
                );
                visit(Taken {
                    group: at,
                    picks: &self.pricer.picks,
                    machines: 1,
                });
            }
            let Some(most) = pool
                .most
                .checked_sub(pool.seats)
                .filter(|_| pool.least <= pool.most)
            else {
                return f64::NEG_INFINITY;
            };
            if most > 0 {
                mask(&self.gains, pool.allowed.iter().copied(), &mut self.masked);
                let best = self.pricer.price(
                    group,
                    &self.masked,
                    &Ask {
                        is_rough,
                        ..Ask::EXACT
                    },
                );
                let machines = |gain: f64| {
                    if gain > cost {
                        most
                    } else {
                        pool.least.saturating_sub(pool.seats)
                    }
                };
                let count = machines(best.ceiling) as f64;
                sum.add(count * (best.ceiling - cost), count * (best.ceiling + cost));
                visit(Taken {
                    group: at,
                    picks: &self.pricer.picks,
                    machines: machines(best.gain),
                });
            }
        }
        sum.total + sum.lost + sum.size * f64::EPSILON * (longest + 4) as f64 + 1e-9
    }

    /// For the groups without limits, how far the bound at `prices` falls if a candidate is made to be placed.
    pub fn losses(&mut self, problem: &Problem, prices: &[f64], mut visit: impl FnMut(Place, f64)) {
        for (at, group) in (0..)
            .zip(&problem.groups)
            .filter(|(_, group)| !group.rules.has_limit())
        {
            group.gains(prices, &mut self.gains);
            let top = self.pricer.losses(group, &self.gains, &mut self.masked);
            let (opening, rounding) = (
                (group.rules.cost as f64 - top).max(0.0),
                top * f64::EPSILON * (2 * group.longest_lane + 4) as f64 + 1e-9,
            );
            (0..).zip(&self.masked).for_each(|(pick, loss)| {
                visit(Place { group: at, pick }, loss + opening - rounding)
            });
        }
    }
}

/// `gains`, with those that are not allowed made worthless.
pub fn mask(gains: &[f64], allowed: impl Iterator<Item = bool>, masked: &mut Vec<f64>) {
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
        (self.total, self.size) = (total, self.size + size);
    }
}
