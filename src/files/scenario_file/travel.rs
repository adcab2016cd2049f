//! Reads the travel table in a scenario file.

use ron::value::RawValue;

use super::read::Reader;
use super::shape::{File, SavedJourney};
use model::{Clock, FixedScenario, Journey};

impl<'a> Reader<'a> {
    /// The scenario has its jobs by now.
    pub fn travel(&mut self, file: &File<'a>, scenario: &mut FixedScenario) {
        for (origin, onward) in file.travel.iter().flat_map(|travel| &travel.0) {
            let Some(origin) = self.place(origin) else {
                continue;
            };
            for (raw, saved) in &onward.0 {
                let (Some(destination), Some(journey)) =
                    (self.place(raw), self.journey(saved, scenario.clock))
                else {
                    continue;
                };
                let places = [origin.as_str(), &destination];
                let fault = match scenario.travel.set(&origin, &destination, Some(journey)) {
                    Some(_) => Some(format!("{} is given twice", Journey::in_words(places))),
                    None => journey.fault(places, scenario.clock, scenario.jobs.len()),
                };
                if let Some(cause) = fault {
                    self.refuse(raw.get_ron().trim_start(), "travel", &cause);
                }
            }
        }
    }

    fn place(&mut self, raw: &'a RawValue) -> Option<String> {
        self.parsed(raw.trim(), "travel", |name| Ok(name.to_owned()))
    }

    fn journey(&mut self, saved: &SavedJourney<'a>, clock: Clock) -> Option<Journey> {
        let mut journey = Journey::default();
        if let Some(raw) = saved.time {
            journey.time = self.parsed(raw, "time", |text| clock.parse_span(text))?;
        }
        if let Some(raw) = saved.cost {
            journey.cost = self.parsed(raw, "cost", str::parse)?;
        }
        Some(journey)
    }
}
