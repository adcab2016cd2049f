//! Sequencing on one or two machines: the four problems of Abdul-Razaq (1987).
//!
//! Each has a folder with the thesis's methods and, in its `auto`, a stronger route. All of them minimise.

mod due;
mod instance;
mod late;
mod record;
mod shop;

use self::instance::Instance;
use self::record::Record;
use super::sink::Sink;
use super::{Method, Request};
use crate::model::{Goal, Id, Scenario};

/// The most tasks whose set fits the machine word that the dynamic programs use.
const MOST_IN_SET: usize = 128;
/// The thesis's other methods keep a table of all pairs.
const MOST_FOR_THESIS: usize = 5000;

pub fn accepts(method: Method, scenario: &Scenario) -> Result<(), String> {
    let too_many = |most: usize| {
        if scenario.tasks.len() > most {
            Err(format!(
                "it takes at most {most} {}",
                scenario.words.job.many
            ))
        } else {
            Ok(())
        }
    };
    match (method, scenario.goal) {
        (Method::Auto, _) => Ok(()),
        (Method::Dp, Goal::Tardiness | Goal::EarlyTardy) => too_many(MOST_IN_SET),
        (Method::Dp, _) => Err(
            "the thesis has programs only for tardiness and for earliness with tardiness"
                .to_owned(),
        ),
        _ => too_many(MOST_FOR_THESIS),
    }
}

pub fn run(scenario: &Scenario, request: &Request, sink: &Sink) {
    let instance = Instance::new(scenario);
    let record = Record::new(
        &instance,
        sink,
        request.method == Method::Auto && !request.watch,
    );
    if let Some(start) = request
        .start
        .as_ref()
        .filter(|start| request.method == Method::Auto && start.order().len() == instance.len())
    {
        record.offer(
            &start
                .order()
                .iter()
                .map(|job| job.index())
                .collect::<Vec<_>>(),
        );
    }
    match scenario.goal {
        _ if instance.len() == 0 => {
            record.offer(&[]);
            record.raise(0);
        }
        Goal::LateJobs => late::run(&record, request),
        Goal::Makespan => shop::run(&record, request),
        _ => due::run(&record, request),
    }
}
