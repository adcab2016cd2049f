//! The views that a scenario has a tab for.

use crate::model::{Words, capitalised};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Plan,
    Jobs,
    Machines,
    Eligibility,
    Values,
    Compare,
    Search,
    WhatIf,
}

impl Tab {
    pub const ALL: [Self; 8] = [
        Self::Plan,
        Self::Jobs,
        Self::Machines,
        Self::Eligibility,
        Self::Values,
        Self::Compare,
        Self::Search,
        Self::WhatIf,
    ];

    pub fn label(self, words: &Words) -> String {
        capitalised(match self {
            Self::Plan => "plan",
            Self::Jobs => &words.job.many,
            Self::Machines => &words.machine.many,
            Self::Eligibility => "eligibility",
            Self::Values => "values",
            Self::Compare => "compare",
            Self::Search => "search",
            Self::WhatIf => "what if",
        })
    }

    pub fn needs_fixed_times(self) -> bool {
        matches!(self, Self::Machines | Self::Eligibility | Self::Values)
    }
}
