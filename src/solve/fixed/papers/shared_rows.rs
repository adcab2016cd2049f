//! What a resource allows, as rows that the Lagrangean methods put a price on.

use std::collections::BTreeMap;

use crate::fixed::problem::{JobIndex, Problem, for_each_peak};
use model::{Id, Period, Span, Time};

/// One unit of a resource, or all of its work in a day.
pub const UNIT: i128 = 64;

/// The jobs that are placed take no more than the capacity between them.
pub struct SharedRow {
    pub jobs: Vec<(JobIndex, i128)>,
    pub capacity: i128,
}

/// A row for each largest set of jobs that want more of a resource than there is, and for each day that could pass a
/// resource's limit. Shares of a day are rounded down, which only loosens the row.
pub fn shared_rows(problem: &Problem) -> Vec<SharedRow> {
    let Some(scenario) = problem.side.as_ref().map(|side| &side.scenario) else {
        return Vec::new();
    };
    let (needs, mut rows) = (scenario.needs(), Vec::new());
    let mut holders = vec![Vec::new(); scenario.resources.len()];
    for at in problem.placeable_jobs() {
        let id = problem.jobs[at].id;
        let job = &scenario.jobs[id];
        let period = Period {
            start: job.start,
            end: Time(problem.jobs[at].end) - job.after,
        };
        for resource in &needs[id.index()] {
            holders[resource.index()].push((at, period));
        }
    }
    for (resource, holders) in scenario.resources.values().zip(holders) {
        let intervals = holders
            .iter()
            .map(|&(job, period)| (job, period.start.0, period.end.0));
        for_each_peak(intervals.collect(), |live| {
            rows.push(SharedRow {
                jobs: live.iter().map(|&(job, _)| (job, UNIT)).collect(),
                capacity: UNIT * resource.count as i128,
            });
        });
        let Some(limit) = resource.max_daily_work.filter(|&limit| limit > Span::ZERO) else {
            continue;
        };
        let mut days: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (job, period) in holders {
            let share = UNIT * i128::from(period.length().0) / i128::from(limit.0);
            days.entry(scenario.clock.day_of(period.start))
                .or_default()
                .push((job, share));
        }
        rows.extend(days.into_values().map(|jobs| SharedRow {
            jobs,
            capacity: UNIT,
        }));
    }
    rows.retain(|row| row.jobs.iter().map(|&(_, share)| share).sum::<i128>() > row.capacity);
    rows
}
