//! One spelling for each class.

use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::outcome::Import;
use model::{FixedScenario, Job, JobClasses, Machine, class_key, join_list};

/// Gives each class one spelling, and points out those that machines name and no job has.
pub fn tidy_classes(scenario: &mut FixedScenario, import: &mut Import) {
    split_class_lists(scenario);
    unify_classes(scenario, &mut import.notes);
    let has_lists = |own: &Machine| own.class_lists().iter().any(|(_, list)| !list.is_empty());
    if scenario.machines.values().any(has_lists) {
        let strays = scenario.stray_classes(&scenario.job_classes());
        import
            .notes
            .extend(scenario.describe_strays(&strays).map(Diagnostic::general));
    }
}

/// Whether a comma parts two classes or belongs to one is known only once the jobs are.
fn split_class_lists(scenario: &mut FixedScenario) {
    let known = JobClasses::of(scenario);
    for list in scenario
        .machines
        .values_mut()
        .flat_map(Machine::class_lists_mut)
    {
        *list = known.split(&join_list(list.drain(..)));
    }
}

/// Gives class names that differ only in case or spacing one spelling: the machines' own, or else the first.
fn unify_classes(scenario: &mut FixedScenario, notes: &mut Vec<Diagnostic>) {
    let mut spellings: FxHashMap<String, String> = FxHashMap::default();
    let mut unify = |class: &mut String| {
        let spelling = spellings
            .entry(class_key(class))
            .or_insert_with(|| class.clone());
        if class != spelling {
            let note = Diagnostic::general(format!(
                "the class \"{class}\" was taken to be \"{spelling}\""
            ));
            notes.extend((notes.len() < 20 && !notes.contains(&note)).then_some(note));
            class.clone_from(spelling);
        }
    };
    for machine in scenario.machines.values_mut() {
        for class in machine.class_lists_mut().into_iter().flatten() {
            unify(class);
        }
    }
    for id in scenario.jobs.ids() {
        let Job { class, .. } = &mut scenario.jobs[id];
        if !class.is_empty() {
            unify(class);
        }
    }
}
