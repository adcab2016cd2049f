//! Reliability branching, after Achterberg, Koch and Martin (2005): the split that lowers the bound most on both sides.
//!
//! What a split has cost before is the guess for what it will cost again. One that has not been seen is probed, by a few
//! steps of the simplex method on each side.

use rustc_hash::FxHashMap;

use super::branching::{Doubt, Subject};
use super::node::Decision;

/// A guess is trusted once each side has been seen so often.
const RELIABLE: u32 = 2;
/// At one node: the most splits that are probed, and that are looked at after the best so far.
const MOST_PROBES: u32 = 10;
const LOOKAHEAD: u32 = 4;

/// One side of a split.
#[derive(Clone, Copy)]
pub struct Side {
    subject: Subject,
    is_up: bool,
    /// How far the decision moves the amount.
    distance: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    total: f64,
    count: u32,
}

#[derive(Default)]
pub struct Pseudocosts {
    /// The fall of the bound for each unit of distance.
    falls: FxHashMap<(Subject, bool), Mean>,
    overall: Mean,
}

/// A decision, and a bound on what follows from it.
pub struct Branch {
    pub decision: Decision,
    pub side: Option<Side>,
    pub bound: f64,
}

impl Mean {
    fn add(&mut self, term: f64) {
        self.total += term;
        self.count += 1;
    }

    fn value(self) -> f64 {
        self.total / f64::from(self.count.max(1))
    }
}

impl Pseudocosts {
    pub fn learn(&mut self, side: Option<Side>, fall: f64) {
        let Some(side) = side.filter(|_| fall.is_finite()) else {
            return;
        };
        let rate = fall.max(0.0) / side.distance;
        self.falls
            .entry((side.subject, side.is_up))
            .or_default()
            .add(rate);
        self.overall.add(rate);
    }

    /// The best of `doubts` at a node with `bound`, its likelier side first. A side whose bound falls under `target` is
    /// closed. `probe` bounds a decision.
    pub fn choose(
        &mut self,
        doubts: &[Doubt],
        bound: f64,
        target: f64,
        mut probe: impl FnMut(&Decision) -> f64,
    ) -> Option<[Branch; 2]> {
        let mut ranked = Vec::from_iter(doubts.iter().map(|doubt| (self.guess(doubt), doubt)));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut failures, mut probes): (Option<(f64, [Branch; 2])>, _, _) = (None, 0, 0);
        for (guess, doubt) in ranked {
            let mut branches = doubt.decisions().map(|(decision, is_up)| Branch {
                decision,
                side: Some(side(doubt, is_up)),
                bound,
            });
            let is_known = |is_up| {
                self.falls
                    .get(&(doubt.subject, is_up))
                    .is_some_and(|mean| mean.count >= RELIABLE)
            };
            let mut score = guess;
            if !(is_known(true) && is_known(false)) {
                probes += 1;
                for branch in &mut branches {
                    branch.bound = probe(&branch.decision).min(bound);
                    self.learn(branch.side, bound - branch.bound.max(target - 1.0));
                    if branch.bound < target {
                        return Some(branches);
                    }
                }
                score = product(branches.each_ref().map(|branch| bound - branch.bound));
            }
            if best.as_ref().is_none_or(|(other, _)| score > *other) {
                (best, failures) = (Some((score, branches)), 0);
            } else {
                failures += 1;
            }
            if failures >= LOOKAHEAD || probes >= MOST_PROBES {
                break;
            }
        }
        best.map(|(_, branches)| branches)
    }

    fn guess(&self, doubt: &Doubt) -> f64 {
        product([true, false].map(|is_up| {
            let known = self
                .falls
                .get(&(doubt.subject, is_up))
                .map(|mean| mean.value());
            known.unwrap_or(self.overall.value().max(1e-3) * doubt.weight)
                * side(doubt, is_up).distance
        }))
    }
}

fn side(doubt: &Doubt, is_up: bool) -> Side {
    Side {
        subject: doubt.subject,
        is_up,
        distance: if is_up {
            1.0 - doubt.amount
        } else {
            doubt.amount
        }
        .max(0.01),
    }
}

fn product(falls: [f64; 2]) -> f64 {
    falls.iter().map(|fall| fall.max(1e-4)).product()
}
