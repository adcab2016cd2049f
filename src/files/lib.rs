//! Everything that is read from or written to disk: scenario files, tables and exports.

mod disk;
mod error;
mod export;
mod import;
pub mod limits;
mod paths;
mod scenario_file;
mod sheet;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub use disk::{DiskVersion, check_writable, write_atomically};
pub use error::{Advice, Diagnostic, Error};
pub use export::{
    BarLook, ExportFormat, ExportOptions, JobColumn, Labels, Lanes, Layovers, Legend, Marking,
    Pages, Paper, check_days, check_tow_list, export, export_tows, pages, preview_page,
    write_tables,
};
pub use import::typed;
pub use import::{
    BareTimes, Condition, DecimalMark, HistoryOptions, HistoryTable, Import, ImportOptions, Layout,
    Machines, Question, Update, describe_times, field_label, import, import_machines,
    import_travel, is_travel_matrix, read_history, read_plan, set_column, suggested_field,
    update_by_name,
};
pub use paths::{full_path, is_same_file};
pub use scenario_file::{from_ron, to_ron};
pub use sheet::{Sheet, Source, from_clipboard, to_clipboard};

use model::{Fingerprint, Scenario};

/// A scenario, with remarks on any choice that was made in reading it.
#[derive(Debug)]
pub struct Loaded {
    pub scenario: Scenario,
    /// What was read from tables, and from which columns.
    pub summary: Vec<String>,
    pub notes: Vec<String>,
}

pub fn is_scenario_file(path: &Path) -> bool {
    extension(path) == "ron"
}

/// Reads a scenario file, a workbook, a folder of tables, or one table of jobs.
pub fn load(path: &Path, options: &ImportOptions) -> Result<Loaded, Error> {
    if !is_scenario_file(path) {
        return import(&Source::open(path, options.encoding.as_deref())?, options)
            .finish(options.skip_bad_rows);
    }
    let name = path.display().to_string();
    let text = sheet::decode(&disk::read(path)?, None)
        .map_err(|cause| Diagnostic::new(&name, cause))?
        .0;
    let mut loaded = scenario_file::read_ron(&text, &name)?;
    import::override_scenario(&mut loaded.scenario, options, &name)?;
    import::override_travel(&mut loaded, options)?;
    if loaded.scenario.identity.is_empty() {
        loaded.scenario.identity = identity_of(&loaded.scenario, true);
    }
    Ok(loaded)
}

/// The identity of a scenario that was read without one. It goes by what a later export of the same plan shares with this
/// one wherever it is kept, and another department's is unlikely to.
fn identity_of(scenario: &Scenario, has_title: bool) -> String {
    let machines = scenario
        .fixed()
        .into_iter()
        .flat_map(|own| own.machines.values());
    let machine = machines.map(|machine| machine.name.as_str()).min();
    let title = if has_title { &scenario.title } else { "" };
    let marks = [title, &scenario.key, machine.unwrap_or_default()];
    Fingerprint::of_bytes(marks.join("\n").as_bytes()).to_string()
}

/// The files that reading `input` with `options` takes its scenario from. A plan among the tables is not one of them.
pub fn inputs(input: &Path, options: &ImportOptions) -> Vec<PathBuf> {
    let mut paths = vec![input.to_owned()];
    if let Some(Machines::Table(path)) = &options.machines {
        paths.push(path.clone());
    }
    paths.extend(options.travel.clone());
    let tables: Vec<PathBuf> = paths
        .iter()
        .flat_map(|path| sheet::tables_in(path).unwrap_or_default())
        .collect();
    paths.extend(tables.into_iter().filter(|table| {
        table
            .file_stem()
            .is_none_or(|name| !name.eq_ignore_ascii_case("plan"))
    }));
    paths
}

pub fn save(scenario: &Scenario, path: &Path) -> Result<(), Error> {
    write_atomically(path, to_ron(scenario).as_bytes())
}

/// The file's ending, in lower case.
fn extension(path: &Path) -> String {
    path.extension()
        .map(|ending| ending.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}
