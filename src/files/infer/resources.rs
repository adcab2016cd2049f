//! Which sheets have the resources, and their mappings.

use rustc_hash::FxHashSet;

use super::hours;
use crate::Diagnostic;
use crate::options::ImportOptions;
use crate::read::needs::Reader;
use crate::sheet::{Sheet, Source};
use crate::table::vocabulary::lists;
use crate::table::{Heading, Key, Subject, Table};
use model::{Clock, Field, MachineNames, Resource, ResourceField, class_key};

const SHEET_NAMES: &str = "resources ressourcen ressources recursos risorse surgeons equipment";

pub fn is_named(sheet: &Sheet) -> bool {
    lists(SHEET_NAMES, &Heading::new(&sheet.name).plain) && !sheet.is_hidden
}

pub fn table(sheet: &Sheet) -> Result<Table<'_>, Diagnostic> {
    let mut table = super::guessed(sheet, Subject::Resources)?;
    if !table.mapping.has(Key::Name) {
        let first = table.free_columns().next();
        table.mapping.guess(Key::Name, first);
    }
    Ok(table)
}

/// The keys of the names in `table`.
pub fn keys(table: &Table) -> impl Iterator<Item = String> {
    let names = table
        .rows
        .iter()
        .filter_map(|row| table.text(row, Key::Name).ok());
    names
        .filter(|name| !name.is_empty())
        .map(|name| class_key(&name))
}

/// Keeps the `tables` that are of resources. Some people call their rooms that, so a job has to need one of them, unless
/// the machines have a table of their own or the user has said so.
pub fn retain_needed(
    tables: &mut Vec<Table>,
    source: &Source,
    options: &ImportOptions,
    jobs: &mut Table,
    needs: &Reader,
) {
    if tables.is_empty() {
        return;
    }
    let names = jobs
        .rows
        .iter()
        .filter_map(|row| needs.read(jobs, row).ok())
        .flatten();
    let needed: FxHashSet<String> = names.map(|name| class_key(&name)).collect();
    tables.retain(|table| {
        let is_ours = table.sheet.name == "resources"
            && table.heading_of(Key::Name) == Key::Name.name()
            && source.sheet("machines").is_some();
        let is_kept = is_ours
            || options.role_of(table.sheet).is_some()
            || keys(table).any(|key| needed.contains(&key));
        if !is_kept && !needed.is_empty() {
            jobs.notes.push(
                table.problem("no job needs any of these, so they were not read as resources"),
            );
        }
        is_kept
    });
}

/// The rest of the mapping, once the `clock` is known.
pub fn find_formats(table: &mut Table, options: &ImportOptions, clock: Clock, is_tidy: bool) {
    if !is_tidy {
        hours::map_columns(table, clock);
    }
    table.find_decimal_mark(options);
    // Under a field's own name, a cell that does not read is a mistake.
    for (field, what) in [
        (ResourceField::Open, "a period such as 08:00..16:00"),
        (ResourceField::MaxDailyWork, "a length"),
    ] {
        let (key, no_machines) = (Key::of(field), MachineNames::default());
        let is_joined = table.mapping.of(key).len() > 1;
        table.unmap_misfits(key, what, |heading, cell| {
            is_joined
                || heading.plain == key.plain()
                || field
                    .set(&mut Resource::named(""), cell.text, clock, &no_machines)
                    .is_ok()
        });
    }
    if !is_tidy {
        super::closures::note_absences(table);
    }
    hours::note_last_days(table);
    table.find_units(ResourceField::ALL, clock);
}
