//! What the travel table must satisfy.

use super::{Faults, Location};
use crate::basics::number::LARGEST;
use crate::{Clock, FixedScenario, Journey, Span, Value};

impl Journey {
    /// What is wrong with it in a scenario of so many `jobs`.
    pub fn fault(self, places: [&str; 2], clock: Clock, jobs: usize) -> Option<String> {
        // A towed job has up to three stays, and a journey may follow each.
        let most_in_all = self.cost.0.saturating_mul(3 * jobs.max(1) as i64);
        let most_time = if clock.has_days() {
            Span::DAY.times(3660)
        } else {
            Span(LARGEST / 2)
        };
        let cause = if self.cost < Value::ZERO {
            format!("has the negative cost {}", self.cost)
        } else if most_in_all > LARGEST {
            "costs too much for sums to be exact; use a larger unit".to_owned()
        } else if !(Span::ZERO..=most_time).contains(&self.time) {
            "takes too long to be exact".to_owned()
        } else {
            return None;
        };
        Some(format!("{} {cause}", Self::in_words(places)))
    }

    /// Such as "the journey from Quay to no place".
    pub fn in_words(places: [&str; 2]) -> String {
        let [origin, destination] =
            places.map(|place| if place.is_empty() { "no place" } else { place });
        format!("the journey from {origin} to {destination}")
    }
}

impl FixedScenario {
    pub(super) fn travel_faults(&self, faults: &mut Faults) {
        for (origin, destination, journey) in self.travel.iter() {
            let fault = journey.fault([origin, destination], self.clock, self.jobs.len());
            faults.cell(Location::Travel, fault);
        }
    }
}
