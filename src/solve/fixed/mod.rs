//! Jobs with fixed times: the default method, and the published ones beside it.

mod auto;
mod board;
mod certificate;
mod compile;
mod flow;
mod lanes;
pub mod papers;
mod pricing;
mod problem;
mod scoring;
mod split;

pub use auto::Route;
pub use auto::run as auto;
pub use compile::alike_machines;
pub use scoring::Scoring;
