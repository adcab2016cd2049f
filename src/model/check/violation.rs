//! The ways in which a plan can break a rule.

use crate::model::{FixedScenario, JobId, MachineId, Scenario, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    LeftOut(JobId),
    Repeated(JobId),
    /// Its stays are not one that has its own times.
    OffTime(JobId),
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

impl Violation {
    /// The jobs at fault.
    pub fn jobs(self) -> Vec<JobId> {
        match self {
            Self::LeftOut(job)
            | Self::Repeated(job)
            | Self::OffTime(job)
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
        match (self, scenario.fixed()) {
            (_, Some(scenario)) => self.describe_on_machines(scenario),
            (Self::Repeated(job), None) => listed_twice(scenario.job_name(job)),
            (_, None) => left_out(&scenario.job_names(&self.jobs())),
        }
    }

    fn describe_on_machines(self, scenario: &FixedScenario) -> String {
        let job = |id: JobId| scenario.job_name(id);
        let machine = |id: MachineId| &scenario.machines[id].name;
        let span = |span: Option<Span>| scenario.clock.span(span.unwrap_or_default());
        match self {
            Self::LeftOut(a) => left_out(job(a)),
            Self::Repeated(a) => listed_twice(job(a)),
            Self::OffTime(a) => format!("{} is not placed from its start to its end", job(a)),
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

fn left_out(name: &str) -> String {
    format!("{name} must be placed, and is not")
}

fn listed_twice(name: &str) -> String {
    format!("{name} is listed twice")
}
