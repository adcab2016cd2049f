//! The fields of a job with fixed times.

use super::{Field, MachineNames, optional, parse_flag};
use crate::model::{Clock, FixedScenario, Job, JobId, Time, Value};

fields!(JobField {
    Name: "id" as Text,
    Start: "start" as Time,
    End: "end" as Time,
    Duration: "duration" as Length,
    Value: "value" as Number,
    Class: "class" as Text,
    Required: "required" as Flag,
    Pin: "pin" as Text,
});

impl Field for JobField {
    table!(FixedScenario, JobId, Job, jobs, Job);

    fn blank(name: &str) -> Job {
        Job::new(name, Time(0), Time(0))
    }

    fn get(self, job: &Job, scenario: &FixedScenario) -> String {
        // Fits have a table of their own.
        let Job {
            name,
            start,
            end,
            value,
            class,
            required,
            pin,
            fits: _,
            notes: _,
        } = job;
        match self {
            Self::Name => name.clone(),
            Self::Start => scenario.clock.time(*start),
            Self::End => scenario.clock.time(*end),
            Self::Duration => scenario.clock.span(job.length()),
            Self::Value => value.to_string(),
            Self::Class => class.clone(),
            Self::Required => if *required { "yes" } else { "" }.to_owned(),
            Self::Pin => pin
                .map(|pin| scenario.machines[pin].name.clone())
                .unwrap_or_default(),
        }
    }

    fn set(
        self,
        job: &mut Job,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String> {
        match self {
            Self::Name => job.name = text.to_owned(),
            Self::Start => job.start = clock.parse_time(text)?,
            Self::End => job.end = clock.parse_time(text)?,
            Self::Duration => job.end = job.start + clock.parse_span(text)?,
            Self::Value => job.value = optional(text, str::parse)?.unwrap_or(Value::ONE),
            Self::Class => job.class = text.to_owned(),
            Self::Required => job.required = parse_flag(text)?,
            Self::Pin => job.pin = optional(text, |name| machines.find(name))?,
        }
        Ok(())
    }
}
