//! Both goals, and any wish for few changes, as one whole number to maximise.

use crate::model::{Fit, Goal, Job, JobId, MachineId, Scenario, Value, common_factor};
use crate::solve::Calm;

/// Scores up to this size, and their sums with prices, are exact in floating point.
const LARGEST_SCORE: i128 = 1 << 50;

/// A plan scores the worth of its placements less the cost of its machines.
///
/// With a wish for calm, each step of the real score counts for more than all moves together, and a job that stays
/// where it was earns one more, and its price.
pub struct Scoring<'a> {
    scenario: &'a Scenario,
    calm: Option<&'a Calm>,
    /// The real score moves in multiples of this.
    step: i64,
    per_step: i64,
    /// What every plan earns, and the problem leaves out of its scores.
    sure: i64,
}

impl<'a> Scoring<'a> {
    pub fn new(scenario: &'a Scenario, calm: Option<&'a Calm>) -> Result<Self, String> {
        let own_values = |job: &'a Job| {
            let special = job.fits.special().filter_map(|(_, fit)| {
                if let Fit::Worth(value) = fit {
                    Some(value.0.abs())
                } else {
                    None
                }
            });
            special.chain([job.value.0.abs()])
        };
        let price = calm.map_or(0, |calm| calm.price.0);
        let (step, total) = if scenario.goal == Goal::Machines {
            let costs = scenario.machines.values().map(|machine| machine.cost.0);
            (
                common_factor(costs.clone().chain([price])),
                costs.sum::<i64>(),
            )
        } else {
            let step = common_factor(scenario.jobs.values().flat_map(own_values).chain([price]));
            (
                step,
                scenario
                    .jobs
                    .values()
                    .filter_map(|job| own_values(job).max())
                    .sum(),
            )
        };
        let stays = calm.map_or(0, |calm| calm.from.placed().count()) as i128;
        if (i128::from(total) + i128::from(price) * stays) / i128::from(step) * (stays + 1)
            > LARGEST_SCORE
        {
            let (total, step) = (Value(total), Value(step));
            return Err(format!(
                "the numbers are too large to be exact: they add up to {total} in steps of {step}; round the smallest"
            ));
        }
        Ok(Self {
            scenario,
            calm,
            step,
            per_step: stays as i64 + 1,
            sure: 0,
        })
    }

    pub fn worth(&self, job: JobId, machine: MachineId) -> i64 {
        let value = if self.scenario.goal == Goal::Machines {
            0
        } else {
            self.scenario.jobs[job].value_on(machine).0
        };
        match self
            .calm
            .filter(|_| self.earlier_machine(job) == Some(machine))
        {
            Some(calm) => (value + calm.price.0) / self.step * self.per_step + 1,
            None => value / self.step * self.per_step,
        }
    }

    pub fn cost(&self, machine: MachineId) -> i64 {
        if self.scenario.goal == Goal::Machines {
            self.scenario.machines[machine].cost.0 / self.step * self.per_step
        } else {
            0
        }
    }

    /// Notes that every plan earns the whole steps in `worth`, and returns what those count for.
    pub fn set_aside(&mut self, worth: i64) -> i64 {
        let whole_steps = worth - worth.rem_euclid(self.per_step);
        self.sure += whole_steps;
        whole_steps
    }

    /// What one step of the real score counts for.
    pub fn per_step(&self) -> i64 {
        self.per_step
    }

    pub fn earlier_machine(&self, job: JobId) -> Option<MachineId> {
        self.calm?.from.machine_of(job)
    }

    /// The real score of a plan that scores `score` here.
    pub fn objective(&self, score: i64) -> Value {
        let stays = score.rem_euclid(self.per_step);
        self.signed(
            (score + self.sure).div_euclid(self.per_step) * self.step
                - stays * self.calm.map_or(0, |calm| calm.price.0),
        )
    }

    /// The bound on the real score that follows from `bound` here. With a price on moves, no useful one does.
    pub fn bound(&self, bound: i64) -> Option<Value> {
        self.real_steps(bound.saturating_add(self.sure))
    }

    /// What a difference in score comes to in the real one.
    pub fn real_steps(&self, score: i64) -> Option<Value> {
        let is_priced = self.calm.is_some_and(|calm| calm.price != Value::ZERO);
        (!is_priced).then(|| self.signed(score.div_euclid(self.per_step).saturating_mul(self.step)))
    }

    fn signed(&self, millionths: i64) -> Value {
        Value(if self.scenario.goal == Goal::Machines {
            millionths.saturating_neg()
        } else {
            millionths
        })
    }
}
