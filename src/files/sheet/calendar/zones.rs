//! The time zones that a calendar names, and the one clock to which all its times are brought.

use rustc_hash::FxHashMap;
use windows_timezones::WindowsTimezone;

use super::recurrence::Recurrence;
use super::syntax::{Component, Property};
use model::{Clock, Period, Span, Stamp, Time, Zone};

/// How long after its events a zone still has to fit a `VTIMEZONE`, for the sake of their repeats.
const FITTED_AHEAD: Span = Span::DAY.times(366);

pub struct Zones<'a> {
    pub clock: Clock,
    /// By `TZID`.
    named: FxHashMap<&'a str, Option<Zone>>,
}

impl<'a> Zones<'a> {
    pub fn of(calendars: &'a [Component], events: &[&'a Component]) -> Self {
        let starts = || events.iter().filter_map(|event| event.find("DTSTART"));
        let mut named = FxHashMap::default();
        let properties = events.iter().flat_map(|event| &event.properties);
        for name in properties.filter_map(|property| property.zone.as_deref()) {
            let defined = || {
                let mut parts = calendars.iter().flat_map(|calendar| &calendar.parts);
                let definition =
                    parts.find(|part| part.name == "VTIMEZONE" && part.value("TZID") == name)?;
                let times = starts().filter_map(|start| wall(&start.value).ok());
                let periods = times.map(|start| Period {
                    start,
                    end: start + FITTED_AHEAD,
                });
                Zone::fitting(&offsets(definition, periods.reduce(Period::join)?)?)
            };
            named
                .entry(name)
                .or_insert_with(|| by_name(name).or_else(defined));
        }
        let has_utc = starts().any(|start| start.value.ends_with('Z'));
        // Times that are all in one unknown zone are as good as those in none.
        let is_floating = !has_utc && named.len() == 1 && named.values().all(Option::is_none);
        let declared = calendars
            .iter()
            .filter_map(|calendar| by_name(calendar.value("X-WR-TIMEZONE")));
        let zone = declared
            .chain(starts().filter_map(|start| named[start.zone.as_deref()?]))
            .chain(has_utc.then(|| by_name("UTC")).flatten())
            .next();
        if is_floating {
            named.clear();
        }
        Self {
            clock: zone
                .filter(|_| !is_floating)
                .map_or(Clock::Dates, Clock::Zoned),
            named,
        }
    }

    /// The clock on which the time `text` of `property` is written.
    pub fn clock_of(&self, property: &Property, text: &str) -> Result<Clock, String> {
        let named = property
            .zone
            .as_deref()
            .and_then(|name| self.named.get_key_value(name));
        match named {
            _ if text.ends_with('Z') && self.clock != Clock::Dates => {
                Zone::named("UTC").map(Clock::Zoned)
            }
            Some((name, None)) => Err(format!(
                "the time zone \"{name}\" is not known, and other times are in another"
            )),
            Some((_, Some(zone))) if self.clock != Clock::Dates => Ok(Clock::Zoned(*zone)),
            _ => Ok(self.clock),
        }
    }

    pub fn time(&self, property: &Property, text: &str) -> Result<Time, String> {
        Ok(self.clock_of(property, text.trim())?.true_time(wall(text)?))
    }
}

fn wall(text: &str) -> Result<Time, String> {
    Ok(Stamp::parse_date(text.trim())?.on(Clock::Dates, None)?)
}

/// An IANA name, perhaps at the end of a vendor's path, or one of Windows.
fn by_name(name: &str) -> Option<Zone> {
    let endings = name.match_indices('/').map(|(at, _)| &name[at + 1..]);
    let of_windows = name.parse().ok().map(WindowsTimezone::tzdb_id);
    let mut names = [name].into_iter().chain(endings).chain(of_windows);
    names.find_map(|name| Zone::named(name).ok())
}

/// The offsets that a `VTIMEZONE` gives as `period` begins, and on both sides of each change within it.
fn offsets(definition: &Component, period: Period) -> Option<Vec<(Time, Span)>> {
    let mut changes = Vec::new();
    for part in &definition.parts {
        let offset = |name| {
            Stamp::parse(&format!("2000-01-01 00:00{}", part.value(name).get(..5)?))
                .ok()?
                .offset()
        };
        let (from, to) = (offset("TZOFFSETFROM")?, offset("TZOFFSETTO")?);
        let mut onsets = vec![wall(part.value("DTSTART")).ok()?];
        if let Some(rule) = part.find("RRULE") {
            let mut rule = Recurrence::parse(&rule.value, onsets[0], Clock::Dates).ok()?;
            rule.until = Some(
                rule.until
                    .map_or(period.end, |until| period.end.min(until + from)),
            );
            onsets.extend(rule.starts().ok()?);
        }
        let listed = part.all("RDATE").flat_map(|own| own.value.split(','));
        onsets.extend(listed.filter_map(|text| wall(text).ok()));
        changes.extend(onsets.into_iter().map(|onset| (onset - from, from, to)));
    }
    changes.sort_unstable();
    let past = changes.partition_point(|&(time, ..)| time <= period.start);
    let first = match past.checked_sub(1) {
        Some(last) => changes[last].2,
        None => changes.first()?.1,
    };
    let within = changes[past..]
        .iter()
        .filter(|(time, ..)| *time < period.end);
    let sides = within.flat_map(|&(time, from, to)| [(time - Span::UNIT, from), (time, to)]);
    let last = changes
        .iter()
        .rfind(|(time, ..)| *time < period.end)
        .map_or(first, |change| change.2);
    let middle = changes
        .iter()
        .all(|(time, ..)| *time <= period.start)
        .then(|| (period.start + Span::DAY.times(182), first));
    Some(
        [(period.start, first), (period.end, last)]
            .into_iter()
            .chain(middle)
            .chain(sides)
            .collect(),
    )
}
