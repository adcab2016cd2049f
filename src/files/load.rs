//! From a path to a scenario, and back.

use std::path::{Path, PathBuf};

use crate::import::{self, identity_of, import};
use crate::options::{ImportOptions, Machines};
use crate::outcome::Loaded;
use crate::paths::extension;
use crate::sheet::Source;
use crate::{Diagnostic, Error, disk, scenario_file, sheet};
use model::Scenario;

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
    crate::travel::override_travel(&mut loaded, options)?;
    if loaded.scenario.identity.is_empty() {
        loaded.scenario.identity = identity_of(&loaded.scenario, true);
    }
    Ok(loaded)
}

/// The files that reading `input` with `options` takes its scenario from. A plan among the tables is not one of them.
pub fn inputs(input: &Path, options: &ImportOptions) -> Vec<PathBuf> {
    let mut paths = vec![input.to_owned()];
    if let Some(Machines::Table(path)) = &options.machines {
        paths.push(path.clone());
    }
    paths.extend(options.travel.clone());
    paths.extend(
        options
            .lookups
            .iter()
            .map(PathBuf::from)
            .filter(|path| path.is_file()),
    );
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
    disk::write_atomically(path, scenario_file::to_ron(scenario).as_bytes())
}
