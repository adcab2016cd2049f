//! Goals that choose among the plans which are best by the scenario's own. Lower is better.

use std::collections::BTreeSet;
use std::str::FromStr;

use super::clock::{Clock, Span};
use super::fixed::FixedScenario;
use super::job::Job;
use super::list::Id;
use super::number::{LARGEST, ONE, Value};
use super::plan::Schedule;
use super::scenario::Scenario;
use super::stays::{Stay, Stays};
use super::typed_list::split_typed_list;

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

    /// What the gap between consecutive stays has beyond cleaning, buffer, travel and set-up.
    pub fn slack(&self, first: Stay, second: Stay) -> Span {
        let needed = self.jobs[first.job].after
            + self.machines[first.machine].buffer
            + self.jobs[second.job].before;
        let travel = self.journey(first.job, second.job).unwrap_or_default().time;
        Span(
            (second.period.start - first.period.end - needed)
                .0
                .saturating_sub(travel.0),
        )
    }

    /// A shortfall of slack counts in whole grains: seconds, or thousandths of a plain number.
    pub fn grain(&self) -> Span {
        if self.clock == Clock::Numbers {
            Span(ONE / 1000)
        } else {
            Span::UNIT
        }
    }

    /// A sum of squared grains, in squared minutes on a clock.
    pub fn steady_score(&self, squares: i128) -> Value {
        let millionths = if self.clock == Clock::Numbers {
            squares
        } else {
            squares.saturating_mul(ONE.into()) / 3600
        };
        Value(millionths.min(i128::from(LARGEST) + 1) as i64)
    }

    /// A length as a score: in minutes on a clock.
    pub fn length_score(&self, length: Span) -> Value {
        Value(if self.clock == Clock::Numbers {
            length.0
        } else {
            length.0 / (Span::MINUTE.0 / ONE)
        })
    }

    /// The square of the grains by which `slack` falls short of the margin.
    pub(super) fn squared_shortfall(&self, slack: Span) -> i128 {
        let shortfall = (self.margin().0 - slack.0.max(0)).max(0);
        i128::from((shortfall as u64).div_ceil(self.grain().0 as u64)).pow(2)
    }

    pub fn second_score(&self, goal: SecondGoal, stays: &Stays) -> Value {
        match goal {
            SecondGoal::OnTime => self.total_shift(stays),
            SecondGoal::Steady => {
                let lanes = stays.lanes(self.machines.len());
                let pairs = lanes.iter().flat_map(|lane| lane.array_windows());
                self.steady_score(
                    pairs
                        .map(|&[first, second]| self.squared_shortfall(self.slack(first, second)))
                        .sum(),
                )
            }
            SecondGoal::Together => {
                let triple = |stay: Stay| {
                    (
                        self.clock.day_of(stay.period.start),
                        self.jobs[stay.job].group(),
                        stay.machine,
                    )
                };
                let triples = BTreeSet::from_iter(
                    stays
                        .iter()
                        .map(triple)
                        .filter(|(_, group, _)| !group.is_empty()),
                );
                Value::whole(triples.len() as i64)
            }
            SecondGoal::Even => {
                let mut work = vec![0i64; self.machines.len()];
                for stay in stays.iter() {
                    work[stay.machine.index()] =
                        work[stay.machine.index()].saturating_add(stay.period.length().0);
                }
                self.length_score(Span(work.into_iter().max().unwrap_or(0)))
            }
        }
    }
}

impl Scenario {
    /// The score of `schedule` by each second goal, in order.
    pub fn second_scores(&self, schedule: &Schedule) -> Vec<(SecondGoal, Value)> {
        let Some((fixed, stays)) = self.fixed().zip(schedule.stays()) else {
            return Vec::new();
        };
        let score = |goal| (goal, fixed.second_score(goal, stays));
        fixed.second_goals().into_iter().map(score).collect()
    }
}
