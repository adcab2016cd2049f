//! Exact numbers, typed lists and words, which know nothing of time or of scenarios.

pub mod list;
pub mod number;
pub mod typed_list;
pub mod words;
