//! The machines, wherever they come from.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::accepts;
use super::heading::Heading;
use super::mapping::{MACHINE, NAME, Subject};
use super::options::{ImportOptions, Machines};
use super::table::Table;
use super::vocabulary::{MACHINES, lists};
use super::{Import, hours, named_sheet, travel, turnarounds};
use crate::{Diagnostic, Sheet, Source, limits};
use model::{
    Field, FixedScenario, Id, JobClasses, Machine, MachineField, MachineId, MachineNames, Noun,
    Stays, natural_key,
};

/// The words for a machine that the window can use as they are.
const ENGLISH: &str = "machine gate stand room theatre theater suite driver engineer resource vehicle bay berth court dock platform";

/// Fills in the machines, and says whether the `machine` column of `jobs` is a plan on them. If not, it becomes a note.
pub fn read(
    jobs: &mut Table,
    source: &Source,
    resources: &[Table],
    options: &ImportOptions,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<bool, Diagnostic> {
    let mut named = BTreeSet::new();
    for row in &jobs.rows {
        match jobs.text(row, MACHINE) {
            Ok(name) if name.is_empty() || named.contains(&*name) => {}
            Ok(name) => _ = named.insert(name.into_owned()),
            Err(cause) => import.problems.push(jobs.problem_in(row, MACHINE, cause)),
        }
    }
    let at_most = |count| {
        limits::at_most(count, limits::MACHINES, "machines").map_err(|cause| jobs.problem(cause))
    };
    let is_own = source.sheet("settings").is_some();
    let classes = || {
        let column = jobs.mapping.first("class");
        let cells = jobs.rows.iter().filter_map(|row| Some(row.text(column?)));
        (!is_own).then(|| JobClasses::new(cells))
    };
    match &options.machines {
        Some(Machines::Count(count)) => {
            at_most(*count)?;
            scenario.machines = (1..=*count)
                .map(|number| Machine::named(&format!("M{number}")))
                .collect();
        }
        Some(Machines::Table(path)) => {
            let source = Source::open(path, options.encoding.as_deref())?;
            read_table(
                sheet_of(&source, options)?,
                options,
                classes().as_ref(),
                scenario,
                import,
            )?;
        }
        None if let Some(sheet) = sheet_beside(source, jobs.sheet, resources, options)? => {
            if options.machines_sheet.is_none() && !sheet.name.eq_ignore_ascii_case("machines") {
                let note = Diagnostic::general(format!(
                    "the machines were taken from the sheet \"{}\"",
                    sheet.name
                ));
                import
                    .notes
                    .push(note.advising("--machines-sheet chooses another"));
            }
            read_table(sheet, options, classes().as_ref(), scenario, import)?;
        }
        None => {
            at_most(named.len())?;
            let mut names: Vec<&String> = named.iter().collect();
            names.sort_by_cached_key(|name| natural_key(name));
            scenario.machines = names.into_iter().map(|name| Machine::named(name)).collect();
            import.lacks_machines = named.is_empty();
        }
    }
    let known = MachineNames::of(scenario);
    let unknown = named.iter().find(|name| known.find(name).is_err());
    if let Some(name) = unknown.filter(|_| import.machine_layout.is_some()) {
        jobs.note(format!(
            "\"{}\" is only a note, since \"{name}\" is not among the machines",
            jobs.heading_of(MACHINE)
        ));
    }
    let is_plan = !named.is_empty() && unknown.is_none();
    if !is_plan {
        jobs.mapping.remove(MACHINE);
    }
    Ok(is_plan)
}

/// The sheet to read from a source that is there for its machines.
pub fn sheet_of<'a>(source: &'a Source, options: &ImportOptions) -> Result<&'a Sheet, Diagnostic> {
    if let Some(name) = options
        .machines_sheet
        .as_ref()
        .filter(|name| !name.is_empty())
    {
        return named_sheet(source, name);
    }
    let visible = || source.sheets.iter().filter(|sheet| !sheet.is_hidden);
    let found = source
        .sheet("machines")
        .or_else(|| visible().find(|sheet| lists_machines(sheet)))
        .or_else(|| visible().next());
    found.ok_or_else(|| Diagnostic::new(&source.title, "it is empty"))
}

