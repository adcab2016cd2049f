//! The earliest, the latest and the pinned start: which columns give them, and what they say.
//!
//! A job without a start is read as if it began at its earliest. The other times are read after the start, so that a time
//! of day can take its day from there.

use super::cells::{self, Spelling};
use super::choose::{self, Reading};
use super::zones::Conversion;
use super::{Moment, Stretch, half_days, lengths, shown_order};
use crate::Diagnostic;
use crate::import::contents::Holds;
use crate::import::days;
use crate::import::heading::Heading;
use crate::import::mapping::{DAY, DURATION, EARLIEST, END, LATEST, OF_WINDOW, START};
use crate::import::notes::is_placeholder;
use crate::import::numbers::CellError;
use crate::import::table::Table;
use crate::import::vocabulary::{self as words, lists};
use crate::sheet::Row;
use model::{Clock, DateOrder, Job, Period, Span, Stamp, Time};

/// How far a window of bare times of day is taken to reach across midnight.
pub const OVERNIGHT: Span = Span::HOUR.times(6);

#[derive(Clone, Copy)]
pub struct Window {
    is_booked: bool,
    /// In the order of [`OF_WINDOW`].
    limits: [Option<Time>; 3],
}

impl Window {
    pub fn give_to(self, job: &mut Job) {
        job.is_booked = self.is_booked;
        [job.earliest, job.latest, job.pinned_start] = self.limits;
    }
}

/// Whether `heading` names `key`, which is [`EARLIEST`] or [`LATEST`]. The latter may be given by the latest end.
pub fn names_limit(heading: &Heading, key: &str) -> bool {
    let (names, ends) = if key == EARLIEST {
        (words::EARLIEST, "")
    } else {
        (words::LATEST, words::ENDS)
    };
    let passed_over = [
        words::STARTS,
        ends,
        words::TIMES,
        words::DATES,
        "possible allowed de di termin",
    ];
    lists(names, &heading.without(&passed_over))
}

fn is_of_end(heading: &Heading) -> bool {
    heading.has(words::ENDS)
}

/// Gives each limit its column, or its date and its time.
pub fn map_columns(table: &mut Table) {
    for key in [EARLIEST, LATEST] {
        if table.mapping.has(key) {
            continue;
        }
        let mut named: Vec<usize> = table
            .unmarked_columns()
            .filter(|&column| names_limit(table.heading(column), key))
            .collect();
        if named
            .iter()
            .any(|&column| !is_of_end(table.heading(column)))
        {
            named.retain(|&column| !is_of_end(table.heading(column)));
        }
        let holding = |wanted: &[Holds]| {
            named
                .iter()
                .copied()
                .find(|&column| wanted.contains(&table.holds(column)))
        };
        let columns = match (
            holding(&[Holds::Dates]),
            holding(&[Holds::Times, Holds::Numbers]),
        ) {
            (Some(date), Some(time)) => vec![date, time],
            _ => Vec::from_iter(named.first().copied()),
        };
        table.mapping.guess(key, columns);
    }
}

/// The readings of a table that may have windows. Without booked starts, they run from the earliest start. Without
/// lengths either, the limits may be all the times that the table has, and are given back.
pub fn readings(table: &mut Table) -> Vec<Reading> {
    let readings = choose::readings(table);
    let last = |key| table.mapping.of(key).last().copied();
    let Some(limit) = last(EARLIEST).or(last(LATEST)) else {
        return readings;
    };
    let is_booking = |reading: &Reading| {
        let (heading, holds) = (
            table.heading(reading.start[0]),
            table.holds(reading.start[0]),
        );
        match holds {
            _ if table.mapping.has(START) => true,
            Holds::Nothing => false,
            _ if heading.has(words::ASIDES) => false,
            Holds::Dates => {
                !table.holds(limit).is_timed()
                    && table.holds(limit) != Holds::Numbers
                    && (heading.side.is_some() || heading.subject().is_empty())
                    || reading.finish.0 == END && heading.side.is_some()
            }
            // Such as when the job was added to the list.
            Holds::Moments if heading.side.is_none() && table.mapping.has(EARLIEST) => {
                !is_always_before(table, reading.start[0], limit)
            }
            _ => true,
        }
    };
    if readings.iter().any(is_booking) {
        return readings;
    }
    let mut lengths = lengths::candidates(table);
    lengths.sort_by_key(|&(_, score)| -score);
    if table.mapping.has(EARLIEST) && !lengths.is_empty() {
        if let [date, _] = *table.mapping.of(EARLIEST) {
            table.mapping.ask(DAY, vec![date]);
        }
        let reading = |(column, score)| Reading {
            score,
            start: vec![limit],
            finish: (DURATION, vec![column]),
        };
        return lengths.into_iter().map(reading).collect();
    }
    for key in [EARLIEST, LATEST] {
        table.mapping.guess(key, None);
    }
    choose::readings(table)
}

