//! The start and the end of each row as they are written, joined to their days.

use super::bare::Bare;
use super::windows;
use crate::import::contents::{Holds, without_dummy_date};
use crate::import::days;
use crate::import::mapping::{DAY, DURATION, EARLIEST, END, END_DAY, START};
use crate::import::numbers::{self, CellError, NumberStyle};
use crate::import::options::BareTimes;
use crate::import::table::Table;
use crate::sheet::{Cell, CellKind, Row};
use model::spelling::{folded, weekday_named};
use model::{Span, Stamp, Unit};

/// A time, or the field that is at fault and the cause.
pub type Written = Result<Stamp, (&'static str, CellError)>;

pub struct RowTimes {
    /// The start and the end. Where the table has only one of them, both are that.
    pub ends: [Written; 2],
    /// Whether the two have one day between them, or none, so that an earlier end is on the next.
    pub share_day: bool,
}

/// How the table writes its times.
#[derive(Clone, Copy)]
pub struct Spelling {
    bare: Option<Bare>,
    has_points: bool,
    style: NumberStyle,
}

impl Spelling {
    pub fn of(table: &Table, bare: Option<Bare>, style: NumberStyle) -> Self {
        let columns = || table.mapping.of(START).iter().chain(table.mapping.of(END));
        let has_point =
            |row: &Row| columns().any(|&column| row.text(column).contains(['.', ',', ':']));
        let has_points = bare.is_some() && table.rows.iter().any(|row| has_point(row));
        Self {
            bare,
            has_points,
            style,
        }
    }

    pub fn stamp(self, cell: Cell, holds: Holds) -> Result<Stamp, CellError> {
        let Self {
            bare,
            has_points,
            style,
        } = self;
        let text = cell.sound()?.text;
        let stamp = match bare.filter(|_| {
            !text.contains(':') && numbers::is_number(text.split(' ').next().unwrap_or(text))
        }) {
            Some(Bare::As(BareTimes::Numbers)) => Stamp::parse(&style.plain(cell)?),
            Some(_) if !numbers::is_number(text) => Stamp::parse_on_clock(text),
            Some(Bare::Serial) => days::from_serial(text).map_or_else(|| Stamp::parse(text), Ok),
            Some(Bare::As(BareTimes::Hours)) => {
                Ok(Stamp::TimeOfDay(style.length(cell, Unit::Hours)?))
            }
            Some(Bare::As(BareTimes::Minutes)) => {
                Ok(Stamp::TimeOfDay(style.length(cell, Unit::Minutes)?))
            }
            Some(Bare::As(BareTimes::HoursAndMinutes)) => {
                let whole = match text.split_once(['.', ',']) {
                    Some((hours, minutes)) if minutes.len() < 3 => format!("{hours}{minutes:0<2}"),
                    // Among times such as 9.30 or 9:30, a bare 9 is nine o'clock. Among times such as 930, it is just after midnight.
                    None if has_points && text.len() < 3 => format!("{text}00"),
                    _ => text.to_owned(),
                };
                let time = Stamp::parse_military(&whole)
                    .ok_or_else(|| format!("{text} is not a time of day such as 0830"))?;
                Ok(Stamp::TimeOfDay(time))
            }
            None if holds == Holds::Dates || holds == Holds::Moments => Ok(days::date(text)?),
            None if holds == Holds::Times && !numbers::is_number(text) => {
                Stamp::parse_on_clock(text).map(without_dummy_date)
            }
            None => Stamp::parse(text),
        };
        Ok(stamp?)
    }
}

pub fn times(table: &Table, spelling: Spelling, may_lack_one: bool) -> Vec<RowTimes> {
    let (start, end) = (table.mapping.of(START), table.mapping.of(END));
    let read = |row: &Row, key: &'static str, columns: &[usize]| match *columns {
        [hour, minute] => Stamp::parse(&format!("{}:{}", row.text(hour), row.text(minute)))
            .map_err(|cause| (key, cause.into())),
        _ => spelling
            .stamp(row.cell(columns[0]), table.holds(columns[0]))
            .map_err(|cause| (key, cause)),
    };
    let ends = |row: &Row| {
        let is_blank = |columns: &[usize]| {
            columns.is_empty() || may_lack_one && matches!(row.text(columns[0]), "" | "-")
        };
        let twice = |written: Written| [written.clone(), written];
        if start
            .iter()
            .any(|&column| row.cell(column).kind == CellKind::Fault)
        {
            twice(read(row, START, start))
        } else if windows::is_unbooked(table, row) {
            twice(if table.mapping.has(DURATION) {
                windows::written(table, row, EARLIEST, spelling).map_err(|cause| (EARLIEST, cause))
            } else {
                Err((
                    START,
                    "a job without a start needs a length, and no column gives one"
                        .to_owned()
                        .into(),
                ))
            })
        } else if start == end {
            let range = |text| {
                Stamp::parse_range(text)
                    .ok_or_else(|| format!("\"{text}\" is not a period such as 09:00-10:30"))
            };
            row.cell(start[0])
                .sound()
                .and_then(|cell| range(cell.text))
                .map_or_else(
                    |cause| twice(Err((START, CellError::Unreadable(cause)))),
                    |ends| ends.map(Ok),
                )
        } else if is_blank(end) || goes_by_length(table, row) {
            twice(read(row, START, start))
        } else if is_blank(start) {
            twice(read(row, END, end))
        } else {
            [read(row, START, start), read(row, END, end)]
        }
    };
    table
        .rows
        .iter()
        .map(|row| RowTimes {
            ends: ends(row),
            share_day: false,
        })
        .collect()
}

