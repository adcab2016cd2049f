//! A bound on the cost of the machines, from the shifts that the jobs with fixed times need.
//!
//! The programs are weak on that where there are limits on spread, since they can share a job among many machines.

use crate::shifts::shifts_needed;
use model::{FixedGoal, FixedScenario, Job, Machine, Span, Time, Value};

/// `None` under the other goal, or if there are too few machines.
pub fn least_cost(scenario: &FixedScenario) -> Option<Value> {
    let machines = scenario
        .machines
        .values()
        .filter(|_| scenario.goal == FixedGoal::Machines);
    let (pace, buffer) = (
        machines.clone().map(|machine| machine.pace).min()?,
        machines.clone().map(|machine| machine.buffer).min()?,
    );
    let is_fixed = |job: &&Job| !job.has_window() && job.options.is_empty() && job.cuts().is_none();
    let mut periods = Vec::from_iter(
        scenario
            .jobs
            .values()
            .filter(is_fixed)
            .map(|job| (job.start.0, (job.start + pace.of(job.length()) + buffer).0)),
    );
    periods.sort_unstable();
    let day = |&(start, _): &(i64, i64)| scenario.clock.day_of(Time(start));
    let is_one_day = !machines.clone().any(Machine::has_daily_limit)
        || periods.first().map(day) == periods.last().map(day);
    let spread = |machine: &Machine| {
        machine
            .max_spread
            .into_iter()
            .chain(machine.max_daily_spread.filter(|_| is_one_day))
            .min()
    };
    let loosest = machines
        .clone()
        .map(spread)
        .try_fold(Span(1), |loosest, own| Some(loosest.max(own?)));
    let needed = shifts_needed(
        periods.into_iter(),
        loosest.map(|spread| (spread + buffer).0),
    );
    let mut costs = Vec::from_iter(machines.map(|machine| machine.cost));
    costs.sort_unstable();
    Some(costs.get(..needed)?.iter().copied().sum())
}
