//! The smallest shift in time that lets a job in without disturbing another.
//!
//! Where a job just fits, it touches whatever was in its way. So only the starts at which it touches something need to
//! be tried, and [`Occupancy::obstacle`] has the last word on each.

use crate::{
    Anchor, Clock, Days, FixedScenario, JobId, MachineId, Objection, Obstacle, Occupancy, Period,
    Span, Stay, Time, Variation,
};

/// No more of a window is searched, on a clock.
const WIDEST: Span = Span::DAY.times(400);

impl Occupancy {
    /// `job` on `machine`, at the start in its window that fits and is nearest to its own. If none fits: at the nearest
    /// start at which only other jobs are in the way, with what is in the way there.
    pub fn attempt(
        &self,
        scenario: &FixedScenario,
        job: JobId,
        machine: MachineId,
    ) -> (Stay, Option<Obstacle>) {
        let (own, starts) = (scenario.stay(job, machine), scenario.starts(job));
        let Some(mut obstacle) = self.obstacle(scenario, own) else {
            return (own, None);
        };
        let nearness = |obstacle: Obstacle| {
            (
                obstacle.is_lack_of_room(),
                match obstacle {
                    Obstacle::Hours(_) | Obstacle::Objection(Objection::OutsidePeriod) => 0,
                    Obstacle::Objection(Objection::NoSession) => 1,
                    Obstacle::Objection(Objection::NotTheirs(_)) => 2,
                    Obstacle::Objection(Objection::Overruns(_)) => 3,
                    // The machine has room then.
                    Obstacle::Short(..) => 5,
                    _ => 4,
                },
            )
        };
        if let options @ [_, _, ..] = scenario.jobs[job].options_on(machine) {
            let mut stays = Vec::from_iter(options.iter().map(|option| Stay {
                period: option.period,
                ..own
            }));
            sort_by_shift(&mut stays, scenario.jobs[job].start);
            let attempts = stays
                .into_iter()
                .rev()
                .map(|stay| (stay, self.obstacle(scenario, stay)));
            return attempts
                .max_by_key(|(_, obstacle)| (obstacle.is_none(), obstacle.map(nearness)))
                .unwrap_or((own, Some(obstacle)));
        }
        if obstacle.is_timeless()
            || starts.count() == 1
            || scenario.jobs[job].pinned_start.is_some()
        {
            return (own, Some(obstacle));
        }
        let mut reach = (starts.last - own.period.start).max(own.period.start - starts.first);
        if scenario.clock != Clock::Numbers {
            reach = reach.min(WIDEST);
        }
        let mut stays = self.touching_stays(scenario, own, reach);
        stays.retain(|stay| starts.contains(stay.period.start));
        sort_by_shift(&mut stays, own.period.start);
        let mut nearest = own;
        for stay in stays {
            match self.obstacle(scenario, stay) {
                None => return (stay, None),
                Some(other) if nearness(other) > nearness(obstacle) => {
                    (nearest, obstacle) = (stay, other)
                }
                Some(_) => {}
            }
        }
        (nearest, Some(obstacle))
    }

    /// On a clock it looks a day each way, and beyond that within the job's window. `None` also if the job fits as it is.
    pub fn nearest_fit(&self, scenario: &FixedScenario, job: JobId) -> Option<Stay> {
        let (mut tried, mut in_window) = (Vec::new(), Vec::new());
        for machine in scenario.machines.ids() {
            let own = scenario.stay(job, machine);
            if !self.obstacle(scenario, own)?.is_timeless() {
                tried.push(own);
                if let (stay, None) = self.attempt(scenario, job, machine) {
                    in_window.push(stay);
                }
            }
        }
        let own = tried.first()?.period;
        sort_by_shift(&mut in_window, own.start);
        if !in_window.is_empty() || !scenario.jobs[job].options.is_empty() {
            return in_window.first().copied();
        }
        let furthest = if scenario.clock == Clock::Numbers {
            Span(i64::MAX / 4)
        } else {
            Span::DAY
        };
        let mut reach = own.length().min(furthest);
        loop {
            let mut stays = Vec::from_iter(
                tried
                    .iter()
                    .flat_map(|&own| self.touching_stays(scenario, own, reach)),
            );
            stays.retain(|stay| {
                (stay.period.start - own.start).0.abs() <= reach.0
                    && scenario.clock.can_hold(stay.period)
            });
            sort_by_shift(&mut stays, own.start);
            let found = stays
                .into_iter()
                .find(|&stay| self.obstacle_if_retimed(scenario, stay).is_none());
            if found.is_some() || reach == furthest {
                return found;
            }
            reach = Span(reach.0.saturating_mul(4)).min(furthest);
        }
    }

