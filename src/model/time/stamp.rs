//! One time as somebody typed it, before it is known which clock and date order apply.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::spelling::{WEEKDAY_NAMES, digits, folded, weekday_named, weekday_of, written_date};
use super::zone::Zone;
use crate::basics::number::{LARGEST, ONE, format_millionths, parse_millionths};
use crate::{Clock, NumberError, Span, Time};

/// What stands between the two ends of a range, the plainest last.
const RANGE_MARKS: [&str; 12] = [
    "..", "–", "—", "~", "〜", " to ", " bis ", " until ", " a ", " - ", "-", "/",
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
    /// A weekday and a time, counted from the start of Monday.
    Weekly(Span),
    /// A date under each [`DateOrder`] (at least one reads), and the time and UTC offset if given.
    Dated {
        day_first: Option<Date>,
        month_first: Option<Date>,
        time: Option<Span>,
        offset: Option<Span>,
    },
}

/// Why a text is no [`Stamp`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StampError {
    #[error("a time is needed")]
    Empty,
    #[error(transparent)]
    Number(NumberError),
    #[error("\"{0}\" is not a time or a date")]
    Malformed(String),
    /// With the weekday that is written beside the date, from 0 for Monday.
    #[error("{date} is a {}, not a {}", WEEKDAY_NAMES[weekday_of(*.date)], WEEKDAY_NAMES[*.written])]
    Weekday { date: Date, written: usize },
    /// A [`DateOrder`] would settle it.
    #[error("this may be {0} or {1}; write it so")]
    Ambiguous(Date, Date),
    /// In the order that it was read in.
    #[error("this is no date{}", match .0 {
        Some(DateOrder::DayFirst) => " with the day first",
        Some(DateOrder::MonthFirst) => " with the month first",
        None => "",
    })]
    NoDate(Option<DateOrder>),
    #[error("found {found} where the other times are {}", .clock.example())]
    OtherKind { found: String, clock: Clock },
    #[error("the clocks of {} skip {}", .0.name(), Clock::Dates.time(*.1))]
    Skipped(Zone, Time),
}

impl From<StampError> for String {
    fn from(error: StampError) -> Self {
        error.to_string()
    }
}

