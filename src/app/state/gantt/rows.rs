//! The rows of a chart, and their bars.

use std::cmp::Reverse;
use std::sync::OnceLock;

use crate::state::view_model::ViewModel;
use files::BarLook;
use model::{
    FixedScenario, JobId, MachineId, Occupancy, Period, ResourceId, Run, Span, Station, Stays,
};

pub struct ChartRow {
    pub kind: RowKind,
    /// In order of start.
    pub bars: Vec<Bar>,
    longest: Span,
    pub(super) load: OnceLock<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowKind {
    Machine(MachineId),
    /// One of the rows of a resource, or of the jobs that need none, with its number among them.
    Resource(Option<ResourceId>, usize),
    Station(Station),
    Task(JobId),
    LeftOut,
    /// A line in the table of the jobs that are left out and have no time of their own.
    Waiting(JobId),
}

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub job: JobId,
    pub period: Period,
    pub look: BarLook,
}

impl RowKind {
    pub fn machine(self) -> Option<MachineId> {
        match self {
            Self::Machine(machine) => Some(machine),
            _ => None,
        }
    }
}

impl ChartRow {
    pub fn during(&self, period: Period) -> impl Iterator<Item = &Bar> {
        let first = self
            .bars
            .partition_point(|bar| bar.period.start + self.longest <= period.start);
        self.bars[first..]
            .iter()
            .take_while(move |bar| bar.period.start < period.end)
            .filter(move |bar| bar.period.end > period.start)
    }
}

impl ViewModel {
    pub(super) fn row(
        &self,
        kind: RowKind,
        periods: impl IntoIterator<Item = (JobId, Period)>,
    ) -> ChartRow {
        let bar = |(job, period)| Bar {
            job,
            period,
            look: self.legend.look(job),
        };
        let bars: Vec<Bar> = periods.into_iter().map(bar).collect();
        let longest = bars
            .iter()
            .map(|bar| bar.period.length())
            .max()
            .unwrap_or_default();
        ChartRow {
            kind,
            bars,
            longest,
            load: OnceLock::new(),
        }
    }

    pub(super) fn rows_of_machines(
        &self,
        scenario: &FixedScenario,
        occupancy: &Occupancy,
    ) -> Vec<ChartRow> {
        let mut rows = Vec::new();
        for machine in scenario.machines.ids() {
            let stays = occupancy
                .lane(machine)
                .iter()
                .filter(|stay| self.days.shows(stay.period));
            rows.push(self.row(
                RowKind::Machine(machine),
                stays.map(|stay| (stay.job, stay.period)),
            ));
        }
        rows
    }

    pub(super) fn rows_of_resources(
        &self,
        scenario: &FixedScenario,
        stays: &Stays,
    ) -> Vec<ChartRow> {
        let mut rows = Vec::new();
        for (resource, own) in scenario.rows_by_resource(stays, self.days) {
            for (number, bars) in own.into_iter().enumerate() {
                rows.push(self.row(RowKind::Resource(resource, number), bars));
            }
        }
        rows
    }

    /// The required jobs first, then by value, and then by target.
    pub(super) fn rows_of_waiting(
        &self,
        scenario: &FixedScenario,
        mut jobs: Vec<JobId>,
    ) -> Vec<ChartRow> {
        let target = scenario.targets();
        jobs.sort_by_cached_key(|&id| {
            let job = &scenario.jobs[id];
            (
                !job.required,
                Reverse(job.value),
                target(id).map_or((true, None), |day| (false, Some(day))),
                job.reach(),
            )
        });
        Vec::from_iter(
            jobs.into_iter()
                .map(|job| self.row(RowKind::Waiting(job), [(job, scenario.jobs[job].period())])),
        )
    }

    pub(super) fn rows_of_runs(&self, runs: &[Run]) -> Vec<ChartRow> {
        let mut rows = Vec::new();
        for own in runs.chunk_by(|a, b| a.station == b.station) {
            rows.push(self.row(
                RowKind::Station(own[0].station),
                own.iter().map(|run| (run.job, run.period)),
            ));
        }
        for run in runs.iter().filter(|run| run.station == Station::Only) {
            rows.push(self.row(RowKind::Task(run.job), [(run.job, run.period)]));
        }
        rows
    }
}
