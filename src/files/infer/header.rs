//! Which row is the header, and what the columns are called.

use rustc_hash::FxHashSet;

use crate::Diagnostic;
use crate::sheet::{Row, Sheet};
use crate::table::vocabulary::lists;
use crate::table::{Heading, Subject, Table, vocabulary as words};
use model::spelling::folded;
use model::{Stamp, Unit};

/// How far down a header is looked for.
const ROWS_SEARCHED: usize = 30;
/// What a row of units may hold beside units of time.
const UNIT_WORDS: &str = "hh mm ss hhmm dd yy yyyy tt jj jjjj mmm date time text utc local lt eur usd gbp chf pax kg t no nr";

/// With a `header_row` of 0, the columns are known as A, B and so on.
pub fn table<'a>(
    sheet: &'a Sheet,
    subject: Subject,
    header_row: Option<usize>,
    asked: &[(String, String)],
) -> Result<Table<'a>, Diagnostic> {
    let header = match header_row {
        _ if sheet.rows.is_empty() => return Err(Diagnostic::new(&sheet.label, "it is empty")),
        None => find(sheet, subject, asked),
        Some(0) => None,
        Some(number) => {
            let empty = || {
                Diagnostic::new(
                    &sheet.label,
                    format!("row {number} is empty, so it is not the header"),
                )
            };
            Some(
                sheet
                    .rows
                    .iter()
                    .position(|row| row.number == number)
                    .ok_or_else(empty)?,
            )
        }
    };
    let (names, first) = header.map_or_else(|| (letters(sheet), 0), |at| headings(sheet, at));
    let number = header.map_or(0, |at| sheet.rows[at].number);
    let mut table = Table::new(sheet, subject, number, &names, &sheet.rows[first..]);
    match header {
        Some(at) => table.drop_totals_and_repeats(&sheet.rows[at]),
        None if header_row.is_none() => {
            table.note("no row looks like a header, so the columns are called A, B and so on")
        }
        None => {}
    }
    Ok(table)
}

/// The position in `sheet.rows` of the row that names the most fields or, among equals, the first of the wide ones.
/// `asked` are the headings that the user has named. With `None`, every row looks like data.
fn find(sheet: &Sheet, subject: Subject, asked: &[(String, String)]) -> Option<usize> {
    let rows = || sheet.rows.iter().take(ROWS_SEARCHED).enumerate();
    let widest = rows()
        .map(|(_, row)| row.filled().count())
        .max()
        .unwrap_or(0);
    let asked: Vec<String> = asked
        .iter()
        .flat_map(|(_, heading)| heading.split('+'))
        .map(|name| Heading::new(name).plain)
        .collect();
    let rank = |(at, row): (usize, &Row)| {
        let headings: FxHashSet<&str> = row
            .filled()
            .take(200)
            .filter(|text| !asked.is_empty() || !is_figure(text))
            .collect();
        let headings: Vec<Heading> = headings.into_iter().map(Heading::new).collect();
        let named = headings
            .iter()
            .filter(|heading| !heading.plain.is_empty() && asked.contains(&heading.plain))
            .count();
        let is_time =
            |text| Stamp::parse(text).is_ok_and(|stamp| !matches!(stamp, Stamp::Number(_)));
        let known = headings
            .iter()
            .filter(|heading| subject.knows(heading))
            .count()
            + usize::from(at == 0 && super::grid::is_header(row));
        if named == 0
            && known < 2
            && subject != Subject::ByJob
            && !super::grid::is_header(row)
            && row.filled().take(200).any(is_time)
        {
            return None;
        }
        let is_title = row.only_text().is_some() && widest > 1;
        Some((
            named,
            !is_title,
            known,
            row.filled().count() * 2 > widest,
            std::cmp::Reverse(at),
        ))
    };
    let mut best: Option<(_, _, usize, _, _)> = None;
    for (at, row) in rows() {
        // A row with fewer words than the best names fields cannot beat it.
        let words = row.filled().filter(|text| !is_figure(text)).count();
        if !matches!(best, Some((_, true, known, ..)) if asked.is_empty() && words < known) {
            best = best.max(rank((at, row)));
        }
    }
    let (_, is_no_title, .., at) = best?;
    is_no_title.then_some(at.0)
}

/// A number, a date or a time, which names no field.
fn is_figure(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_digit() || b" .,:/-".contains(&byte))
}

/// The headings in the row at `header`, completed from the rows beside it, and the position of the first row of data.
pub fn headings(sheet: &Sheet, header: usize) -> (Vec<String>, usize) {
    let tidy = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_word =
        |text: &str| Heading::new(text).is(words::DATES) || Heading::new(text).is(words::TIMES);
    let next = sheet.rows.get(header + 1);
    // `Arrival` over `Date` and `Time` may be found from either row.
    let has_lower = next.is_some_and(|next| {
        next.filled().filter(|text| is_word(text)).count() > 1
            && !next.texts().eq(sheet.rows[header].texts())
            && next
                .filled()
                .all(|text| !text.contains(|c: char| c.is_ascii_digit()))
    });
    let lower = header + usize::from(has_lower);
    let mut texts: Vec<String> = sheet.rows[lower].texts().map(tidy).collect();
    let has_repeats = texts
        .iter()
        .take(200)
        .enumerate()
        .any(|(at, text)| !text.is_empty() && texts[..at].contains(text));
    if let Some(upper) = lower
        .checked_sub(1)
        .map(|at| &sheet.rows[at])
        .filter(|upper| has_lower || has_repeats && upper.only_text().is_none())
    {
        texts.resize(texts.len().max(upper.width()), String::new());
        let mut group = String::new();
        for (column, text) in texts.iter_mut().enumerate() {
            if !upper.text(column).is_empty() || !is_word(text) {
                group = tidy(upper.text(column));
            }
            if *text != group {
                *text = format!("{group} {text}").trim().to_owned();
            }
        }
    }
    let units = sheet
        .rows
        .get(lower + 1)
        .filter(|row| is_of_units(row) && row.width() <= texts.len());
    for (text, unit) in texts.iter_mut().zip(units.into_iter().flat_map(Row::texts)) {
        if unit.contains(char::is_alphabetic) {
            *text = format!("{text} ({})", unit.trim_matches(['(', ')', '[', ']']));
        }
    }
    let mut seen = FxHashSet::default();
    for (column, text) in texts.iter_mut().enumerate() {
        if text.is_empty() || !seen.insert(text.clone()) {
            *text = format!("{text} (column {})", column + 1).trim().to_owned();
        }
    }
    (texts, lower + 1 + usize::from(units.is_some()))
}

/// For a table without a header: A, B and so on.
fn letters(sheet: &Sheet) -> Vec<String> {
    let letter = |at: usize| {
        char::from(b'A' + (at % 26) as u8)
            .to_string()
            .repeat(at / 26 + 1)
    };
    (0..sheet.rows.iter().map(Row::width).max().unwrap_or(0))
        .map(letter)
        .collect()
}

fn is_of_units(row: &Row) -> bool {
    let is_unit = |text: &str| {
        let text = folded(text);
        let mut parts = text
            .split(|c: char| !c.is_alphanumeric())
            .filter(|part| !part.is_empty());
        text.starts_with(['(', '[']) && !text.contains(|c: char| c.is_ascii_digit())
            || parts.all(|part| {
                Unit::named(part).is_some()
                    || lists(UNIT_WORDS, part)
                    || lists(words::DISTANCES, part)
            })
    };
    // A machine may well be called S or W.
    row.filled().all(is_unit)
        && (row.text(0).is_empty()
            || row.filled().count() > 1 && row.filled().any(|text| text.len() > 2))
}
