//! The rows of a chart other than the machines': those of the resources, and of the jobs that are left out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::{
    Clock, DayFilter, FixedScenario, Hours, Id, Job, JobId, Opening, Period, ResourceId, Span,
    Stays, Time, natural_key, stack,
};

/// Past this, opening hours that repeat are too many to follow.
const LONGEST: Span = Span::DAY.times(400);

/// A row has so many jobs that are waiting, or fewer, so that each has room for its name beside it.
const WAITING_IN_ROW: i64 = 4;

/// In order of start, and without overlap.
type Bars = Vec<(JobId, Period)>;

impl Job {
    /// Whether it has no time to speak of: no booked start, and a window much longer than itself.
    pub fn is_waiting(&self) -> bool {
        !self.is_booked && self.reach().length().0 / 3 > self.length().0
    }

    /// Whether, if it is left out, it has no time of its own on these `days`.
    pub fn is_waiting_on(&self, days: DayFilter) -> bool {
        self.is_waiting() || !days.shows(self.period())
    }

    /// Its reach, if it has a window that is short enough to be drawn whenever the job is left out.
    pub fn short_reach(&self, clock: Clock) -> Option<Period> {
        let is_short = clock == Clock::Numbers || self.reach().length() < self.length() + Span::DAY;
        (self.has_window() && is_short && !self.is_waiting()).then(|| self.reach())
    }
}

impl FixedScenario {
    /// The rows of each resource that a job of these `days` needs, by name: as many as it has holders at once, and one
    /// at the least. Those of `None` come last, with the jobs that need nothing.
    pub fn rows_by_resource(
        &self,
        stays: &Stays,
        days: DayFilter,
    ) -> Vec<(Option<ResourceId>, Vec<Bars>)> {
        let mut holders: Vec<Option<Bars>> = vec![None; self.resources.len()];
        let mut others = Vec::new();
        for (job, needs) in self.jobs.ids().zip(self.needs()) {
            if !days.shows(stays.period_of(self, job)) {
                continue;
            }
            let bars = || stays.of(job).iter().map(|stay| (job, stay.period));
            if needs.is_empty() {
                others.extend(bars());
            }
            for resource in needs {
                holders[resource.index()]
                    .get_or_insert_default()
                    .extend(bars());
            }
        }
        let mut rows = Vec::new();
        for (resource, bars) in self.resources.ids().zip(holders) {
            match bars {
                Some(bars) if bars.is_empty() => rows.push((Some(resource), vec![bars])),
                Some(bars) => rows.push((Some(resource), stack(bars))),
                None => {}
            }
        }
        rows.sort_by_cached_key(|(resource, _)| natural_key(self.resource_name(*resource)));
        rows.extend((!others.is_empty()).then(|| (None, stack(others))));
        rows
    }

    /// The name for some of [`Self::rows_by_resource`].
    pub fn resource_name(&self, resource: Option<ResourceId>) -> &str {
        resource.map_or("No resource", |id| &self.resources[id].name)
    }

    /// The times on these `days` that lie in the reach of a window while a machine is open, in order.
    pub fn time_in_windows(&self, days: DayFilter) -> Vec<Period> {
        let reaches = self
            .jobs
            .values()
            .filter(|job| job.has_window())
            .map(Job::reach);
        let reaches = reaches.filter(|&reach| days.shows(reach));
        let reaches = Period::joined(reaches.map(|reach| days.frame(reach)).collect());
        let Some(all) = reaches.iter().copied().reduce(Period::join) else {
            return reaches;
        };
        let is_always_open = self
            .machines
            .values()
            .any(|machine| machine.open.is_empty());
        if is_always_open || self.clock != Clock::Numbers && all.length() > LONGEST {
            return reaches;
        }
        let open: FxHashSet<Opening> = self
            .machines
            .values()
            .flat_map(|machine| machine.open.iter().copied())
            .collect();
        let hours = Hours {
            open: &Vec::from_iter(open),
            closed: &[],
        };
        let mut shared = Vec::new();
        for opening in Period::joined(hours.openings_during(all, self.clock)) {
            let first = reaches.partition_point(|reach| reach.end <= opening.start);
            for reach in reaches[first..]
                .iter()
                .take_while(|reach| reach.start < opening.end)
            {
                shared.push(Period {
                    start: reach.start.max(opening.start),
                    end: reach.end.min(opening.end),
                });
            }
        }
        shared
    }

