//! The linear program for groups without limits: each group is a flow of machines along the time axis.
//!
//! It has a variable for each candidate and is as tight as column generation would be, with no pricing loop.

use super::dual::Dual;
use super::node::Restrictions;
use super::tree::{Relaxation, Relaxed, Share, Units, limit_rows};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::problem::{Lane, Place, Problem};
use crate::solve::lp::{Columns, Ending, INFINITY, Program};

pub struct Network<'a> {
    problem: &'a Problem,
    program: Program,
    units: Units,
    /// The first columns, each with whether it is allowed at present.
    places: Vec<(Place, bool)>,
    limits: Vec<(f64, f64)>,
    dual: Dual,
    solves: u64,
}

impl<'a> Network<'a> {
    /// Has only the candidates that `root` allows.
    pub fn new(problem: &'a Problem, root: &Restrictions) -> Self {
        let units = Units::of(problem);
        let mut limits = vec![(-INFINITY, 1.0); problem.rows + problem.groups.len()];
        let (mut columns, mut places, mut chains) = (Columns::default(), Vec::new(), Vec::new());
        for (at, (group, pool)) in problem.groups.iter().zip(&root.pools).enumerate() {
            let picks = || {
                (0u32..)
                    .zip(&group.candidates)
                    .filter(|(pick, _)| pool.allowed[*pick as usize])
            };
            let mut events: Vec<_> = picks()
                .flat_map(|(pick, c)| {
                    [
                        (c.start, true, pick),
                        (c.end + group.rules.buffer, false, pick),
                    ]
                })
                .collect();
            events.sort_unstable();
            // One row for each node, where as many machines arrive as leave. The last node needs none.
            let (first, mut tails, mut has_starts) =
                (limits.len(), vec![0; group.candidates.len()], false);
            let mut arcs = Vec::new();
            for (_, is_start, pick) in events {
                limits.extend((has_starts && !is_start).then_some((0.0, 0.0)));
                has_starts = is_start;
                if is_start {
                    tails[pick as usize] = limits.len()
                } else {
                    arcs.push((pick, tails[pick as usize], limits.len()))
                }
            }
            let end = limits.len();
            let arc = move |tail: usize, head: usize| {
                [(tail, 1.0), (head, -1.0)]
                    .into_iter()
                    .filter(move |&(row, _)| row < end)
            };
            for (pick, tail, head) in arcs {
                let entries = group
                    .rows_of(pick)
                    .map(|row| (row, 1.0))
                    .chain(arc(tail, head));
                columns.push(
                    units.of_score(group.candidates[pick as usize].worth),
                    INFINITY,
                    entries,
                );
                places.push((
                    Place {
                        group: at as u32,
                        pick,
                    },
                    true,
                ));
            }
            chains.push((first..end, arc));
        }
        for (at, (nodes, arc)) in chains.into_iter().enumerate() {
            let entry = [(problem.rows + at, 1.0)]
                .into_iter()
                .chain(nodes.clone().take(1).map(|first| (first, -1.0)));
            columns.push(
                -units.of_score(problem.groups[at].rules.cost),
                INFINITY,
                entry,
            );
            nodes.for_each(|node| _ = columns.push(0.0, INFINITY, arc(node, node + 1)));
        }
        (0..problem.jobs.len())
            .for_each(|job| _ = columns.push(-units.ruin, INFINITY, [(job, 1.0)]));
        let mut program = Program::new(&limits);
        program.add(&columns);
        limits.truncate(problem.rows + problem.groups.len());
        Self {
            problem,
            program,
            units,
            places,
            limits,
            dual: Dual::default(),
            solves: 0,
        }
    }
}

impl Relaxation for Network<'_> {
    fn name(&self) -> &'static str {
        "Linear program"
    }

    fn solve(&mut self, board: &Board, node: &Restrictions, _: i64, _: i64) -> Relaxed {
        let mut changes = Vec::new();
        for (at, (place, was_allowed)) in self.places.iter_mut().enumerate() {
            let is_allowed = node.pools[place.group as usize].allowed[place.pick as usize];
            if std::mem::replace(was_allowed, is_allowed) != is_allowed || self.solves == 0 {
                // The job's row already keeps it to one; a limit of its own lets the dual simplex start at once.
                changes.push((at, 0.0, if is_allowed { 2.0 } else { 0.0 }));
            }
        }
        self.program.limit_columns(&changes);
        limit_rows(self.problem, node, &mut self.limits, &mut self.program);
        let ending = self
            .program
            .solve(board.sink.time_left(), &mut |_| !board.is_done());
        self.solves += 1;
        let mut prices: Vec<f64> = self.program.duals[..self.problem.rows]
            .iter()
            .map(|&dual| self.units.to_score(dual))
            .collect();
        let bound = self
            .dual
            .bound(self.problem, node, &mut prices, false, |_| ());
        let used = self
            .places
            .iter()
            .zip(&self.program.values)
            .filter(|(_, amount)| **amount > 1e-7 && ending == Ending::Optimal);
        let share = |((place, _), &amount): (&(Place, bool), _)| Share {
            lane: Lane {
                group: place.group as usize,
                picks: vec![place.pick],
            },
            amount,
        };
        let value = if ending == Ending::Optimal {
            self.units.to_score(self.program.objective())
        } else {
            f64::NEG_INFINITY
        };
        Relaxed {
            bound,
            prices,
            shares: used.map(share).collect(),
            value,
        }
    }

    fn has_whole_lanes(&self) -> bool {
        false
    }

    fn effort(&self) -> u64 {
        self.solves
    }
}
