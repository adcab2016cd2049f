//! Checks what the jobs of a plan need against what there is.

use super::Violation;
use super::stays::{by_day, load_of};
use crate::{FixedScenario, Holding, Id, JobId, Period, Resource, ResourceId, Stay, Stays, Time};

enum Event {
    Taken((JobId, Holding)),
    Count(usize),
}

pub fn check_resources(scenario: &FixedScenario, stays: &Stays, violations: &mut Vec<Violation>) {
    if scenario.resources.is_empty() {
        return;
    }
    let (needs, mut uses) = (scenario.needs(), vec![Vec::new(); scenario.resources.len()]);
    for job in stays.placed_jobs() {
        for holding in scenario.holdings(stays.of(job), &needs[job.index()]) {
            uses[holding.resource.index()].push((job, holding));
        }
    }
    for ((id, resource), mut uses) in scenario.resources.iter().zip(uses) {
        // `counts` and `daily_limit` read the two figures.
        let Resource {
            count: _,
            max_daily_work: _,
            open: _,
            name: _,
            notes: _,
        } = resource;
        uses.sort_by_key(|(_, holding): &(JobId, Holding)| holding.period);
        for &(job, Holding { period, .. }) in &uses {
            if !resource.hours().is_open(period, scenario.clock) {
                violations.push(Violation::Away(job, id, period));
            }
        }
        check_counts(scenario, id, &uses, violations);
        if !scenario.has_daily_limit(id) {
            continue;
        }
        let work = uses.iter().filter(|(_, holding)| holding.at.is_none());
        let work: Vec<Stay> = work.filter_map(|&(job, _)| stays.as_one(job)).collect();
        for day in by_day(scenario, &work) {
            let (work, limit) = (
                load_of(day).work,
                scenario.daily_limit(id, scenario.clock.day_of(day[0].period.start)),
            );
            if limit.is_some_and(|limit| work > limit) {
                violations.push(Violation::ResourceWork(day[day.len() - 1], id, work));
            }
        }
    }
}

/// Looks at each moment at which one of the `uses`, which are in order, begins, or the count changes.
fn check_counts(
    scenario: &FixedScenario,
    id: ResourceId,
    uses: &[(JobId, Holding)],
    violations: &mut Vec<Violation>,
) {
    let Some(view) = uses.iter().map(|(_, own)| own.period).reduce(Period::join) else {
        return;
    };
    let changes = scenario
        .counts(id, view)
        .into_iter()
        .map(|(at, count)| (at, Event::Count(count)));
    let mut events: Vec<(Time, Event)> = changes
        .chain(
            uses.iter()
                .map(|&own| (own.1.period.start, Event::Taken(own))),
        )
        .collect();
    events.sort_by_key(|&(at, _)| at);
    let (mut holders, mut count, mut named) = (Vec::<(JobId, Holding)>::new(), 0, Vec::new());
    for (at, event) in events {
        holders.retain(|(_, own)| own.period.end > at);
        match event {
            Event::Taken(holder) => holders.push(holder),
            Event::Count(new) => count = new,
        }
        let is_plain =
            !scenario.has_capacities(id) && holders.iter().all(|(_, own)| own.at.is_none());
        match holders[..] {
            _ if holders.iter().map(|(_, own)| own.amount).sum::<usize>() <= count => {}
            [.., (other, _), (job, _)] if is_plain => {
                violations.push(Violation::Overbooked(other, job, id))
            }
            [.., (job, _)] if !named.contains(&job) => {
                named.push(job);
                violations.push(Violation::Short(job, id, at, count));
            }
            _ => {}
        }
    }
}
