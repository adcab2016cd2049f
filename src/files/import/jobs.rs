//! The table of jobs, of either kind.

use rustc_hash::{FxHashMap, FxHashSet};

use super::grades::{unmap_if_unreadable, unmap_words};
use super::heading::Heading;
use super::mapping::{
    DURATION, ENDS, LAST_DAY, MACHINE, NAME, NEEDS, OF_TIME, OF_WINDOW, SEQUENCE, WEEKDAYS,
};
use super::options::ImportOptions;
use super::places::{self, Known};
use super::question::Refusal;
use super::table::Table;
use super::timing::{self, Timed};
use super::{
    Import, hours, job_options, machines, names, needs, numbers, resources, stop_names, travel,
    turnarounds, values,
};
use crate::{Diagnostic, Source, limits};
use model::{
    Clock, Fault, Field, FixedScenario, Id, Job, JobClasses, JobField, List, Location, Machine,
    MachineNames, Noun, Plan, Schedule, SequenceGoal, SequencingScenario, Stays, Task, TaskField,
    class_key, join_list,
};

/// Finds what the columns hold and which of them are times.
pub fn survey(table: &mut Table, options: &ImportOptions, is_own: bool) -> Result<(), Refusal> {
    limits::at_most(table.rows.len(), limits::JOBS, "jobs")
        .map_err(|cause| table.problem(cause))?;
    if !is_own {
        table.take_day_rows();
    }
    let named = table.map_named(&options.columns, options.decimal);
    if !is_own {
        table.add_years();
    }
    table.survey();
    Ok(named?)
}

pub fn read_jobs(
    table: &mut Table,
    source: &Source,
    options: &ImportOptions,
    scenario: &mut FixedScenario,
    import: &mut Import,
) -> Result<(), Refusal> {
    let is_own = source.sheet("settings").is_some();
    survey(table, options, is_own)?;
    let mapped = timing::map_columns(table, is_own, &mut import.offers);
    let mut resources = resources::candidates(source, table.sheet, options);
    turnarounds::map_columns(table);
    needs::map_columns(table, !resources.is_empty());
    table.map_synonyms();
    mapped?;
    table.fill_days_down();
    table.keep_rows(&options.conditions, options.dates)?;
    if !options.keeps_cancelled && !is_own {
        import.offers.extend(table.drop_cancelled());
    }
    if !is_own {
        name_things(table, scenario);
    }
    unmap_words(table, options, import);
    let style = table.number_style(options);
    let (timed, times) = timing::read(table, options, style, import)?;
    import.offers.extend(table.gather_rows(&timed)?);
    let clock = times.conversion.clock;
    scenario.clock = clock;
    scenario.step = import.declared.step(options, clock)?;
    turnarounds::unmap_misfits(table, style, clock, &timed);
    turnarounds::unmap_misfit_tows(table, style, clock);
    let needs = needs::Reader::new(table, resources.iter().flat_map(resources::keys).collect());
    resources::retain_needed(&mut resources, source, table, &needs);
    let has_plan = machines::read(table, source, &resources, options, scenario, import)?;
    for mut listed in resources {
        if !is_own {
            hours::map_columns(&mut listed, clock);
        }
        resources::read(listed, options, scenario, import)?;
    }
    let journeys = travel::beside(source, table.sheet, options, scenario, timed.len(), import)?;
    let known = (!journeys.is_empty()).then(|| Known::of(journeys.places()));
    places::map_columns(table, known.as_ref(), is_own);
    if known.is_none() && !is_own && scenario.words.job.one != "flight" {
        places::note_idle_columns(table);
    }
    let machines = MachineNames::of(scenario);
    let note = unmap_if_unreadable(table, "pin", "a machine", |text| {
        machines.find(text).is_ok()
    });
    table.notes.extend(note);

    let fields: Vec<JobField> = JobField::ALL
        .iter()
        .copied()
        .filter(|field| {
            ![&OF_TIME[..], &OF_WINDOW, &[NEEDS]]
                .iter()
                .any(|keys| keys.contains(&field.key()))
        })
        .collect();
    table.note_numbers(&fields, style, scenario.clock);
    let reader = table.reader(&fields, options, style, scenario.clock);
    let (mut rows, mut is_read) = (Vec::new(), vec![false; table.rows.len()]);
    for Timed {
        row,
        last_row,
        period,
        window,
    } in timed
    {
        let mut job = Job::new(&format!("J{}", row + 1), period.start, period.end);
        is_read[row] = true;
        window.give_to(&mut job);
        match needs.read(table, &table.rows[row]) {
            Ok(names) => job.needs = names,
            Err(problem) => {
                import.problems.push(problem);
                continue;
            }
        }
        if !reader.fill(&mut job, &table.rows[row], &machines, &mut import.problems) {
            continue;
        } else if last_row != row {
            let last = &table.rows[last_row];
            match table.text(last, ENDS[1]) {
                Ok(place) if place.is_empty() && !table.mapping.has(SEQUENCE) => {}
                Ok(place) => job.destination = place.into_owned(),
                Err(cause) => {
                    import.problems.push(table.problem_in(last, ENDS[1], cause));
                    continue;
                }
            }
            if let Some(name) = table
                .text(last, NAME)
                .ok()
                .filter(|name| !name.is_empty() && *name != job.name)
            {
                job.name = format!("{}/{name}", job.name);
            }
        }
        scenario.jobs.push(job);
        rows.push(Some(row));
    }
    // A row whose times are wrong may have other faults, and all are listed at once.
    let bad: FxHashSet<usize> = import
        .problems
        .iter()
        .filter_map(|problem| problem.row)
        .collect();
    for (row, _) in table
        .rows
        .iter()
        .zip(is_read)
        .filter(|(row, is_read)| !is_read && bad.contains(&row.number))
    {
        reader.fill(
            &mut JobField::blank(""),
            row,
            &machines,
            &mut import.problems,
        );
    }
    let repeats = table.mapping.has(WEEKDAYS) || table.mapping.has(LAST_DAY);
    let must_differ = !repeats && table.heading_for(NAME).is_some_and(|own| own.plain == NAME);
    if let Some(example) = names::tell_apart(scenario, must_differ) {
        table.note(format!(
            "names that repeat were told apart, as in \"{example}\""
        ));
    }
    scenario.settle();
    // A pinned start may be that of an option, so it is judged once those are known.
    let is_of_pin =
        |fault: &Fault| matches!(fault.location, Location::Job(_, JobField::PinnedStart));
    let mut faults = scenario.faults();
    faults.retain(|fault| !is_of_pin(fault));
    drop_faulty::<JobField>(table, faults, &mut scenario.jobs, &mut rows, import);
    job_options::read(source, table, times, options, scenario, import)?;
    if scenario.jobs.values().any(|job| job.pinned_start.is_some()) {
        let faults = scenario.faults().into_iter().filter(is_of_pin).collect();
        drop_faulty::<JobField>(table, faults, &mut scenario.jobs, &mut rows, import);
    }
    table.sources = rows.iter().flatten().copied().collect();
    let mut plan = None;
    if has_plan {
        let machine = |row: Option<usize>| {
            machines
                .find(&table.text(&table.rows[row?], MACHINE).ok()?)
                .ok()
        };
        let stays: Stays = scenario
            .jobs
            .ids()
            .zip(rows)
            .filter_map(|(job, row)| Some(scenario.stay(job, machine(row)?)))
            .collect();
        import.scenario.plans.push(Plan::unproved(
            Plan::IMPORTED,
            Schedule::Stays(stays.clone()),
        ));
        plan = Some(stays);
    }
    if let Some(sheet) = source.sheet("values") {
        values::read(sheet, options, scenario, import)?;
    }
    tidy_classes(scenario, import);
    stop_names::apply(
        table,
        source,
        known.as_ref(),
        options.encoding.as_deref(),
        scenario,
    );
    // It joins only now, since every settling and every check would go through it.
    if known.is_some() {
        scenario.travel = journeys;
        scenario.settle();
    }
    if options.accepts_from_plan {
        let lack = || {
            table.problem(
                "no column gives a plan on these machines, so they have no classes to accept",
            )
        };
        machines::accept_as_planned(scenario, &plan.ok_or_else(lack)?);
    }
    Ok(())
}

