//! Which columns say on what day the times fall.

use std::ops::RangeInclusive;

use super::choose::{is_aside, side_of};
use crate::table::{Answer, Holds, Key, Question, Table, days, vocabulary as words};
use model::spelling::weekday_named;
use model::{Clock, DateOrder, Span, Stamp, Weekdays};

/// Gives days to a start and an end that lack them. Returns an offer of the days that it leaves unread.
pub fn attach(table: &mut Table) -> Result<Option<Question>, Question> {
    let (start, end) = (table.mapping.anchor(), table.mapping.first(Key::End));
    let Some(start) = start else { return Ok(None) };
    let lacks_day = |column: usize| match table.holds(column) {
        Holds::Dates | Holds::Moments | Holds::WeekTimes => false,
        Holds::Ranges => table.filled(column).take(1).any(|cell| {
            matches!(
                Stamp::parse_range(cell.text),
                Some([Stamp::TimeOfDay(_), _])
            )
        }),
        _ => true,
    };
    let end = end.filter(|&end| end != start && lacks_day(end));
    let of_end = end.and_then(|end| own_day(table, end, false));
    if !lacks_day(start) || table.mapping.is_asked(Key::Day) {
        let is_season = table.mapping.has(Key::Day)
            && (table.mapping.has(Key::LastDay) || table.mapping.has(Key::Weekdays));
        if is_season {
            let (weekdays, last) = (
                weekday_columns(table, true),
                dates(table)
                    .into_iter()
                    .find(|&last| last > table.mapping.of(Key::Day)[0]),
            );
            table.mapping.guess(Key::Weekdays, weekdays);
            table.mapping.guess(Key::LastDay, last);
        } else if !lacks_day(start) || table.mapping.has(Key::Day) {
            table.mapping.guess(Key::EndDay, of_end);
        }
        return Ok(None);
    }
    let of_start = own_day(table, start, true);
    let mut others = dates(table);
    others.retain(|&column| ![of_start, of_end].contains(&Some(column)));
    let is_first = |&column: &usize| {
        table.heading(column).has(words::FIRST_DAYS)
            || table.heading(column).side.is_some_and(|side| side.opens)
    };
    let is_last = |&column: &usize| {
        table.heading(column).has(words::LAST_DAYS)
            || table.heading(column).side.is_some_and(|side| !side.opens)
    };
    let last = others.iter().copied().find(is_last);
    let first = others
        .iter()
        .copied()
        .find(|column| is_first(column) && Some(*column) != last);
    let (first, last) = match (of_start.or(first), of_end.or(last), &others[..]) {
        (Some(first), Some(last), _) => (Some(first), Some(last)),
        (None, None, &[a, b])
            if a + 1 == start && Some(b + 1) == end
                || !weekday_columns(table, true).is_empty() && a + 1 == b =>
        {
            (Some(a), Some(b))
        }
        (Some(first), None, _) => (Some(first), None),
        (None, last, _) => {
            others.retain(|&column| Some(column) != last);
            (only_date(table, &others)?, last)
        }
    };
    if let Some((first, last)) = first.zip(last) {
        let weekdays = weekday_columns(table, true);
        let is_named_period = table.heading(first).has(words::FIRST_DAYS)
            || table.heading(last).has(words::LAST_DAYS);
        let has_sets = weekdays
            .first()
            .is_some_and(|&column| table.holds(column) != Holds::Weekdays);
        if is_named_period || has_sets || !weekdays.is_empty() && spans_weeks(table, first, last) {
            table.mapping.guess(Key::Day, [first]);
            table.mapping.guess(Key::LastDay, [last]);
            table.mapping.guess(Key::Weekdays, weekdays);
            return Ok(None);
        }
    }
    if first.is_some() || last.is_some() {
        table.mapping.guess(Key::Day, first);
        table
            .mapping
            .guess(Key::EndDay, last.filter(|_| table.mapping.has(Key::End)));
        if first.is_none() && !table.mapping.has(Key::EndDay) {
            table.mapping.guess(Key::Day, last);
        }
        return Ok(None);
    }
    without_dates(table, start, end)
}

/// The free columns of dates that may be the jobs' own.
fn dates(table: &Table) -> Vec<usize> {
    let has_a_date = |column| {
        table
            .filled(column)
            .any(|cell| matches!(Stamp::parse(cell.text), Ok(Stamp::Dated { .. })))
    };
    let is_date = |&column: &usize| {
        let (heading, holds) = (table.heading(column), table.holds(column));
        let is_stamp = heading.ends_with("on") || is_aside(heading);
        !is_stamp
            && (holds == Holds::Dates
                || holds.is_text() && heading.is_of_dates() && has_a_date(column))
    };
    table.free_columns().filter(is_date).collect()
}

