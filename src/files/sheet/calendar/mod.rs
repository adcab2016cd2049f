//! iCalendar, as a table with a row for each time that an event takes place.

mod recurrence;
mod syntax;

use rustc_hash::FxHashSet;

use self::recurrence::{Recurrence, RecurrenceError};
use self::syntax::{Component, Property};
use super::{Cell, Origin, Row, Sheet};
use crate::export::PRODUCT;
use crate::limits;
use model::{Clock, Period, Span, Stamp, Time, Zone};

const HEADINGS: [&str; 6] = ["Summary", "Start", "End", "Location", "Category", "Status"];
/// How far an event that repeats for ever is followed.
const ENDLESS: Span = Span::DAY.times(365);

pub fn is_calendar(text: &str) -> bool {
    text.trim_start()
        .get(..15)
        .is_some_and(|first| first.eq_ignore_ascii_case("BEGIN:VCALENDAR"))
}

pub fn parse(text: &str) -> Result<Sheet, String> {
    let calendars = syntax::components(text)?;
    let parts = calendars.iter().flat_map(|calendar| &calendar.parts);
    let events = Vec::from_iter(parts.filter(|part| part.name == "VEVENT"));
    let is_own = calendars
        .iter()
        .all(|calendar| calendar.value("PRODID") == PRODUCT);
    let times = Times::of(&calendars, &events)?;
    let mut sheet = Sheet {
        origin: Origin::Calendar,
        zone: times.clock.zone(),
        ..Sheet::default()
    };
    let mut replaced = FxHashSet::default();
    for event in &events {
        replaced.extend(
            times
                .all(event, "RECURRENCE-ID")?
                .into_iter()
                .map(|time| (event.value("UID"), time)),
        );
    }
    let (mut headings, mut rows) = (HEADINGS.map(str::to_owned).to_vec(), Vec::new());
    for event in events {
        let mut cells = described(event, is_own, &mut headings);
        let periods = times
            .periods(event, &mut sheet.notes)
            .map_err(|cause| format!("\"{}\": {cause}", cells[0]))?;
        let is_original = event.find("RECURRENCE-ID").is_none();
        for period in periods {
            if !(is_original && replaced.contains(&(event.value("UID"), period.start))) {
                [cells[1], cells[2]] =
                    [period.start, period.end].map(|time| times.clock.time(time));
                rows.push(Row::new(
                    rows.len() + 2,
                    cells.iter().map(|text| Cell::of_text(text)),
                )?);
            }
        }
        limits::at_most(rows.len(), limits::JOBS, "events")?;
    }
    sheet.push(Row::new(
        1,
        headings.iter().map(|text| Cell::of_text(text)),
    )?)?;
    rows.into_iter().try_for_each(|row| sheet.push(row))?;
    Ok(sheet)
}

/// The cells of an event, but for its times. Slotwise's own calendars have a job's notes in the description.
fn described(event: &Component, is_own: bool, headings: &mut Vec<String>) -> Vec<String> {
    let (summary, place) = (event.value("SUMMARY"), event.value("LOCATION"));
    let class = event.value("CATEGORIES");
    let name = summary
        .strip_suffix(&format!(" ({place})"))
        .filter(|_| is_own)
        .unwrap_or(summary);
    let mut cells = [name, "", "", place, class, event.value("STATUS")]
        .map(str::to_owned)
        .to_vec();
    let mut heading = if is_own && class.is_empty() {
        HEADINGS[4]
    } else {
        "Description"
    };
    let description = event.value("DESCRIPTION");
    for line in description
        .strip_prefix(class)
        .filter(|_| is_own)
        .unwrap_or(description)
        .lines()
    {
        let text;
        (heading, text) = line
            .split_once(": ")
            .filter(|_| is_own && headings.len() < 200)
            .unwrap_or((heading, line));
        if text.is_empty() {
            continue;
        }
        // A note may have the heading of a time, and must not be taken for it.
        let known = headings
            .iter()
            .enumerate()
            .position(|(at, other)| other == heading && (at == 4 || at > 5));
        let column = known.unwrap_or_else(|| {
            headings.push(heading.to_owned());
            headings.len() - 1
        });
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = format!("{}\n{text}", cells[column]).trim().to_owned();
    }
    cells
}

