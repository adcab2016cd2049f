//! The columns of set-up and cleaning, and those of tows.

use crate::read::times::Stretch;
use crate::sheet::Cell;
use crate::table::numbers::is_number;
use crate::table::vocabulary::lists;
use crate::table::{Heading, Key, NumberStyle, Table, vocabulary as words};
use model::{Clock, Span, Unit};

/// Past this, `10:00` is more likely a time of day, and a `Turnover` of 900 is money.
const LONGEST_UNSAID: Span = Span::HOUR.times(4);
const OF_LENGTH: &str = "time times zeit temps tiempo tempo tijd in de di of room min mins minutes minuten h hrs hours 时间 時間";

/// Whether `heading` names `key`, which is [`Key::Before`] or [`Key::After`].
pub fn is_named(heading: &Heading, key: Key) -> bool {
    let names = if key == Key::Before {
        words::SET_UPS
    } else {
        words::CLEANINGS
    };
    lists(names, &heading.without(&[OF_LENGTH, words::DURATIONS]))
}

pub fn map_columns(table: &mut Table) {
    // That of an aircraft is its stay.
    let start = table.heading_for(Key::Start);
    let are_turns =
        start.is_some_and(Heading::is_arrival_or_departure) || table.mentions(words::TRANSPORT);
    for key in [Key::Before, Key::After] {
        let named: Vec<usize> = table
            .unmarked_columns()
            .filter(|&column| {
                let heading = table.heading(column);
                is_named(heading, key) && !(are_turns && heading.has("turnaround"))
            })
            .collect();
        if !table.mapping.has(key) {
            table.mapping.guess(key, named.first().copied());
        }
        if table.mapping.has(key)
            && let Some(&other) = named.iter().find(|&&column| table.mapping.is_free(column))
        {
            let (other, first) = (&table.heading(other).text, table.heading_of(key));
            table.note(format!(
                "\"{other}\" is only a note, and is not added to \"{first}\""
            ));
        }
    }
}

/// In a table of machines, cleaning is the buffer. Any other such column is pointed out.
pub fn map_buffer(table: &mut Table, style: NumberStyle, clock: Clock) {
    let named = |key| {
        let filled = |&column: &usize| table.filled(column).next().is_some();
        let columns = table.unmarked_columns().filter(filled);
        Vec::from_iter(columns.filter(|&column| is_named(table.heading(column), key)))
    };
    let (mut cleanings, set_ups, key) = (named(Key::After), named(Key::Before), Key::Buffer);
    if !table.mapping.has(key) && !table.mapping.is_asked(key) && !cleanings.is_empty() {
        let column = cleanings.remove(0);
        table.mapping.set(key, vec![column]);
        let mut cells = table.rows.iter().map(|row| row.cell(column));
        let fits = |cell| is_surely_length(table.heading(column), cell, style, clock);
        if let Some(row) = cells.position(|cell| !cell.text.is_empty() && !fits(cell)) {
            table.keep_as_note(key, column, row, "is not a length between jobs");
        }
    }
    for column in cleanings.into_iter().chain(set_ups) {
        let heading = &table.heading(column).text;
        table.note(format!(
            "\"{heading}\" is only a note, and is not added to the buffer"
        ));
    }
}

fn first_filled(table: &Table, column: usize) -> Option<usize> {
    let mut texts = table.rows.iter().map(|row| row.text(column));
    texts.position(|text| !text.is_empty())
}

fn length_in(heading: &Heading, cell: Cell, style: NumberStyle, clock: Clock) -> Option<Span> {
    let unit = heading.unit().unwrap_or(Unit::Minutes);
    style.span(cell, clock, unit).ok()
}

fn is_surely_length(heading: &Heading, cell: Cell, style: NumberStyle, clock: Clock) -> bool {
    length_in(heading, cell, style, clock).is_some_and(|length| {
        let may_be_time = cell.text.contains(':') && length.0 % Span::MINUTE.0 == 0;
        let may_be_money = is_number(cell.text) && heading.plain == "turnover";
        let is_doubtful = heading.unit().is_none() && (may_be_time || may_be_money);
        !is_doubtful || clock != Clock::Numbers && length <= LONGEST_UNSAID
    })
}

fn holds_flags(table: &Table, column: usize, clock: Clock) -> bool {
    clock != Clock::Numbers
        && table.heading(column).unit().is_none()
        && table
            .filled(column)
            .all(|cell| matches!(cell.text, "0" | "1"))
}

/// `Tow after` may as well give the time of a tow, or say whether there is one. Under the field's own name, a cell that
/// does not read is a mistake.
pub fn unmap_misfit_tows(table: &mut Table, style: NumberStyle, clock: Clock) {
    for key in Key::TOWS {
        table.unmap_misfits(key, "a length", |heading, cell| {
            heading.text == key.name() || is_surely_length(heading, cell, style, clock)
        });
        if let Some(column) = table.mapping.first(key)
            && table.heading(column).text != key.name()
            && holds_flags(table, column, clock)
            && let Some(row) = first_filled(table, column)
        {
            table.keep_as_note(key, column, row, "may mean yes or no");
        }
    }
    if let [lacking] =
        Vec::from_iter(Key::TOWS.into_iter().filter(|&key| !table.mapping.has(key)))[..]
    {
        table.note(format!(
            "a tow needs both tow_after and tow_before, and no column gives {lacking}"
        ));
    }
}

/// Makes notes of the columns that hold something else.
pub fn unmap_misfits(table: &mut Table, style: NumberStyle, clock: Clock, timed: &[Stretch]) {
    let length = |heading: &Heading, cell: Cell| length_in(heading, cell, style, clock);
    let fits = |heading: &Heading, cell: Cell| is_surely_length(heading, cell, style, clock);
    for key in [Key::Before, Key::After] {
        table.unmap_misfits(key, "a length between jobs", fits);
        let Some(column) = table
            .mapping
            .first(key)
            .filter(|&column| table.heading(column).plain != key.name())
        else {
            continue;
        };
        let Some(row) = first_filled(table, column) else {
            continue;
        };
        let heading = table.heading(column);
        let is_own_length = |job: &Stretch| {
            length(heading, table.rows[job.row].cell(column)) == Some(job.whole_length())
        };
        if holds_flags(table, column, clock) {
            table.keep_as_note(key, column, row, "may mean yes or no");
        } else if heading.has("turnaround turnover") && timed.iter().all(is_own_length) {
            table.keep_as_note(key, column, row, "is the length of the job itself");
        }
    }
}
