//! Time zones. In a scenario that has one, a [`Time`] counts from midnight UTC, so lengths stay true when clocks change.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::stamp::StampError;
use crate::{Span, Time};

/// One zone for each of the usual rules for changing clocks, which is tried before the others that have the same.
const USUAL: &str = "Europe/Berlin Europe/London Europe/Helsinki America/New_York America/Chicago America/Denver \
    America/Los_Angeles America/Halifax America/Anchorage America/Santiago Australia/Sydney Australia/Adelaide Pacific/Auckland";

/// A zone of the IANA database.
#[derive(Clone, Copy, Debug)]
pub struct Zone(&'static TimeZone);

impl Zone {
    pub fn named(name: &str) -> Result<Self, String> {
        // Each zone is kept once and for good, so that a clock can be copied freely.
        static LOADED: Mutex<BTreeMap<String, &'static TimeZone>> = Mutex::new(BTreeMap::new());
        let rules = TimeZone::get(name.trim())
            .ok()
            .filter(|rules| rules.iana_name().is_some());
        let rules =
            rules.ok_or_else(|| format!("\"{name}\" is not a time zone such as Europe/Berlin"))?;
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        let name = rules.iana_name().unwrap_or_default().to_owned();
        Ok(Self(
            loaded
                .entry(name)
                .or_insert_with(|| Box::leak(Box::new(rules))),
        ))
    }

    /// One that has each of these offsets at its moment. The system's own comes first.
    pub fn fitting(offsets: &[(Time, Span)]) -> Option<Self> {
        let own = TimeZone::system().iana_name().map(str::to_owned);
        let all = jiff::tz::db().available().map(|name| name.to_string());
        let names = own
            .into_iter()
            .chain(USUAL.split(' ').map(str::to_owned))
            .chain(all);
        let fits = |zone: &Self| {
            offsets
                .iter()
                .all(|&(time, offset)| zone.offset_at(time) == offset)
        };
        names.filter_map(|name| Self::named(&name).ok()).find(fits)
    }

    pub fn name(self) -> &'static str {
        self.0.iana_name().unwrap_or_default()
    }

    pub fn rules(self) -> &'static TimeZone {
        self.0
    }

    /// How far its clocks are ahead of UTC at `time`.
    pub fn offset_at(self, time: Time) -> Span {
        span_of(
            self.0
                .to_offset(Timestamp::from_microsecond(time.0).unwrap_or_default()),
        )
    }

    /// The offset when its clocks first show `wall` or, if they skip that, the offset before they do.
    pub fn offset_showing(self, wall: Time) -> Span {
        span_of(match self.0.to_ambiguous_timestamp(wall.civil()).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        })
    }

    /// The first moment at which its clocks show `wall`.
    pub fn first_showing(self, wall: Time) -> Result<Time, StampError> {
        let time = wall - self.offset_showing(wall);
        let is_shown = time + self.offset_at(time) == wall;
        is_shown
            .then_some(time)
            .ok_or(StampError::Skipped(self, wall))
    }
}

fn span_of(offset: Offset) -> Span {
    Span::UNIT.times(offset.seconds().into())
}

impl PartialEq for Zone {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Zone {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_moment_around_a_clock_change_is_written_so_that_it_reads_back() {
        let clock = crate::Clock::Zoned(Zone::named("europe/berlin").unwrap());
        for night in ["2027-03-28 00:00", "2027-10-31 00:00"] {
            for step in 0..12 {
                let time = clock.parse_time(night).unwrap() + Span::MINUTE.times(30 * step);
                assert_eq!(clock.parse_time(&clock.time(time)), Ok(time));
            }
        }
        assert!(
            clock
                .parse_time("2027-03-28 02:30")
                .unwrap_err()
                .contains("skip")
        );
    }
}
