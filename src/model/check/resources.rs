//! Checks what the jobs of a plan need against what there is.

use super::Violation;
use super::stays::{by_day, load_of};
use crate::{FixedScenario, Id, Resource, Stay, Stays};

pub fn check_resources(scenario: &FixedScenario, stays: &Stays, violations: &mut Vec<Violation>) {
    if scenario.resources.is_empty() {
        return;
    }
    let (needs, mut uses) = (scenario.needs(), vec![Vec::new(); scenario.resources.len()]);
    for stay in stays.placed_jobs().filter_map(|job| stays.as_one(job)) {
        for resource in &needs[stay.job.index()] {
            uses[resource.index()].push(stay);
        }
    }
    for ((id, resource), mut uses) in scenario.resources.iter().zip(uses) {
        let Resource {
            count,
            max_daily_work,
            open: _,
            name: _,
            notes: _,
        } = resource;
        uses.sort_by_key(|stay: &Stay| stay.period);
        let mut holders: Vec<Stay> = Vec::new();
        for &stay in &uses {
            if !resource.hours().is_open(stay.period, scenario.clock) {
                violations.push(Violation::Away(stay.job, id, stay.period));
            }
            holders.retain(|holder| holder.period.end > stay.period.start);
            if let Some(holder) = holders.last().filter(|_| holders.len() >= *count) {
                violations.push(Violation::Overbooked(holder.job, stay.job, id));
            }
            holders.push(stay);
        }
        let Some(limit) = *max_daily_work else {
            continue;
        };
        for day in by_day(scenario, &uses) {
            let work = load_of(day).work;
            if work > limit {
                violations.push(Violation::ResourceWork(day[day.len() - 1], id, work));
            }
        }
    }
}
