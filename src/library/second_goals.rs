//! Choosing second goals, and reading how far they came.

use std::sync::Arc;

use super::{Error, Scenario};
use model::{FixedScenario, SecondGoal, Value};
use solve::{Outcome, Status};

/// How far a second goal has come. Lower is better.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SecondScore {
    /// Its name, such as `steady`.
    pub goal: String,
    /// Whether the score is proved the least.
    pub status: Status,
    /// The score of the best plan.
    pub objective: Option<f64>,
    /// No plan that is as good by the goals before this one scores less.
    pub bound: Option<f64>,
}

impl SecondScore {
    pub(super) fn all_of(outcome: &Outcome) -> Vec<Self> {
        let scores = outcome.second_goals().map(|(goal, stage)| Self {
            goal: goal.key().to_owned(),
            status: stage.status(),
            objective: stage.objective.map(Value::to_f64),
            bound: stage.bound.map(Value::to_f64),
        });
        scores.collect()
    }
}

impl Scenario {
    /// Has the method `auto` choose among the best plans by these goals, which are written as for `slotwise solve --then`:
    /// `steady,even`, or `none`.
    pub fn set_second_goals(&mut self, names: &str) -> Result<(), Error> {
        let goals = SecondGoal::parse_list(names).map_err(Error)?;
        with_fixed_times(Arc::make_mut(&mut self.0))?.then = Some(goals);
        Ok(())
    }

    /// Sets the slack that `steady` wants between jobs, such as `45 min`.
    pub fn set_margin(&mut self, length: &str) -> Result<(), Error> {
        let mut changed = model::Scenario::clone(&self.0);
        let fixed = with_fixed_times(&mut changed)?;
        fixed.margin = Some(fixed.clock.parse_span(length).map_err(Error)?);
        if let Some(fault) = changed.faults().first() {
            return Err(Error(fault.describe(&changed)));
        }
        self.0 = Arc::new(changed);
        Ok(())
    }
}

fn with_fixed_times(scenario: &mut model::Scenario) -> Result<&mut FixedScenario, Error> {
    scenario
        .fixed_mut()
        .ok_or_else(|| Error("a sequencing scenario has no second goals".to_owned()))
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use crate::{Builder, Options, Status};

    #[test]
    fn second_goals_are_chosen_solved_and_checked() {
        let mut builder = Builder::new("Morning");
        builder
            .row("machines", [("id", "G1")])
            .row("machines", [("id", "G2")]);
        for (id, start, end) in [
            ("A", "08:00", "09:00"),
            ("B", "09:00", "09:30"),
            ("C", "09:20", "10:00"),
        ] {
            builder.row("jobs", [("id", id), ("start", start), ("end", end)]);
        }
        let mut scenario = builder.build().unwrap();
        scenario.set_second_goals("steady,even").unwrap();
        scenario.set_margin("30 min").unwrap();
        assert!(
            scenario.set_second_goals("calm").is_err() && scenario.set_margin("99999 h").is_err()
        );

        let solution = scenario
            .solve(&Options::default(), |_| ControlFlow::Continue(()))
            .unwrap();
        let scores = Vec::from_iter(
            solution
                .then
                .iter()
                .map(|score| (score.goal.as_str(), score.status, score.objective)),
        );
        assert_eq!(
            scores,
            [
                ("steady", Status::Optimal, Some(100.0)),
                ("even", Status::Optimal, Some(100.0))
            ]
        );
        let tight = [("A", "G1"), ("B", "G1"), ("C", "G2")]
            .into_iter()
            .collect();
        assert_eq!(
            scenario.check(&tight).unwrap().then,
            [("steady".to_owned(), 900.0), ("even".to_owned(), 90.0)]
        );
    }
}
