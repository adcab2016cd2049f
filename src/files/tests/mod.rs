//! Files as people save them, round trips, and arbitrary text.

mod calendars;
mod exports;
mod layouts;
mod pages;
mod readings;
mod remarks;
mod round_trips;
mod tables;
mod workbooks;

use super::{ImportOptions, Loaded, Machines, load};
use crate::model::Scenario;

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
