//! Typing into, adding and copying the rows of the tables.

use rustc_hash::FxHashSet;

use crate::model::{
    Clock, Field, FixedScenario, Goal, Id, Job, JobField, JobId, Kind, Machine, MachineField,
    MachineId, MachineNames, Noun, Scenario, Schedule, SequenceGoal, SequencingScenario, Span,
    Stamp, Task, TaskField, Time, capitalised, join_list, typed_classes,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Jobs,
    Machines,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column<F> {
    Field(F),
    Note(String),
}

#[derive(Clone, Debug)]
pub struct Cell<F: Field> {
    pub row: F::Id,
    pub column: Column<F>,
    pub text: String,
}

fn set_cells<F: Field>(
    scenario: &mut F::Owner,
    cells: &[Cell<F>],
    clock: Clock,
    machines: &MachineNames,
) -> Result<(), String> {
    for cell in cells {
        let row = &mut F::rows_mut(scenario)[cell.row];
        match &cell.column {
            Column::Field(field) => field.set(row, &cell.text, clock, machines)?,
            Column::Note(heading) if cell.text.is_empty() => _ = F::notes_mut(row).remove(heading),
            Column::Note(heading) => {
                _ = F::notes_mut(row).insert(heading.clone(), cell.text.clone())
            }
        }
    }
    Ok(())
}

pub fn set_task_cells(
    scenario: &mut SequencingScenario,
    cells: &[Cell<TaskField>],
) -> Result<(), String> {
    set_cells(scenario, cells, Clock::Numbers, &MachineNames::default())
}

/// Lists of classes may be typed with commas, and in any case.
pub fn set_machine_cells(
    scenario: &mut FixedScenario,
    cells: &[Cell<MachineField>],
) -> Result<(), String> {
    let classes = scenario.job_classes();
    let mut cells = cells.to_vec();
    for cell in &mut cells {
        if matches!(
            cell.column,
            Column::Field(MachineField::Accepts | MachineField::BlocksFor)
        ) {
            cell.text = join_list(typed_classes(&cell.text, &classes).into_iter());
        }
    }
    set_cells(
        scenario,
        &cells,
        scenario.clock,
        &MachineNames::of(scenario),
    )
}

/// As in a calendar: a time without a date keeps the job's date, `0830` will do, and a start past the end takes the end
/// along.
pub fn set_job_cells(scenario: &mut FixedScenario, cells: &[Cell<JobField>]) -> Result<(), String> {
    let (times, others): (Vec<_>, Vec<_>) = cells
        .iter()
        .cloned()
        .partition(|cell| matches!(cell.column, Column::Field(JobField::Start | JobField::End)));
    let clock = scenario.clock;
    for cell in times {
        let (job, is_start) = (
            &mut scenario.jobs[cell.row],
            cell.column == Column::Field(JobField::Start),
        );
        let stamp = if clock == Clock::Numbers {
            Stamp::parse(&cell.text)
        } else {
            Stamp::parse_on_clock(&cell.text)
        };
        let time = match stamp? {
            Stamp::TimeOfDay(time) if clock.has_days() => clock.true_time(
                clock
                    .wall(if is_start { job.start } else { job.end })
                    .floor(Span::DAY)
                    + time,
            ),
            stamp => stamp.on(clock, None)?,
        };
        if !is_start {
            job.end = time;
            continue;
        }
        if time >= job.end {
            job.end = time + job.length();
        }
        job.start = time;
    }
    set_cells(scenario, &others, clock, &MachineNames::of(scenario))
}

pub fn not_among<I: Id>(ids: &[I]) -> impl Fn(I) -> bool + use<I> {
    let ids: FxHashSet<I> = ids.iter().copied().collect();
    move |id| !ids.contains(&id)
}

/// `stem` and the first number, counting on from the names there are, that is not taken.
pub fn fresh_name<'a>(stem: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let taken: FxHashSet<&str> = taken.collect();
    (taken.len() + 1..)
        .map(|number| format!("{stem}{number}"))
        .find(|name| !taken.contains(name.as_str()))
        .unwrap_or_default()
}

fn stem(noun: &Noun) -> String {
    capitalised(&noun.one) + " "
}

