//! The columns that name what a job needs: its surgeon, its team, its equipment.

use rustc_hash::FxHashSet;

use crate::read::needs::Reader;
use crate::table::vocabulary::lists;
use crate::table::{Heading, Holds, Key, Naming, Table, vocabulary as words};
use model::capitalised;

/// An item of more words is a remark.
const MOST_WORDS: usize = 6;

/// What a heading says that its column names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Anything,
    People,
    Kit,
}

impl Kind {
    pub fn of(heading: &Heading) -> Option<Self> {
        let person = heading.without(&[words::LABELS, words::RANKS]);
        if lists(words::NEEDS, &heading.plain) {
            Some(Self::Anything)
        } else if [person.as_str(), person.trim_end_matches('s')]
            .iter()
            .any(|word| lists(words::CLINICIANS, word))
        {
            Some(Self::People)
        } else {
            lists(
                words::KIT,
                &heading.without(&[words::LABELS, "needed required special"]),
            )
            .then_some(Self::Kit)
        }
    }
}

/// Adds every column that is headed for needs to that of the field's own name.
pub fn map_columns(table: &mut Table, has_resources: bool) {
    let headings = || table.columns.iter().map(|column| &column.heading);
    // The French for an airline or a carrier is `Opérateur` too.
    let is_of_transport = table.mentions(words::TRANSPORT);
    let mut named: Vec<(usize, Kind)> = table
        .unmarked_columns()
        .filter(|&column| !(is_of_transport && table.heading(column).has("operateur")))
        .filter_map(|column| Some((column, Kind::of(table.heading(column))?)))
        .collect();
    let has_needs = has_resources
        || named.iter().any(|&(_, kind)| kind == Kind::People)
        || headings().any(|heading| heading.is(words::THEATRES));
    named.retain(|&(_, kind)| kind != Kind::Kit || has_needs);
    let mut columns = table.mapping.of(Key::Needs).to_vec();
    columns.extend(named.into_iter().map(|(column, _)| column));
    table.mapping.guess(Key::Needs, columns);
    for column in table.mapping.of(Key::Needs).to_vec() {
        table.fill_dittos(column);
    }
}

/// Makes notes of the columns that name nothing, and remarks on cells that could be read another way. `listed` are the
/// keys of the resources that have a table.
pub fn find_namings(table: &mut Table, listed: FxHashSet<String>) -> Reader {
    let reader = Reader::new(table, listed);
    for column in table.mapping.of(Key::Needs).to_vec() {
        let (heading, kind) = (table.heading(column), Kind::of(table.heading(column)));
        let naming = Naming {
            column,
            are_people: kind == Some(Kind::People),
            title: (kind != Some(Kind::Anything)).then(|| role(heading)),
        };
        if let Some(row) = first_misfit(&reader, table, &naming) {
            table.keep_as_note(
                Key::Needs,
                column,
                row,
                "is not the name of a person or a thing",
            );
        }
        if table.mapping.of(Key::Needs).contains(&column) {
            remark(&reader, table, &naming);
            table.mapping.namings.push(naming);
        }
    }
    reader
}

fn first_misfit(reader: &Reader, table: &Table, naming: &Naming) -> Option<usize> {
    let column = naming.column;
    let heading = table.heading(column);
    let may_be_names = match table.holds(column) {
        Holds::Names | Holds::Categories | Holds::Nothing => true,
        // Under `Surgeons` or `Nurse`, a number may be a count.
        Holds::Numbers => {
            Kind::of(heading) == Some(Kind::People) && !heading.plain.ends_with('s')
                || heading.plain == "team"
        }
        _ => false,
    };
    let fits = |name: &String| {
        reader.is_listed(name)
            || may_be_names
                && name.split_whitespace().count() <= MOST_WORDS
                && !lists("yes ja oui true", &name.to_lowercase())
    };
    table.rows.iter().position(|row| {
        let cell = row.cell(column);
        cell.sound().is_err() || !reader.names(naming, cell.text).iter().all(fits)
    })
}

fn remark(reader: &Reader, table: &mut Table, naming: &Naming) {
    let column = naming.column;
    let heading = table.heading(column);
    let texts = || table.rows.iter().map(|row| row.text(column));
    let mut remarks = Vec::new();
    if let Some(text) =
        texts().find(|text| text.contains(char::is_alphabetic) && reader.is_blank(text))
    {
        remarks.push(format!(
            "cells such as \"{text}\" under \"{}\" were read as empty",
            heading.text
        ));
    }
    let mut names = texts()
        .filter(|text| text.contains(','))
        .flat_map(|text| reader.names(naming, text));
    if let Some(name) = names.find(|name| name.contains(',') && !reader.is_listed(name)) {
        remarks.push(format!(
            "\"{name}\" under \"{}\" was read as one name; a semicolon parts two",
            heading.text
        ));
    }
    for remark in remarks {
        table.note(remark);
    }
}

/// `Surgeon` for `Surgeon ID` and `Lead surgeon`.
fn role(heading: &Heading) -> String {
    capitalised(&heading.without(&[words::LABELS, words::RANKS]))
}
