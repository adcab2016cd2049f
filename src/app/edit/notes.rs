//! Columns of notes. A column exists while some row has its heading, so one without text is an empty note in one row.

use super::Table;
use super::cells::{Cell, Column};
use model::{
    Field, FixedScenario, Id, JobField, Kind, MachineField, ResourceField, Scenario, SessionField,
    Side, TaskField,
};

/// Adds a column, or removes it with all that it holds. One that a standing rule reads has to stay.
pub fn set_column(
    scenario: &mut Scenario,
    table: Table,
    heading: &str,
    is_wanted: bool,
) -> Result<(), String> {
    match (&mut scenario.kind, table) {
        (Kind::Fixed(own), Table::Jobs) => {
            own.lookups
                .retain(|lookup| is_wanted || lookup.by != heading);
            own.release_columns(|other| !is_wanted && other == heading);
            set::<JobField>(own, heading, is_wanted)
        }
        (Kind::Fixed(own), Table::Machines) => set::<MachineField>(own, heading, is_wanted),
        (Kind::Fixed(own), Table::Resources) => set::<ResourceField>(own, heading, is_wanted),
        (Kind::Sequencing(own), _) => set::<TaskField>(own, heading, is_wanted),
    }
    let Some(own) = scenario.fixed() else {
        return Ok(());
    };
    match own.sides().find(|(_, side)| own.lacks(side)) {
        Some((reader, _)) => Err(format!(
            "{reader} reads the column “{heading}”. Change or delete that first"
        )),
        None => Ok(()),
    }
}

/// What is typed into a column that is looked up goes into the lookup, and so holds for every job of that key.
pub fn write_to_lookups(
    scenario: &mut FixedScenario,
    cells: &[Cell<JobField>],
) -> Result<(), String> {
    for at in 0..scenario.lookups.len() {
        let keys = scenario.keys_for(&scenario.lookups[at]);
        let lookup = &mut scenario.lookups[at];
        for cell in cells {
            let Column::Note(heading) = &cell.column else {
                continue;
            };
            match (lookup.column(heading), keys[cell.row.index()].as_str()) {
                (Some(_), "") if !cell.text.is_empty() => {
                    return Err(format!(
                        "“{heading}” is looked up by {}, which has to be filled first",
                        lookup.by
                    ));
                }
                (Some(column), key) if !key.is_empty() => lookup.set(key, column, &cell.text),
                _ => {}
            }
        }
    }
    Ok(())
}

/// A column that a rule reads outlasts the last row that had it.
pub fn keep_columns_of_rules(scenario: &mut Scenario) {
    let Some(own) = scenario.fixed_mut() else {
        return;
    };
    keep_columns(own);
}

/// Adds the columns that rules and holds read, where they are lacking.
pub fn keep_columns(own: &mut FixedScenario) {
    let lost = Vec::from_iter(
        own.sides()
            .map(|(_, side)| side)
            .filter(|side| own.lacks(side))
            .cloned(),
    );
    for side in lost {
        match side {
            Side::Job(heading) => set::<JobField>(own, &heading, true),
            Side::Machine(heading) => set::<MachineField>(own, &heading, true),
            Side::Session(heading) => set::<SessionField>(own, &heading, true),
            Side::Stay(_) | Side::Period { .. } | Side::Constant(_) => {}
        }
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
