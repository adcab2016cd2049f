//! Has HiGHS look for a better plan of a part.
//!
//! It gets a cutoff and never a starting solution: with one that its presolve changes, version 1.16 can report an optimum
//! beside values that are worse.

use std::time::Duration;

use super::formulation::Formulation;
use super::part::Part;
use crate::numeric::highs::{Ending, Event, Program};

/// `program` must have every plan that scores more than `to_beat`. `offer` gets its solutions, and `count` the nodes since
/// it was last called.
pub fn search<P: Formulation>(
    part: &Part<P>,
    mut program: Program,
    to_beat: i64,
    time: Duration,
    offer: impl Fn(&[f64]),
    mut count: impl FnMut(u64),
) -> Ending {
    program.set_option("mip_abs_gap", 0.9);
    let (tighten, mut counted) = (
        |bound: f64| part.prove_by_search((bound as i64).max(to_beat)),
        0,
    );
    let ending = program.solve(time, &mut |event| {
        match event {
            Event::Found(values) => offer(values),
            Event::Searching { bound, nodes } => {
                if bound.is_finite() {
                    tighten((bound + 0.05).floor());
                }
                count(nodes.saturating_sub(counted));
                counted = counted.max(nodes);
            }
            Event::Working => {}
        }
        !part.is_done()
    });
    match ending {
        Ending::Infeasible => part.prove_by_search(to_beat),
        Ending::Optimal => {
            offer(&program.values);
            tighten(program.objective().round());
        }
        Ending::CutOff | Ending::Unfinished => {}
    }
    ending
}
