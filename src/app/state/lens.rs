//! How a scenario is looked at, whatever the plan: which days, and with which labels and colours.

use std::sync::{Arc, OnceLock};

use crate::files::{JobColumn, Labels, Legend, Marking};
use crate::model::{DayFilter, Scenario};

pub struct Lens {
    pub scenario: Arc<Scenario>,
    pub days: DayFilter,
    pub marking: Marking,
    pub legend: Legend,
    labels: OnceLock<Labels>,
    columns: OnceLock<Vec<JobColumn>>,
}

impl Lens {
    pub fn new(scenario: Arc<Scenario>, days: DayFilter, marking: Marking) -> Self {
        let legend = Legend::new(&scenario, &marking.colour);
        Self {
            scenario,
            days,
            marking,
            legend,
            labels: OnceLock::new(),
            columns: OnceLock::new(),
        }
    }

    /// Those that could give labels and colours.
    pub fn columns(&self) -> &[JobColumn] {
        self.columns.get_or_init(|| JobColumn::all(&self.scenario))
    }

    /// Those of the jobs in view. They are sorted only once a bar is wide enough to have one.
    pub fn labels(&self) -> &Labels {
        self.labels.get_or_init(|| {
            let jobs = self
                .scenario
                .job_ids()
                .filter(|&job| self.days.shows(self.scenario.wanted_period(job)));
            Labels::new(jobs.map(|job| (job, self.marking.label_of(&self.scenario, job))))
        })
    }
}
