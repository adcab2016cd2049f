//! Whether a reading makes sense beside the rest of the table. Where it does not, that is a question.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::choose::Reading;
use super::lengths;
use crate::read::times::{self, Stretch, cells};
use crate::sheet::Cell;
use crate::table::vocabulary::lists;
use crate::table::{
    Answer, Heading, Holds, Key, NumberStyle, NumberUnit, Question, Table, vocabulary as words,
};
use model::{Clock, Span, Stamp, Unit};

/// Words that leave a heading of lengths that of the job's own.
const OF_LENGTHS: &str = "min mins minutes h hr hrs hours total in";

/// Takes `2027-03-16 08:00-09:00` for a range, unless the last part behaves like a UTC offset.
pub fn find_ranges(table: &mut Table) {
    for column in table.free_columns().collect::<Vec<_>>() {
        let parts = |text: &str| match (Stamp::parse(text), Stamp::parse_range(text)) {
            (
                Ok(Stamp::Dated {
                    time: Some(time),
                    offset: Some(offset),
                    ..
                }),
                Some(_),
            ) if !text.contains('T') && time + offset < Span::ZERO => {
                Some(Some((time, Span::ZERO - offset)))
            }
            (Err(_), Some(_)) => Some(None),
            _ => None,
        };
        if table.holds(column) != Holds::Moments {
            continue;
        }
        let Some(cells) = table
            .filled(column)
            .map(|cell| parts(cell.text))
            .collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let ends = BTreeSet::from_iter(cells.iter().flatten().map(|&(_, end)| end));
        let spread = ends
            .first()
            .zip(ends.last())
            .map(|(&first, &last)| last - first);
        let is_one_zone = ends.len() == 1 || ends.len() == 2 && spread == Some(Span::HOUR);
        let has_offsets = |other: usize| {
            other != column
                && table
                    .filled(other)
                    .any(|cell| Stamp::parse(cell.text).is_ok_and(|stamp| stamp.offset().is_some()))
        };
        let gives_length = |&(lengths, _): &(usize, i32)| {
            let unit = table.heading(lengths).unit().unwrap_or(Unit::Minutes);
            table.sample().all(|row| {
                let length = NumberStyle::default().length(row.cell(lengths), unit).ok();
                parts(row.text(column))
                    .flatten()
                    .map(|(start, end)| end - start)
                    == length
            })
        };
        let lengths = lengths::plain_ones(table);
        if cells.contains(&None)
            || !is_one_zone && !(0..table.columns.len()).any(has_offsets)
            || lengths.iter().any(gives_length)
            || lengths.is_empty()
                && !table
                    .free_columns()
                    .any(|other| other != column && table.holds(other).is_timed())
        {
            table.columns[column].holds = Holds::Ranges;
        }
    }
}

/// Doubts the best of `readings` by its headings and its starts.
pub fn check_best(table: &Table, readings: &[Reading]) -> Result<(), Question> {
    let Some(
        best @ Reading {
            finish: (Key::Duration, lengths),
            ..
        },
    ) = readings.first()
    else {
        return Ok(());
    };
    let start = best.start[0];
    if table.mapping.is_asked(Key::Start) || !table.mapping.is_free(start) {
        return Ok(());
    }
    let (heading, length) = (table.heading(start), table.heading(lengths[0]));
    let is_arrival =
        heading.is_arrival_or_departure() && heading.side.is_some_and(|side| side.opens);
    if is_arrival && length.has(words::FLYING) {
        let flight = Answer::Columns {
            label: format!("\"{}\" up to \"{}\"", length.text, heading.text),
            columns: vec![
                (Key::Start, String::new()),
                (Key::End, heading.text.clone()),
                (Key::Duration, length.text.clone()),
            ],
        };
        let text = format!(
            "\"{}\" looks like the time before \"{}\", and not after it",
            length.text, heading.text
        );
        return Err(Question::new(text, [flight, best.answer(table)]));
    }

    let is_midnight = |cell: Cell| {
        cell.text.contains(':')
            && matches!(
                Stamp::parse(cell.text),
                Ok(Stamp::TimeOfDay(Span::ZERO)
                    | Stamp::Dated {
                        time: Some(Span::ZERO),
                        ..
                    })
            )
    };
    let is_in_days = length.unit() == Some(Unit::Days);
    if is_in_days
        || table.rows.len() < 2
        || heading.text == Key::Start.name()
        || !table.rows.iter().all(|row| is_midnight(row.cell(start)))
    {
        return Ok(());
    }
    let is_day = |&column: &usize| {
        table.holds(column) == Holds::Dates && !super::choose::is_aside(table.heading(column))
    };
    let day = [start].into_iter().chain(table.free_columns()).find(is_day);
    let unbooked = not_booked(table, day.map(|day| [day; 2]), lengths[0]);
    let text = format!(
        "every job under \"{}\" is at midnight, which may stand for no time of day",
        heading.text
    );
    Err(Question::new(text, [unbooked, best.answer(table)]))
}

