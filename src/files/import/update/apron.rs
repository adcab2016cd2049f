//! What standing rules and options need when the jobs are brought up to date.

use crate::import::mapping::{DURATION, END, NAME, START, TOWS};
use crate::import::{Layout, rules};
use model::{
    Field, FixedScenario, Id, Job, JobField, Kind, MachineNames, Scenario, Schedule, Stay,
};

/// Gives every job of `fresh` each note that the rules of `open` name, even an empty one, so that it replaces the old.
/// Returns their headings. If the table `adds_jobs`, it has to have every column that the rules go by.
pub fn serve_rules(
    open: &FixedScenario,
    fresh: &mut FixedScenario,
    layout: &Layout,
    adds_jobs: bool,
) -> Result<Vec<String>, String> {
    let mut notes = Vec::new();
    for (heading, rule) in open.columns_in_rules::<JobField>() {
        let is_given = match JobField::ALL.iter().find(|field| field.key() == heading) {
            Some(&field) => layout.mapping.has(field.key()) || !is_missed(field, open),
            None => {
                if let Some(column) = layout.column_named(&heading) {
                    let jobs = Vec::from_iter(fresh.jobs.ids());
                    layout.copy_as_note::<JobField>(column, &heading, &jobs, fresh);
                }
                let is_given = fresh
                    .jobs
                    .values()
                    .any(|job| job.notes.contains_key(&heading));
                if is_given {
                    for job in fresh.jobs.values_mut() {
                        job.notes.entry(heading.clone()).or_default();
                    }
                    notes.push(heading.clone());
                }
                is_given
            }
        };
        if adds_jobs && !is_given {
            let lack = rules::lack_in_words(rule, &heading, &open.words.job);
            return Err(format!("{lack}; add the column, or change the rule"));
        }
    }
    Ok(notes)
}

/// Whether new jobs would lack what the others have, if no column gave `field`.
fn is_missed(field: JobField, open: &FixedScenario) -> bool {
    let blank = field.get(&JobField::blank(""), open);
    ![NAME, START, END, DURATION].contains(&field.key())
        && field != JobField::Pin
        && !TOWS.contains(&field.key())
        && open.jobs.values().any(|job| field.get(job, open) != blank)
}

/// A column that is empty throughout stays, since a rule names it.
pub fn drop_empty_notes(scenario: &mut FixedScenario, headings: &[String]) {
    for heading in headings {
        for job in scenario.jobs.values_mut() {
            job.notes
                .retain(|own, text| own != heading || !text.is_empty());
        }
        JobField::keep_note_column(scenario, heading);
    }
}

/// Has the options of `fresh` refer to the `machines` of the same names.
pub fn renumber_options(fresh: &mut FixedScenario, machines: &MachineNames) -> Result<(), String> {
    let found = Vec::from_iter(
        fresh
            .machines
            .values()
            .map(|machine| machines.find(&machine.name)),
    );
    for job in fresh.jobs.values_mut() {
        for option in &mut job.options {
            let machine = found[option.machine.index()].as_ref();
            option.machine = *machine.map_err(|cause| format!("{}, options: {cause}", job.name))?;
        }
        job.options.sort_unstable();
    }
    Ok(())
}

/// The options that are `given` replace the old ones. Without any, those move with the job's start.
pub fn carry_options(old: Option<&Job>, given: &Job, new: &mut Job) -> Option<String> {
    if !given.options.is_empty() {
        new.options.clone_from(&given.options);
        return old
            .filter(|old| old.options != new.options)
            .map(|_| "options".to_owned());
    }
    let delay = new.start - old?.start;
    for option in &mut new.options {
        option.period = option.period.map(|time| time + delay);
    }
    None
}

/// Moves each stay that is by an option as far as its job has moved, so that it keeps that option and not the nearest.
pub fn delay_planned_options(open: &Scenario, updated: &mut Scenario) {
    let (Some(old), Kind::Fixed(new)) = (open.fixed(), &updated.kind) else {
        return;
    };
    for plan in &mut updated.plans {
        let Schedule::Stays(stays) = &mut plan.schedule else {
            continue;
        };
        for (id, job) in old.jobs.iter().filter(|(_, job)| !job.options.is_empty()) {
            if let &[stay] = stays.of(id) {
                let period = stay
                    .period
                    .map(|time| time + (new.jobs[id].start - job.start));
                stays.replace(id, &[Stay { period, ..stay }]);
            }
        }
    }
}
