//! The columns that name what a job needs: its surgeon, its team, its equipment.

use rustc_hash::FxHashSet;

use super::contents::Holds;
use super::heading::Heading;
use super::mapping::NEEDS;
use super::notes::is_placeholder;
use super::numbers::is_number;
use super::table::Table;
use super::vocabulary::{self as words, lists};
use crate::Diagnostic;
use crate::sheet::Row;
use model::{capitalised, class_key, split_list, split_typed_list};

/// An item of more words is a remark.
const MOST_WORDS: usize = 6;

/// What a heading says that its column names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Anything,
    People,
    Kit,
}

impl Column {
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
    let mut named: Vec<(usize, Column)> = table
        .unmarked_columns()
        .filter(|&column| !(is_of_transport && table.heading(column).has("operateur")))
        .filter_map(|column| Some((column, Column::of(table.heading(column))?)))
        .collect();
    let has_needs = has_resources
        || named.iter().any(|&(_, kind)| kind == Column::People)
        || headings().any(|heading| heading.is(words::THEATRES));
    named.retain(|&(_, kind)| kind != Column::Kit || has_needs);
    let mut columns = table.mapping.of(NEEDS).to_vec();
    columns.extend(named.into_iter().map(|(column, _)| column));
    table.mapping.guess(NEEDS, columns);
    for column in table.mapping.of(NEEDS).to_vec() {
        table.fill_dittos(column);
    }
}

/// Parts the cells into names.
pub struct Reader {
    /// The keys of the names that a table of resources has.
    listed: FxHashSet<String>,
    /// The keys of the names that have a cell to themselves.
    alone: FxHashSet<String>,
}

impl Reader {
    /// Makes notes of the columns that name nothing, and remarks on cells that could be read another way.
    pub fn new(table: &mut Table, listed: FxHashSet<String>) -> Self {
        let columns = table.mapping.of(NEEDS).to_vec();
        let cells = table
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.text(column)));
        let alone = cells.map(class_key).collect();
        let reader = Self { listed, alone };
        for column in columns {
            if let Some(row) = reader.first_misfit(table, column) {
                table.keep_as_note(NEEDS, column, row, "is not the name of a person or a thing");
            }
            if !table.mapping.is_free(column) {
                reader.remark(table, column);
            }
        }
        reader
    }

    pub fn read(&self, table: &Table, row: &Row) -> Result<Vec<String>, Diagnostic> {
        let mut needs = Vec::new();
        for &column in table.mapping.of(NEEDS) {
            let heading = table.heading(column);
            let cell = row
                .cell(column)
                .sound()
                .map_err(|cause| table.problem_at(row, heading.text.clone(), cause))?;
            for name in self.names(heading, cell.text) {
                // Surgeon 3 is not anaesthetist 3.
                let is_numbered = is_number(&name)
                    && !self.is_listed(&name)
                    && Column::of(heading) != Some(Column::Anything);
                needs.push(if is_numbered {
                    format!("{} {name}", role(heading))
                } else {
                    name
                });
            }
        }
        Ok(needs)
    }

    fn is_listed(&self, name: &str) -> bool {
        self.listed.contains(&class_key(name))
    }

    fn is_blank(&self, name: &str) -> bool {
        is_placeholder(name) && !self.is_listed(name)
    }

    fn names(&self, heading: &Heading, text: &str) -> Vec<String> {
        let mut names = match Column::of(heading) {
            _ if self.is_blank(text) => Vec::new(),
            Some(Column::People) => split_list(text)
                .iter()
                .flat_map(|item| self.people(item))
                .collect(),
            _ => split_typed_list(text, |item| self.is_listed(item)),
        };
        names.retain(|name| !self.is_blank(name));
        names
    }

    /// `Okafor, N` is one person, unless either part is known to be one or both are full names.
    fn people(&self, text: &str) -> Vec<String> {
        if self.is_listed(text) {
            return vec![text.to_owned()];
        }
        let mut people = Vec::new();
        for item in text
            .replace(" and ", ";")
            .split([';', '/', '&', '+', '\n', '；', '、'])
        {
            let parts: Vec<&str> = item.split(',').map(str::trim).collect();
            let are_people = parts.iter().all(|part| part.contains(' '))
                || parts.iter().any(|part| {
                    self.is_listed(part)
                        || !part.is_empty() && self.alone.contains(&class_key(part))
                });
            if are_people && !self.is_listed(item) {
                people.extend(parts.into_iter().map(str::to_owned));
            } else {
                people.push(item.trim().to_owned());
            }
        }
        people
    }

    fn first_misfit(&self, table: &Table, column: usize) -> Option<usize> {
        let heading = table.heading(column);
        let may_be_names = match table.holds(column) {
            Holds::Names | Holds::Categories | Holds::Nothing => true,
            // Under `Surgeons` or `Nurse`, a number may be a count.
            Holds::Numbers => {
                Column::of(heading) == Some(Column::People) && !heading.plain.ends_with('s')
                    || heading.plain == "team"
            }
            _ => false,
        };
        let fits = |name: &String| {
            self.is_listed(name)
                || may_be_names
                    && name.split_whitespace().count() <= MOST_WORDS
                    && !lists("yes ja oui true", &name.to_lowercase())
        };
        table.rows.iter().position(|row| {
            let cell = row.cell(column);
            cell.sound().is_err() || !self.names(heading, cell.text).iter().all(fits)
        })
    }

    fn remark(&self, table: &mut Table, column: usize) {
        let heading = table.heading(column);
        let texts = || table.rows.iter().map(|row| row.text(column));
        let mut remarks = Vec::new();
        if let Some(text) =
            texts().find(|text| text.contains(char::is_alphabetic) && self.is_blank(text))
        {
            remarks.push(format!(
                "cells such as \"{text}\" under \"{}\" were read as empty",
                heading.text
            ));
        }
        let mut names = texts()
            .filter(|text| text.contains(','))
            .flat_map(|text| self.names(heading, text));
        if let Some(name) = names.find(|name| name.contains(',') && !self.is_listed(name)) {
            remarks.push(format!(
                "\"{name}\" under \"{}\" was read as one name; a semicolon parts two",
                heading.text
            ));
        }
        for remark in remarks {
            table.note(remark);
        }
    }
}

/// `Surgeon` for `Surgeon ID` and `Lead surgeon`.
fn role(heading: &Heading) -> String {
    capitalised(&heading.without(&[words::LABELS, words::RANKS]))
}