fn is_always_before(table: &Table, column: usize, other: usize) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .any(|order| {
            let time = |text| days::date(text).ok()?.on(Clock::Dates, Some(order)).ok();
            let day = |text| Some(time(text)?.floor(Span::DAY));
            table.sample().all(|row| {
                day(row.text(column))
                    .zip(day(row.text(other)))
                    .is_some_and(|(own, other)| own < other)
            })
        })
}

/// Where starts and ends are given, finds the lengths of the jobs that have neither.
pub fn map_lengths(table: &mut Table) {
    if table.mapping.has(END) && table.rows.iter().any(|row| is_unbooked(table, row)) {
        let own = table
            .columns
            .iter()
            .position(|column| column.heading.text == DURATION);
        let best = lengths::candidates(table)
            .into_iter()
            .rev()
            .max_by_key(|&(_, score)| score);
        table
            .mapping
            .guess(DURATION, own.or(best.map(|(column, _)| column)));
    }
}

/// Whether the column that stands for the start is that of the earliest.
pub fn has_no_starts(table: &Table) -> bool {
    table.mapping.has(EARLIEST)
        && table.mapping.of(EARLIEST).last() == table.mapping.of(START).last()
}

pub fn is_unbooked(table: &Table, row: &Row) -> bool {
    has_no_starts(table)
        || table.mapping.has(EARLIEST)
            && is_blank(table, row, START)
            && !is_blank(table, row, EARLIEST)
}

fn is_blank(table: &Table, row: &Row, key: &str) -> bool {
    table.text(row, key).is_ok_and(|text| is_placeholder(&text))
}

