//! What every rule of this engine is compiled to, a file for each.
//!
//! A file has all that the engine knows of its primitive: what it is made from, its *test* on a timetable, its *rows* in
//! the programs, and its *links*, which keep jobs in one part.

pub mod charge;
pub mod claim;
pub mod limit;
pub mod list;
pub mod profile;
pub mod worth;
