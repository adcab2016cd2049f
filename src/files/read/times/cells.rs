//! The start and the end of each row as they are written, joined to their days.

use super::window;
use crate::options::BareTimes;
use crate::sheet::{Cell, CellKind, Row};
use crate::table::marks::is_placeholder;
use crate::table::{
    Bare, CellError, Holds, Key, Mapping, Table, TimeFormat, days, numbers, without_dummy_date,
};
use model::spelling::{folded, weekday_named};
use model::{Span, Stamp, Unit};

/// A time, or the field that is at fault and the cause.
pub type Written = Result<Stamp, (Key, CellError)>;

pub struct RowTimes {
    /// The start and the end. Where the table has only one of them, both are that.
    pub ends: [Written; 2],
    /// Whether the two have one day between them, or none, so that an earlier end is on the next.
    pub share_day: bool,
}

impl Mapping {
    /// A cell of a column of times that `holds` such as this.
    pub fn stamp(&self, cell: Cell, holds: Holds) -> Result<Stamp, CellError> {
        let (
            TimeFormat {
                bare, has_points, ..
            },
            style,
        ) = (self.times, self.numbers);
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
                    // A program that keeps 715 as a decimal number writes 715.0.
                    Some((whole, zeros))
                        if !has_points && zeros.bytes().all(|digit| digit == b'0') =>
                    {
                        whole.to_owned()
                    }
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

pub fn times(table: &Table) -> Vec<RowTimes> {
    let format = table.mapping.times;
    let may_lack_one = format.are_turns || table.mapping.has(Key::Link);
    let (start, end) = (table.mapping.of(Key::Start), table.mapping.of(Key::End));
    let read = |row: &Row, key: Key, columns: &[usize]| match *columns {
        [hour, minute] => Stamp::parse(&format!("{}:{}", row.text(hour), row.text(minute)))
            .map_err(|cause| (key, cause.into())),
        _ => table
            .mapping
            .stamp(row.cell(columns[0]), table.holds(columns[0]))
            .map_err(|cause| (key, cause)),
    };
    let ends = |row: &Row| {
        let is_blank = |columns: &[usize]| {
            columns.is_empty() || may_lack_one && is_placeholder(row.text(columns[0]))
        };
        let twice = |written: Written| [written.clone(), written];
        if start
            .iter()
            .any(|&column| row.cell(column).kind == CellKind::Fault)
        {
            twice(read(row, Key::Start, start))
        } else if window::is_unbooked(table, row) {
            twice(if table.mapping.has(Key::Duration) {
                window::earliest(table, row).map_err(|cause| (Key::Earliest, cause))
            } else {
                Err((
                    Key::Start,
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
                    |cause| twice(Err((Key::Start, CellError::Unreadable(cause)))),
                    |ends| ends.map(Ok),
                )
        } else if start.is_empty() || is_blank(start) && !is_blank(end) {
            twice(read(row, Key::End, end))
        } else if is_blank(end) || goes_by_length(table, row) {
            twice(read(row, Key::Start, start))
        } else if has_unknown_end(table, row) {
            let cause =
                "this would be a very long job, so the time may stand for an end that is not known";
            let advice = format!(
                "--column \"end={}\" reads it as midnight",
                table.heading_of(Key::End)
            );
            [
                read(row, Key::Start, start),
                Err((Key::End, CellError::Unsettled(cause.to_owned(), advice))),
            ]
        } else {
            [read(row, Key::Start, start), read(row, Key::End, end)]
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

/// Whether the job of `row` has a length in place of one of its ends.
pub fn goes_by_length(table: &Table, row: &Row) -> bool {
    let lacks_end = table
        .mapping
        .first(Key::End)
        .is_none_or(|end| row.text(end).is_empty());
    table.mapping.has(Key::Duration)
        && (lacks_end
            || !table.mapping.has(Key::Start)
            || has_unknown_end(table, row)
            || window::is_unbooked(table, row))
}

fn has_unknown_end(table: &Table, row: &Row) -> bool {
    table.mapping.times.midnight_is_unknown && ends_at_midnight(table, row)
}

/// At 00:00, and not at 24:00.
pub fn ends_at_midnight(table: &Table, row: &Row) -> bool {
    let stamp = |end| table.mapping.stamp(row.cell(end), table.holds(end));
    table.mapping.first(Key::End).map(stamp) == Some(Ok(Stamp::TimeOfDay(Span::ZERO)))
}

/// On a 12-hour clock without PM, the times before this are in the afternoon.
pub const FIRST_OF_MORNING: Span = Span::HOUR.times(7);

pub fn by_day(time: Span) -> Span {
    if time < FIRST_OF_MORNING {
        time + Span::HOUR.times(12)
    } else {
        time
    }
}

/// Gives each time its half of the day, and its day. Rows that `are_backwards` have their ends first.
pub fn complete(table: &Table, times: &mut [RowTimes], are_backwards: bool) {
    for row in times
        .iter_mut()
        .filter(|_| table.mapping.times.is_twelve_hour)
    {
        let [Ok(Stamp::TimeOfDay(start)), Ok(Stamp::TimeOfDay(end))] = row.ends else {
            continue;
        };
        let [new_start, mut new_end] = [start, end].map(by_day);
        // An end is the next such time on the dial, as in 12-8, or 6:30-7:30 in the evening.
        if new_end < new_start && !are_backwards {
            new_end = new_end + Span::HOUR.times(12);
        }
        row.ends = [new_start, new_end].map(|time| Ok(Stamp::TimeOfDay(time)));
    }
    join_days(table, times);
}

/// Puts each time of day on the day that its row gives it.
fn join_days(table: &Table, times: &mut [RowTimes]) {
    let is_ordinal = table.mapping.of(Key::Day).len() == 1
        && table.mapping.of(Key::Day).iter().all(|&column| {
            table
                .filled(column)
                .all(|cell| days::ordinal(cell.text).is_some())
        });
    let counts_from_zero = is_ordinal
        && table
            .rows
            .iter()
            .any(|row| days::ordinal(row.text(table.mapping.of(Key::Day)[0])) == Some(0));
    let year = (table.mapping.of(Key::Day).len() == 2).then(|| table.likely_year());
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
    let mut day = |row: &Row, key: Key| -> Option<Written> {
        let text = match table.text(row, key) {
            Ok(text)
                if !table.mapping.has(key)
                    || key == Key::EndDay && text.is_empty() && table.mapping.has(Key::Day) =>
            {
                return None;
            }
            Ok(text) => text,
            Err(cause) => return Some(Err((key, cause.into()))),
        };
        let last = &mut last[usize::from(key == Key::EndDay)];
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
        let (mut of_start, of_end) = (day(row, Key::Day), day(row, Key::EndDay));
        // A departure without its arrival has only its own day.
        of_start.take_if(|day| {
            day.is_err() && of_end.is_some() && window::is_blank(table, row, Key::Start)
        });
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
        for ((end, day), key) in times.ends.iter_mut().zip(days).zip([Key::Start, Key::End]) {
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
