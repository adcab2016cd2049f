//! Turns tables into a scenario. Every way in (dialog, drop, paste, command line) comes through [`import`].
//!
//! It finds the header, then what each column holds, and then the reading that fits headings and contents together. Where
//! two readings are both plausible and give different jobs, it asks a [`Question`].

mod contents;
mod days;
mod filter;
mod groups;
mod header;
mod heading;
mod jobs;
mod layout;
mod machines;
mod mapping;
mod names;
mod numbers;
mod options;
mod plan;
mod question;
mod row_reader;
mod table;
mod timing;
mod update;
mod values;
mod vocabulary;

pub use layout::{Layout, describe_jobs, field_label};

pub use options::{BareTimes, Condition, DecimalMark, ImportOptions, Machines, set_column};
pub use plan::read_plan;
pub use question::Question;
pub use update::{Update, update_by_name};

use self::mapping::Subject;
use self::question::Refusal;
use self::table::Table;
use super::sheet::{Origin, Row};
use super::{Error, Loaded, Problem, Sheet, Source};
use crate::model::{DateOrder, Goal, Noun, Scenario, Zone};

/// The good rows as a scenario, how they were read, and what is wrong with the rest.
#[derive(Debug, Default)]
pub struct Import {
    pub scenario: Scenario,
    /// How the table of jobs was read, if it has as much as a header.
    pub layout: Option<Layout>,
    pub machine_layout: Option<Layout>,
    /// Whether the input left the machines unsaid.
    pub lacks_machines: bool,
    /// Set where the dates needed an order.
    pub dates: Option<DateOrder>,
    /// The column that would give the values, if its words had numbers.
    pub graded: Option<usize>,
    pub problems: Vec<Problem>,
    /// What has to be settled first. It is the first of the `problems` too.
    pub question: Option<Question>,
    /// Choices that were made, each with the other ways.
    pub offers: Vec<Question>,
    pub notes: Vec<String>,
    declared: Declared,
}

/// What a table of settings says about the times beside it.
#[derive(Debug, Default)]
struct Declared {
    zone: Option<Zone>,
    is_week: bool,

    is_twelve_hour: Option<bool>,
}

impl Import {
    /// Whether every problem is confined to a row, so that the rest can be used without it.
    pub fn can_skip(&self) -> bool {
        self.problems.iter().all(|problem| problem.row.is_some()) && self.scenario.job_count() > 0
    }

    pub fn finish(mut self, skip_bad_rows: bool) -> Result<Loaded, Error> {
        if !(self.problems.is_empty() || skip_bad_rows && self.can_skip()) {
            return Err(Error {
                problems: self.problems,
            });
        }
        let summary = self.summary();
        self.notes
            .extend(self.offers.iter().map(Question::as_offer));
        self.notes.extend(
            self.problems
                .iter()
                .map(|problem| format!("left out: {problem}")),
        );
        Ok(Loaded {
            scenario: self.scenario,
            summary,
            notes: self.notes,
        })
    }

    /// What was read, and from which columns.
    fn summary(&self) -> Vec<String> {
        let mut lines = vec![describe_jobs(&self.scenario)];
        lines.extend(self.layout.iter().flat_map(|layout| {
            [layout.describe_fields()]
                .into_iter()
                .chain(layout.describe_notes())
        }));
        let machines = self
            .scenario
            .words
            .machine
            .count(self.scenario.machines.len());
        if let Some(layout) = &self.machine_layout {
            let notes = layout
                .describe_notes()
                .map(|notes| format!("; {notes}"))
                .unwrap_or_default();
            lines.push(format!(
                "{machines} with {}{notes}",
                layout.describe_fields()
            ));
        } else if self
            .layout
            .as_ref()
            .is_some_and(|layout| layout.mapping.has(mapping::MACHINE))
        {
            lines.push(format!("{machines}, which the present plan names"));
        }
        lines
    }

    fn note_sheet(&mut self, sheet: &Sheet) {
        let guess = sheet.guessed_encoding.map(|name| {
            format!("the text is not UTF-8, and was read as {name}; --encoding names another")
        });
        self.notes.extend(
            guess
                .iter()
                .chain(&sheet.notes)
                .map(|note| format!("{}: {note}", sheet.label)),
        );
    }

    fn refuse(&mut self, refusal: Refusal, label: &str) {
        let problem = match refusal {
            Refusal::Problem(problem) => problem,
            Refusal::Question(question) => Problem::new(label, self.question.insert(question)),
        };
        self.problems.insert(0, problem);
    }
}