impl Stamp {
    pub fn parse(text: &str) -> Result<Self, StampError> {
        let text = text.trim();
        if text.is_empty() {
            return Err(StampError::Empty);
        }
        if text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte))
            && let Ok(number) = parse_millionths(text)
        {
            return Ok(Self::Number(number));
        }
        let lower = folded(text);
        let read = time_of_day(&lower).map(|time| Ok(Self::TimeOfDay(time)));
        read.or_else(|| dated(&lower))
            .or_else(|| weekly(&lower).map(Ok))
            .or_else(|| time_then_date(&lower))
            .unwrap_or_else(|| match parse_millionths(text) {
                Err(cause) if text.parse::<f64>().is_ok() => Err(StampError::Number(cause)),
                _ => Err(StampError::Malformed(text.to_owned())),
            })
    }

    /// Reads text that is known to be on a clock, where `945`, `9.45`, `9h` and `9` are times of day too.
    pub fn parse_on_clock(text: &str) -> Result<Self, StampError> {
        let lower = folded(text.trim());
        let (time, days) = split_days(&lower);
        let hours = || {
            digits(time, 2)
                .filter(|&hours| hours < 48)
                .map(|hours| Span::HOUR.times(hours))
        };
        match hours().or_else(|| terse_time(time)) {
            Some(time) => Ok(Self::TimeOfDay(time + days)),
            None => Self::parse_date(text),
        }
    }

    /// Reads text that is known to have a date, where `20270315` and `202703150830` are dates too.
    pub fn parse_date(text: &str) -> Result<Self, StampError> {
        let is_compact = matches!(text.len(), 8 | 12 | 14) && digits(text, 14).is_some();
        let compact = is_compact
            .then(|| dated(format!("{} {}", &text[..8], &text[8..]).trim()))
            .flatten();
        compact.unwrap_or_else(|| Self::parse(text))
    }

    /// The two ends of `09:00-10:30`, `9 to 11am` or `13 Mar 2027 – 15 Mar 2027`.
    pub fn parse_range(text: &str) -> Option<[Self; 2]> {
        let lower = folded(text);
        let cuts = RANGE_MARKS
            .iter()
            .flat_map(|mark| lower.match_indices(mark))
            .take(16);
        cuts.map(|(at, mark)| (lower[..at].trim(), lower[at + mark.len()..].trim()))
            .find_map(|(from, to)| {
                let end = |text| {
                    Self::parse_on_clock(text)
                        .ok()
                        .filter(|stamp| !matches!(stamp, Self::Number(_)))
                };
                let (mut first, last) = (end(from)?, end(to)?);
                let half_day = Span::HOUR.times(12);
                // In `1-3pm`, the `pm` is for both.
                if let (Self::TimeOfDay(from_time), Self::TimeOfDay(to_time)) = (first, last)
                    && split_half_day(to).is_some()
                    && split_half_day(from).is_none()
                    && from_time + half_day < to_time
                {
                    first = Self::TimeOfDay(from_time + half_day);
                }
                (first.clock() == last.clock()
                    || last.clock() == Clock::TimeOfDay && !first.is_whole_day())
                .then_some([first, last])
            })
    }

    /// Reads `h:m` or `h:m:s`; the hours may pass 24.
    pub fn parse_clock(text: &str) -> Option<Span> {
        let mut parts = text.split(':').map(str::trim);
        let (hours, minutes) = (digits(parts.next()?, 8)?, digits(parts.next()?, 2)?);
        let seconds = parts
            .next()
            .map_or(Some(0), |seconds| parse_millionths(seconds).ok())?;
        let total = Span::HOUR.times(hours) + Span::MINUTE.times(minutes) + Span(seconds);
        (parts.next().is_none()
            && minutes < 60
            && (0..60 * ONE).contains(&seconds)
            && total.0 <= LARGEST)
            .then_some(total)
    }

    /// The clock that this is written for.
    pub fn clock(&self) -> Clock {
        match self {
            Self::Number(_) => Clock::Numbers,
            Self::TimeOfDay(_) => Clock::TimeOfDay,
            Self::Weekly(_) => Clock::Week,
            Self::Dated { .. } => Clock::Dates,
        }
    }

    /// Whether it is a date without a time.
    pub fn is_whole_day(&self) -> bool {
        matches!(self, Self::Dated { time: None, .. })
    }

    pub fn offset(&self) -> Option<Span> {
        if let Self::Dated { offset, .. } = self {
            *offset
        } else {
            None
        }
    }

    /// The moment on `clock`. A date that reads both ways needs an `order`.
    pub fn on(self, clock: Clock, order: Option<DateOrder>) -> Result<Time, StampError> {
        let expected = |found: &str| {
            let found = found.to_owned();
            Err(StampError::OtherKind { found, clock })
        };
        match (self, clock) {
            (Self::Number(number), Clock::Numbers) => Ok(Time(number)),
            (Self::TimeOfDay(span), Clock::TimeOfDay | Clock::Week)
            | (Self::Weekly(span), Clock::Week) => Ok(Time(span.0)),
            (Self::Dated { offset, .. }, Clock::Zoned(zone)) => {
                let wall = self.on(Clock::Dates, order)?;
                offset.map_or_else(|| zone.first_showing(wall), |offset| Ok(wall - offset))
            }
            (
                Self::Dated {
                    day_first,
                    month_first,
                    time,
                    ..
                },
                Clock::Dates,
            ) => {
                let date = match (order, day_first, month_first) {
                    (Some(DateOrder::DayFirst), date, _)
                    | (Some(DateOrder::MonthFirst), _, date) => date,
                    (None, Some(a), Some(b)) if a != b => return Err(StampError::Ambiguous(a, b)),
                    (None, a, b) => a.or(b),
                };
                let date = date.ok_or(StampError::NoDate(order))?;
                Ok(Time::from_civil(date.at(0, 0, 0, 0)) + time.unwrap_or_default())
            }
            (Self::Number(number), _) => {
                expected(&format!("the number {}", format_millionths(number)))
            }
            (Self::TimeOfDay(_), _) => expected("a time of day"),
            (Self::Weekly(_), _) => expected("a weekday"),
            (Self::Dated { .. }, _) => expected("a date"),
        }
    }

    /// Reads `0830` as half past eight.
    pub fn parse_military(text: &str) -> Option<Span> {
        let number = digits(text, 4)?;
        (number % 100 < 60 && number < 4800)
            .then(|| Span::HOUR.times(number / 100) + Span::MINUTE.times(number % 100))
    }
}

/// Parts `02:10+1` into its time and the days that it adds.
fn split_days(text: &str) -> (&str, Span) {
    let split = || {
        let (time, days) = text.rsplit_once('+')?;
        let days = digits(days.trim_end_matches([')', ' ', 'd', 'a', 'y', 's']), 1)?;
        Some((time.trim_end_matches(['(', ' ']), Span::DAY.times(days)))
    };
    split().unwrap_or((text, Span::ZERO))
}

