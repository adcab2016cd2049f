//! Which job of the open scenario each job of a fresh table is.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::import::mapping::NAME;
use crate::import::{Layout, names};
use model::{FixedScenario, Id, Job, JobId};

struct Matching<'a> {
    open: &'a FixedScenario,
    fresh: &'a FixedScenario,
    /// The jobs of each that are still alone, in order of time.
    old: Vec<JobId>,
    new: Vec<JobId>,
    matches: Vec<Option<JobId>>,
}

/// For each job of `fresh`, the same one in `open`. The `#2` of a name that repeats within a day only counts off the
/// times, and a cancellation shifts it, so those jobs are told apart by their notes and starts.
pub fn jobs(open: &FixedScenario, fresh: &FixedScenario, layout: &Layout) -> Vec<Option<JobId>> {
    let columns = layout.mapping.of(NAME).iter();
    let mut written = columns.flat_map(|&column| &layout.originals[column]);
    let has_own_counts = written.any(|name| name.contains(" #"));
    let kin = |job: &Job| {
        let (name, count) = names::with_day(job, open.clock);
        (name, count.filter(|_| has_own_counts))
    };
    let headings = BTreeSet::from_iter(fresh.jobs.values().flat_map(|job| job.notes.keys()));
    let notes = |job: &Job| Vec::from_iter(headings.iter().map(|&at| job.notes.get(at).cloned()));

    let mut matching = Matching {
        open,
        fresh,
        old: by_start(open),
        new: by_start(fresh),
        matches: vec![None; fresh.jobs.len()],
    };
    matching.pair_by(|job| (kin(job), notes(job), job.start));
    matching.pair_by(|job| (kin(job), notes(job)));
    matching.pair_by(|job| (kin(job), job.start));
    matching.pair_by(kin);
    matching.pair_by(|job| job.name.clone());
    matching.matches
}

fn by_start(scenario: &FixedScenario) -> Vec<JobId> {
    let mut jobs = Vec::from_iter(scenario.jobs.ids());
    jobs.sort_by_key(|&job| scenario.jobs[job].start);
    jobs
}

impl Matching<'_> {
    /// Pairs the jobs that are still alone and agree in `key`, the earliest first.
    fn pair_by<Key: Eq + Hash>(&mut self, key: impl Fn(&Job) -> Key) {
        let mut waiting: FxHashMap<Key, Vec<JobId>> = FxHashMap::default();
        for &job in self.old.iter().rev() {
            waiting
                .entry(key(&self.open.jobs[job]))
                .or_default()
                .push(job);
        }
        for &job in &self.new {
            self.matches[job.index()] = waiting
                .get_mut(&key(&self.fresh.jobs[job]))
                .and_then(Vec::pop);
        }
        let alone: FxHashSet<JobId> = waiting.into_values().flatten().collect();
        self.old.retain(|job| alone.contains(job));
        self.new.retain(|job| self.matches[job.index()].is_none());
    }
}

/// Gives a new count to each job without a match whose name is taken.
pub fn rename_new(open: &FixedScenario, fresh: &mut FixedScenario, matches: &[Option<JobId>]) {
    let mut taken = FxHashSet::from_iter(open.jobs.values().map(|job| job.name.clone()));
    let mut counts: FxHashMap<String, u32> = FxHashMap::default();
    let jobs = fresh.jobs.values_mut().zip(matches);
    for (job, _) in jobs.filter(|(_, old)| old.is_none()) {
        while !taken.insert(job.name.clone()) {
            let name = names::without_count(&job.name).0.to_owned();
            let count = counts.entry(name.clone()).or_insert(1);
            *count += 1;
            job.name = format!("{name} #{count}");
        }
    }
}
