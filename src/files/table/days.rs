//! Cells that name days: dates in any form.

use crate::sheet::Row;
use crate::table::Table;
use model::spelling::digits;
use model::{Clock, DateOrder, Period, Span, Stamp, Time};

/// The serial numbers that spreadsheets give the days of the years 2000 to 2099.
pub const SERIAL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;
const SERIAL_OF_1970: f64 = 25_569.0;

/// Reads a cell of a column of dates, where a number is a compact date or a spreadsheet's serial number.
pub fn date(text: &str) -> Result<Stamp, String> {
    match Stamp::parse_date(text)? {
        Stamp::Number(_) => from_serial(text).ok_or_else(|| format!("\"{text}\" is not a date")),
        stamp => Ok(stamp),
    }
}

/// Reads `3` or `Day 3`.
pub fn ordinal(text: &str) -> Option<i64> {
    digits(
        text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' '),
        3,
    )
}

pub fn serial(text: &str) -> Option<f64> {
    let number = || {
        text.parse()
            .or_else(|_| text.replace(',', ".").parse())
            .ok()
    };
    text.starts_with(|c: char| c.is_ascii_digit())
        .then(number)
        .flatten()
}

/// A spreadsheet's serial number. Written with few decimals, it means the minute that it rounds to.
pub fn from_serial(text: &str) -> Option<Stamp> {
    let days = serial(text).filter(|days| SERIAL_DAYS.contains(days) || *days < 2.0)?;
    let decimals = text
        .rsplit_once(['.', ','])
        .map_or(0, |(_, decimals)| decimals.len().min(12));
    let (seconds, precision) = (days * 86_400.0, 86_400.0 / 10f64.powi(decimals as i32));
    let minute = (seconds / 60.0).round() * 60.0;
    let seconds = if (minute - seconds).abs() <= precision {
        minute
    } else {
        seconds.round()
    };
    if days < 2.0 {
        return Some(Stamp::TimeOfDay(Span::UNIT.times(seconds as i64)));
    }
    Stamp::parse(&Clock::Dates.time(Time::whole((seconds - SERIAL_OF_1970 * 86_400.0) as i64))).ok()
}

/// The order that most of the dates can only be read in.
pub fn shown_order(stamps: impl Iterator<Item = Stamp>) -> Option<DateOrder> {
    let (mut day_only, mut month_only) = (0, 0);
    for stamp in stamps {
        day_only += usize::from(matches!(
            stamp,
            Stamp::Dated {
                month_first: None,
                ..
            }
        ));
        month_only += usize::from(matches!(
            stamp,
            Stamp::Dated {
                day_first: None,
                ..
            }
        ));
    }
    (day_only + month_only > 0).then_some(if day_only >= month_only {
        DateOrder::DayFirst
    } else {
        DateOrder::MonthFirst
    })
}

/// The days of `DATE` or `DATE..DATE`, on the wall clock.
pub fn period(text: &str, order: Option<DateOrder>) -> Result<Period, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let day = |text: &str| match Stamp::parse_date(text.trim())? {
        stamp if stamp.is_whole_day() => Ok(stamp.on(Clock::Dates, order)?),
        _ => Err(format!("\"{text}\" is not a date")),
    };
    match (day(first)?, day(last)? + Span::DAY) {
        (start, end) if end <= start => Err("the last day is before the first".to_owned()),
        (start, end) if end - start > Span::DAY.times(366) => {
            Err("it is longer than a year".to_owned())
        }
        (start, end) => Ok(Period { start, end }),
    }
}

impl Table<'_> {
    /// The year in a title, or else this one.
    pub fn likely_year(&self) -> i16 {
        let titles = self
            .sheet
            .rows
            .iter()
            .take_while(|row| row.number < self.header_row)
            .flat_map(Row::texts);
        let mut numbers = titles
            .chain([self.sheet.name.as_str()])
            .flat_map(|text| text.split(|c: char| !c.is_ascii_digit()));
        let named =
            numbers.find_map(|number| digits(number, 4).filter(|year| (2000..2100).contains(year)));
        named.map_or_else(|| jiff::Zoned::now().year(), |year| year as i16)
    }
}
