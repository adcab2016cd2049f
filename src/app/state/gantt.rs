//! A scenario and one plan, arranged once for drawing, so that a frame does no more than paint.

use std::sync::Arc;

use crate::model::{
    Clock, FixedScenario, Id, JobId, MachineId, Occupancy, Period, Planned, Report, Run, Scenario,
    Schedule, SequenceGoal, SequencingScenario, Span, Station, Stays, StrayClass, Time, check,
    stack,
};

pub struct Gantt {
    pub scenario: Arc<Scenario>,
    pub schedule: Arc<Schedule>,
    pub report: Report,
    /// For fixed times, one for each machine; for sequencing, the machines and then one for each task.
    pub rows: Vec<ChartRow>,
    pub left_out: Vec<JobId>,
    pub left_out_rows: Vec<ChartRow>,
    /// Whether each job breaks a rule where it stands.
    pub is_faulty: Vec<bool>,
    pub horizon: Period,
    details: Details,
}

/// What is worked out for only one kind of scenario.
enum Details {
    Fixed {
        occupancy: Occupancy,
        classes: Vec<String>,
        strays: Vec<StrayClass>,
        levels: Levels,
    },
    Sequencing {
        runs: Vec<Run>,
    },
}

/// How many jobs run, and how many machines are open, from each moment on.
pub struct Levels {
    pub demand: Vec<(Time, i32)>,
    pub capacity: Vec<(Time, i32)>,
}

pub enum GanttOfKind<'a> {
    Fixed(FixedGantt<'a>),
    Sequencing(SequenceGantt<'a>),
}

/// What a [`Gantt`] knows of a plan with fixed times.
#[derive(Clone, Copy)]
pub struct FixedGantt<'a> {
    pub scenario: &'a FixedScenario,
    pub stays: &'a Stays,
    pub report: &'a Report,
    pub occupancy: &'a Occupancy,
    pub classes: &'a [String],
    /// In order of machine.
    pub strays: &'a [StrayClass],
    pub levels: &'a Levels,
}

/// What a [`Gantt`] knows of an order of tasks.
#[derive(Clone, Copy)]
pub struct SequenceGantt<'a> {
    pub scenario: &'a SequencingScenario,
    pub order: &'a [JobId],
    pub runs: &'a [Run],
}

pub struct ChartRow {
    pub kind: RowKind,
    /// In order of start.
    pub bars: Vec<Bar>,
    longest: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    Machine(MachineId),
    Station(Station),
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

/// Makes rows whose bars have the colour that the function gives their job.
struct RowMaker<F>(F);

impl<F: Fn(JobId) -> usize> RowMaker<F> {
    fn row(&self, kind: RowKind, periods: impl IntoIterator<Item = (JobId, Period)>) -> ChartRow {
        let bar = |(job, period)| Bar {
            job,
            period,
            class: self.0(job),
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
        }
    }

    fn of_machines(&self, scenario: &FixedScenario, occupancy: &Occupancy) -> Vec<ChartRow> {
        let mut rows = Vec::new();
        for machine in scenario.machines.ids() {
            let stays = occupancy.lane(machine).iter();
            rows.push(self.row(
                RowKind::Machine(machine),
                stays.map(|stay| (stay.job, stay.period)),
            ));
        }
        rows
    }

    fn of_runs(&self, runs: &[Run]) -> Vec<ChartRow> {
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

    fn of_left_out(&self, scenario: &Scenario, jobs: &[JobId]) -> Vec<ChartRow> {
        let wanted = jobs.iter().map(|&job| (job, scenario.wanted_period(job)));
        stack(wanted.collect())
            .into_iter()
            .map(|row| self.row(RowKind::LeftOut, row))
            .collect()
    }
}

impl Gantt {
    pub fn new(scenario: Arc<Scenario>, schedule: Arc<Schedule>) -> Self {
        let report = check(&scenario, &schedule);
        let left_out = scenario.left_out(&schedule);
        let (rows, left_out_rows, horizon);
        let details = match scenario.planned(&schedule) {
            Planned::Fixed(fixed, stays) => {
                let occupancy = Occupancy::new(fixed, stays);
                let classes = fixed.job_classes();
                let maker = RowMaker(|job: JobId| {
                    classes
                        .binary_search(&fixed.jobs[job].class)
                        .unwrap_or(classes.len())
                });
                rows = maker.of_machines(fixed, &occupancy);
                left_out_rows = maker.of_left_out(&scenario, &left_out);
                let periods = || periods_in(&rows).chain(periods_in(&left_out_rows));
                horizon = span_of(periods());
                let demand = steps(0, periods().map(|period| (period, 1)));
                let levels = Levels {
                    demand,
                    capacity: capacity(fixed, horizon),
                };
                Details::Fixed {
                    occupancy,
                    strays: fixed.stray_classes(&classes),
                    classes,
                    levels,
                }
            }
            Planned::Sequencing(sequencing, order) => {
                let runs = sequencing.timetable(order);
                let is_shop = sequencing.goal == SequenceGoal::Makespan;
                let maker = RowMaker(|job: JobId| if is_shop { job.index() } else { 0 });
                rows = maker.of_runs(&runs);
                left_out_rows = maker.of_left_out(&scenario, &left_out);
                let with_due_date = sequencing.tasks.values().filter(|_| !is_shop);
                let until_due = with_due_date.map(|task| Period {
                    start: Time(0),
                    end: task.due,
                });
                horizon = span_of(
                    periods_in(&rows)
                        .chain(periods_in(&left_out_rows))
                        .chain(until_due),
                );
                Details::Sequencing { runs }
            }
        };
        let mut is_faulty = vec![false; scenario.job_count()];
        if !scenario.plans.is_empty() {
            for job in report
                .violations
                .iter()
                .flat_map(|violation| violation.jobs())
            {
                is_faulty[job.index()] = true;
            }
        }
        Self {
            scenario,
            schedule,
            report,
            rows,
            left_out,
            left_out_rows,
            is_faulty,
            horizon,
            details,
        }
    }