/// The limit `key` as it is written, which is not blank.
pub fn written(
    table: &Table,
    row: &Row,
    key: &str,
    spelling: Spelling,
) -> Result<Stamp, CellError> {
    let read = |column: usize| spelling.stamp(row.cell(column), table.holds(column));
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
fn includes_its_day(latest: Stamp, stretch: &Stretch) -> bool {
    latest.is_whole_day() && (stretch.length() + stretch.lasting).0 % Span::DAY.0 != 0
}

/// Reads the limits in the way in which the starts were read.
#[derive(Clone, Copy)]
pub struct Reader {
    pub spelling: Spelling,
    /// That on which the starts are written.
    pub clock: Clock,
    pub order: Option<DateOrder>,
    pub is_twelve_hour: bool,
    pub conversion: Conversion,
}

impl Reader {
    /// Makes notes of the columns that do not hold such limits, and remarks on how the others will be read.
    pub(super) fn prepare(&mut self, table: &mut Table, stretches: &[Stretch]) {
        let spelling = self.spelling;
        let stamps = table.rows.iter().flat_map(|row| {
            let keys = OF_WINDOW.iter().filter(|key| table.mapping.has(key));
            keys.filter_map(|key| written(table, row, key, spelling).ok())
        });
        self.order = self.order.or_else(|| shown_order(stamps));
        let has_unbooked = table.rows.iter().any(|row| is_unbooked(table, row));
        for key in OF_WINDOW {
            if !table.mapping.has(key) || key == EARLIEST && has_unbooked {
                continue;
            }
            if let Some((row, reason)) = self.misfit(table, key, stretches) {
                for column in table.mapping.of(key).to_vec() {
                    table.keep_as_note(key, column, row, reason);
                }
            }
        }
        let has_whole_day = |stretch: &Stretch| {
            written(table, &table.rows[stretch.row], LATEST, spelling)
                .is_ok_and(|latest| includes_its_day(latest, stretch))
        };
        if table.mapping.has(LATEST) && stretches.iter().any(has_whole_day) {
            table.note(format!(
                "a date without a time under \"{}\" includes all of that day",
                table.heading_of(LATEST)
            ));
        }
        if table.heading_for(LATEST).is_some_and(is_of_end) {
            table.note(format!(
                "the latest start is \"{}\" less the length",
                table.heading_of(LATEST)
            ));
        }
    }

    /// The first row that shows the column of `key` to be something else, and how.
    fn misfit(
        &self,
        table: &Table,
        key: &str,
        stretches: &[Stretch],
    ) -> Option<(usize, &'static str)> {
        let fits = |stamp: Stamp| {
            stamp.clock() == self.clock
                || self.clock != Clock::Numbers && stamp.clock() == Clock::TimeOfDay
        };
        let unreadable = table.rows.iter().position(|row| {
            !is_blank(table, row, key) && !written(table, row, key, self.spelling).is_ok_and(fits)
        });
        if let Some(row) = unreadable {
            return Some((row, "is not written like the starts"));
        } else if table.heading_of(key) == key {
            return None;
        }
        // A few windows that exclude their starts are mistakes. If most do, they are no windows.
        let (mut given, mut excluding) = (0, Vec::new());
        for stretch in stretches {
            if let Ok(Some(limit)) = self.moment(table, stretch, key) {
                given += 1;
                let start = stretch.start.wall;
                if key == EARLIEST && limit.wall > start || key == LATEST && limit.wall < start {
                    excluding.push(stretch.row);
                }
            }
        }
        (excluding.len() > 3 && excluding.len() * 2 > given)
            .then(|| (excluding[0], "would exclude the start, as most would"))
    }

    /// The window of the job that `stretch` gives the `period`.
    pub(super) fn read(
        &self,
        table: &Table,
        stretch: &Stretch,
        period: Period,
    ) -> Result<Window, Diagnostic> {
        let row = &table.rows[stretch.row];
        let mut window = Window {
            is_booked: !is_unbooked(table, row),
            limits: [None; 3],
        };
        for (key, limit) in OF_WINDOW.into_iter().zip(&mut window.limits) {
            if key == EARLIEST && !window.is_booked {
                *limit = Some(period.start);
                continue;
            }
            let time = self.moment(table, stretch, key).and_then(|moment| {
                Ok(moment
                    .map(|moment| self.conversion.time(moment))
                    .transpose()?)
            });
            *limit = time.map_err(|cause| table.problem_in(row, key, cause))?;
            if key == LATEST && table.heading_for(key).is_some_and(is_of_end) {
                *limit = limit.map(|end| end - period.length());
            }
        }
        Ok(window)
    }

    fn moment(
        &self,
        table: &Table,
        stretch: &Stretch,
        key: &str,
    ) -> Result<Option<Moment>, CellError> {
        let row = &table.rows[stretch.row];
        if !table.mapping.has(key) || is_blank(table, row, key) {
            return Ok(None);
        }
        let stamp = written(table, row, key, self.spelling)?;
        if let Stamp::TimeOfDay(time) = stamp {
            let wall = self.on_day_of(table, stretch, key, time);
            return Ok(Some(Moment {
                wall,
                ..stretch.start
            }));
        }
        let mut wall = stamp.on(self.clock, self.order)?;
        if key == LATEST && includes_its_day(stamp, stretch) {
            wall = wall + Span::DAY - Span::MINUTE;
        }
        Ok(Some(Moment {
            wall,
            offset: stamp.offset(),
        }))
    }

    fn on_day_of(&self, table: &Table, stretch: &Stretch, key: &str, time: Span) -> Time {
        let (row, start) = (&table.rows[stretch.row], stretch.start.wall);
        let own = if is_unbooked(table, row) {
            EARLIEST
        } else {
            START
        };
        // A start at 25:10 belongs to the day before.
        let day = match written(table, row, own, self.spelling) {
            Ok(Stamp::TimeOfDay(since_midnight)) if table.mapping.of(own).len() == 1 => {
                start - since_midnight
            }
            _ => start,
        };
        let time = if self.is_twelve_hour {
            half_days::by_day(time)
        } else {
            time
        };
        let wall = day.floor(Span::DAY) + time;
        if key == EARLIEST
            && time < Span::DAY
            && (start - OVERNIGHT..start).contains(&(wall - Span::DAY))
        {
            wall - Span::DAY
        } else if key == LATEST
            && start.since_midnight() > time
            && (start..=start + OVERNIGHT).contains(&(wall + Span::DAY))
        {
            wall + Span::DAY
        } else {
            wall
        }
    }
}