pub fn add_machine(scenario: &mut FixedScenario) {
    let taken = scenario
        .machines
        .values()
        .map(|machine| machine.name.as_str());
    let name = fresh_name(&stem(&scenario.words.machine), taken);
    scenario.machines.push(Machine::named(&name));
}

pub fn add_job(scenario: &mut Scenario) {
    let known = scenario.job_count();
    let name = fresh_name(
        &stem(&scenario.words().job),
        scenario.job_ids().map(|job| scenario.job_name(job)),
    );
    match &mut scenario.kind {
        Kind::Fixed(own) => own.jobs.push(new_job(own, &name)),
        Kind::Sequencing(own) => own.tasks.push(new_task(own, &name)),
    };
    scenario.queue_new_tasks(known);
}

/// It starts with the last job or, if it is the first, in the morning.
fn new_job(scenario: &FixedScenario, name: &str) -> Job {
    let clock = scenario.clock;
    let (length, morning) = if clock == Clock::Numbers {
        (Span::UNIT.times(10), Span::ZERO)
    } else {
        (Span::HOUR, Span::HOUR.times(8))
    };
    let today = if clock.has_dates() {
        Time::whole(jiff::Timestamp::now().as_second()).floor(Span::DAY)
    } else {
        Time(0)
    };
    let start = scenario
        .jobs
        .values()
        .last()
        .map_or(clock.true_time(today + morning), |last| last.start);
    Job::new(name, start, start + length)
}

/// On one machine, it is due when it would end if it ran last.
fn new_task(scenario: &SequencingScenario, name: &str) -> Task {
    let length = Span::UNIT.times(10);
    if scenario.goal == SequenceGoal::Makespan {
        return Task {
            first: length,
            second: length,
            ..Task::named(name)
        };
    }
    let due = scenario
        .tasks
        .values()
        .fold(Time(0) + length, |due, task| due + task.duration);
    Task {
        duration: length,
        due,
        ..Task::named(name)
    }
}

/// A name for a copy of `name`, which is then taken too.
fn copy_name(name: &str, taken: &mut FxHashSet<String>) -> String {
    let stem = name
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once(" ("))
        .filter(|(_, number)| number.parse::<u32>().is_ok())
        .map_or(name, |(stem, _)| stem);
    (2..)
        .map(|number| format!("{stem} ({number})"))
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

pub fn duplicate_jobs(scenario: &mut Scenario, jobs: &[JobId]) {
    let known = scenario.job_count();
    let mut taken = scenario
        .job_ids()
        .map(|job| scenario.job_name(job).to_owned())
        .collect();
    for &job in jobs {
        let name = copy_name(scenario.job_name(job), &mut taken);
        match &mut scenario.kind {
            Kind::Fixed(own) => own.jobs.push(Job {
                name,
                pin: None,
                ..own.jobs[job].clone()
            }),
            Kind::Sequencing(own) => own.tasks.push(Task {
                name,
                ..own.tasks[job].clone()
            }),
        };
    }
    scenario.queue_new_tasks(known);
}

pub fn duplicate_machines(scenario: &mut FixedScenario, machines: &[MachineId]) {
    let mut taken = scenario
        .machines
        .values()
        .map(|machine| machine.name.clone())
        .collect();
    for &machine in machines {
        let name = copy_name(&scenario.machines[machine].name, &mut taken);
        scenario.add_machine_like(machine, name);
    }
}

/// Between one machine and two, the lengths that the new goal needs are taken from those of the old, if they are
/// missing.
pub fn change_goal(scenario: &mut Scenario, goal: Goal) -> Result<(), String> {
    if !scenario.set_goal(goal) {
        return Err("the goal is for another kind of scenario".to_owned());
    }
    let Kind::Sequencing(own) = &mut scenario.kind else {
        return Ok(());
    };
    for Task {
        duration,
        first,
        second,
        ..
    } in own.tasks.values_mut()
    {
        let known = (*duration).max(*first);
        let needed = if goal == Goal::Makespan {
            vec![first, second]
        } else {
            vec![duration]
        };
        for length in needed {
            if *length == Span::ZERO {
                *length = known;
            }
        }
    }
    for plan in &mut scenario.plans {
        if let Schedule::Order(order) = &mut plan.schedule {
            own.complete(order);
        }
    }
    Ok(())
}
