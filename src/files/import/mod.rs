//! Turns tables into a scenario. Every way in (dialog, drop, paste, command line) comes through [`import`].

mod headings;
mod jobs;
mod machines;
mod numbers;
mod plan;
mod table;
mod times;
mod update;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use plan::read_plan;
pub use update::{Update, update_by_name};

use self::table::Table;
use super::{Error, Loaded, Problem, Sheet, Source};
use crate::model::{DateOrder, Field, Goal, JobField, Noun, Scenario, TaskField};

/// What the user has said about a table; whatever is left out is worked out from it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportOptions {
    pub goal: Option<Goal>,
    pub machines: Option<Machines>,
    pub sheet: Option<String>,
    pub header_row: Option<usize>,
    /// Fields and their headings. `Date+Time` joins two columns, and an empty heading leaves the field unread.
    pub columns: Vec<(String, String)>,
    pub dates: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
    pub skip_bad_rows: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Machines {
    /// So many alike machines, without limits.
    Count(usize),
    Table(PathBuf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// How the table of jobs was read.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub sheet: usize,
    pub header_row: usize,
    pub headings: Vec<String>,
    /// The columns of each field that has any.
    pub columns: Vec<(&'static str, Vec<usize>)>,
    /// Set where the dates needed an order.
    pub dates: Option<DateOrder>,
    /// Whether the input left the machines unsaid.
    pub lacks_machines: bool,
}

/// The good rows as a scenario, and what is wrong with the rest.
#[derive(Debug, Default)]
pub struct Import {
    pub scenario: Scenario,
    pub layout: Layout,
    pub problems: Vec<Problem>,
    pub notes: Vec<String>,
}

impl Import {
    /// Whether every problem is confined to a row, so that the rest can be used without it.
    pub fn can_skip(&self) -> bool {
        self.problems.iter().all(|problem| problem.row.is_some()) && self.scenario.job_count() > 0
    }

    pub fn finish(mut self, skip_bad_rows: bool) -> Result<Loaded, Error> {
        if !(self.problems.is_empty() || skip_bad_rows && self.can_skip()) {
            return Err(Error { problems: self.problems });
        }
        self.notes.extend(self.problems.iter().map(|problem| format!("left out: {problem}")));
        Ok(Loaded { scenario: self.scenario, notes: self.notes })
    }
}

/// The fields that a table of jobs can give under `goal`, as `--column` names them.
pub fn field_keys(goal: Goal) -> Vec<&'static str> {
    if goal.is_sequencing() {
        TaskField::ALL.iter().map(|field| field.key()).collect()
    } else {
        JobField::ALL.iter().map(|field| field.key()).chain([headings::MACHINE]).collect()
    }
}

pub fn import(source: &Source, options: &ImportOptions) -> Import {
    let mut import = Import::default();
    import.scenario.title = source.title.clone();
    import.scenario.identity = source.path.as_deref().map(super::identity_of).unwrap_or_default();
    if let Err(problem) = read(source, options, &mut import) {
        import.problems.insert(0, problem);
    }
    import
}

fn read(source: &Source, options: &ImportOptions, import: &mut Import) -> Result<(), Problem> {
    import.notes.extend(source.sheets.iter().filter_map(|sheet| sheet.note.clone()));
    let saved_goal =
        source.sheet("settings").map(|sheet| read_settings(sheet, &mut import.scenario)).transpose()?.flatten();
    import.layout.sheet = job_sheet(source, options)?;
    let sheet = &source.sheets[import.layout.sheet];
    if source.sheets.len() > 1 && options.sheet.is_none() && source.sheet("jobs").is_none() {
        import.notes.push(format!("the jobs were taken from the sheet \"{}\"; --sheet chooses another", sheet.name));
    }
    let goal = options.goal.or(saved_goal).unwrap_or_else(|| headings::likely_goal(sheet, options));
    import.scenario.goal = goal;
    if goal.is_sequencing() && options.goal.or(saved_goal).is_none() {
        import.notes.push(format!("the columns describe sequencing, and the objective was taken to be {}", goal.key()));
    }
    let table = Table::of_jobs(sheet, goal, options, &mut import.layout)?;
    if goal.is_sequencing() {
        jobs::read_tasks(table, options, import)?
    } else {
        jobs::read_jobs(table, source, options, import)?
    }
    if import.scenario.job_count() == 0 && import.problems.is_empty() && source.sheet("settings").is_none() {
        return Err(Problem::new(&sheet.label, "there are no jobs below the header"));
    }
    plan::read_saved_plan(source, import);
    Ok(())
}

/// The sheet that is asked for, or named `jobs`, or that looks most like a table of jobs.
fn job_sheet(source: &Source, options: &ImportOptions) -> Result<usize, Problem> {
    let position = |name: &str| {
        source.sheet(name).and_then(|found| source.sheets.iter().position(|sheet| std::ptr::eq(sheet, found)))
    };
    if let Some(name) = &options.sheet {
        let names = || source.sheets.iter().map(|sheet| sheet.name.as_str()).collect::<Vec<_>>().join(", ");
        return position(name).ok_or_else(|| {
            Problem::new(&source.title, format!("there is no sheet \"{name}\"; the sheets are {}", names()))
        });
    }
    let likeness = |&at: &usize| (headings::likeness(&source.sheets[at], options), std::cmp::Reverse(at));
    position("jobs")
        .or_else(|| (0..source.sheets.len()).max_by_key(likeness))
        .ok_or_else(|| Problem::new(&source.title, "it has no sheets"))
}

/// Reads the title and the words, and returns the goal.
fn read_settings(sheet: &Sheet, scenario: &mut Scenario) -> Result<Option<Goal>, Problem> {
    let setting = |key: &str| sheet.rows.iter().find(|row| row.cell(0).eq_ignore_ascii_case(key));
    if let Some(row) = setting("title") {
        scenario.title = row.cell(1).to_owned();
    }
    for (noun, one, many) in
        [(&mut scenario.words.job, "job", "jobs"), (&mut scenario.words.machine, "machine", "machines")]
    {
        if let Some((one, many)) = setting(one).zip(setting(many)) {
            *noun = Noun::new(one.cell(1), many.cell(1));
        }
    }
    let goal = |row: &super::sheet::Row| {
        row.cell(1).parse().map_err(|cause| Problem::new(format!("{}, row {}", sheet.label, row.number), cause))
    };
    setting("objective").map(goal).transpose()
}

/// Applies the options that make sense for a scenario file, and refuses the others.
pub fn override_scenario(scenario: &mut Scenario, options: &ImportOptions, name: &str) -> Result<(), Error> {
    if *options != (ImportOptions { goal: options.goal, ..ImportOptions::default() }) {
        let cause = "a scenario file has its own machines and times; of the input options, only --objective applies";
        return Err(Problem::new(name, cause).into());
    }
    let goal = options.goal.unwrap_or(scenario.goal);
    if goal.is_sequencing() != scenario.goal.is_sequencing() {
        let kind = if goal.is_sequencing() { "its jobs have fixed times" } else { "it is a sequencing scenario" };
        return Err(Problem::new(name, format!("the objective {} does not apply: {kind}", goal.key())).into());
    }
    scenario.goal = goal;
    let problems: Vec<Problem> =
        scenario.faults().iter().map(|fault| Problem::new(name, fault.describe(scenario))).collect();
    if problems.is_empty() { Ok(()) } else { Err(Error { problems }) }
}
