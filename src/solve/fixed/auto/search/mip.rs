//! Hands a problem without limits to HiGHS as an integer program.
//!
//! There is a 0-or-1 variable for each candidate, and a row for each largest set of them that overlap in a pool. A pool
//! that costs something has a variable for its machines in use.

use rustc_hash::FxHashSet;

use super::node::Restrictions;
use crate::TraceKind;
use crate::fixed::part::Part;
use crate::fixed::problem::{
    CandidateId, Lane, PoolIndex, Position, Problem, Solution, for_each_peak,
};
use crate::lp::{Columns, Ending, Event, INFINITY, LARGEST_TOTAL, Program};
use crate::trace::{Recorder, Step};

/// Whether every score is small enough for HiGHS's tolerances. A narrow range of large scores is not.
pub fn has_small_scores(problem: &Problem) -> bool {
    let sizes = problem.job_indices().map(|job| {
        let (least, most) = problem.worth_range(job);
        least.abs().max(most.abs())
    });
    sizes.sum::<i64>() + problem.cost_of_all_machines() < LARGEST_TOTAL
}

/// Lets HiGHS search up to `most_nodes`, and offers its plans and bounds to `part`.
pub fn search(part: &Part, most_nodes: u64, is_watched: bool) -> Ending {
    let (problem, best) = (part.problem, part.best());
    // HiGHS gets this plan and all that could beat it, so its bounds are for all of the problem.
    let score = best
        .as_ref()
        .map_or(problem.score_range().0 - 1, |best| best.score);
    let mut candidates = Vec::from_iter(Restrictions::to_beat(part, score).allowed());
    candidates.extend(best.iter().flat_map(|best| best.candidates()));
    candidates.sort();
    candidates.dedup();

    let mut program = build(problem, &candidates, best.as_deref());
    program.set_option("mip_max_nodes", most_nodes.min(1 << 30) as i32);
    program.set_option("mip_abs_gap", 0.9);
    let lanes = |values: &[f64]| -> Vec<Lane> {
        let chosen = candidates
            .iter()
            .zip(values)
            .filter(|(_, value)| **value > 0.5);
        problem.spread_out(chosen.map(|(&id, _)| id))
    };
    let mut progress = Progress::new(part, is_watched);
    let ending = program.solve(part.time_left(), &mut |event| {
        match event {
            Event::Found(values) => _ = part.offer(lanes(values)),
            Event::Searching { bound, nodes } => {
                part.prove((bound + 0.05).floor() as i64, None);
                progress.record(nodes);
            }
            Event::Working => {}
        }
        !part.is_done()
    });
    if ending == Ending::Optimal {
        part.offer(lanes(&program.values));
        part.prove(program.objective().round() as i64, None);
    }
    progress.record(0);
    if ending == Ending::Infeasible && best.is_none() {
        part.prove(i64::MIN, None);
    }
    ending
}

/// The first columns are `candidates`, which must ascend.
fn build(problem: &Problem, candidates: &[CandidateId], start: Option<&Solution>) -> Program {
    let mut limits = Vec::from_iter(problem.rows().map(|row| {
        (
            if problem.is_required(row) {
                1.0
            } else {
                -INFINITY
            },
            1.0,
        )
    }));
    let rows_of = |id: &CandidateId| {
        Vec::from_iter(
            problem.pools[id.pool]
                .rows_of(id.pick)
                .map(Position::position),
        )
    };
    let mut rows: Vec<Vec<usize>> = candidates.iter().map(rows_of).collect();
    // For each pool that costs something, the rows that its machines in use make room in.
    let mut costly: Vec<(PoolIndex, Vec<usize>)> = Vec::new();
    for (at, pool) in problem.pools.iter_enumerated() {
        let columns = candidates.partition_point(|id| id.pool < at)
            ..candidates.partition_point(|id| id.pool <= at);
        let intervals = columns.map(|column| {
            let candidate = problem.candidate(candidates[column]);
            (column, candidate.start, pool.ready_after(candidate))
        });
        let (has_cost, first_row) = (pool.terms.cost > 0, limits.len());
        for_each_peak(intervals.collect(), |live| {
            if has_cost || live.len() > pool.count() {
                for &(column, _) in live {
                    rows[column].push(limits.len());
                }
                limits.push((-INFINITY, if has_cost { 0.0 } else { pool.count() as f64 }));
            }
        });
        if has_cost {
            costly.push((at, Vec::from_iter(first_row..limits.len())));
        }
    }

    let mut columns = Columns::default();
    for (&id, rows) in candidates.iter().zip(rows) {
        columns.push(
            problem.candidate(id).worth as f64,
            1.0,
            rows.into_iter().map(|row| (row, 1.0)),
        );
    }
    for (at, rows) in &costly {
        let pool = &problem.pools[*at];
        columns.push(
            -pool.terms.cost as f64,
            pool.count() as f64,
            rows.iter().map(|&row| (row, -1.0)),
        );
    }
    let mut program = Program::new(&limits);
    program.add(&columns);
    program.make_integer(columns.len());
    if let Some(start) = start {
        let placed: FxHashSet<CandidateId> = start.candidates().collect();
        let chosen = candidates.iter().map(|id| f64::from(placed.contains(id)));
        let in_use = costly
            .iter()
            .map(|(at, _)| start.lanes.iter().filter(|lane| lane.pool == *at).count() as f64);
        program.start_from(&Vec::from_iter(chosen.chain(in_use)));
    }
    program
}

/// HiGHS's search as the Search view shows it: one step whenever the nodes, the plan or the bound have changed.
struct Progress<'a> {
    part: &'a Part<'a>,
    recorder: Recorder<'a>,
    steps: u64,
    nodes: u64,
    score_and_bound: Option<(i64, i64)>,
}

impl<'a> Progress<'a> {
    fn new(part: &'a Part<'a>, is_watched: bool) -> Self {
        let recorder = Recorder::new(part.sink, TraceKind::Highs, is_watched);
        Self {
            part,
            recorder,
            steps: 0,
            nodes: 0,
            score_and_bound: None,
        }
    }

    fn record(&mut self, nodes: u64) {
        let (score, bound) = (self.part.score(), self.part.bound());
        let new_nodes = nodes.saturating_sub(self.nodes);
        if new_nodes > 0 || self.score_and_bound != Some((score, bound)) {
            let step = Step {
                number: self.steps,
                plan: self.part.overall(score),
                bound: self.part.overall(bound),
                ..Step::default()
            };
            self.recorder.step(step, new_nodes);
            self.steps += 1;
            self.nodes += new_nodes;
            self.score_and_bound = Some((score, bound));
        }
        self.recorder.breathe();
    }
}
