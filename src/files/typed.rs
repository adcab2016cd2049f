//! The importer's readings, for cells that are typed or pasted into an open scenario.

use crate::Source;
use crate::sheet::{Cell, Origin};
pub use crate::table::days::{period, shown_order};
use crate::table::numbers::is_number;
use crate::table::{Heading, NumberStyle, Subject, days};
use model::{Goal, Span, Stamp, Unit};

/// Reads numbers that arrive together, and so have one decimal mark.
#[derive(Clone, Copy)]
pub struct Numbers(NumberStyle);

impl Numbers {
    pub fn among<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        Self(NumberStyle::of(
            texts.map(Cell::of_text),
            Origin::Delimited(b'\t'),
            None,
        ))
    }

    /// The number with a decimal point and no other marks. Text that is no number is left as it is.
    pub fn plain(self, text: &str) -> Result<String, String> {
        let plain = self.0.plain(Cell::of_text(text));
        plain.map(String::from).map_err(|error| error.to_string())
    }

    /// A length on a clock, where a bare number is minutes.
    pub fn length(self, text: &str) -> Result<Span, String> {
        let length = self.0.length(Cell::of_text(text), Unit::Minutes);
        length.map_err(|error| error.to_string())
    }
}

/// A time on a clock, which may be a spreadsheet's serial number for a date.
pub fn stamp(text: &str) -> Result<Stamp, String> {
    let stamp = Stamp::parse_on_clock(text)?;
    let serial = days::from_serial(text)
        .filter(|serial| matches!((stamp, serial), (Stamp::Number(_), Stamp::Dated { .. })));
    Ok(serial.unwrap_or(stamp))
}

/// Whether pasted cells begin with the headings of a table of jobs or machines, perhaps under a title.
pub fn begins_with_headings(text: &str, goal: Goal) -> bool {
    let Ok(source) = Source::pasted(text) else {
        return false;
    };
    let rows = &source.sheets[0].rows;
    let first_wide = rows
        .iter()
        .take(3)
        .position(|row| row.only_text().is_none());
    let [first, second, ..] = &rows[first_wide.unwrap_or(0)..] else {
        return false;
    };
    let is_data = |text: &str| is_number(text) || Stamp::parse(text).is_ok();
    let is_known = |text: &&str| {
        let heading = Heading::new(text);
        Subject::Jobs(goal).knows(&heading) || Subject::Machines.knows(&heading)
    };
    let known = first.filled().filter(is_known).count();
    let stands_over_data = (0..first.width())
        .any(|column| !first.text(column).is_empty() && is_data(second.text(column)));
    // A row of classes may be made of such words as `Room`, but then the next row is too.
    let differs = second.filled().filter(is_known).count() < known;
    !first.filled().any(is_data) && differs && (known > 1 || stands_over_data)
}
