//! Jobs, machines and the goal.

use std::collections::{BTreeMap, BTreeSet};

use super::clock::{Clock, Period, Span, Time};
use super::goal::Goal;
use super::hours::Opening;
use super::list::{Id, JobId, List, MachineId};
use super::number::Value;
use super::plan::{Plan, Schedule};
use super::sequence::Task;

/// Either jobs with fixed times and their machines or, under a sequencing goal, tasks to put in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub title: String,
    /// Tells it from other scenarios of the same title, and outlasts edits. Empty until it is opened or loaded.
    pub identity: String,
    pub words: Words,
    pub clock: Clock,
    pub goal: Goal,
    pub jobs: List<JobId, Job>,
    pub machines: List<MachineId, Machine>,
    /// Whether the machines only stand in for real ones, which the table did not name.
    pub has_made_up_machines: bool,
    pub tasks: List<JobId, Task>,
    /// The first is the one that is shown and exported.
    pub plans: Vec<Plan>,
    /// Other versions of this scenario, kept to compare with it. They have none of their own.
    pub variants: Vec<Scenario>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub name: String,
    pub start: Time,
    pub end: Time,
    pub value: Value,
    /// Empty for a job that every machine accepts.
    pub class: String,
    pub required: bool,
    /// The machine that must take this job.
    pub pin: Option<MachineId>,
    pub fits: Fits,
    /// Text that no rule reads, by column heading.
    pub notes: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    pub name: String,
    pub class: String,
    /// The job classes that it takes; empty for all.
    pub accepts: Vec<String>,
    pub max_work: Option<Span>,
    pub max_spread: Option<Span>,
    pub buffer: Span,
    /// Empty for a machine that is always open.
    pub open: Vec<Opening>,
    pub closed: Vec<Period>,
    pub cost: Value,
    /// The machines that must be empty while this one is occupied.
    pub blocks: Vec<MachineId>,
    /// The classes of this machine's jobs that block; empty for all.
    pub blocks_for: Vec<String>,
    pub notes: BTreeMap<String, String>,
}

/// What is special about one job on one machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Fit {
    #[default]
    Usual,
    Barred,
    Worth(Value),
}

/// A job's [`Fit`] on each machine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fits(Vec<Fit>);

/// What a scenario calls its things.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    pub job: Noun,
    pub machine: Noun,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Noun {
    pub one: String,
    pub many: String,
}

impl Noun {
    pub fn new(one: &str, many: &str) -> Self {
        Self {
            one: one.to_owned(),
            many: many.to_owned(),
        }
    }

    /// `1 gate`, `24 gates`.
    pub fn count(&self, count: usize) -> String {
        format!(
            "{count} {}",
            if count == 1 { &self.one } else { &self.many }
        )
    }
}

impl Default for Words {
    fn default() -> Self {
        Self {
            job: Noun::new("job", "jobs"),
            machine: Noun::new("machine", "machines"),
        }
    }
}

impl Fits {
    pub fn on(&self, machine: MachineId) -> Fit {
        self.0.get(machine.index()).copied().unwrap_or_default()
    }

    pub fn set(&mut self, machine: MachineId, fit: Fit) {
        if self.on(machine) == fit {
            return;
        }
        self.0
            .resize(self.0.len().max(machine.index() + 1), Fit::Usual);
        self.0[machine.index()] = fit;
        while self.0.last() == Some(&Fit::Usual) {
            self.0.pop();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The machines on which the fit is not the usual one.
    pub fn special(&self) -> impl Iterator<Item = (MachineId, Fit)> {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, fit)| **fit != Fit::Usual)
            .map(|(at, fit)| (MachineId::at(at), *fit))
    }
}

impl Job {
    pub fn new(name: &str, start: Time, end: Time) -> Self {
        Self {
            name: name.to_owned(),
            start,
            end,
            value: Value::ONE,
            class: String::new(),
            required: false,
            pin: None,
            fits: Fits::default(),
            notes: BTreeMap::new(),
        }
    }

    pub fn period(&self) -> Period {
        Period {
            start: self.start,
            end: self.end,
        }
    }

    pub fn length(&self) -> Span {
        self.end - self.start
    }

    /// The value on `machine`, whether or not the job may go there.
    pub fn value_on(&self, machine: MachineId) -> Value {
        if let Fit::Worth(value) = self.fits.on(machine) {
            value
        } else {
            self.value
        }
    }
}

impl Machine {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            class: String::new(),
            accepts: Vec::new(),
            max_work: None,
            max_spread: None,
            buffer: Span::ZERO,
            open: Vec::new(),
            closed: Vec::new(),
            cost: Value::ONE,
            blocks: Vec::new(),
            blocks_for: Vec::new(),
            notes: BTreeMap::new(),
        }
    }

    pub fn takes_class(&self, class: &str) -> bool {
        class.is_empty()
            || self.accepts.is_empty()
            || self.accepts.iter().any(|accepted| accepted == class)
    }

    /// Whether a job of `class` on this machine blocks its neighbours.
    pub fn blocks_with(&self, class: &str) -> bool {
        self.blocks_for.is_empty() || self.blocks_for.iter().any(|blocking| blocking == class)
    }
}