/// The date that is named for the same end as the `time`. Without a side of its own, that is the one it `opens` or not.
fn own_day(table: &Table, time: usize, opens: bool) -> Option<usize> {
    let side = side_of(table, time);
    let is_own = |&column: &usize| {
        table
            .heading(column)
            .side
            .is_some_and(|own| own.opens == side.map_or(opens, |side| side.opens))
    };
    let (heading, likeness) = (table.heading(time), |a: bool, b: bool, c: bool| (a, b, c));
    dates(table)
        .into_iter()
        .filter(is_own)
        .rev()
        .max_by_key(|&column| {
            let date = table.heading(column);
            likeness(
                date.side == side,
                date.subject() == heading.subject() && date.lateness() == heading.lateness(),
                column + 1 == time,
            )
        })
}

/// The one of `columns` that is the day of the jobs, if that is clear.
fn only_date(table: &Table, columns: &[usize]) -> Result<Option<usize>, Question> {
    let mut columns = columns.to_vec();
    let mut prefer = |test: &dyn Fn(usize) -> bool| {
        if columns.iter().any(|&column| test(column)) {
            columns.retain(|&column| test(column));
        }
    };
    prefer(&|column| !spans_many_years(table, column));
    prefer(&|column| !table.heading(column).has(words::MINOR_DATES));
    prefer(&|column| {
        table.heading(column).is_of_dates() && table.heading(column).subject().is_empty()
    });
    prefer(&|column| table.heading(column).lateness() == 0);
    let day = |row: &crate::sheet::Row, column: usize| days::date(row.text(column)).ok();
    if columns.iter().all(|&column| {
        table
            .sample()
            .all(|row| day(row, column) == day(row, columns[0]))
    }) {
        return Ok(columns.first().copied());
    }
    Err(Question::new(
        "more than one column could be the day of the jobs",
        columns
            .iter()
            .take(5)
            .map(|&column| use_as_day(table, column)),
    ))
}

/// As dates of birth do, and the days of a plan do not.
fn spans_many_years(table: &Table, column: usize) -> bool {
    let year = |text| match days::date(text) {
        Ok(Stamp::Dated {
            day_first,
            month_first,
            ..
        }) => day_first.or(month_first).map(|date| date.year()),
        _ => None,
    };
    let years: Vec<i16> = table
        .filled(column)
        .filter_map(|cell| year(cell.text))
        .collect();
    years
        .iter()
        .max()
        .zip(years.iter().min())
        .is_some_and(|(last, first)| last - first > 10)
}

/// Three columns side by side whose numbers are a year, a month and a day, with the year at either end.
fn numbered_date(table: &Table) -> Option<Vec<usize>> {
    let is_within = |column: usize, range: RangeInclusive<u16>| {
        table.mapping.is_free(column)
            && table.holds(column) == Holds::Numbers
            && table.filled(column).all(|cell| {
                cell.text
                    .parse()
                    .is_ok_and(|number| range.contains(&number))
            })
    };
    let is_year = |column| is_within(column, 2000..=2099);
    let (is_month, is_day) = (
        |column| is_within(column, 1..=12),
        |column| is_within(column, 1..=31),
    );
    let mut triples = (2..table.columns.len()).map(|last| [last - 2, last - 1, last]);
    let is_date = |&[a, b, c]: &[usize; 3]| {
        is_year(a) && is_month(b) && is_day(c)
            || is_year(c) && is_day(a) && is_day(b) && (is_month(a) || is_month(b))
    };
    triples.find(is_date).map(Vec::from)
}

fn use_as_day(table: &Table, column: usize) -> Answer {
    let heading = &table.heading(column).text;
    Answer::column(format!("the day from \"{heading}\""), Key::Day, heading)
}

fn spans_weeks(table: &Table, first: usize, last: usize) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .any(|order| {
            let time = |text| days::date(text).ok()?.on(Clock::Dates, Some(order)).ok();
            let lengths: Option<Vec<Span>> = table
                .sample()
                .map(|row| Some(time(row.text(last))? - time(row.text(first))?))
                .collect();
            lengths.is_some_and(|lengths| {
                lengths
                    .iter()
                    .filter(|&&length| length >= Span::DAY.times(7))
                    .count()
                    * 2
                    >= lengths.len()
            })
        })
}

