//! What a job needs: its surgeon, its team, its equipment.

use rustc_hash::FxHashSet;

use crate::Diagnostic;
use crate::sheet::Row;
use crate::table::marks::is_placeholder;
use crate::table::{Key, Naming, Table, numbers};
use model::{class_key, split_list, split_typed_list};

/// Parts the cells into names.
pub struct Reader {
    /// The keys of the names that a table of resources has.
    listed: FxHashSet<String>,
    /// The keys of the names that have a cell to themselves.
    alone: FxHashSet<String>,
}

impl Reader {
    pub fn new(table: &Table, listed: FxHashSet<String>) -> Self {
        let columns = table.mapping.of(Key::Needs);
        let cells = table
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.text(column)));
        Self {
            listed,
            alone: cells.map(class_key).collect(),
        }
    }

    pub fn read(&self, table: &Table, row: &Row) -> Result<Vec<String>, Diagnostic> {
        let mut needs = Vec::new();
        for naming in &table.mapping.namings {
            let at_fault =
                |cause| table.problem_at(row, table.heading(naming.column).text.clone(), cause);
            for name in self.names(
                naming,
                row.cell(naming.column).sound().map_err(at_fault)?.text,
            ) {
                // Surgeon 3 is not anaesthetist 3.
                needs.push(match &naming.title {
                    Some(title) if numbers::is_number(&name) && !self.is_listed(&name) => {
                        format!("{title} {name}")
                    }
                    _ => name,
                });
            }
        }
        Ok(needs)
    }

    pub fn is_listed(&self, name: &str) -> bool {
        self.listed.contains(&class_key(name))
    }

    pub fn is_blank(&self, name: &str) -> bool {
        is_placeholder(name) && !self.is_listed(name)
    }

    pub fn names(&self, naming: &Naming, text: &str) -> Vec<String> {
        let mut names = match naming.are_people {
            _ if self.is_blank(text) => Vec::new(),
            true => split_list(text)
                .iter()
                .flat_map(|item| self.people(item))
                .collect(),
            false => split_typed_list(text, |item| self.is_listed(item)),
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
}
