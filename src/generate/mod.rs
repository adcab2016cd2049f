//! Scenarios that are made from a seed: the papers' families, and small random ones for tests.

mod aprons;
mod duties;
mod families;
#[cfg(test)]
pub mod random;
#[cfg(test)]
mod random_apron;
#[cfg(test)]
mod random_duties;
#[cfg(test)]
pub mod random_windows;
mod theatres;

pub use families::Family;
