//! The smallest shift in time that lets a job in without disturbing another.
//!
//! Where a job just fits, it touches whatever was in its way. So only the starts at which it touches something need to
//! be tried, and [`Occupancy::obstacle`] has the last word on each.

use super::clock::{Clock, Period, Span, Time};
use super::fixed::FixedScenario;
use super::list::{JobId, MachineId};
use super::obstacle::Obstacle;
use super::occupancy::Occupancy;
use super::stays::Stay;

impl Occupancy {
    /// On a clock it looks a day each way. `None` also if the job fits as it is.
    pub fn nearest_fit(&self, scenario: &FixedScenario, job: JobId) -> Option<Stay> {
        let own = scenario.jobs[job].period();
        let mut machines = Vec::new();
        for machine in scenario.machines.ids() {
            let stay = scenario.stay(job, machine);
            self.obstacle(scenario, stay)?;
            if matches!(
                Obstacle::standing(scenario, stay),
                None | Some(Obstacle::Hours)
            ) {
                machines.push(machine);
            }
        }
        let furthest = if scenario.clock == Clock::Numbers {
            Span(i64::MAX / 4)
        } else {
            Span::DAY
        };
        let mut reach = own.length().min(furthest);
        loop {
            let mut stays = Vec::new();
            for &machine in &machines {
                let starts = self
                    .touching_starts(scenario, machine, own, reach)
                    .into_iter();
                stays.extend(starts.map(|start| Stay {
                    job,
                    machine,
                    period: Period {
                        start,
                        end: start + own.length(),
                    },
                }));
            }
            let distance = |stay: &Stay| (stay.period.start - own.start).0.abs();
            stays.retain(|stay| distance(stay) <= reach.0 && scenario.clock.can_hold(stay.period));
            // Of two equal shifts, the later is the easier to arrange.
            stays.sort_by_key(|stay| (distance(stay), stay.period.start < own.start));
            let found = stays
                .into_iter()
                .find(|&stay| self.obstacle(scenario, stay).is_none());
            if found.is_some() || reach == furthest {
                return found;
            }
            reach = Span(reach.0.saturating_mul(4)).min(furthest);
        }
    }

    /// The starts within about `reach` at which a job of `period` would begin or end at something on `at`.
    fn touching_starts(
        &self,
        scenario: &FixedScenario,
        at: MachineId,
        period: Period,
        reach: Span,
    ) -> Vec<Time> {
        let machine = &scenario.machines[at];
        let near = machine.kept_clear(Period {
            start: period.start - reach - Span(1),
            end: period.end + reach + Span(1),
        });
        let mut edges = machine.edges_of_hours(near, scenario.clock);
        for stay in self.during(at, near) {
            let clear = machine.kept_clear(stay.period);
            edges.extend([clear.start, clear.end]);
        }
        for &neighbour in machine.blocks.iter().chain(self.blockers(at)) {
            edges.extend(
                self.during(neighbour, near)
                    .flat_map(|stay| [stay.period.start, stay.period.end]),
            );
        }
        if let (Some(limit), Some(first), Some(last)) = (
            machine.max_spread,
            self.lane(at).first(),
            self.lane(at).last(),
        ) {
            edges.extend([first.period.start + limit, last.period.end - limit]);
        }
        edges
            .into_iter()
            .flat_map(|edge| [edge, edge - period.length()])
            .collect()
    }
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
        let is_same_day = clock.day(start) == clock.day(stay.period.start);
        let at = if is_same_day {
            clock.short_time(stay.period.start)
        } else {
            clock.time(stay.period.start)
        };
        format!(
            "Starting {shift} {way}, at {at}, it fits {}.",
            self.machines[stay.machine].name
        )
    }
}
