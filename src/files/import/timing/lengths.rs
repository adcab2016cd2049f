//! The column of lengths: which it is, and in what unit.

use super::{Stretch, cells, windows};
use crate::Diagnostic;
use crate::import::contents::Holds;
use crate::import::mapping::{DURATION, START};
use crate::import::numbers::{self, CellError, NumberStyle};
use crate::import::options::ImportOptions;
use crate::import::question::{Answer, Question};
use crate::import::table::Table;
use crate::import::{days, vocabulary as words};
use crate::sheet::Cell;
use model::{Clock, Span, Stamp, Unit};

/// The columns that could be the jobs' lengths, each with a score.
pub fn candidates(table: &Table) -> Vec<(usize, i32)> {
    if table.mapping.is_asked(DURATION) {
        return table
            .mapping
            .first(DURATION)
            .map(|column| (column, 0))
            .into_iter()
            .collect();
    }
    let is_of_vessels = table.mentions(words::VESSELS);
    let has_dated_times = table
        .columns
        .iter()
        .any(|column| column.holds == Holds::Moments);
    let has_times = table.columns.iter().any(|column| column.holds.is_timed());
    let passes_a_day = |text| Stamp::parse_clock(text).is_some_and(|length| length > Span::DAY);
    let score = |column: usize| {
        let (heading, holds) = (table.heading(column), table.holds(column));
        let is_in_metres = table.filled(column).all(|cell| {
            cell.text
                .strip_suffix('m')
                .is_some_and(|number| numbers::is_number(number.trim()))
        });
        let is_size = heading.has(words::DISTANCES)
            || heading.has_in_brackets(words::DISTANCES)
            || is_of_vessels && (holds == Holds::Numbers || is_in_metres);
        let is_own = !heading.has(words::MARGINS) && heading.side.is_none();
        let by_heading = match holds {
            _ if heading.plain == DURATION => 14,
            Holds::Numbers | Holds::Lengths | Holds::Times if !is_own => return None,
            Holds::Numbers | Holds::Lengths
                if heading.has(words::DURATIONS) || heading.is(words::DURATIONS) =>
            {
                12
            }
            // Beside another length, one in days is more often a stay in hospital or a notice period.
            Holds::Numbers if heading.unit() == Some(Unit::Days) && has_times => 5,
            Holds::Times
                if table.filled(column).any(|cell| passes_a_day(cell.text)) && has_dated_times =>
            {
                10
            }
            Holds::Numbers | Holds::Lengths
                if heading.unit().is_some()
                    && (heading.plain != "hour" && heading.plain != "minute") =>
            {
                8
            }
            Holds::Numbers | Holds::Lengths if is_size && !heading.has(words::TIMES) => {
                return None;
            }
            Holds::Lengths => 6,
            Holds::Numbers if heading.has(words::LENGTHS) => 4,
            Holds::Numbers | Holds::Times
                if heading.has("time zeit") && !heading.subject().is_empty() =>
            {
                -100
            }
            Holds::Times if heading.plain == "hours" => 8,
            _ if heading.is(words::synonyms(DURATION)) && !is_size && holds != Holds::Ranges => {
                -100
            }
            _ => return None,
        };
        Some((column, by_heading - heading.lateness()))
    };
    table.free_columns().filter_map(score).collect()
}