/// Whether the job of `row` ends after its length, and not at a time of its own.
pub fn goes_by_length(table: &Table, row: &Row) -> bool {
    table.mapping.has(DURATION)
        && (table
            .mapping
            .first(END)
            .is_none_or(|end| row.text(end).is_empty())
            || windows::is_unbooked(table, row))
}

/// Puts each time of day on the day that its row gives it.
pub fn join_days(table: &Table, times: &mut [RowTimes]) {
    let is_ordinal = table.mapping.of(DAY).len() == 1
        && table.mapping.of(DAY).iter().all(|&column| {
            table
                .filled(column)
                .all(|cell| days::ordinal(cell.text).is_some())
        });
    let counts_from_zero = is_ordinal
        && table
            .rows
            .iter()
            .any(|row| days::ordinal(row.text(table.mapping.of(DAY)[0])) == Some(0));
    let year = (table.mapping.of(DAY).len() == 2).then(|| table.likely_year());
    let read = |text: &str| match (
        weekday_named(&folded(text)),
        days::ordinal(text).filter(|_| is_ordinal),
    ) {
        _ if text.is_empty() => Err("a day is needed".to_owned()),
        (Some(weekday), _) => Ok(Stamp::Weekly(Span::DAY.times(weekday as i64))),
        (_, Some(number)) => Ok(Stamp::TimeOfDay(
            Span::DAY.times(number - i64::from(!counts_from_zero)),
        )),
        _ => match days::date(text)
            .or_else(|cause| days::date(&format!("{} {text}", year.ok_or(cause)?)))?
        {
            Stamp::TimeOfDay(_) => Err(format!("\"{text}\" is not a date")),
            stamp => Ok(stamp),
        },
    };
    // Most rows have the day of the row before.
    let mut last: [Option<(String, Written)>; 2] = [None, None];
    let mut day = |row: &Row, key: &'static str| -> Option<Written> {
        let text = match table.text(row, key) {
            Ok(text)
                if !table.mapping.has(key)
                    || key == END_DAY && text.is_empty() && table.mapping.has(DAY) =>
            {
                return None;
            }
            Ok(text) => text,
            Err(cause) => return Some(Err((key, cause.into()))),
        };
        let last = &mut last[usize::from(key == END_DAY)];
        last.take_if(|(known, _)| *known != text);
        Some(
            last.get_or_insert_with(|| {
                (
                    text.to_string(),
                    read(&text).map_err(|cause| (key, cause.into())),
                )
            })
            .1
            .clone(),
        )
    };
    for (row, times) in table.rows.iter().zip(times) {
        let (of_start, of_end) = (day(row, DAY), day(row, END_DAY));
        let own = times.ends[0]
            .clone()
            .ok()
            .filter(|start| matches!(start, Stamp::Dated { .. } | Stamp::Weekly(_)))
            .map(Ok);
        times.share_day = matches!(times.ends[1], Ok(Stamp::TimeOfDay(_)))
            && (of_end.is_none() || of_start.is_none() && own.is_none());
        let days = [
            of_start.clone().or(of_end.clone()),
            of_end.or(of_start).or(own),
        ];
        for ((end, day), key) in times.ends.iter_mut().zip(days).zip([START, END]) {
            *end = match (&*end, day) {
                (Ok(Stamp::TimeOfDay(time)), Some(day)) => day.map(|day| on_day(day, *time)),
                // A time with a UTC offset reads only after its date.
                (
                    Err(_),
                    Some(Ok(Stamp::Dated {
                        day_first,
                        month_first,
                        ..
                    })),
                ) => {
                    let text = table.text(row, key).unwrap_or_default();
                    match Stamp::parse(&format!("2000-01-01 {text}")) {
                        Ok(Stamp::Dated {
                            time,
                            offset: offset @ Some(_),
                            ..
                        }) => Ok(Stamp::Dated {
                            day_first,
                            month_first,
                            time,
                            offset,
                        }),
                        _ => continue,
                    }
                }
                _ => continue,
            };
        }
    }
}

pub fn on_day(day: Stamp, time: Span) -> Stamp {
    match day {
        Stamp::Dated {
            day_first,
            month_first,
            offset,
            ..
        } => Stamp::Dated {
            day_first,
            month_first,
            time: Some(time),
            offset,
        },
        Stamp::Weekly(since_monday) => {
            Stamp::Weekly(Span(since_monday.0 - since_monday.0 % Span::DAY.0) + time)
        }
        Stamp::TimeOfDay(days) => Stamp::TimeOfDay(days + time),
        Stamp::Number(_) => day,
    }
}
