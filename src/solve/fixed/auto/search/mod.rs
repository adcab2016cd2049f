//! The exact searches: a flow, branch and bound over either linear program, and HiGHS's own.

mod branching;
mod dive;
mod flow;
pub mod mip;
mod node;
mod pseudocosts;
mod splitting;
mod tree;

pub use flow::solve_by_flow;
pub use node::Restrictions;
pub use tree::Tree;
