//! Times on a twelve-hour clock that say neither AM nor PM.

use super::cells::RowTimes;
use crate::import::mapping::{DAY, END, END_DAY, START};
use crate::import::question::{Answer, Question};
use crate::import::table::Table;
use model::{Span, Stamp};

const HALF_DAY: Span = Span::HOUR.times(12);
/// The times before this are taken to be in the afternoon.
const EARLIEST: Span = Span::HOUR.times(7);

/// Moves the early hours to the afternoon where the table shows that they belong there, and returns a remark if it does.
pub fn mend(
    table: &Table,
    times: &mut [RowTimes],
    asked: Option<bool>,
) -> Result<Option<Question>, Question> {
    let of = |row: &RowTimes| match row.ends {
        [Ok(Stamp::TimeOfDay(start)), Ok(Stamp::TimeOfDay(end))] => Some([start, end]),
        _ => None,
    };
    let all = || times.iter().filter_map(of);
    let columns = || {
        [START, END]
            .into_iter()
            .filter_map(|key| table.mapping.first(key))
    };
    let texts = || {
        table
            .rows
            .iter()
            .flat_map(|row| columns().map(|column| row.text(column)))
    };
    let is_on_dial = all()
        .flatten()
        .all(|time| (Span::HOUR..HALF_DAY + Span::HOUR).contains(&time));
    if asked == Some(false)
        || !is_on_dial
        || texts().any(|text| text.contains(['a', 'A', 'p', 'P', '午']))
    {
        return Ok(None);
    }
    let is_either_way = columns().all(|column| table.heading(column).is_arrival_or_departure());
    let are_trips = |read: fn(Span) -> Span| {
        is_either_way
            && all()
                .filter(|&[start, end]| read(end) < read(start))
                .count()
                * 2
                > all().count()
    };
    let is_trips = are_trips(by_day);
    if asked.is_none() {
        let count = |is_swapped: bool| {
            all()
                .filter(|&[a, b]| {
                    if is_swapped {
                        a < EARLIEST && EARLIEST <= b
                    } else {
                        b < EARLIEST && EARLIEST <= a
                    }
                })
                .count()
        };

        let crosses_noon = !table.mapping.has(END_DAY) && count(are_trips(|time| time)) > 0;
        let falls_back = |at: usize| {
            let is_same_day =
                table.text(&table.rows[at], DAY) == table.text(&table.rows[at - 1], DAY);
            is_same_day
                && of(&times[at - 1])
                    .zip(of(&times[at]))
                    .is_some_and(|(a, b)| a[0] >= Span::HOUR.times(9) && b[0] < Span::HOUR.times(5))
        };
        let is_padded = texts().any(|text| text.starts_with('0'));
        let has_doubt = crosses_noon
            || (1..times.len()).any(falls_back)
                && (!is_padded || table.sheet.origin == crate::sheet::Origin::Workbook);
        if !has_doubt {
            return Ok(None);
        } else if is_padded || !crosses_noon || is_either_way {
            let text = "no time is past 12:59, so the early ones may be at night or, on a 12-hour clock without PM, in the afternoon";
            return Err(Question::new(text, [true, false].map(Answer::TwelveHour)));
        }
    }
    for row in times {
        let Some([start, end]) = of(row) else {
            continue;
        };
        let [new_start, mut new_end] = [start, end].map(by_day);
        // From 6:30 to 7:30 is in the evening throughout.
        if new_end < new_start && start < end && !is_trips {
            new_end = new_end + HALF_DAY;
        }
        row.ends = [new_start, new_end].map(|time| Ok(Stamp::TimeOfDay(time)));
    }
    let text = "the times are on a 12-hour clock without PM, so those from 1:00 to 6:59 were read as afternoon";
    Ok(Some(Question::new(text, [Answer::TwelveHour(false)])))
}

pub fn by_day(time: Span) -> Span {
    if time < EARLIEST {
        time + HALF_DAY
    } else {
        time
    }
}
