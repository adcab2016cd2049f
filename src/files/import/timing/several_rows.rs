//! One job on several rows: an arrival and a departure of the same aircraft, or the stops of a trip.

use rustc_hash::FxHashMap;

use super::Stretch;
use super::choose::{self, Reading, SURE};
use crate::Diagnostic;
use crate::import::contents::Holds;
use crate::import::heading::Heading;
use crate::import::mapping::{END, LINK, MOVEMENT, NAME, SEQUENCE, START};
use crate::import::table::Table;
use crate::import::vocabulary::{self as words, lists};
use crate::sheet::Row;
use model::Span;
use model::spelling::folded;

/// Maps the columns of such a table, if it is one. `best` is the best reading of each row as a job.
pub fn recognise(table: &mut Table, best: Option<&Reading>) -> Result<(), Diagnostic> {
    let mapping = &table.mapping;
    if mapping.is_asked(LINK) && !mapping.has(LINK) {
        return Ok(());
    }
    let named = |list: &str| {
        list.split(' ').find_map(|name| {
            (0..table.columns.len()).find(|&column| table.heading(column).is(name))
        })
    };
    let sequence = mapping.first(SEQUENCE).or_else(|| {
        named(words::SEQUENCES).filter(|&column| table.holds(column) == Holds::Numbers)
    });
    let trip = mapping
        .first(LINK)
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
        .filter(|_| has_stops || mapping.has(SEQUENCE));

    let is_movement = |&column: &usize| {
        let kinds = || table.filled(column).map(|cell| is_arrival(cell.text));
        table.holds(column).is_text()
            && kinds().all(|kind| kind.is_some())
            && kinds().any(|kind| kind == Some(true))
            && kinds().any(|kind| kind == Some(false))
    };
    let movement = mapping
        .first(MOVEMENT)
        .or_else(|| table.free_columns().find(is_movement));
    let is_half_filled = |reading: &&Reading| {
        let has_one = |row: &&Row| {
            matches!(row.text(reading.start[0]), "" | "-")
                != matches!(row.text(reading.finish.1[0]), "" | "-")
        };
        reading.finish.0 == END
            && table.sample().filter(has_one).count() * 5 > table.sample().count() * 4
    };
    let halves = best.filter(is_half_filled);
    let registration = mapping.first(LINK).or_else(|| named(words::REGISTRATIONS));
    let is_told = mapping.has(LINK) || mapping.has(MOVEMENT);
    let has_movements = halves.is_some() && registration.is_some()
        || movement.is_some()
            && (is_told
                || best.is_none_or(|best| {
                    best.score < SURE && (registration.is_some() || best.finish.0 == END)
                }));
    let times = choose::candidates(table, START)
        .into_iter()
        .filter(|time| time.holds.is_timed() || time.holds == Holds::Numbers);
    let time = times
        .rev()
        .max_by_key(|time| (time.holds.is_timed(), time.score))
        .map(|time| time.columns);
    let pair = match (stops, has_movements) {
        (Some((sequence, trip)), _) => {
            let pair = best.filter(|best| best.finish.0 == END);
            table.mapping.set(SEQUENCE, vec![sequence]);
            table.mapping.set(LINK, vec![trip]);
            table.mapping.guess(NAME, [trip]);
            pair
        }
        (None, true) if time.is_some() => {
            let lack = || {
                table.lacks(
                    LINK,
                    "the registration by which to pair each arrival with its departure",
                )
            };
            table
                .mapping
                .set(LINK, vec![registration.ok_or_else(lack)?]);
            table.mapping.guess(MOVEMENT, movement);
            halves
        }
        _ => return Ok(()),
    };
    table.mapping.set(
        START,
        pair.map(|pair| pair.start.clone())
            .or(time)
            .unwrap_or_default(),
    );
    table.mapping.set(
        END,
        pair.map(|pair| pair.finish.1.clone()).unwrap_or_default(),
    );
    Ok(())
}

fn is_arrival(text: &str) -> Option<bool> {
    let word = folded(text);
    let is = |lists_of_words: [&str; 2]| lists_of_words.into_iter().any(|list| lists(list, &word));
    match () {
        () if is([words::ARRIVALS, "a in inbound landing an"]) => Some(true),
        () if is([words::DEPARTURES, "d out outbound takeoff ab"]) => Some(false),
        () => Heading::new(text)
            .side
            .filter(|_| text.len() > 5)
            .map(|side| side.opens),
    }
}

