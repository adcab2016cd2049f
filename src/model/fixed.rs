//! The kind of scenario whose jobs have fixed times.

use std::collections::BTreeSet;

use super::clock::{Clock, Period, Span};
use super::goal::FixedGoal;
use super::job::{Fit, Job};
use super::list::{Id, JobId, List, MachineId, ResourceId, RuleId};
use super::machine::Machine;
use super::number::Value;
use super::options::JobOption;
use super::resource::Resource;
use super::second_goal::SecondGoal;
use super::standing::StandingRule;
use super::stays::Stay;
use super::travel::Travel;
use super::words::{Words, first_few};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FixedScenario {
    pub words: Words,
    pub clock: Clock,
    pub goal: FixedGoal,
    pub jobs: List<JobId, Job>,
    pub machines: List<MachineId, Machine>,
    pub resources: List<ResourceId, Resource>,
    pub rules: List<RuleId, StandingRule>,
    pub travel: Travel,
    /// What each tow takes off the value. Not below zero.
    pub tow_cost: Value,
    /// The second goals that were chosen, each once. See [`Self::second_goals`].
    pub then: Option<Vec<SecondGoal>>,
    /// See [`Self::margin`].
    pub margin: Option<Span>,
    /// Above zero. See [`Self::step`].
    pub step: Option<Span>,
    /// Whether the machines only stand in for real ones, which the table did not name.
    pub has_made_up_machines: bool,
}

impl FixedScenario {
    /// `job` wholly on `machine`, at its pinned start or else its own.
    pub fn stay(&self, job: JobId, machine: MachineId) -> Stay {
        let own = &self.jobs[job];
        self.stay_at(job, machine, own.pinned_start.unwrap_or(own.start))
    }

    /// Fills in what follows from the rest. Whatever reads or edits a scenario calls this before it validates.
    pub fn settle(&mut self) {
        self.start_unbooked_jobs();
        self.gather_resources();
        self.sort_options();
        self.respell_places();
        self.apply_rules();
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

    /// Whether class, values, rules and options allow the job on the machine. Hours, limits and pins are not asked.
    pub fn is_eligible(&self, job: JobId, machine: MachineId) -> bool {
        let job = &self.jobs[job];
        self.machines[machine].takes_class(&job.class)
            && !job.is_barred_from(machine)
            && (job.options.is_empty() || !job.options_on(machine).is_empty())
    }

    /// Adds machines with the rules, values and options of `like`. Where they would stand is unknown, so they have no
    /// blocks.
    pub fn add_machines_like(
        &mut self,
        like: MachineId,
        names: impl IntoIterator<Item = String>,
    ) -> Vec<MachineId> {
        let model = Machine {
            blocks: Vec::new(),
            ..self.machines[like].clone()
        };
        let added = Vec::from_iter(names.into_iter().map(|name| {
            self.machines.push(Machine {
                name,
                ..model.clone()
            })
        }));
        for job in self.jobs.ids() {
            let (fit, options) = (
                self.jobs[job].fits.on(like),
                self.jobs[job].options_on(like).to_vec(),
            );
            for &machine in added
                .iter()
                .filter(|_| fit != Fit::Usual || !options.is_empty())
            {
                self.jobs[job].fits.set(machine, fit);
                self.jobs[job].options.extend(
                    options
                        .iter()
                        .map(|&option| JobOption { machine, ..option }),
                );
            }
        }
        self.apply_rules();
        added
    }

    /// From the earliest start to the latest end.
    pub fn horizon(&self) -> Option<Period> {
        let pace = self.slowest_pace();
        self.jobs
            .ids()
            .map(|job| self.reach_at(job, pace))
            .reduce(Period::join)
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

    /// Removes the other machines, and every pin, value, option and block that names one. Returns the new position of each.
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
            let had_options = !job.options.is_empty();
            job.options.retain_mut(|option| {
                renumber(option.machine)
                    .map(|new| option.machine = new)
                    .is_some()
            });
            // A job without options could go anywhere.
            for machine in self
                .machines
                .ids()
                .filter(|_| had_options && job.options.is_empty())
            {
                job.fits.set(machine, Fit::Barred);
            }
        }
        self.apply_rules();
        kept
    }
}
