//! Which columns give the earliest, the latest and the pinned start.

use super::choose::{self, Reading};
use super::lengths;
use crate::read::times::Stretch;
use crate::read::times::window::{includes_its_day, is_blank, is_unbooked, moment, written};
use crate::sheet::Row;
use crate::table::vocabulary::lists;
use crate::table::{Heading, Holds, Key, Table, days, vocabulary as words};
use model::{Clock, DateOrder, Span, Stamp};

/// Whether `heading` names `key`, which is [`Key::Earliest`] or [`Key::Latest`]. The latter may be given by the latest end.
pub fn names_limit(heading: &Heading, key: Key) -> bool {
    let (names, ends) = if key == Key::Earliest {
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
    for key in [Key::Earliest, Key::Latest] {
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
    let Some(limit) = last(Key::Earliest).or(last(Key::Latest)) else {
        return readings;
    };
    let is_booking = |reading: &Reading| {
        let (heading, holds) = (
            table.heading(reading.start[0]),
            table.holds(reading.start[0]),
        );
        match holds {
            _ if table.mapping.has(Key::Start) => true,
            Holds::Nothing => false,
            _ if choose::is_aside(heading) => false,
            Holds::Dates => {
                !table.holds(limit).is_timed()
                    && table.holds(limit) != Holds::Numbers
                    && (heading.side.is_some() || heading.subject().is_empty())
                    || reading.finish.0 == Key::End && heading.side.is_some()
            }
            // Such as when the job was added to the list.
            Holds::Moments if heading.side.is_none() && table.mapping.has(Key::Earliest) => {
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
    if table.mapping.has(Key::Earliest) && !lengths.is_empty() {
        if let [date, _] = *table.mapping.of(Key::Earliest) {
            table.mapping.ask(Key::Day, vec![date]);
        }
        let reading = |(column, score)| Reading {
            score,
            start: vec![limit],
            finish: (Key::Duration, vec![column]),
        };
        return lengths.into_iter().map(reading).collect();
    }
    for key in [Key::Earliest, Key::Latest] {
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
    let lacks_start = |row: &Row| {
        is_unbooked(table, row)
            || table.mapping.times.period.is_some() && is_blank(table, row, Key::Start)
    };
    if table.mapping.has(Key::Start)
        && table.mapping.has(Key::End)
        && table.rows.iter().any(|row| lacks_start(row))
    {
        let own = table
            .columns
            .iter()
            .position(|column| column.heading.text == Key::Duration.name());
        let best = lengths::candidates(table)
            .into_iter()
            .rev()
            .max_by_key(|&(_, score)| score);
        table
            .mapping
            .guess(Key::Duration, own.or(best.map(|(column, _)| column)));
    }
}

/// Makes notes of the columns that do not hold such limits, and remarks on how the others will be read.
pub fn prepare(table: &mut Table, stretches: &[Stretch]) {
    let stamps = table.rows.iter().flat_map(|row| {
        let keys = Key::OF_WINDOW.iter().filter(|&&key| table.mapping.has(key));
        keys.filter_map(|&key| written(table, row, key).ok())
    });
    table.mapping.times.order = table.mapping.times.order.or(days::shown_order(stamps));
    let has_unbooked = table.rows.iter().any(|row| is_unbooked(table, row));
    for key in Key::OF_WINDOW {
        if !table.mapping.has(key) || key == Key::Earliest && has_unbooked {
            continue;
        }
        if let Some((row, reason)) = misfit(table, key, stretches) {
            for column in table.mapping.of(key).to_vec() {
                table.keep_as_note(key, column, row, reason);
            }
        }
    }
    let has_whole_day = |stretch: &Stretch| {
        written(table, &table.rows[stretch.row], Key::Latest)
            .is_ok_and(|latest| includes_its_day(latest, stretch))
    };
    if table.mapping.has(Key::Latest)
        && !table.mapping.times.latest_is_end
        && stretches.iter().any(has_whole_day)
    {
        table.note(format!(
            "a date without a time under \"{}\" includes all of that day",
            table.heading_of(Key::Latest)
        ));
    }
    if table.heading_for(Key::Latest).is_some_and(is_of_end) {
        table.mapping.times.latest_is_end = true;
        table.note(format!(
            "the latest start is \"{}\" less the length",
            table.heading_of(Key::Latest)
        ));
    }
}

/// The first row that shows the column of `key` to be something else, and how.
fn misfit(table: &Table, key: Key, stretches: &[Stretch]) -> Option<(usize, &'static str)> {
    let fits = |stamp: Stamp| {
        stamp.clock() == table.mapping.times.written
            || table.mapping.times.written != Clock::Numbers && stamp.clock() == Clock::TimeOfDay
    };
    let unreadable = table
        .rows
        .iter()
        .position(|row| !is_blank(table, row, key) && !written(table, row, key).is_ok_and(fits));
    if let Some(row) = unreadable {
        return Some((row, "is not written like the starts"));
    } else if table.heading_of(key) == key.name() {
        return None;
    }
    // A few windows that exclude their starts are mistakes. If most do, they are no windows.
    let (mut given, mut excluding) = (0, Vec::new());
    for stretch in stretches {
        if let Ok(Some(limit)) = moment(table, stretch, key) {
            given += 1;
            let start = stretch.start.wall;
            if key == Key::Earliest && limit.wall > start
                || key == Key::Latest && limit.wall < start
            {
                excluding.push(stretch.row);
            }
        }
    }
    (excluding.len() > 3 && excluding.len() * 2 > given)
        .then(|| (excluding[0], "would exclude the start, as most would"))
}
