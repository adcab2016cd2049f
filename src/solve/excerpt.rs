//! Some days of a scenario as a scenario of their own, in which the plan for the other days stands still.
//!
//! The other days are not among its jobs, so a rule that they break does not matter. What they use up is taken off:
//! a job is barred from a machine where their stays leave it no room, and working limits shrink by their work.

use std::sync::Arc;

use crate::model::{
    DayFilter, Fit, FixedScenario, Id, JobId, Occupancy, Plan, Scenario, Schedule, Span, Stay,
    Stays,
};

pub struct Excerpt {
    pub days: DayFilter,
    /// With the plan that these days have now, if there is one.
    pub scenario: Arc<Scenario>,
    /// What each of its jobs is in the full scenario.
    jobs: Vec<JobId>,
    others: Stays,
}

impl Excerpt {
    /// `None` if that would be all of the scenario.
    pub fn of(full: &Scenario, days: DayFilter) -> Option<Self> {
        let fixed = full.fixed()?;
        let stays = full
            .plans
            .first()
            .and_then(|plan| plan.schedule.stays())
            .cloned()
            .unwrap_or_default();
        let counts = |job: JobId| days.counts(stays.period_of(fixed, job));
        let jobs: Vec<JobId> = fixed.jobs.ids().filter(|&job| counts(job)).collect();
        if jobs.len() == fixed.jobs.len() {
            return None;
        }
        let others: Stays = stays.iter().filter(|stay| !counts(stay.job)).collect();
        let mut scenario = Scenario::from(around(fixed, &jobs, &others));
        scenario.plans.extend(
            full.plans
                .first()
                .map(|plan| Plan::unproved(&plan.name, plan.schedule.clone())),
        );
        scenario.retain_jobs(counts);
        Some(Self {
            days,
            scenario: Arc::new(scenario),
            jobs,
            others,
        })
    }

    pub fn job_in_full(&self, job: JobId) -> JobId {
        self.jobs[job.index()]
    }

    /// What a plan for all days has for these.
    pub fn part_of(&self, stays: &Stays) -> Stays {
        stays.renumbered(
            |job| self.jobs.binary_search(&job).ok().map(JobId::at),
            Some,
        )
    }

    /// A plan for these days, joined to that for the others.
    pub fn in_full(&self, schedule: &Schedule) -> Schedule {
        let mut stays = self.others.clone();
        for stay in schedule.stays().into_iter().flat_map(Stays::iter) {
            stays.add(Stay {
                job: self.job_in_full(stay.job),
                ..stay
            });
        }
        Schedule::Stays(stays)
    }
}

/// `scenario`, with only the room for `jobs` that `others` leave.
///
/// A spread limit needs no more than the bars: the other stays start before or after all of these, so the spread that
/// they share runs from one of theirs to one of these.
fn around(scenario: &FixedScenario, jobs: &[JobId], others: &Stays) -> FixedScenario {
    let (mut narrowed, occupancy) = (scenario.clone(), Occupancy::new(scenario, others));
    for machine in scenario.machines.ids() {
        for &job in jobs {
            if occupancy
                .lack_of_room(scenario, scenario.stay(job, machine))
                .is_some()
            {
                narrowed.jobs[job].fits.set(machine, Fit::Barred);
            }
        }
        if let Some(limit) = scenario.machines[machine].max_work {
            let used: i64 = occupancy
                .lane(machine)
                .iter()
                .map(|stay| stay.period.length().0)
                .sum();
            narrowed.machines[machine].max_work = Some(Span((limit.0 - used).max(0)));
        }
    }
    narrowed
}
