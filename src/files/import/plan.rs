//! Finding a plan among tables.

use std::path::Path;

use crate::options::Role;
use crate::outcome::Import;
use crate::read::plan::{self, PlanTable};
use crate::sheet::{Sheet, Source};
use crate::table::Subject;
use crate::{Diagnostic, Error, infer};
use model::{Plan, Scenario};

/// The sheets in which exports keep the plan.
const PLAN_SHEETS: [&str; 2] = ["plan", "By machine"];

/// A plan that `is_outdated` may name jobs and machines that have since gone.
pub fn read_plan(path: &Path, scenario: &Scenario, is_outdated: bool) -> Result<PlanTable, Error> {
    let source = Source::open(path, None)?;
    let sheet = plan_sheet(&source)
        .or(source.sheets.first())
        .ok_or_else(|| Diagnostic::new(path.display(), "it is empty"))?;
    plan::read(
        &infer::guessed(sheet, Subject::ByJob)?,
        scenario,
        is_outdated,
    )
}

/// Adds the plan that an export left among the tables. The tables may have been edited since, so a misfit is only
/// noted.
pub fn read_saved_plan(source: &Source, import: &mut Import) {
    let Some(sheet) = plan_sheet(source).filter(|_| source.sheet("jobs").is_some()) else {
        return;
    };
    import.take(sheet, Role::Named);
    let table = infer::guessed(sheet, Subject::ByJob).map_err(Error::from);
    match table.and_then(|table| plan::read(&table, &import.scenario, false)) {
        Ok(PlanTable { schedule, .. }) => {
            import
                .scenario
                .keep_plan(Plan::unproved(Plan::IMPORTED, schedule));
            import.scenario.refit_plans();
        }
        Err(error) => {
            let note = error
                .problems
                .first()
                .map(|problem| format!("the plan was not read: {problem}"));
            import.notes.extend(note.map(Diagnostic::general));
        }
    }
}

fn plan_sheet(source: &Source) -> Option<&Sheet> {
    PLAN_SHEETS.iter().find_map(|name| source.sheet(name))
}