fn not_booked(table: &Table, limits: Option<[usize; 2]>, length: usize) -> Answer {
    let heading = |column: usize| table.heading(column).text.clone();
    let limits = limits.into_iter().flat_map(|columns| {
        [Key::Earliest, Key::Latest]
            .into_iter()
            .zip(columns.map(heading))
    });
    Answer::Columns {
        label: "jobs that are not booked yet".to_owned(),
        columns: [(Key::Start, String::new())]
            .into_iter()
            .chain(limits)
            .chain([(Key::Duration, heading(length))])
            .collect(),
    }
}

/// Where all jobs are on one day, a column of seven words may be the weekdays of a language that is not known.
pub fn check_days(table: &mut Table, jobs: &[Stretch]) -> Result<(), Question> {
    let mapping = &table.mapping;
    if mapping.times.written != Clock::TimeOfDay
        || mapping.has(Key::Day)
        || mapping.is_asked(Key::Day)
        || mapping.repeats()
    {
        return Ok(());
    }
    for column in table.unmarked_columns().collect::<Vec<_>>() {
        let (words, heading) = (table.categories(column), table.heading(column));
        let is_word = |text: &String| {
            !text.contains(char::is_numeric)
                && (!text.is_ascii() || text.contains(char::is_lowercase))
        };
        if words.len() != 7
            || table.rows.len() <= 7
            || !words.iter().all(is_word)
            || is_familiar(heading)
        {
            continue;
        }
        let texts = Vec::from_iter(table.rows.iter().map(|row| row.text(column)));
        let is_ordered = texts.chunk_by(|a, b| a == b).count() == 7
            || texts.iter().zip(&texts[7..]).all(|(a, b)| a == b);
        let slots = FxHashSet::from_iter(
            jobs.iter()
                .map(|job| (job.start.wall, table.rows[job.row].text(column))),
        );
        let starts = FxHashSet::from_iter(slots.iter().map(|&(start, _)| start));
        let text = format!("the seven words under \"{}\" may be weekdays", heading.text);
        let days = Answer::column("days in the order of the table", Key::Day, &heading.text);
        if is_ordered || slots.len() >= 2 * starts.len() {
            return Err(Question::new(
                text,
                [days, Answer::column("all on one day", Key::Day, "")],
            ));
        }
        table.offers.push(Question::new(
            text + ", but all jobs were read as on one day",
            [days],
        ));
    }
    Ok(())
}

fn is_familiar(heading: &Heading) -> bool {
    let lists = [
        words::MACHINES,
        words::CLASSES,
        words::CLINICIANS,
        words::JOB_NAMES,
        words::PLACES,
        words::KIT,
        words::TRANSPORT,
    ];
    heading.side.is_some()
        || lists.iter().any(|list| heading.has(list))
        || heading.has("origin destination department team teacher staff employee customer handler operator colour color status notes comment")
}

/// A column of lengths beside the starts and the ends.
struct Witness {
    column: usize,
    unit: Unit,
}

impl Witness {
    fn of(table: &Table, jobs: &[Stretch]) -> Option<Self> {
        let &(column, _) = lengths::plain_ones(table)
            .first()
            .filter(|&&(_, score)| score > 4)?;
        let in_unit = |unit| Self { column, unit };
        let misses = |witness: &Self| {
            let differs = |job: &&Stretch| {
                ![job.length(), Span::ZERO - job.length()]
                    .into_iter()
                    .any(|length| witness.error(table, job, length) == Some(Span::ZERO))
            };
            jobs.iter().take(100).filter(differs).count()
        };
        let units: &[Unit] = match table.holds(column) {
            Holds::Numbers => &[Unit::Minutes, Unit::Hours, Unit::Seconds, Unit::Days],
            _ => &[Unit::Minutes],
        };
        table
            .heading(column)
            .unit()
            .map(in_unit)
            .or_else(|| units.iter().copied().map(in_unit).min_by_key(misses))
    }

    /// How far it is from `length` in the row of `job`, beyond what rounding explains.
    fn error(&self, table: &Table, job: &Stretch, length: Span) -> Option<Span> {
        let own = times::length_in(table, table.rows[job.row].cell(self.column), self.unit).ok()?;
        let rounding = match self.unit {
            _ if table.mapping.times.written == Clock::Numbers => Span(1),
            // Nights are counted whatever the hour.
            Unit::Days => Span::DAY,
            _ => Span::MINUTE,
        };
        let error = Span((own.0 - length.0).abs());
        Some(if error < rounding { Span::ZERO } else { error })
    }
}

/// Whether the `rows` have their ends first, if a column of lengths agrees with them only one way round.
pub fn are_backwards(table: &Table, rows: &[Stretch]) -> Option<bool> {
    let witness = Witness::of(table, rows)?;
    let agrees = |sign: i64| {
        rows.iter()
            .take(1000)
            .filter(|row| {
                let length = row.length().times(sign);
                let length = if length < Span::ZERO && row.shares_day {
                    length + Span::DAY
                } else {
                    length
                };
                length > Span::ZERO && witness.error(table, row, length) == Some(Span::ZERO)
            })
            .count()
    };
    match (agrees(1), agrees(-1)) {
        (0, 1..) => Some(true),
        (1.., 0) => Some(false),
        _ => None,
    }
}

