//! Column generation: a linear program over whole lanes, grown by pricing until no lane would improve it.
//!
//! HiGHS re-solves from its last basis. Prices are smoothed towards the best so far, and each round adds several lanes
//! that share no job, which together come near to a plan.

use rustc_hash::FxHashSet;

use super::dual::{Dual, mask};
use super::node::Restrictions;
use super::tree::{Relaxation, Relaxed, Share, Units};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::pricing::Ask;
use crate::solve::fixed::problem::{Lane, Problem};
use crate::solve::lp::{Columns, Ending, INFINITY, Program};

struct Column {
    lane: Lane,
    is_admitted: bool,
    /// The solve in which it last had a value.
    last_used: u64,
}

/// The share of the best prices so far in those that are priced, which damps the program's swings.
const SMOOTHING: f64 = 0.5;
/// The most lanes that one group adds in a round.
const BATCH: usize = 10;

pub struct Master<'a> {
    problem: &'a Problem,
    program: Program,
    units: Units,
    /// They follow one stand-in for each job, which covers it at a ruinous cost, and one empty lane for each group.
    columns: Vec<Column>,
    known: FxHashSet<Lane>,
    limits: Vec<(f64, f64)>,
    dual: Dual,
    solves: u64,
}

impl<'a> Master<'a> {
    pub fn new(board: &Board<'a>) -> Self {
        let (problem, units) = (board.problem, Units::of(board.problem));
        let limits = vec![(-INFINITY, 1.0); problem.rows + problem.groups.len()];
        let (mut program, mut columns) = (Program::new(&limits), Columns::default());
        (0..problem.jobs.len())
            .for_each(|job| _ = columns.push(-units.ruin, INFINITY, [(job, 1.0)]));
        for (at, group) in problem.groups.iter().enumerate() {
            columns.push(
                -units.of_score(group.rules.cost),
                INFINITY,
                [(problem.rows + at, 1.0)],
            );
        }
        program.add(&columns);
        Self {
            problem,
            program,
            units,
            columns: Vec::new(),
            known: FxHashSet::default(),
            limits,
            dual: Dual::default(),
            solves: 0,
        }
    }

    fn first_lane(&self) -> usize {
        self.problem.jobs.len() + self.problem.groups.len()
    }

    fn add(&mut self, lanes: Vec<Lane>) -> usize {
        let mut columns = Columns::default();
        for lane in lanes
            .into_iter()
            .filter(|lane| !lane.picks.is_empty() && self.known.insert(lane.clone()))
        {
            let group = &self.problem.groups[lane.group];
            let rows = lane
                .picks
                .iter()
                .flat_map(|&pick| group.rows_of(pick))
                .chain([self.problem.rows + lane.group]);
            columns.push(
                self.units.of_score(group.score(&lane.picks)),
                INFINITY,
                rows.map(|row| (row, 1.0)),
            );
            self.columns.push(Column {
                lane,
                is_admitted: true,
                last_used: self.solves,
            });
        }
        if columns.len() > 0 {
            self.program.add(&columns);
        }
        columns.len()
    }

    /// Drops the lanes that have been unused for longest, once there are many.
    fn forget(&mut self) {
        let keep = self.problem.rows.min(20 * self.problem.machine_count()) + 200;
        if self.columns.len() < 2 * keep {
            return;
        }
        let mut ages: Vec<u64> = self.columns.iter().map(|column| column.last_used).collect();
        let cutoff = (*ages.select_nth_unstable(self.columns.len() - keep).1)
            .min(self.solves.saturating_sub(2));
        // A basic lane at zero has no reduced cost; removing it would cost the basis.
        let is_old = |column: &Column| {
            column.last_used < cutoff && self.reduced_cost(&column.lane).abs() > 1e-7
        };
        let old: Vec<bool> = self.columns.iter().map(is_old).collect();
        self.program.remove(
            &(self.first_lane()..)
                .zip(&old)
                .filter(|(_, old)| **old)
                .map(|(at, _)| at)
                .collect::<Vec<_>>(),
        );
        let mut old = old.into_iter();
        self.columns
            .retain(|column| old.next() == Some(false) || !self.known.remove(&column.lane));
    }

    /// In the program's units.
    fn reduced_cost(&self, lane: &Lane) -> f64 {
        let (group, duals) = (&self.problem.groups[lane.group], &self.program.duals);
        let rows = lane
            .picks
            .iter()
            .flat_map(|&pick| group.rows_of(pick))
            .chain([self.problem.rows + lane.group]);
        self.units.of_score(group.score(&lane.picks)) - rows.map(|row| duals[row]).sum::<f64>()
    }

    fn restrict(&mut self, node: &Restrictions) {
        let mut changes = Vec::new();
        for (at, column) in
            (self.problem.jobs.len() + self.problem.groups.len()..).zip(&mut self.columns)
        {
            let is_admitted = node.admits(&column.lane);
            if std::mem::replace(&mut column.is_admitted, is_admitted) != is_admitted {
                changes.push((at, 0.0, if is_admitted { INFINITY } else { 0.0 }));
            }
        }
        self.program.limit_columns(&changes);
        super::tree::limit_rows(self.problem, node, &mut self.limits, &mut self.program);
    }

