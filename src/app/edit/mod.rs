//! Every change that a user can make to a scenario. Each is one undo step, and is made whole or refused.

mod eligibility;
mod rows;

pub use rows::{Cell, Column, Table};

use crate::model::{
    Fit, Goal, JobField, JobId, MachineField, MachineId, Period, Plan, Scenario, Schedule, Span,
    TaskField, Words, Zone,
};

#[derive(Clone, Debug)]
pub enum Edit {
    JobCells(Vec<Cell<JobField>>),
    MachineCells(Vec<Cell<MachineField>>),
    TaskCells(Vec<Cell<TaskField>>),
    Add(Table),
    DuplicateJobs(Vec<JobId>),
    DuplicateMachines(Vec<MachineId>),
    DeleteJobs(Vec<JobId>),
    DeleteMachines(Vec<MachineId>),
    Allow {
        pairs: Vec<(JobId, MachineId)>,
        allowed: bool,
    },
    Accept {
        pairs: Vec<(String, MachineId)>,
        accepted: bool,
    },
    Fits(Vec<(JobId, MachineId, Fit)>),
    /// Puts jobs on machines, or takes them off, in the plan that is shown. A pin goes with its job.
    Place(Vec<(JobId, Option<MachineId>)>),
    Reorder(Vec<JobId>),
    Pin(Vec<(JobId, Option<MachineId>)>),
    Shift(Vec<JobId>, Span),
    Close(MachineId, Period),
    Reopen(MachineId, Period),
    Goal(Goal),
    Names {
        title: String,
        words: Words,
        zone: Option<Zone>,
    },
    /// Says that the machines which were made up are the right ones.
    KeepMachines,
    KeepPlan(Box<Plan>),
    ShowPlan(usize),
    DeletePlan(usize),
    AddVariant,
    SwitchToVariant(usize),
    DeleteVariant(usize),
    Replace(Box<Scenario>),
}

impl Edit {
    /// The scenario after this edit, or why it cannot be made.
    pub fn applied(&self, scenario: &Scenario) -> Result<Scenario, String> {
        let mut changed = scenario.clone();
        self.apply(&mut changed)?;
        changed
            .faults()
            .into_iter()
            .next()
            .map_or(Ok(changed), |fault| Err(fault.cause))
    }

    fn apply(&self, scenario: &mut Scenario) -> Result<(), String> {
        match self {
            Self::JobCells(cells) => rows::set_job_cells(scenario, cells)?,
            Self::MachineCells(cells) => rows::set_machine_cells(scenario, cells)?,
            Self::TaskCells(cells) => rows::set_cells(scenario, cells)?,
            Self::Add(table) => rows::add(scenario, *table),
            Self::DuplicateJobs(jobs) => rows::duplicate_jobs(scenario, jobs),
            Self::DuplicateMachines(machines) => rows::duplicate_machines(scenario, machines),
            Self::DeleteJobs(jobs) => scenario.retain_jobs(rows::not_among(jobs)),
            Self::DeleteMachines(machines) => scenario.retain_machines(rows::not_among(machines)),
            Self::Allow { pairs, allowed } => eligibility::allow(scenario, pairs, *allowed),
            Self::Accept { pairs, accepted } => eligibility::accept(scenario, pairs, *accepted),
            Self::Fits(fits) => fits
                .iter()
                .for_each(|&(job, machine, fit)| scenario.jobs[job].fits.set(machine, fit)),
            Self::Place(moves) => place(scenario, moves),
            Self::Reorder(order) => scenario.keep_plan(Plan::unproved(
                Plan::BY_HAND,
                Schedule::Order(order.clone()),
            )),
            Self::Pin(pins) => pins
                .iter()
                .for_each(|&(job, pin)| scenario.jobs[job].pin = pin),
            Self::Shift(jobs, by) => {
                for &job in jobs {
                    let job = &mut scenario.jobs[job];
                    (job.start, job.end) = (job.start + *by, job.end + *by);
                }
            }
            Self::Close(machine, period) => {
                let closed = &mut scenario.machines[*machine].closed;
                let joined = closed
                    .extract_if(.., |other| {
                        other.start <= period.end && period.start <= other.end
                    })
                    .fold(*period, Period::join);
                closed.insert(closed.partition_point(|other| *other < joined), joined);
            }
            Self::Reopen(machine, period) => scenario.machines[*machine]
                .closed
                .retain(|other| other != period),
            Self::Goal(goal) => rows::change_goal(scenario, *goal),
            Self::Names { title, words, zone } => {
                scenario.title.clone_from(title);
                scenario.words.clone_from(words);
                scenario.set_zone(*zone);
            }
            Self::KeepMachines => scenario.has_made_up_machines = false,
            Self::KeepPlan(plan) => scenario.keep_plan(Plan::clone(plan)),
            Self::ShowPlan(at) => scenario.plans[..=*at].rotate_right(1),
            Self::DeletePlan(at) => _ = scenario.plans.remove(*at),
            Self::AddVariant => {
                let original = Scenario {
                    variants: Vec::new(),
                    ..scenario.clone()
                };
                scenario.variants.push(original);
                let stem = scenario
                    .title
                    .split(", variant ")
                    .next()
                    .unwrap_or_default();
                scenario.title = rows::fresh_name(
                    &format!("{stem}, variant "),
                    scenario
                        .variants
                        .iter()
                        .map(|variant| variant.title.as_str()),
                );
            }
            Self::SwitchToVariant(at) => {
                let mut variants = std::mem::take(&mut scenario.variants);
                std::mem::swap(scenario, &mut variants[*at]);
                scenario.variants = variants;
            }
            Self::DeleteVariant(at) => _ = scenario.variants.remove(*at),
            Self::Replace(other) => *scenario = Scenario::clone(other),
        }
        Ok(())
    }
}

fn place(scenario: &mut Scenario, moves: &[(JobId, Option<MachineId>)]) {
    let mut assignment = scenario
        .plans
        .first()
        .map(|plan| plan.schedule.assignment().clone())
        .unwrap_or_default();
    for &(job, machine) in moves {
        assignment.set(job, machine);
        if scenario.jobs[job].pin.is_some() {
            scenario.jobs[job].pin = machine;
        }
    }
    scenario.keep_plan(Plan::unproved(
        Plan::BY_HAND,
        Schedule::Assignment(assignment),
    ));
}
