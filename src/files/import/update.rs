//! Bringing an open scenario up to date from a fresh export of the same jobs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mapping::{END, NAME, START};
use super::{Layout, names};
use crate::model::{Field, Id, JobField, JobId, MachineNames, Scenario, Schedule, TaskField};

/// The open scenario brought up to date, and what that changes.
#[derive(Debug)]
pub struct Update {
    /// It still has the jobs that the table lacks.
    scenario: Scenario,
    pub added: Vec<String>,
    /// Each job's name, and its fields as `start 08:00 → 08:10`.
    pub changed: Vec<(String, String)>,
    /// The jobs that the table lacks.
    pub missing: Vec<String>,
    pub unchanged: usize,
}

impl Update {
    pub fn scenario(&self, keeps_missing: bool) -> Scenario {
        let mut scenario = self.scenario.clone();
        if !keeps_missing {
            let missing: FxHashSet<&str> = self.missing.iter().map(String::as_str).collect();
            scenario.retain_jobs(|job| !missing.contains(self.scenario.job_name(job)));
        }
        scenario
    }
}

/// Matches the jobs of `fresh` to those of `open` by name. Machines, plans, pins and whatever the table has no column
/// for stay.
pub fn update_by_name(
    open: &Scenario,
    fresh: &Scenario,
    layout: &Layout,
) -> Result<Update, String> {
    let (mut open, mut fresh) = (open.clone(), fresh.clone());
    match (open.clock.zone(), fresh.clock.zone()) {
        (Some(_), Some(_)) => fresh.clock = open.clock,
        (zone @ Some(_), None) => fresh.set_zone(zone),
        (None, zone) => open.set_zone(zone),
    }
    let (open, fresh) = (&open, &fresh);
    if open.goal.is_sequencing() != fresh.goal.is_sequencing() {
        return Err("one has fixed times and the other is about sequencing".to_owned());
    } else if open.clock != fresh.clock && open.job_count() > 0 {
        return Err(format!(
            "each time in the open scenario is {}, and here they are not",
            open.clock.example()
        ));
    } else if !layout.mapping.has(NAME) && open.job_count() > 0 {
        return Err("no column gives the names to match by".to_owned());
    }
    let update = if open.goal.is_sequencing() {
        merge::<TaskField>(open, fresh, layout)?
    } else {
        merge::<JobField>(open, fresh, layout)?
    };
    match update.scenario.faults().first() {
        Some(fault) => Err(fault.describe(&update.scenario)),
        None => Ok(update),
    }
}

fn merge<F: Field<Id = JobId>>(
    open: &Scenario,
    fresh: &Scenario,
    layout: &Layout,
) -> Result<Update, String> {
    let scenario = Scenario {
        clock: fresh.clock,
        ..open.clone()
    };
    let mut update = Update {
        scenario,
        added: Vec::new(),
        changed: Vec::new(),
        missing: Vec::new(),
        unchanged: 0,
    };
    let matches = matches(open, fresh);
    let machines = MachineNames::of(open);
    let is_given =
        |field: &&F| matches!(field.key(), NAME | START | END) || layout.mapping.has(field.key());
    for (job, new) in F::rows(fresh).iter() {
        let name = fresh.job_name(job);
        let old = matches[job.index()];
        let mut row = old.map_or_else(|| F::blank(""), |old| F::rows(open)[old].clone());
        // A job that is there keeps its name, with or without its day.
        for field in F::ALL
            .iter()
            .filter(is_given)
            .filter(|field| field.key() != NAME || old.is_none())
        {
            let text = field.get(new, fresh);
            if field.key() != "pin" || !text.is_empty() {
                field.set(&mut row, &text, fresh.clock, &machines)?;
            }
        }
        F::notes_mut(&mut row).extend(F::notes(new).clone());
        let Some(old) = old else {
            update.added.push(name.to_owned());
            let added = F::rows_mut(&mut update.scenario).push(row);
            for plan in &mut update.scenario.plans {
                if let Schedule::Order(order) = &mut plan.schedule {
                    order.push(added);
                }
            }
            continue;
        };
        match changes::<F>(open, &F::rows(open)[old], &row) {
            changes if changes.is_empty() => update.unchanged += 1,
            changes => update.changed.push((name.to_owned(), changes.join(", "))),
        }
        F::rows_mut(&mut update.scenario)[old] = row;
    }
    let matched: FxHashSet<JobId> = matches.into_iter().flatten().collect();
    update.missing = open
        .job_ids()
        .filter(|job| !matched.contains(job))
        .map(|job| open.job_name(job).to_owned())
        .collect();
    Ok(update)
}

/// For each job of `fresh`, the same one in `open`. A name that repeats in only one of them has its day only there.
fn matches(open: &Scenario, fresh: &Scenario) -> Vec<Option<JobId>> {
    let mut by_name: FxHashMap<&str, JobId> = open
        .job_ids()
        .map(|job| (open.job_name(job), job))
        .collect();
    let mut matches: Vec<Option<JobId>> = fresh
        .job_ids()
        .map(|job| by_name.remove(fresh.job_name(job)))
        .collect();
    let unmatched = open
        .jobs
        .iter()
        .filter(|(_, job)| by_name.contains_key(job.name.as_str()));
    let mut by_day: FxHashMap<String, JobId> = unmatched
        .map(|(id, job)| (names::with_day(job, open.clock), id))
        .collect();
    for (job, found) in fresh
        .jobs
        .values()
        .zip(&mut matches)
        .filter(|(_, found)| found.is_none())
    {
        *found = by_day.remove(&names::with_day(job, fresh.clock));
    }
    matches
}

fn changes<F: Field>(scenario: &Scenario, old: &F::Row, new: &F::Row) -> Vec<String> {
    // A length follows from a start and an end.
    let fields = F::ALL
        .iter()
        .filter(|field| field.key() != "duration" || scenario.goal.is_sequencing());
    let fields = fields.map(|field| {
        (
            field.key(),
            field.get(old, scenario),
            field.get(new, scenario),
        )
    });
    let before = |heading: &String| F::notes(old).get(heading).cloned().unwrap_or_default();
    let notes = F::notes(new)
        .iter()
        .map(|(heading, text)| (heading.as_str(), before(heading), text.clone()));
    let shown = |text: String| {
        if text.is_empty() {
            "–".to_owned()
        } else {
            text
        }
    };
    let differing = fields.chain(notes).filter(|(_, old, new)| old != new);
    differing
        .map(|(what, old, new)| format!("{what} {} → {}", shown(old), shown(new)))
        .collect()
}
