//! How `auto` proves a flow shop: by ruling out ever later finishes.
//!
//! The work of showing that no order finishes before some time grows by a steady factor with that time. So each round
//! aims as far as will take about ten times the last, and every round raises the bound. The first rounds search both
//! the problem and its mirror, to learn which is easier. Threads share a round by claiming its subtrees.

use super::View;
use super::local::Annealing;
use super::weights::{Tuner, Weights};
use super::{backward, bounds};
use crate::sequence::record::Record;
use crate::{Request, Technique};

const GROWTH: f64 = 10.0;
/// Both directions are tried until a round takes this many nodes.
const NODES_TO_CHOOSE: u64 = 20_000;

pub fn prove(record: &Record, request: &Request) {
    let (items, mut weights) = (record.items(), Weights::even(record.instance.len()));
    let all: Vec<usize> = (0..items.len()).collect();
    let relaxing = record.sink.doing(Technique::Relaxation);
    record.prove(
        bounds::first_machine(items, &all, 0)
            .max(bounds::second_machine(items, &[], &all, 0))
            .max(bounds::two_machines(items, all, 0)),
    );
    let root = Tuner::new(items).root_bound(&mut weights, record.cost());
    record.prove(root);
    record.note_bound("Weighted, tuned", root);
    drop(relaxing);
    let mut annealers: Vec<Annealing> = (0..request.threads as u64)
        .map(|thread| Annealing::new(record, request.seed.wrapping_add(thread)))
        .collect();
    let (mut views, mut nodes, mut stride) = (
        vec![View::new(record, false), View::new(record, true)],
        1,
        1.0f64,
    );
    while !record.is_done() {
        in_parallel(record, annealers.iter_mut(), |annealer| {
            record.by(Technique::Annealing, || annealer.run_for(nodes))
        });
        let gap = record.cost() - record.bound();
        stride = stride.max(gap as f64 / 64.0);
        let ceiling = if stride * 1.3 >= gap as f64 {
            i64::MAX
        } else {
            record.bound() + stride.ceil() as i64
        };
        let counts: Vec<u64> = views
            .iter()
            .map(|view| round(view, &weights, ceiling, request))
            .collect();
        let least = counts.iter().copied().min().unwrap_or(1).max(1);
        if least > NODES_TO_CHOOSE {
            views = vec![
                views.swap_remove(counts.iter().position(|&count| count == least).unwrap_or(0)),
            ];
        }
        stride *= (GROWTH.ln() / (least as f64 / nodes as f64).max(1.01).ln()).clamp(0.5, 2.0);
        nodes = least;
    }
}

fn in_parallel<T: Send>(
    record: &Record,
    mut items: impl Iterator<Item = T>,
    work: impl Fn(T) + Sync,
) {
    let first = items.next();
    std::thread::scope(|scope| {
        for item in items {
            // What a thread that cannot start would have claimed is left to the others.
            crate::run::threads::start_helper(scope, || record.sink.guard(|| work(item)));
        }
        if let Some(item) = first {
            record.sink.guard(|| work(item));
        }
    });
}

/// Rules out every finish before `ceiling` that is better than the best, or finds the best of them. Returns the nodes
/// taken.
fn round(view: &View, weights: &Weights, ceiling: i64, request: &Request) -> u64 {
    let (record, claims) = (view.record, backward::Claims::default());
    if record.is_done() {
        return 0;
    }
    let _doing = record.sink.doing(Technique::BranchBound);
    in_parallel(record, 0..request.threads, |thread| {
        backward::search(
            view,
            weights,
            ceiling,
            &claims,
            request.watch && thread == 0,
        )
    });
    if !record.sink.is_over() {
        record.raise(ceiling);
    }
    claims.nodes.into_inner()
}
