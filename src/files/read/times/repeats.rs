//! One row for several jobs: the days of a season, or of a week.

use super::{Moment, Stretch};
use crate::sheet::Row;
use crate::table::{Key, Table, days};
use crate::{Diagnostic, limits};
use model::spelling::{weekday_named, weekday_of};
use model::{Clock, DateOrder, Span, Time, Weekdays, parse_flag};

/// Each stretch, which lies on its first day or on none, on every day that its row names.
pub fn spread(
    table: &Table,
    stretches: Vec<Stretch>,
    order: Option<DateOrder>,
    problems: &mut Vec<Diagnostic>,
) -> Result<Vec<Stretch>, Diagnostic> {
    let mut jobs = Vec::new();
    for stretch in stretches {
        let row = &table.rows[stretch.row];
        match shifts(table, row, order) {
            Ok(shifts) => jobs.extend(shifts.into_iter().map(|days| {
                let moved = |moment: Moment| Moment {
                    wall: moment.wall + Span::DAY.times(days),
                    ..moment
                };
                Stretch {
                    start: moved(stretch.start),
                    end: moved(stretch.end),
                    ..stretch
                }
            })),
            Err((key, cause)) => problems.push(table.problem_in(row, key, cause)),
        }
        limits::at_most(jobs.len(), limits::JOBS, "jobs").map_err(|cause| table.problem(cause))?;
    }
    Ok(jobs)
}

/// In days.
fn shifts(table: &Table, row: &Row, order: Option<DateOrder>) -> Result<Vec<i64>, (Key, String)> {
    let weekdays = weekdays(table, row).map_err(|cause| (Key::Weekdays, cause))?;
    if !table.mapping.has(Key::Day) {
        return Ok(weekdays.days().map(|day| day as i64).collect());
    }
    let day = |key: Key| -> Result<Time, _> {
        let stamp = table.text(row, key).and_then(|text| days::date(&text));
        stamp
            .and_then(|stamp| Ok(stamp.on(Clock::Dates, order)?))
            .map(|time| time.floor(Span::DAY))
            .map_err(|cause| (key, cause))
    };
    let (first, last) = (
        day(Key::Day)?,
        day(if table.mapping.has(Key::LastDay) {
            Key::LastDay
        } else {
            Key::Day
        })?,
    );
    if last < first {
        return Err((Key::LastDay, "the period ends before it begins".to_owned()));
    } else if last - first > Span::DAY.times(3660) {
        return Err((
            Key::LastDay,
            "the period is longer than ten years".to_owned(),
        ));
    }
    let weekday = weekday_of(first.civil().date());
    let shifts: Vec<i64> = (0..=(last - first).0 / Span::DAY.0)
        .filter(|&days| weekdays.has((weekday + days as usize) % 7))
        .collect();
    if shifts.is_empty() {
        Err((
            Key::Weekdays,
            "none of these days is within the period".to_owned(),
        ))
    } else {
        Ok(shifts)
    }
}

fn weekdays(table: &Table, row: &Row) -> Result<Weekdays, String> {
    match table.mapping.of(Key::Weekdays) {
        [] => Ok(Weekdays::ALL),
        [_] => {
            let text = table.text(row, Key::Weekdays)?;
            Weekdays::parse(&text).ok_or_else(|| {
                format!("\"{text}\" is not a list of weekdays such as 1.3.5.. or Mon-Fri")
            })
        }
        columns => {
            let mut days = Vec::new();
            for &column in columns {
                let (heading, text) = (table.heading(column), row.cell(column).sound()?.text);
                let day = weekday_named(&heading.plain)
                    .ok_or_else(|| format!("\"{}\" is not a weekday", heading.text))?;
                days.extend((text == "✓" || text != "-" && parse_flag(text)?).then_some(day));
            }
            if days.is_empty() {
                Err("no day is marked".to_owned())
            } else {
                Ok(Weekdays::of(days))
            }
        }
    }
}