/// Brings all of a calendar's times to one clock.
struct Times {
    clock: Clock,
}

impl Times {
    fn of(calendars: &[Component], events: &[&Component]) -> Result<Self, String> {
        let starts = || events.iter().filter_map(|event| event.find("DTSTART"));
        let names: Vec<&str> = starts().filter_map(|start| start.zone.as_deref()).collect();
        let has_utc = starts().any(|start| start.value.ends_with('Z'));
        if let Some(unknown) = names.iter().find(|name| Zone::named(name).is_err()) {
            if has_utc || names.iter().any(|name| name != unknown) {
                return Err(format!(
                    "it mixes time zones, and \"{unknown}\" is not one of the IANA database"
                ));
            }
            return Ok(Self {
                clock: Clock::Dates,
            });
        }
        let declared = calendars
            .iter()
            .map(|calendar| calendar.value("X-WR-TIMEZONE"));
        let zone = declared
            .chain(names)
            .chain(has_utc.then_some("UTC"))
            .find_map(|name| Zone::named(name).ok());
        Ok(Self {
            clock: zone.map_or(Clock::Dates, Clock::Zoned),
        })
    }

    /// The clock on which `property` is written.
    fn clock_of(&self, property: &Property) -> Clock {
        let utc = property.value.ends_with('Z').then_some("UTC");
        let name = property.zone.as_deref().or(utc);
        let zone = name
            .and_then(|name| Zone::named(name).ok())
            .filter(|_| self.clock != Clock::Dates);
        zone.map_or(self.clock, Clock::Zoned)
    }

    fn all(&self, event: &Component, name: &str) -> Result<Vec<Time>, String> {
        let mut times = Vec::new();
        for property in event
            .properties
            .iter()
            .filter(|property| property.name == name)
        {
            for text in property.value.split(',') {
                let wall = Stamp::parse_date(text.trim())?.on(Clock::Dates, None)?;
                times.push(self.clock_of(property).true_time(wall));
            }
        }
        Ok(times)
    }

    fn periods(&self, event: &Component, notes: &mut Vec<String>) -> Result<Vec<Period>, String> {
        let property = event.find("DTSTART").ok_or("the event has no start")?;
        let (own, first) = (self.clock_of(property), self.all(event, "DTSTART")?[0]);
        let is_all_day = !property.value.contains('T');
        let end = match (self.all(event, "DTEND")?.first(), event.value("DURATION")) {
            (Some(&end), _) => end,
            (None, "") => own.true_time(own.wall(first) + Span::DAY.times(is_all_day.into())),
            (None, length) => {
                let civil = own.wall(first).civil();
                let end = length
                    .parse::<jiff::Span>()
                    .and_then(|length| civil.checked_add(length));
                own.true_time(Time::from_civil(
                    end.map_err(|_| format!("\"{length}\" is not a length"))?,
                ))
            }
        };
        let mut starts = match event.value("RRULE") {
            "" => vec![first],
            rule => repeats(rule, first, own, notes).map_err(|error| error.to_string())?,
        };
        starts.extend(self.all(event, "RDATE")?);
        let skipped: FxHashSet<Time> = self.all(event, "EXDATE")?.into_iter().collect();
        starts.retain(|start| !skipped.contains(start));
        let period = |start: Time| match is_all_day {
            true => Period {
                start,
                end: own.true_time(own.wall(start) + (own.wall(end) - own.wall(first))),
            },
            false => Period {
                start,
                end: start + (end - first),
            },
        };
        Ok(starts.into_iter().map(period).collect())
    }
}

/// The starts under a recurrence `rule`, which keeps to the wall clock.
fn repeats(
    rule: &str,
    first: Time,
    clock: Clock,
    notes: &mut Vec<String>,
) -> Result<Vec<Time>, RecurrenceError> {
    let mut rule = Recurrence::parse(rule, clock.wall(first), clock)?;
    if rule.until.is_none() && rule.count.is_none() {
        rule.until = Some(clock.wall(first) + ENDLESS);
        let note = "an event that repeats without end was followed for a year from its first time"
            .to_owned();
        notes.extend((!notes.contains(&note)).then_some(note));
    }
    let starts = rule.starts()?.into_iter();
    Ok(starts.map(|start| clock.true_time(start)).collect())
}
