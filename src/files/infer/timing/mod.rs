//! When the jobs are: first which columns say so, and then how they write it.

mod bare;
mod choose;
mod date_order;
mod day_columns;
mod direction;
mod half_days;
mod lengths;
mod sense;
mod several_rows;
mod unbooked;
mod windows;
mod zones;

pub use choose::is_aside;
pub use windows::names_limit;

use crate::Diagnostic;
use crate::options::{BareTimes, ImportOptions};
use crate::outcome::Import;
use crate::read::Declared;
use crate::read::times::{self, Stretch, cells};
use crate::table::{Bare, Holds, Key, NumberUnit, Pair, Refusal, Side, Table};
use model::{Clock, Span, Zone};

/// How sure it is that the table has jobs with times or lengths; 0 if it has none.
pub fn likeness(table: &Table) -> i32 {
    let best = choose::readings(table)
        .first()
        .map_or(0, |best| best.score.max(1));
    best.max(if lengths::plain_ones(table).is_empty() {
        0
    } else {
        100
    })
}

/// Maps the fields that say when. In a table that `is_tidy`, columns named `start` and `end` are those.
pub fn map_columns(table: &mut Table, is_tidy: bool) -> Result<(), Refusal> {
    choose::split_asked(table);
    windows::map_columns(table);
    if is_tidy
        && let (Ok(start), Ok(end)) = (table.column_named("start"), table.column_named("end"))
        && !table.mapping.is_asked(Key::Duration)
    {
        table.mapping.guess(Key::Start, [start]);
        table.mapping.guess(Key::End, [end]);
        windows::map_lengths(table);
        return Ok(());
    }
    sense::find_ranges(table);
    let mut readings = windows::readings(table);
    if !several_rows::recognise(table, readings.first()) {
        unbooked::drop_asides(table, &mut readings);
        sense::check_best(table, &readings)?;
        choose::take_best(table, &readings)?;
        if readings.is_empty() {
            without_start(table)?;
        }
    }
    if table.mapping.of(Key::Earliest).last() == table.mapping.of(Key::Start).last() {
        table.mapping.remove(Key::Start);
    }
    windows::map_lengths(table);
    let offer = day_columns::attach(table)?;
    table.offers.extend(offer);
    Ok(())
}

/// No start has an end or a length. The table may have an end and a length, half of each turn, or a waiting list.
fn without_start(table: &mut Table) -> Result<(), Refusal> {
    let best = |key, fits: &dyn Fn(Side) -> bool| {
        let mut all = choose::candidates(table, key);
        all.retain(|own| {
            table.mapping.has(key)
                || own.side.is_some_and(fits)
                    && own.score > -100
                    && (own.holds.is_timed() || own.holds == Holds::Numbers)
        });
        all.into_iter().rev().max_by_key(|own| own.score)
    };
    let is_flight = |own: &choose::Candidate| {
        own.side
            .is_some_and(|side| side.pair == Pair::ArrivalDeparture)
    };
    let (start, end) = (
        best(Key::Start, &|side| side.opens),
        best(Key::End, &|side| !side.opens),
    );
    let has_start = start.is_some()
        || choose::candidates(table, Key::Start).iter().any(|own| {
            own.score > -100
                && (own.holds.is_timed()
                    || own.side.is_some_and(|side| side.opens) && own.holds != Holds::Nothing)
        });
    let lengths = lengths::plain_ones(table);
    match (start, end, lengths.first()) {
        (None, Some(end), Some(&(length, _))) => {
            table.mapping.set(Key::End, end.columns);
            table.mapping.set(Key::Duration, vec![length]);
        }
        (Some(arrival), None, None) if is_flight(&arrival) => {
            table.mapping.set(Key::Start, arrival.columns)
        }
        (None, Some(departure), None) if is_flight(&departure) => {
            table.mapping.set(Key::End, departure.columns)
        }
        _ if has_start => return Err(table.lacks(Key::End, "the end or the duration").into()),
        (_, None, Some(_)) => unbooked::map_lengths(table, &lengths)?,
        _ => return Err(table.lacks(Key::Start, "the start").into()),
    }
    Ok(())
}