pub fn read_tasks(
    table: &mut Table,
    options: &ImportOptions,
    scenario: &mut SequencingScenario,
    import: &mut Import,
) -> Result<(), Refusal> {
    limits::at_most(table.rows.len(), limits::JOBS, "jobs")
        .map_err(|cause| table.problem(cause))?;
    table.map_named(&options.columns, options.decimal)?;
    table.map_synonyms();
    table.survey();
    if options.machines.is_some() {
        return Err(table
            .problem("a sequencing objective brings its own machines")
            .advising("leave out --machines")
            .into());
    }
    if options.step.is_some() {
        return Err(table
            .problem("a sequencing objective has no windows")
            .advising("leave out --step")
            .into());
    }
    let needed = match scenario.goal {
        SequenceGoal::Makespan => [
            ("first", "the time on the first machine"),
            ("second", "the time on the second machine"),
        ],
        _ => [(DURATION, "the duration"), ("due", "the due date")],
    };
    for (key, what) in needed {
        table.need(key, what)?;
    }
    table.keep_rows(&options.conditions, options.dates)?;
    let note = unmap_if_unreadable(table, "weight", "a number", numbers::is_number);
    table.notes.extend(note);
    let style = table.number_style(options);
    table.note_numbers(TaskField::ALL, style, Clock::Numbers);
    let reader = table.reader(TaskField::ALL, options, style, Clock::Numbers);
    let mut rows = Vec::new();
    for (at, row) in table.rows.iter().enumerate() {
        let mut task = Task::named(&format!("J{}", at + 1));
        if reader.fill(
            &mut task,
            row,
            &MachineNames::default(),
            &mut import.problems,
        ) {
            scenario.tasks.push(task);
            rows.push(Some(at));
        }
    }
    drop_faulty::<TaskField>(
        table,
        scenario.faults(),
        &mut scenario.tasks,
        &mut rows,
        import,
    );
    table.sources = rows.into_iter().flatten().collect();
    Ok(())
}

/// Calls the jobs and the machines what their headings call them or imply, if that is in English.
fn name_things(table: &Table, scenario: &mut FixedScenario) {
    let stem = |key| table.heading_for(key).map_or(String::new(), Heading::stem);
    let jobs = ["flight", "trip", "operation", "task", "order", "booking"];

    let named = jobs.into_iter().find(|word| stem(NAME).starts_with(word));
    let implied = [("surgeon", "operation"), ("flt", "flight")];
    let implied = implied.into_iter().find(|(word, _)| table.mentions(word));
    if let Some(word) = named.or(implied.map(|(_, word)| word)) {
        scenario.words.job = Noun::new(word, &format!("{word}s"));
    }
    machines::name_them(&stem(MACHINE), scenario);
}

fn drop_faulty<F: Field>(
    table: &Table,
    faults: Vec<Fault>,
    jobs: &mut List<F::Id, F::Row>,
    rows: &mut Vec<Option<usize>>,
    import: &mut Import,
) {
    let faulty = table.report::<F>(faults, rows, &mut import.problems);
    jobs.retain(|job| !faulty[job.index()]);
    let mut faulty = faulty.into_iter();
    rows.retain(|_| faulty.next() == Some(false));
}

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