    /// `own`, shifted by up to about `reach` so that it begins or ends at something. With a window, it keeps to its grid.
    fn touching_stays(&self, scenario: &FixedScenario, own: Stay, reach: Span) -> Vec<Stay> {
        let (job, machine, clock) = (
            &scenario.jobs[own.job],
            &scenario.machines[own.machine],
            scenario.clock,
        );
        let near = machine.kept_clear(job.with_turnaround(Period {
            start: own.period.start - reach - Span(1),
            end: own.period.end + reach + Span(1),
        }));
        let ends = |stay: Stay| [stay.period.start, stay.period.end];
        let mut edges = machine.hours().edges(near, clock);
        for stay in self.near(own.machine, near) {
            let clear = machine.kept_clear(scenario.jobs[stay.job].with_turnaround(stay.period));
            edges.extend([clear.start - job.after, clear.end + job.before]);
        }
        for &neighbour in machine.blocks.iter().chain(self.blockers(own.machine)) {
            edges.extend(self.during(neighbour, near).flat_map(ends));
        }
        let mut has_daily_limit = machine.has_daily_limit();
        for &id in self.needs(own.job) {
            edges.extend(scenario.resources[id].hours().edges(near, clock));
            edges.extend(
                self.taken_during(id, near)
                    .flat_map(|(_, own)| [own.period.start, own.period.end]),
            );
            has_daily_limit |= scenario.has_daily_limit(id);
        }
        let lane = self.lane(own.machine);
        if self.has_duty_rules() {
            edges.extend(edges_of_travel(scenario, lane, own, near));
        }
        if let Some(limit) = machine.max_spread {
            let outermost = lane.iter().take(2).chain(lane.iter().rev().take(2));
            edges.extend(
                outermost.flat_map(|stay| [stay.period.start + limit, stay.period.end - limit]),
            );
        }
        if let Some(limit) = machine.max_daily_spread {
            let days = Period {
                start: near.start - Span::DAY,
                end: near.end + Span::DAY,
            };
            edges.extend(
                self.during(own.machine, days)
                    .flat_map(|stay| [stay.period.start + limit, stay.period.end - limit]),
            );
        }
        let mut starts = Vec::from_iter(
            edges
                .into_iter()
                .flat_map(|edge| [edge, edge - own.period.length()]),
        );
        if has_daily_limit {
            let first = clock.day_of(near.start);
            for day in 0..=clock.day_of(near.end).since(first) {
                let midnight = clock.period_of(Days::only(first.plus(day))).start;
                starts.extend([midnight - scenario.step(), midnight]);
            }
        }
        if scenario.has_terms() {
            starts.extend(self.starts_under_terms(scenario, own, near));
        }
        if job.has_window() {
            let grid = scenario.starts(own.job);
            starts = starts
                .into_iter()
                .flat_map(|start| grid.around(start))
                .collect();
        }
        starts.sort_unstable();
        starts.dedup();
        starts
            .into_iter()
            .map(|start| scenario.stay_at(own.job, own.machine, start))
            .collect()
    }

