//! Putting text into the cells of the tables. A cell takes every spelling that the importer does, and one past the last
//! row adds rows.

use std::collections::BTreeMap;

use super::times::TimeReader;
use super::{Mistake, fixed, notes, rows, sequencing};
use crate::files::limits;
use crate::files::typed::Numbers;
use crate::model::{
    Clock, Field, Format, Id, Job, JobField, JobId, Location, MachineField, MachineNames, Scenario,
    TaskField, Time, join_list, split_typed_list, typed_classes,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column<F> {
    Field(F),
    Note(String),
}

#[derive(Clone, Debug)]
pub struct Cell<F: Field> {
    pub row: F::Id,
    pub column: Column<F>,
    pub text: String,
}

impl<F: Field> Cell<F> {
    fn field(&self) -> Option<F> {
        match self.column {
            Column::Field(field) => Some(field),
            Column::Note(_) => None,
        }
    }
}

/// Where a field of a row is, in the table of `F`.
type Locate<F> = fn(<F as Field>::Id, F) -> Location;

/// How many rows the `cells` need beyond the `known` ones.
fn rows_lacking<F: Field>(cells: &[Cell<F>], known: usize, most: usize) -> Result<usize, String> {
    let needed = cells
        .iter()
        .map(|cell| cell.row.index() + 1)
        .fold(known, usize::max);
    limits::at_most(needed, most.max(known), "rows")?;
    Ok(needed - known)
}

/// The cells with their numbers and lengths as the fields read them.
fn respelled<F: Field>(
    cells: &[Cell<F>],
    clock: Clock,
    locate: Locate<F>,
) -> Result<Vec<Cell<F>>, Mistake> {
    let numeric = |cell: &Cell<F>| {
        cell.field().filter(|field| match field.format() {
            Format::Time => clock == Clock::Numbers,
            format => format.is_numeric(),
        })
    };
    let texts = cells.iter().filter(|cell| numeric(cell).is_some());
    let numbers = Numbers::among(texts.map(|cell| cell.text.as_str()));
    let mut cells = cells.to_vec();
    for cell in &mut cells {
        let Some(field) = numeric(cell).filter(|_| !cell.text.is_empty()) else {
            continue;
        };
        let text = if field.format() == Format::Length && clock != Clock::Numbers {
            numbers.length(&cell.text).map(|length| clock.span(length))
        } else {
            numbers.plain(&cell.text)
        };
        cell.text = text.map_err(Mistake::at(locate(cell.row, field)))?;
    }
    Ok(cells)
}

fn set_cells<F: Field>(
    scenario: &mut F::Owner,
    cells: &[Cell<F>],
    (clock, machines): (Clock, &MachineNames),
    locate: Locate<F>,
) -> Result<(), Mistake> {
    let mut emptied = BTreeMap::new();
    for cell in cells {
        let row = &mut F::rows_mut(scenario)[cell.row];
        match &cell.column {
            Column::Field(field) => field
                .set(row, &cell.text, clock, machines)
                .map_err(Mistake::at(locate(cell.row, *field)))?,
            Column::Note(heading) if cell.text.is_empty() => {
                if F::notes_mut(row).remove(heading).is_some() {
                    emptied.entry(heading).or_insert(cell.row);
                }
            }
            Column::Note(heading) => {
                _ = F::notes_mut(row).insert(heading.clone(), cell.text.clone())
            }
        }
    }
    for (heading, row) in emptied {
        notes::keep_column::<F>(scenario, heading, row);
    }
    Ok(())
}

pub fn set_task_cells(scenario: &mut Scenario, cells: &[Cell<TaskField>]) -> Result<(), Mistake> {
    let cells = respelled(cells, Clock::Numbers, Location::Task)?;
    rows::add_jobs(
        scenario,
        rows_lacking(&cells, scenario.job_count(), limits::JOBS)?,
        None,
    );
    let reading = (Clock::Numbers, &MachineNames::default());
    set_cells(sequencing(scenario)?, &cells, reading, Location::Task)
}

/// Lists of classes may be typed with commas, and in any case. Names come first, since other cells may use them.
pub fn set_machine_cells(
    scenario: &mut Scenario,
    cells: &[Cell<MachineField>],
) -> Result<(), Mistake> {
    let scenario = fixed(scenario)?;
    let (clock, classes) = (scenario.clock, scenario.job_classes());
    let mut cells = respelled(cells, clock, Location::Machine)?;
    let times = TimeReader::new(scenario, std::iter::empty());
    for cell in &mut cells {
        match cell.field() {
            Some(MachineField::Accepts | MachineField::BlocksFor) => {
                cell.text = join_list(typed_classes(&cell.text, &classes).into_iter());
            }
            Some(field @ (MachineField::Open | MachineField::Closed)) => {
                let read = |item: &str| times.period_text(item, field == MachineField::Open);
                let items = split_typed_list(&cell.text, |item| read(item).is_ok());
                let items: Result<Vec<_>, _> = items.iter().map(|item| read(item)).collect();
                let items = items.map_err(Mistake::at(Location::Machine(cell.row, field)))?;
                cell.text = join_list(items.into_iter());
            }
            _ => {}
        }
    }
    rows::add_machines(
        scenario,
        rows_lacking(&cells, scenario.machines.len(), limits::MACHINES)?,
    );
    let (names, others): (Vec<_>, Vec<_>) = cells
        .into_iter()
        .partition(|cell| cell.field() == Some(MachineField::Name));
    for cells in [names, others] {
        set_cells(
            scenario,
            &cells,
            (clock, &MachineNames::of(scenario)),
            Location::Machine,
        )?;
    }
    Ok(())
}

pub fn set_job_cells(
    scenario: &mut Scenario,
    cells: &[Cell<JobField>],
    new_start: Option<Time>,
) -> Result<(), Mistake> {
    let (clock, known) = (scenario.clock(), scenario.job_count());
    let cells = respelled(cells, clock, Location::Job)?;
    let (mut timings, mut others) = (BTreeMap::<JobId, Timing>::new(), Vec::new());
    for cell in &cells {
        let text = Some(cell.text.as_str());
        match cell.field() {
            Some(JobField::Start) => timings.entry(cell.row).or_default().start = text,
            Some(JobField::End) => timings.entry(cell.row).or_default().end = text,
            Some(JobField::Duration) => timings.entry(cell.row).or_default().length = text,
            _ => others.push(cell.clone()),
        }
    }
    let texts = timings
        .values()
        .flat_map(|timing| [timing.start, timing.end]);
    let times = TimeReader::new(fixed(scenario)?, texts.flatten());
    rows::add_jobs(
        scenario,
        rows_lacking(&cells, known, limits::JOBS)?,
        new_start,
    );
    let scenario = fixed(scenario)?;
    for (id, timing) in timings {
        timing.set(
            id,
            &mut scenario.jobs[id],
            id.index() >= known,
            (clock, &times),
        )?;
    }
    set_cells(
        scenario,
        &others,
        (clock, &MachineNames::of(scenario)),
        Location::Job,
    )
}

/// What one edit says about the times of one job, to be judged together.
#[derive(Default)]
struct Timing<'a> {
    start: Option<&'a str>,
    end: Option<&'a str>,
    length: Option<&'a str>,
}

