//! The machines, wherever they come from, and the table of values on each.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::headings::{self, Kind, MACHINE};
use super::numbers::NumberStyle;
use super::table::Table;
use super::{Import, ImportOptions, Machines};
use crate::files::{Problem, Sheet, Source, limits};
use crate::model::{Field, Fit, JobId, Machine, MachineField, MachineNames, Noun, Value, natural_key};

/// Fills in the machines, and says whether the `machine` column of `jobs` is a plan on them. If not, it becomes a note.
pub fn read(jobs: &mut Table, source: &Source, options: &ImportOptions, import: &mut Import) -> Result<bool, Problem> {
    let named: BTreeSet<_> =
        jobs.rows.iter().map(|row| jobs.text(row, MACHINE)).filter(|name| !name.is_empty()).collect();
    let at_most = |count| limits::at_most(count, limits::MACHINES, "machines").map_err(|cause| jobs.problem(cause));
    match (&options.machines, source.sheet("machines")) {
        (Some(Machines::Count(count)), _) => {
            at_most(*count)?;
            import.scenario.machines = (1..=*count).map(|number| Machine::named(&format!("M{number}"))).collect();
        }
        (Some(Machines::Table(path)), _) => {
            let source = Source::open(path)?;
            let sheet = source
                .sheet("machines")
                .or(source.sheets.first())
                .ok_or_else(|| Problem::new(path.display(), "it is empty"))?;
            import.notes.extend(sheet.note.clone());
            read_table(sheet, options, import)?;
        }
        (None, Some(sheet)) => read_table(sheet, options, import)?,
        (None, None) => {
            at_most(named.len())?;
            let mut names: Vec<&str> = named.iter().map(|name| name.as_ref()).collect();
            names.sort_by_cached_key(|name| natural_key(name));
            import.scenario.machines = names.into_iter().map(Machine::named).collect();
            import.layout.lacks_machines = named.is_empty();
            if !named.is_empty() {
                import.notes.push(format!(
                    "the {} machines are those named in the column \"{}\"",
                    named.len(),
                    jobs.heading(MACHINE)
                ));
            }
        }
    }
    if let Some(word) = headings::machine_word(&jobs.heading(MACHINE)).filter(|_| source.sheet("settings").is_none()) {
        import.scenario.words.machine = Noun::new(&word, &format!("{word}s"));
    }
    if let Some(word) = headings::job_word(&jobs.heading("id")).filter(|_| source.sheet("settings").is_none()) {
        import.scenario.words.job = Noun::new(word, &format!("{word}s"));
    }
    let known = MachineNames::of(&import.scenario);
    let is_plan = !named.is_empty() && named.iter().all(|name| known.find(name).is_ok());
    if !is_plan {
        jobs.columns.retain(|(key, _)| *key != MACHINE);
    }
    Ok(is_plan)
}

/// A bad row here cannot be skipped, since pins, blocks and values may name it.
fn read_table(sheet: &Sheet, options: &ImportOptions, import: &mut Import) -> Result<(), Problem> {
    let mut table = Table::new(sheet, Kind::Machines)?;
    limits::at_most(table.rows.len(), limits::MACHINES, "machines").map_err(|cause| table.problem(cause))?;
    if table.columns.is_empty() {
        return Err(table.problem(format!("no heading is a field of a machine, such as id; {}", table.listing())));
    }
    import.notes.extend(table.note.take());
    let name = |(at, row)| {
        Some(table.text(row, "id").into_owned()).filter(|name| !name.is_empty()).unwrap_or(format!("M{}", at + 1))
    };
    let names: Vec<String> = table.rows.iter().enumerate().map(name).collect();
    let known = MachineNames::new(names.iter().map(String::as_str));
    let reader = table.reader(MachineField::ALL, table.number_style(options, &[]), import.scenario.clock);
    let mut problems = Vec::new();
    for (row, name) in table.rows.iter().zip(&names) {
        let mut machine = Machine::named(name);
        reader.fill(&mut machine, row, &known, &mut problems);
        import.scenario.machines.push(machine);
    }
    table.faults::<MachineField>(&import.scenario, &table.rows.iter().collect::<Vec<_>>(), &mut problems);
    import.problems.extend(problems.into_iter().map(Problem::unskippable));
    let unread: BTreeSet<&str> =
        import.scenario.machines.values().flat_map(|machine| machine.notes.keys()).map(String::as_str).collect();
    if !unread.is_empty() {
        import.notes.push(format!(
            "{}: kept as notes, which no rule reads: {}",
            sheet.label,
            Vec::from_iter(unread).join(", ")
        ));
    }
    Ok(())
}

pub fn read_values(sheet: &Sheet, options: &ImportOptions, import: &mut Import) -> Result<(), Problem> {
    let mut table = Table::new(sheet, Kind::ByJob)?;
    import.notes.extend(table.note.take());
    let job_column = table
        .columns_of("id")
        .first()
        .copied()
        .filter(|&column| column == 0 || table.headings[column] == "job")
        .unwrap_or(0);
    let known = MachineNames::of(&import.scenario);
    let machine = |column: usize| {
        let found = known.find(&table.headings[column]);
        found
            .map(|machine| (column, machine))
            .map_err(|cause| Problem { column: Some(table.headings[column].clone()), ..table.problem(cause) })
    };
    let machines: Vec<_> =
        (0..table.headings.len()).filter(|&column| column != job_column).map(machine).collect::<Result<_, _>>()?;
    let cells = table.rows.iter().flat_map(|row| machines.iter().map(|&(column, _)| row.cell(column)));
    let style = NumberStyle::of(cells, sheet.origin, options.decimal);
    let scenario = &mut import.scenario;
    let mut jobs: FxHashMap<String, Option<JobId>> =
        scenario.jobs.iter().map(|(id, job)| (job.name.clone(), Some(id))).collect();
    let mut problems = Vec::new();
    for row in table.rows {
        let name = row.cell(job_column);
        let at_job = |cause| table.problem_at(row, table.headings[job_column].clone(), cause);
        let Some(found) = jobs.get_mut(name).map(Option::take) else {
            import.problems.push(at_job(format!("there is no readable job named \"{name}\"")));
            continue;
        };
        problems
            .extend(table.overflow(row).or_else(|| found.is_none().then(|| at_job(format!("{name} has two rows")))));
        let Some(job) = found.map(|id| &mut scenario.jobs[id]) else { continue };
        for &(column, machine) in machines.iter().rev() {
            let text = row.cell(column);
            match style.plain(text).and_then(|number| (!text.is_empty()).then(|| number.parse::<Value>()).transpose()) {
                Ok(None) => job.fits.set(machine, Fit::Barred),
                Ok(Some(value)) if value != job.value => job.fits.set(machine, Fit::Worth(value)),
                Ok(Some(_)) => {}
                Err(cause) => problems.push(table.problem_at(row, table.headings[column].clone(), cause)),
            }
        }
    }
    // Skipping such a row would quietly allow the job everywhere.
    import.problems.extend(problems.into_iter().map(Problem::unskippable));
    import
        .problems
        .extend(scenario.faults().iter().filter(|fault| fault.is_of_column).map(|fault| table.problem(&fault.cause)));
    Ok(())
}
