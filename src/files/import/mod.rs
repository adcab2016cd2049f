//! Turns tables into a scenario. Every way in (dialog, drop, paste, command line) comes through [`import`].
//!
//! It finds the header, then what each column holds, and then the reading that fits headings and contents together. Where
//! two readings are both plausible and give different jobs, it asks a [`Question`].

mod accepts;
mod contents;
mod days;
mod derived;
mod filter;
mod grades;
mod groups;
mod header;
mod heading;
mod history;
mod hours;
mod job_options;
mod job_sheet;
mod jobs;
mod layout;
mod machines;
mod mapping;
mod names;
mod needs;
mod notes;
mod numbers;
mod options;
mod overrides;
mod places;
mod plan;
mod question;
mod resources;
mod row_reader;
mod rules;
mod settings;
mod stays;
mod stop_names;
mod table;
mod timing;
mod travel;
mod turnarounds;
pub mod typed;
mod update;
mod values;
mod vocabulary;

pub use history::{HistoryOptions, HistoryTable, read_history};
pub use layout::{Layout, describe_times, field_label};

pub use notes::{
    is_key_of_rule, marked_as_note, names_place, suggested_field, suggests_machine_rule,
    suggests_rule,
};
pub use options::{BareTimes, Condition, DecimalMark, ImportOptions, Machines, set_column};
pub use overrides::override_scenario;
pub use plan::read_plan;
pub use question::Question;
pub use travel::{import_travel, is_travel_matrix, override_travel};
pub use update::{Update, update_by_name};

use rustc_hash::FxHashSet;

use self::job_sheet::{job_sheet, likely_goal};
use self::mapping::Subject;
use self::question::Refusal;
use self::settings::Declared;
use self::table::Table;
use super::sheet::Origin;
use super::{Diagnostic, Error, Loaded, Sheet, Source};
use model::{DateOrder, JobClasses, Kind, Location, MachineField, Noun, Scenario, Value};

/// The good rows as a scenario, how they were read, and what is wrong with the rest.
#[derive(Debug, Default)]
pub struct Import {
    pub scenario: Scenario,
    /// How the table of jobs was read, if it has as much as a header.
    pub layout: Option<Layout>,
    pub machine_layout: Option<Layout>,
    resource_layouts: Vec<Layout>,
    /// What was read of a travel table, and how, such as `30 journeys between 6 places, from a matrix of times`.
    pub travel: Option<String>,
    /// Whether the input left the machines unsaid.
    pub lacks_machines: bool,
    /// Set where the dates needed an order.
    pub dates: Option<DateOrder>,
    /// The column that would give the values, if its words had numbers.
    pub graded: Option<usize>,
    pub problems: Vec<Diagnostic>,
    /// What has to be settled first. It is the first of the `problems` too.
    pub question: Option<Question>,
    /// Choices that were made, each with the other ways.
    pub offers: Vec<Question>,
    pub notes: Vec<Diagnostic>,
    declared: Declared,
}

impl Import {
    /// Whether every problem is confined to a row, so that the rest can be used without it.
    pub fn can_skip(&self) -> bool {
        self.problems.iter().all(|problem| problem.row.is_some()) && self.scenario.job_count() > 0
    }

    pub fn finish(self, skip_bad_rows: bool) -> Result<Loaded, Error> {
        if !(self.problems.is_empty() || skip_bad_rows && self.can_skip()) {
            return Err(Error {
                problems: self.problems,
            });
        }
        let summary = self.summary();
        let mut notes: Vec<String> = self.notes.iter().map(Diagnostic::to_string).collect();
        notes.extend(self.offers.iter().map(Question::as_offer));
        notes.extend(
            self.problems
                .iter()
                .map(|problem| format!("left out: {problem}")),
        );
        Ok(Loaded {
            scenario: self.scenario,
            summary,
            notes,
        })
    }

    /// What was read, and from which columns.
    fn summary(&self) -> Vec<String> {
        let jobs = self.scenario.words().job.count(self.scenario.job_count());
        let mut lines = vec![jobs + &describe_times(&self.scenario)];
        lines.extend(self.layout.iter().flat_map(|layout| {
            [layout.describe_fields()]
                .into_iter()
                .chain(layout.describe_notes())
        }));
        let machines = self
            .scenario
            .words()
            .machine
            .count(self.scenario.machine_count());
        if let Some(layout) = &self.machine_layout {
            lines.push(layout.describe(&machines));
        } else if self
            .layout
            .as_ref()
            .is_some_and(|layout| layout.mapping.has(mapping::MACHINE))
        {
            lines.push(format!("{machines}, which the present plan names"));
        }
        lines.extend(self.describe_resources());
        lines.extend(self.travel.clone());
        if let Some(fixed) = self.scenario.fixed() {
            lines.extend(job_options::describe(fixed));
            let rules = Noun::new("standing rule", "standing rules");
            lines.extend((!fixed.rules.is_empty()).then(|| rules.count(fixed.rules.len())));
        }
        lines
    }

