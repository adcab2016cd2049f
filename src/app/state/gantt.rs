//! A scenario and one plan, arranged once for drawing, so that a frame does no more than paint.

use std::sync::{Arc, OnceLock};

use super::lens::Lens;
use super::load::{Levels, share_of_open_time};
use crate::files::BarLook;
use crate::model::{
    FixedScenario, Id, JobId, MachineId, Occupancy, Period, Planned, Report, Run, Scenario,
    Schedule, SequenceGoal, SequencingScenario, Span, Station, Stays, StrayClass, Time, Timeline,
    check, stack,
};

/// A chart of more than this has its idle hours cut out.
const LONGEST_UNBROKEN: Span = Span::HOUR.times(30);

pub struct Gantt {
    pub lens: Arc<Lens>,
    pub scenario: Arc<Scenario>,
    pub schedule: Arc<Schedule>,
    /// On all days. What follows is for those in view.
    pub report: Report,
    pub totals: Report,
    /// For fixed times, one for each machine; for sequencing, the machines and then one for each task.
    pub rows: Vec<ChartRow>,
    pub left_out: Vec<JobId>,
    pub left_out_rows: Vec<ChartRow>,
    pub timeline: Timeline,
    is_faulty: Vec<bool>,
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

pub enum GanttOfKind<'a> {
    Fixed(FixedGantt<'a>),
    Sequencing(SequenceGantt<'a>),
}

/// What a [`Gantt`] knows of a plan with fixed times.
#[derive(Clone, Copy)]
pub struct FixedGantt<'a> {
    pub lens: &'a Lens,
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
    load: OnceLock<f32>,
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
    pub look: BarLook,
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

impl Lens {
    fn row(&self, kind: RowKind, periods: impl IntoIterator<Item = (JobId, Period)>) -> ChartRow {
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

    fn rows_of_machines(&self, scenario: &FixedScenario, occupancy: &Occupancy) -> Vec<ChartRow> {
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

    fn rows_of_runs(&self, runs: &[Run]) -> Vec<ChartRow> {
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

impl Gantt {
    pub fn new(lens: Arc<Lens>, schedule: Arc<Schedule>) -> Self {
        let (scenario, days) = (Arc::clone(&lens.scenario), lens.days);
        let report = check(&scenario, &schedule);
        let wanted = scenario
            .left_out(&schedule)
            .into_iter()
            .map(|job| (job, scenario.wanted_period(job)));
        let (wanted, of_other_days): (Vec<_>, Vec<_>) =
            wanted.partition(|&(_, period)| days.counts(period));
        let left_out = wanted.iter().map(|&(job, _)| job).collect();
        let left_out_rows: Vec<ChartRow> = stack(wanted)
            .into_iter()
            .map(|row| lens.row(RowKind::LeftOut, row))
            .collect();
        let (rows, timeline, totals);
        let details = match scenario.planned(&schedule) {
            Planned::Fixed(fixed, stays) => {
                let (occupancy, classes) = (Occupancy::new(fixed, stays), fixed.job_classes());
                rows = lens.rows_of_machines(fixed, &occupancy);
                totals = report.on_days(fixed, stays, days);
                // Jobs that reach in from an earlier day count whether they are placed or not, so that any two plans
                // have the same axis.
                let reaching_in = of_other_days
                    .into_iter()
                    .map(|(_, period)| period)
                    .filter(|&period| days.shows(period));
                let busy: Vec<Period> = periods_in(&rows)
                    .chain(periods_in(&left_out_rows))
                    .chain(reaching_in)
                    .collect();
                let frame = days.frame(span_of(busy.iter().copied()));
                let levels = Levels::new(fixed, &busy, frame);
                let has_nights = fixed.clock.has_days() && frame.length() > LONGEST_UNBROKEN;
                timeline = if has_nights {
                    Timeline::without_pauses(frame, busy)
                } else {
                    Timeline::unbroken(frame)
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
                rows = lens.rows_of_runs(&runs);
                totals = report.clone();
                let with_due_date = sequencing
                    .tasks
                    .values()
                    .filter(|_| sequencing.goal != SequenceGoal::Makespan);
                let until_due = with_due_date.map(|task| Period {
                    start: Time(0),
                    end: task.due,
                });
                timeline = Timeline::unbroken(span_of(
                    periods_in(&rows)
                        .chain(periods_in(&left_out_rows))
                        .chain(until_due),
                ));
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
            lens,
            scenario,
            schedule,
            report,
            totals,
            rows,
            left_out,
            left_out_rows,
            timeline,
            is_faulty,
            details,
        }
    }

    /// Whether `job` breaks a rule where it stands.
    pub fn is_faulty(&self, job: JobId) -> bool {
        self.is_faulty[job.index()]
    }

    /// Whether `job` belongs to the days in view.
    pub fn counts(&self, job: JobId) -> bool {
        self.fixed()
            .is_none_or(|gantt| self.lens.days.counts(gantt.period_of(job)))
    }

    /// The start of the last job in view, unless all days are.
    pub fn start_for_new_job(&self) -> Option<Time> {
        let days = Some(self.lens.days).filter(|days| days.days().is_some())?;
        let jobs = &self.scenario.fixed()?.jobs;
        let last = jobs.ids().rfind(|&job| days.counts(jobs[job].period()))?;
        Some(jobs[last].start)
    }

    /// The share of its open time that `machine` works.
    pub fn load(&self, machine: MachineId) -> f32 {
        let (row, scenario) = (&self.rows[machine.index()], self.scenario.fixed());
        *row.load.get_or_init(|| {
            scenario.map_or(0.0, |own| {
                share_of_open_time(self, &own.machines[machine], row)
            })
        })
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
                    lens: &self.lens,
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
        match self.schedule.stays() {
            Some(stays) => stays.of(job).is_empty(),
            None => self.left_out.binary_search(&job).is_ok(),
        }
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
        self.stays.period_of(self.scenario, job)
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
