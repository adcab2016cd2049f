//! The kind of scenario whose jobs have fixed times.

use std::collections::BTreeSet;

use super::clock::{Clock, Period, Span};
use super::goal::FixedGoal;
use super::job::{Fit, Job};
use super::list::{Id, JobId, List, MachineId, ResourceId};
use super::machine::Machine;
use super::resource::Resource;
use super::stays::Stay;
use super::words::{Words, first_few};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FixedScenario {
    pub words: Words,
    pub clock: Clock,
    pub goal: FixedGoal,
    pub jobs: List<JobId, Job>,
    pub machines: List<MachineId, Machine>,
    pub resources: List<ResourceId, Resource>,
    /// Above zero. See [`Self::step`].
    pub step: Option<Span>,
    /// Whether the machines only stand in for real ones, which the table did not name.
    pub has_made_up_machines: bool,
}

impl FixedScenario {
    /// `job` on `machine`, at its pinned start or else its own.
    pub fn stay(&self, job: JobId, machine: MachineId) -> Stay {
        let own = &self.jobs[job];
        self.stay_at(job, machine, own.pinned_start.unwrap_or(own.start))
    }

    /// Fills in what follows from the rest. Whatever reads or edits a scenario calls this before it validates.
    pub fn settle(&mut self) {
        self.start_unbooked_jobs();
        self.gather_resources();
    }

    pub fn job_name(&self, job: JobId) -> &str {
        &self.jobs[job].name
    }

    /// Whether every legal plan has to place `job`.
    pub fn must_place(&self, job: JobId) -> bool {
        let job = &self.jobs[job];
        self.goal == FixedGoal::Machines
            || job.required
            || job.pin.is_some()
            || job.pinned_start.is_some()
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

    /// From the earliest start to the latest end.
    pub fn horizon(&self) -> Option<Period> {
        self.jobs.values().map(Job::reach).reduce(Period::join)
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

    pub fn machine_names(&self, machines: &[MachineId], most: usize) -> String {
        first_few(
            machines
                .iter()
                .map(|&machine| self.machines[machine].name.as_str()),
            most,
        )
    }

    /// Removes the other machines, and every pin, value and block that names one. Returns the new position of each.
    pub(super) fn retain_machines(
        &mut self,
        keep: impl Fn(MachineId) -> bool,
    ) -> Vec<Option<MachineId>> {
        let kept = self.machines.retain(keep);
        let renumber = |machine: MachineId| kept[machine.index()];
        for machine in self.machines.values_mut() {
            machine.blocks = machine
                .blocks
                .iter()
                .filter_map(|&other| renumber(other))
                .collect();
        }
        for job in self.jobs.values_mut() {
            job.pin = job.pin.and_then(renumber);
            for (machine, fit) in std::mem::take(&mut job.fits).special() {
                if let Some(machine) = renumber(machine) {
                    job.fits.set(machine, fit);
                }
            }
        }
        kept
    }
}
