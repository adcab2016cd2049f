//! Travel and breaks, on the terminal and in JSON.

use serde::Serialize;

use super::json::{Exact, Moment};
use files::Layovers;
use model::{FixedScenario, Journey, Noun, Stay, Stays, Value};

/// Such as "Travel 2 h 10 min, costing 35" and "14 breaks", each only where it applies.
pub fn totals_in_words(scenario: &FixedScenario, stays: &Stays) -> Vec<String> {
    let Journey { time, cost } = scenario.total_travel(stays);
    let cost = if cost == Value::ZERO {
        String::new()
    } else {
        format!(", costing {cost}")
    };
    let travel = (!scenario.travel.is_empty())
        .then(|| format!("Travel {}{cost}", scenario.clock.span(time)));
    let breaks = Layovers::of(scenario, stays).and_then(|layovers| layovers.break_count());
    travel
        .into_iter()
        .chain(breaks.map(|count| Noun::new("break", "breaks").count(count)))
        .collect()
}

/// A row for each journey that takes any time, and one for each break, by machine and time.
pub fn rows(scenario: &FixedScenario, stays: &Stays) -> [Vec<Vec<String>>; 2] {
    let (mut journeys, mut breaks) = (Vec::new(), Vec::new());
    for lane in stays.lanes(scenario.machines.len()) {
        for &[first, second] in lane.array_windows() {
            let layover = scenario.layover(first, second);
            let row = |period, what: String| {
                let before = format!("before {}", scenario.job_name(second.job));
                vec![
                    scenario.machines[first.machine].name.clone(),
                    scenario.clock.period(period),
                    what,
                    before,
                ]
            };
            let (from, to) = (
                &scenario.jobs[first.job].destination,
                &scenario.jobs[second.job].origin,
            );
            journeys.extend(
                layover
                    .travel
                    .map(|period| row(period, format!("{from} → {to}"))),
            );
            breaks.extend(
                layover
                    .rest
                    .map(|period| row(period, scenario.clock.span(period.length()))),
            );
        }
    }
    [journeys, breaks]
}

#[derive(Serialize)]
struct Travelled {
    /// In minutes, on a clock.
    time: Exact,
    cost: Exact,
}

impl Travelled {
    fn of(journey: Journey, scenario: &FixedScenario) -> Self {
        Self {
            time: Exact(scenario.length_score(journey.time)),
            cost: Exact(journey.cost),
        }
    }
}

/// Of a whole plan, each only where it applies.
#[derive(Serialize)]
pub struct Totals {
    #[serde(skip_serializing_if = "Option::is_none")]
    travel: Option<Travelled>,
    #[serde(skip_serializing_if = "Option::is_none")]
    breaks: Option<usize>,
}

impl Totals {
    pub fn of(scenario: &FixedScenario, stays: &Stays) -> Self {
        Self {
            travel: (!scenario.travel.is_empty())
                .then(|| Travelled::of(scenario.total_travel(stays), scenario)),
            breaks: Layovers::of(scenario, stays).and_then(|layovers| layovers.break_count()),
        }
    }
}

#[derive(Serialize)]
struct Break {
    start: Moment,
    end: Moment,
}

/// The places of a stay and what comes before it, each only where it has that.
#[derive(Serialize)]
pub struct OfStay<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    origin: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    destination: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    travel_before: Option<Travelled>,
    #[serde(skip_serializing_if = "Option::is_none")]
    break_before: Option<Break>,
}

impl<'a> OfStay<'a> {
    /// For each of the `stays`, by machine and start. There are none if the scenario has nothing of the kind.
    pub fn all(scenario: &'a FixedScenario, stays: &Stays) -> Vec<Self> {
        let (layovers, clock) = (Layovers::of(scenario, stays), scenario.clock);
        if layovers.is_none() && !scenario.has_places() {
            return Vec::new();
        }
        let of = |stay: Stay| {
            let layover = layovers
                .as_ref()
                .and_then(|layovers| Some(layovers.before(scenario.job_name(stay.job), stay)?.1));
            let journey = layover
                .and_then(|layover| layover.journey)
                .filter(|&journey| journey != Journey::default());
            let rest = layover.and_then(|layover| layover.rest);
            Self {
                origin: &scenario.jobs[stay.job].origin,
                destination: &scenario.jobs[stay.job].destination,
                travel_before: journey.map(|journey| Travelled::of(journey, scenario)),
                break_before: rest.map(|rest| Break {
                    start: Moment(clock, rest.start),
                    end: Moment(clock, rest.end),
                }),
            }
        };
        stays
            .lanes(scenario.machines.len())
            .into_iter()
            .flatten()
            .map(of)
            .collect()
    }
}
