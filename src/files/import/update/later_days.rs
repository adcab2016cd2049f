//! A table for later days than the open scenario has: tomorrow's list in place of today's.

use super::Update;
use crate::model::{
    Clock, Day, Days, FixedScenario, Job, JobId, Kind, Scenario, Schedule, Span, Stay, first_few,
};

/// The day on which the first job of `fresh` starts, if it has dates.
pub fn first_day(fresh: &FixedScenario) -> Option<Day> {
    let first = fresh.jobs.values().map(|job| job.start).min()?;
    fresh.clock.has_dates().then(|| fresh.clock.day_of(first))
}

fn is_all_before(open: &FixedScenario, day: Day) -> bool {
    let mut starts = open.jobs.values().map(|job| open.clock.day_of(job.start));
    starts.all(|start| start < day)
}

/// How many days later the jobs typically are, if `fresh` begins only after the last day of `open`. Otherwise 0.
pub fn days_ahead(open: &FixedScenario, fresh: &FixedScenario, matches: &[Option<JobId>]) -> i64 {
    if !first_day(fresh).is_some_and(|day| is_all_before(open, day)) {
        return 0;
    }
    let day = |job: &Job| open.clock.day_of(job.start);
    let pairs = fresh.jobs.values().zip(matches);
    let mut gaps =
        Vec::from_iter(pairs.filter_map(|(new, &old)| Some(day(new).since(day(&open.jobs[old?])))));
    gaps.sort_unstable();
    gaps.get(gaps.len() / 2).copied().unwrap_or(0)
}

/// At the same time of day.
pub fn days_later(job: &Job, days: i64, clock: Clock) -> Job {
    let mut later = job.clone();
    if days != 0 {
        later.shift(clock.true_time(clock.wall(job.start) + Span::DAY.times(days)) - job.start);
    }
    later
}

/// Keeps the jobs of `open` that began before the table's `first` day and last into it. If the table has only later days,
/// they are pinned where they stand, and named with their day, so that no later job of that name gets the pin.
pub fn keep_overnight(open: &Scenario, first: Day, updated: &mut Scenario, update: &mut Update) {
    let (Some(old), Kind::Fixed(new)) = (open.fixed(), &mut updated.kind) else {
        return;
    };
    let (clock, has_moved_on) = (new.clock, is_all_before(old, first));
    let midnight = old.clock.period_of(Days::only(first)).start;
    let is_overnight = |job: &Job| job.is_booked && job.start < midnight && midnight < job.end;
    let mut names = Vec::new();
    for (id, job) in old.jobs.iter().filter(|(_, job)| is_overnight(job)) {
        let kept = if let Some(at) = update.missing.iter().position(|name| *name == job.name) {
            update.missing.remove(at);
            update.unchanged += 1;
            id
        } else if has_moved_on && new.jobs[id].start >= job.end && clock == old.clock {
            let copy = new.jobs.push(job.clone());
            for (plan, before) in updated.plans.iter_mut().zip(&open.plans) {
                if let (Schedule::Stays(stays), Some(before)) =
                    (&mut plan.schedule, before.schedule.stays())
                {
                    let own = before.of(id).iter().map(|&stay| Stay { job: copy, ..stay });
                    stays.replace(copy, &Vec::from_iter(own));
                }
            }
            copy
        } else {
            continue;
        };
        let day = format!(" {}", old.clock.day(job.start).unwrap_or_default());
        if has_moved_on && !job.name.ends_with(&day) {
            new.jobs[kept].name.push_str(&day);
        }
        if has_moved_on && let Some([stay]) = open.shown_stays().map(|stays| stays.of(id)) {
            new.jobs[kept].pin = Some(stay.machine);
        }
        names.push(new.jobs[kept].name.clone());
    }
    if !names.is_empty() {
        update.remarks.push(format!(
            "Kept from the night before: {}.",
            first_few(names.iter().map(String::as_str), 6)
        ));
    }
}
