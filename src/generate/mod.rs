//! Scenarios that are made by code: the papers' families and worked examples, and small random ones for tests.

mod aprons;
pub mod busy_day;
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
mod recipe;
mod staff;
mod theatres;
pub mod worked;

pub use families::Family;
pub use recipe::Recipe;
