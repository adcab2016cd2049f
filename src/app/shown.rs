//! A scenario and one plan, arranged once for drawing, so that a frame does no more than paint.

use std::sync::Arc;

use crate::model::{
    Clock, Goal, Id, JobId, MachineId, Occupancy, Period, Report, Run, Scenario, Schedule, Span,
    Stage, StrayClass, Time, check, stack,
};

pub struct Shown {
    pub scenario: Arc<Scenario>,
    pub schedule: Arc<Schedule>,
    pub report: Report,
    pub occupancy: Occupancy,
    pub classes: Vec<String>,
    /// In order of machine.
    pub strays: Vec<StrayClass>,
    /// For fixed times, one for each machine; for sequencing, the machines and then one for each task.
    pub lanes: Vec<Lane>,
    pub left_out: Vec<JobId>,
    pub left_out_lanes: Vec<Lane>,
    pub runs: Vec<Run>,
    /// Whether each job breaks a rule where it stands.
    pub is_faulty: Vec<bool>,
    pub horizon: Period,
    /// How many jobs run, and how many machines are open, from each moment on.
    pub demand: Vec<(Time, i32)>,
    pub capacity: Vec<(Time, i32)>,
}

pub struct Lane {
    pub kind: LaneKind,
    /// In order of start.
    pub bars: Vec<Bar>,
    longest: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LaneKind {
    Machine(MachineId),
    Stage(Stage),
    Task(JobId),
    LeftOut,
}

#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub job: JobId,
    pub period: Period,
    /// Which colour it has.
    pub class: usize,
}

impl Lane {
    fn new(kind: LaneKind, bars: Vec<Bar>) -> Self {
        Self {
            kind,
            longest: bars
                .iter()
                .map(|bar| bar.period.length())
                .max()
                .unwrap_or_default(),
            bars,
        }
    }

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

impl Shown {
    pub fn new(scenario: Arc<Scenario>, schedule: Arc<Schedule>) -> Self {
        let (report, occupancy) = (
            check(&scenario, &schedule),
            Occupancy::new(&scenario, schedule.assignment()),
        );
        let (classes, runs, left_out) = (
            scenario.job_classes(),
            scenario.timetable(schedule.order()),
            scenario.left_out(&schedule),
        );
        let class = |job: JobId| match scenario.goal {
            Goal::Makespan => job.index(),
            goal if goal.is_sequencing() => 0,
            _ => classes
                .binary_search(&scenario.jobs[job].class)
                .unwrap_or(classes.len()),
        };
        let bar = |job, period| Bar {
            job,
            period,
            class: class(job),
        };
        let on_machine = |at| {
            Lane::new(
                LaneKind::Machine(at),
                occupancy
                    .lane(at)
                    .iter()
                    .map(|&job| bar(job, scenario.jobs[job].period()))
                    .collect(),
            )
        };
        let mut lanes: Vec<Lane> = scenario.machines.ids().map(on_machine).collect();
        for stage in runs.chunk_by(|a, b| a.stage == b.stage) {
            lanes.push(Lane::new(
                LaneKind::Stage(stage[0].stage),
                stage.iter().map(|run| bar(run.job, run.period)).collect(),
            ));
        }
        lanes.extend(
            runs.iter()
                .filter(|run| run.stage == Stage::Only)
                .map(|run| Lane::new(LaneKind::Task(run.job), vec![bar(run.job, run.period)])),
        );
        let waiting = stack(
            left_out
                .iter()
                .map(|&job| (job, scenario.wanted_period(job)))
                .collect(),
        );
        let left_out_lanes: Vec<Lane> = waiting
            .into_iter()
            .map(|row| {
                Lane::new(
                    LaneKind::LeftOut,
                    row.into_iter()
                        .map(|(job, period)| bar(job, period))
                        .collect(),
                )
            })
            .collect();

        let mut is_faulty = vec![false; scenario.job_count()];
        report
            .violations
            .iter()
            .flat_map(|violation| violation.jobs())
            .filter(|_| !scenario.plans.is_empty())
            .for_each(|job| is_faulty[job.index()] = true);
        let dues = scenario
            .tasks
            .values()
            .filter(|_| scenario.goal != Goal::Makespan)
            .map(|task| Period {
                start: Time(0),
                end: task.due,
            });
        let horizon = lanes
            .iter()
            .chain(&left_out_lanes)
            .flat_map(|lane| &lane.bars)
            .map(|bar| bar.period)
            .chain(dues)
            .reduce(Period::join);
        let horizon = horizon.unwrap_or(Period {
            start: Time(0),
            end: Time(0) + Span::DAY,
        });
        let demand = steps(0, scenario.jobs.values().map(|job| (job.period(), 1)));
        let is_brief = scenario.clock == Clock::Numbers || horizon.length() < Span::DAY.times(400);
        let shut = scenario
            .machines
            .values()
            .filter(|_| is_brief)
            .flat_map(|machine| machine.shut_during(horizon, scenario.clock));
        let capacity = steps(
            scenario.machines.len() as i32,
            shut.map(|period| (period, -1)),
        );
        Self {
            strays: scenario.stray_classes(&classes),
            scenario,
            schedule,
            report,
            occupancy,
            classes,
            lanes,
            left_out,
            left_out_lanes,
            runs,
            is_faulty,
            horizon,
            demand,
            capacity,
        }
    }

    pub fn machine_of(&self, job: JobId) -> Option<MachineId> {
        self.schedule.assignment().machine_of(job)
    }

    pub fn is_left_out(&self, job: JobId) -> bool {
        self.left_out.binary_search(&job).is_ok()
    }

    /// Where the job's first bar lies in time.
    pub fn period_of(&self, job: JobId) -> Period {
        self.runs
            .iter()
            .find(|run| run.job == job)
            .map_or_else(|| self.scenario.wanted_period(job), |run| run.period)
    }
}

/// A level that starts at `base`, and that each period changes by its amount while it lasts.
fn steps(base: i32, periods: impl Iterator<Item = (Period, i32)>) -> Vec<(Time, i32)> {
    let mut changes: Vec<(Time, i32)> = periods
        .flat_map(|(period, by)| [(period.start, by), (period.end, -by)])
        .chain([(Time(i64::MIN), base)])
        .collect();
    changes.sort_unstable();
    let mut level = 0;
    changes
        .chunk_by(|a, b| a.0 == b.0)
        .map(|moment| {
            level += moment.iter().map(|change| change.1).sum::<i32>();
            (moment[0].0, level)
        })
        .collect()
}