    fn describe_resources(&self) -> Vec<String> {
        let noun = Noun::new("resource", "resources");
        let mut unlisted = self
            .scenario
            .fixed()
            .map_or(0, |fixed| fixed.resources.len());
        let mut lines = Vec::new();
        for layout in &self.resource_layouts {
            unlisted = unlisted.saturating_sub(layout.row_count);
            lines.push(layout.describe(&noun.count(layout.row_count)));
        }
        if unlisted > 0 {
            let jobs = &self.scenario.words().job.many;
            lines.push(format!(
                "{} that only the {jobs} name, with a count of 1",
                noun.count(unlisted)
            ));
        }
        lines
    }

    fn note_sheet(&mut self, sheet: &Sheet) {
        if let Some(name) = &sheet.guessed_encoding {
            let guess = Diagnostic::new(
                &sheet.label,
                format!("the text is not UTF-8, and was read as {name}"),
            );
            self.notes.push(guess.advising("--encoding names another"));
        }
        self.notes.extend(
            sheet
                .notes
                .iter()
                .map(|note| Diagnostic::new(&sheet.label, note)),
        );
    }

    fn note_doubts(&mut self) {
        if let Some(scenario) = self.scenario.fixed() {
            self.notes
                .extend(scenario.warnings().iter().map(Diagnostic::general));
        }
    }

    fn refuse(&mut self, refusal: Refusal, label: &str) {
        let problem = match refusal {
            Refusal::Diagnostic(problem) => problem,
            Refusal::Question(question) => self.question.insert(question).as_problem(label),
        };
        self.problems.insert(0, problem);
    }
}

pub fn import(source: &Source, options: &ImportOptions) -> Import {
    let mut import = Import::default();
    import.scenario.title = source.title.clone();
    if let Err(problem) = read(source, options, &mut import) {
        import.problems.insert(0, problem);
    }
    let scenario = &mut import.scenario;
    if let Some(layout) = import.layout.as_ref().filter(|_| scenario.key.is_empty()) {
        scenario.key = layout.key();
    }
    if scenario.identity.is_empty() && source.path.is_some() {
        // A title that is only the file's name would change with that.
        let has_title = source.sheet("settings").is_some() && scenario.title != source.title;
        scenario.identity = super::identity_of(scenario, has_title);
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
    let Some(mut scenario) = open.fixed().cloned() else {
        import.problems.push(Diagnostic::new(
            &source.title,
            "a sequencing scenario has no table of machines",
        ));
        return import;
    };
    let sheet = machines::sheet_of(source, options);
    let named = scenario.notes_in_rules::<MachineField>();
    let classes = JobClasses::of(&scenario);
    match sheet.and_then(|sheet| {
        machines::read_table(sheet, options, Some(&classes), &mut scenario, &mut import)
    }) {
        Ok(listed) => {
            jobs::tidy_classes(&mut scenario, &mut import);
            if let Some(layout) = &import.machine_layout {
                for (heading, rule) in &named {
                    match layout.column_named(heading) {
                        Some(column) => layout.copy_as_note::<MachineField>(
                            column,
                            heading,
                            &listed,
                            &mut scenario,
                        ),
                        None if scenario.machines.len() > open.machine_count() => {
                            let lack =
                                rules::lack_in_words(*rule, heading, &scenario.words.machine);
                            import.notes.push(Diagnostic::new(&layout.label, lack));
                        }
                        None => {}
                    }
                }
            }
            scenario.settle();
            let were_made_up = std::mem::take(&mut scenario.has_made_up_machines);
            import.scenario.kind = Kind::Fixed(scenario);
            if were_made_up {
                let listed: FxHashSet<_> = listed.into_iter().collect();
                import
                    .scenario
                    .retain_machines(|machine| listed.contains(&machine));
            }
            import.note_doubts();
            machines::note_idle_limits(&mut import);
        }
        Err(problem) => import.problems.insert(0, problem),
    }
    import
}

fn read(source: &Source, options: &ImportOptions, import: &mut Import) -> Result<(), Diagnostic> {
    let saved_goal = source
        .sheet("settings")
        .map(|sheet| settings::read(sheet, options, import))
        .transpose()?
        .flatten();
    let sheet = job_sheet(source, options)?;
    import.note_sheet(sheet);
    if source.sheets.len() > 1
        && options.sheet.is_none()
        && !sheet.name.eq_ignore_ascii_case("jobs")
    {
        let note = Diagnostic::general(format!(
            "the jobs were taken from the sheet \"{}\"",
            sheet.name
        ));
        import.notes.push(note.advising("--sheet chooses another"));
    }
    if sheet.origin == Origin::Calendar {
        import.declared.is_twelve_hour = Some(false);
    }
    let goal = options
        .goal
        .or(saved_goal)
        .unwrap_or_else(|| likely_goal(sheet, options));
    import.scenario.kind = Kind::empty(goal, import.scenario.words().clone());
    if goal.is_sequencing() && options.goal.or(saved_goal).is_none() {
        let note = format!(
            "the columns describe sequencing, and the objective was taken to be {}",
            goal.key()
        );
        import.notes.push(Diagnostic::general(note));
    }
    let mut table = Table::new(
        sheet,
        Subject::Jobs(goal),
        options.header_row,
        &options.columns,
    )?;
    let mut kind = std::mem::take(&mut import.scenario.kind);
    let read = match &mut kind {
        Kind::Fixed(scenario) => jobs::read_jobs(&mut table, source, options, scenario, import),
        Kind::Sequencing(scenario) => jobs::read_tasks(&mut table, options, scenario, import),
    };
    import.scenario.kind = kind;
    let place = |problem: &Diagnostic| {
        (
            problem.source.clone(),
            problem.needed_row.map(|row| row.to_string()),
            problem.row,
        )
    };
    import.problems.sort_by_cached_key(place);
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
            return Err(if table.set_aside.is_empty() {
                table.problem("there are no jobs below the header")
            } else {
                table
                    .problem("every row is cancelled")
                    .advising("--keep-cancelled reads them")
            });
        }
        Ok(()) => {
            read_standing(source, sheet, options, import)?;
            plan::read_saved_plan(source, import);
            import.note_doubts();
            if source.sheet("settings").is_none() {
                machines::note_idle_limits(import);
            }
        }
    }
    Ok(())
}