/// The sheet of machines in the workbook of the `jobs`, if it has one.
fn sheet_beside<'a>(
    source: &'a Source,
    jobs: &Sheet,
    resources: &[Table],
    options: &ImportOptions,
) -> Result<Option<&'a Sheet>, Diagnostic> {
    match options.machines_sheet.as_deref() {
        Some("") => Ok(None),
        Some(name) => named_sheet(source, name).map(Some),
        None => {
            let mut others = source
                .sheets
                .iter()
                .filter(|sheet| !sheet.is_hidden && sheet.name != jobs.name)
                .filter(|sheet| options.travel_sheet.as_ref() != Some(&sheet.name))
                .filter(|sheet| resources.iter().all(|table| table.sheet.name != sheet.name));
            let is_own = source.sheet("settings").is_some();
            Ok(source.sheet("machines").or_else(|| {
                others
                    .find(|sheet| !is_own && lists_machines(sheet) && !travel::lists_travel(sheet))
            }))
        }
    }
}

/// Whether the sheet or its first column is named for machines, and that column has each only once.
pub fn lists_machines(sheet: &Sheet) -> bool {
    let Ok(mut table) = Table::new(sheet, Subject::Machines, None, &[]) else {
        return false;
    };
    let name = Heading::new(&sheet.name).plain;
    let is_named = [
        &*name,
        name.trim_end_matches('s'),
        name.trim_end_matches(['e', 'n']),
    ]
    .iter()
    .any(|word| lists(MACHINES, word));
    let is_headed = table
        .columns
        .first()
        .is_some_and(|column| column.heading.is(MACHINES));
    if !(is_named || is_headed) || table.map_named(&[], None).is_err() {
        return false;
    }
    table.survey();
    table.map_synonyms();
    let column = table.mapping.first(NAME).unwrap_or(0);
    let names: FxHashSet<&str> = table.rows.iter().map(|row| row.text(column)).collect();
    let has_jobs = !is_named
        && table
            .columns
            .iter()
            .any(|column| column.heading.side.is_some() && column.holds.is_timed());
    !names.is_empty() && names.len() == table.rows.len() && !has_jobs
}

pub fn name_them(word: &str, scenario: &mut FixedScenario) {
    if lists(ENGLISH, word) {
        scenario.words.machine = Noun::new(word, &format!("{word}s"));
    }
    let job = match word {
        "gate" => "flight",
        "theatre" | "theater" => "operation",
        "driver" => "trip",
        _ => return,
    };
    if scenario.words.job.one == "job" {
        scenario.words.job = Noun::new(job, &format!("{job}s"));
    }
}

