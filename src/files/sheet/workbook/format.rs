//! What a cell's number format says about its meaning.

use calamine::{Data, ExcelDateTime};
use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::sheet::CellKind;
use model::{Clock, Span, Time, Unit};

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
}

impl Format {
    pub fn of(code: &str) -> Self {
        let code = code
            .split(';')
            .next()
            .unwrap_or_default()
            .to_lowercase()
            .replace(['"', '\\'], "");
        let code = code
            .strip_prefix("[$")
            .and_then(|rest| rest.split_once(']'))
            .map_or(&*code, |(_, rest)| rest);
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
            Data::DateTime(moment) => self.moment(moment),
            Data::DurationIso(iso) => iso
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

fn clock(seconds: f64) -> String {
    Clock::TimeOfDay.time(Time(0) + Span::UNIT.times(seconds.round().clamp(-1e11, 1e11) as i64))
}
