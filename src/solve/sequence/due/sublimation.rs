//! Successive sublimation, after Tanaka, Fujikuma and Araki (2009): an exact method for both costs.
//!
//! It begins with the thesis's state-space relaxation and tightens it step by step. After each step the penalties are
//! tuned again, and whatever cannot beat the best order is deleted, which keeps the graph small. It ends when the
//! shortest path is an order, or no path is left.

use super::ascent::{Ascent, Paths};
use super::dynasearch::Dynasearch;
use super::graph::Graph;
use super::timeline::Timeline;
use crate::run::trace::{Recorder, Step};
use crate::sequence::record::Record;
use crate::{Request, TraceKind};

/// Past this many pairs of a job and a moment, a single iteration takes too long to be of use.
const MOST_CELLS: usize = 200_000_000;

/// Returns false if the tables would not fit.
pub fn prove(record: &Record, request: &Request, local: &mut Dynasearch) -> bool {
    let (count, total) = (
        record.instance.len(),
        record.instance.total_length() as usize,
    );
    if record.is_done()
        || count > 60_000
        || total.saturating_mul(count + 40) > MOST_CELLS.min(request.memory / 4)
        || record.cost() > 1 << 40
    {
        return record.is_done();
    }
    let mut recorder = Recorder::new(record.sink, TraceKind::Iterations, request.watch);
    let (mut ascent, mut stage) = (Ascent::new(record), 0);
    let mut review = |ascent: &Ascent| {
        if !record.is_done() {
            local.descend(&mut repaired(record, &ascent.path));
            local.run(if request.threads > 1 || count > 300 {
                0
            } else {
                30
            });
        }
        stage += 1;
        recorder.step(
            Step {
                number: stage,
                plan: record.as_objective(-record.cost()),
                bound: record.as_objective(-record.bound()),
                ..Step::default()
            },
            1,
        );
        recorder.breathe() && !record.is_done()
    };
    let mut timeline = Timeline::new(record);
    ascent.tune(&mut timeline, 30);
    record.note_bound("State space, with penalties", record.bound());
    if !review(&ascent) {
        return true;
    }
    let Some(mut graph) = Graph::new(&timeline, &ascent.penalties, ascent.limit(), request.memory)
    else {
        return false;
    };
    drop(timeline);
    ascent.tune(&mut graph, 30);
    record.note_bound("State space, with dominance", record.bound());
    let mut is_tracked = vec![false; count];
    while review(&ascent) {
        graph.propagate();
        graph.prune(&ascent.penalties, ascent.limit());
        let roomy = graph.bytes() < request.memory / 64;
        let jobs = to_track(
            &ascent.path,
            &graph.occurrences(),
            &is_tracked,
            if roomy {
                3
            } else {
                1 + usize::from(graph.bytes() < request.memory / 12)
            },
        );
        for &job in jobs.iter() {
            is_tracked[job] = true;
        }
        let Some(larger) = (!jobs.is_empty())
            .then(|| graph.tracking(&jobs, &ascent.penalties, ascent.limit(), request.memory))
            .flatten()
        else {
            return false;
        };
        graph = larger;
        ascent.tune(&mut graph, 6);
    }
    true
}

/// The jobs that `path` takes too often or never come first and, among them, those with the fewest nodes.
fn to_track(path: &[usize], occurrences: &[usize], is_tracked: &[bool], most: usize) -> Vec<usize> {
    let mut takings = vec![0; occurrences.len()];
    for &job in path.iter() {
        takings[job] += 1;
    }
    let mut jobs: Vec<usize> = (0..takings.len()).filter(|&job| !is_tracked[job]).collect();
    jobs.sort_by_key(|&job| (takings[job] == 1, occurrences[job]));
    jobs.truncate(most);
    jobs
}

/// `path` made into an order: repeats are dropped, and each missing job goes where the best order has it.
fn repaired(record: &Record, path: &[usize]) -> Vec<usize> {
    let mut ends = vec![0; record.instance.len()];
    for order in [&record.best()[..], path] {
        let mut now = 0;
        for &job in order {
            now += record.items()[job].length;
            ends[job] = 2 * now - record.items()[job].length;
        }
    }
    let mut order: Vec<usize> = (0..ends.len()).collect();
    order.sort_by_key(|&job| ends[job]);
    order
}