impl Scenario {
    /// Whether every legal plan has to place `job`.
    pub fn must_place(&self, job: JobId) -> bool {
        self.goal == Goal::Machines || self.jobs[job].required || self.jobs[job].pin.is_some()
    }

    /// Whether class and values allow the job on the machine. Hours, limits and pins are not asked.
    pub fn is_eligible(&self, job: JobId, machine: MachineId) -> bool {
        self.machines[machine].takes_class(&self.jobs[job].class)
            && self.jobs[job].fits.on(machine) != Fit::Barred
    }

    /// Adds a machine with the rules and values of `like`. Where it would stand is unknown, so it has no blocks.
    pub fn add_machine_like(&mut self, like: MachineId, name: String) -> MachineId {
        let new = self.machines.push(Machine {
            name,
            blocks: Vec::new(),
            ..self.machines[like].clone()
        });
        for job in self.jobs.ids() {
            if let fit @ (Fit::Barred | Fit::Worth(_)) = self.jobs[job].fits.on(like) {
                self.jobs[job].fits.set(new, fit);
            }
        }
        new
    }

    /// From the first start to the last end.
    pub fn horizon(&self) -> Option<Period> {
        self.jobs.values().map(Job::period).reduce(Period::join)
    }

    /// The job classes in use, sorted.
    pub fn job_classes(&self) -> Vec<String> {
        let classes: BTreeSet<&str> = self.jobs.values().map(|job| job.class.as_str()).collect();
        classes
            .into_iter()
            .filter(|class| !class.is_empty())
            .map(str::to_owned)
            .collect()
    }

    /// The number of jobs or tasks, whichever this scenario has.
    pub fn job_count(&self) -> usize {
        self.jobs.len() + self.tasks.len()
    }

    pub fn job_ids(&self) -> impl Iterator<Item = JobId> + use<> {
        (0..self.job_count()).map(JobId::at)
    }

    pub fn job_name(&self, job: JobId) -> &str {
        if self.goal.is_sequencing() {
            &self.tasks[job].name
        } else {
            &self.jobs[job].name
        }
    }

    pub fn find_job(&self, name: &str) -> Option<JobId> {
        self.job_ids().find(|&job| self.job_name(job) == name)
    }

    /// The names of `jobs`, the first few only if they are many.
    pub fn job_names(&self, jobs: &[JobId]) -> String {
        first_few(jobs.iter().map(|&job| self.job_name(job)), 12)
    }

    pub fn machine_names(&self, machines: &[MachineId], most: usize) -> String {
        first_few(
            machines
                .iter()
                .map(|&machine| self.machines[machine].name.as_str()),
            most,
        )
    }

    /// Removes the other jobs, from the plans too.
    pub fn retain_jobs(&mut self, keep: impl Fn(JobId) -> bool) {
        let kept = if self.goal.is_sequencing() {
            self.tasks.retain(keep)
        } else {
            self.jobs.retain(keep)
        };
        for plan in &mut self.plans {
            plan.schedule = plan.schedule.renumbered(|job| kept[job.index()], Some);
        }
    }

    /// Removes the other machines, and every pin, value, block and placement that names one.
    pub fn retain_machines(&mut self, keep: impl Fn(MachineId) -> bool) {
        let kept = self.machines.retain(keep);
        let renumber = |machine: MachineId| kept[machine.index()];
        for id in self.machines.ids() {
            self.machines[id].blocks = self.machines[id]
                .blocks
                .iter()
                .filter_map(|&other| renumber(other))
                .collect();
        }
        for id in self.jobs.ids() {
            let job = &mut self.jobs[id];
            job.pin = job.pin.and_then(renumber);
            for (machine, fit) in std::mem::take(&mut job.fits).special() {
                if let Some(machine) = renumber(machine) {
                    job.fits.set(machine, fit);
                }
            }
        }
        for plan in &mut self.plans {
            plan.schedule = plan.schedule.renumbered(Some, renumber);
        }
    }

    /// The schedule that places nothing, or that runs the tasks as they are listed.
    pub fn blank_schedule(&self) -> Schedule {
        if self.goal.is_sequencing() {
            Schedule::Order(self.job_ids().collect())
        } else {
            Schedule::Assignment(Default::default())
        }
    }

    /// Adds `plan` as the first, in place of any other of its name.
    pub fn keep_plan(&mut self, plan: Plan) {
        self.plans.retain(|other| other.name != plan.name);
        self.plans.insert(0, plan);
    }
}

fn first_few<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let more = names.len().saturating_sub(most);
    let shown = names.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}