/// Adds the machines of `sheet` to those that the scenario has, or updates them by name, and returns them. A bad row here cannot be
/// skipped, since pins, blocks and values may name it. A table that Slotwise did not write comes with the jobs' `classes`,
/// and more is guessed in it.
pub fn read_table(
    sheet: &Sheet,
    options: &ImportOptions,
    classes: Option<&JobClasses>,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<Vec<MachineId>, Diagnostic> {
    import.note_sheet(sheet);
    let mut table = Table::new(sheet, Subject::Machines, None, &options.machines_columns)?;
    let mut problems = Vec::new();
    let read = fill(&mut table, options, classes, scenario, &mut problems);
    if classes.is_some() && scenario.words.machine.one == "machine" {
        name_them(
            Heading::new(&sheet.name).plain.trim_end_matches('s'),
            scenario,
        );
        let stem = table.heading_for(NAME).map_or(String::new(), Heading::stem);
        name_them(&stem, scenario);
    }
    import.notes.append(&mut table.notes);
    import.machine_layout = Some(table.layout(&problems));
    import
        .problems
        .extend(problems.into_iter().map(Diagnostic::unskippable));
    read
}

fn fill(
    table: &mut Table,
    options: &ImportOptions,
    classes: Option<&JobClasses>,
    scenario: &mut FixedScenario,
    problems: &mut Vec<Diagnostic>,
) -> Result<Vec<MachineId>, Diagnostic> {
    limits::at_most(table.rows.len(), limits::MACHINES, "machines")
        .map_err(|cause| table.problem(cause))?;
    let is_foreign = classes.is_some();
    if is_foreign {
        table.drop_ruled_lines();
    }
    table.survey();
    table.map_named(&options.machines_columns, options.decimal)?;
    if let Some(classes) = classes {
        accepts::map_column(table, classes);
    }
    table.map_synonyms();
    if is_foreign {
        hours::map_columns(table, scenario.clock);
    }
    hours::note_last_days(table);
    if table.free_columns().count() == table.columns.len() {
        return Err(table.lacks_column("--machines-column", NAME, "the names of the machines"));
    }
    let earlier = MachineNames::of(scenario);
    let (mut ids, mut rows) = (Vec::new(), vec![None; scenario.machines.len()]);
    for (at, row) in table.rows.iter().enumerate() {
        let name = table
            .text(row, NAME)
            .ok()
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| format!("M{}", at + 1).into());
        // A name that the table has twice is added again, and so reported.
        let known = earlier
            .find(&name)
            .ok()
            .filter(|id| rows[id.index()].is_none());
        let id = known.unwrap_or_else(|| scenario.machines.push(Machine::named(&name)));
        rows.resize(scenario.machines.len(), None);
        rows[id.index()] = Some(at);
        ids.push(id);
    }
    let (known, style) = (MachineNames::of(scenario), table.number_style(options));
    if is_foreign {
        turnarounds::map_buffer(table, style, scenario.clock);
    }
    table.unmap_misfit_daily_limits(style);
    table.unmap_misfit_pace(style);
    table.unmap_misfit_breaks(style);
    table.sources = (0..table.rows.len()).collect();
    table.note_numbers(MachineField::ALL, style, scenario.clock);
    let reader = table.reader(MachineField::ALL, options, style, scenario.clock);
    for (row, &id) in table.rows.iter().zip(&ids) {
        reader.fill(&mut scenario.machines[id], row, &known, problems);
    }
    table.report::<MachineField>(scenario.faults(), &rows, problems);
    Ok(ids)
}

/// Lets each machine accept just the classes that it has in `plan`. One that has none there takes all.
pub fn accept_as_planned(scenario: &mut FixedScenario, plan: &Stays) {
    for (id, lane) in scenario
        .machines
        .ids()
        .zip(plan.lanes(scenario.machines.len()))
    {
        let classes = lane.iter().map(|stay| &scenario.jobs[stay.job].class);
        let classes: BTreeSet<&String> = classes.filter(|class| !class.is_empty()).collect();
        if !classes.is_empty() {
            scenario.machines[id].accepts = classes.into_iter().cloned().collect();
        }
    }
}

/// Points out the columns that look like limits and that no standing rule goes by, such as `Max size` or one of the jobs'
/// classes.
pub fn note_idle_limits(import: &mut Import) {
    let (Some(scenario), Some(layout)) = (import.scenario.fixed(), &import.machine_layout) else {
        return;
    };
    let in_rules = scenario.columns_in_rules::<MachineField>();
    let classes = JobClasses::of(scenario);
    let class = MachineField::Class.key();
    for (column, text) in layout.headings.iter().enumerate() {
        let is_note = layout.mapping.is_note(column) && !in_rules.contains_key(text);
        let is_class = layout.mapping.of(class) == [column] && !in_rules.contains_key(class);
        let note = if is_note && Heading::new(text).has("max maximum largest") {
            format!(
                "\"{text}\" is only a note, and limits nothing until a standing rule compares it"
            )
        } else if (is_note || is_class)
            && !layout.mapping.has(MachineField::Accepts.key())
            && accepts::name_classes(&classes, layout.rows.iter().map(|row| row.text(column)))
        {
            format!(
                "\"{text}\" names classes of the {}, but limits nothing until it is read as Accepts or a standing rule compares it",
                scenario.words.job.many
            )
        } else {
            continue;
        };
        import.notes.push(Diagnostic::new(&layout.label, note));
    }
}
