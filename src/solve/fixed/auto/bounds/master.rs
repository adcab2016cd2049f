//! Column generation: a linear program over lanes, grown by pricing until no lane would improve it.
//!
//! Each solve starts from the last basis. Prices are smoothed towards the best so far, and each round adds several lanes
//! that share no job, which together come near to a plan.

use rustc_hash::FxHashSet;
use typed_index_collections::{TiSlice, TiVec};

use super::dual::{Dual, mask};
use super::relaxation::{Relaxation, Relaxed, Share, Units, follow, pool_row, upper};
use crate::fixed::auto::search::Restrictions;
use crate::fixed::part::Part;
use crate::fixed::pricing::Ask;
use crate::fixed::problem::{Gains, Lane, Position, Problem, Row};
use crate::numeric::highs::Ending;
use crate::numeric::linear::{LinearProgram, LpSolver};

/// The share of the best prices so far in those that are priced, which damps the program's swings.
const SMOOTHING: f64 = 0.5;
/// The most lanes that one pool adds in a round.
const BATCH: usize = 10;
/// The tolerance of the simplex method.
const NOTHING: f64 = 1e-7;

struct Column {
    lane: Lane,
    /// The solve in which it last had a value.
    last_used: u64,
}

pub struct Master<'a> {
    problem: &'a Problem,
    program: Box<dyn LinearProgram>,
    /// Of its rows, from the last solve.
    duals: Vec<f64>,
    units: Units,
    /// They follow one artificial variable for each job, and one empty lane for each pool.
    columns: Vec<Column>,
    known: FxHashSet<Lane>,
    dual: Dual,
    solves: u64,
}

impl<'a> Master<'a> {
    pub fn new(problem: &'a Problem, solver: LpSolver) -> Self {
        let (units, rows) = (Units::of(problem), problem.row_count + problem.pools.len());
        let mut program = units.program(problem, rows, solver);
        for (at, pool) in problem.pools.iter_enumerated() {
            program.add(
                -units.of_score(pool.terms.cost),
                pool.count() as f64 + 1.0,
                &mut [(pool_row(problem, at), 1.0)].into_iter(),
            );
        }
        Self {
            problem,
            program,
            units,
            columns: Vec::new(),
            known: FxHashSet::default(),
            duals: vec![0.0; rows],
            dual: Dual::default(),
            solves: 0,
        }
    }

    fn first_lane(&self) -> usize {
        self.problem.jobs.len() + self.problem.pools.len()
    }

    /// The program's rows that `lane` uses.
    fn rows_of(&self, lane: &Lane) -> impl Iterator<Item = usize> {
        let rows = self.problem.pools[lane.pool].rows_of_all(&lane.picks);
        rows.map(Row::position)
            .chain([pool_row(self.problem, lane.pool)])
    }

    /// In the program's units.
    fn gain(&self, lane: &Lane) -> f64 {
        self.units
            .of_score(self.problem.pools[lane.pool].score(&lane.picks))
    }

    /// In the program's units.
    fn reduced_cost(&self, lane: &Lane) -> f64 {
        self.gain(lane) - self.rows_of(lane).map(|row| self.duals[row]).sum::<f64>()
    }

    /// Returns how many of `lanes` were new.
    fn add(&mut self, lanes: Vec<Lane>) -> usize {
        let before = self.columns.len();
        for lane in lanes {
            if !lane.picks.is_empty() && self.known.insert(lane.clone()) {
                let entries = Vec::from_iter(self.rows_of(&lane).map(|row| (row, 1.0)));
                self.program
                    .add(self.gain(&lane), upper(true), &mut entries.into_iter());
                self.columns.push(Column {
                    lane,
                    last_used: self.solves,
                });
            }
        }
        self.columns.len() - before
    }

    /// Drops the lanes that have been unused for longest, once there are many.
    fn forget(&mut self) {
        let keep = self
            .problem
            .row_count
            .min(20 * self.problem.machine_count())
            + 200;
        if self.columns.len() < 2 * keep {
            return;
        }
        let mut ages: Vec<u64> = self.columns.iter().map(|column| column.last_used).collect();
        let cutoff = (*ages.select_nth_unstable(self.columns.len() - keep).1)
            .min(self.solves.saturating_sub(2));
        let first = self.first_lane();
        let is_fresh = Vec::from_iter(self.columns.iter().map(|column| {
            column.last_used >= cutoff || self.reduced_cost(&column.lane).abs() <= NOTHING
        }));
        let stays = self
            .program
            .retain(&|at| at < first || is_fresh[at - first]);
        let mut stays = stays[first..].iter();
        for column in self
            .columns
            .extract_if(.., |_| stays.next() == Some(&false))
        {
            self.known.remove(&column.lane);
        }
    }

    fn restrict(&mut self, node: &Restrictions) {
        follow(self.problem, node, &mut *self.program);
        for (at, column) in (self.first_lane()..).zip(&self.columns) {
            self.program
                .limit_column(at, upper(node.admits(&column.lane)));
        }
    }

