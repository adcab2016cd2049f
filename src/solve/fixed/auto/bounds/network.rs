//! The linear program for pools without limits: each pool is a flow of machines along the time axis.
//!
//! It has a variable for each candidate and is as tight as column generation would be, with no pricing loop.

use std::ops::Range;

use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::dual::Dual;
use super::relaxation::{Relaxation, Relaxed, RowLimits, Share, Units, pool_row};
use crate::solve::fixed::auto::search::Restrictions;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::problem::{CandidateId, Lane, Pick, Pool, Position, Problem};
use crate::solve::lp::{Columns, Ending, INFINITY, Program};

pub struct Network<'a> {
    problem: &'a Problem,
    program: Program,
    units: Units,
    /// The first columns, each with whether it is allowed at present.
    candidates: Vec<(CandidateId, bool)>,
    limits: RowLimits,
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
    pub fn new(problem: &'a Problem, root: &Restrictions) -> Self {
        let (units, limits) = (Units::of(problem), RowLimits::new(problem));
        let mut all_limits = limits.0.clone();
        let (mut columns, mut candidates, mut chains) =
            (Columns::default(), Vec::new(), Vec::new());
        for (at, pool) in problem.pools.iter_enumerated() {
            let chain = Chain::new(pool, &root.pools[at].allowed, all_limits.len());
            all_limits.resize(chain.nodes.end, (0.0, 0.0));
            for &(pick, tail, head) in &chain.arcs {
                let entries = pool
                    .rows_of(pick)
                    .map(|row| (row.position(), 1.0))
                    .chain(chain.entries(tail, head));
                columns.push(
                    units.of_score(pool.candidates[pick].worth),
                    INFINITY,
                    entries,
                );
                candidates.push((CandidateId { pool: at, pick }, true));
            }
            chains.push((at, chain));
        }
        for (at, chain) in chains {
            let first_node = chain.nodes.clone().next().map(|node| (node, -1.0));
            let machines_in_use = [(pool_row(problem, at), 1.0)].into_iter().chain(first_node);
            columns.push(
                -units.of_score(problem.pools[at].terms.cost),
                INFINITY,
                machines_in_use,
            );
            for node in chain.nodes.clone() {
                columns.push(0.0, INFINITY, chain.entries(node, node + 1));
            }
        }
        units.add_artificials(problem, &mut columns);
        let mut program = Program::new(&all_limits);
        program.add(&columns);
        Self {
            problem,
            program,
            units,
            candidates,
            limits,
            dual: Dual::default(),
            solves: 0,
        }
    }

    fn restrict(&mut self, node: &Restrictions) {
        let mut changes = Vec::new();
        for (at, (id, was_allowed)) in self.candidates.iter_mut().enumerate() {
            let is_allowed = node.allows(*id);
            if std::mem::replace(was_allowed, is_allowed) != is_allowed || self.solves == 0 {
                // The job's row already keeps it to one; a limit of its own lets the dual simplex start at once.
                changes.push((at, 0.0, if is_allowed { 2.0 } else { 0.0 }));
            }
        }
        self.program.limit_columns(&changes);
        self.limits.follow(self.problem, node, &mut self.program);
    }
}

impl Relaxation for Network<'_> {
    fn name(&self) -> &'static str {
        "Linear program"
    }

    fn solve(&mut self, part: &Part, node: &Restrictions, _: i64, _: i64) -> Relaxed {
        self.restrict(node);
        let ending = self
            .program
            .solve(part.time_left(), &mut |_| !part.is_done());
        self.solves += 1;
        let mut prices = self.units.prices(self.problem, &self.program);
        let bound = self.dual.bound(self.problem, node, &mut prices, |_| ());
        let mut relaxed = Relaxed {
            bound,
            prices,
            shares: Vec::new(),
            value: f64::NEG_INFINITY,
        };
        if ending == Ending::Optimal {
            relaxed.value = self.units.to_score(self.program.objective());
            for (&(id, _), &amount) in self.candidates.iter().zip(&self.program.values) {
                if amount > 1e-7 {
                    relaxed.shares.push(Share {
                        lane: Lane {
                            pool: id.pool,
                            picks: vec![id.pick],
                        },
                        amount,
                    });
                }
            }
        }
        relaxed
    }

    fn is_by_lanes(&self) -> bool {
        false
    }

    fn effort(&self) -> u64 {
        self.solves
    }
}
