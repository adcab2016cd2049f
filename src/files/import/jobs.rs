//! The table of jobs, of either kind.

use rustc_hash::{FxHashMap, FxHashSet};

use super::headings::MACHINE;
use super::table::Table;
use super::{Import, ImportOptions, machines, times};
use crate::files::sheet::Row;
use crate::files::{Problem, Source, limits};
use crate::model::{
    Clock, Field, Goal, Id, Job, JobField, MachineNames, Plan, Scenario, Schedule, Task, TaskField, class_key,
    join_list, split_typed_list,
};

pub fn read_jobs(
    mut table: Table,
    source: &Source,
    options: &ImportOptions,
    import: &mut Import,
) -> Result<(), Problem> {
    limits::at_most(table.rows.len(), limits::JOBS, "jobs").map_err(|cause| table.problem(cause))?;
    table.need("start", "the start")?;
    if !table.has("duration") {
        table.need("end", "the end or the duration")?;
    }
    import.notes.extend(table.note.take());
    let periods = times::read(&mut table, options, import)?;
    let has_plan = machines::read(&mut table, source, options, import)?;

    let names = MachineNames::of(&import.scenario);
    let fields: Vec<JobField> =
        JobField::ALL.iter().copied().filter(|field| !matches!(field, JobField::Start | JobField::End)).collect();
    let reader = table.reader(&fields, table.number_style(options, &["start", "end"]), import.scenario.clock);
    let mut rows = Vec::new();
    for (at, (row, period)) in table.rows.iter().zip(periods).enumerate() {
        let mut job = JobField::blank(&format!("J{}", at + 1));
        if let Some(period) = period {
            (job.start, job.end) = (period.start, period.end);
        }
        if reader.fill(&mut job, row, &names, &mut import.problems) && period.is_some() {
            import.scenario.jobs.push(job);
            rows.push(row);
        }
    }
    drop_faulty::<JobField>(&table, &mut rows, import);
    if has_plan {
        let placed = import
            .scenario
            .jobs
            .ids()
            .zip(rows)
            .filter_map(|(job, row)| Some((job, names.find(&table.text(row, MACHINE)).ok()?)));
        import.scenario.plans.push(Plan::unproved(Plan::IMPORTED, Schedule::Assignment(placed.collect())));
    }
    if let Some(sheet) = source.sheet("values") {
        machines::read_values(sheet, options, import)?;
    }
    let scenario = &mut import.scenario;
    split_class_lists(scenario);
    unify_classes(scenario, &mut import.notes);
    if scenario.machines.values().any(|machine| !machine.accepts.is_empty() || !machine.blocks_for.is_empty()) {
        import.notes.extend(scenario.describe_strays(&scenario.stray_classes(&scenario.job_classes())));
    }
    Ok(())
}

pub fn read_tasks(mut table: Table, options: &ImportOptions, import: &mut Import) -> Result<(), Problem> {
    limits::at_most(table.rows.len(), limits::JOBS, "jobs").map_err(|cause| table.problem(cause))?;
    if options.machines.is_some() {
        return Err(table.problem("a sequencing objective brings its own machines; leave out --machines"));
    }
    let needed = match import.scenario.goal {
        Goal::Makespan => [("first", "the time on the first machine"), ("second", "the time on the second machine")],
        _ => [("duration", "the duration"), ("due", "the due date")],
    };
    needed.into_iter().try_for_each(|(key, what)| table.need(key, what))?;
    import.notes.extend(table.note.take());
    let reader = table.reader(TaskField::ALL, table.number_style(options, &[]), Clock::Numbers);
    let mut rows = Vec::new();
    for (at, row) in table.rows.iter().enumerate() {
        let mut task = Task::named(&format!("J{}", at + 1));
        if reader.fill(&mut task, row, &MachineNames::default(), &mut import.problems) {
            import.scenario.tasks.push(task);
            rows.push(row);
        }
    }
    drop_faulty::<TaskField>(&table, &mut rows, import);
    Ok(())
}

fn drop_faulty<F: Field>(table: &Table, rows: &mut Vec<&Row>, import: &mut Import) {
    let faulty = table.faults::<F>(&import.scenario, rows, &mut import.problems);
    import.scenario.retain_jobs(|job| !faulty[job.index()]);
    let mut faulty = faulty.into_iter();
    rows.retain(|_| faulty.next() == Some(false));
    import.problems.sort_by(|a, b| (&a.source, a.row).cmp(&(&b.source, b.row)));
}

/// Whether a comma parts two classes or belongs to one is known only once the jobs are.
fn split_class_lists(scenario: &mut Scenario) {
    let known: FxHashSet<String> = scenario.job_classes().iter().map(|class| class_key(class)).collect();
    for id in scenario.machines.ids() {
        let machine = &mut scenario.machines[id];
        for list in [&mut machine.accepts, &mut machine.blocks_for] {
            *list = split_typed_list(&join_list(list.drain(..)), |item| known.contains(&class_key(item)));
        }
    }
}

/// Gives class names that differ only in case or spacing one spelling: the machines' own, or else the first.
fn unify_classes(scenario: &mut Scenario, notes: &mut Vec<String>) {
    let mut spellings: FxHashMap<String, String> = FxHashMap::default();
    let mut unify = |class: &mut String| {
        let spelling = spellings.entry(class_key(class)).or_insert_with(|| class.clone());
        if class != spelling {
            let note = format!("the class \"{class}\" was taken to be \"{spelling}\"");
            notes.extend((notes.len() < 20 && !notes.contains(&note)).then_some(note));
            class.clone_from(spelling);
        }
    };
    for id in scenario.machines.ids() {
        let machine = &mut scenario.machines[id];
        machine.accepts.iter_mut().chain(&mut machine.blocks_for).for_each(&mut unify);
    }
    for id in scenario.jobs.ids() {
        let Job { class, .. } = &mut scenario.jobs[id];
        if !class.is_empty() {
            unify(class);
        }
    }
}