    /// Rows for jobs that are left out. Each is at its own time, with room for a short window. Those that are waiting
    /// would all be at their earliest, so they are spread over the part of their windows that lies in `stretches`.
    pub fn rows_left_out(
        &self,
        jobs: &[JobId],
        days: DayFilter,
        stretches: &[Period],
    ) -> Vec<Bars> {
        let (mut waiting, timed): (Vec<JobId>, Vec<JobId>) = jobs
            .iter()
            .partition(|&&job| self.jobs[job].is_waiting_on(days));
        let room = |id: JobId| {
            let job = &self.jobs[id];
            (id, job.short_reach(self.clock).unwrap_or(job.period()))
        };
        let mut rows = stack(timed.into_iter().map(room).collect());
        for (job, period) in rows.iter_mut().flatten() {
            *period = self.jobs[*job].period();
        }
        waiting.sort_by_key(|&job| self.jobs[job].reach());
        let room = Span(
            stretches
                .iter()
                .map(|stretch| stretch.length().0 / WAITING_IN_ROW)
                .sum(),
        );
        // Where there is no stretch for it, it is still to be seen.
        let in_view = |job: &Job| match days.period().filter(|_| !days.shows(job.period())) {
            Some(days) => job.period_from(stretches.first().unwrap_or(&days).start),
            None => job.period(),
        };
        let mut ends = BinaryHeap::<Reverse<(Time, usize)>>::new();
        for id in waiting {
            let job = &self.jobs[id];
            let emptiest = ends.peek().and_then(|&Reverse((end, row))| {
                let period = first_fit(job, end, stretches)?;
                let has_room =
                    later_within(stretches, period.start, Span(room.0 / 4 * 3)).is_some();
                has_room.then_some((period, row))
            });
            let (period, row) = if let Some(found) = emptiest {
                ends.pop();
                found
            } else {
                rows.push(Vec::new());
                (
                    first_fit(job, job.reach().start, stretches).unwrap_or_else(|| in_view(job)),
                    rows.len() - 1,
                )
            };
            rows[row].push((id, period));
            if let Some(end) = later_within(stretches, period.start, room) {
                ends.push(Reverse((end.max(period.end), row)));
            }
        }
        rows
    }

    /// The reach of `job` in a few letters: `08:00–17:00`, `Mon–Fri` or `3 Jan–11 Feb`.
    pub fn reach_in_short(&self, job: JobId) -> String {
        let (job, clock) = (&self.jobs[job], self.clock);
        let [first, last] =
            [job.start, job.latest.unwrap_or(job.start)].map(|time| clock.day_of(time));
        let ends = if !clock.has_days() || first == last {
            [job.reach().start, job.reach().end].map(|time| clock.short_time(time))
        } else if last.since(first) < 7 {
            [first, last].map(|day| clock.day_in_full(day)[..3].to_owned())
        } else {
            [first, last].map(|day| day.date().strftime("%-d %b").to_string())
        };
        ends.join("–")
    }
}

/// The first period for `job`, from `moment` on, that lies within its reach and within one of the `stretches`.
fn first_fit(job: &Job, moment: Time, stretches: &[Period]) -> Option<Period> {
    let moment = moment.max(job.reach().start);
    let first = stretches.partition_point(|stretch| stretch.end <= moment);
    let periods = stretches[first..]
        .iter()
        .map(|stretch| (stretch, job.period_from(moment.max(stretch.start))));
    periods
        .take_while(|(_, period)| period.end <= job.reach().end)
        .find_map(|(stretch, period)| stretch.contains(period).then_some(period))
}

/// The moment by which `span` of the `stretches` has passed since `moment`.
fn later_within(stretches: &[Period], moment: Time, mut span: Span) -> Option<Time> {
    let first = stretches.partition_point(|stretch| stretch.end <= moment);
    for stretch in &stretches[first..] {
        let end = stretch.start.max(moment) + span;
        if end <= stretch.end {
            return Some(end);
        }
        span = end - stretch.end;
    }
    None
}
