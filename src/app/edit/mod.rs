//! Every change that a user can make to a scenario. Each is one undo step, and is made in full or refused.

mod cells;
mod eligibility;
mod notes;
mod rows;
mod starts;
mod times;
mod timing;

pub use cells::{Cell, Column};
pub use rows::Table;
pub use starts::Leeway;

use crate::model::{
    Fit, FixedScenario, Goal, JobField, JobId, Location, Machine, MachineField, MachineId, OfKind,
    Period, Plan, ResourceField, ResourceId, Scenario, Schedule, SequencingScenario, Span, Stay,
    TaskField, Time, Words, Zone,
};

#[derive(Clone, Debug)]
pub enum Edit {
    JobCells {
        cells: Vec<Cell<JobField>>,
        /// For rows that are added, as in [`Self::AddJob`].
        new_start: Option<Time>,
    },
    MachineCells(Vec<Cell<MachineField>>),
    ResourceCells(Vec<Cell<ResourceField>>),
    TaskCells(Vec<Cell<TaskField>>),
    /// It starts at this time, or else with the last job.
    AddJob(Option<Time>),
    AddMachine,
    AddResource,
    /// Adds or removes a column of notes.
    Notes {
        table: Table,
        heading: String,
        is_wanted: bool,
    },
    DuplicateJobs(Vec<JobId>),
    DuplicateMachines(Vec<MachineId>),
    DuplicateResources(Vec<ResourceId>),
    DeleteJobs(Vec<JobId>),
    DeleteMachines(Vec<MachineId>),
    DeleteResources(Vec<ResourceId>),
    Allow {
        pairs: Vec<(JobId, MachineId)>,
        allowed: bool,
    },
    Accept {
        pairs: Vec<(String, MachineId)>,
        accepted: bool,
    },
    Fits(Vec<(JobId, MachineId, Fit)>),
    /// Gives jobs these stays, or takes them off, in the first plan. A pin goes with its job.
    Place(Vec<(JobId, Option<Stay>)>),
    Reorder(Vec<JobId>),
    /// Pins jobs to machines, or takes their pins away, that of the start too.
    Pin(Vec<(JobId, Option<MachineId>)>),
    /// Pins jobs to the machines of these stays and, where they could have others, to their starts.
    PinStays(Vec<Stay>),
    UnpinStarts(Vec<JobId>),
    /// Moves jobs in time, with their windows.
    Shift(Vec<JobId>, Span),
    Leeway(Vec<JobId>, Leeway),
    /// The distance between the starts in a window.
    Step(Option<Span>),
    /// Lets a job have the times of this stay, and puts it there.
    Fit(Stay),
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

/// Why an edit cannot be made, and the cell that is at fault, if one is.
pub struct Mistake {
    pub location: Option<Location>,
    pub cause: String,
}

impl Mistake {
    fn at(location: Location) -> impl Fn(String) -> Self {
        move |cause| Self {
            location: Some(location),
            cause,
        }
    }
}

impl From<String> for Mistake {
    fn from(cause: String) -> Self {
        Self {
            location: None,
            cause,
        }
    }
}

impl Edit {
    /// The scenario after this edit, or why it cannot be made.
    pub fn applied(&self, scenario: &Scenario) -> Result<Scenario, String> {
        self.tried(scenario).map_err(|mistake| mistake.cause)
    }

    /// As [`Self::applied`], and says where the mistake is.
    pub fn tried(&self, scenario: &Scenario) -> Result<Scenario, Mistake> {
        let mut changed = scenario.clone();
        self.apply(&mut changed)?;
        changed.refit_plans();
        changed
            .faults()
            .into_iter()
            .next()
            .map_or(Ok(changed), |fault| {
                Err(Mistake::at(fault.location)(fault.cause))
            })
    }

