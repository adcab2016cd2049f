//! Changing when jobs may start: their windows, the step, and pins that hold the time.

use super::fixed;
use model::{FixedScenario, JobId, Scenario, Schedule, Span, Stay, Time};

/// How far a start may be from the booked one, and in what steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leeway {
    pub earlier: Span,
    pub later: Span,
    pub step: Span,
}

impl Leeway {
    /// In place of the windows that the jobs have. Those without a booked start keep theirs.
    pub(super) fn give(self, scenario: &mut FixedScenario, jobs: &[JobId]) -> Result<(), String> {
        set_step(scenario, Some(self.step))?;
        let clock = scenario.clock;
        for &id in jobs {
            if !scenario.jobs[id].is_booked {
                continue;
            }
            let job = &mut scenario.jobs[id];
            let mut earliest = job.start - self.earlier;
            if !clock.can_hold(job.period_from(earliest)) {
                earliest = Time(0).min(job.start);
            }
            job.earliest = Some(earliest).filter(|&earliest| earliest < job.start);
            job.latest = Some(job.start + self.later).filter(|&latest| latest > job.start);
            if let Some(start) = job.pinned_start {
                scenario.jobs[id].pinned_start = pinnable(scenario, id, start);
            }
        }
        Ok(())
    }
}

pub fn set_step(scenario: &mut FixedScenario, step: Option<Span>) -> Result<(), String> {
    if step.is_some_and(|step| step <= Span::ZERO) {
        return Err("the step must be above zero".to_owned());
    }
    if step != Some(scenario.step()) {
        scenario.step = step;
    }
    Ok(())
}

/// `start`, if `job` has a window and that is in it.
fn pinnable(scenario: &FixedScenario, job: JobId, start: Time) -> Option<Time> {
    (scenario.jobs[job].has_window() && scenario.starts(job).contains(start)).then_some(start)
}

pub fn pin(scenario: &mut FixedScenario, stays: &[Stay]) {
    for stay in stays {
        let has_choice = scenario.jobs[stay.job].options_on(stay.machine).len() > 1;
        let start = pinnable(scenario, stay.job, stay.period.start)
            .or(has_choice.then_some(stay.period.start));
        let job = &mut scenario.jobs[stay.job];
        job.pin = Some(stay.machine);
        job.pinned_start = start;
    }
}

pub fn shift(scenario: &mut Scenario, jobs: &[JobId], by: Span) -> Result<(), String> {
    for &job in jobs {
        fixed(scenario)?.jobs[job].shift(by);
        retime_stays(scenario, job, |start| start + by);
    }
    Ok(())
}

/// Gives `job` another start in every plan that places it. Left alone, a job with a window would keep its start there.
pub fn retime_stays(scenario: &mut Scenario, job: JobId, retimed: impl Fn(Time) -> Time) {
    for plan in &mut scenario.plans {
        if let Schedule::Stays(stays) = &mut plan.schedule
            && let Some(&stay) = stays.of(job).first()
        {
            let by = retimed(stay.period.start) - stay.period.start;
            let shifted = |stay: &Stay| Stay {
                period: stay.period.map(|time| time + by),
                ..*stay
            };
            stays.replace(job, &Vec::from_iter(stays.of(job).iter().map(shifted)));
        }
    }
}
