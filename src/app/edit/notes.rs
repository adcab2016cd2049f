//! Columns of notes. A column exists while some row has its heading, so one without text is an empty note in one row.

use super::Table;
use crate::model::{Field, JobField, Kind, MachineField, ResourceField, Scenario, TaskField};

/// Adds a column, or removes it with all that it holds.
pub fn set_column(scenario: &mut Scenario, table: Table, heading: &str, is_wanted: bool) {
    match (&mut scenario.kind, table) {
        (Kind::Fixed(own), Table::Jobs) => set::<JobField>(own, heading, is_wanted),
        (Kind::Fixed(own), Table::Machines) => set::<MachineField>(own, heading, is_wanted),
        (Kind::Fixed(own), Table::Resources) => set::<ResourceField>(own, heading, is_wanted),
        (Kind::Sequencing(own), _) => set::<TaskField>(own, heading, is_wanted),
    }
}

fn set<F: Field>(scenario: &mut F::Owner, heading: &str, is_wanted: bool) {
    for row in F::rows(scenario).ids() {
        if is_wanted {
            return keep_column::<F>(scenario, heading, row);
        }
        if F::notes(&F::rows(scenario)[row]).contains_key(heading) {
            F::notes_mut(&mut F::rows_mut(scenario)[row]).remove(heading);
        }
    }
}

/// Gives `row` an empty note, unless some row has one under `heading`.
pub fn keep_column<F: Field>(scenario: &mut F::Owner, heading: &str, row: F::Id) {
    let rows = F::rows_mut(scenario);
    if !rows.values().any(|row| F::notes(row).contains_key(heading)) {
        F::notes_mut(&mut rows[row]).insert(heading.to_owned(), String::new());
    }
}
