//! The earliest, the latest and the pinned start.
//!
//! A job without a start is read as if it began at its earliest. The other times are read after the start, so that a time
//! of day can take its day from there.

use super::{Moment, Stretch, cells};
use crate::Diagnostic;
use crate::sheet::Row;
use crate::table::marks::is_placeholder;
use crate::table::{CellError, Key, Table, days};
use model::{Job, Period, Span, Stamp, Time};

/// How far a window of bare times of day is taken to reach across midnight.
pub const OVERNIGHT: Span = Span::HOUR.times(6);

#[derive(Clone, Copy)]
pub struct Window {
    is_booked: bool,
    /// In the order of [`Key::OF_WINDOW`].
    limits: [Option<Time>; 3],
}

impl Window {
    pub fn give_to(self, job: &mut Job) {
        job.is_booked = self.is_booked;
        [job.earliest, job.latest, job.pinned_start] = self.limits;
    }
}

pub fn is_unbooked(table: &Table, row: &Row) -> bool {
    let mapping = &table.mapping;
    let has_earliest = || mapping.has(Key::Earliest) && !is_blank(table, row, Key::Earliest);
    match mapping.has(Key::Start) {
        true => {
            (mapping.has(Key::Earliest) || mapping.times.period.is_some())
                && is_blank(table, row, Key::Start)
                && (has_earliest() || mapping.times.period.is_some() && mapping.has(Key::Duration))
        }
        false => !mapping.has(Key::End),
    }
}

pub fn is_blank(table: &Table, row: &Row, key: Key) -> bool {
    table.text(row, key).is_ok_and(|text| is_placeholder(&text))
}

/// That of a job without a start: its own, or else the first moment of the period.
pub fn earliest(table: &Table, row: &Row) -> Result<Stamp, CellError> {
    match table
        .mapping
        .times
        .period
        .filter(|_| is_blank(table, row, Key::Earliest))
    {
        Some(days) => {
            let day = Some(days.start.civil().date());
            Ok(Stamp::Dated {
                day_first: day,
                month_first: day,
                time: None,
                offset: None,
            })
        }
        None => written(table, row, Key::Earliest),
    }
}

/// The limit `key` as it is written, which is not blank.
pub fn written(table: &Table, row: &Row, key: Key) -> Result<Stamp, CellError> {
    let read = |column: usize| table.mapping.stamp(row.cell(column), table.holds(column));
    match *table.mapping.of(key) {
        [date, time] if !row.text(date).is_empty() => {
            let day = days::date(row.cell(date).sound()?.text)?;
            if row.text(time).is_empty() {
                return Ok(day);
            }
            match read(time)? {
                Stamp::TimeOfDay(time) => Ok(cells::on_day(day, time)),
                _ => Err(format!("\"{}\" is not a time of day", row.text(time)).into()),
            }
        }
        [.., column] => read(column),
        [] => Err("the cell is empty".to_owned().into()),
    }
}

/// A latest date without a time does, unless the job goes by whole days.
pub fn includes_its_day(latest: Stamp, stretch: &Stretch) -> bool {
    latest.is_whole_day() && stretch.whole_length().0 % Span::DAY.0 != 0
}

/// The window of the job that `stretch` gives the `period`.
pub fn read(table: &Table, stretch: &Stretch, period: Period) -> Result<Window, Diagnostic> {
    let row = &table.rows[stretch.row];
    let mut window = Window {
        is_booked: !is_unbooked(table, row),
        limits: [None; 3],
    };
    for (key, limit) in Key::OF_WINDOW.into_iter().zip(&mut window.limits) {
        if key == Key::Earliest && !window.is_booked {
            *limit = Some(period.start);
            continue;
        }
        let time = moment(table, stretch, key).and_then(|moment| {
            Ok(moment
                .map(|moment| moment.on(table.mapping.times.conversion))
                .transpose()?)
        });
        *limit = time.map_err(|cause| table.problem_in(row, key, cause))?;
        if key == Key::Latest && table.mapping.times.latest_is_end {
            *limit = limit.map(|end| end - period.length());
        }
    }
    Ok(window)
}

pub fn moment(table: &Table, stretch: &Stretch, key: Key) -> Result<Option<Moment>, CellError> {
    let row = &table.rows[stretch.row];
    if !table.mapping.has(key) || is_blank(table, row, key) {
        return Ok(None);
    }
    let stamp = written(table, row, key)?;
    if let Stamp::TimeOfDay(time) = stamp {
        let wall = on_day_of(table, stretch, key, time);
        return Ok(Some(Moment {
            wall,
            ..stretch.start
        }));
    }
    let mut wall = stamp.on(table.mapping.times.written, table.mapping.times.order)?;
    // One column for both limits gives a day, even if a database has written its midnight.
    let is_just_a_day = matches!(
        stamp,
        Stamp::Dated {
            time: Some(Span::ZERO),
            ..
        }
    ) && table.mapping.of(Key::Latest) == table.mapping.of(Key::Earliest);
    if key == Key::Latest && (is_just_a_day || includes_its_day(stamp, stretch)) {
        // A job may end at midnight, but one that starts then is on the next day.
        let last = if table.mapping.times.latest_is_end {
            Span::ZERO
        } else {
            Span::MINUTE
        };
        wall = wall + Span::DAY - last;
    }
    Ok(Some(Moment {
        wall,
        offset: stamp.offset(),
    }))
}

fn on_day_of(table: &Table, stretch: &Stretch, key: Key, time: Span) -> Time {
    let (row, start) = (&table.rows[stretch.row], stretch.start.wall);
    let own = if is_unbooked(table, row) {
        Key::Earliest
    } else {
        Key::Start
    };
    // A start at 25:10 belongs to the day before.
    let day = match written(table, row, own) {
        Ok(Stamp::TimeOfDay(since_midnight)) if table.mapping.of(own).len() == 1 => {
            start - since_midnight
        }
        _ => start,
    };
    let time = if table.mapping.times.is_twelve_hour {
        cells::by_day(time)
    } else {
        time
    };
    let wall = day.floor(Span::DAY) + time;
    if key == Key::Earliest
        && time < Span::DAY
        && (start - OVERNIGHT..start).contains(&(wall - Span::DAY))
    {
        wall - Span::DAY
    } else if key == Key::Latest
        && start.since_midnight() > time
        && (start..=start + OVERNIGHT).contains(&(wall + Span::DAY))
    {
        wall + Span::DAY
    } else {
        wall
    }
}