pub fn import(source: &Source, options: &ImportOptions) -> Import {
    let mut import = Import::default();
    import.scenario.title = source.title.clone();
    import.scenario.identity = source
        .path
        .as_deref()
        .map(super::identity_of)
        .unwrap_or_default();
    if let Err(problem) = read(source, options, &mut import) {
        import.problems.insert(0, problem);
    }
    import
}

/// The `open` scenario with the machines of `source` added or, where it has them by name, updated. Any that were only
/// made up go.
pub fn import_machines(source: &Source, options: &ImportOptions, open: &Scenario) -> Import {
    let mut import = Import {
        scenario: open.clone(),
        ..Import::default()
    };
    match machines::sheet_of(source, options)
        .and_then(|sheet| machines::read_table(sheet, options, true, &mut import))
    {
        Ok(()) => jobs::tidy_classes(&mut import),
        Err(problem) => import.problems.insert(0, problem),
    }
    import
}

fn read(source: &Source, options: &ImportOptions, import: &mut Import) -> Result<(), Problem> {
    let saved_goal = source
        .sheet("settings")
        .map(|sheet| read_settings(sheet, import))
        .transpose()?
        .flatten();
    let sheet = job_sheet(source, options)?;
    import.note_sheet(sheet);
    if source.sheets.len() > 1
        && options.sheet.is_none()
        && !sheet.name.eq_ignore_ascii_case("jobs")
    {
        import.notes.push(format!(
            "the jobs were taken from the sheet \"{}\"; --sheet chooses another",
            sheet.name
        ));
    }
    if sheet.origin == Origin::Calendar {
        import.declared.is_twelve_hour = Some(false);
    }
    let goal = options
        .goal
        .or(saved_goal)
        .unwrap_or_else(|| likely_goal(sheet, options));
    import.scenario.goal = goal;
    if goal.is_sequencing() && options.goal.or(saved_goal).is_none() {
        import.notes.push(format!(
            "the columns describe sequencing, and the objective was taken to be {}",
            goal.key()
        ));
    }
    let mut table = Table::new(
        sheet,
        Subject::Jobs(goal),
        options.header_row,
        &options.columns,
    )?;
    let read = match goal.is_sequencing() {
        true => jobs::read_tasks(&mut table, options, import),
        false => jobs::read_jobs(&mut table, source, options, import),
    };
    import
        .problems
        .sort_by(|a, b| (&a.source, a.row).cmp(&(&b.source, b.row)));
    import.problems.dedup();
    import.notes.append(&mut table.notes);
    import.layout = Some(table.layout(&import.problems));
    match read {
        Err(refusal) => import.refuse(refusal, &sheet.label),
        Ok(())
            if import.scenario.job_count() == 0
                && import.problems.is_empty()
                && source.sheet("settings").is_none() =>
        {
            let cause = if table.set_aside.is_empty() {
                "there are no jobs below the header"
            } else {
                "every row is cancelled; --keep-cancelled reads them"
            };
            return Err(Problem::new(&sheet.label, cause));
        }
        Ok(()) => plan::read_saved_plan(source, import),
    }
    Ok(())
}

fn named_sheet<'a>(source: &'a Source, name: &str) -> Result<&'a Sheet, Problem> {
    source.sheet(name).ok_or_else(|| {
        let names: Vec<&str> = source
            .sheets
            .iter()
            .map(|sheet| sheet.name.as_str())
            .collect();
        Problem::new(
            &source.title,
            format!(
                "there is no sheet \"{name}\"; the sheets are {}",
                names.join(", ")
            ),
        )
    })
}

/// The sheet that is asked for, or named `jobs`, or the first of the visible ones that look most like a table of jobs.
fn job_sheet<'a>(source: &'a Source, options: &ImportOptions) -> Result<&'a Sheet, Problem> {
    if let Some(name) = &options.sheet {
        return named_sheet(source, name);
    } else if let [only] = &source.sheets[..] {
        return Ok(only);
    }
    let rank = |sheet: &&Sheet| {
        let is_sequencing = options
            .goal
            .unwrap_or_else(|| likely_goal(sheet, options))
            .is_sequencing();
        let likeness = if is_sequencing {
            i32::from(likely_goal(sheet, options).is_sequencing()) * 200
        } else {
            likeness(sheet, options)
        };
        let is_of_machines =
            options.machines_sheet.as_ref() == Some(&sheet.name) || machines::lists_machines(sheet);
        // Sheets that differ only in their wording are taken in order.
        (
            likeness > 0 && !sheet.is_hidden,
            !sheet.is_hidden,
            !is_of_machines,
            likeness / 100,
            !sheet.rows.is_empty(),
        )
    };
    let named = source.sheet("jobs").filter(|sheet| !sheet.is_hidden);
    named
        .or_else(|| source.sheets.iter().rev().max_by_key(rank))
        .ok_or_else(|| Problem::new(&source.title, "it has no sheets"))
}

