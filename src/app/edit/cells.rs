//! Putting text into the cells of the tables. A cell takes every spelling that the importer does, and one past the last
//! row adds rows.

use std::collections::BTreeMap;

use super::times::TimeReader;
use super::timing::Timing;
use super::{Mistake, fixed, notes, rows, sequencing};
use files::limits;
use files::typed::Numbers;
use model::{
    Clock, Field, FixedScenario, Format, Id, JobField, JobId, Location, MachineField, MachineNames,
    ResourceField, Scenario, TaskField, Time, join_list, typed_classes,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column<F> {
    Field(F),
    Note(String),
}

#[derive(Clone, Debug, PartialEq)]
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
            Some(MachineField::Accepts | MachineField::BlocksFor | MachineField::BlocksAgainst) => {
                cell.text = join_list(typed_classes(&cell.text, &classes).into_iter());
            }
            Some(field @ (MachineField::Open | MachineField::Closed)) => {
                cell.text = times
                    .periods_text(&cell.text, field == MachineField::Open)
                    .map_err(Mistake::at(Location::Machine(cell.row, field)))?;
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

/// The jobs that need a resource follow it to its new name.
pub fn set_resource_cells(
    scenario: &mut FixedScenario,
    cells: &[Cell<ResourceField>],
) -> Result<(), Mistake> {
    let (clock, names) = (scenario.clock, resource_names(scenario));
    let mut cells = respelled(cells, clock, Location::Resource)?;
    let times = TimeReader::new(scenario, std::iter::empty());
    for cell in &mut cells {
        if let Some(field @ ResourceField::Open) = cell.field() {
            cell.text = times
                .periods_text(&cell.text, true)
                .map_err(Mistake::at(Location::Resource(cell.row, field)))?;
        }
    }
    rows::add_resources(scenario, rows_lacking(&cells, names.len(), limits::JOBS)?);
    set_cells(
        scenario,
        &cells,
        (clock, &MachineNames::default()),
        Location::Resource,
    )?;
    scenario.follow_renamed_resources(&names);
    Ok(())
}

fn resource_names(scenario: &FixedScenario) -> Vec<String> {
    scenario
        .resources
        .values()
        .map(|resource| resource.name.clone())
        .collect()
}

/// Needs may be typed with commas, and in any case.
pub fn set_job_cells(
    scenario: &mut Scenario,
    cells: &[Cell<JobField>],
    new_start: Option<Time>,
) -> Result<(), Mistake> {
    let (clock, known) = (scenario.clock(), scenario.job_count());
    let cells = respelled(cells, clock, Location::Job)?;
    let resources = resource_names(fixed(scenario)?);
    let (mut timings, mut others) = (BTreeMap::<JobId, Timing>::new(), Vec::new());
    for cell in &cells {
        match cell.field() {
            Some(field) if Timing::FIELDS.contains(&field) => {
                timings.entry(cell.row).or_default().note(field, &cell.text)
            }
            Some(JobField::Needs) => others.push(Cell {
                text: join_list(typed_classes(&cell.text, &resources).into_iter()),
                ..cell.clone()
            }),
            _ => others.push(cell.clone()),
        }
    }
    let times = TimeReader::new(fixed(scenario)?, timings.values().flat_map(Timing::moments));
    rows::add_jobs(
        scenario,
        rows_lacking(&cells, known, limits::JOBS)?,
        new_start,
    );
    for (id, timing) in timings {
        timing.set(scenario, id, id.index() >= known, &times)?;
    }
    let scenario = fixed(scenario)?;
    set_cells(
        scenario,
        &others,
        (clock, &MachineNames::of(scenario)),
        Location::Job,
    )?;
    Ok(notes::write_to_lookups(scenario, &others)?)
}