/// Works out how the mapped columns write their times, and returns the jobs that they then give.
pub fn find_format(
    table: &mut Table,
    options: &ImportOptions,
    declared: &Declared,
) -> Result<Vec<Stretch>, Refusal> {
    unbooked::check_period(table)?;
    let bare = bare::meaning(table, options.times, declared.is_tidy)?;
    note_bare(table, bare);
    table.mapping.times.bare = bare;
    table.mapping.times.has_points = bare.is_some() && bare::has_points(table);
    table.mapping.times.are_turns = are_turns(table);

    let mut times = cells::times(table);
    let are_backwards = half_days::settle(
        table,
        &times,
        options.is_twelve_hour.or(declared.is_twelve_hour),
    )?;
    cells::complete(table, &mut times, are_backwards);
    let written = date_order::most_used_clock(&times);
    table.mapping.times.written = written;
    table.mapping.times.order = date_order::find(table, &times, options.dates)?.or(options.dates);
    // What is wrong with a row is for the reader to report.
    let mut trial = Import::default();
    let mut stretches = times::of_rows(table, &times, &mut trial.problems);
    drop(times);
    if !table.mapping.has(Key::Link) {
        direction::settle(table, &mut stretches)?;
    }
    table.mapping.times.are_turns = are_turns(table);
    if written != Clock::Numbers
        && let Some(unit) = lengths::unit(table, options)?
    {
        table
            .mapping
            .units
            .push((Key::Duration, NumberUnit::Length(unit)));
    }
    let stretches = with_ground_time(table, stretches, options)?;
    if !declared.is_tidy {
        unbooked::keep_to_their_days(table, &stretches);
        sense::check_days(table, &stretches)?;
    }
    sense::check_ends(table, &stretches, declared.is_tidy)?;

    let zone = options.zone.as_deref().map(Zone::named).transpose();
    let zone = zone.map_err(|cause| table.problem(cause))?;
    if zone.is_some() && written != Clock::Dates {
        return Err(table
            .problem("a time zone needs times with dates")
            .advising("leave out --zone")
            .into());
    }
    let is_week = written == Clock::TimeOfDay && (table.mapping.repeats() || declared.is_week);
    table.mapping.times.conversion = zones::conversion(
        if is_week { Clock::Week } else { written },
        &stretches,
        zone.or(declared.zone),
        table.sheet.zone.or(declared.zone),
        &mut table.notes,
    );
    windows::prepare(table, &stretches);
    if !table.mapping.has(Key::Start) && table.mapping.of(Key::Earliest).len() > 1 {
        table.mapping.remove(Key::Day);
    }
    Ok(stretches)
}

fn are_turns(table: &Table) -> bool {
    let mapping = &table.mapping;
    let is_side = |key, opens| {
        table.heading_for(key).is_none_or(|own| {
            own.side
                == Some(Side {
                    pair: Pair::ArrivalDeparture,
                    opens,
                })
        })
    };
    let has_times = mapping.has(Key::Start) || mapping.has(Key::End);
    !mapping.has(Key::Sequence)
        && (mapping.has(Key::Link)
            || mapping.has(Key::Movement)
            || has_times && is_side(Key::Start, true) && is_side(Key::End, false))
}

/// The jobs that the `stretches` of rows give, once it is settled how long half a turn lasts.
fn with_ground_time(
    table: &mut Table,
    stretches: Vec<Stretch>,
    options: &ImportOptions,
) -> Result<Vec<Stretch>, Refusal> {
    if let Some(text) = &options.ground_time {
        let length = match table.mapping.times.written.parse_span(text) {
            _ if !table.mapping.times.are_turns => {
                Err("the table has no arrivals and departures".to_owned())
            }
            Ok(length) if length <= Span::ZERO => Err(format!("{text} is no length above zero")),
            length => length,
        };
        table.mapping.times.ground_time =
            Some(length.map_err(|cause| Diagnostic::new("--ground-time", cause))?);
    }
    let mut trial = Import::default();
    let jobs = times::of_jobs(table, stretches, &mut trial)?;
    let lone = trial
        .problems
        .iter()
        .filter(|problem| times::several_rows::is_of_half(problem))
        .count();
    let has_both = table.mapping.has(Key::Link)
        || table.mapping.has(Key::Start) && table.mapping.has(Key::End);
    if lone > 0 && !has_both {
        return Err(several_rows::ask_ground_time(table).into());
    } else if lone > 0 {
        several_rows::offer_ground_time(table, &jobs, lone);
    }
    Ok(jobs)
}

/// Plain numbers are on no day.
fn note_bare(table: &mut Table, bare: Option<Bare>) {
    match bare {
        Some(Bare::As(BareTimes::Numbers)) => {
            if let Some(key) = [Key::Day, Key::EndDay, Key::Weekdays]
                .into_iter()
                .find(|&key| table.mapping.has(key))
            {
                table.note(format!(
                    "the times are plain numbers, so \"{}\" is only a note",
                    table.heading_of(key)
                ));
            }
            for key in [Key::Day, Key::EndDay, Key::Weekdays, Key::LastDay] {
                table.mapping.remove(key);
            }
        }
        Some(Bare::As(meaning)) => table
            .mapping
            .units
            .extend([Key::Start, Key::End].map(|key| (key, NumberUnit::Time(meaning)))),
        Some(Bare::Serial) => table
            .mapping
            .units
            .extend([Key::Start, Key::End].map(|key| (key, NumberUnit::Serial))),
        None => {}
    }
}
