//! Times on a twelve-hour clock that say neither AM nor PM.

use crate::read::times::cells::{FIRST_OF_MORNING, RowTimes, by_day};
use crate::table::{Answer, Key, Question, Table};
use model::{Span, Stamp};

const HALF_DAY: Span = Span::HOUR.times(12);

/// Settles whether the early hours are in the afternoon. Returns whether the rows then have their ends first.
pub fn settle(
    table: &mut Table,
    times: &[RowTimes],
    asked: Option<bool>,
) -> Result<bool, Question> {
    let of = |row: &RowTimes| match row.ends {
        [Ok(Stamp::TimeOfDay(start)), Ok(Stamp::TimeOfDay(end))] => Some([start, end]),
        _ => None,
    };
    let all = || times.iter().filter_map(of);
    let columns = || {
        [table.mapping.anchor(), table.mapping.first(Key::End)]
            .into_iter()
            .flatten()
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
        return Ok(false);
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
                        a < FIRST_OF_MORNING && FIRST_OF_MORNING <= b
                    } else {
                        b < FIRST_OF_MORNING && FIRST_OF_MORNING <= a
                    }
                })
                .count()
        };

        let crosses_noon = !table.mapping.has(Key::EndDay) && count(are_trips(|time| time)) > 0;
        let falls_back = |at: usize| {
            let is_same_day =
                table.text(&table.rows[at], Key::Day) == table.text(&table.rows[at - 1], Key::Day);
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
            return Ok(false);
        } else if is_padded || !crosses_noon || is_either_way {
            let text = "no time is past 12:59, so the early ones may be at night or, on a 12-hour clock without PM, in the afternoon";
            return Err(Question::new(text, [true, false].map(Answer::TwelveHour)));
        }
    }
    let text = "the times are on a 12-hour clock without PM, so those from 1:00 to 6:59 were read as afternoon";
    table
        .offers
        .push(Question::new(text, [Answer::TwelveHour(false)]));
    table.mapping.times.is_twelve_hour = true;
    Ok(is_trips)
}
