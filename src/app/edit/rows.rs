//! Typing into, adding and copying the rows of the tables.

use rustc_hash::FxHashSet;

use crate::app::widgets::capitalised;
use crate::model::{
    Clock, Field, Goal, Id, Job, JobField, JobId, Machine, MachineField, MachineId, MachineNames,
    Noun, Scenario, Schedule, Span, Stamp, Task, Time, join_list, typed_classes,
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

pub fn set_cells<F: Field>(scenario: &mut Scenario, cells: &[Cell<F>]) -> Result<(), String> {
    let (clock, machines) = (scenario.clock, MachineNames::of(scenario));
    for cell in cells {
        let row = &mut F::rows_mut(scenario)[cell.row];
        match &cell.column {
            Column::Field(field) => field.set(row, &cell.text, clock, &machines)?,
            Column::Note(heading) if cell.text.is_empty() => _ = F::notes_mut(row).remove(heading),
            Column::Note(heading) => {
                _ = F::notes_mut(row).insert(heading.clone(), cell.text.clone())
            }
        }
    }
    Ok(())
}

/// Lists of classes may be typed with commas, and in any case.
pub fn set_machine_cells(
    scenario: &mut Scenario,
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
    set_cells(scenario, &cells)
}

/// As in a calendar: a time without a date keeps the job's date, `0830` will do, and a start past the end takes the end
/// along.
pub fn set_job_cells(scenario: &mut Scenario, cells: &[Cell<JobField>]) -> Result<(), String> {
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
        (job.start, job.end) = match is_start {
            true if time >= job.end => (time, time + job.length()),
            true => (time, job.end),
            false => (job.start, time),
        };
    }
    set_cells(scenario, &others)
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

pub fn add(scenario: &mut Scenario, table: Table) {
    let stem = |noun: &Noun| capitalised(&noun.one) + " ";
    if table == Table::Machines {
        let name = fresh_name(
            &stem(&scenario.words.machine),
            scenario
                .machines
                .values()
                .map(|machine| machine.name.as_str()),
        );
        scenario.machines.push(Machine::named(&name));
        return;
    }
    let name = fresh_name(
        &stem(&scenario.words.job),
        scenario.job_ids().map(|job| scenario.job_name(job)),
    );
    if scenario.goal.is_sequencing() {
        let length = |counts: bool| Span::UNIT.times(if counts { 10 } else { 0 });
        let (duration, first) = (
            length(scenario.goal != Goal::Makespan),
            length(scenario.goal == Goal::Makespan),
        );
        let due = scenario
            .tasks
            .values()
            .fold(Time(0) + duration, |due, task| {
                due + if duration > Span::ZERO {
                    task.duration
                } else {
                    duration
                }
            });
        return add_task(
            scenario,
            Task {
                duration,
                due,
                first,
                second: first,
                ..Task::named(&name)
            },
        );
    }
    let (length, morning) = if scenario.clock == Clock::Numbers {
        (Span::UNIT.times(10), Span::ZERO)
    } else {
        (Span::HOUR, Span::HOUR.times(8))
    };
    let today = if scenario.clock.has_dates() {
        Time::whole(jiff::Timestamp::now().as_second()).floor(Span::DAY)
    } else {
        Time(0)
    };
    let start = scenario
        .jobs
        .values()
        .last()
        .map_or(scenario.clock.true_time(today + morning), |last| last.start);
    scenario.jobs.push(Job::new(&name, start, start + length));
}

fn add_task(scenario: &mut Scenario, task: Task) {
    let id = scenario.tasks.push(task);
    for plan in &mut scenario.plans {
        if let Schedule::Order(order) = &mut plan.schedule {
            order.push(id);
        }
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
    let mut taken = scenario
        .job_ids()
        .map(|job| scenario.job_name(job).to_owned())
        .collect();
    for &job in jobs {
        let name = copy_name(scenario.job_name(job), &mut taken);
        if scenario.goal.is_sequencing() {
            add_task(
                scenario,
                Task {
                    name,
                    ..scenario.tasks[job].clone()
                },
            );
        } else {
            scenario.jobs.push(Job {
                name,
                pin: None,
                ..scenario.jobs[job].clone()
            });
        }
    }
}

pub fn duplicate_machines(scenario: &mut Scenario, machines: &[MachineId]) {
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
pub fn change_goal(scenario: &mut Scenario, goal: Goal) {
    scenario.goal = goal;
    for id in scenario.tasks.ids() {
        let Task {
            duration,
            first,
            second,
            ..
        } = &mut scenario.tasks[id];
        let known = (*duration).max(*first);
        for length in if goal == Goal::Makespan {
            vec![first, second]
        } else {
            vec![duration]
        } {
            *length = if *length == Span::ZERO {
                known
            } else {
                *length
            };
        }
    }
    let ids: Vec<JobId> = scenario.tasks.ids().collect();
    for plan in &mut scenario.plans {
        if let Schedule::Order(order) = &mut plan.schedule {
            let is_missing = not_among(order);
            order.extend(ids.iter().filter(|&&job| is_missing(job)));
        }
    }
}