/// The unit of the bare numbers in the column of lengths, if it has any, beside starts on a clock.
pub fn unit(
    table: &Table,
    options: &ImportOptions,
    offers: &mut Vec<Question>,
) -> Result<Option<Unit>, Question> {
    let Some((column, start)) = table
        .mapping
        .first(DURATION)
        .zip(table.mapping.first(START))
    else {
        return Ok(None);
    };
    let heading = table.heading(column);
    let bare = || {
        table
            .rows
            .iter()
            .map(|row| row.text(column))
            .filter(|text| numbers::is_number(text))
    };
    let Some(example) = bare().next() else {
        return Ok(None);
    };
    if let Some(unit) = options.lengths.or(heading.unit()) {
        return Ok(Some(unit));
    }
    let largest = bare().filter_map(days::serial).fold(0.0, f64::max);
    let is_fine = |text: &str| {
        text.split_once(['.', ','])
            .is_some_and(|(_, decimals)| decimals.len() > 3)
    };
    let answers = |units: [Unit; 2]| units.map(Answer::Lengths);
    let doubt = |units: [Unit; 2]| {
        let text = format!(
            "{example} under \"{}\" may be {} or {}",
            heading.text,
            units[0].plural(),
            units[1].plural()
        );
        Err(Question::new(text, answers(units)))
    };
    let is_by_day = table.holds(start) == Holds::Dates
        && table.filled(start).all(|cell| !cell.text.contains(':'));
    match () {
        () if is_by_day && (largest > 90.0 || largest >= 15.0 && windows::has_no_starts(table)) => {
            doubt([Unit::Days, Unit::Minutes])
        }
        () if is_by_day => {
            let text = format!(
                "the starts are whole days, so the numbers under \"{}\" were read as days",
                heading.text
            );
            offers.push(Question::new(text, answers([Unit::Hours, Unit::Minutes])));
            Ok(Some(Unit::Days))
        }
        () if largest < 1.0 && bare().any(is_fine) => doubt([Unit::Days, Unit::Hours]),
        () if largest < 10.0
            || largest <= 24.0
                && bare()
                    .any(|text| days::serial(text).is_some_and(|number| number.fract() != 0.0)) =>
        {
            doubt([Unit::Hours, Unit::Minutes])
        }
        () if bare()
            .filter_map(days::serial)
            .all(|number| number >= 600.0 && number % 60.0 == 0.0)
            && largest > 1440.0 =>
        {
            doubt([Unit::Seconds, Unit::Minutes])
        }
        () => Ok(Some(Unit::Minutes)),
    }
}

pub fn read(cell: Cell, style: NumberStyle, clock: Clock, unit: Unit) -> Result<Span, CellError> {
    match cell.text {
        "" => Err("the cell is empty".to_owned().into()),
        _ => style.span(cell, clock, unit),
    }
}

/// Ends each stretch that has no end of its own after its length.
pub(super) fn add(
    table: &Table,
    stretches: &mut Vec<Stretch>,
    style: NumberStyle,
    clock: Clock,
    unit: Unit,
    problems: &mut Vec<Diagnostic>,
) {
    let column = table.mapping.of(DURATION)[0];
    stretches.retain_mut(|stretch| {
        let row = &table.rows[stretch.row];
        if !cells::goes_by_length(table, row) {
            return true;
        }
        let length = read(row.cell(column), style, clock, unit);
        match &length {
            // Three nights end at the same hour, even if the clocks change.
            Ok(length)
                if unit == Unit::Days
                    && length.0 % Span::DAY.0 == 0
                    && stretch.end.offset.is_none() =>
            {
                stretch.end.wall = stretch.end.wall + *length
            }
            Ok(length) => stretch.lasting = *length,
            Err(cause) => problems.push(table.problem_in(row, DURATION, cause.clone())),
        }
        length.is_ok()
    });
}

/// Points out a column of lengths that disagrees with the `lengths` from start to end, which come with their rows.
pub fn contradiction(
    table: &Table,
    style: NumberStyle,
    clock: Clock,
    lengths: &[(usize, Span)],
) -> Option<String> {
    let (column, _) = candidates(table)
        .into_iter()
        .filter(|&(_, score)| score > 4)
        .max_by_key(|&(_, score)| score)?;
    let tolerance = if clock == Clock::Numbers {
        0
    } else {
        Span::MINUTE.0 - 1
    };
    let differing = |lengths: &[(usize, Span)], unit: Unit| -> Vec<usize> {
        let differs = |&&(row, length): &&(usize, Span)| {
            // Nights are counted whatever the hour.
            let tolerance = if unit == Unit::Days {
                Span::DAY.0 - 1
            } else {
                tolerance
            };
            read(table.rows[row].cell(column), style, clock, unit)
                .is_ok_and(|own| (own.0 - length.0).abs() > tolerance)
        };
        lengths
            .iter()
            .filter(differs)
            .map(|&(row, _)| table.rows[row].number)
            .collect()
    };
    let likeliest = || {
        let units = [Unit::Minutes, Unit::Hours, Unit::Seconds, Unit::Days];
        units
            .into_iter()
            .min_by_key(|&unit| differing(&lengths[..lengths.len().min(100)], unit).len())
    };
    let rows = differing(lengths, table.heading(column).unit().or_else(likeliest)?);
    let (first, heading) = (rows.first()?, &table.heading(column).text);
    Some(format!(
        "the end was used where \"{heading}\" gives another length: {} in all, the first in row {first}",
        rows.len()
    ))
}
