//! Prices on the rows by the [volume algorithm](crate::numeric::volume). One iteration prices each pool once.

use typed_index_collections::TiSlice;

use super::dual::Dual;
use crate::fixed::auto::search::Restrictions;
use crate::fixed::certificate::Prices;
use crate::fixed::part::Part;
use crate::fixed::problem::{Position, Row};
use crate::numeric::volume;

pub struct Volume {
    root: Restrictions,
    dual: Dual,
    ascent: volume::Volume,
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
            ascent: volume::Volume::new(problem.rows().map(first_price).collect()),
        }
    }

    /// Whether more iterations are unlikely to help.
    pub fn is_settled(&self) -> bool {
        self.ascent.is_settled()
    }

    /// Iterates for about `effort` steps of pricing.
    pub fn run(&mut self, part: &Part, effort: u64) {
        let (problem, until) = (part.problem, self.dual.pricer.effort + effort);
        while self.dual.pricer.effort < until
            && !self.is_settled()
            && !part.is_done()
            && self.ascent.best >= part.score() as f64 + 1.0
        {
            let is_required = |row| problem.is_required(Row::from(row));
            self.ascent
                .iterate(part.score() as f64, is_required, |prices, excess| {
                    excess.fill(-1.0);
                    self.dual
                        .bound(problem, &self.root, TiSlice::from_mut(prices), |taken| {
                            for row in problem.pools[taken.pool].rows_of_all(taken.picks) {
                                excess[row.position()] += taken.machines as f64;
                            }
                        })
                });
        }
        part.offer_prices(Prices {
            rows: self.ascent.centre.clone().into(),
            bound: self.ascent.best,
            narrowed_by: None,
        });
    }
}