/// Adds what holds for all `jobs`, once they have been read: the rules, the cost of a tow, the second goals and any one buffer.
fn read_standing(
    source: &Source,
    jobs: &Sheet,
    options: &ImportOptions,
    import: &mut Import,
) -> Result<(), Diagnostic> {
    if import.scenario.is_sequencing() {
        let unread = source
            .sheets
            .iter()
            .filter(|sheet| travel::lists_travel(sheet));
        let note = |sheet: &Sheet| {
            Diagnostic::new(
                &sheet.label,
                "it was passed over, since sequencing has no travel or changeovers",
            )
        };
        import.notes.extend(unread.map(note));
        return overrides::refuse_for_sequencing(options, &jobs.label);
    }
    let sheet = source.sheet_beside("rules", jobs);
    let mut written = sheet.map_or_else(Vec::new, |sheet| {
        rules::of_sheet(sheet, source.is_own(sheet), options, import)
    });
    written.extend(rules::of_options(options)?);
    let Some(scenario) = import.scenario.fixed_mut() else {
        return Ok(());
    };
    overrides::set_buffer(options, scenario)?;
    import.declared.set_second_goals(options, scenario)?;
    if !scenario.jobs.is_empty() || import.problems.is_empty() {
        let layouts = [import.layout.as_ref(), import.machine_layout.as_ref()];
        import
            .problems
            .extend(rules::add(written, layouts, scenario));
    }
    [scenario.tow_cost, scenario.move_cost] = import.declared.costs;
    if scenario.tow_cost != Value::ZERO
        && let Some(fault) = scenario
            .faults()
            .iter()
            .find(|fault| fault.location == Location::TowCost)
    {
        return Err(Diagnostic::new(
            &source.title,
            format!("tow_cost: {}", fault.cause),
        ));
    }
    Ok(())
}

fn named_sheet<'a>(source: &'a Source, name: &str) -> Result<&'a Sheet, Diagnostic> {
    source.sheet(name).ok_or_else(|| {
        let names: Vec<&str> = source
            .sheets
            .iter()
            .map(|sheet| sheet.name.as_str())
            .collect();
        Diagnostic::new(
            &source.title,
            format!(
                "there is no sheet \"{name}\"; the sheets are {}",
                names.join(", ")
            ),
        )
    })
}
