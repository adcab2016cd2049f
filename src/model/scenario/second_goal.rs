//! Goals that choose among the plans which are best by the scenario's own. Lower is better.

use std::str::FromStr;

use crate::{Clock, FixedScenario, Job, Span, split_typed_list};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SecondGoal {
    /// The sum of each start's distance from the booked one, or else from the earliest.
    OnTime,
    /// The sum, over consecutive stays, of the square of what their slack falls short of the margin.
    Steady,
    /// The number of different triples of a day, a group and a machine.
    Together,
    /// The work of the busiest machine.
    Even,
}

impl SecondGoal {
    pub const ALL: [Self; 4] = [Self::Steady, Self::Together, Self::Even, Self::OnTime];

    /// The name after `--then`.
    pub fn key(self) -> &'static str {
        match self {
            Self::OnTime => "on-time",
            Self::Steady => "steady",
            Self::Together => "together",
            Self::Even => "even",
        }
    }

    /// Reads names with commas between them, or `none`.
    pub fn parse_list(text: &str) -> Result<Vec<Self>, String> {
        let mut goals = Vec::new();
        for name in split_typed_list(text, |_| false)
            .iter()
            .filter(|_| !text.trim().eq_ignore_ascii_case("none"))
        {
            let goal = name.parse()?;
            if goals.contains(&goal) {
                return Err(format!("{name} is named twice"));
            }
            goals.push(goal);
        }
        Ok(goals)
    }

    pub fn list_text(goals: &[Self]) -> String {
        if goals.is_empty() {
            "none".to_owned()
        } else {
            Vec::from_iter(goals.iter().map(|goal| goal.key())).join(",")
        }
    }
}

impl FromStr for SecondGoal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let choices = || {
            format!(
                "\"{text}\" is no second goal; choose from {}, or none",
                Self::ALL.map(Self::key).join(", ")
            )
        };
        Self::ALL
            .into_iter()
            .find(|goal| goal.key().eq_ignore_ascii_case(text))
            .ok_or_else(choices)
    }
}

impl Job {
    /// What [`SecondGoal::Together`] keeps together. Empty for a job that belongs with no other.
    pub fn group(&self) -> &str {
        if self.group.is_empty() {
            &self.class
        } else {
            &self.group
        }
    }
}

impl FixedScenario {
    /// In order. Unless some were chosen, starts that can move are kept on time.
    pub fn second_goals(&self) -> Vec<SecondGoal> {
        self.then
            .clone()
            .unwrap_or_else(|| Vec::from_iter(self.has_windows().then_some(SecondGoal::OnTime)))
    }

    /// The slack that [`SecondGoal::Steady`] wants between consecutive stays.
    pub fn margin(&self) -> Span {
        self.margin.unwrap_or(if self.clock == Clock::Numbers {
            Span::UNIT.times(60)
        } else {
            Span::HOUR
        })
    }
}
