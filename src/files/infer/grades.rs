//! Columns whose headings suggest a value or a flag, and that may hold words or ranks instead.

use std::collections::BTreeSet;

use crate::Diagnostic;
use crate::options::ImportOptions;
use crate::table::{Answer, Holds, Key, Question, Table, numbers};
use model::{parse_flag, shared};

const PRIORITIES: &str = "priority prioritat priorite prioridad prio urgency rank";

/// A column such as `Priority` may hold words. It is then a note, unless the user has given each a number. Returns the
/// column that could have such numbers.
pub fn unmap_words(table: &mut Table, options: &ImportOptions) -> Option<usize> {
    table.mapping.grades.clone_from(&options.values);
    let column = table
        .mapping
        .first(Key::Value)
        .filter(|&column| table.holds(column).is_text());
    let mut graded =
        column.filter(|&column| table.holds(column) != Holds::Names || table.rows.len() <= 12);
    if let Some((column, ranks)) = ranks(table) {
        if options.values.is_empty() {
            table
                .offers
                .push(offer_to_reverse(&table.heading(column).text, &ranks));
        } else {
            graded = Some(column);
        }
    }
    if options.values.is_empty() {
        table
            .offers
            .extend(column.and_then(|column| offer_for_codes(table, column)));
        let is_number = |text: &str| {
            numbers::is_number(text.split(' ').next().unwrap_or(text)) || numbers::is_number(text)
        };
        let note = unmap_if_unreadable(table, Key::Value, "a number", is_number);
        table
            .notes
            .extend(note.map(|note| note.advising("--value WORD=NUMBER gives it one")));
    }
    let note = unmap_if_unreadable(table, Key::Required, "yes or no", |text| {
        parse_flag(text).is_ok()
    });
    table.notes.extend(note);
    graded
}

/// Makes a guessed column a note if none of its cells is `what` the field takes, and then says so.
pub fn unmap_if_unreadable(
    table: &mut Table,
    key: Key,
    what: &str,
    reads: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let column = table
        .mapping
        .first(key)
        .filter(|_| !table.mapping.is_asked(key))?;
    let (heading, cells) = (table.heading(column), || table.filled(column));
    // Under the field's own name, a few cells that do not read are mistakes.
    let is_own_name = heading.plain == key.name() && (key == Key::Pin || cells().count() < 2);
    let readable = cells()
        .filter(|cell| cell.sound().is_err() || reads(cell.text))
        .count();
    let is_foreign = if heading.plain == key.name() {
        readable == 0
    } else {
        readable * 2 < cells().count()
    };
    let example = cells()
        .find(|cell| !reads(cell.text))
        .filter(|_| is_foreign && !is_own_name)?;
    let note = format!(
        "\"{}\" is only a note, since \"{}\" is not {what}",
        heading.text, example.text
    );
    table.mapping.remove(key);
    Some(table.problem(note))
}

/// The column of values and its numbers, if it is named for priorities and has several, all from 0 to 10.
fn ranks(table: &Table) -> Option<(usize, BTreeSet<u8>)> {
    let column = table.mapping.first(Key::Value);
    let column = column.filter(|&column| table.heading(column).has(PRIORITIES))?;
    let texts = table.rows.iter().map(|row| row.text(column));
    let rank = |text: &str| (0..=10).find(|rank: &u8| rank.to_string() == text);
    let ranks: BTreeSet<u8> = texts
        .filter(|text| !text.is_empty())
        .map(rank)
        .collect::<Option<_>>()?;
    (ranks.len() > 1).then_some((column, ranks))
}

/// Of codes such as P2 and P4, the lowest is the most urgent.
fn offer_for_codes(table: &Table, column: usize) -> Option<Question> {
    let codes = Some(table.categories(column))
        .filter(|codes| codes.len() > 1 && table.heading(column).has(PRIORITIES))?;
    let stem = |code: &str| {
        code.strip_suffix(|c: char| c.is_ascii_digit())
            .map(str::to_owned)
            .filter(|stem| !stem.is_empty() && !stem.contains(char::is_numeric))
    };
    shared(codes.iter().map(|code| stem(code)))??;
    let values = codes
        .iter()
        .zip((1..=codes.len()).rev())
        .map(|(code, value)| (code.clone(), value.to_string()));
    let text = format!(
        "nothing puts {} before {}",
        codes[0],
        codes[codes.len() - 1]
    );
    Some(Question::new(text, [Answer::Ranks(values.collect())]))
}

/// Priority 1 is as often the most urgent as the least.
fn offer_to_reverse(heading: &str, ranks: &BTreeSet<u8>) -> Question {
    let [first, last] = [ranks.first(), ranks.last()].map(|rank| rank.copied().unwrap_or_default());
    let values = ranks
        .iter()
        .map(|rank| (rank.to_string(), (last + 1 - rank).to_string()));
    Question::new(
        format!("\"{heading}\" gives the value, so {last} goes before {first}"),
        [Answer::Ranks(values.collect())],
    )
}
