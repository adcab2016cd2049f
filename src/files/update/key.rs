//! Which column of a fresh table names its jobs as the open scenario does.

use rustc_hash::FxHashSet;

use crate::read::names;
use crate::table::{Key, Layout};
use model::{FixedScenario, JobField};

/// Names the jobs of `fresh` from the column of the scenario's `key`, unless the user has chosen another. Without a key,
/// it is the column that has the most of the names in `open`.
pub fn follow(key: &str, open: &FixedScenario, fresh: &mut FixedScenario, layout: &mut Layout) {
    let known = FxHashSet::from_iter(open.jobs.values().map(|job| names::bare(job, open.clock)));
    let found = |column: usize| {
        layout.originals[column]
            .iter()
            .filter(|text| known.contains(text))
            .count()
    };
    let own = layout.mapping.of(Key::Name).to_vec();
    let most_alike = || {
        let columns = (0..layout.headings.len()).filter(|&column| layout.mapping.is_note(column));
        // A few plain numbers may agree by chance.
        let least = known.len().min(fresh.jobs.len()).div_ceil(2).max(1);
        let best = columns.max_by_key(|&column| found(column));
        best.filter(|&column| found(column) >= least && own.iter().all(|&own| found(own) == 0))
    };
    let column = if key.is_empty() {
        most_alike()
    } else {
        layout.column_named(key)
    };
    let is_settled = layout.mapping.is_asked(Key::Name) || layout.mapping.has(Key::Link);
    let Some(column) = column.filter(|&column| !is_settled && own != [column]) else {
        return;
    };
    let jobs = Vec::from_iter(fresh.jobs.ids());
    for &old in &own {
        layout.copy_as_note::<JobField>(old, &layout.headings[old], &jobs, fresh);
    }
    for (job, name) in fresh.jobs.values_mut().zip(&layout.originals[column]) {
        job.notes.remove(&layout.headings[column]);
        if !name.is_empty() {
            name.clone_into(&mut job.name);
        }
    }
    names::tell_apart(fresh, false);
    layout.mapping.set(Key::Name, vec![column]);
}
