//! The table of options: the ways in which a job can be placed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::times::LaterTimes;
use crate::Diagnostic;
use crate::outcome::Import;
use crate::sheet::Row;
use crate::table::{CellError, Key, NumberStyle, Table};
use model::{FixedScenario, Id, Job, JobField, JobId, JobOption, Location, MachineNames, Period};

/// Gives the jobs their options. Times are read as those of the `jobs` were; in a table that `is_tidy`, hours run past 24.
pub fn read(
    table: &Table,
    jobs: &Table,
    is_tidy: bool,
    scenario: &mut FixedScenario,
    import: &mut Import,
) {
    let mut reader = OptionReader {
        table,
        times: LaterTimes::new(&jobs.mapping, table, is_tidy),
        machines: MachineNames::of(scenario),
        style: table.mapping.numbers,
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
        .filter_map(|row| jobs.text(row, Key::Name).ok())
        .collect();
    let mut listed: Vec<Vec<(JobOption, usize)>> = vec![Vec::new(); scenario.jobs.len()];
    for (at, row) in table.rows.iter().enumerate() {
        let name = row.text(table.mapping.of(Key::Name)[0]);
        let Some(&job) = known.get(name) else {
            if absent.insert(name.into()) {
                let cause = format!("there is no readable job named \"{name}\"");
                import
                    .problems
                    .push(table.problem_in(row, Key::Name, cause));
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
                table.problem_in(&table.rows[first], Key::Name, fault.cause)
            }
            _ => continue,
        };
        import.problems.push(problem.unskippable());
    }
    import
        .notes
        .extend(overnight.map(|note| table.problem(note)));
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
            .text(row, Key::Machine)
            .and_then(|name| self.machines.find(&name));
        let machine = machine.map_err(CellError::from).map_err(at(Key::Machine))?;
        let start = self
            .times
            .start(row, job.start)
            .map_err(at(Key::Start))?
            .unwrap_or(job.start);
        let end = self
            .times
            .end(row, start)
            .map_err(at(Key::End))?
            .unwrap_or(start + job.length());
        let cell = table
            .mapping
            .first(Key::Value)
            .map(|column| row.cell(column));
        let value = cell
            .filter(|cell| !cell.text.is_empty())
            .map(|cell| Ok(self.style.plain(cell)?.parse()?));
        Ok(JobOption {
            machine,
            period: Period { start, end },
            value: value.transpose().map_err(at(Key::Value))?,
        })
    }
}