    /// The best lanes at `prices` and, for each pool, further ones that share no job with them; and the bound.
    fn price(&mut self, node: &Restrictions, prices: &mut [f64]) -> (f64, Vec<Lane>) {
        let mut lanes = Vec::new();
        let bound = self.dual.bound(self.problem, node, prices, false, |taken| {
            lanes.push(Lane {
                group: taken.group,
                picks: taken.picks.to_vec(),
            })
        });
        let (mut gains, mut masked) = (Vec::new(), Vec::new());
        for (at, (group, pool)) in self
            .problem
            .groups
            .iter()
            .zip(&node.pools)
            .enumerate()
            .filter(|(_, (_, pool))| pool.most > pool.seats + 1)
        {
            group.gains(prices, &mut gains);
            mask(&gains, pool.allowed.iter().copied(), &mut masked);
            let mut last = lanes.iter().rfind(|lane| lane.group == at).cloned();
            let above = group.rules.cost as f64
                + self
                    .units
                    .to_score(self.program.duals[self.problem.rows + at]);
            for _ in 1..(pool.most - pool.seats).min(BATCH) {
                let Some(lane) = last.filter(|lane| self.reduced_cost(lane) > 1e-7) else {
                    break;
                };
                lane.picks
                    .iter()
                    .for_each(|&pick| masked[pick as usize] = -1.0);
                self.dual.pricer.price(
                    group,
                    &masked,
                    &Ask {
                        above: above * 0.5,
                        ..Ask::ROUGH
                    },
                );
                last = Some(Lane {
                    group: at,
                    picks: self.dual.pricer.picks.clone(),
                });
                lanes.extend(last.clone());
            }
        }
        lanes.retain(|lane| self.reduced_cost(lane) > 1e-7);
        (bound, lanes)
    }
}

impl Relaxation for Master<'_> {
    fn name(&self) -> &'static str {
        "Column generation"
    }

    fn solve(&mut self, board: &Board, node: &Restrictions, ceiling: i64, target: i64) -> Relaxed {
        self.forget();
        let seeds = board
            .best()
            .map(|best| best.lanes.clone())
            .unwrap_or_default();
        self.add(seeds);
        self.restrict(node);
        self.program.use_primal(self.solves == 0);
        let mut relaxed = Relaxed {
            bound: f64::INFINITY,
            prices: Vec::new(),
            shares: Vec::new(),
            value: f64::NEG_INFINITY,
        };
        for round in 0.. {
            let ending = self
                .program
                .solve(board.sink.time_left(), &mut |_| !board.is_done());
            self.solves += 1;
            if ending != Ending::Optimal || board.is_done() {
                return relaxed;
            }
            relaxed.value = self.units.to_score(self.program.objective());
            let values =
                &self.program.values[self.problem.jobs.len() + self.problem.groups.len()..];
            self.columns
                .iter_mut()
                .zip(values)
                .filter(|(_, value)| **value > 1e-9)
                .for_each(|(column, _)| column.last_used = self.solves);
            // Scores are whole, so once the program reaches the bound's whole part, pricing can change nothing.
            if round + 1 < self.solves
                && relaxed.value + 1e-6 >= relaxed.bound.floor().min(ceiling as f64)
            {
                break;
            }
            let mut added = 0;
            for smoothing in [SMOOTHING, 0.0]
                .into_iter()
                .skip(usize::from(relaxed.prices.is_empty()))
            {
                let raw = self.program.duals[..self.problem.rows]
                    .iter()
                    .map(|&dual| self.units.to_score(dual));
                let mut prices: Vec<f64> = raw
                    .enumerate()
                    .map(|(row, raw)| {
                        raw + smoothing * (relaxed.prices.get(row).unwrap_or(&raw) - raw)
                    })
                    .collect();
                let (bound, lanes) = self.price(node, &mut prices);
                if bound < relaxed.bound {
                    (relaxed.bound, relaxed.prices) = (bound, prices);
                }
                if relaxed.bound < target as f64 {
                    return relaxed;
                } else if round + 1 == self.solves && round % 16 == 0 {
                    board.offer_prices(relaxed.certificate(node));
                }
                added = self.add(lanes);
                if added > 0 {
                    break;
                }
            }
            if added == 0 {
                break;
            }
            self.program.use_primal(true);
            if round % 8 == 7 {
                self.forget();
            }
        }
        let values = &self.program.values[self.first_lane()..];
        let used = self
            .columns
            .iter()
            .zip(values)
            .filter(|(_, value)| **value > 1e-7);
        relaxed.shares = used
            .map(|(column, &amount)| Share {
                lane: column.lane.clone(),
                amount,
            })
            .collect();
        relaxed
    }

    fn has_whole_lanes(&self) -> bool {
        true
    }

    fn effort(&self) -> u64 {
        self.solves
    }
}
