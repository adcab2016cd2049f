//! The table of resources.

use rustc_hash::FxHashSet;

use super::heading::Heading;
use super::mapping::{NAME, Subject};
use super::options::ImportOptions;
use super::table::Table;
use super::vocabulary::lists;
use super::{Import, needs};
use crate::{Diagnostic, Sheet, Source, limits};
use model::{Field, FixedScenario, MachineNames, Resource, ResourceField, class_key};

const SHEET_NAMES: &str = "resources ressourcen ressources recursos risorse surgeons equipment";

/// The sheets beside the `jobs` that are named for resources.
pub fn candidates<'a>(source: &'a Source, jobs: &Sheet, options: &ImportOptions) -> Vec<Table<'a>> {
    let is_named = |sheet: &&Sheet| {
        lists(SHEET_NAMES, &Heading::new(&sheet.name).plain)
            && !sheet.is_hidden
            && sheet.name != jobs.name
            && options
                .machines_sheet
                .as_ref()
                .is_none_or(|name| !name.eq_ignore_ascii_case(&sheet.name))
    };
    let table = |sheet| {
        let mut table = Table::new(sheet, Subject::Resources, None, &[]).ok()?;
        table.survey();
        table.map_named(&[], None).ok()?;
        table.map_synonyms();
        if !table.mapping.has(NAME) {
            let first = table.free_columns().next();
            table.mapping.guess(NAME, first);
        }
        Some(table)
    };
    source
        .sheets
        .iter()
        .filter(is_named)
        .filter_map(table)
        .collect()
}

/// The keys of the names in `table`.
pub fn keys(table: &Table) -> impl Iterator<Item = String> {
    let names = table
        .rows
        .iter()
        .filter_map(|row| table.text(row, NAME).ok());
    names
        .filter(|name| !name.is_empty())
        .map(|name| class_key(&name))
}

/// Keeps the `tables` that are of resources. Some people call their rooms that, so a job has to need one of them, unless
/// the machines have a table of their own.
pub fn retain_needed(
    tables: &mut Vec<Table>,
    source: &Source,
    jobs: &mut Table,
    needs: &needs::Reader,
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
            && table.heading_of(NAME) == NAME
            && source.sheet("machines").is_some();
        let is_kept = is_ours || keys(table).any(|key| needed.contains(&key));
        if !is_kept && !needed.is_empty() {
            jobs.notes.push(
                table.problem("no job needs any of these, so they were not read as resources"),
            );
        }
        is_kept
    });
}

/// Adds the resources of `table`. A bad row cannot be skipped, since that would quietly change a count to 1.
pub fn read(
    mut table: Table,
    options: &ImportOptions,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    limits::at_most(table.rows.len(), limits::JOBS, "resources")
        .map_err(|cause| table.problem(cause))?;
    import.note_sheet(table.sheet);
    let (style, clock, no_machines) = (
        table.number_style(options),
        scenario.clock,
        MachineNames::default(),
    );
    // Under a field's own name, a cell that does not read is a mistake.
    for (field, what) in [
        (ResourceField::Open, "a period such as 08:00..16:00"),
        (ResourceField::MaxDailyWork, "a length"),
    ] {
        let is_joined = table.mapping.of(field.key()).len() > 1;
        table.unmap_misfits(field.key(), what, |heading, cell| {
            is_joined
                || heading.plain == field.key().replace('_', "")
                || field
                    .set(&mut Resource::named(""), cell.text, clock, &no_machines)
                    .is_ok()
        });
    }
    super::hours::note_last_days(&mut table);
    table.note_numbers(ResourceField::ALL, style, clock);
    let reader = table.reader(ResourceField::ALL, options, style, clock);
    let (mut rows, mut problems) = (vec![None; scenario.resources.len()], Vec::new());
    for (at, row) in table.rows.iter().enumerate() {
        let mut resource = Resource::named("");
        reader.fill(&mut resource, row, &no_machines, &mut problems);
        scenario.resources.push(resource);
        rows.push(Some(at));
    }
    table.report::<ResourceField>(scenario.faults(), &rows, &mut problems);
    import.notes.append(&mut table.notes);
    import.resource_layouts.push(table.layout(&problems));
    import
        .problems
        .extend(problems.into_iter().map(Diagnostic::unskippable));
    Ok(())
}