/// Parts `2:30 pm` into its time and the start of its half of the day.
fn split_half_day(text: &str) -> Option<(&str, Span)> {
    let halves = [
        (0, ["am", "a.m.", "a. m.", "a"], ["上午", "午前"]),
        (12, ["pm", "p.m.", "p. m.", "p"], ["下午", "午後"]),
    ];
    halves.into_iter().find_map(|(hours, after, before)| {
        let time = after.iter().find_map(|mark| text.strip_suffix(mark));
        let time = time.or_else(|| before.iter().find_map(|mark| text.strip_prefix(mark)))?;
        Some((time.trim(), Span::HOUR.times(hours)))
    })
}

/// `14:30`, `14h30`, `2:30 pm`, `14.30 Uhr` or `02:10+1`.
fn time_of_day(text: &str) -> Option<Span> {
    let (text, days) = split_days(text);
    let any = |time: &str| {
        let hours = || digits(time, 2).map(|hours| Span::HOUR.times(hours));
        Stamp::parse_clock(time)
            .or_else(hours)
            .or_else(|| terse_time(time))
    };
    let half_day = Span::HOUR.times(12);
    let time = if let Some((time, base)) = split_half_day(text) {
        Span(any(time).filter(|&time| time < half_day + Span::HOUR)?.0 % half_day.0) + base
    } else if let Some(time) = text
        .strip_suffix("uhr")
        .or_else(|| text.strip_suffix("uur"))
    {
        any(time.trim())?
    } else if text == "noon" {
        half_day
    } else if text.contains(':') {
        Stamp::parse_clock(text.trim_end_matches(['h', 'r', 's']))?
    } else if text.contains(['h', '時', '时', '点']) {
        let minutes = if text.ends_with(['時', '时', '点']) {
            "0"
        } else {
            ""
        };
        Stamp::parse_clock(
            &(text
                .trim_end_matches('分')
                .replacen(['h', '時', '时', '点'], ":", 1)
                + minutes),
        )?
    } else {
        // Only a time is followed by days.
        terse_time(text).filter(|_| days > Span::ZERO)?
    };
    Some(time + days).filter(|time| time.0 <= LARGEST)
}

/// `0945`, `094500`, `9.45` or `9h`, which are times only where nothing else makes sense.
fn terse_time(text: &str) -> Option<Span> {
    let bare = text.trim_end_matches(['h', 'r', 's', ' ']);
    match (bare.split_once(['.', ',']), bare.len()) {
        (Some((hours, minutes)), _) if minutes.len() == 2 && digits(hours, 2).is_some() => {
            Stamp::parse_military(&format!("{hours}{minutes}"))
        }
        (None, 1 | 2) if bare != text => digits(bare, 2).map(|hours| Span::HOUR.times(hours)),
        (None, 3 | 4) => Stamp::parse_military(bare),
        (None, 6) if digits(bare, 6)? % 100 < 60 => {
            Some(Stamp::parse_military(&bare[..4])? + Span::UNIT.times(digits(&bare[4..], 2)?))
        }
        _ => None,
    }
}

/// `Tue 09:00`.
fn weekly(text: &str) -> Option<Stamp> {
    let (day, time) = text.split_once(' ')?;
    let time = time_of_day(time.trim()).or_else(|| terse_time(time.trim()))?;
    Some(Stamp::Weekly(
        Span::DAY.times(weekday_named(day)? as i64) + time,
    ))
}

/// A date, alone or followed by a time. It is an error if it names the wrong weekday.
fn dated(text: &str) -> Option<Result<Stamp, StampError>> {
    let cuts = text
        .match_indices([' ', 't', '/', ':'])
        .map(|(at, _)| (&text[..at], text[at + 1..].trim()));
    let whole = (!text.contains(':')).then_some((text, ""));
    whole
        .into_iter()
        .chain(cuts.filter(|(date, _)| date.len() > 5))
        .take(12)
        .find_map(|(date, rest)| {
            let date = written_date(date)?;
            let (rest, offset) = split_offset(without_word_for_at(rest));
            let time = if rest.is_empty() {
                None
            } else {
                Some(time_of_day(rest).or_else(|| terse_time(rest))?)
            };
            if time.unwrap_or_default() > Span::DAY.times(2) {
                return None;
            }
            let fits = |day: &Date| {
                date.weekday
                    .is_none_or(|weekday| weekday == weekday_of(*day))
            };
            Some(
                match (date.day_first.filter(fits), date.month_first.filter(fits)) {
                    (None, None) => Err(StampError::Weekday {
                        date: date.day_first.or(date.month_first)?,
                        written: date.weekday?,
                    }),
                    (day_first, month_first) => Ok(Stamp::Dated {
                        day_first,
                        month_first,
                        time,
                        offset,
                    }),
                },
            )
        })
}

