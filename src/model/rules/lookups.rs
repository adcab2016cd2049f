//! Gives the jobs the notes that their lookups have for them.

use std::collections::BTreeSet;

use super::doubts::{Doubt, Doubted};
use super::standing::columns::cells_of;
use crate::{Field, FixedScenario, JobField, JobId, Lookup, Side, class_key, first_few};

impl FixedScenario {
    /// That of each job.
    pub fn keys_for(&self, lookup: &Lookup) -> Vec<String> {
        let cells = cells_of(self, &Side::Job(lookup.by.clone()));
        cells.map_or_else(|_| vec![String::new(); self.jobs.len()], |(_, cells)| cells)
    }

    /// It takes the place of any of its name, and its columns are no longer those of another.
    pub fn add_lookup(&mut self, lookup: Lookup) {
        self.release_columns(|heading| lookup.column(heading).is_some());
        self.lookups.retain(|other| other.name != lookup.name);
        self.lookups.push(lookup);
    }

    /// Makes these columns the jobs' own, as they stand.
    pub fn release_columns(&mut self, is_released: impl Fn(&str) -> bool) {
        for lookup in &mut self.lookups {
            lookup.retain_columns(|heading| !is_released(heading));
        }
        self.lookups.retain(|lookup| !lookup.headings.is_empty());
    }

    /// A job whose key is lacking has empty cells.
    pub(super) fn look_up(&mut self) {
        let lookups = std::mem::take(&mut self.lookups);
        for lookup in &lookups {
            let positions = lookup.positions();
            for (job, key) in self.jobs.ids().zip(self.keys_for(lookup)) {
                let cells = positions
                    .get(&class_key(&key))
                    .map(|&at| &lookup.rows[at].1);
                for (column, heading) in lookup.headings.iter().enumerate() {
                    let text = cells.map_or("", |cells| &cells[column]);
                    if self.jobs[job].notes.get(heading).map_or("", String::as_str) == text {
                        continue;
                    }
                    let notes = &mut self.jobs[job].notes;
                    notes.remove(heading);
                    notes.extend((!text.is_empty()).then(|| (heading.clone(), text.to_owned())));
                }
            }
            for heading in &lookup.headings {
                JobField::keep_note_column(self, heading);
            }
        }
        self.lookups = lookups;
    }

    pub(super) fn doubt_of_lookup(&self, lookup: &Lookup, most: usize) -> Option<Doubt> {
        let (positions, keys) = (lookup.positions(), self.keys_for(lookup));
        let is_lacking = |(_, key): &(JobId, &String)| {
            !key.is_empty() && !positions.contains_key(&class_key(key))
        };
        let (jobs, keys): (Vec<_>, BTreeSet<_>) =
            self.jobs.ids().zip(&keys).filter(is_lacking).unzip();
        let have = if jobs.len() == 1 { "has" } else { "have" };
        (!jobs.is_empty()).then(|| Doubt {
            text: format!(
                "the lookup \"{}\" lacks {}, so {} {have} no {}",
                lookup.name,
                first_few(keys.into_iter().map(String::as_str), most),
                self.words.job.count(jobs.len()),
                first_few(lookup.headings.iter().map(String::as_str), 3),
            ),
            about: Doubted::Jobs(jobs),
        })
    }
}
