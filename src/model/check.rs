//! The one checker: whether a plan is legal, and what it scores.
//!
//! It reads the rules straight from the scenario and shares no logic with the solvers.

use super::clock::{Period, Span};
use super::goal::Goal;
use super::list::{Id, JobId, MachineId};
use super::number::Value;
use super::plan::{Assignment, Schedule};
use super::scenario::{Fit, Scenario};

#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The score under the scenario's goal.
    pub objective: Value,
    pub placed: usize,
    pub machines_used: usize,
    pub loads: Vec<Load>,
    pub violations: Vec<Violation>,
}

/// How much of its limits a machine uses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    pub work: Span,
    pub spread: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    LeftOut(JobId),
    Repeated(JobId),
    OffPin(JobId, MachineId),
    Class(JobId, MachineId),
    Barred(JobId, MachineId),
    Closed(JobId, MachineId),
    Overlap(JobId, JobId, MachineId),
    Buffer(JobId, JobId, MachineId),
    Work(MachineId, Span),
    Spread(MachineId, Span),
    Blocked {
        job: JobId,
        machine: MachineId,
        by: JobId,
        on: MachineId,
    },
}

impl Report {
    pub fn is_legal(&self) -> bool {
        self.violations.is_empty()
    }

    /// The result in a few words, in the scenario's own terms: the count first, then the score.
    pub fn headline(&self, scenario: &Scenario) -> [String; 2] {
        let (words, total) = (&scenario.words, scenario.job_count());
        let count = match scenario.goal {
            Goal::Machines if self.placed == total => {
                format!(
                    "{} for {}",
                    words.machine.count(self.machines_used),
                    words.job.count(total)
                )
            }
            Goal::Value | Goal::Machines => {
                format!("{} of {} placed", self.placed, words.job.count(total))
            }
            Goal::LateJobs => format!("{} of {} on time", self.placed, words.job.count(total)),
            _ => format!("{} in order", words.job.count(self.placed)),
        };
        [
            count,
            format!("{} {}", scenario.goal.score_name(), self.objective),
        ]
    }
}

pub fn check(scenario: &Scenario, schedule: &Schedule) -> Report {
    if scenario.goal.is_sequencing() {
        check_order(scenario, schedule.order())
    } else {
        check_assignment(scenario, schedule.assignment())
    }
}

fn check_order(scenario: &Scenario, order: &[JobId]) -> Report {
    let (mut violations, mut listed) = (Vec::new(), vec![false; scenario.tasks.len()]);
    let mut once = order.to_vec();
    once.retain(|&job| {
        let again = std::mem::replace(&mut listed[job.index()], true);
        violations.extend(again.then_some(Violation::Repeated(job)));
        !again
    });
    if scenario.goal != Goal::LateJobs {
        violations.extend(
            scenario
                .tasks
                .ids()
                .filter(|job| !listed[job.index()])
                .map(Violation::LeftOut),
        );
    }
    let runs = scenario.timetable(&once);
    let objective = match scenario.goal {
        Goal::LateJobs => {
            scenario
                .tasks
                .values()
                .map(|task| task.weight)
                .sum::<Value>()
                - runs.iter().map(|run| scenario.tasks[run.job].weight).sum()
        }
        Goal::Makespan => Value(runs.iter().map(|run| run.period.end.0).max().unwrap_or(0)),
        _ => runs.iter().map(|&run| scenario.penalty(run)).sum(),
    };
    let machines_used = if scenario.goal == Goal::Makespan {
        2
    } else {
        1
    };
    Report {
        objective,
        placed: runs.len() / machines_used,
        machines_used,
        loads: Vec::new(),
        violations,
    }
}

fn check_assignment(scenario: &Scenario, assignment: &Assignment) -> Report {
    let mut violations = Vec::new();
    for (id, job) in scenario.jobs.iter() {
        let Some(at) = assignment.machine_of(id) else {
            violations.extend(scenario.must_place(id).then_some(Violation::LeftOut(id)));
            continue;
        };
        let machine = &scenario.machines[at];
        violations.extend(
            job.pin
                .filter(|&pin| pin != at)
                .map(|pin| Violation::OffPin(id, pin)),
        );
        violations.extend((!machine.takes_class(&job.class)).then_some(Violation::Class(id, at)));
        violations.extend((job.fits.on(at) == Fit::Barred).then_some(Violation::Barred(id, at)));
        violations.extend(
            (!machine.is_open(job.period(), scenario.clock)).then_some(Violation::Closed(id, at)),
        );
    }
    let lanes = assignment.lanes(scenario);
    let loads = scenario
        .machines
        .ids()
        .map(|id| check_lane(scenario, id, &lanes[id.index()], &mut violations))
        .collect();
    check_blocks(scenario, &lanes, &mut violations);

    let used = scenario
        .machines
        .iter()
        .filter(|(id, _)| !lanes[id.index()].is_empty());
    let objective = if scenario.goal == Goal::Machines {
        used.clone().map(|(_, machine)| machine.cost).sum()
    } else {
        assignment
            .placed()
            .map(|(job, machine)| scenario.jobs[job].value_on(machine))
            .sum()
    };
    Report {
        objective,
        placed: assignment.placed().count(),
        machines_used: used.count(),
        loads,
        violations,
    }
}

