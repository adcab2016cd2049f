//! One day of the family `gates` that `auto` takes some seconds to prove, told as flights and times of day.

use super::Family;
use model::{Clock, Scenario, Span, Time, Words};

pub const FLIGHTS: usize = 450;
pub const GATES: i64 = 36;
const SEED: u64 = 8;

pub fn scenario() -> Result<Scenario, String> {
    let mut day = Family::Gates.generate(FLIGHTS, &[("machines".to_owned(), GATES)], SEED)?;
    day.title = "A hard day at the gates".to_owned();
    *day.words_mut() = Words::regular("flight", "gate");
    if let Some(day) = day.fixed_mut() {
        // The family counts in minutes, and a clock in seconds.
        let factor = Span::MINUTE.0 / Span::UNIT.0;
        day.clock = Clock::TimeOfDay;
        for (flight, number) in day.jobs.values_mut().zip(101..) {
            flight.name = format!("NV{number}");
            flight.start = Time(flight.start.0 * factor);
            flight.end = Time(flight.end.0 * factor);
        }
        for (gate, number) in day.machines.values_mut().zip(1..) {
            gate.name = format!("G{number}");
            gate.buffer = gate.buffer.times(factor);
        }
    }
    Ok(day)
}
