//! Files as people save them, round trips, and arbitrary text.

mod apron_exports;
mod apron_tables;
mod apron_updates;
mod calendars;
mod duty_columns;
mod duty_exports;
mod exports;
mod frozen;
mod histories;
mod later_days;
mod layouts;
mod machine_columns;
mod needs;
mod pages;
mod readings;
mod remarks;
mod repeated_names;
mod round_trips;
mod second_goals;
mod tables;
mod travel_tables;
mod windows;
mod workbooks;

use super::{ImportOptions, Loaded, Machines, load};
use model::{Field, JobField, Scenario};

const VERSION_1: &str = include_str!("../../../tests/formats/version-1.ron");
const VERSION_2: &str = include_str!("../../../tests/formats/version-2.ron");
const APRON: &str = include_str!("../../../tests/scenarios/apron.ron");
const DUTIES: &str = include_str!("../../../tests/scenarios/duties.ron");

fn read_with(bytes: impl AsRef<[u8]>, options: ImportOptions) -> Result<Loaded, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("list.csv");
    std::fs::write(&path, bytes).unwrap();
    load(
        &path,
        &ImportOptions {
            machines: Some(Machines::Count(2)),
            ..options
        },
    )
    .map_err(|error| error.to_string())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Loaded, String> {
    read_with(bytes, ImportOptions::default())
}

/// Each job as `name start end value`.
fn jobs(scenario: &Scenario) -> Vec<String> {
    let time = |time| scenario.clock().time(time);
    scenario
        .as_fixed()
        .jobs
        .values()
        .map(|job| {
            format!(
                "{} {} {} {}",
                job.name,
                time(job.start),
                time(job.end),
                job.value
            )
        })
        .collect()
}

/// Reads a folder with these tables, each given by its name and its text.
fn read_folder(tables: &[(&str, &str)]) -> Result<Loaded, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in tables {
        std::fs::write(folder.path().join(format!("{name}.csv")), text).unwrap();
    }
    load(folder.path(), &ImportOptions::default()).map_err(|error| error.to_string())
}

/// These fields of each job, parted by commas.
fn fields(scenario: &Scenario, fields: &[JobField]) -> Vec<String> {
    let fixed = scenario.as_fixed();
    let row = |job| Vec::from_iter(fields.iter().map(|field| field.get(job, fixed))).join(",");
    fixed.jobs.values().map(row).collect()
}

#[track_caller]
fn assert_notes(loaded: &Loaded, part: &str) {
    assert!(
        loaded.notes.iter().any(|note| note.contains(part)),
        "{:?}",
        loaded.notes
    );
}
