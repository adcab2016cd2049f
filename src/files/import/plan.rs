//! A plan as a table with the columns `job` and `machine`.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Import;
use super::headings::{Kind, MACHINE};
use super::table::Table;
use crate::files::{Error, Problem, Sheet, Source};
use crate::model::{Assignment, Clock, JobId, MachineNames, Plan, Scenario, Schedule, Stage};

/// The sheets in which exports keep the plan.
const PLAN_SHEETS: [&str; 2] = ["plan", "By machine"];

pub struct PlanTable {
    pub schedule: Schedule,
    pub notes: Vec<String>,
    /// The jobs whose machine has gone from the scenario.
    pub displaced: usize,
}

/// A plan that `is_outdated` may name jobs and machines that have since gone.
pub fn read_plan(path: &Path, scenario: &Scenario, is_outdated: bool) -> Result<PlanTable, Error> {
    let source = Source::open(path)?;
    let sheet =
        plan_sheet(&source).or(source.sheets.first()).ok_or_else(|| Problem::new(path.display(), "it is empty"))?;
    from_sheet(sheet, scenario, is_outdated)
}

/// Adds the plan that an export left among the tables. The tables may have been edited since, so a misfit is only
/// noted.
pub fn read_saved_plan(source: &Source, import: &mut Import) {
    let Some(sheet) = plan_sheet(source).filter(|_| source.sheet("jobs").is_some()) else { return };
    match from_sheet(sheet, &import.scenario, false) {
        Ok(PlanTable { schedule, .. }) => import.scenario.keep_plan(Plan::unproved(Plan::IMPORTED, schedule)),
        Err(error) => {
            import.notes.extend(error.problems.first().map(|problem| format!("the plan was not read: {problem}")))
        }
    }
}

fn plan_sheet(source: &Source) -> Option<&Sheet> {
    PLAN_SHEETS.iter().find_map(|name| source.sheet(name))
}

/// For sequencing, the order is that of the `start` column if there is one, and of the rows if not.
fn from_sheet(sheet: &Sheet, scenario: &Scenario, is_outdated: bool) -> Result<PlanTable, Error> {
    let table = Table::new(sheet, Kind::ByJob)?;
    let is_sequencing = scenario.goal.is_sequencing();
    if !table.has("id") || !table.has(MACHINE) && !is_sequencing {
        return Err(table.problem(format!("a plan needs the columns job and machine; {}", table.listing())).into());
    }
    let jobs: FxHashMap<&str, JobId> = scenario.job_ids().map(|job| (scenario.job_name(job), job)).collect();
    let (machines, mut seen) = (MachineNames::of(scenario), FxHashSet::default());
    let (mut assignment, mut order, mut problems) = (Assignment::default(), Vec::new(), Vec::new());
    for row in table.rows {
        let (name, machine) = (table.text(row, "id"), table.text(row, MACHINE));
        if is_sequencing && machine == Stage::Second.name() {
            continue;
        }
        let mut place = || {
            let job = *jobs.get(&*name).ok_or_else(|| ("id", format!("there is no job named \"{name}\"")))?;
            if !seen.insert(job) {
                return Err(("id", format!("{name} is listed twice")));
            } else if machine.is_empty() && table.has(MACHINE) {
                return Ok(());
            } else if is_sequencing {
                let start =
                    table.has("start").then(|| Clock::Numbers.parse_time(&table.text(row, "start"))).transpose();
                order.push((start.map_err(|cause| ("start", cause))?, job));
            } else {
                assignment.set(job, Some(machines.find(&machine).map_err(|cause| (MACHINE, cause))?));
            }
            Ok(())
        };
        problems
            .extend(place().err().map(|(key, cause)| table.problem_at(row, table.heading(key), cause).unskippable()));
    }
    order.sort_by_key(|&(start, _)| start);
    let is_empty = order.is_empty() && assignment == Assignment::default();
    if problems.iter().any(|problem| !is_outdated || is_empty || !problem.cause.starts_with("there is no")) {
        return Err(Error { problems });
    }
    let schedule = if is_sequencing {
        Schedule::Order(order.into_iter().map(|(_, job)| job).collect())
    } else {
        Schedule::Assignment(assignment)
    };
    let notes = problems.iter().map(|problem| format!("passed over: {problem}")).collect();
    let displaced = problems.iter().filter(|problem| problem.column == Some(table.heading(MACHINE))).count();
    Ok(PlanTable { schedule, notes, displaced })
}
