//! The columns that say when something or somebody cannot work.

use super::hours::first_fault;
use crate::table::vocabulary::lists;
use crate::table::{Answer, Heading, Holds, Key, Question, Table, vocabulary as words};
use model::Clock;

fn is_of_absence(heading: &Heading) -> bool {
    heading.has(words::ABSENCES)
        || lists(
            "notavailable outofservice daysoff dayoff timeoff",
            &heading.plain,
        )
}

fn absences(table: &Table) -> Vec<usize> {
    let is_one = |&column: &usize| {
        let holds = table.holds(column);
        is_of_absence(table.heading(column))
            && !matches!(holds, Holds::Nothing | Holds::Numbers | Holds::Lengths)
    };
    table.unmarked_columns().filter(is_one).collect()
}

/// Reads a machine's Unavailable, or its Closed from and Closed to, as its closures. A plan that ignored them would be wrong.
pub fn map_columns(table: &mut Table, clock: Clock) {
    let columns = absences(table);
    let side = |opens| {
        columns.iter().copied().find(|&column| {
            table
                .heading(column)
                .side
                .is_some_and(|own| own.opens == opens)
        })
    };
    let chosen = match side(true).zip(side(false)) {
        Some((from, to)) => vec![from, to],
        None => Vec::from_iter(
            columns
                .iter()
                .copied()
                .find(|&column| table.heading(column).side.is_none()),
        ),
    };
    if table.mapping.is_asked(Key::Closed) {
        return;
    } else if !chosen.is_empty() && !table.mapping.has(Key::Closed) {
        let headings = Vec::from_iter(
            chosen
                .iter()
                .map(|&column| format!("\"{}\"", table.heading(column).text)),
        )
        .join(" and ");
        if let Some(fault) = first_fault(table, &chosen, clock) {
            return table.note(format!("nothing is closed by {headings}: {fault}"));
        }
        table.mapping.set(Key::Closed, chosen);
        let undo = Answer::MachineColumn {
            label: "no closures".to_owned(),
            key: Key::Closed,
            heading: String::new(),
        };
        table.offers.push(Question::new(
            format!("nothing is planned for the times under {headings}"),
            [undo],
        ));
    }
    note_absences(table);
}

/// Points out each such column that gives no field.
pub fn note_absences(table: &mut Table) {
    for column in absences(table) {
        let heading = &table.heading(column).text;
        table.note(format!(
            "\"{heading}\" is only a note, and the plan takes no notice of it"
        ));
    }
}
