//! Plans from a fractional solution: by rounding it, and by fixing one share after another.

use super::node::{Decision, Restrictions};
use crate::fixed::auto::bounds::{INTEGRAL, Relaxation, Relaxed, Share};
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::problem::{CandidateId, Lane};

/// How many shares are tried at one level, and how many may be passed over in all of a dive.
const TRIALS: usize = 3;
const RETRIES: u32 = 6;

/// Offers the plan that the largest shares make, and says whether it is the best so far.
pub fn round(part: &Part, shares: &[Share], is_by_lanes: bool) -> bool {
    let mut shares = Vec::from_iter(shares);
    shares.sort_by(|a, b| b.amount.total_cmp(&a.amount));
    let mut lanes = if is_by_lanes {
        Lanes::holding(part.problem, shares.iter().map(|share| &share.lane))
    } else {
        let likely = shares.iter().filter(|share| share.amount > 0.5 + INTEGRAL);
        Lanes::holding(
            part.problem,
            &part
                .problem
                .spread_out(likely.flat_map(|share| share.lane.candidates())),
        )
    };
    lanes.fill();
    part.offer_lanes(&lanes)
}

pub struct Dive<'a> {
    part: &'a Part<'a>,
    relaxation: &'a mut dyn Relaxation,
    node: Restrictions,
    bound: i64,
    retries: u32,
    /// A lane that was fixed can stay fractional, where it clashes with another.
    fixed: Vec<Lane>,
}

/// The node with one more lane fixed.
struct Trial {
    lane: Lane,
    node: Restrictions,
    relaxed: Relaxed,
}

impl Trial {
    fn promise(&self) -> f64 {
        self.relaxed.value.min(self.relaxed.bound)
    }
}

impl<'a> Dive<'a> {
    pub fn new(
        part: &'a Part<'a>,
        relaxation: &'a mut dyn Relaxation,
        node: Restrictions,
        bound: i64,
    ) -> Self {
        Self {
            part,
            relaxation,
            node,
            bound,
            retries: RETRIES,
            fixed: Vec::new(),
        }
    }

    /// Starts from the node's `shares`, and says whether it found a better plan.
    pub fn run(mut self, shares: &[Share], random: &mut fastrand::Rng) -> bool {
        let mut latest: Option<Vec<Share>> = None;
        let mut is_better = false;
        while self.bound > self.part.score() && !self.part.is_done() {
            let Some(trial) = self.best_trial(latest.as_deref().unwrap_or(shares), random) else {
                break;
            };
            self.fixed.push(trial.lane);
            self.node = trial.node;
            self.bound = self.bound.min(trial.relaxed.bound.floor() as i64);
            is_better |= round(
                self.part,
                &trial.relaxed.shares,
                self.relaxation.is_by_lanes(),
            );
            latest = Some(trial.relaxed.shares);
        }
        is_better
    }

    /// Tries the largest fractional shares until one keeps the bound.
    fn best_trial(&mut self, shares: &[Share], random: &mut fastrand::Rng) -> Option<Trial> {
        let open = shares
            .iter()
            .filter(|share| share.amount < 1.0 - INTEGRAL && !self.fixed.contains(&share.lane));
        let mut open =
            Vec::from_iter(open.map(|share| (share.amount + 0.1 * random.f64(), &share.lane)));
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut best: Option<Trial> = None;
        for (_, lane) in open.into_iter().take(TRIALS) {
            let trial = self.fixing(lane);
            let keeps_bound = trial.relaxed.value + INTEGRAL >= self.bound as f64;
            if best
                .as_ref()
                .is_none_or(|best| trial.promise() > best.promise())
            {
                best = Some(trial);
            }
            if keeps_bound || self.retries == 0 {
                break;
            }
            self.retries -= 1;
        }
        best
    }

    fn fixing(&mut self, lane: &Lane) -> Trial {
        let decision = if self.relaxation.is_by_lanes() {
            Decision::Fix(lane.clone())
        } else {
            Decision::Assign(CandidateId {
                pool: lane.pool,
                pick: lane.picks[0],
            })
        };
        let mut node = self.node.clone();
        node.apply(self.part.problem, &decision);
        let relaxed = self
            .relaxation
            .solve(self.part, &node, self.bound, self.part.score() + 1);
        Trial {
            lane: lane.clone(),
            node,
            relaxed,
        }
    }
}
