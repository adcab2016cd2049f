//! A history for the stress test: a table of planned and actual times, or of delays.

mod columns;
mod rows;

use std::path::Path;

use self::columns::{FLAG, has_lateness, has_overrun};
use self::rows::RowReader;
use crate::options::{BareTimes, Condition, DecimalMark, Role};
use crate::outcome::Import;
use crate::table::{Key, Subject};
use crate::{Diagnostic, Error, Source, infer};
use model::{DateOrder, FixedScenario, Noun};
use stress::History;

/// What the user has said about the table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HistoryOptions {
    pub sheet: Option<String>,
    /// Fields and their headings. An empty heading leaves the field unread.
    pub columns: Vec<(String, String)>,
    pub conditions: Vec<Condition>,
    pub dates: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
    pub times: Option<BareTimes>,
    pub encoding: Option<String>,
    /// Whether the rows are those of the scenario's own jobs, and so have to name them, each once.
    pub is_by_name: bool,
}

#[derive(Debug)]
pub struct HistoryTable {
    /// It has at least one record.
    pub history: History,
    /// How many rows were read, and from which columns.
    pub summary: String,
    /// Among them, how many rows could not be used.
    pub notes: Vec<String>,
}

/// Lengths come out in the unit of `scenario`, whose names and classes show which columns have those.
pub fn read_history(
    path: &Path,
    scenario: &FixedScenario,
    options: &HistoryOptions,
) -> Result<HistoryTable, Error> {
    let source = Source::open(path, options.encoding.as_deref())?;
    let mut visible = source
        .sheets
        .iter()
        .filter(|sheet| !sheet.is_hidden && !sheet.rows.is_empty());
    let sheet = match (&options.sheet, visible.next(), visible.next()) {
        (Some(name), ..) => source.named_sheet(name)?,
        (None, Some(only), None) => only,
        (None, None, _) => return Err(Diagnostic::new(path.display(), "it is empty").into()),
        (None, Some(_), Some(_)) => {
            return Err(Diagnostic::new(path.display(), "it has several sheets")
                .advising("choose one with --delays-sheet")
                .into());
        }
    };
    let mut table = infer::table(sheet, Subject::ByJob, None, &options.columns)?;
    table.survey();
    columns::map(&mut table, &options.columns, scenario)?;
    table.keep_rows(&options.conditions, options.dates)?;
    if options.is_by_name && !table.mapping.has(Key::Name) {
        let what = format!("the names of these {}", scenario.words.job.many);
        return Err(table.lacks_column(FLAG, Key::Name, &what).into());
    }

    let reader = RowReader::new(&table, scenario.clock, options)?;
    let (mut history, mut problems) = (History::default(), Vec::new());
    let mut names = rustc_hash::FxHashSet::default();
    for row in &table.rows {
        match reader.record(row) {
            Ok(record)
                if options.is_by_name
                    && !record.name.is_empty()
                    && !names.insert(record.name.clone()) =>
            {
                let problem =
                    table.problem_in(row, Key::Name, format!("{} is listed twice", record.name));
                return Err(problem.advising("--delays-where keeps some rows").into());
            }
            Ok(record) => history.records.push(record),
            Err(problem) => problems.push(problem),
        }
    }
    if history.records.is_empty() {
        problems.truncate(3);
        problems.insert(0, table.problem("no row can be used"));
        return Err(Error { problems });
    }

    let rows = Noun::new("row", "rows");
    let summary = format!(
        "a history of {}, with {}",
        rows.count(history.records.len()),
        reader.describe_fields()
    );
    if !has_lateness(&table) {
        table.note("no columns give the lateness, so nothing starts late by itself");
    } else if !has_overrun(&table) {
        table.note("no columns give the overrun, so everything takes as long as planned");
    }
    let mut import = Import::default();
    import.take(sheet, Role::Jobs);
    let mut notes = Vec::from_iter(
        import
            .notes
            .iter()
            .chain(&table.notes)
            .map(|note| note.sentence(&note.source)),
    );
    if let Some(first) = problems.first() {
        notes.push(format!(
            "{} of {} could not be used; the first is {first}",
            problems.len(),
            rows.count(table.rows.len())
        ));
    }
    Ok(HistoryTable {
        history,
        summary,
        notes,
    })
}
