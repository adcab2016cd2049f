//! A plan as a table with the columns `job` and `machine`, and perhaps `start` and `end`. A towed job has a row for each stay.

use rustc_hash::FxHashSet;

use super::stays::StayReader;
use crate::table::{Key, Table, days};
use crate::{Diagnostic, Error};
use model::{
    Change, Changes, Clock, JobId, MachineNames, Scenario, Schedule, Stamp, Station, Stays,
};

pub struct PlanTable {
    pub schedule: Schedule,
    pub notes: Vec<String>,
    /// The jobs whose machine has gone from the scenario.
    pub displaced: Vec<JobId>,
}

impl PlanTable {
    /// What `stays` do to this plan.
    pub fn changes_to(&self, scenario: &Scenario, stays: &Stays) -> Option<Changes> {
        let Changes(mut changes) =
            Changes::between(self.schedule.stays()?, stays, scenario.job_ids());
        changes.retain(|(_, job)| !self.displaced.contains(job));
        let fate = |job| {
            if stays.of(job).is_empty() {
                Change::Dropped
            } else {
                Change::Moved
            }
        };
        changes.extend(self.displaced.iter().map(|&job| (fate(job), job)));
        changes.sort_unstable();
        Some(Changes(changes))
    }
}

/// What is wrong with a row of a plan.
#[derive(Clone, Copy)]
enum Slip {
    UnknownJob,
    UnknownMachine(JobId),
    /// Any other fault, in this field.
    Unreadable(Key),
}

impl Slip {
    fn key(self) -> Key {
        match self {
            Self::UnknownJob => Key::Name,
            Self::UnknownMachine(_) => Key::Machine,
            Self::Unreadable(key) => key,
        }
    }
}

/// For sequencing, the order is that of the `start` column if there is one, and of the rows if not.
pub fn read(table: &Table, scenario: &Scenario, is_outdated: bool) -> Result<PlanTable, Error> {
    let is_sequencing = scenario.goal().is_sequencing();
    if !table.mapping.has(Key::Name) || !table.mapping.has(Key::Machine) && !is_sequencing {
        return Err(table
            .problem(format!(
                "a plan needs the columns job and machine; {}",
                table.listing()
            ))
            .into());
    }
    let jobs = scenario.jobs_by_name();
    let (machines, mut seen) = (
        scenario.fixed().map(MachineNames::of).unwrap_or_default(),
        FxHashSet::default(),
    );
    let starts = table
        .rows
        .iter()
        .filter_map(|row| Stamp::parse(&table.text(row, Key::Start).ok()?).ok());
    let order_of_dates = days::shown_order(starts);
    let reader = scenario
        .fixed()
        .map(|fixed| StayReader::new(table, fixed, order_of_dates, is_outdated));
    let (mut stays, mut order) = (Stays::default(), Vec::new());
    let mut slips: Vec<(Slip, Diagnostic)> = Vec::new();
    for row in &table.rows {
        let mut place = || {
            let text = |key| {
                table
                    .text(row, key)
                    .map_err(|cause| (Slip::Unreadable(key), cause))
            };
            let (name, machine) = (text(Key::Name)?, text(Key::Machine)?);
            if is_sequencing && machine == Station::Second.name() {
                return Ok(());
            }
            let job = *jobs.get(&*name).ok_or_else(|| {
                (
                    Slip::UnknownJob,
                    format!("there is no job named \"{name}\""),
                )
            })?;
            let is_placed = !machine.is_empty() || !table.mapping.has(Key::Machine);
            let is_tow =
                |reader: &StayReader| is_placed && reader.may_be_towed(row, job, stays.of(job));
            let is_displaced = || {
                slips
                    .iter()
                    .any(|(slip, _)| matches!(slip, Slip::UnknownMachine(other) if *other == job))
            };
            if !(seen.insert(job) || reader.as_ref().is_some_and(is_tow) || is_displaced()) {
                return Err((
                    Slip::Unreadable(Key::Name),
                    format!("{name} is listed twice"),
                ));
            } else if !is_placed {
                return Ok(());
            } else if let Some(reader) = &reader {
                let machine = machines
                    .find(&machine)
                    .map_err(|cause| (Slip::UnknownMachine(job), cause))?;
                let stay = reader.stay(row, job, machine);
                stays.add(stay.map_err(|(key, cause)| (Slip::Unreadable(key), cause))?);
            } else {
                let start = text(Key::Start)?;
                let start = table
                    .mapping
                    .has(Key::Start)
                    .then(|| Clock::Numbers.parse_time(&start))
                    .transpose();
                order.push((
                    start.map_err(|cause| (Slip::Unreadable(Key::Start), cause))?,
                    job,
                ));
            }
            Ok(())
        };
        let slip = place().err();
        slips.extend(
            slip.map(|(slip, cause)| {
                (slip, table.problem_in(row, slip.key(), cause).unskippable())
            }),
        );
    }
    order.sort_by_key(|&(start, _)| start);
    let is_empty = order.is_empty() && stays == Stays::default();
    let (slips, problems): (Vec<Slip>, Vec<Diagnostic>) = slips.into_iter().unzip();
    if slips
        .iter()
        .any(|slip| !is_outdated || is_empty || matches!(slip, Slip::Unreadable(_)))
    {
        return Err(Error { problems });
    }
    let mut displaced: Vec<JobId> = slips
        .iter()
        .filter_map(|slip| {
            if let Slip::UnknownMachine(job) = slip {
                Some(*job)
            } else {
                None
            }
        })
        .collect();
    displaced.sort_unstable();
    displaced.dedup();
    for &job in &displaced {
        stays.remove(job);
    }
    let schedule = if is_sequencing {
        Schedule::Order(order.into_iter().map(|(_, job)| job).collect())
    } else {
        Schedule::Stays(stays)
    };
    let notes = problems
        .iter()
        .map(|problem| format!("passed over: {problem}"))
        .collect();
    Ok(PlanTable {
        schedule,
        notes,
        displaced,
    })
}
