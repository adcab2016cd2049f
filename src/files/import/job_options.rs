//! The table of options: the ways in which a job can be placed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Import;
use super::mapping::{END, MACHINE, NAME, START, Subject};
use super::numbers::{CellError, NumberStyle};
use super::options::ImportOptions;
use super::table::Table;
use super::timing::{self, LaterTimes};
use crate::sheet::Row;
use crate::{Diagnostic, Sheet, Source};
use model::{
    FixedScenario, Id, Job, JobField, JobId, JobOption, Location, MachineNames, Noun, Period,
};

const SHEET: &str = "options";
const VALUE: &str = "value";

/// Whether `sheet` is named for options, and has their two needed columns.
pub fn lists_options(sheet: &Sheet) -> bool {
    sheet.name.trim().eq_ignore_ascii_case(SHEET)
        && Table::guessed(sheet, Subject::ByJob)
            .is_ok_and(|table| table.mapping.has(NAME) && table.mapping.has(MACHINE))
}

/// Gives the jobs their options, if `source` lists any. Times are read as those of the `jobs` were.
pub fn read(
    source: &Source,
    jobs: &Table,
    times: timing::Reader,
    options: &ImportOptions,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    let Some(sheet) = source.sheet_beside(SHEET, jobs.sheet) else {
        return Ok(());
    };
    let Some(mut table) = table_of(sheet, source.is_own(sheet), import)? else {
        return Ok(());
    };
    let cells = table.rows.iter().flat_map(|row| {
        let column = table.mapping.first(VALUE);
        column.map(|column| row.cell(column))
    });
    let style = NumberStyle::of(cells, sheet.origin, options.decimal);
    let mut reader = OptionReader {
        table: &table,
        times: LaterTimes::new(times, &table, source.sheet("settings").is_some()),
        machines: MachineNames::of(scenario),
        style,
    };
    let known: FxHashMap<&str, JobId> = scenario
        .jobs
        .iter()
        .map(|(id, job)| (job.name.as_str(), id))
        .collect();
    // The options of a job that a filter has left out go with it.
    let mut absent: FxHashSet<_> = jobs
        .set_aside
        .iter()
        .filter_map(|row| jobs.text(row, NAME).ok())
        .collect();
    let mut listed: Vec<Vec<(JobOption, usize)>> = vec![Vec::new(); scenario.jobs.len()];
    for (at, row) in table.rows.iter().enumerate() {
        let name = row.text(table.mapping.of(NAME)[0]);
        let Some(&job) = known.get(name) else {
            if absent.insert(name.into()) {
                let cause = format!("there is no readable job named \"{name}\"");
                import.problems.push(table.problem_in(row, NAME, cause));
            }
            continue;
        };
        match reader.option(row, &scenario.jobs[job]) {
            Ok(option) => listed[job.index()].push((option, at)),
            // Without its last option, a job could go anywhere.
            Err(problem) => import.problems.push(problem.unskippable()),
        }
    }
    let overnight = reader.times.overnight_note();
    for (job, listed) in scenario.jobs.values_mut().zip(&mut listed) {
        listed.sort_unstable_by_key(|&(option, at)| (option.machine, option.period, at));
        job.options = listed.iter().map(|&(option, _)| option).collect();
    }
    for fault in scenario.faults() {
        let problem = match fault.location {
            Location::Option(job, at) => {
                let row = &table.rows[listed[job.index()][at].1];
                table.problem_at(row, String::new(), fault.cause)
            }
            Location::Job(_, JobField::PinnedStart) => continue,
            Location::Job(job, _)
                if let Some(first) = listed[job.index()].iter().map(|&(_, at)| at).min() =>
            {
                table.problem_in(&table.rows[first], NAME, fault.cause)
            }
            _ => continue,
        };
        import.problems.push(problem.unskippable());
    }
    if let Some(note) = overnight {
        table.note(note);
    }
    import.notes.append(&mut table.notes);
    Ok(())
}

/// Such as "600 options for 20 flights".
pub fn describe(scenario: &FixedScenario) -> Option<String> {
    let counts = scenario.jobs.values().map(|job| job.options.len());
    let jobs = counts.clone().filter(|&count| count > 0).count();
    let options = Noun::new("option", "options").count(counts.sum());
    (jobs > 0).then(|| format!("{options} for {}", scenario.words.job.count(jobs)))
}

/// `None` for a sheet that only has the name.
fn table_of<'a>(
    sheet: &'a Sheet,
    is_own: bool,
    import: &mut Import,
) -> Result<Option<Table<'a>>, Diagnostic> {
    let mut table = Table::guessed(sheet, Subject::ByJob)?;
    let lack = format!(
        "options need the columns job and machine; {}",
        table.listing()
    );
    let found = [NAME, MACHINE, START, END].map(|key| table.mapping.has(key));
    match found {
        [true, true, ..] if !sheet.is_hidden => {}
        [true, true, ..] => {
            import
                .notes
                .push(table.problem("it is hidden, and was passed over"));
            return Ok(None);
        }
        [true, _, true, true] | [_, true, true, true] if !sheet.is_hidden => {
            return Err(table.problem(lack));
        }
        _ if is_own => return Err(table.problem(lack)),
        _ => {
            import
                .notes
                .push(table.problem(format!("it was passed over, since {lack}")));
            return Ok(None);
        }
    }
    import.note_sheet(sheet);
    let value = table
        .free_columns()
        .find(|&column| table.heading(column).plain == VALUE);
    table.mapping.guess(VALUE, value);
    table.survey();
    let unread = Vec::from_iter(
        table
            .free_columns()
            .map(|column| format!("\"{}\"", table.heading(column).text)),
    );
    if !unread.is_empty() {
        table.note(format!(
            "an option has a job, a machine, a start, an end and a value, so these were not read: {}",
            unread.join(", ")
        ));
    }
    Ok(Some(table))
}

struct OptionReader<'t> {
    table: &'t Table<'t>,
    times: LaterTimes<'t>,
    machines: MachineNames,
    style: NumberStyle,
}

impl<'t> OptionReader<'t> {
    fn option(&mut self, row: &'t Row, job: &Job) -> Result<JobOption, Diagnostic> {
        let table = self.table;
        if let Some(problem) = table.overflow(row) {
            return Err(problem);
        }
        let at = |key| move |cause: CellError| table.problem_in(row, key, cause);
        let machine = table
            .text(row, MACHINE)
            .and_then(|name| self.machines.find(&name));
        let machine = machine.map_err(CellError::from).map_err(at(MACHINE))?;
        let start = self
            .times
            .start(row, job.start)
            .map_err(at(START))?
            .unwrap_or(job.start);
        let end = self
            .times
            .end(row, start)
            .map_err(at(END))?
            .unwrap_or(start + job.length());
        let cell = table.mapping.first(VALUE).map(|column| row.cell(column));
        let value = cell
            .filter(|cell| !cell.text.is_empty())
            .map(|cell| Ok(self.style.plain(cell)?.parse()?));
        Ok(JobOption {
            machine,
            period: Period { start, end },
            value: value.transpose().map_err(at(VALUE))?,
        })
    }
}