    /// The starts in about the period `near` at which a session, a rule on the stay or a resource may just let `own` in.
    fn starts_under_terms(&self, scenario: &FixedScenario, own: Stay, near: Period) -> Vec<Time> {
        let (length, mut starts) = (own.period.length(), Vec::new());
        let mut stretches = Vec::from_iter(
            scenario
                .sittings(own.machine, near)
                .into_iter()
                .map(|own| (own.period, Some(own))),
        );
        stretches.extend(
            scenario
                .sessions_of(own.machine)
                .is_empty()
                .then_some((near, None)),
        );
        for (period, sitting) in stretches {
            let mut edges = vec![period.start];
            if sitting.is_none_or(|sitting| scenario.may_join(own.job, sitting.session)) {
                let first = scenario.stay_at(own.job, own.machine, period.start);
                let Variation { moments, slopes } = scenario.variation(first, period.end, sitting);
                let overrun = sitting.map_or(Span::ZERO, |sitting| {
                    scenario.sessions[sitting.session].overrun
                });
                edges.extend(
                    moments
                        .into_iter()
                        .chain(slopes.iter().map(|slope| slope.start))
                        .chain([period.end, period.end + overrun - length]),
                );
                edges.retain(|edge| (period.start..=period.end).contains(edge));
                edges.sort_unstable();
                edges.dedup();
                edges.push(period.end);
            }
            for &[from, to] in edges.array_windows() {
                let stay = scenario.stay_at(own.job, own.machine, from);
                for holding in self
                    .holdings(scenario, &[stay])
                    .into_iter()
                    .filter(|own| own.at != Some(Anchor::Day))
                {
                    let view = Period {
                        end: holding.period.end + (to - from) + Span(1),
                        ..holding.period
                    };
                    let steps = self
                        .usage(scenario, holding.resource, view)
                        .into_iter()
                        .map(|step| step.at);
                    let moments = steps.chain(
                        scenario.resources[holding.resource]
                            .hours()
                            .edges(view, scenario.clock),
                    );
                    starts.extend(moments.flat_map(|at| {
                        [holding.period.start, holding.period.end].map(|edge| from + (at - edge))
                    }));
                }
            }
            starts.extend(edges.into_iter().flat_map(|edge| [edge - Span(1), edge]));
        }
        starts
    }
}

/// The moments in about the period `near` from which, or up to which, `own` leaves just the time for travel or a break.
fn edges_of_travel(scenario: &FixedScenario, lane: &[Stay], own: Stay, near: Period) -> Vec<Time> {
    let (job, machine) = (&scenario.jobs[own.job], &scenario.machines[own.machine]);
    // The neighbours can be far off, and the job's own stays can lie between.
    let first = lane
        .partition_point(|stay| stay.period.start < near.start)
        .saturating_sub(3);
    let end = (lane.partition_point(|stay| stay.period.start < near.end) + 3).min(lane.len());
    let mut edges = Vec::new();
    for stay in &lane[first..end] {
        let clear = machine.kept_clear(scenario.jobs[stay.job].with_turnaround(stay.period));
        if let Some(journey) = scenario.journey(stay.job, own.job) {
            edges.extend(
                [clear.end + job.before, stay.period.end + machine.min_break]
                    .map(|edge| edge + journey.time),
            );
        }
        if let Some(journey) = scenario.journey(own.job, stay.job) {
            edges.extend(
                [
                    clear.start - job.after,
                    stay.period.start - machine.min_break,
                ]
                .map(|edge| edge - journey.time),
            );
        }
    }
    edges
}

/// Of two equal shifts, the later is the easier to arrange.
fn sort_by_shift(stays: &mut [Stay], from: Time) {
    stays.sort_by_key(|stay| {
        (
            (stay.period.start - from).0.saturating_abs(),
            stay.period.start < from,
        )
    });
}

impl FixedScenario {
    /// Such as "Starting 15 min later, at 09:15, it fits Theatre 2."
    pub fn describe_remedy(&self, stay: Stay) -> String {
        let (clock, start) = (self.clock, self.jobs[stay.job].start);
        let shift = clock.span(Span((stay.period.start - start).0.abs()));
        let way = if stay.period.start < start {
            "earlier"
        } else {
            "later"
        };
        let at = clock.time_beside(stay.period.start, start);
        format!(
            "Starting {shift} {way}, at {at}, it fits {}.",
            self.machines[stay.machine].name
        )
    }
}
