//! Some days of a scenario as a scenario of their own, in which the plan for the other days stands still.
//!
//! The other days are not among its jobs, so a rule that they break does not matter. What they use up is taken off:
//! a job is barred from a machine where their stays leave it no room, and working limits shrink by their work. Where
//! starts can move or resources are shared, bars cannot say that, so the few stays that are near enough to matter come
//! along, pinned and worth nothing.

use std::sync::Arc;

use crate::model::{
    DayFilter, Fit, FixedScenario, Id, Job, JobId, Machine, Occupancy, Period, Plan, Scenario,
    Schedule, Span, Stay, Stays, Value,
};

pub struct Excerpt {
    pub days: DayFilter,
    /// With the plan that these days have now, if there is one.
    pub scenario: Arc<Scenario>,
    /// What each of its jobs is in the full scenario, ascending.
    jobs: Vec<JobId>,
    others: Stays,
}

impl Excerpt {
    /// `None` if that would be all of the scenario.
    pub fn of(full: &Scenario, days: DayFilter) -> Option<Self> {
        let fixed = full.fixed()?;
        let stays = full.shown_stays().cloned().unwrap_or_default();
        let counts = |job: JobId| days.counts(stays.period_of(fixed, job));
        let mut jobs: Vec<JobId> = fixed.jobs.ids().filter(|&job| counts(job)).collect();
        if jobs.len() == fixed.jobs.len() {
            return None;
        }
        let others: Stays = stays.iter().filter(|stay| !counts(stay.job)).collect();
        let narrowed = if fixed.has_windows() || !fixed.resources.is_empty() {
            among(fixed, &mut jobs, &others, days)
        } else {
            around(fixed, &jobs, &others)
        };
        let mut scenario = Scenario::from(narrowed);
        scenario.plans.extend(
            full.plans
                .first()
                .map(|plan| Plan::unproved(&plan.name, plan.schedule.clone())),
        );
        scenario.retain_jobs(|job| jobs.binary_search(&job).is_ok());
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
            let job = self.job_in_full(stay.job);
            if self.others.of(job).is_empty() {
                stays.add(Stay { job, ..stay });
            }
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
        shrink_working_limit(
            &mut narrowed.machines[machine],
            occupancy.lane(machine).iter(),
        );
    }
    narrowed
}

/// `scenario`, with the windows of `jobs` cut to `days`. Those of `others` that they could meet are added to `jobs`.
fn among(
    scenario: &FixedScenario,
    jobs: &mut Vec<JobId>,
    others: &Stays,
    days: DayFilter,
) -> FixedScenario {
    let (mut narrowed, occupancy) = (scenario.clone(), Occupancy::new(scenario, others));
    let mut reach = None;
    for &id in jobs.iter() {
        let starts = scenario.starts(id);
        let job = &mut narrowed.jobs[id];
        if let Some(days) = days
            .period()
            .filter(|_| job.has_window() && job.pinned_start.is_none())
        {
            let first = starts.around(days.start.max(starts.first))[1].min(starts.last);
            let last = starts.around((days.end - Span(1)).min(starts.last))[0].max(first);
            // The start that is nearest to the booked one stands in for it.
            let period = job.period_from(job.start.clamp(first, last));
            *job = Job {
                start: period.start,
                end: period.end,
                earliest: Some(first),
                latest: Some(last),
                ..job.clone()
            };
        }
        reach = reach
            .into_iter()
            .chain([job.with_turnaround(job.reach())])
            .reduce(Period::join);
    }
    for (id, machine) in scenario.machines.iter() {
        let (lane, near) = (
            occupancy.lane(id),
            reach.map(|reach| machine.kept_clear(reach)),
        );
        let matters = |&(at, stay): &(usize, &Stay)| {
            machine.max_spread.is_some() && (at == 0 || at + 1 == lane.len())
                || near.is_some_and(|near| {
                    scenario.jobs[stay.job]
                        .with_turnaround(stay.period)
                        .overlaps(near)
                })
        };
        let (close, far): (Vec<_>, Vec<_>) = lane.iter().enumerate().partition(matters);
        shrink_working_limit(
            &mut narrowed.machines[id],
            far.into_iter().map(|(_, stay)| stay),
        );
        for (_, stay) in close {
            let job = &mut narrowed.jobs[stay.job];
            *job = Job {
                start: stay.period.start,
                end: stay.period.end,
                is_booked: true,
                earliest: None,
                latest: None,
                pinned_start: None,
                pin: Some(id),
                value: Value::ZERO,
                fits: Default::default(),
                ..job.clone()
            };
            jobs.push(stay.job);
        }
    }
    jobs.sort_unstable();
    narrowed
}

fn shrink_working_limit<'a>(machine: &mut Machine, by: impl Iterator<Item = &'a Stay>) {
    let used: i64 = by.map(|stay| stay.period.length().0).sum();
    machine.max_work = machine.max_work.map(|limit| Span((limit.0 - used).max(0)));
}
