//! A bound on the jobs that a re-plan can keep, given a bound on the main goal.
//!
//! Under the full penalty for giving up the main goal, half a step of slack in a relaxation of that goal outweighs
//! every move. But any weight gives a bound: among the plans that reach `best`, one on the kept jobs plus `weight`
//! times the main goal is one on the kept jobs, less `weight` times `best`. Small weights leave little slack.

use super::volume::Volume;
use crate::fixed::auto::plans;
use crate::fixed::part::Part;
use crate::fixed::problem::{Candidate, Problem};
use model::Stays;

/// The pricing effort that each weight may take, in pieces of a million.
const EFFORT: usize = 20;

/// One step of the main goal counts for `penalty` in `part`, and no plan has more than `best` such steps.
pub fn tighten_changes(part: &Part, penalty: i64, best: i64, earlier: &Stays) {
    let keep_at_most = |kept: i64| part.tighten(best * penalty + kept.clamp(-1, penalty - 1));
    keep_at_most(i64::MAX);
    for weight in (0..3).take_while(|_| !part.is_done()) {
        let problem = reweighted(part.problem, penalty, weight);
        if let Some(bound) = quick_bound(&Part::on_the_side(&problem, part.sink), earlier) {
            keep_at_most(bound - weight * best);
        }
    }
}

/// `None` where no plan exists, which the main search will find for itself.
fn quick_bound(part: &Part, earlier: &Stays) -> Option<i64> {
    plans::repair(part, |job| earlier.machine_of(job));
    plans::first_fit(part);
    part.count();
    let mut volume = Volume::new(part);
    for _ in 0..EFFORT {
        if !part.is_done() && !volume.is_settled() {
            volume.run(part, 1_000_000);
        }
    }
    (!part.is_infeasible()).then(|| part.checked_bound())
}

fn reweighted(problem: &Problem, penalty: i64, weight: i64) -> Problem {
    let weigh = |score: i64| score.div_euclid(penalty) * weight + score.rem_euclid(penalty);
    let mut pools = problem.pools.clone();
    for pool in &mut pools {
        pool.terms.cost = weigh(pool.terms.cost);
        for Candidate { worth, .. } in &mut pool.candidates {
            *worth = weigh(*worth);
        }
    }
    Problem::new(
        problem.jobs.clone(),
        pools,
        problem.row_count,
        &problem.rules,
    )
}