/// `09:00 - Monday 15 March 2027`, or `2:30 pm on 15/03/2027`.
fn time_then_date(text: &str) -> Option<Result<Stamp, StampError>> {
    let mut cuts = text
        .match_indices([' ', ','])
        .take(3)
        .map(|(at, _)| text.split_at(at));
    cuts.find_map(|(time, date)| {
        let date = date.trim_start_matches([' ', ',', '-', '–', '@']);
        let date = ["on ", "am ", "le ", "el "]
            .iter()
            .find_map(|word| {
                date.strip_prefix(word)
                    .filter(|_| *word != "am " || time.ends_with("uhr"))
            })
            .unwrap_or(date);
        time_of_day(time).and(written_date(date))?;
        dated(&format!("{date} {time}"))
    })
}

/// Drops the word between a date and its time.
fn without_word_for_at(text: &str) -> &str {
    let words = [
        "at ", "um ", "om ", "a las ", "a ", "as ", "alle ", "ore ", "klo ", "kl. ", "kl ",
        "godz. ", "v ",
    ];
    words
        .iter()
        .find_map(|word| text.strip_prefix(word))
        .unwrap_or(text)
}

fn split_offset(text: &str) -> (&str, Option<Span>) {
    if let Some(time) = text.strip_suffix('z').or_else(|| text.strip_suffix("utc")) {
        return (time.trim(), Some(Span::ZERO));
    }
    let split = || {
        let (time, offset) = text.split_at(text.rfind(['+', '-']).filter(|&at| at > 0)?);
        let size = &offset[1..];
        let hours = || digits(size, 2).map(|hours| Span::HOUR.times(hours));
        let size = Stamp::parse_clock(size)
            .or_else(hours)
            .or_else(|| Stamp::parse_military(size))?;
        (size <= Span::HOUR.times(14)).then(|| {
            (
                time.trim(),
                Some(size.times(if offset.starts_with('-') { -1 } else { 1 })),
            )
        })
    };
    split().unwrap_or((text, None))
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
            "Fri 19 Jan 2018 14:05",
            "Friday, January 19th, 2018 at 2:05pm",
            "19JAN18 1405",
            "20180119T140500",
            "Fr., 19.01.2018 14.05 Uhr",
            "vendredi 19 janvier 2018 14h05",
            "19 de enero de 2018 14:05",
            "2018年1月19日(金) 14時05分",
            "２０１８/０１/１９ １４：０５",
        ];
        for text in spellings {
            assert_eq!(
                Clock::Dates
                    .parse_time(text)
                    .map(|t| Clock::Dates.time(t))
                    .as_deref(),
                Ok("2018-01-19 14:05"),
                "{text}"
            );
        }
    }

    #[test]
    fn noon_and_midnight_on_a_twelve_hour_clock() {
        assert_eq!(Clock::TimeOfDay.parse_time("12:00 am"), Ok(Time(0)));
        assert_eq!(
            Clock::TimeOfDay.parse_time("12 pm"),
            Ok(Time(0) + Span::HOUR.times(12))
        );
    }

    #[test]
    fn reads_ranges() {
        for text in [
            "13:00-15:30",
            "1300–1530",
            "13.00 - 15.30 Uhr",
            "1-3:30pm",
            "13h à 15h30",
            "1 PM to 3:30 PM",
        ] {
            let minutes = [780, 930].map(|minutes| Stamp::TimeOfDay(Span::MINUTE.times(minutes)));
            assert_eq!(Stamp::parse_range(text), Some(minutes), "{text}");
        }
        assert_eq!(Stamp::parse_range("2027-03-15"), None);
    }

    #[test]
    fn never_guesses_a_date() {
        assert!(
            Clock::Dates
                .parse_time("03/04/2026 10:00")
                .unwrap_err()
                .contains("2026-04-03 or 2026-03-04")
        );
        for text in [
            "Tue 15 Mar 2027",
            "2026-02-30 10:00",
            "2026-01-01 10:61",
            "13:00 pm",
            "tomorrow",
        ] {
            assert!(Stamp::parse(text).is_err(), "{text}");
        }
    }
}
