//! Jobs that have no start yet: those with just a length, and those with a length and a day.

use jiff::civil::{Date, Weekday};

use super::choose::{self, Reading};
use super::lengths;
use crate::read::times::Stretch;
use crate::table::{Answer, Holds, Key, Question, Table, vocabulary as words};
use model::Span;

/// Beside a length, the day on which a job was listed or is due is not its start.
pub fn drop_asides(table: &Table, readings: &mut Vec<Reading>) {
    let is_no_start = |start: usize| {
        let heading = table.heading(start);
        let is_minor = heading.has(words::MINOR_DATES) && heading.has("request requested added")
            || heading.has("added");
        choose::is_aside(heading) || is_minor || table.holds(start) == Holds::Nothing
    };
    if !table.mapping.has(Key::Start)
        && !table.mapping.has(Key::Earliest)
        && !lengths::plain_ones(table).is_empty()
    {
        readings.retain(|reading| !is_no_start(reading.start[0]));
    }
}

/// Takes the best of `lengths` for a waiting list. Its deadlines are offered, since some may have passed.
pub fn map_lengths(table: &mut Table, lengths: &[(usize, i32)]) -> Result<(), Question> {
    let reading = |&(column, score): &(usize, i32)| Reading {
        score,
        start: Vec::new(),
        finish: (Key::Duration, vec![column]),
    };
    choose::take_best(table, &Vec::from_iter(lengths.iter().map(reading)))?;
    let is_deadline = |&column: &usize| {
        let heading = table.heading(column);
        (heading.has(words::DEADLINES) || super::names_limit(heading, Key::Latest))
            && matches!(table.holds(column), Holds::Dates | Holds::Moments)
    };
    let deadline = table.free_columns().find(is_deadline);
    let is_of_patients = table.mentions("patient") || table.mentions(words::CLINICIANS);
    // A patient who is overdue still needs the operation, so that is a target.
    if let Some(column) =
        deadline.filter(|_| !table.mapping.is_asked(Key::Latest) && !is_of_patients)
    {
        let heading = &table.heading(column).text;
        let text = format!("\"{heading}\" is only a note, so a job may be planned after it");
        let answer = Answer::column("it as the latest start", Key::Latest, heading);
        table.offers.push(Question::new(text, [answer]));
    }
    Ok(())
}

/// Jobs that have only lengths need the days that are being planned.
pub fn check_period(table: &Table) -> Result<(), Question> {
    if table.mapping.anchor().is_some() || table.mapping.times.period.is_some() {
        return Ok(());
    }
    let today = jiff::Zoned::now().date();
    let later = |day: Date, days: i64| day.saturating_add(jiff::Span::new().days(days));
    let monday = today.nth_weekday(1, Weekday::Monday).unwrap_or(today);
    let answers = [
        Answer::Period(
            "next week".to_owned(),
            format!("{monday}..{}", later(monday, 4)),
        ),
        Answer::Period("tomorrow".to_owned(), later(today, 1).to_string()),
    ];
    let text = "no column gives the start, so the jobs are not booked yet, and need the days that are being planned";
    Err(Question::new(text, answers))
}

/// A job that has a day and lasts less than that may be at any time of it.
pub fn keep_to_their_days(table: &mut Table, jobs: &[Stretch]) {
    let is_short = |job: &Stretch| job.whole_length() < Span::DAY;
    let mapping = &table.mapping;
    let &[day] = mapping.of(Key::Start) else {
        return;
    };
    if mapping.has(Key::End)
        || mapping.has(Key::Earliest)
        || mapping.repeats()
        || !lengths::goes_by_days(table)
        || jobs.is_empty()
        || !jobs.iter().all(is_short)
    {
        return;
    }
    table.mapping.remove(Key::Start);
    table.mapping.set(Key::Earliest, vec![day]);
    if !table.mapping.has(Key::Latest) {
        table.mapping.set(Key::Latest, vec![day]);
        table.mapping.times.latest_is_end = true;
    }
    table.note(format!(
        "\"{}\" has no times of day, so the jobs are not booked yet, and may be at any time of their day",
        table.heading(day).text
    ));
}
