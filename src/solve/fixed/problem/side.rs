//! The rules that a [`Problem`] leaves out, for the methods that test each placement against them: resources, daily
//! limits, travel, breaks, and the limits and blocks of jobs with set-up or cleaning.
//!
//! They only forbid plans and add costs, so a bound on the problem without them still holds.

use std::sync::Arc;

use super::{Lane, Problem, Scoring};
use model::{FixedScenario, JobId, MachineId, Occupancy, Rule, Stay, Stays, Value};

#[derive(Debug)]
pub struct SideRules {
    pub scenario: FixedScenario,
    /// What a unit of score is worth.
    step: Value,
    empty: Occupancy,
}

/// Where a plan under construction stands under the side rules.
#[derive(Clone)]
pub struct SideState<'a> {
    rules: &'a SideRules,
    occupancy: Occupancy,
    /// What its travel takes off the score.
    pub cost: i64,
}

/// These read a job's own period, for which one with set-up and cleaning cannot stand in.
const NOT_WITH_TURNAROUNDS: [Rule; 3] = [Rule::WorkingLimit, Rule::SpreadLimit, Rule::Blocks];

impl SideRules {
    pub fn are_needed(scenario: &FixedScenario) -> bool {
        let rules = scenario.rules_in_use();
        let has_any = |list: &[Rule]| list.iter().any(|rule| rules.contains(rule));
        has_any(&[
            Rule::Resources,
            Rule::DailyLimits,
            Rule::Travel,
            Rule::Breaks,
        ]) || rules.contains(&Rule::Turnarounds) && has_any(&NOT_WITH_TURNAROUNDS)
    }

    pub fn start(&self) -> SideState<'_> {
        SideState {
            rules: self,
            occupancy: self.empty.clone(),
            cost: 0,
        }
    }

    /// What the travel along `lane` takes off the score.
    pub(super) fn cost_of(&self, problem: &Problem, lane: &Lane) -> i64 {
        let machine = problem.pools[lane.pool].machines[0];
        let jobs = lane
            .candidates()
            .map(|id| problem.jobs[problem.candidate(id).job].id);
        let stays = Vec::from_iter(jobs.map(|job| self.scenario.stay(job, machine)));
        self.scenario.travel_along(&stays).cost.0 / self.step.0
    }
}

impl Problem {
    /// The same problem under the side rules of its scenario, without the candidates that they forbid outright.
    pub fn with_side_rules(&self, scoring: &Scoring) -> Self {
        let scenario = scoring.scenario;
        let rules = SideRules {
            scenario: scenario.clone(),
            step: scoring.step(),
            empty: Occupancy::new(scenario, &Stays::default()),
        };
        let state = rules.start();
        let (mut problem, _) = self.keeping(|id| {
            state.allows(
                self.jobs[self.candidate(id).job].id,
                self.pools[id.pool].machines[0],
            )
        });
        let costs = scenario.travel.iter().map(|(.., journey)| journey.cost);
        problem.score_range.0 -=
            scoring.in_steps(costs.max().unwrap_or_default()) * self.jobs.len() as i64;
        problem.side = Some(Arc::new(rules));
        problem
    }

    /// Whether a lane can be legal although it would not be without one of its jobs.
    pub fn has_duty_rules(&self) -> bool {
        self.side
            .as_ref()
            .is_some_and(|side| side.empty.has_duty_rules())
    }
}

impl SideState<'_> {
    fn stay(&self, job: JobId, machine: MachineId) -> Stay {
        self.rules.scenario.stay(job, machine)
    }

    pub fn allows(&self, job: JobId, machine: MachineId) -> bool {
        self.occupancy
            .obstacle(&self.rules.scenario, self.stay(job, machine))
            .is_none()
    }

    /// Whether the plan stays legal without `job`.
    pub fn can_spare(&self, job: JobId) -> bool {
        self.occupancy
            .lapse(&self.rules.scenario, job, &[])
            .is_none()
    }

    /// What the travel would cost more with `job` on `machine`.
    pub fn cost_of_adding(&self, job: JobId, machine: MachineId) -> i64 {
        self.cost_with(job, &[self.stay(job, machine)])
    }

    pub fn add(&mut self, job: JobId, machine: MachineId) {
        self.cost += self.cost_of_adding(job, machine);
        self.occupancy
            .add(&self.rules.scenario, self.stay(job, machine));
    }

    pub fn remove(&mut self, job: JobId, machine: MachineId) {
        self.cost += self.cost_with(job, &[]);
        self.occupancy
            .remove(&self.rules.scenario, self.stay(job, machine));
    }

    fn cost_with(&self, job: JobId, own: &[Stay]) -> i64 {
        let SideRules { scenario, step, .. } = self.rules;
        if scenario.travel.is_empty() {
            return 0;
        }
        self.occupancy.added_travel_cost(scenario, job, own).0 / step.0
    }
}
