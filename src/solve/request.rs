//! What to run, and within what budget.

use std::time::Duration;

use super::method::{Bound, Method};
use super::settings::Settings;
use crate::model::{Assignment, Schedule, Value};

#[derive(Clone, Debug)]
pub struct Request {
    pub method: Method,
    /// For a sequencing search; `None` means the usual one.
    pub bound: Option<Bound>,
    pub settings: Settings,
    pub time_limit: Duration,
    pub threads: usize,
    pub seed: u64,
    /// The bytes that a search may keep in tables and open nodes.
    pub memory: usize,
    /// A plan for `auto` to start from. It need not be legal any more.
    pub start: Option<Schedule>,
    pub calm: Option<Calm>,
    /// Whether to record the search for display.
    pub watch: bool,
    /// Makes `auto` take one route whatever the scenario looks like.
    #[cfg(test)]
    pub route: Option<super::fixed::Route>,
}

/// Asks for few changes from an earlier plan.
#[derive(Clone, Debug)]
pub struct Calm {
    pub from: Assignment,
    /// What a move costs in the score's own unit. At zero, the score comes first and moves only break ties.
    pub price: Value,
}

impl Request {
    pub const TIME_LIMIT: Duration = Duration::from_secs(60);
    /// For each method of a comparison.
    pub const COMPARE_LIMIT: Duration = Duration::from_secs(10);
    pub const MEMORY: usize = 2 << 30;
}

impl Default for Request {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            bound: None,
            settings: Settings::default(),
            time_limit: Self::TIME_LIMIT,
            threads: std::thread::available_parallelism().map_or(1, |cores| cores.get().min(2)),
            seed: 0,
            memory: Self::MEMORY,
            start: None,
            calm: None,
            watch: false,
            #[cfg(test)]
            route: None,
        }
    }
}
