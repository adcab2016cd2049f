//! The linear program for pools without limits: each pool is a flow of machines along the time axis.
//!
//! It has a variable for each candidate and is as tight as column generation would be, with no pricing loop.

use std::ops::Range;

use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::dual::Dual;
use super::relaxation::{Relaxation, Relaxed, Share, Units, follow, pool_row, upper};
use crate::fixed::auto::search::Restrictions;
use crate::fixed::part::Part;
use crate::fixed::problem::{CandidateId, Lane, Pick, Pool, PoolIndex, Position, Problem, Row};
use crate::numeric::highs::Ending;
use crate::numeric::linear::{Basis, LinearProgram, LpSolver};

/// The steps of the simplex method in a probe.
const PROBE_STEPS: usize = 40;
/// The program is built afresh once no more than this share of its candidates is left.
const SHRUNK: f64 = 0.75;

pub struct Network<'a> {
    problem: &'a Problem,
    program: Box<dyn LinearProgram>,
    solver: LpSolver,
    units: Units,
    /// Their columns follow the artificial ones.
    candidates: Vec<CandidateId>,
    dual: Dual,
    solves: u64,
}

/// One pool's time axis. A node is named by its row, in which as many machines arrive as leave.
struct Chain {
    /// The last node needs no row, and is named by the end of this range.
    nodes: Range<usize>,
    /// Each candidate, with the nodes that it leads from and to.
    arcs: Vec<(Pick, usize, usize)>,
}

impl Chain {
    fn new(pool: &Pool, allowed: &TiSlice<Pick, bool>, first_row: usize) -> Self {
        let mut events = Vec::new();
        for pick in pool.picks().filter(|&pick| allowed[pick]) {
            let candidate = &pool.candidates[pick];
            events.extend([
                (candidate.start, true, pick),
                (pool.ready_after(candidate), false, pick),
            ]);
        }
        events.sort_unstable();
        let mut tails: TiVec<Pick, usize> = ti_vec![0; pool.candidates.len()];
        let (mut node, mut has_starts, mut arcs) = (first_row, false, Vec::new());
        for (_, is_start, pick) in events {
            if has_starts && !is_start {
                node += 1;
            }
            has_starts = is_start;
            if is_start {
                tails[pick] = node;
            } else {
                arcs.push((pick, tails[pick], node));
            }
        }
        Self {
            nodes: first_row..node,
            arcs,
        }
    }

    fn entries(&self, tail: usize, head: usize) -> impl Iterator<Item = (usize, f64)> {
        [(tail, 1.0), (head, -1.0)]
            .into_iter()
            .filter(|(row, _)| self.nodes.contains(row))
    }
}

impl<'a> Network<'a> {
    /// Has only the candidates that `root` allows.
    pub fn new(problem: &'a Problem, root: &Restrictions, solver: LpSolver) -> Self {
        let (units, mut rows) = (Units::of(problem), problem.row_count + problem.pools.len());
        let chain = |(at, pool): (PoolIndex, _)| {
            let chain = Chain::new(pool, &root.pools[at].allowed, rows);
            rows = chain.nodes.end;
            (at, pool, chain)
        };
        let chains = Vec::from_iter(problem.pools.iter_enumerated().map(chain));
        let (mut program, mut candidates) = (units.program(problem, rows, solver), Vec::new());
        for &(at, pool, ref chain) in &chains {
            for &(pick, tail, head) in &chain.arcs {
                let entries = pool.rows_of(pick).map(|row| (row.position(), 1.0));
                program.add(
                    units.of_score(pool.candidates[pick].worth),
                    0.0,
                    &mut entries.chain(chain.entries(tail, head)),
                );
                candidates.push(CandidateId { pool: at, pick });
            }
        }
        for (at, pool, chain) in chains {
            let (first_node, plenty) = (
                chain.nodes.clone().next().map(|node| (node, -1.0)),
                pool.count() as f64 + 1.0,
            );
            let mut in_use = [(pool_row(problem, at), 1.0)].into_iter().chain(first_node);
            program.add(-units.of_score(pool.terms.cost), plenty, &mut in_use);
            for node in chain.nodes.clone() {
                program.add(0.0, plenty, &mut chain.entries(node, node + 1));
                program.start_with_last(node);
            }
        }
        Self {
            problem,
            program,
            solver,
            units,
            candidates,
            dual: Dual::default(),
            solves: 0,
        }
    }

    fn restrict(&mut self, node: &Restrictions) {
        follow(self.problem, node, &mut *self.program);
        for (column, &id) in (self.problem.jobs.len()..).zip(&self.candidates) {
            self.program.limit_column(column, upper(node.allows(id)));
        }
    }

    /// A little under `target`, so that rounding cannot leave the bound above it.
    fn cutoff(&self, target: i64) -> f64 {
        self.units.of_score(target) - 0.02 * self.units.of_score(1)
    }

    /// The program's prices, and the bound that they prove.
    fn priced(&mut self, node: &Restrictions) -> (TiVec<Row, f64>, f64) {
        let mut prices = self.units.prices(self.problem, &self.program.prices());
        let bound = self.dual.bound(self.problem, node, &mut prices, |_| ());
        (prices, bound)
    }
}

impl Relaxation for Network<'_> {
    fn name(&self) -> &'static str {
        "Linear program"
    }

    fn solve(&mut self, part: &Part, node: &Restrictions, _: i64, target: i64) -> Relaxed {
        self.restrict(node);
        self.solves += 1;
        let mut ending = self
            .program
            .solve(usize::MAX, self.cutoff(target), &|| !part.is_done());
        let (mut prices, mut bound) = self.priced(node);
        if ending == Ending::CutOff && bound >= target as f64 {
            ending = self
                .program
                .solve(usize::MAX, f64::NEG_INFINITY, &|| !part.is_done());
            (prices, bound) = self.priced(node);
        }
        let mut relaxed = Relaxed {
            bound,
            prices,
            shares: Vec::new(),
            value: f64::NEG_INFINITY,
        };
        if ending == Ending::Optimal {
            relaxed.value = self.units.to_score(self.program.objective());
            let amounts = &self.program.values()[self.problem.jobs.len()..];
            for (id, &amount) in self
                .candidates
                .iter()
                .zip(amounts)
                .filter(|(_, amount)| **amount > 1e-7)
            {
                let lane = Lane {
                    pool: id.pool,
                    picks: vec![id.pick],
                };
                relaxed.shares.push(Share { lane, amount });
            }
        }
        relaxed
    }

    fn probe(&mut self, node: &Restrictions, target: i64) -> f64 {
        self.restrict(node);
        self.program
            .solve(PROBE_STEPS, self.cutoff(target), &|| true);
        self.priced(node).1
    }

    fn basis(&self) -> Option<Basis> {
        Some(self.program.basis())
    }

    fn shrink(&mut self, root: &Restrictions) -> bool {
        let is_due = (root.allowed().count() as f64) < SHRUNK * self.candidates.len() as f64;
        if is_due {
            *self = Self {
                solves: self.solves,
                ..Self::new(self.problem, root, self.solver)
            };
        }
        is_due
    }

    fn return_to(&mut self, basis: &Basis) {
        self.program.return_to(basis);
    }

    fn is_by_lanes(&self) -> bool {
        false
    }

    fn effort(&self) -> u64 {
        self.solves
    }
}
