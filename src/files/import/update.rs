//! Bringing an open scenario up to date from a fresh export of the same jobs.

use rustc_hash::FxHashMap;

use super::Layout;
use crate::model::{Field, Id, JobField, JobId, MachineNames, Scenario, Schedule, TaskField};

/// The jobs become those of `fresh`, matched by name. Machines, plans, pins and whatever the table has no column for
/// stay.
pub fn update_by_name(open: &Scenario, fresh: &Scenario, layout: &Layout) -> Result<Scenario, String> {
    if open.goal.is_sequencing() != fresh.goal.is_sequencing() {
        return Err("one has fixed times and the other is about sequencing".to_owned());
    } else if open.clock != fresh.clock && open.job_count() > 0 {
        return Err(format!("each time in the open scenario is {}, and here they are not", open.clock.example()));
    } else if !layout.columns.iter().any(|(key, _)| *key == "id") && open.job_count() > 0 {
        return Err("no column gives the names to match by".to_owned());
    }
    let mut updated = Scenario { clock: fresh.clock, ..open.clone() };
    let old: FxHashMap<&str, JobId> = open.job_ids().map(|job| (open.job_name(job), job)).collect();
    let matches: Vec<Option<JobId>> = fresh.job_ids().map(|job| old.get(fresh.job_name(job)).copied()).collect();
    if open.goal.is_sequencing() {
        updated.tasks = merge::<TaskField>(open, fresh, &matches, layout)?;
    } else {
        updated.jobs = merge::<JobField>(open, fresh, &matches, layout)?;
    }
    let mut renumbered = vec![None; open.job_count()];
    for (job, old) in fresh.job_ids().zip(&matches) {
        if let Some(old) = old {
            renumbered[old.index()] = Some(job);
        }
    }
    for plan in &mut updated.plans {
        plan.schedule = plan.schedule.renumbered(|job| renumbered[job.index()], Some);
        if let Schedule::Order(order) = &mut plan.schedule {
            order.extend(fresh.job_ids().filter(|job| matches[job.index()].is_none()));
        }
    }
    updated.faults().first().map_or(Ok(()), |fault| Err(fault.describe(&updated)))?;
    Ok(updated)
}

fn merge<F: Field<Id = JobId>>(
    open: &Scenario,
    fresh: &Scenario,
    matches: &[Option<JobId>],
    layout: &Layout,
) -> Result<crate::model::List<JobId, F::Row>, String> {
    let machines = MachineNames::of(open);
    let is_given =
        |field: &&F| matches!(field.key(), "id" | "end") || layout.columns.iter().any(|(key, _)| *key == field.key());
    let merged = |(new, old): (&F::Row, &Option<JobId>)| {
        let mut row = old.map_or_else(|| F::blank(""), |old| F::rows(open)[old].clone());
        for field in F::ALL.iter().filter(is_given) {
            let text = field.get(new, fresh);
            if field.key() != "pin" || !text.is_empty() {
                field.set(&mut row, &text, fresh.clock, &machines)?;
            }
        }
        F::notes_mut(&mut row).extend(F::notes(new).clone());
        Ok(row)
    };
    F::rows(fresh).values().zip(matches).map(merged).collect()
}