fn check_lane(
    scenario: &Scenario,
    id: MachineId,
    lane: &[JobId],
    violations: &mut Vec<Violation>,
) -> Load {
    let (machine, jobs) = (&scenario.machines[id], &scenario.jobs);
    let mut ends_last: Option<JobId> = None;
    for &job in lane {
        match ends_last {
            Some(before) if jobs[job].start < jobs[before].end => {
                violations.push(Violation::Overlap(before, job, id))
            }
            Some(before) if jobs[job].start < jobs[before].end + machine.buffer => {
                violations.push(Violation::Buffer(before, job, id));
            }
            _ => {}
        }
        ends_last = ends_last
            .filter(|&before| jobs[before].end > jobs[job].end)
            .or(Some(job));
    }
    let work = lane
        .iter()
        .fold(Span::ZERO, |work, &job| work + jobs[job].length());
    let spread = lane
        .iter()
        .map(|&job| jobs[job].period())
        .reduce(Period::join)
        .map_or(Span::ZERO, Period::length);
    violations.extend(
        machine
            .max_work
            .filter(|&limit| work > limit)
            .map(|_| Violation::Work(id, work)),
    );
    violations.extend(
        machine
            .max_spread
            .filter(|&limit| spread > limit)
            .map(|_| Violation::Spread(id, spread)),
    );
    Load { work, spread }
}

fn check_blocks(scenario: &Scenario, lanes: &[Vec<JobId>], violations: &mut Vec<Violation>) {
    let jobs = &scenario.jobs;
    for (on, blocker) in scenario.machines.iter() {
        for &machine in &blocker.blocks {
            let mut waiting = lanes[machine.index()].as_slice();
            for &by in lanes[on.index()]
                .iter()
                .filter(|&&by| blocker.blocks_with(&jobs[by].class))
            {
                waiting = &waiting[waiting
                    .iter()
                    .take_while(|&&job| jobs[job].end <= jobs[by].start)
                    .count()..];
                let hit = waiting
                    .iter()
                    .take_while(|&&job| jobs[job].start < jobs[by].end);
                let hit = hit.filter(|&&job| jobs[job].end > jobs[by].start);
                violations.extend(hit.map(|&job| Violation::Blocked {
                    job,
                    machine,
                    by,
                    on,
                }));
            }
        }
    }
}

impl Violation {
    /// The jobs at fault.
    pub fn jobs(self) -> Vec<JobId> {
        match self {
            Self::LeftOut(job)
            | Self::Repeated(job)
            | Self::OffPin(job, _)
            | Self::Class(job, _)
            | Self::Barred(job, _)
            | Self::Closed(job, _) => {
                vec![job]
            }
            Self::Overlap(a, b, _)
            | Self::Buffer(a, b, _)
            | Self::Blocked { job: a, by: b, .. } => vec![a, b],
            Self::Work(..) | Self::Spread(..) => Vec::new(),
        }
    }

