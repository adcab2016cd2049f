//! Whether one more job fits a plan, why not, and what would let it in. The checker uses none of it.

pub mod duty;
pub mod obstacle;
pub mod occupancy;
mod reasons;
mod remedy;
pub mod supply;
mod towing;
