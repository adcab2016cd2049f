//! The jobs, machines and resources that the user has selected.

use std::collections::BTreeSet;

use model::{JobId, MachineId, ResourceId, Time};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub jobs: BTreeSet<JobId>,
    pub machines: BTreeSet<MachineId>,
    pub resources: BTreeSet<ResourceId>,
    /// The start of the bar that was picked, which tells the stays of a towed job apart.
    pub moment: Option<Time>,
}

impl Selection {
    pub fn of_jobs(jobs: impl IntoIterator<Item = JobId>) -> Self {
        Self {
            jobs: jobs.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn of_bar(job: JobId, start: Option<Time>) -> Self {
        Self {
            moment: start,
            ..Self::of_jobs([job])
        }
    }

    pub fn of_machines(machines: impl IntoIterator<Item = MachineId>) -> Self {
        Self {
            machines: machines.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn of_resources(resources: impl IntoIterator<Item = ResourceId>) -> Self {
        Self {
            resources: resources.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The job, if exactly one is selected.
    pub fn job(&self) -> Option<JobId> {
        self.jobs.first().copied().filter(|_| self.jobs.len() == 1)
    }
}
