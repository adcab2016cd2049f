//! iCalendar. Without a time zone the times float: they show as written wherever the calendar is opened.

use ics::components::{Parameter, Property};
use ics::properties::{Categories, Description, Location, Summary};
use ics::{Daylight, Event, ICalendar, Standard, TimeZone, escape_text};

use super::duties::Layovers;
use model::{FixedScenario, Period, Scenario, Span, Stay, Stays, Time, Zone, offset_text};

/// How a calendar says that Slotwise wrote it.
pub const PRODUCT: &str = "-//Slotwise//Plan//EN";
/// RFC 5545, section 3.1.
const LINE_OCTETS: usize = 75;
const MOMENT: &str = "%Y%m%dT%H%M%S";

pub fn write(
    scenario: &Scenario,
    fixed: &FixedScenario,
    stays: &Stays,
    layovers: Option<&Layovers>,
) -> String {
    let now = jiff::Timestamp::now()
        .strftime("%Y%m%dT%H%M%SZ")
        .to_string();
    let clock = fixed.clock;
    let moment = |name: &'static str, time: Time| match clock.zone() {
        // A local time cannot say that it means the second time round, when clocks go back.
        Some(_) if clock.true_time(clock.wall(time)) != time => {
            Property::new(name, written(time) + "Z")
        }
        zone => {
            let mut property = Property::new(name, written(clock.wall(time)));
            if let Some(zone) = zone {
                property.add(Parameter::new("TZID", zone.name()));
            }
            property
        }
    };
    let text = |text: &str| escape_text(text.replace(|c: char| c.is_control() && c != '\n', " "));
    let mut calendar = ICalendar::new("2.0", PRODUCT);
    if let Some((zone, horizon)) = clock
        .zone()
        .zip(stays.iter().map(|stay| stay.period).reduce(Period::join))
    {
        calendar.add_timezone(definition(zone, horizon));
    }
    for stay in stays.iter() {
        let Stay {
            job,
            machine,
            period,
        } = stay;
        let leg = match stays.of(job).iter().position(|stay| stay.period == period) {
            Some(at @ 1..) => format!("/{}", at + 1),
            _ => String::new(),
        };
        let (job, machine) = (&fixed.jobs[job], &fixed.machines[machine].name);
        // The same job on the same day keeps its identity wherever the plan puts it, so a calendar updates the event
        // instead of adding one.
        let day = clock.wall(job.start).civil().date();
        let identity = format!(
            "{}/{}/{}/{day}{leg}@slotwise",
            scenario.identity, scenario.title, job.name
        );
        let mut event = Event::new(text(&identity), now.clone());
        event.push(moment("DTSTART", period.start));
        event.push(moment("DTEND", period.end));
        event.push(Summary::new(text(&format!("{} ({machine})", job.name))));
        event.push(Location::new(text(machine)));
        let class = (!job.class.is_empty()).then(|| job.class.clone());
        if let Some(class) = &class {
            event.push(Categories::new(text(class)));
        }
        let needs = (!job.needs.is_empty()).then(|| format!("Needs: {}", job.needs.join(", ")));
        let places = [("origin", &job.origin), ("destination", &job.destination)].into_iter();
        let places = places
            .filter(|(_, place)| !place.is_empty())
            .map(|(end, place)| format!("{end}: {place}"));
        let details: Vec<String> = class
            .into_iter()
            .chain(needs)
            .chain(places)
            .chain(
                layovers
                    .into_iter()
                    .flat_map(|layovers| layovers.in_words(&job.name, stay)),
            )
            .chain(
                job.notes
                    .iter()
                    .filter(|(_, note)| !note.is_empty())
                    .map(|(heading, note)| format!("{heading}: {note}")),
            )
            .collect();
        if !details.is_empty() {
            event.push(Description::new(text(&details.join("\n"))));
        }
        calendar.add_event(event);
    }
    refolded(&calendar.to_string())
}

fn written(wall: Time) -> String {
    wall.civil().strftime(MOMENT).to_string()
}

/// The zone's offset as `horizon` begins, and each change within it.
fn definition(zone: Zone, horizon: Period) -> TimeZone<'static> {
    let offset = |time: Time| offset_text(zone.offset_at(time)).replace(':', "");
    let first = horizon.start - Span::DAY;
    let mut definition = TimeZone::standard(
        zone.name(),
        Standard::new(written(first), offset(first), offset(first)),
    );
    for change in zone
        .rules()
        .following(jiff::Timestamp::from_microsecond(first.0).unwrap_or_default())
    {
        let time = Time(change.timestamp().as_microsecond());
        if time > horizon.end {
            break;
        }
        let before = time - Span::UNIT;
        let (start, from, to) = (
            written(time + zone.offset_at(before)),
            offset(before),
            offset(time),
        );
        if change.dst().is_dst() {
            definition.add_daylight(Daylight::new(start, from, to));
        } else {
            definition.add_standard(Standard::new(start, from, to));
        }
    }
    definition
}

/// The `ics` crate does not count the space that begins a continued line.
fn refolded(calendar: &str) -> String {
    let mut folded = String::new();
    for mut line in calendar.replace("\r\n ", "").split_terminator("\r\n") {
        let mut room = LINE_OCTETS;
        while line.len() > room {
            let (first, rest) = line.split_at(line.floor_char_boundary(room));
            folded.extend([first, "\r\n "]);
            line = rest;
            room = LINE_OCTETS - 1;
        }
        folded.extend([line, "\r\n"]);
    }
    folded
}
