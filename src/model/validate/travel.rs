//! What the travel table must satisfy.

use super::{Faults, Location};
use crate::model::number::LARGEST;
use crate::model::{FixedScenario, Span, Value};

impl FixedScenario {
    pub(super) fn travel_faults(&self, faults: &mut Faults) {
        // A towed job has up to three stays, and a journey may follow each.
        let most_cost = LARGEST / (3 * self.jobs.len().max(1) as i64);
        let most_time = if self.clock.has_days() {
            Span::DAY.times(3660)
        } else {
            Span(LARGEST / 2)
        };
        for (origin, destination, journey) in self.travel.iter() {
            let cause = if journey.cost < Value::ZERO {
                format!("has the negative cost {}", journey.cost)
            } else if journey.cost.0 > most_cost {
                "costs too much for sums to be exact; use a larger unit".to_owned()
            } else if !(Span::ZERO..=most_time).contains(&journey.time) {
                "takes too long to be exact".to_owned()
            } else {
                continue;
            };
            let [origin, destination] = [origin, destination]
                .map(|place| if place.is_empty() { "no place" } else { place });
            faults.cell(
                Location::Travel,
                Some(format!(
                    "the journey from {origin} to {destination} {cause}"
                )),
            );
        }
    }
}
