//! Travel and breaks as the things that charts draw and lists name, on screen and on paper alike.

use crate::{FixedScenario, JobId, Journey, Period, Span, Stay, Value};

/// A gap this long, before a stay of another day, is time off and is not shown as a break.
const NIGHT: Span = Span::HOUR.times(6);

/// The time between two consecutive stays, as charts and lists show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layover {
    /// `None` if there is no way.
    pub journey: Option<Journey>,
    /// If it takes any time. The machine sets off once the first job is cleaned up after.
    pub travel: Option<Period>,
    /// The gap less the travel, if that is a break on a machine that needs them. It ends as the second stay starts.
    pub rest: Option<Period>,
}

/// A part of the time between two consecutive stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activity {
    pub kind: ActivityKind,
    pub period: Period,
    pub first: Stay,
    pub second: Stay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActivityKind {
    Travel,
    /// The journey takes longer than there is time for.
    LateTravel,
    /// It has the whole gap.
    NoWay,
    /// With the length that counts, which includes any cleaning before the travel.
    Break(Span),
}

impl FixedScenario {
    /// For consecutive stays on one machine.
    pub fn layover(&self, first: Stay, second: Stay) -> Layover {
        let (journey, machine) = (
            self.journey(first.job, second.job),
            &self.machines[first.machine],
        );
        let time = journey.unwrap_or_default().time;
        let sets_off = first.period.end + self.jobs[first.job].after;
        let rest = Period {
            start: first.period.end + time,
            end: second.period.start,
        };
        let is_break =
            machine.max_stretch.is_some() && rest.length() >= machine.min_break.max(Span(1));
        let is_night = self.clock.has_days()
            && second.period.start - first.period.end >= NIGHT
            && self.clock.day_of(first.period.start) != self.clock.day_of(second.period.start);
        Layover {
            journey,
            travel: (time > Span::ZERO).then(|| Period {
                start: sets_off,
                end: sets_off + time,
            }),
            rest: (is_break && !is_night).then_some(rest),
        }
    }

    /// For consecutive stays on one machine, in order of time. They do not overlap.
    pub fn activities(&self, first: Stay, second: Stay) -> impl Iterator<Item = Activity> + use<> {
        let layover = self.layover(first, second);
        let gap = Period {
            start: first.period.end,
            end: second.period.start.max(first.period.end),
        };
        let travel = match layover.travel {
            _ if layover.journey.is_none() => Some((ActivityKind::NoWay, gap)),
            Some(period) if self.slack(first, second) < Span::ZERO => {
                Some((ActivityKind::LateTravel, period))
            }
            period => period.map(|period| (ActivityKind::Travel, period)),
        };
        let rest = layover.rest.and_then(|rest| {
            let start = travel.map_or(rest.start, |(_, period)| period.end);
            (start < rest.end)
                .then_some((ActivityKind::Break(rest.length()), Period { start, ..rest }))
        });
        travel
            .into_iter()
            .chain(rest)
            .map(move |(kind, period)| Activity {
                kind,
                period,
                first,
                second,
            })
    }

    /// Those of `lane`, whose stays are in order of start.
    pub fn activities_of<'a>(&'a self, lane: &'a [Stay]) -> impl Iterator<Item = Activity> + 'a {
        lane.array_windows()
            .flat_map(|&[first, second]| self.activities(first, second))
    }

    /// Such as "Quay → Mill", unless the job has no place.
    pub fn places_in_words(&self, job: JobId) -> Option<String> {
        between_in_words(&self.jobs[job].origin, &self.jobs[job].destination)
    }

    /// Such as "12 min, cost 3", unless it is free.
    pub fn journey_in_words(&self, journey: Journey) -> Option<String> {
        let time = (journey.time > Span::ZERO).then(|| self.clock.span(journey.time));
        let cost = (journey.cost > Value::ZERO).then(|| format!("cost {}", journey.cost));
        time.into_iter()
            .chain(cost)
            .reduce(|time, cost| format!("{time}, {cost}"))
    }

    /// Such as "Travel Mill → Quay", for the journey between two jobs.
    pub fn travel_between_in_words(&self, first: JobId, second: JobId) -> String {
        let (origin, destination) = (&self.jobs[first].destination, &self.jobs[second].origin);
        match between_in_words(origin, destination) {
            Some(place) if origin == destination => format!("Travel within {place}"),
            Some(places) => format!("Travel {places}"),
            None => "Travel".to_owned(),
        }
    }
}

fn between_in_words(origin: &str, destination: &str) -> Option<String> {
    match (origin, destination) {
        ("", "") => None,
        (_, "") => Some(format!("from {origin}")),
        ("", _) => Some(format!("to {destination}")),
        _ if origin == destination => Some(origin.to_owned()),
        _ => Some(format!("{origin} → {destination}")),
    }
}

impl Activity {
    pub fn is_break(self) -> bool {
        matches!(self.kind, ActivityKind::Break(_))
    }

    /// Without its times.
    pub fn describe(self, scenario: &FixedScenario) -> String {
        let (first, second) = (self.first.job, self.second.job);
        let length = scenario.clock.span(self.period.length());
        let travel = || scenario.travel_between_in_words(first, second);
        match self.kind {
            ActivityKind::Travel => format!("{}, {length}", travel()),
            ActivityKind::LateTravel => format!("{}, {length}: too late", travel()),
            ActivityKind::NoWay => format!(
                "No way from {} to {}",
                scenario.jobs[first].destination, scenario.jobs[second].origin
            ),
            ActivityKind::Break(counted) if counted == self.period.length() => {
                format!("Break, {length}")
            }
            ActivityKind::Break(counted) => {
                format!("Break, {} with the cleaning", scenario.clock.span(counted))
            }
        }
    }
}
