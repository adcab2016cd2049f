//! The default method for fixed times with travel or breaks: branch and price on duties, with annealing beside it.
//!
//! # The formulation
//!
//! Machines that no rule tells apart form a *pool* `p` of `m[p]` machines. A *duty* is a sequence of jobs that one
//! machine of a pool can legally do. It scores the worth of its jobs, less the cost of its journeys and of the machine.
//! With a variable `x[d]` for each duty, which is 1 if a machine takes it:
//!
//! ```text
//! maximise    sum of score[d] * x[d]
//! such that   sum of x[d] over the duties that hold job j  <=  1       (= 1 for a required job)
//!             sum of x[d] over the duties of pool p        <=  m[p]
//!             sum of all x[d]                              >=  the machines that counting shows to be needed
//! ```
//!
//! Nothing here assumes that a duty stays legal when a job is taken out of it.
//!
//! # Why the bound holds
//!
//! Given a price `u[j]` on each job, [`pricing`] bounds what a duty of each pool gains net of the prices, by `g[p]`. No
//! plan scores more than the sum of the prices plus `g[p]` for each machine in use, for any prices at all, as long as only
//! required jobs have negative ones. The linear program only suggests them, so the bound does not rest on its tolerances.
//!
//! # What runs when
//!
//! | Module | Gives | How |
//! |---|---|---|
//! | [`greedy`] | a plan | each job in turn after the last of some duty |
//! | [`flow`] | a bound; for alike machines without limits, the proof | a min-cost flow that forgets limits and breaks |
//! | [`anneal`] | plans | exchanges stretches of two duties, with limits as penalties |
//! | [`ascent`] | first prices | the volume algorithm, on a list of good duties |
//! | [`tree`] | bounds, plans and the proof | column generation by the [`master`], branching on which job follows which |
//!
//! A [`stage`] is for the scenario's goal or for the fewest changes. A proof at the root is worked out again by
//! [`certificate`].

mod anneal;
mod ascent;
mod branching;
mod certificate;
mod compile;
mod dual;
mod flow;
mod greedy;
mod master;
mod network;
mod outlook;
mod pricing;
mod problem;
mod restrictions;
mod stage;
mod tree;

pub use stage::solve;

use model::{FixedScenario, Rule};

type Part<'a> = crate::engine::part::Part<'a, problem::Problem>;

const KNOWN_RULES: [Rule; 14] = [
    Rule::Classes,
    Rule::Fits,
    Rule::Hours,
    Rule::Buffer,
    Rule::MachineCosts,
    Rule::Required,
    Rule::Pins,
    Rule::WorkingLimit,
    Rule::SpreadLimit,
    Rule::Turnarounds,
    Rule::DailyLimits,
    Rule::Pace,
    Rule::Travel,
    Rule::Breaks,
];

/// Whether `scenario` has travel or breaks, and no rule or time that this method cannot take.
pub fn takes(scenario: &FixedScenario) -> bool {
    let rules = scenario.rules_in_use();
    (rules.contains(&Rule::Travel) || rules.contains(&Rule::Breaks))
        && Rule::first_unknown(&rules, &KNOWN_RULES).is_none()
        && compile::Timescale::of(scenario).is_some()
}
