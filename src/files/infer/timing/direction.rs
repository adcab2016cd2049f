//! Whether a job runs from its arrival to its departure, as a turn does, or the other way, as a trip does.

use super::sense;
use crate::read::times::Stretch;
use crate::table::{Answer, Key, Question, Table};
use model::{Clock, Span};

/// Turns `stretches` from arrival to departure round if they are trips.
pub fn settle(table: &mut Table, stretches: &mut [Stretch]) -> Result<(), Question> {
    let clock = table.mapping.times.written;
    let Some((arrival, departure)) = table
        .mapping
        .first(Key::Start)
        .zip(table.mapping.first(Key::End))
    else {
        return Ok(());
    };
    let is_either = |column| table.heading(column).is_arrival_or_departure();
    let is_either_way = is_either(arrival) && is_either(departure);
    if !is_either_way
        || table.mapping.is_asked(Key::Start)
        || table.mapping.is_asked(Key::End)
        || stretches.is_empty()
    {
        return Ok(());
    }
    // 1 if three rows in four speak for trips, and -1 if as many speak against.
    let vote = |is_trip: &dyn Fn(Span) -> bool| {
        let lengths = || {
            stretches
                .iter()
                .map(Stretch::length)
                .filter(|&length| length != Span::ZERO)
        };
        let (count, all) = (
            lengths().filter(|&length| is_trip(length)).count(),
            lengths().count(),
        );
        i32::from(count * 4 > all * 3) - i32::from(count * 4 < all)
    };
    let by_order = vote(&|length| length < Span::ZERO);
    let round = |length: Span| length.0.rem_euclid(Span::DAY.0);
    let answer = |from: usize, to: usize| {
        let (from, to) = (
            table.heading(from).text.clone(),
            table.heading(to).text.clone(),
        );
        Answer::Columns {
            label: format!("\"{from}\" to \"{to}\""),
            columns: vec![(Key::Start, from), (Key::End, to)],
        }
    };
    let are_trips = if let Some(are_trips) = sense::are_backwards(table, stretches) {
        are_trips
    } else if clock != Clock::Numbers && stretches.iter().all(|stretch| stretch.shares_day) {
        // Either way round reads, by running past midnight. The shorter is the likelier, and so is the column that is first.
        let by_length = vote(&|length| round(length) > Span::DAY.0 / 2);
        let by_position = if departure < arrival { 1 } else { -1 };
        let are_long = vote(&|length| round(length) < Span::HOUR.times(18).0) > 0;
        let total = by_order + by_length + by_position;
        if total == 0 || total > 0 && by_position < 0 && are_long {
            let text = "a job may run from its arrival to its departure, as a turn does, or the other way, as a trip does";
            return Err(Question::new(
                text,
                [answer(arrival, departure), answer(departure, arrival)],
            ));
        }
        total > 0
    } else {
        by_order > 0
    };
    if !are_trips {
        return Ok(());
    }
    let offer = Question::new(
        "the jobs were read as trips, from departure to arrival",
        [answer(arrival, departure)],
    );
    for stretch in stretches {
        std::mem::swap(&mut stretch.start, &mut stretch.end);
    }
    table.mapping.swap(Key::Start, Key::End);
    let is_sided = |key| table.heading_for(key).is_some_and(|own| own.side.is_some());
    if is_sided(Key::Day) || is_sided(Key::EndDay) {
        table.mapping.swap(Key::Day, Key::EndDay);
    }
    table.offers.push(offer);
    Ok(())
}
