//! The column of lengths: which it is, and in what unit.

use crate::options::ImportOptions;
use crate::table::{Answer, Holds, Key, Question, Table, days, numbers, vocabulary as words};
use model::{Span, Stamp, Unit};

/// The score of a column that is headed as in our own tables.
const OWN_HEADING: i32 = 14;

/// The columns that could be the jobs' lengths, each with a score.
pub fn candidates(table: &Table) -> Vec<(usize, i32)> {
    if table.mapping.is_asked(Key::Duration) {
        return table
            .mapping
            .first(Key::Duration)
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
            _ if heading.plain == Key::Duration.name() => OWN_HEADING,
            Holds::Numbers | Holds::Lengths | Holds::Times if !is_own => return None,
            Holds::Numbers | Holds::Lengths
                if heading.has(words::DURATIONS) || heading.is(words::DURATIONS) =>
            {
                12
            }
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
            _ if heading.is(words::synonyms(Key::Duration))
                && !is_size
                && holds != Holds::Ranges =>
            {
                -100
            }
            _ => return None,
        };
        Some((column, by_heading - heading.lateness()))
    };
    let mut scores = Vec::from_iter(table.free_columns().filter_map(score));
    // Beside a length in minutes, one in days is a stay in hospital. Elsewhere it is anybody's guess.
    let is_in_days = |column: usize| {
        let heading = table.heading(column);
        heading
            .unit()
            .map_or(heading.plain == "lengthofstay", |unit| unit == Unit::Days)
    };
    let shorter = scores
        .iter()
        .filter(|&&(column, score)| score > 4 && !is_in_days(column));
    if let Some(best) = shorter.map(|&(_, score)| score).max() {
        let is_of_operations = table.mentions(words::THEATRES)
            || table.mentions(words::CLINICIANS)
            || table.mentions("patient los");
        for (_, score) in scores.iter_mut().filter(|(column, _)| is_in_days(*column)) {
            *score = if has_times || is_of_operations || best >= OWN_HEADING {
                best.min(6) - 1
            } else {
                best
            };
        }
    }
    scores
}

/// The unit of the bare numbers in the column of lengths, if it has any, beside starts on a clock.
pub fn unit(table: &mut Table, options: &ImportOptions) -> Result<Option<Unit>, Question> {
    let Some(column) = table.mapping.first(Key::Duration) else {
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
    let is_by_day = goes_by_days(table);
    match () {
        () if is_by_day
            && (largest > 90.0 || largest >= 15.0 && !table.mapping.has(Key::Start)) =>
        {
            doubt([Unit::Days, Unit::Minutes])
        }
        () if is_by_day => {
            let text = format!(
                "the starts are whole days, so the numbers under \"{}\" were read as days",
                heading.text
            );
            table
                .offers
                .push(Question::new(text, answers([Unit::Hours, Unit::Minutes])));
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

/// Whether the jobs begin on dates that have no time of day.
pub fn goes_by_days(table: &Table) -> bool {
    table.mapping.anchor().is_some_and(|start| {
        table.holds(start) == Holds::Dates
            && table.filled(start).all(|cell| !cell.text.contains(':'))
    })
}

/// Those of [`candidates`] that are lengths by their headings, the likeliest first.
pub fn plain_ones(table: &Table) -> Vec<(usize, i32)> {
    let mut lengths = candidates(table);
    lengths.retain(|&(_, score)| score > 3 || table.mapping.is_asked(Key::Duration));
    lengths.sort_by_key(|&(_, score)| -score);
    lengths
}
