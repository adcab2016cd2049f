//! iCalendar, as a table with a row for each time that an event takes place.

mod events;
mod recurrence;
mod syntax;
mod zones;

pub use self::syntax::unfolded;

use self::events::Occurrence;
use self::syntax::Component;
use self::zones::Zones;
use super::{Cell, CellKind, Origin, Row, Sheet};

/// By which Slotwise knows its own calendars.
pub const PRODUCT: &str = "-//Slotwise//Plan//EN";
const HEADINGS: [&str; 6] = ["Summary", "Start", "End", "Location", "Category", "Status"];

pub fn is_calendar(text: &str) -> bool {
    text.trim_start_matches('\u{feff}')
        .trim_start()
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
    let zones = Zones::of(&calendars, &events);
    let mut sheet = Sheet {
        origin: Origin::Calendar,
        zone: zones.clock.zone(),
        ..Sheet::default()
    };

    let (mut headings, mut rows) = (HEADINGS.map(str::to_owned).to_vec(), Vec::new());
    for Occurrence { event, period } in events::occurrences(&events, &zones, &mut sheet.notes)? {
        let mut texts = described(event, is_own, &mut headings);
        match &period {
            Ok(period) => {
                [texts[1], texts[2]] = [period.start, period.end].map(|time| zones.clock.time(time))
            }
            Err(cause) => texts[1] = format!("\"{}\": {cause}", texts[0]),
        }
        let mut cells = Vec::from_iter(texts.iter().map(|text| Cell::of_text(text)));
        if period.is_err() {
            cells[1].kind = CellKind::Fault;
        }
        rows.push(Row::new(rows.len() + 2, cells.into_iter())?);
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
