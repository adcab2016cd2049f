//! Which sheet has the jobs, and of which kind they are.

use super::mapping::{self, Subject};
use super::options::ImportOptions;
use super::table::Table;
use super::{job_options, jobs, machines, named_sheet, numbers, timing, travel};
use crate::{Diagnostic, Sheet, Source};
use model::Goal;

/// The sheet that is asked for, or named `jobs`, or the first of the visible ones that look most like a table of jobs.
pub fn job_sheet<'a>(source: &'a Source, options: &ImportOptions) -> Result<&'a Sheet, Diagnostic> {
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
        let is_of_others = options.machines_sheet.as_ref() == Some(&sheet.name)
            || machines::lists_machines(sheet)
            || job_options::lists_options(sheet)
            || options.travel_sheet.as_ref() == Some(&sheet.name)
            || travel::lists_travel(sheet);
        // Sheets that differ only in their wording are taken in order.
        (
            likeness > 0 && !sheet.is_hidden,
            !sheet.is_hidden,
            !is_of_others,
            likeness / 100,
            !sheet.rows.is_empty(),
        )
    };
    let named = source.sheet("jobs").filter(|sheet| !sheet.is_hidden);
    named
        .or_else(|| source.sheets.iter().rev().max_by_key(rank))
        .ok_or_else(|| Diagnostic::new(&source.title, "it has no sheets"))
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
    for key in mapping::OF_WINDOW {
        table.mapping.guess(key, None);
    }
    let has_times = table.columns.iter().any(|column| column.holds.is_timed());
    timing::likeness(&table).max(has_times.into())
}

/// A sequencing goal if the table has its columns and no start.
pub fn likely_goal(sheet: &Sheet, options: &ImportOptions) -> Goal {
    let subject = Subject::Jobs(Goal::Tardiness);
    let Ok(mut table) = Table::new(sheet, subject, options.header_row, &options.columns) else {
        return Goal::Value;
    };
    let has_start = table.columns.iter().any(|column| {
        column.heading.side.is_some_and(|side| side.opens) && column.heading.subject().is_empty()
    });
    // In plain numbers, a table with due dates is about sequencing whatever else it has.
    let has_window = [mapping::EARLIEST, mapping::LATEST].iter().all(|key| {
        (0..table.columns.len()).any(|column| {
            timing::names_limit(table.heading(column), key)
                && table
                    .filled(column)
                    .any(|cell| !numbers::is_number(cell.text))
        })
    });
    if has_start || has_window || table.map_named(&options.columns, options.decimal).is_err() {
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
