//! What a plan spends on travel, and what it scores by the second goals.

use std::collections::BTreeSet;

use crate::basics::number::{LARGEST, ONE};
use crate::{
    Clock, FixedScenario, Id, Journey, Scenario, Schedule, SecondGoal, Span, Stay, Stays, Value,
};

impl FixedScenario {
    /// The journeys of a plan, added up. A pair with no way counts for nothing.
    pub fn total_travel(&self, stays: &Stays) -> Journey {
        if self.travel.is_empty() {
            return Journey::default();
        }
        stays
            .lanes(self.machines.len())
            .iter()
            .map(|lane| self.travel_along(lane))
            .sum()
    }

    /// The same for consecutive stays on one machine.
    pub fn travel_along(&self, lane: &[Stay]) -> Journey {
        lane.array_windows()
            .filter_map(|[first, second]| self.journey(first.job, second.job))
            .sum()
    }

    /// The sum of each start's distance from the booked one, or else from the earliest. On a clock it is in minutes.
    pub fn total_shift(&self, stays: &Stays) -> Value {
        let distance = |job| {
            (stays.period_of(self, job).start - self.jobs[job].start)
                .0
                .abs()
        };
        self.length_score(Span(
            stays
                .placed_jobs()
                .filter(|&job| self.jobs[job].options.is_empty())
                .map(distance)
                .fold(0, i64::saturating_add),
        ))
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
        Value(length.0 / (self.clock.unit().0 / ONE))
    }

    /// The square of the grains by which `slack` falls short of the margin.
    pub(crate) fn squared_shortfall(&self, slack: Span) -> i128 {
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
