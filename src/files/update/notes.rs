//! What the table says of the notes that the open scenario has. An empty cell clears one.

use std::collections::BTreeSet;

use crate::table::{Key, Layout, OF_END};
use model::Field;

/// Gives every row of `fresh` each note of `open`, and each of `others`, that the table has a column for: even an empty
/// one, so that it replaces the old. Returns their headings.
pub fn follow<F: Field>(
    open: &F::Owner,
    others: impl IntoIterator<Item = String>,
    fresh: &mut F::Owner,
    layout: &Layout,
) -> BTreeSet<String> {
    let known = BTreeSet::from_iter(F::rows(open).values().flat_map(|row| F::notes(row).keys()));
    let mut headings = BTreeSet::from_iter(known.into_iter().cloned().chain(others));
    let rows = Vec::from_iter(F::rows(fresh).ids());
    headings.retain(|heading| {
        // Where no job's rows differ, there is no column for the ends.
        let start = heading
            .strip_suffix(OF_END)
            .filter(|_| layout.mapping.has(Key::Link));
        if let Some(column) = layout.column_named(heading) {
            layout.copy_as_note::<F>(column, heading, &rows, fresh);
        } else if start.and_then(|own| layout.column_named(own)).is_none() {
            return false;
        }
        for row in F::rows_mut(fresh).values_mut() {
            F::notes_mut(row).entry(heading.clone()).or_default();
        }
        true
    });
    headings
}

/// A column that is empty throughout stays, since a rule may name it.
pub fn drop_empty<F: Field>(scenario: &mut F::Owner, headings: &BTreeSet<String>) {
    for row in F::rows_mut(scenario).values_mut() {
        F::notes_mut(row).retain(|heading, text| !text.is_empty() || !headings.contains(heading));
    }
    for heading in headings {
        F::keep_note_column(scenario, heading);
    }
}