/// One column that lists weekdays, or one for each weekday. Beside a period, a `Days` of 135 is three of them.
fn weekday_columns(table: &Table, has_period: bool) -> Vec<usize> {
    let is_flag = |&column: &usize| {
        weekday_named(&table.heading(column).plain).is_some()
            && table.filled(column).all(|cell| cell.text.len() < 6)
    };
    let flags: Vec<usize> = table.free_columns().filter(is_flag).collect();
    let is_numbered = |column: usize| {
        let heading = table.heading(column);
        let is_named = heading.has(words::WEEKDAY_SETS) && (has_period || heading.plain != "days")
            || heading.plain == "dayofweek";
        is_named
            && table
                .filled(column)
                .all(|cell| Weekdays::parse(cell.text).is_some())
    };
    let is_list = |&column: &usize| match table.holds(column) {
        Holds::Weekdays | Holds::WeekdaySets => true,
        Holds::Numbers => is_numbered(column),
        _ => false,
    };
    if flags.len() >= 5 {
        flags
    } else {
        table.free_columns().find(is_list).into_iter().collect()
    }
}

/// Looks for a year, a month and a day, for weekdays, and for numbered days.
fn without_dates(
    table: &mut Table,
    start: usize,
    end: Option<usize>,
) -> Result<Option<Question>, Question> {
    let named = |list, side: Option<bool>| {
        table.free_columns().find(|&column| {
            let heading = table.heading(column);
            heading.side.map(|side| side.opens) == side
                && (heading.is(list) || side.is_some() && heading.has(list))
        })
    };
    let parts = |side| {
        let month_and_day = [
            named(words::MONTHS, side)?,
            named(words::DAYS_OF_MONTH, side).filter(|&day| table.holds(day) == Holds::Numbers)?,
        ];
        Some(
            named(words::YEARS, side)
                .or(named(words::YEARS, None))
                .into_iter()
                .chain(month_and_day)
                .collect::<Vec<_>>(),
        )
    };
    if let Some(day) = parts(Some(true)).or_else(|| parts(None)) {
        let end_day = parts(Some(false)).filter(|_| end.is_some());
        table.mapping.guess(Key::Day, day);
        table
            .mapping
            .guess(Key::EndDay, end_day.unwrap_or_default());
        return Ok(None);
    }
    let weekdays: Vec<usize> = table
        .free_columns()
        .filter(|&column| table.holds(column) == Holds::Weekdays)
        .collect();
    let sets = weekday_columns(table, false);
    let plain = table.free_columns().find(|&column| {
        let heading = table.heading(column);
        heading.is_of_dates()
            && heading.subject().is_empty()
            && !matches!(
                table.holds(column),
                Holds::Nothing | Holds::Moments | Holds::Flags
            )
    });
    if let Some(day) = numbered_date(table) {
        table.mapping.guess(Key::Day, day);
        return Ok(None);
    }
    let aside = table
        .free_columns()
        .find(|&column| matches!(table.holds(column), Holds::Dates | Holds::Moments));
    let no_day = || Answer::column("no days", Key::Day, "");
    match (&weekdays[..], plain, aside) {
        ([first, rest @ ..], ..) => {
            let of_end = rest.first().filter(|&&last| {
                end.is_some_and(|end| {
                    last + 1 == end || table.heading(last).side == table.heading(end).side
                })
            });
            table.mapping.guess(Key::EndDay, of_end.copied());
            table.mapping.guess(Key::Day, [*first]);
        }
        _ if !sets.is_empty() => table.mapping.guess(Key::Weekdays, sets),
        (_, Some(column), _)
            if table
                .filled(column)
                .all(|cell| days::ordinal(cell.text).is_some() || cell.sound().is_err()) =>
        {
            table.mapping.guess(Key::Day, [column])
        }
        (_, Some(column), _) => {
            let example = table.filled(column).next().unwrap_or_default().text;
            let text = format!(
                "\"{example}\" under \"{}\" is not a date or a weekday that can be read",
                table.heading(column).text
            );
            return Err(Question::new(text, [no_day()]));
        }
        (_, _, Some(column)) if table.holds(start) != Holds::Numbers => {
            let heading = table.heading(column);
            if !is_aside(heading) && !heading.has(words::MINOR_DATES) && !heading.ends_with("on") {
                let text = format!("the times have no day, and \"{}\" has dates", heading.text);
                return Err(Question::new(text, [use_as_day(table, column), no_day()]));
            }
            let text = format!(
                "all jobs are on one day, since the dates under \"{}\" do not look like theirs",
                heading.text
            );
            return Ok(Some(Question::new(text, [use_as_day(table, column)])));
        }
        _ => {}
    }
    Ok(None)
}
