//! One time as somebody typed it, before it is known which clock and date order apply.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::clock::{Clock, Span, Time};
use super::number::{LARGEST, ONE, format_millionths, parse_millionths};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Whether `03/04/2026` is in April or in March.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    /// A bare number, in millionths.
    Number(i64),
    TimeOfDay(Span),
    /// A date under each [`DateOrder`] (at least one reads), and the time and UTC offset if given.
    Dated {
        day_first: Option<Date>,
        month_first: Option<Date>,
        time: Option<Span>,
        offset: Option<Span>,
    },
}

impl Stamp {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        if text.is_empty() {
            return Err("a time is needed".to_owned());
        }
        let as_number = match parse_millionths(text) {
            Ok(number) => return Ok(Self::Number(number)),
            Err(cause) => cause,
        };
        let lower = text.to_lowercase();
        let read = time_of_day(&lower).map(Self::TimeOfDay).or_else(|| dated(&lower));
        read.ok_or_else(|| {
            if text.parse::<f64>().is_ok() { as_number } else { format!("\"{text}\" is not a time or a date") }
        })
    }

    /// Reads `h:m` or `h:m:s`; the hours may pass 24.
    pub fn parse_clock(text: &str) -> Option<Span> {
        let mut parts = text.split(':').map(str::trim);
        let (hours, minutes) = (digits(parts.next()?, 8)?, digits(parts.next()?, 2)?);
        let seconds = parts.next().map_or(Some(0), |seconds| parse_millionths(seconds).ok())?;
        let total = Span::HOUR.times(hours) + Span::MINUTE.times(minutes) + Span(seconds);
        (parts.next().is_none() && minutes < 60 && (0..60 * ONE).contains(&seconds) && total.0 <= LARGEST)
            .then_some(total)
    }

    /// The clock that this is written for.
    pub fn clock(&self) -> Clock {
        match self {
            Self::Number(_) => Clock::Numbers,
            Self::TimeOfDay(_) => Clock::TimeOfDay,
            Self::Dated { .. } => Clock::Dates,
        }
    }

    pub fn offset(&self) -> Option<Span> {
        if let Self::Dated { offset, .. } = self { *offset } else { None }
    }

    /// The moment on `clock`. A date that reads both ways needs an `order`.
    pub fn on(self, clock: Clock, order: Option<DateOrder>) -> Result<Time, String> {
        let expected = |found: &str| Err(format!("found {found} where the other times are {}", clock.example()));
        match (self, clock) {
            (Self::Number(number), Clock::Numbers) => Ok(Time(number)),
            (Self::TimeOfDay(span), Clock::TimeOfDay) => Ok(Time(span.0)),
            (Self::Dated { day_first, month_first, time, .. }, Clock::Dates) => {
                let date = match (order, day_first, month_first) {
                    (Some(DateOrder::DayFirst), ..) => day_first.ok_or("this is no date with the day first")?,
                    (Some(DateOrder::MonthFirst), ..) => month_first.ok_or("this is no date with the month first")?,
                    (None, Some(a), Some(b)) if a != b => return Err(format!("this may be {a} or {b}; write it so")),
                    (None, a, b) => a.or(b).ok_or("this is no date")?,
                };
                Ok(Time::from_civil(date.at(0, 0, 0, 0)) + time.unwrap_or_default())
            }
            (Self::Number(number), _) => expected(&format!("the number {}", format_millionths(number))),
            (Self::TimeOfDay(_), _) => expected("a time of day"),
            (Self::Dated { .. }, _) => expected("a date"),
        }
    }

    /// Reads `0830` as half past eight.
    pub fn parse_military(text: &str) -> Option<Span> {
        let number = digits(text, 4)?;
        (number % 100 < 60 && number < 4800).then(|| Span::HOUR.times(number / 100) + Span::MINUTE.times(number % 100))
    }
}

fn digits(text: &str, most: usize) -> Option<i64> {
    (text.len() <= most && text.bytes().all(|b| b.is_ascii_digit())).then(|| text.parse().ok()).flatten()
}

/// `14:30`, `14h30` or `2:30 pm`.
fn time_of_day(text: &str) -> Option<Span> {
    for (suffix, base) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(clock) = text.strip_suffix(suffix).map(str::trim) {
            let span = Stamp::parse_clock(clock).or_else(|| Some(Span::HOUR.times(digits(clock, 2)?)))?;
            let half_day = Span::HOUR.times(12);
            return (span < half_day + Span::HOUR).then(|| Span(span.0 % half_day.0) + Span::HOUR.times(base));
        }
    }
    Stamp::parse_clock(&text.replacen('h', ":", 1))
}

