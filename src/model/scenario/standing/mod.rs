//! Standing rules by attribute, which outlive any one day's jobs.
//!
//! A rule compares columns of a job and of a machine. [`FixedScenario::settle`] works out what the rules do to each
//! pair, and leaves that with the job as its [`Effects`](effects::Effects).
//!
//! [`FixedScenario::settle`]: crate::FixedScenario::settle

pub mod effects;
mod text;

use crate::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StandingRule {
    /// All of them have to hold. There is at least one.
    pub when: Vec<Comparison>,
    pub then: Consequence,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub left: Side,
    pub operator: Operator,
    pub right: Side,
}

/// A column by its heading, which is a field's key or that of a note, or a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Job(String),
    Machine(String),
    Constant(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// The sides share an item.
    Equal,
    Unequal,
    Less,
    AtMost,
    More,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consequence {
    Never,
    /// In percent.
    Share(Value),
    Amount(Value),
}

impl Operator {
    pub const ALL: [Self; 6] = [
        Self::Equal,
        Self::Unequal,
        Self::Less,
        Self::AtMost,
        Self::More,
        Self::AtLeast,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::More => ">",
            Self::AtLeast => ">=",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Equal => "matches",
            Self::Unequal => "does not match",
            Self::Less => "is below",
            Self::AtMost => "is at most",
            Self::More => "is above",
            Self::AtLeast => "is at least",
        }
    }

    pub(crate) fn is_by_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

impl StandingRule {
    pub fn sides_mut(&mut self) -> impl Iterator<Item = &mut Side> {
        self.when
            .iter_mut()
            .flat_map(|comparison| [&mut comparison.left, &mut comparison.right])
    }
}
