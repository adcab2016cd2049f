//! The times at which events take place, once revisions, repeats and exceptions are counted.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::recurrence::Recurrence;
use super::syntax::{Component, Property};
use super::zones::Zones;
use crate::limits;
use model::{Clock, Period, Span, Time};

/// How far an event that repeats for ever is followed.
const ENDLESS: Span = Span::DAY.times(365);

pub struct Occurrence<'a> {
    pub event: &'a Component,
    pub period: Result<Period, String>,
}

/// How long an event lasts: whole days on the wall clock, and then an exact length.
#[derive(Clone, Copy)]
struct Length {
    days: Span,
    exact: Span,
}

/// The first time of an event, and how later ones follow from it.
#[derive(Clone, Copy)]
struct First {
    clock: Clock,
    start: Time,
    length: Length,
}

/// An event that stands in for one time of another, which is named by its `RECURRENCE-ID`.
struct Exception<'a> {
    event: &'a Component,
    replaces: Time,
    is_onwards: bool,
}

pub fn occurrences<'a>(
    events: &[&'a Component],
    zones: &Zones,
    notes: &mut Vec<String>,
) -> Result<Vec<Occurrence<'a>>, String> {
    let current = latest_revisions(events, zones);
    if current.len() < events.len() {
        notes.push(format!(
            "only the latest revision of each event was read: {} passed over",
            events.len() - current.len()
        ));
    }
    let mut exceptions: FxHashMap<&str, Vec<Exception>> = FxHashMap::default();
    for &event in &current {
        if let Some(id) = event.find("RECURRENCE-ID")
            && let Ok(replaces) = zones.time(id, &id.value)
        {
            let exception = Exception {
                event,
                replaces,
                is_onwards: id.is_onwards,
            };
            exceptions
                .entry(event.value("UID"))
                .or_default()
                .push(exception);
        }
    }
    let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
    for &event in &current {
        let exceptions = exceptions
            .get(event.value("UID"))
            .map_or(&[][..], Vec::as_slice);
        match of_event(event, exceptions, zones, notes) {
            Ok(times) => {
                let is_new = |(event, period): &(&'a Component, Period)| {
                    let uid = event.value("UID");
                    uid.is_empty()
                        || seen.insert((
                            uid,
                            event.value("SUMMARY"),
                            event.value("LOCATION"),
                            period.start,
                            period.end,
                        ))
                };
                let times = times.into_iter().filter(is_new);
                all.extend(times.map(|(event, period)| Occurrence {
                    event,
                    period: Ok(period),
                }));
            }
            Err(cause) => all.push(Occurrence {
                event,
                period: Err(cause),
            }),
        }
        limits::at_most(all.len(), limits::JOBS, "events")?;
    }
    Ok(all)
}

/// Some programs give all events one UID, so without a higher `SEQUENCE` only a later stamp on the same title counts.
fn latest_revisions<'a>(events: &[&'a Component], zones: &Zones) -> Vec<&'a Component> {
    let identity = |event: &'a Component| {
        let replaces = event.find("RECURRENCE-ID");
        (
            event.value("UID"),
            replaces.map(|id| zones.time(id, &id.value).ok()),
        )
    };
    let sequence = |event: &Component| event.value("SEQUENCE").trim().parse().unwrap_or(0_u64);
    let stamp = |event: &'a Component| {
        (
            sequence(event),
            event.value("LAST-MODIFIED"),
            event.value("DTSTAMP"),
        )
    };
    let (mut highest, mut latest) = (FxHashMap::default(), FxHashMap::default());
    for &event in events {
        let known = highest.entry(identity(event)).or_insert(0);
        *known = sequence(event).max(*known);
        let known = latest
            .entry((identity(event), event.value("SUMMARY")))
            .or_insert_with(|| stamp(event));
        *known = stamp(event).max(*known);
    }
    let is_current = |event: &&'a Component| {
        event.value("UID").is_empty()
            || highest[&identity(event)] == sequence(event)
                && latest[&(identity(event), event.value("SUMMARY"))] == stamp(event)
    };
    events.iter().copied().filter(is_current).collect()
}

/// Each time of `event`, with the event that describes it.
fn of_event<'a>(
    event: &'a Component,
    exceptions: &[Exception<'a>],
    zones: &Zones,
    notes: &mut Vec<String>,
) -> Result<Vec<(&'a Component, Period)>, String> {
    let first = First::of(event, zones)?;
    if let Some(id) = event.find("RECURRENCE-ID") {
        zones.time(id, &id.value)?;
        return Ok(vec![(event, first.at(first.start))]);
    }
    let mut times = Vec::new();
    for period in periods(event, first, zones, notes)? {
        let applies = |own: &&Exception| {
            own.replaces == period.start || own.is_onwards && own.replaces < period.start
        };
        match exceptions
            .iter()
            .filter(applies)
            .max_by_key(|own| own.replaces)
        {
            None => times.push((event, period)),
            // It is listed by itself.
            Some(own) if own.replaces == period.start => {}
            Some(own) => {
                let new = First::of(own.event, zones)?;
                let wall = |time| first.clock.wall(time);
                let start = wall(period.start) + (wall(new.start) - wall(own.replaces));
                times.push((own.event, new.at(first.clock.true_time(start))));
            }
        }
    }
    Ok(times)
}

