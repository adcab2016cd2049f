//! The least weight of late jobs on one machine, with release dates.

mod bounds;
mod heuristic;
mod local;
mod program;
mod search;

use self::local::Local;
use super::instance::Item;
use super::record::Record;
use crate::{Method, Request, Technique};

pub fn run(record: &Record, request: &Request) {
    match request.method {
        Method::Auto => auto(record, request),
        Method::Heuristic => {
            record.offer(&heuristic::heuristic_h(record, &hopeful(record.items())))
        }
        _ => record.by(Technique::BranchBound, || search::run(record, request)),
    }
}

/// Local search for orders, the preemptive relaxation for a bound, and an integer program to close the gap.
fn auto(record: &Record, request: &Request) {
    record.by(Technique::QuickRules, || {
        record.offer(&record.instance.sorted_by(|item| item.due))
    });
    record.by(Technique::Relaxation, || {
        let bound = bounds::preemptive(record.items());
        record.prove(bound);
        record.note_bound("Preemptive, in parts", bound);
    });
    let mut local = Local::new(record, request.seed);
    record.by(Technique::LocalSearch, || {
        local.run(20 * record.instance.len().min(50))
    });
    record.with_helper(
        request.threads,
        || local.run(100),
        || {
            if !record.is_done() && !record.by(Technique::Highs, || program::solve(record, request))
            {
                record.by(Technique::BranchBound, || search::run(record, request));
            }
        },
    );
}

/// The jobs that could be on time if they were alone.
fn hopeful(items: &[Item]) -> Vec<usize> {
    (0..items.len())
        .filter(|&job| items[job].release + items[job].length <= items[job].due)
        .collect()
}

/// When `jobs` end if they run in order from `start`, or `None` if one is late.
fn finish(items: &[Item], start: i64, jobs: impl IntoIterator<Item = usize>) -> Option<i64> {
    jobs.into_iter().try_fold(start, |now, job| {
        Some(now.max(items[job].release) + items[job].length).filter(|&end| end <= items[job].due)
    })
}