    pub fn describe(self, scenario: &Scenario) -> String {
        let job = |id: JobId| scenario.job_name(id);
        let machine = |id: MachineId| &scenario.machines[id].name;
        let span = |span: Option<Span>| scenario.clock.span(span.unwrap_or_default());
        match self {
            Self::LeftOut(a) => format!("{} must be placed, and is not", job(a)),
            Self::Repeated(a) => format!("{} is listed twice", job(a)),
            Self::OffPin(a, pin) => {
                format!("{} is pinned to {}, and is elsewhere", job(a), machine(pin))
            }
            Self::Class(a, at) => {
                format!(
                    "{} is on {}, which does not take {}",
                    job(a),
                    machine(at),
                    scenario.jobs[a].class
                )
            }
            Self::Barred(a, at) => format!("{} is not allowed on {}", job(a), machine(at)),
            Self::Closed(a, at) => {
                format!("{} is outside the opening hours of {}", job(a), machine(at))
            }
            Self::Overlap(a, b, at) => {
                format!("{} and {} overlap on {}", job(a), job(b), machine(at))
            }
            Self::Buffer(a, b, at) => {
                let buffer = span(Some(scenario.machines[at].buffer));
                format!(
                    "{} and {} are closer than the buffer of {buffer} on {}",
                    job(a),
                    job(b),
                    machine(at)
                )
            }
            Self::Work(at, work) => {
                format!(
                    "{} works {}, over its limit of {}",
                    machine(at),
                    span(Some(work)),
                    span(scenario.machines[at].max_work)
                )
            }
            Self::Spread(at, spread) => {
                let limit = span(scenario.machines[at].max_spread);
                format!(
                    "{} is spread over {}, past its limit of {limit}",
                    machine(at),
                    span(Some(spread))
                )
            }
            Self::Blocked {
                job: a,
                machine: at,
                by,
                on,
            } => {
                format!(
                    "{} is on {} while {} on {} blocks it",
                    job(a),
                    machine(at),
                    job(by),
                    machine(on)
                )
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Job, Machine, Opening, Time};

    /// Jobs at 0–10, 10–20 and 15–30, and three machines.
    fn scenario() -> Scenario {
        let job =
            |(start, end)| Job::new(&format!("J{start}"), Time::whole(start), Time::whole(end));
        Scenario {
            jobs: [(0, 10), (10, 20), (15, 30)].map(job).into_iter().collect(),
            machines: ["A", "B", "C"].map(Machine::named).into_iter().collect(),
            ..Scenario::default()
        }
    }

    fn broken(
        machines: [usize; 3],
        change: impl Fn(&mut Scenario, JobId, MachineId),
    ) -> Vec<String> {
        let mut scenario = scenario();
        change(&mut scenario, JobId::at(0), MachineId::at(0));
        let placed = machines.iter().enumerate().filter(|(_, at)| **at < 3);
        let assignment = placed
            .map(|(job, &at)| (JobId::at(job), MachineId::at(at)))
            .collect();
        check(&scenario, &Schedule::Assignment(assignment))
            .violations
            .iter()
            .map(|violation| violation.describe(&scenario))
            .collect()
    }

    #[test]
    fn jobs_may_touch_but_not_overlap() {
        assert!(broken([0, 0, 1], |_, _, _| ()).is_empty());
        assert_eq!(
            broken([0, 0, 0], |_, _, _| ()),
            ["J10 and J15 overlap on A"]
        );
    }

    #[test]
    fn the_buffer_is_neither_work_nor_spread() {
        let limit = |work, spread, buffer| {
            broken([0, 1, 0], |s, _, a| {
                s.machines[a].max_work = Some(Span::UNIT.times(work));
                s.machines[a].max_spread = Some(Span::UNIT.times(spread));
                s.machines[a].buffer = Span::UNIT.times(buffer);
            })
        };
        assert!(limit(25, 30, 5).is_empty());
        assert_eq!(limit(24, 30, 5), ["A works 25, over its limit of 24"]);
        assert_eq!(
            limit(25, 29, 5),
            ["A is spread over 30, past its limit of 29"]
        );
        assert_eq!(
            limit(25, 30, 6),
            ["J0 and J15 are closer than the buffer of 6 on A"]
        );
    }

    #[test]
    fn each_rule_on_a_single_job_is_named() {
        assert_eq!(
            broken([9, 0, 1], |s, j, _| s.jobs[j].required = true),
            ["J0 must be placed, and is not"]
        );
        assert_eq!(
            broken([1, 0, 1], |s, j, a| s.jobs[j].pin = Some(a)),
            ["J0 is pinned to A, and is elsewhere"]
        );
        assert_eq!(
            broken([0, 0, 1], |s, j, a| s.jobs[j].fits.set(a, Fit::Barred)),
            ["J0 is not allowed on A"]
        );
        let late = |s: &mut Scenario, _, a| {
            s.machines[a].open = vec![Opening::parse("1..20", s.clock).unwrap()]
        };
        assert_eq!(
            broken([0, 0, 1], late),
            ["J0 is outside the opening hours of A"]
        );
        let narrow = |s: &mut Scenario, j, a| {
            (s.jobs[j].class, s.machines[a].accepts) = ("wide".into(), vec!["narrow".into()])
        };
        assert_eq!(
            broken([0, 0, 1], narrow),
            ["J0 is on A, which does not take wide"]
        );
    }

    #[test]
    fn a_block_binds_the_pair_and_only_the_listed_classes() {
        let block = |s: &mut Scenario, _, a: MachineId| {
            s.machines[a].blocks = vec![MachineId::at(1), MachineId::at(2)]
        };
        assert!(broken([0, 1, 2], block).is_empty());
        assert_eq!(
            broken([0, 0, 2], block),
            ["J15 is on C while J10 on A blocks it"]
        );
        let wide_only = |s: &mut Scenario, j, a: MachineId| {
            block(s, j, a);
            s.machines[a].blocks_for = vec!["wide".into()];
        };
        assert!(broken([0, 0, 2], wide_only).is_empty());
    }
}