fn periods(
    event: &Component,
    first: First,
    zones: &Zones,
    notes: &mut Vec<String>,
) -> Result<Vec<Period>, String> {
    let mut periods = BTreeMap::new();
    let rules = || event.all("RRULE").filter(|rule| !rule.value.is_empty());
    for rule in rules() {
        let starts = repeats(&rule.value, first, notes)?;
        periods.extend(starts.into_iter().map(|start| (start, first.at(start))));
    }
    if rules().next().is_none() {
        periods.insert(first.start, first.at(first.start));
    }
    let time_of_day = first.clock.wall(first.start).since_midnight();
    // A date without a time means the event's own time on that day.
    let time = |property: &Property, text: &str| match text.contains('T') {
        true => zones.time(property, text),
        false => {
            let midnight = zones
                .clock_of(property, text)?
                .wall(zones.time(property, text)?);
            Ok(first
                .clock
                .true_time(midnight.floor(Span::DAY) + time_of_day))
        }
    };
    let listed = |name| {
        let properties = event.all(name);
        properties
            .flat_map(|own| own.value.split(',').map(move |text| (own, text.trim())))
            .filter(|(_, text)| !text.is_empty())
    };
    for (property, text) in listed("RDATE") {
        let (from, until) = text.split_once('/').unwrap_or((text, ""));
        let start = time(property, from)?;
        let period = match until {
            "" => first.at(start),
            _ if until.contains('P') => First {
                length: Length::parse(until)?,
                ..first
            }
            .at(start),
            _ => Period {
                start,
                end: zones.time(property, until)?,
            },
        };
        periods.insert(start, period);
    }
    for (property, text) in listed("EXDATE") {
        periods.remove(&time(property, text)?);
    }
    for rule in event.all("EXRULE") {
        for start in repeats(&rule.value, first, notes)? {
            periods.remove(&start);
        }
    }
    Ok(periods.into_values().collect())
}

/// The starts under a recurrence rule, which keeps to the wall clock.
fn repeats(text: &str, first: First, notes: &mut Vec<String>) -> Result<Vec<Time>, String> {
    let wall = first.clock.wall(first.start);
    let mut rule = Recurrence::parse(text, wall, first.clock).map_err(|error| error.to_string())?;
    let mut note =
        |note: &str| notes.extend((!notes.iter().any(|own| own == note)).then(|| note.to_owned()));
    if rule.until.is_none() && rule.count.is_none() {
        rule.until = Some(wall + ENDLESS);
        note("an event that repeats without end was followed for a year from its first time");
    } else if first.clock == Clock::Dates
        && text
            .split(';')
            .any(|part| part.starts_with("UNTIL") && part.ends_with('Z'))
    {
        note(
            "an event repeats until a time in UTC, and its own zone is not known, so check its last time",
        );
    }
    let starts = rule.starts().map_err(|error| error.to_string())?;
    Ok(starts
        .into_iter()
        .map(|start| first.clock.true_time(start))
        .collect())
}

impl First {
    fn of(event: &Component, zones: &Zones) -> Result<Self, String> {
        let property = event.find("DTSTART").ok_or("the event has no start")?;
        let (clock, start) = (
            zones.clock_of(property, &property.value)?,
            zones.time(property, &property.value)?,
        );
        let is_all_day = !property.value.contains('T');
        let end = event
            .find("DTEND")
            .map(|end| zones.time(end, &end.value))
            .transpose()?;
        let (days, exact) = match (end, event.value("DURATION")) {
            (Some(end), _) if is_all_day => (clock.wall(end) - clock.wall(start), Span::ZERO),
            (Some(end), _) => (Span::ZERO, end - start),
            (None, "") => (Span::DAY.times(is_all_day.into()), Span::ZERO),
            (None, text) => Length::parse(text).map(|length| (length.days, length.exact))?,
        };
        Ok(Self {
            clock,
            start,
            length: Length { days, exact },
        })
    }

    fn at(self, start: Time) -> Period {
        let end = match self.length.days {
            Span::ZERO => start,
            days => self.clock.true_time(self.clock.wall(start) + days),
        };
        Period {
            start,
            end: end + self.length.exact,
        }
    }
}

impl Length {
    fn parse(text: &str) -> Result<Self, String> {
        let read = || {
            let span: jiff::Span = text.trim().parse().ok()?;
            let days = i64::from(span.get_weeks()) * 7 + i64::from(span.get_days());
            let exact = jiff::SignedDuration::try_from(span.weeks(0).days(0)).ok()?;
            Some(Self {
                days: Span::DAY.times(days),
                exact: Span::UNIT.times(exact.as_secs()),
            })
        };
        read().ok_or_else(|| format!("\"{text}\" is not a length"))
    }
}
