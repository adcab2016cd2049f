//! Which job of the open scenario each job of a fresh table is.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::names;
use crate::table::{Heading, Key, Layout};
use model::{FixedScenario, Id, Job, JobId};

pub struct Matches {
    /// For each job of the table, the same one in the open scenario.
    pub jobs: Vec<Option<JobId>>,
    /// What they went by, to end a sentence.
    pub key: String,
    /// The turns of the table that have another departure than they had.
    pub renamed: FxHashSet<JobId>,
}

struct Matching<'a> {
    open: &'a FixedScenario,
    fresh: &'a FixedScenario,
    /// The jobs of each that are still alone, in order of time.
    old: Vec<JobId>,
    new: Vec<JobId>,
    matches: Vec<Option<JobId>>,
}

/// Jobs go by their case numbers where both sides have them, and otherwise by their names. The `#2` of a name that
/// repeats within a day only counts off the times, and a cancellation shifts it, so those jobs are told apart by their
/// notes and starts.
pub fn jobs(open: &FixedScenario, fresh: &FixedScenario, layout: &Layout) -> Matches {
    let columns = layout.mapping.of(Key::Name).iter();
    let mut written = columns.flat_map(|&column| &layout.originals[column]);
    let has_own_counts = written.any(|name| name.contains(" #"));
    let (clock, case) = (open.clock, case_heading(open, layout));
    let number = |job: &Job| job.notes.get(case?).filter(|own| !own.is_empty()).cloned();
    let day = |job: &Job| clock.day(job.start);
    let name = |job: &Job| number(job).unwrap_or_else(|| names::bare(job, clock).to_owned());
    let count = |job: &Job| {
        names::without_count(&job.name)
            .1
            .filter(|_| has_own_counts && number(job).is_none())
    };
    let kin = |job: &Job| (name(job), day(job), count(job));
    let headings = BTreeSet::from_iter(fresh.jobs.values().flat_map(|job| job.notes.keys()));
    let notes = |job: &Job| {
        let note = |&at: &&String| job.notes.get(at).cloned().unwrap_or_default();
        Vec::from_iter(headings.iter().map(note))
    };

    let mut matching = Matching {
        open,
        fresh,
        old: by_start(open),
        new: by_start(fresh),
        matches: vec![None; fresh.jobs.len()],
    };
    matching.pair_by(|job| Some((kin(job), notes(job), job.start)));
    matching.pair_by(|job| Some((kin(job), notes(job))));
    matching.pair_by(|job| Some((kin(job), job.start)));
    matching.pair_by(|job| Some(kin(job)));
    let unnamed = matching.new.clone();
    if are_turns(layout) {
        matching.pair_by_arrival(|job| (arrival(job, open), job.start));
        matching.pair_by_arrival(|job| (arrival(job, open), day(job)));
    }
    let has_match = |job: &JobId| matching.matches[job.index()].is_some();
    let renamed = unnamed.into_iter().filter(has_match).collect();
    matching.pair_by(|job| Some((number(job)?, notes(job))));
    matching.pair_by(|job| Some(number(job).unwrap_or_else(|| job.name.clone())));
    // A job that was typed in may have no number yet.
    let unnumbered = matching
        .old
        .iter()
        .map(|&job| &open.jobs[job])
        .filter(|job| number(job).is_none());
    let unnumbered = FxHashSet::from_iter(unnumbered.map(|job| &job.name));
    matching
        .old
        .retain(|&job| unnumbered.contains(&open.jobs[job].name));
    matching.pair_by(|job| Some(job.name.clone()));

    let heading = case
        .cloned()
        .unwrap_or_else(|| layout.headings_of(Key::Name));
    let arrivals = if layout.mapping.has(Key::Link) && are_turns(layout) {
        "the arrival's "
    } else {
        ""
    };
    Matches {
        jobs: matching.matches,
        key: format!("{arrivals}\"{heading}\""),
        renamed,
    }
}

/// The note of `open` that the table has case numbers for.
fn case_heading<'a>(open: &'a FixedScenario, layout: &Layout) -> Option<&'a String> {
    let column = layout.case_numbers?;
    let headings = BTreeSet::from_iter(open.jobs.values().flat_map(|job| job.notes.keys()));
    headings
        .into_iter()
        .find(|heading| layout.column_named(heading) == Some(column))
}

fn are_turns(layout: &Layout) -> bool {
    let start = layout
        .mapping
        .first(Key::Start)
        .map(|at| Heading::new(&layout.headings[at]));
    !layout.mapping.has(Key::Sequence)
        && (layout.mapping.has(Key::Link) || start.is_some_and(|own| own.is_arrival_or_departure()))
}

/// `SK501` of `SK501/SK402`.
fn arrival(job: &Job, scenario: &FixedScenario) -> String {
    let name = names::bare(job, scenario.clock);
    name.split('/').next().unwrap_or(name).trim_end().to_owned()
}

fn by_start(scenario: &FixedScenario) -> Vec<JobId> {
    let mut jobs = Vec::from_iter(scenario.jobs.ids());
    jobs.sort_by_key(|&job| scenario.jobs[job].start);
    jobs
}

impl Matching<'_> {
    /// Pairs the jobs that are still alone and agree in `key`, the earliest first.
    fn pair_by<Key: Eq + Hash>(&mut self, key: impl Fn(&Job) -> Option<Key>) {
        let mut waiting: FxHashMap<Key, Vec<JobId>> = FxHashMap::default();
        for &job in self.old.iter().rev() {
            if let Some(key) = key(&self.open.jobs[job]) {
                waiting.entry(key).or_default().push(job);
            }
        }
        let mut taken = FxHashSet::default();
        for &job in &self.new {
            let old = key(&self.fresh.jobs[job]).and_then(|key| waiting.get_mut(&key)?.pop());
            self.matches[job.index()] = old;
            taken.extend(old);
        }
        self.old.retain(|job| !taken.contains(job));
        self.new.retain(|job| self.matches[job.index()].is_none());
    }

    /// What stands before a slash is an arrival only if no other job has it, as they would in `T/1` and `T/2`.
    fn pair_by_arrival<Key: Eq + Hash>(&mut self, key: impl Fn(&Job) -> Key) {
        let mut counts: FxHashMap<Key, [usize; 2]> = FxHashMap::default();
        for (side, scenario) in [self.open, self.fresh].into_iter().enumerate() {
            for job in scenario.jobs.values() {
                counts.entry(key(job)).or_default()[side] += 1;
            }
        }
        self.pair_by(|job| Some(key(job)).filter(|own| counts[own] == [1, 1]));
    }
}

/// Gives a new count to each job whose name is new to `open`, and is taken there.
pub fn rename_new(open: &FixedScenario, fresh: &mut FixedScenario, matches: &Matches) {
    let mut taken = FxHashSet::from_iter(open.jobs.values().map(|job| job.name.clone()));
    let mut counts: FxHashMap<String, u32> = FxHashMap::default();
    for (id, old) in fresh.jobs.ids().zip(&matches.jobs) {
        let (job, is_new) = (
            &mut fresh.jobs[id],
            old.is_none() || matches.renamed.contains(&id),
        );
        while is_new && !taken.insert(job.name.clone()) {
            let name = names::without_count(&job.name).0.to_owned();
            let count = counts.entry(name.clone()).or_insert(1);
            *count += 1;
            job.name = format!("{name} #{count}");
        }
    }
}
