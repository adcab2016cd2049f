//! One job on several rows: an arrival and a departure of the same aircraft, or the stops of a trip.

use rustc_hash::FxHashMap;

use super::{Stretch, cells, window};
use crate::table::vocabulary::lists;
use crate::table::{Heading, Key, Table, vocabulary as words};
use crate::{Advice, Diagnostic};
use model::Span;
use model::spelling::folded;

const FOR_HALVES: &str = "--ground-time gives it a stay";

pub fn is_arrival(text: &str) -> Option<bool> {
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
            .text(&table.rows[row], Key::Link)
            .unwrap_or_default()
            .to_uppercase()
    };
    let (mut is_read, mut unlinked) = (vec![false; table.rows.len()], Vec::new());
    for stretch in stretches {
        is_read[stretch.row] = true;
        match link(stretch.row) {
            link if link.is_empty()
                && table.mapping.times.ground_time.is_some()
                && !table.mapping.has(Key::Sequence) =>
            {
                unlinked.push(stretch)
            }
            link if link.is_empty() => problems.push(table.problem_in(
                &table.rows[stretch.row],
                Key::Link,
                "the cell is empty".to_owned(),
            )),
            link => groups.entry(link).or_default().push(stretch),
        }
    }
    let mut jobs = each_alone(table, unlinked, problems);
    if table.mapping.has(Key::Sequence) {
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
        let text = table.text(row, Key::Sequence).unwrap_or_default();
        let number = text.parse::<u64>().map_err(|_| {
            table.problem_in(
                row,
                Key::Sequence,
                format!("\"{text}\" is not a whole number"),
            )
        })?;
        numbered.push((number, stop));
    }
    numbered.sort_by_key(|(number, _)| *number);
    if let Some(pair) = numbered.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(table.problem_in(
            &table.rows[pair[1].1.row],
            Key::Sequence,
            "the trip has two stops with this number".to_owned(),
        ));
    }
    let (first, last) = (numbered[0].1, numbered[numbered.len() - 1].1);
    if numbered.len() == 1 {
        return Err(table.problem_in(
            &table.rows[first.row],
            Key::Link,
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
        match half(table, &movement) {
            Ok(None) => jobs.push(movement),
            Ok(Some(is_arrival)) => kinds.push((movement, is_arrival)),
            Err(problem) => problems.push(problem),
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
            None => jobs.extend(
                alone(table, movement, is_arrival).map_err(|problem| problems.push(problem)),
            ),
        }
    }
}

/// Whether the row of `stretch` has just an arrival or just a departure, and then whether it is an arrival.
pub fn half(table: &Table, stretch: &Stretch) -> Result<Option<bool>, Diagnostic> {
    let row = &table.rows[stretch.row];
    let [has_start, has_end] = [Key::Start, Key::End].map(|key| !window::is_blank(table, row, key));
    if has_start && has_end || cells::goes_by_length(table, row) {
        return Ok(None);
    } else if !table.mapping.has(Key::Movement) {
        return Ok(Some(has_start));
    }
    let text = table.text(row, Key::Movement).unwrap_or_default();
    let neither = || {
        table.problem_in(
            row,
            Key::Movement,
            format!("\"{text}\" is neither an arrival nor a departure"),
        )
    };
    is_arrival(&text).map(Some).ok_or_else(neither)
}

/// Where nothing joins rows, each that has half a turn is a job by itself.
pub fn each_alone(
    table: &Table,
    stretches: Vec<Stretch>,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Stretch> {
    let whole = |stretch: Stretch| match half(table, &stretch)? {
        Some(is_arrival) => alone(table, stretch, is_arrival),
        None => Ok(stretch),
    };
    let jobs = stretches.into_iter().map(whole);
    jobs.filter_map(|job| job.map_err(|problem| problems.push(problem)).ok())
        .collect()
}

fn alone(table: &Table, movement: Stretch, is_arrival: bool) -> Result<Stretch, Diagnostic> {
    let (lacking, cause) = match (table.mapping.times.ground_time, is_arrival) {
        (Some(lasting), true) => {
            return Ok(Stretch {
                lasting,
                ..movement
            });
        }
        (Some(leading), false) => {
            return Ok(Stretch {
                leading,
                ..movement
            });
        }
        (None, true) => (Key::End, "no departure follows this arrival"),
        (None, false) => (Key::Start, "no arrival comes before this departure"),
    };
    let key = if table.mapping.has(Key::Link) {
        Key::Link
    } else {
        lacking
    };
    let problem = table.problem_in(&table.rows[movement.row], key, cause.to_owned());
    Err(problem.advising(FOR_HALVES))
}

/// Whether a time on the ground would mend `problem`.
pub fn is_of_half(problem: &Diagnostic) -> bool {
    matches!(&problem.advice, Some(Advice::Flags(flags)) if **flags == *FOR_HALVES)
}
