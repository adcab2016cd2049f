//! Travel and breaks.

mod chart;
mod matrix;
mod switching;

use super::*;
use crate::command::action::Action;
use crate::edit::TravelEdit;
use crate::state::tab::Tab;
use model::{Journey, Span};

/// It has neither travel nor breaks. T5 is left out.
const DEPOT: &str = r#"Scenario(version: 1, title: "Depot", identity: "depot", clock: TimeOfDay,
    job_words: ("trip", "trips"), machine_words: ("driver", "drivers"),
    machines: [(id: "Ann"), (id: "Bob"), (id: "Cy")],
    jobs: [
        (id: "T1", start: "08:00", end: "09:00", value: 10, class: "City"),
        (id: "T2", start: "09:30", end: "10:30", value: 10, class: "City"),
        (id: "T3", start: "11:30", end: "12:30", value: 10, class: "School"),
        (id: "T4", start: "09:10", end: "10:10", value: 10, class: "School"),
        (id: "T5", start: "10:35", end: "11:25", value: 10, class: "City"),
    ],
    plans: [(name: "Rota", lanes: [("Ann", ["T1", "T2", "T3"]), ("Bob", ["T4"])])],
)"#;
const PLACES: [[&str; 2]; 5] = [
    ["Quay", "Mill"],
    ["Quay", "Zoo"],
    ["Zoo", "Quay"],
    ["Quay", "Zoo"],
    ["Zoo", "Zoo"],
];

/// With the places as the notes From and To.
fn depot() -> Scenario {
    let mut scenario = from_ron(DEPOT, "depot").unwrap();
    for (job, [from, to]) in scenario.as_fixed_mut().jobs.values_mut().zip(PLACES) {
        job.notes.insert("From".to_owned(), from.to_owned());
        job.notes.insert("To".to_owned(), to.to_owned());
    }
    scenario
}

/// There is no way from Mill to Zoo, so Ann needs T2. She has a break before T3, and T5 would take that away.
pub fn with_duties() -> Scenario {
    let mut scenario = from_ron(DEPOT, "depot").unwrap();
    let own = scenario.as_fixed_mut();
    for (job, places) in own.jobs.values_mut().zip(PLACES) {
        [job.origin, job.destination] = places.map(str::to_owned);
    }
    for (origin, destination, minutes, cost) in [("Mill", "Quay", 20, 3), ("Zoo", "Quay", 15, 0)] {
        let journey = Journey {
            time: Span::MINUTE.times(minutes),
            cost: Value::whole(cost),
        };
        own.travel.set(origin, destination, Some(journey));
    }
    let lengths = [Span::MINUTE.times(150), Span::MINUTE.times(30)];
    Edit::Breaks(own.machines.ids().collect(), Some(lengths))
        .applied(&scenario)
        .unwrap()
}

impl User {
    fn at_matrix(scenario: Scenario) -> Self {
        let mut user = Self::with(scenario);
        user.click("Travel tab");
        user
    }

    /// The table, as `origin>destination time/cost`.
    fn journeys(&self) -> String {
        let scenario = self.session().scenario().as_fixed();
        let describe = |(origin, destination, journey): (&str, &str, Journey)| {
            format!(
                "{origin}>{destination} {}/{}",
                journey.time.0 / Span::MINUTE.0,
                journey.cost
            )
        };
        Vec::from_iter(scenario.travel.iter().map(describe)).join(", ")
    }

    fn places_of(&self, job: &str) -> String {
        self.session()
            .scenario()
            .as_fixed()
            .places_in_words(self.job(job))
            .unwrap_or_default()
    }
}
