//! The table of each job's value on each machine.

use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::options::DecimalMark;
use crate::outcome::Import;
use crate::table::{Key, NumberStyle, Table};
use model::{Fit, FixedScenario, JobId, MachineNames, Value};

pub fn read(
    table: &Table,
    decimal: Option<DecimalMark>,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    let job_column = table
        .mapping
        .first(Key::Name)
        .filter(|&column| column == 0 || table.heading(column).text == "job")
        .unwrap_or(0);
    let known = MachineNames::of(scenario);
    let machine = |column: usize| {
        let found = known.find(&table.heading(column).text);
        found
            .map(|machine| (column, machine))
            .map_err(|cause| Diagnostic {
                column: Some(table.heading(column).text.clone()),
                ..table.problem(cause)
            })
    };
    let machines: Vec<_> = (0..table.columns.len())
        .filter(|&column| column != job_column)
        .map(machine)
        .collect::<Result<_, _>>()?;
    let cells = table
        .rows
        .iter()
        .flat_map(|row| machines.iter().map(|&(column, _)| row.cell(column)));
    let style = NumberStyle::of(cells, table.sheet.origin, decimal);

    let mut jobs: FxHashMap<String, Option<JobId>> = scenario
        .jobs
        .iter()
        .map(|(id, job)| (job.name.clone(), Some(id)))
        .collect();
    let mut problems = Vec::new();
    for row in &table.rows {
        let name = row.text(job_column);
        let at_job = |cause| table.problem_at(row, table.heading(job_column).text.clone(), cause);
        let Some(found) = jobs.get_mut(name).map(Option::take) else {
            import
                .problems
                .push(at_job(format!("there is no readable job named \"{name}\"")));
            continue;
        };
        problems.extend(table.overflow(row).or_else(|| {
            found
                .is_none()
                .then(|| at_job(format!("{name} has two rows")))
        }));
        let Some(job) = found.map(|id| &mut scenario.jobs[id]) else {
            continue;
        };
        for &(column, machine) in machines.iter().rev() {
            let text = row.text(column);
            let number = style.plain(row.cell(column));
            match number.and_then(|number| {
                Ok((!text.is_empty())
                    .then(|| number.parse::<Value>())
                    .transpose()?)
            }) {
                Ok(None) => job.fits.set(machine, Fit::Barred),
                Ok(Some(value)) if value != job.value => job.fits.set(machine, Fit::Worth(value)),
                Ok(Some(_)) => {}
                Err(cause) => {
                    problems.push(table.problem_at(row, table.heading(column).text.clone(), cause))
                }
            }
        }
    }
    // Skipping such a row would quietly allow the job everywhere.
    import
        .problems
        .extend(problems.into_iter().map(Diagnostic::unskippable));
    import.problems.extend(
        scenario
            .faults()
            .iter()
            .filter(|fault| fault.is_of_column)
            .map(|fault| table.problem(&fault.cause)),
    );
    Ok(())
}
