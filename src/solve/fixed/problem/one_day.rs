//! Where all jobs start on one day, daily limits are limits on the whole.

use std::borrow::Cow;

use model::{FixedScenario, Machine, Span};

/// `scenario` without its daily limits, if others can stand in for them while no start moves.
pub fn with_limits_on_the_whole(mut scenario: Cow<'_, FixedScenario>) -> Cow<'_, FixedScenario> {
    let is_one_day = {
        let mut days = scenario
            .jobs
            .values()
            .map(|job| scenario.clock.day_of(job.start));
        days.next().is_none_or(|first| days.all(|day| day == first))
    };
    if is_one_day && scenario.machines.values().any(Machine::has_daily_limit) {
        let tighter = |a: Option<Span>, b: Option<Span>| a.into_iter().chain(b).min();
        for machine in scenario.to_mut().machines.values_mut() {
            machine.max_work = tighter(machine.max_work, machine.max_daily_work.take());
            machine.max_spread = tighter(machine.max_spread, machine.max_daily_spread.take());
        }
    }
    scenario
}
