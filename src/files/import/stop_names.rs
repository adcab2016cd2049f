//! The names of the stops of GTFS trips, from the `stops.txt` beside their table.

use rustc_hash::FxHashMap;

use super::mapping::{ENDS, SEQUENCE};
use super::places::Known;
use super::table::Table;
use crate::{Diagnostic, Source};
use model::FixedScenario;

/// Gives the places their names, unless the travel table, whose places are `known`, goes by the ids.
pub fn apply(
    table: &mut Table,
    source: &Source,
    known: Option<&Known>,
    encoding: Option<&str>,
    scenario: &mut FixedScenario,
) {
    let has_ids = ENDS
        .iter()
        .all(|key| table.heading_of(key) == "stop_id" && !table.mapping.is_asked(key));
    let path = source
        .path
        .as_ref()
        .map(|path| path.with_file_name("stops.txt"));
    let Some(path) = path.filter(|path| has_ids && table.mapping.has(SEQUENCE) && path.is_file())
    else {
        return;
    };
    let names = match Source::open(&path, encoding).and_then(|stops| names_in(&stops)) {
        Ok(names) => names,
        Err(problem) => return table.note(format!("the stops keep their ids: {problem}")),
    };
    let ids = || {
        scenario
            .jobs
            .values()
            .flat_map(|job| [job.origin.as_str(), &job.destination])
    };
    let named = ids().filter_map(|id| names.get(id).map(String::as_str));
    if known.is_some_and(|known| known.count_among(ids()) > known.count_among(named)) {
        return;
    }
    for job in scenario.jobs.values_mut() {
        for place in [&mut job.origin, &mut job.destination] {
            if let Some(name) = names.get(place) {
                place.clone_from(name);
            }
        }
    }
    table.note("the stops have their names from stops.txt, and those of one name are one place");
}

/// By id.
fn names_in(stops: &Source) -> Result<FxHashMap<String, String>, Diagnostic> {
    let rows = stops.sheets.first().map_or(&[][..], |sheet| &sheet.rows);
    let column = |heading| rows.first()?.texts().position(|text| text == heading);
    let lack = || Diagnostic::general("stops.txt needs the columns stop_id and stop_name");
    let (id, name) = column("stop_id")
        .zip(column("stop_name"))
        .ok_or_else(lack)?;
    let named = rows[1..].iter().filter(|row| !row.text(name).is_empty());
    Ok(named
        .map(|row| (row.text(id).to_owned(), row.text(name).to_owned()))
        .collect())
}