    fn note_columns_in_use(&mut self) {
        let values = &self.program.values()[self.first_lane()..];
        for (column, &value) in self.columns.iter_mut().zip(values) {
            if value > 1e-9 {
                column.last_used = self.solves;
            }
        }
    }

    /// The program's prices, moved by the share `smoothing` towards `best`.
    fn smoothed_prices(&self, best: &TiSlice<Row, f64>, smoothing: f64) -> TiVec<Row, f64> {
        let mut prices = self.units.prices(self.problem, &self.duals);
        for (price, best) in prices.iter_mut().zip(best) {
            *price += smoothing * (best - *price);
        }
        prices
    }

    /// The bound at `prices`; and the best lanes, with further ones for each pool that share no job with them.
    fn price(&mut self, node: &Restrictions, prices: &mut TiSlice<Row, f64>) -> (f64, Vec<Lane>) {
        let mut lanes = Vec::new();
        let bound = self.dual.bound(self.problem, node, prices, |taken| {
            lanes.push(Lane {
                pool: taken.pool,
                picks: taken.picks.to_vec(),
            });
        });
        let (mut gains, mut masked) = (Gains::new(), Gains::new());
        for (at, pool) in self.problem.pools.iter_enumerated() {
            let free_machines = node.pools[at].most.saturating_sub(node.pools[at].anchored);
            if free_machines < 2 {
                continue;
            }
            pool.gains(prices, &mut gains);
            mask(&gains, node.pools[at].allowed.iter().copied(), &mut masked);
            let mut last = lanes.iter().rfind(|lane| lane.pool == at).cloned();
            let above = pool.terms.cost as f64
                + self.units.to_score(self.duals[pool_row(self.problem, at)]);
            for _ in 1..free_machines.min(BATCH) {
                let Some(lane) = last.filter(|lane| self.reduced_cost(lane) > NOTHING) else {
                    break;
                };
                for &pick in &lane.picks {
                    masked[pick] = -1.0;
                }
                self.dual.pricer.price(
                    pool,
                    &masked,
                    &Ask {
                        above: above * 0.5,
                        ..Ask::ROUGH
                    },
                );
                last = Some(Lane {
                    pool: at,
                    picks: self.dual.pricer.picks.clone(),
                });
                lanes.extend(last.clone());
            }
        }
        lanes.retain(|lane| self.reduced_cost(lane) > NOTHING);
        (bound, lanes)
    }
}

impl Relaxation for Master<'_> {
    fn name(&self) -> &'static str {
        "Column generation"
    }

    fn solve(&mut self, part: &Part, node: &Restrictions, ceiling: i64, target: i64) -> Relaxed {
        self.forget();
        self.add(
            part.best()
                .map(|best| best.lanes.clone())
                .unwrap_or_default(),
        );
        self.restrict(node);
        let is_root = self.solves == 0;
        let mut relaxed = Relaxed {
            bound: f64::INFINITY,
            prices: TiVec::new(),
            shares: Vec::new(),
            value: f64::NEG_INFINITY,
        };
        for round in 0u64.. {
            let ending = self
                .program
                .solve(usize::MAX, f64::NEG_INFINITY, &|| !part.is_done());
            self.duals = self.program.prices();
            self.solves += 1;
            if ending != Ending::Optimal || part.is_done() {
                return relaxed;
            }
            relaxed.value = self.units.to_score(self.program.objective());
            self.note_columns_in_use();
            // Scores are whole numbers, so once the program reaches the bound rounded down, pricing can change nothing.
            if !is_root && relaxed.value + 1e-6 >= relaxed.bound.floor().min(ceiling as f64) {
                break;
            }
            let smoothings: &[f64] = if relaxed.prices.is_empty() {
                &[0.0]
            } else {
                &[SMOOTHING, 0.0]
            };
            let mut added = 0;
            for &smoothing in smoothings {
                let mut prices = self.smoothed_prices(&relaxed.prices, smoothing);
                let (bound, lanes) = self.price(node, &mut prices);
                if bound < relaxed.bound {
                    relaxed.bound = bound;
                    relaxed.prices = prices;
                }
                if relaxed.bound < target as f64 {
                    return relaxed;
                } else if is_root && round % 16 == 0 {
                    part.offer_prices(relaxed.certificate(node));
                }
                added = self.add(lanes);
                if added > 0 {
                    break;
                }
            }
            if added == 0 {
                break;
            }
            if round % 8 == 7 {
                self.forget();
            }
        }
        for (column, &amount) in self
            .columns
            .iter()
            .zip(&self.program.values()[self.first_lane()..])
        {
            if amount > NOTHING {
                relaxed.shares.push(Share {
                    lane: column.lane.clone(),
                    amount,
                });
            }
        }
        relaxed
    }

    fn is_by_lanes(&self) -> bool {
        true
    }

    fn effort(&self) -> u64 {
        self.solves
    }
}
