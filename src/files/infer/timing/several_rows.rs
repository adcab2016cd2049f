//! Whether a table has a row for each arrival and each departure, or for each stop of a trip.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::choose::{self, Reading, SURE};
use crate::read::times::Stretch;
use crate::read::times::several_rows::is_arrival;
use crate::sheet::Row;
use crate::table::{Answer, Holds, Key, Question, Table, vocabulary as words};
use model::Span;

/// Maps the columns of such a table, and says whether it is one. `best` is the best reading of each row as a job.
pub fn recognise(table: &mut Table, best: Option<&Reading>) -> bool {
    let mapping = &table.mapping;
    let is_unlinked = mapping.is_asked(Key::Link) && !mapping.has(Key::Link);
    let named = |list: &str| {
        list.split(' ').find_map(|name| {
            (0..table.columns.len()).find(|&column| table.heading(column).is(name))
        })
    };
    let sequence = mapping.first(Key::Sequence).or_else(|| {
        named(words::SEQUENCES).filter(|&column| table.holds(column) == Holds::Numbers)
    });
    let trip = mapping
        .first(Key::Link)
        .or_else(|| named("trip journey run train fahrt"));
    let repeats = |&column: &usize| {
        table.rows.iter().take(500).enumerate().any(|(at, row)| {
            table.rows[..at]
                .iter()
                .any(|other| other.text(column) == row.text(column))
        })
    };
    let has_stops = table.mentions("stop station halt haltestelle");
    let stops = sequence
        .zip(trip.filter(repeats))
        .filter(|_| !is_unlinked && (has_stops || mapping.has(Key::Sequence)));

    let is_movement = |&column: &usize| {
        let kinds = || table.filled(column).map(|cell| is_arrival(cell.text));
        table.holds(column).is_text()
            && kinds().all(|kind| kind.is_some())
            && kinds().any(|kind| kind == Some(true))
            && kinds().any(|kind| kind == Some(false))
    };
    let movement = mapping
        .first(Key::Movement)
        .or_else(|| table.free_columns().find(is_movement));
    let is_half_filled = |reading: &&Reading| {
        let has_one = |row: &&Row| {
            matches!(row.text(reading.start[0]), "" | "-")
                != matches!(row.text(reading.finish.1[0]), "" | "-")
        };
        reading.finish.0 == Key::End
            && table.sample().filter(has_one).count() * 5 > table.sample().count() * 4
    };
    let halves = best.filter(is_half_filled);
    let registration = mapping
        .first(Key::Link)
        .or_else(|| named(words::REGISTRATIONS).filter(|_| !is_unlinked));
    let is_told = mapping.has(Key::Link) || mapping.has(Key::Movement);
    let has_movements = halves.is_some() && registration.is_some()
        || movement.is_some()
            && (is_told
                || best.is_none_or(|best| {
                    best.score < SURE && (registration.is_some() || best.finish.0 == Key::End)
                }));
    let times = choose::candidates(table, Key::Start)
        .into_iter()
        .filter(|time| time.holds.is_timed() || time.holds == Holds::Numbers);
    let time = times
        .rev()
        .max_by_key(|time| (time.holds.is_timed(), time.score))
        .map(|time| time.columns);
    let pair = match (stops, has_movements) {
        (Some((sequence, trip)), _) => {
            let pair = best.filter(|best| best.finish.0 == Key::End);
            table.mapping.set(Key::Sequence, vec![sequence]);
            table.mapping.set(Key::Link, vec![trip]);
            table.mapping.guess(Key::Name, [trip]);
            pair
        }
        (None, true) if time.is_some() => {
            table.mapping.set(Key::Link, Vec::from_iter(registration));
            table.mapping.guess(Key::Movement, movement);
            halves
        }
        _ => return false,
    };
    table.mapping.set(
        Key::Start,
        pair.map(|pair| pair.start.clone())
            .or(time)
            .unwrap_or_default(),
    );
    table.mapping.set(
        Key::End,
        pair.map(|pair| pair.finish.1.clone()).unwrap_or_default(),
    );
    true
}

/// Asks how long an arrival or a departure stays, in a table that has nothing to pair them by.
pub fn ask_ground_time(table: &Table) -> Question {
    let text = match table.mapping.has(Key::Movement) {
        true => {
            "no column gives the registration by which to pair each arrival with its departure, so each needs a time on the ground"
        }
        false => {
            "no column gives the end or the duration, so each flight needs a time on the ground"
        }
    };
    let pairing = table
        .free_columns()
        .filter(|&column| takes_turns(table, column))
        .take(1);
    let pairs = pairing.map(|column| {
        let heading = &table.heading(column).text;
        Answer::column(format!("pairs by \"{heading}\""), Key::Link, heading)
    });
    let lengths = [30, 45, 60].map(|minutes| Answer::GroundTime(Span::MINUTE.times(minutes)));
    Question::new(text, pairs.chain(lengths))
}

/// Whether the rows that share a text in `column` are an arrival and a departure by turns.
fn takes_turns(table: &Table, column: usize) -> bool {
    let Some(movement) = table.mapping.first(Key::Movement) else {
        return false;
    };
    let mut on_ground = FxHashSet::default();
    let fits = |row: &Cow<Row>| match is_arrival(row.text(movement)) {
        _ if row.text(column).is_empty() => false,
        Some(true) => on_ground.insert(row.text(column).to_owned()),
        _ => on_ground.remove(row.text(column)),
    };
    table.rows.iter().all(fits) && on_ground.is_empty()
}

/// Offers a stay for the arrivals and departures that lack their other half, as long as that of the `whole` turns.
pub fn offer_ground_time(table: &mut Table, whole: &[Stretch], lone: usize) {
    let mut lengths = Vec::from_iter(whole.iter().map(Stretch::whole_length));
    lengths.sort_unstable();
    let step = Span::MINUTE.times(5);
    let usual = lengths
        .get(lengths.len() / 2)
        .map_or(Span::HOUR, |length| step.times((length.0 / step.0).max(1)));
    let text = format!("some arrivals or departures lack their other half: {lone} in all");
    table
        .offers
        .push(Question::new(text, [Answer::GroundTime(usual)]));
}
