//! Jobs with fixed times: the default method, and the published ones beside it.
//!
//! [`problem`] is what they all solve, and a [`part::Part`] is where they leave plans and bounds. [`auto`] begins with
//! the formulation.

pub mod auto;
mod certificate;
mod flow;
mod lanes;
pub mod papers;
mod part;
mod pricing;
mod problem;

pub use problem::with_limits_on_the_whole;