/// Holds the ends against any column of lengths, and against each other. In a table that `is_tidy`, they count as they are.
pub fn check_ends(table: &mut Table, jobs: &[Stretch], is_tidy: bool) -> Result<(), Question> {
    let mapping = &table.mapping;
    let (Some(start), Some(end)) = (mapping.first(Key::Start), mapping.first(Key::End)) else {
        return Ok(());
    };
    if mapping.has(Key::Duration) || mapping.has(Key::Link) {
        return Ok(());
    }
    let is_settled = is_tidy
        || mapping.is_asked(Key::End)
        || table.heading(end).text == Key::End.name()
        || mapping.times.written == Clock::Numbers;
    let at_midnight = |job: &&Stretch| cells::ends_at_midnight(table, &table.rows[job.row]);
    let Some(witness) = Witness::of(table, jobs) else {
        let ends_with_day =
            |job: &&Stretch| job.end.wall.since_midnight() == Span::ZERO && at_midnight(job);
        let (open, known): (Vec<&Stretch>, Vec<_>) = jobs.iter().partition(ends_with_day);
        let longest = known.iter().map(|job| job.length()).max();
        let is_odd = |job: &&&Stretch| {
            longest.is_some_and(|longest| job.length() > longest.times(3).max(Span::HOUR.times(9)))
        };
        table.mapping.times.midnight_is_unknown =
            !is_settled && open.iter().filter(is_odd).count() * 2 > open.len();
        return Ok(());
    };
    let errors = jobs
        .iter()
        .filter_map(|job| Some((job, witness.error(table, job, job.whole_length())?)));
    let mut differing = Vec::from_iter(errors.filter(|&(_, error)| error > Span::ZERO));
    differing.dedup_by_key(|(job, _)| job.row);
    let Some(&(first, _)) = differing.first() else {
        return Ok(());
    };
    let (length, row) = (table.heading(witness.column), table.rows[first.row].number);
    let [from, to] = [start, end].map(|column| table.heading(column));
    let are_flights = from.is_arrival_or_departure() && to.is_arrival_or_departure();
    // A shift is paid less its meal, while the clocks at the two ends of a flight differ by half hours.
    let is_gross = |&&(job, error): &&(&Stretch, Span)| {
        error >= Span::MINUTE.times(30) && (are_flights || error.times(4) > job.length())
    };
    let gross = Vec::from_iter(differing.iter().filter(is_gross).map(|&(job, _)| job));
    let is_overnight = |job: &&Stretch| {
        job.shares_day && job.end.wall.since_midnight() < job.start.wall.since_midnight()
    };
    let rest = length.without(&[
        words::DURATIONS,
        words::LENGTHS,
        words::TIMES,
        words::PLANNED,
        OF_LENGTHS,
    ]);
    let may_fly = !table.mapping.times.are_turns || end < start;
    let is_of_the_same = length.lateness() == to.lateness()
        && (rest.is_empty()
            || may_fly && (lists(words::FLYING, &rest) || lists(words::JOB_NAMES, &rest)));
    let is_doubted = !is_settled && !gross.is_empty();
    if is_doubted && gross.iter().all(at_midnight) {
        let note = format!(
            "an end at midnight was taken for none, and \"{}\" gives the length there",
            length.text
        );
        table.mapping.times.midnight_is_unknown = true;
        table.mapping.set(Key::Duration, vec![witness.column]);
        table
            .mapping
            .units
            .push((Key::Duration, NumberUnit::Length(witness.unit)));
        table.note(note);
    } else if is_doubted
        && is_of_the_same
        && start != end
        && (gross.len() * 5 >= jobs.len() || gross.iter().any(is_overnight))
    {
        let reading = |start: usize, finish| {
            Reading {
                score: 0,
                start: vec![start],
                finish,
            }
            .answer(table)
        };
        let lasting = |start| reading(start, (Key::Duration, vec![witness.column]));
        let mut answers = vec![
            match lengths::goes_by_days(table) && witness.unit != Unit::Days {
                true => not_booked(table, Some([start, end]), witness.column),
                false => lasting(start),
            },
        ];
        answers.extend((table.mapping.times.are_turns && may_fly).then(|| lasting(end)));
        answers.push(reading(start, (Key::End, vec![end])));
        let zones = if are_flights {
            ", as if the times were local to each end"
        } else {
            ""
        };
        let text = format!(
            "\"{}\" contradicts \"{}\"{zones}: {} in all, the first in row {}",
            length.text,
            to.text,
            gross.len(),
            table.rows[gross[0].row].number
        );
        return Err(Question::new(text, answers));
    } else {
        table.note(format!(
            "the end was used where \"{}\" gives another length: {} in all, the first in row {row}",
            length.text,
            differing.len()
        ));
    }
    Ok(())
}
