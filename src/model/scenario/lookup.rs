//! A table that gives the jobs more columns, by a key that they have: the wingspan for a type of aircraft.

use rustc_hash::FxHashMap;

use crate::class_key;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lookup {
    pub name: String,
    /// The jobs' column that has the keys, as a rule would name it.
    pub by: String,
    /// Of the notes that it gives.
    pub headings: Vec<String>,
    /// Each key, and its cells under the headings.
    pub rows: Vec<(String, Vec<String>)>,
}

impl Lookup {
    /// The position of each row, by the [`class_key`] of its key.
    pub fn positions(&self) -> FxHashMap<String, usize> {
        let keys = self.rows.iter().map(|(key, _)| class_key(key));
        keys.zip(0..).collect()
    }

    /// The first row that is at fault, and the cause.
    pub fn fault(&self) -> Option<(usize, String)> {
        let last = self.positions();
        self.rows.iter().enumerate().find_map(|(at, (key, cells))| {
            let cause = match () {
                () if key.is_empty() => "the key is empty".to_owned(),
                () if last[&class_key(key)] != at => format!("\"{key}\" is listed twice"),
                () if cells.len() != self.headings.len() => format!(
                    "\"{key}\" has {} cells under {} headings",
                    cells.len(),
                    self.headings.len()
                ),
                () => return None,
            };
            Some((at, cause))
        })
    }

    pub fn column(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|own| own == heading)
    }

    pub fn retain_columns(&mut self, keep: impl Fn(&str) -> bool) {
        for column in (0..self.headings.len()).rev() {
            if !keep(&self.headings[column]) {
                self.headings.remove(column);
                for (_, cells) in &mut self.rows {
                    cells.remove(column);
                }
            }
        }
    }

    /// A key that it lacks gets a row.
    pub fn set(&mut self, key: &str, column: usize, text: &str) {
        let at = self
            .positions()
            .get(&class_key(key))
            .copied()
            .unwrap_or_else(|| {
                self.rows
                    .push((key.to_owned(), vec![String::new(); self.headings.len()]));
                self.rows.len() - 1
            });
        text.clone_into(&mut self.rows[at].1[column]);
    }
}