/// How sure it is that `sheet` has jobs with fixed times; 0 if it has none.
fn likeness(sheet: &Sheet, options: &ImportOptions) -> i32 {
    let Ok(mut table) = Table::new(
        sheet,
        Subject::Jobs(Goal::Value),
        options.header_row,
        &options.columns,
    ) else {
        return 0;
    };
    table.rows.truncate(1000);
    if jobs::survey(&mut table, options, false).is_err() {
        return 0;
    }
    let has_times = table.columns.iter().any(|column| column.holds.is_timed());
    timing::likeness(&table).max(has_times.into())
}

/// A sequencing goal if the table has its columns and no start.
fn likely_goal(sheet: &Sheet, options: &ImportOptions) -> Goal {
    let subject = Subject::Jobs(Goal::Tardiness);
    let Ok(mut table) = Table::new(sheet, subject, options.header_row, &options.columns) else {
        return Goal::Value;
    };
    let has_start = table.columns.iter().any(|column| {
        column.heading.side.is_some_and(|side| side.opens) && column.heading.subject().is_empty()
    });
    if has_start || table.map_named(&options.columns).is_err() {
        return Goal::Value;
    }
    table.map_synonyms();
    let has = |key| table.mapping.has(key);
    match () {
        () if has("first") && has("second") => Goal::Makespan,
        () if !has("duration") || !has("due") => Goal::Value,
        () if has("early_weight") => Goal::EarlyTardy,
        () if has("release") => Goal::LateJobs,
        () => Goal::Tardiness,
    }
}

/// Reads the title, the words and the clock, and returns the goal.
fn read_settings(sheet: &Sheet, import: &mut Import) -> Result<Option<Goal>, Problem> {
    let setting = |key: &str| {
        sheet
            .rows
            .iter()
            .find(|row| row.text(0).eq_ignore_ascii_case(key))
    };
    let at = |row: &Row, cause| Problem::new(format!("{}, row {}", sheet.label, row.number), cause);
    let scenario = &mut import.scenario;
    if let Some(row) = setting("title") {
        scenario.title = row.text(1).to_owned();
    }
    for (noun, one, many) in [
        (&mut scenario.words.job, "job", "jobs"),
        (&mut scenario.words.machine, "machine", "machines"),
    ] {
        if let Some((one, many)) = setting(one).zip(setting(many)) {
            *noun = Noun::new(one.text(1), many.text(1));
        }
    }
    let zone = setting("zone").filter(|row| !row.text(1).is_empty());
    import.declared = Declared {
        zone: zone
            .map(|row| Zone::named(row.text(1)).map_err(|cause| at(row, cause)))
            .transpose()?,
        is_week: setting("clock").is_some_and(|row| row.text(1).eq_ignore_ascii_case("week")),
        is_twelve_hour: Some(false),
    };
    setting("objective")
        .map(|row| row.text(1).parse().map_err(|cause| at(row, cause)))
        .transpose()
}

/// Applies the options that make sense for a scenario file, and refuses the others.
pub fn override_scenario(
    scenario: &mut Scenario,
    options: &ImportOptions,
    name: &str,
) -> Result<(), Error> {
    if *options
        != (ImportOptions {
            goal: options.goal,
            ..ImportOptions::default()
        })
    {
        let cause = "a scenario file has its own machines and times; of the input options, only --objective applies";
        return Err(Problem::new(name, cause).into());
    }
    let goal = options.goal.unwrap_or(scenario.goal);
    if goal.is_sequencing() != scenario.goal.is_sequencing() {
        let kind = if goal.is_sequencing() {
            "its jobs have fixed times"
        } else {
            "it is a sequencing scenario"
        };
        return Err(Problem::new(
            name,
            format!("the objective {} does not apply: {kind}", goal.key()),
        )
        .into());
    }
    scenario.goal = goal;
    let problems: Vec<Problem> = scenario
        .faults()
        .iter()
        .map(|fault| Problem::new(name, fault.describe(scenario)))
        .collect();
    if problems.is_empty() {
        Ok(())
    } else {
        Err(Error { problems })
    }
}
