//! The rows of a chart other than the machines': those of the resources, and of the jobs that are left out.

use rustc_hash::FxHashSet;

use crate::{
    Clock, DayFilter, FixedScenario, Hours, Id, Job, JobId, Opening, Period, ResourceId, Sitting,
    Span, Stays, natural_key, stack,
};

/// Past this, opening hours that repeat are too many to follow.
const LONGEST: Span = Span::DAY.times(400);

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
            .iter()
            .any(|(id, machine)| machine.open.is_empty() && self.sessions_of(id).is_empty());
        if is_always_open || self.clock != Clock::Numbers && all.length() > LONGEST {
            return reaches;
        }
        let mut open = FxHashSet::default();
        for (id, machine) in self.machines.iter() {
            let with_overrun = |own: Sitting| {
                Opening::once(Period {
                    end: own.period.end + self.sessions[own.session].overrun,
                    ..own.period
                })
            };
            open.extend(self.sittings(id, all).into_iter().map(with_overrun));
            open.extend(
                machine
                    .open
                    .iter()
                    .filter(|_| self.sessions_of(id).is_empty()),
            );
        }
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

    /// Rows for jobs that are left out, each at its own time and with room for a short window.
    pub fn rows_left_out(&self, jobs: &[JobId]) -> Vec<Bars> {
        let room = |id: JobId| {
            let job = &self.jobs[id];
            (id, job.short_reach(self.clock).unwrap_or(job.period()))
        };
        let mut rows = stack(jobs.iter().copied().map(room).collect());
        for (job, period) in rows.iter_mut().flatten() {
            *period = self.jobs[*job].period();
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