/// A date, alone or followed by a time.
fn dated(text: &str) -> Option<Stamp> {
    let separators = text.match_indices([' ', 't']).map(|(at, _)| (&text[..at], text[at + 1..].trim()));
    std::iter::once((text, "")).chain(separators).take(12).find_map(|(date, rest)| {
        let (day_first, month_first) = date_readings(date)?;
        let (rest, offset) = split_offset(rest);
        let military = || Stamp::parse_military(rest).filter(|_| rest.len() >= 3);
        let time = if rest.is_empty() { None } else { Some(time_of_day(rest).or_else(military)?) };
        (time.unwrap_or_default() <= Span::DAY.times(2)).then_some(Stamp::Dated {
            day_first,
            month_first,
            time,
            offset,
        })
    })
}

fn split_offset(text: &str) -> (&str, Option<Span>) {
    if let Some(time) = text.strip_suffix('z').or_else(|| text.strip_suffix("utc")) {
        return (time.trim(), Some(Span::ZERO));
    }
    let split = || {
        let (time, offset) = text.split_at(text.rfind(['+', '-']).filter(|&at| at > 0)?);
        let size = &offset[1..];
        let hours = || digits(size, 2).map(|hours| Span::HOUR.times(hours));
        let size = Stamp::parse_clock(size).or_else(hours).or_else(|| Stamp::parse_military(size))?;
        (size <= Span::HOUR.times(14))
            .then(|| (time.trim(), Some(size.times(if offset.starts_with('-') { -1 } else { 1 }))))
    };
    split().unwrap_or((text, None))
}

/// The date with the day first, and with the month first.
fn date_readings(text: &str) -> Option<(Option<Date>, Option<Date>)> {
    let parts: Vec<&str> =
        text.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty()).collect();
    let [a, b, c] = parts[..] else { return None };
    let named = |text: &str| MONTHS.iter().position(|name| text.len() >= 3 && name.starts_with(text));
    let build = |year: &str, month: &str, day: &str| {
        let month = digits(month, 2).or_else(|| Some(named(month)? as i64 + 1))?;
        let year = match (digits(year, 4)?, year.len()) {
            (year, 4) if year < 9000 => year,
            // The spreadsheets' own rule for two-digit years.
            (year, 2) => year + if year < 70 { 2000 } else { 1900 },
            _ => return None,
        };
        Date::new(year as i16, month as i8, digits(day, 2)? as i8).ok()
    };
    let both = |date| (date, date);
    let readings = match () {
        () if digits(a, 4).is_some() && a.len() == 4 => both(build(a, b, c)),
        () if named(a).is_some() => both(build(c, a, b)),
        () if named(b).is_some() => both(build(c, b, a)),
        () => (build(c, b, a), build(c, a, b)),
    };
    (readings != (None, None)).then_some(readings)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings_of_a_moment() {
        let spellings = [
            "2018-01-19 14:05",
            "2018-01-19T14:05:00",
            "19-Jan-18 14:5",
            "Jan 19, 2018 2:05 PM",
            "19.01.2018 1405",
            "1/19/18 14:05",
            "2018-01-18 38:05",
            "2018-01-19T14:05+01:00",
        ];
        for text in spellings {
            assert_eq!(
                Clock::Dates.parse_time(text).map(|t| Clock::Dates.time(t)).as_deref(),
                Ok("2018-01-19 14:05"),
                "{text}"
            );
        }
    }

    #[test]
    fn noon_and_midnight_on_a_twelve_hour_clock() {
        assert_eq!(Clock::TimeOfDay.parse_time("12:00 am"), Ok(Time(0)));
        assert_eq!(Clock::TimeOfDay.parse_time("12 pm"), Ok(Time(0) + Span::HOUR.times(12)));
    }

    #[test]
    fn never_guesses_a_date() {
        assert!(Clock::Dates.parse_time("03/04/2026 10:00").unwrap_err().contains("2026-04-03 or 2026-03-04"));
        for text in ["2026-02-30 10:00", "2026-01-01 10:61", "13:00 pm", "tomorrow"] {
            assert!(Stamp::parse(text).is_err(), "{text}");
        }
    }
}
