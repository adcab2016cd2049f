//! The default method for fixed times: branch and price on a set-packing model, with heuristics beside it.
//!
//! # The formulation
//!
//! Machines that no rule tells apart form a *pool* `p` of `m[p]` machines. A *lane* is a set of jobs that one machine
//! of a pool can legally do. It scores the worth of its jobs, less the cost of the machine. With a variable `x[l]` for
//! each lane, which is 1 if a machine takes it:
//!
//! ```text
//! maximise    sum of score[l] * x[l]
//! such that   sum of x[l] over the lanes that use row r  <=  1      for each row r    (= 1 for a required job)
//!             sum of x[l] over the lanes of pool p       <=  m[p]   for each pool p
//! ```
//!
//! There is one *row* for each job, and one for each largest set of placements that a blocked neighbour allows only one
//! of. Every other rule concerns one machine, and so only says which lanes there are.
//!
//! # Pricing, and why the bound holds
//!
//! The lanes are never listed. Given a price `u[r]` on each row, [`super::pricing`] finds a pool's best lane net of the
//! prices, as a longest path through its jobs. Call its gain `g[p]`, or 0 if that is more. A plan scores its lanes net
//! of the prices, plus the prices of the rows that it uses. So no plan scores more than
//!
//! ```text
//! sum of u[r]  +  sum of m[p] * g[p]
//! ```
//!
//! for any prices at all, as long as only required jobs have negative ones. Linear programs only suggest the prices, so
//! the bound does not rest on their tolerances. Scores are whole numbers, so it is rounded down. A proof that needs no
//! branching is worked out again by [`super::certificate`].
//!
//! # What runs when
//!
//! Each [`stage`] cuts the scenario into independent parts, and gives each a greedy plan
//! at once. Then two tasks share each part: the [`prover`] lowers the bound, by a [`route`] that suits the part,
//! and the [`plans::Improver`] raises the plan.
//!
//! | Route | When | How |
//! |---|---|---|
//! | Flow | one pool, without limits or blocks | a min-cost flow, which is exact |
//! | Network | no limits, and few candidates | branch and bound on a flow of machines for each pool, with probing |
//! | Highs | once that has taken many nodes, if the scores are small | HiGHS's own search and cuts |
//! | Columns | limits, and few rows | branch and price |
//! | Volume | anything larger | prices by subgradient steps; then Network or Columns, if enough is ruled out |
//!
//! [`bounds`] has the relaxations, [`search`] the exact searches, and [`plans`] the heuristics.

mod bounds;
mod plans;
mod prover;
mod route;
mod search;
mod stage;

pub(super) use plans::repair;
pub(super) use search::solve_by_flow;
pub(super) use stage::attempt;
pub use stage::solve;

use super::problem::SideRules;
use model::{FixedScenario, Rule};

const KNOWN_RULES: [Rule; 11] = [
    Rule::Turnarounds,
    Rule::Classes,
    Rule::Fits,
    Rule::Hours,
    Rule::Buffer,
    Rule::MachineCosts,
    Rule::Required,
    Rule::Pins,
    Rule::WorkingLimit,
    Rule::SpreadLimit,
    Rule::Blocks,
];

/// Whether it knows every rule of `scenario`.
pub fn takes(scenario: &FixedScenario) -> bool {
    Rule::first_unknown(&scenario.rules_in_use(), &KNOWN_RULES).is_none()
        && !SideRules::are_needed(scenario)
}
