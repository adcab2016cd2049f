//! Everything that is read from or written to disk: scenario files, tables and exports.

mod disk;
mod error;
mod export;
mod import;
mod limits;
mod scenario_file;
mod sheet;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use disk::{DiskVersion, write_atomically};
pub use error::{Error, Problem};
pub use export::{ExportFormat, export, write_tables};
pub use import::{DecimalMark, Import, ImportOptions, Machines, field_keys, import, read_plan, update_by_name};
pub use scenario_file::{from_ron, to_ron};
pub use sheet::{Row, Sheet, Source};

use crate::model::Scenario;

/// A scenario, with remarks on any choice that was made in reading it.
#[derive(Debug)]
pub struct Loaded {
    pub scenario: Scenario,
    pub notes: Vec<String>,
}

pub fn is_scenario_file(path: &Path) -> bool {
    extension(path) == "ron"
}

/// Reads a scenario file, a workbook, a folder of tables, or one table of jobs.
pub fn load(path: &Path, options: &ImportOptions) -> Result<Loaded, Error> {
    if !is_scenario_file(path) {
        return import(&Source::open(path)?, options).finish(options.skip_bad_rows);
    }
    let name = path.display().to_string();
    let text = sheet::decode(&disk::read(path)?).map_err(|cause| Problem::new(&name, cause))?.0;
    let mut scenario = from_ron(&text, &name)?;
    import::override_scenario(&mut scenario, options, &name)?;
    Ok(Loaded { scenario, notes: Vec::new() })
}

pub fn save(scenario: &Scenario, path: &Path) -> Result<(), Error> {
    write_atomically(path, to_ron(scenario).as_bytes())
}

/// The file's ending, in lower case.
fn extension(path: &Path) -> String {
    path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).unwrap_or_default()
}
