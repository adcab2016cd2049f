//! A machine that takes jobs with fixed times.

use std::collections::BTreeMap;

use crate::{Hours, MachineId, Opening, Pace, Period, Span, Value};

#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    pub name: String,
    pub class: String,
    /// The job classes that it takes; empty for all.
    pub accepts: Vec<String>,
    pub max_work: Option<Span>,
    pub max_spread: Option<Span>,
    /// The same two limits for each calendar day. A stay counts wholly on the day on which it starts.
    pub max_daily_work: Option<Span>,
    pub max_daily_spread: Option<Span>,
    /// The most work between breaks. A break is a gap that, less travel, is at least `min_break`.
    pub max_stretch: Option<Span>,
    pub min_break: Span,
    pub buffer: Span,
    /// Empty for a machine that is always open.
    pub open: Vec<Opening>,
    pub closed: Vec<Period>,
    pub cost: Value,
    /// The machines that must be empty while this one is occupied.
    pub blocks: Vec<MachineId>,
    /// The classes of this machine's jobs that block; empty for all.
    pub blocks_for: Vec<String>,
    /// The classes that are kept off those machines; empty for all.
    pub blocks_against: Vec<String>,
    /// For the jobs that are neither towed nor placed by an option.
    pub pace: Pace,
    pub notes: BTreeMap<String, String>,
}

impl Machine {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            class: String::new(),
            accepts: Vec::new(),
            max_work: None,
            max_spread: None,
            max_daily_work: None,
            max_daily_spread: None,
            max_stretch: None,
            min_break: Span::ZERO,
            buffer: Span::ZERO,
            open: Vec::new(),
            closed: Vec::new(),
            cost: Value::ONE,
            blocks: Vec::new(),
            blocks_for: Vec::new(),
            blocks_against: Vec::new(),
            pace: Pace::USUAL,
            notes: BTreeMap::new(),
        }
    }

    /// The time around a stay of `period` in which this machine can have no other.
    pub fn kept_clear(&self, period: Period) -> Period {
        Period {
            start: period.start - self.buffer,
            end: period.end + self.buffer,
        }
    }

    pub fn has_daily_limit(&self) -> bool {
        self.max_daily_work.is_some() || self.max_daily_spread.is_some()
    }

    /// Those that it has on work and on spread.
    pub fn limits(&self) -> impl Iterator<Item = Span> {
        [
            self.max_work,
            self.max_spread,
            self.max_daily_work,
            self.max_daily_spread,
        ]
        .into_iter()
        .flatten()
    }

    /// The length of the longest job that its limits and its breaks allow, if it has any.
    pub fn longest_job(&self) -> Option<Span> {
        self.limits().chain(self.max_stretch).min()
    }

    pub fn takes_class(&self, class: &str) -> bool {
        class.is_empty()
            || self.accepts.is_empty()
            || self.accepts.iter().any(|accepted| accepted == class)
    }

    /// Whether a job of `class` on this machine blocks its neighbours.
    pub fn blocks_with(&self, class: &str) -> bool {
        self.blocks_for.is_empty() || self.blocks_for.iter().any(|blocking| blocking == class)
    }

    /// Whether a job of `class` is kept off the neighbours.
    pub fn keeps_off(&self, class: &str) -> bool {
        self.blocks_against.is_empty() || self.blocks_against.iter().any(|blocked| blocked == class)
    }

    pub fn hours(&self) -> Hours<'_> {
        Hours {
            open: &self.open,
            closed: &self.closed,
        }
    }

    /// The fields that list classes.
    pub fn class_lists_mut(&mut self) -> [&mut Vec<String>; 3] {
        [
            &mut self.accepts,
            &mut self.blocks_for,
            &mut self.blocks_against,
        ]
    }
}