    pub fn of_kind(&self) -> GanttOfKind<'_> {
        match (self.scenario.planned(&self.schedule), &self.details) {
            (
                Planned::Fixed(scenario, stays),
                Details::Fixed {
                    occupancy,
                    classes,
                    strays,
                    levels,
                },
            ) => {
                let report = &self.report;
                GanttOfKind::Fixed(FixedGantt {
                    scenario,
                    stays,
                    report,
                    occupancy,
                    classes,
                    strays,
                    levels,
                })
            }
            (Planned::Sequencing(scenario, order), Details::Sequencing { runs }) => {
                GanttOfKind::Sequencing(SequenceGantt {
                    scenario,
                    order,
                    runs,
                })
            }
            _ => unreachable!("the details are made from the scenario"),
        }
    }

    pub fn fixed(&self) -> Option<FixedGantt<'_>> {
        match self.of_kind() {
            GanttOfKind::Fixed(gantt) => Some(gantt),
            GanttOfKind::Sequencing(_) => None,
        }
    }

    pub fn sequencing(&self) -> Option<SequenceGantt<'_>> {
        match self.of_kind() {
            GanttOfKind::Fixed(_) => None,
            GanttOfKind::Sequencing(gantt) => Some(gantt),
        }
    }

    /// The name of the machine or the task that a row is for.
    pub fn row_name(&self, kind: RowKind) -> &str {
        match kind {
            RowKind::Machine(machine) => self
                .scenario
                .fixed()
                .map_or("", |fixed| &fixed.machines[machine].name),
            RowKind::Station(station) => station.name(),
            RowKind::Task(job) => self.scenario.job_name(job),
            RowKind::LeftOut => "",
        }
    }

    pub fn is_left_out(&self, job: JobId) -> bool {
        self.left_out.binary_search(&job).is_ok()
    }

    /// Where the job's first bar lies in time.
    pub fn period_of(&self, job: JobId) -> Period {
        match self.of_kind() {
            GanttOfKind::Fixed(gantt) => gantt.period_of(job),
            GanttOfKind::Sequencing(gantt) => {
                let run = gantt.runs.iter().find(|run| run.job == job);
                run.map_or_else(|| self.scenario.wanted_period(job), |run| run.period)
            }
        }
    }

    /// Why `job` is where it is, or is left out.
    pub fn reason(&self, job: JobId) -> String {
        let occupancy = self.fixed().map(|gantt| gantt.occupancy);
        crate::solve::reason(&self.scenario, &self.schedule, occupancy, job)
    }
}

impl FixedGantt<'_> {
    /// The job's first stay or, if it is left out, its own time.
    pub fn period_of(self, job: JobId) -> Period {
        self.stays
            .of(job)
            .first()
            .map_or_else(|| self.scenario.jobs[job].period(), |stay| stay.period)
    }
}

fn periods_in(rows: &[ChartRow]) -> impl Iterator<Item = Period> {
    rows.iter().flat_map(|row| &row.bars).map(|bar| bar.period)
}

/// From the first start to the last end, or a day if there is none.
fn span_of(periods: impl Iterator<Item = Period>) -> Period {
    periods.reduce(Period::join).unwrap_or(Period {
        start: Time(0),
        end: Time(0) + Span::DAY,
    })
}

fn capacity(scenario: &FixedScenario, horizon: Period) -> Vec<(Time, i32)> {
    let mut shut = Vec::new();
    if scenario.clock == Clock::Numbers || horizon.length() < Span::DAY.times(400) {
        for machine in scenario.machines.values() {
            shut.extend(machine.shut_during(horizon, scenario.clock));
        }
    }
    steps(
        scenario.machines.len() as i32,
        shut.into_iter().map(|period| (period, -1)),
    )
}

/// A level that starts at `base`, and that each period changes by its amount while it lasts.
fn steps(base: i32, periods: impl Iterator<Item = (Period, i32)>) -> Vec<(Time, i32)> {
    let mut changes = vec![(Time(i64::MIN), base)];
    for (period, by) in periods {
        changes.extend([(period.start, by), (period.end, -by)]);
    }
    changes.sort_unstable();
    let mut level = 0;
    let mut steps = Vec::new();
    for moment in changes.chunk_by(|a, b| a.0 == b.0) {
        level += moment.iter().map(|change| change.1).sum::<i32>();
        steps.push((moment[0].0, level));
    }
    steps
}
