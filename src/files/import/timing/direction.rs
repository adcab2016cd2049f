//! Whether a job runs from its arrival to its departure, as a turn does, or the other way, as a trip does.

use super::Stretch;
use crate::import::mapping::{DAY, END, END_DAY, START};
use crate::import::question::{Answer, Question};
use crate::import::table::Table;
use model::{Clock, Span};

/// Turns `stretches` from arrival to departure round if they are trips, and returns a remark if it does.
pub fn settle(
    table: &mut Table,
    clock: Clock,
    stretches: &mut [Stretch],
) -> Result<Option<Question>, Question> {
    let Some((arrival, departure)) = table.mapping.first(START).zip(table.mapping.first(END))
    else {
        return Ok(None);
    };
    let is_either = |column| table.heading(column).is_arrival_or_departure();
    let is_either_way = is_either(arrival) && is_either(departure);
    if !is_either_way
        || table.mapping.is_asked(START)
        || table.mapping.is_asked(END)
        || stretches.is_empty()
    {
        return Ok(None);
    }
    // 1 if three rows in four speak for trips, and -1 if as many speak against.
    let vote = |is_trip: &dyn Fn(Span) -> bool| {
        let count = stretches
            .iter()
            .filter(|stretch| is_trip(stretch.length()))
            .count();
        i32::from(count * 4 > stretches.len() * 3) - i32::from(count * 4 < stretches.len())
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
            columns: vec![(START, from), (END, to)],
        }
    };
    let are_trips = if clock != Clock::Numbers && stretches.iter().all(|stretch| stretch.shares_day)
    {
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
        return Ok(None);
    }
    let offer = Question::new(
        "the jobs were read as trips, from departure to arrival",
        [answer(arrival, departure)],
    );
    for stretch in stretches {
        std::mem::swap(&mut stretch.start, &mut stretch.end);
    }
    table.mapping.swap(START, END);
    let is_sided = |key| table.heading_for(key).is_some_and(|own| own.side.is_some());
    if is_sided(DAY) || is_sided(END_DAY) {
        table.mapping.swap(DAY, END_DAY);
    }
    Ok(Some(offer))
}
