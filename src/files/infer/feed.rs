//! Which trips of a GTFS feed run on the days that are being planned.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::{Date, Weekday};

use super::places::Known;
use crate::limits;
use crate::sheet::Cell;
use crate::sheet::gtfs::{SERVICE, STOP_IDS};
use crate::table::{Answer, Column, Key, Question, Refusal, Table};
use model::{Noun, first_few};

const DAY: &str = "service_date";

/// Gives each trip a row for each day of the period on which it runs. Without a period, all have to run together.
pub fn keep_service_days(table: &mut Table) -> Result<(), Refusal> {
    let (service, calendar) = (table.column_named(SERVICE)?, &table.sheet.services);
    let mut trips: BTreeMap<String, usize> = BTreeMap::new();
    for row in &table.rows {
        *trips.entry(row.text(service).to_owned()).or_default() += 1;
    }
    table.mapping.guess(Key::Class, None);
    let period = table.mapping.times.period.take();
    if calendar.is_empty() && trips.len() > 1 {
        let names = first_few(trips.keys().map(String::as_str), 6);
        let problem = table.problem(format!(
            "the feed has no calendar to say when its services run: {names}"
        ));
        return Err(problem
            .advising(&format!("--where {SERVICE}=NAME keeps one"))
            .into());
    }
    let runs = |name: &str, day: &Date| {
        calendar
            .get(name)
            .map_or(calendar.is_empty(), |days| days.contains(day))
    };
    let mut busyness: BTreeMap<Date, usize> = BTreeMap::new();
    for (name, count) in &trips {
        for &day in calendar.get(name).into_iter().flatten() {
            *busyness.entry(day).or_default() += count;
        }
    }
    let Some(period) = period else {
        let are_alike = BTreeSet::from_iter(trips.keys().map(|name| calendar.get(name))).len() < 2;
        return if are_alike {
            Ok(())
        } else {
            Err(ask("the feed's services run on different days", &busyness).into())
        };
    };
    let (first, end) = (period.start.civil().date(), period.end.civil().date());
    let days = Vec::from_iter(
        first
            .series(jiff::Span::new().days(1))
            .take_while(|&day| day < end),
    );
    let count: usize = days
        .iter()
        .map(|day| busyness.get(day).map_or(0, |&count| count))
        .sum();
    limits::at_most(count, limits::JOBS, "trips").map_err(|cause| table.problem(cause))?;
    if count == 0 && !calendar.is_empty() {
        return Err(ask("no service of the feed runs in that period", &busyness).into());
    }
    let (column, all) = (table.columns.len(), std::mem::take(&mut table.rows));
    for day in days {
        let text = day.to_string();
        let running = all.iter().filter(|row| runs(row.text(service), &day));
        table
            .rows
            .extend(running.map(|row| Cow::Owned(row.with(column, Cell::of_text(&text)))));
    }
    table.columns.push(Column::new(DAY, None));
    table.survey_column(column);
    table.mapping.set(Key::Day, vec![column]);
    Ok(())
}

/// Offers the busiest weekday, Saturday and Sunday.
fn ask(doubt: &str, busyness: &BTreeMap<Date, usize>) -> Question {
    let kind = |day: &Date| {
        Some(day.weekday()).filter(|own| matches!(own, Weekday::Saturday | Weekday::Sunday))
    };
    let answer = |wanted| {
        let days = busyness.iter().filter(|(day, _)| kind(day) == wanted);
        let (day, count) = days.rev().max_by_key(|(_, count)| **count)?;
        let trips = Noun::new("trip", "trips").count(*count);
        Some(Answer::Period(
            format!("{}, with {trips}", day.strftime("%a %-d %b %Y")),
            day.to_string(),
        ))
    };
    let ends = busyness.keys().next().zip(busyness.keys().next_back());
    let span = ends
        .map(|(first, last)| format!(" from {first} to {last}"))
        .unwrap_or_default();
    let answers = [None, Some(Weekday::Saturday), Some(Weekday::Sunday)]
        .into_iter()
        .filter_map(answer);
    Question::new(format!("{doubt}, so it needs a service day{span}"), answers)
}

/// The stops go by their names, unless the travel table, whose places are `known`, goes by their ids.
pub fn choose_stops(table: &mut Table, known: &Known) {
    let count = |column: Option<usize>| {
        column.map(|own| known.count_among(table.filled(own).map(|cell| cell.text)))
    };
    let ids = STOP_IDS.map(|heading| table.column_headed(heading));
    if count(ids[0]) > count(table.mapping.first(Key::Origin)) {
        for (key, column) in Key::PLACES.into_iter().zip(ids) {
            table.mapping.guess(key, column);
        }
    }
}
