//! Weighted tardiness on one machine, with or without a cost for earliness. The machine is never idle.

mod ascent;
mod bounds;
mod dynasearch;
mod emmons;
mod graph;
mod heuristics;
mod programs;
mod search;
mod smith;
mod state_space;
mod sublimation;
mod timeline;

use self::dynasearch::Dynasearch;
use self::emmons::Precedence;
use super::record::Record;
use crate::solve::{Method, Request};

pub fn run(record: &Record, request: &Request) {
    if request.method == Method::Auto {
        return auto(record, request);
    }
    let precedence = Precedence::for_thesis(record, request);
    heuristics::offer_thesis_orders(record, &precedence);
    match request.method {
        Method::Dp => programs::run(record, &precedence, request),
        Method::BranchBound => search::run(record, &precedence, request),
        _ => {}
    }
}

/// Iterated dynasearch for orders and successive sublimation for the proof; where its tables would not fit, branch and
/// bound.
fn auto(record: &Record, request: &Request) {
    heuristics::offer_quick_orders(record);
    record.raise(0);
    let mut local = Dynasearch::new(record, request.seed);
    local.run(1);
    let bound = smith::root_bound(record);
    record.prove(bound);
    record.note_bound("Linear, with tuned weights", bound);
    local.run(if record.instance.len() > 300 {
        0
    } else if request.threads > 1 {
        10
    } else {
        300
    });
    let mut helper = Dynasearch::new(record, !request.seed);
    record.with_helper(
        request.threads,
        || helper.run(1),
        || {
            if !sublimation::prove(record, request, &mut local) && !record.is_done() {
                search::run(record, &Precedence::for_thesis(record, request), request);
            }
        },
    );
}
