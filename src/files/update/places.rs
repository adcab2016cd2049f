//! What origins and destinations need when the jobs are brought up to date.

use crate::infer::places::{self, Known};
use crate::table::{Key, Layout};
use model::FixedScenario;

/// Has `fresh` keep its places where `open` does: in the fields, or in notes. It was read without the travel table of
/// `open`, so its From and To may be notes.
pub fn follow(open: &FixedScenario, fresh: &mut FixedScenario, layout: &mut Layout) {
    if !open.has_places() && open.travel.is_empty() {
        return keep_as_notes(open, fresh, layout);
    }
    let known = open.places();
    let headings = places::adopt(fresh, &Known::of(known.iter().map(String::as_str)));
    for (key, heading) in Key::PLACES.into_iter().zip(headings) {
        let column = |heading: String| {
            layout
                .column_named(&heading)
                .or(Key::named(&heading).and_then(|key| layout.mapping.first(key)))
        };
        if let Some(column) = heading.and_then(column) {
            layout.mapping.set(key, vec![column]);
        }
    }
    fresh.travel = open.travel.clone();
    fresh.settle();
}

/// A table that adds jobs has to give the places that travel goes by.
pub fn check_columns(open: &FixedScenario, layout: &Layout) -> Result<(), String> {
    let is_used = [
        open.jobs.values().any(|job| !job.origin.is_empty()),
        open.jobs.values().any(|job| !job.destination.is_empty()),
    ];
    match (0..Key::PLACES.len()).find(|&end| is_used[end] && !layout.mapping.has(Key::PLACES[end]))
    {
        Some(end) if !open.travel.is_empty() => Err(format!(
            "no column gives the {}, so the new {} would need no travel; add the column, or choose it",
            Key::PLACES[end],
            open.words.job.many
        )),
        _ => Ok(()),
    }
}

/// Where `open` has a column of places as a note, and no use for places.
fn keep_as_notes(open: &FixedScenario, fresh: &mut FixedScenario, layout: &mut Layout) {
    for (end, key) in Key::PLACES.into_iter().enumerate() {
        let Some(column) = layout
            .mapping
            .first(key)
            .filter(|_| !layout.mapping.has(Key::Sequence))
        else {
            continue;
        };
        let heading = &layout.headings[column];
        if layout.mapping.is_asked(key)
            || !open
                .jobs
                .values()
                .any(|job| job.notes.contains_key(heading))
        {
            continue;
        }
        for job in fresh.jobs.values_mut() {
            let place = std::mem::take([&mut job.origin, &mut job.destination][end]);
            job.notes
                .extend((!place.is_empty()).then(|| (heading.clone(), place)));
        }
        layout.mapping.remove(key);
    }
}