    fn apply(&self, scenario: &mut Scenario) -> Result<(), Mistake> {
        match self {
            Self::JobCells { cells, new_start } => {
                cells::set_job_cells(scenario, cells, *new_start)?
            }
            Self::MachineCells(cells) => cells::set_machine_cells(scenario, cells)?,
            Self::ResourceCells(cells) => cells::set_resource_cells(fixed(scenario)?, cells)?,
            Self::TaskCells(cells) => cells::set_task_cells(scenario, cells)?,
            Self::AddJob(start) => rows::add_jobs(scenario, 1, *start),
            Self::AddMachine => rows::add_machines(fixed(scenario)?, 1),
            Self::AddResource => rows::add_resources(fixed(scenario)?, 1),
            Self::Notes {
                table,
                heading,
                is_wanted,
            } => notes::set_column(scenario, *table, heading, *is_wanted),
            Self::DuplicateJobs(jobs) => rows::duplicate_jobs(scenario, jobs),
            Self::DuplicateMachines(machines) => {
                rows::duplicate_machines(fixed(scenario)?, machines)
            }
            Self::DuplicateResources(resources) => {
                rows::duplicate_resources(fixed(scenario)?, resources)
            }
            Self::DeleteResources(resources) => {
                fixed(scenario)?.retain_resources(rows::not_among(resources))
            }
            Self::DeleteJobs(jobs) => scenario.retain_jobs(rows::not_among(jobs)),
            Self::DeleteMachines(machines) => scenario.retain_machines(rows::not_among(machines)),
            Self::Allow { pairs, allowed } => eligibility::allow(fixed(scenario)?, pairs, *allowed),
            Self::Accept { pairs, accepted } => {
                eligibility::accept(fixed(scenario)?, pairs, *accepted)
            }
            Self::Fits(fits) => {
                let jobs = &mut fixed(scenario)?.jobs;
                for &(job, machine, fit) in fits {
                    jobs[job].fits.set(machine, fit);
                }
            }
            Self::Place(moves) => place(scenario, moves)?,
            Self::Reorder(order) => {
                sequencing(scenario)?;
                scenario.keep_plan(Plan::unproved(
                    Plan::BY_HAND,
                    Schedule::Order(order.clone()),
                ));
            }
            Self::Pin(pins) => {
                let jobs = &mut fixed(scenario)?.jobs;
                for &(job, pin) in pins {
                    jobs[job].pin = pin;
                    jobs[job].pinned_start = pin.and(jobs[job].pinned_start);
                }
            }
            Self::PinStays(stays) => starts::pin(fixed(scenario)?, stays),
            Self::UnpinStarts(jobs) => {
                let own = fixed(scenario)?;
                for &job in jobs {
                    own.jobs[job].pinned_start = None;
                }
            }
            Self::Shift(jobs, by) => starts::shift(scenario, jobs, *by)?,
            Self::Leeway(jobs, leeway) => leeway.give(fixed(scenario)?, jobs)?,
            Self::Step(step) => starts::set_step(fixed(scenario)?, *step)?,
            Self::Fit(stay) => {
                fixed(scenario)?.allow_start(stay.job, stay.period.start);
                place(scenario, &[(stay.job, Some(*stay))])?;
            }
            Self::Close(machine, period) => {
                close(&mut fixed(scenario)?.machines[*machine], *period)
            }
            Self::Reopen(machine, period) => fixed(scenario)?.machines[*machine]
                .closed
                .retain(|other| other != period),
            Self::Goal(goal) => rows::change_goal(scenario, *goal)?,
            Self::Names { title, words, zone } => {
                scenario.title.clone_from(title);
                scenario.words_mut().clone_from(words);
                if let Some(scenario) = scenario.fixed_mut() {
                    scenario.set_zone(*zone);
                }
            }
            Self::KeepMachines => fixed(scenario)?.has_made_up_machines = false,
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

fn fixed(scenario: &mut Scenario) -> Result<&mut FixedScenario, String> {
    scenario
        .fixed_mut()
        .ok_or_else(|| "it needs jobs with fixed times".to_owned())
}

fn sequencing(scenario: &mut Scenario) -> Result<&mut SequencingScenario, String> {
    SequencingScenario::of_mut(scenario).ok_or_else(|| "it needs a sequencing scenario".to_owned())
}

fn place(scenario: &mut Scenario, moves: &[(JobId, Option<Stay>)]) -> Result<(), String> {
    let mut stays = scenario.shown_stays().cloned().unwrap_or_default();
    let own = fixed(scenario)?;
    for &(job, stay) in moves {
        stays.remove(job);
        if let Some(stay) = stay {
            stays.add(stay);
        }
        if own.jobs[job].pin.is_some() {
            own.jobs[job].pin = stay.map(|stay| stay.machine);
        }
        if own.jobs[job].pinned_start.is_some() {
            own.jobs[job].pinned_start = stay.map(|stay| stay.period.start);
        }
    }
    scenario.keep_plan(Plan::unproved(Plan::BY_HAND, Schedule::Stays(stays)));
    Ok(())
}

/// Closures that touch `period` become one with it.
fn close(machine: &mut Machine, period: Period) {
    let closed = &mut machine.closed;
    let touching = closed.extract_if(.., |other| {
        other.start <= period.end && period.start <= other.end
    });
    let joined = touching.fold(period, Period::join);
    closed.insert(closed.partition_point(|other| *other < joined), joined);
}