/// Joins the rows of each job. A row that has a problem, and so no stretch, takes the rest of its job with it.
pub fn join(
    table: &Table,
    stretches: Vec<Stretch>,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Stretch> {
    let mut groups: FxHashMap<String, Vec<Stretch>> = FxHashMap::default();
    let link = |row: usize| {
        table
            .text(&table.rows[row], LINK)
            .unwrap_or_default()
            .to_uppercase()
    };
    let mut is_read = vec![false; table.rows.len()];
    for stretch in stretches {
        is_read[stretch.row] = true;
        match link(stretch.row) {
            link if link.is_empty() => problems.push(table.problem_in(
                &table.rows[stretch.row],
                LINK,
                "the cell is empty".to_owned(),
            )),
            link => groups.entry(link).or_default().push(stretch),
        }
    }
    let mut jobs = Vec::new();
    if table.mapping.has(SEQUENCE) {
        let broken: rustc_hash::FxHashSet<usize> =
            problems.iter().filter_map(|problem| problem.row).collect();
        for row in (0..is_read.len())
            .filter(|&row| !is_read[row] && broken.contains(&table.rows[row].number))
        {
            groups.remove(&link(row));
        }
        for stops in groups.into_values() {
            jobs.extend(trip(table, stops).map_err(|problem| problems.push(problem)));
        }
    } else {
        for movements in groups.into_values() {
            turns(table, movements, &mut jobs, problems);
        }
    }
    jobs.sort_by_key(|job| job.row);
    jobs
}

fn trip(table: &Table, stops: Vec<Stretch>) -> Result<Stretch, Diagnostic> {
    let mut numbered = Vec::new();
    for stop in stops {
        let row = &table.rows[stop.row];
        let text = table.text(row, SEQUENCE).unwrap_or_default();
        let number = text.parse::<u64>().map_err(|_| {
            table.problem_in(row, SEQUENCE, format!("\"{text}\" is not a whole number"))
        })?;
        numbered.push((number, stop));
    }
    numbered.sort_by_key(|(number, _)| *number);
    if let Some(pair) = numbered.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(table.problem_in(
            &table.rows[pair[1].1.row],
            SEQUENCE,
            "the trip has two stops with this number".to_owned(),
        ));
    }
    let (first, last) = (numbered[0].1, numbered[numbered.len() - 1].1);
    if numbered.len() == 1 {
        return Err(table.problem_in(
            &table.rows[first.row],
            LINK,
            "the trip has only this stop".to_owned(),
        ));
    }
    // At a stop, the start is the arrival and the end the departure.
    Ok(Stretch {
        last_row: last.row,
        start: first.end,
        end: last.start,
        ..first
    })
}

fn turns(
    table: &Table,
    movements: Vec<Stretch>,
    jobs: &mut Vec<Stretch>,
    problems: &mut Vec<Diagnostic>,
) {
    let mut kinds = Vec::new();
    for movement in movements {
        let row = &table.rows[movement.row];
        let text = table.text(row, MOVEMENT).unwrap_or_default();
        let is_filled = |key| !matches!(&*table.text(row, key).unwrap_or_default(), "" | "-");
        match is_arrival(&text).or((!table.mapping.has(MOVEMENT)).then(|| is_filled(START))) {
            _ if is_filled(START) && is_filled(END) => jobs.push(movement),
            Some(is_arrival) => kinds.push((movement, is_arrival)),
            None => problems.push(table.problem_in(
                row,
                MOVEMENT,
                format!("\"{text}\" is neither an arrival nor a departure"),
            )),
        }
    }
    kinds.sort_by_key(|&(movement, is_arrival)| {
        (
            movement.start.wall - movement.start.offset.unwrap_or(Span::ZERO),
            is_arrival,
        )
    });
    let mut kinds = kinds.into_iter().peekable();
    while let Some((movement, is_arrival)) = kinds.next() {
        match kinds.next_if(|&(_, next_is_arrival)| is_arrival && !next_is_arrival) {
            Some((departure, _)) => jobs.push(Stretch {
                last_row: departure.row,
                end: departure.end,
                ..movement
            }),
            None => {
                let cause = if is_arrival {
                    "no departure follows this arrival"
                } else {
                    "no arrival comes before this departure"
                };
                problems.push(table.problem_in(&table.rows[movement.row], LINK, cause.to_owned()));
            }
        }
    }
}
