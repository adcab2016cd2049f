//! What a cell's number format says about its meaning.

use calamine::{Data, ExcelDateTime};
use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::sheet::CellKind;
use model::{Clock, Span, Stamp, Time, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Plain,
    /// `0000`, which shows so many digits.
    Padded(usize),
    /// `00":"00`, which shows 830 as a time.
    HoursAndMinutes,
    /// `0.00`, where 8.3 may be half past eight.
    TwoDecimals,
    PerCent,
    /// `0.0 "h"`.
    Measure(Unit),
    /// `dddd`, which shows a date as its weekday.
    Weekday,
    /// `hh:mm`, which shows no days.
    TimeOfDay,
}

impl Format {
    pub fn of(code: &str) -> Self {
        let code = shown_part(code);
        let (number, rest) =
            code.split_at(code.find(|c| !"0#?.,".contains(c)).unwrap_or(code.len()));
        let rest = rest.trim_start_matches("general");
        match (number, rest.trim_matches([' ', '.'])) {
            ("0.00", "") => Self::TwoDecimals,
            (_, "") if number.len() > 1 && number.bytes().all(|digit| digit == b'0') => {
                Self::Padded(number.len())
            }
            ("0" | "00" | "#0" | "##", ":00") => Self::HoursAndMinutes,
            (_, "%") => Self::PerCent,
            ("", "ddd" | "dddd") => Self::Weekday,
            ("", time) if is_time_of_day(time) => Self::TimeOfDay,
            // After a number, `m` is more often metres.
            (_, "m") => Self::Plain,
            (_, unit) => Unit::named(unit).map_or(Self::Plain, Self::Measure),
        }
    }

    pub fn show(self, data: &Data) -> (String, CellKind) {
        let text = match data {
            Data::Float(number) => return self.number(*number),
            Data::Int(number) => return self.number(*number as f64),
            Data::Error(error) => return (error.to_string(), CellKind::Error),
            Data::DateTime(moment) if self == Self::TimeOfDay && moment.as_f64() >= 1.0 => {
                return (self.moment(moment), CellKind::HiddenDay);
            }
            Data::DateTime(moment) => self.moment(moment),
            Data::DateTimeIso(iso) => to_the_second(iso).unwrap_or_else(|| iso.clone()),
            Data::DurationIso(iso) => without_long_fraction(iso)
                .parse::<SignedDuration>()
                .map_or_else(|_| iso.clone(), |length| clock(length.as_secs_f64())),
            other => other.to_string(),
        };
        (text, CellKind::Text)
    }

    fn number(self, number: f64) -> (String, CellKind) {
        // Spreadsheets keep 15 significant digits; the rest is binary noise.
        let exact = |number: f64| match number.fract() {
            0.0 => number.to_string(),
            _ => format!("{number:.14e}")
                .parse::<f64>()
                .unwrap_or(number)
                .to_string(),
        };
        let (text, is_count) = (
            exact(number),
            number.fract() == 0.0 && (0.0..1e15).contains(&number),
        );
        let text = match self {
            Self::Padded(width) if is_count => format!("{text:0>width$}"),
            Self::HoursAndMinutes if is_count => {
                return (
                    format!("{:02}:{:02}", number as u64 / 100, number as u64 % 100),
                    CellKind::Text,
                );
            }
            Self::TwoDecimals
                if text
                    .split_once('.')
                    .is_some_and(|(_, decimals)| decimals.len() == 1) =>
            {
                text + "0"
            }
            Self::PerCent => exact(number * 100.0) + "%",
            Self::Measure(unit) => format!("{text} {}", unit.plural()),
            _ => text,
        };
        (text, CellKind::Number)
    }

    fn moment(self, moment: &ExcelDateTime) -> String {
        let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
        let exact = DateTime::new(
            year as i16,
            month as i8,
            day as i8,
            hour as i8,
            minute as i8,
            second as i8,
            0,
        );
        let days = moment.as_f64();
        if self == Self::Weekday && (1.0..8.0).contains(&days) {
            // To a spreadsheet, day 1 is a Sunday.
            return model::spelling::WEEKDAY_NAMES[(days as usize + 5) % 7].to_owned();
        } else if moment.is_duration() || days < 366.0 {
            // Nothing is planned for the calendar's first year, so this is a time of day or a length.
            return clock(days * 86_400.0);
        }
        match exact.map(|exact| Time::from_civil(exact) + Span::UNIT.times((milli >= 500).into())) {
            Ok(time) if time.since_midnight() == Span::ZERO => time.civil().date().to_string(),
            Ok(time) => Clock::Dates.time(time),
            Err(_) => days.to_string(),
        }
    }
}

/// The part of a format's `code` for positive numbers, in lower case, without its quotation marks, padding, colour and
/// locale.
fn shown_part(code: &str) -> String {
    let (mut shown, mut letters) = (String::new(), code.chars());
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '"' => shown.extend(letters.by_ref().take_while(|&letter| letter != '"')),
            '\\' => shown.extend(letters.next()),
            '_' | '*' => _ = letters.next(),
            '[' => {
                let inner = String::from_iter(letters.by_ref().take_while(|&letter| letter != ']'));
                // `[h]` counts on past a day.
                if inner.chars().all(|letter| "hmsHMS".contains(letter)) {
                    shown.extend(["[", &inner, "]"]);
                }
            }
            _ => shown.push(letter),
        }
    }
    shown.trim().to_lowercase()
}

fn is_time_of_day(code: &str) -> bool {
    code.starts_with('h') && code.contains('m') && !code.contains(['d', 'y'])
}

/// Keeps six decimals of the seconds. Strict workbooks have twenty, most of them binary noise.
fn without_long_fraction(iso: &str) -> String {
    let Some((whole, rest)) = iso.split_once('.') else {
        return iso.to_owned();
    };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    format!("{whole}.{}{}", &rest[..digits.min(6)], &rest[digits..])
}

/// A time or a moment whose seconds have a fraction.
fn to_the_second(iso: &str) -> Option<String> {
    let short = Some(without_long_fraction(iso)).filter(|_| iso.contains('.'))?;
    let stamp = Stamp::parse(&short)
        .ok()
        .filter(|stamp| stamp.offset().is_none())?;
    let time = stamp.on(stamp.clock(), None).ok()? + Span(Span::UNIT.0 / 2);
    Some(stamp.clock().time(time.floor(Span::UNIT)))
}

fn clock(seconds: f64) -> String {
    Clock::TimeOfDay.time(Time(0) + Span::UNIT.times(seconds.round().clamp(-1e11, 1e11) as i64))
}