impl Timing<'_> {
    /// As in a calendar: a time without a date keeps the job's date, and a start past the end takes the end along.
    /// An end that is given twice must be the same both times.
    fn set(
        &self,
        id: JobId,
        job: &mut Job,
        is_new: bool,
        (clock, times): (Clock, &TimeReader),
    ) -> Result<(), Mistake> {
        let at = |field| Mistake::at(Location::Job(id, field));
        let mut end = None;
        if let Some(text) = self.start {
            let start = match times.range(text, job.start) {
                Some(range) => range.map(|range| {
                    end = Some(range.end);
                    range.start
                }),
                None => times.time(text, job.start),
            };
            let start = start.map_err(at(JobField::Start))?;
            if is_new || start >= job.end {
                job.end = start + job.length();
            }
            job.start = start;
        }
        for (field, text) in [(JobField::End, self.end), (JobField::Duration, self.length)] {
            let Some(text) = text.filter(|text| !text.is_empty() || end.is_none()) else {
                continue;
            };
            let read = match field {
                JobField::End if self.start.is_some() => times.time(text, end.unwrap_or(job.start)),
                JobField::End => times.time(text, job.end),
                _ if text.is_empty() => Err("a length is needed".to_owned()),
                _ => clock.parse_span(text).map(|length| job.start + length),
            };
            let read = read.map_err(at(field))?;
            if let Some(other) = end.replace(read).filter(|&other| other != read) {
                let (read, other) = (clock.time(read), clock.time(other));
                return Err(at(field)(format!(
                    "this ends it at {read}, and the cell before at {other}"
                )));
            }
        }
        job.end = end.unwrap_or(job.end);
        Ok(())
    }
}
