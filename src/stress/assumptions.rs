//! What a stress test takes for granted, in plain sentences.

use super::StressTest;
use super::delays::{Delays, SimpleModel};
use super::history::{History, Pools};
use model::{FixedScenario, Span, Stays};

impl StressTest {
    /// Only those that bear on this plan.
    pub fn assumptions(&self, scenario: &FixedScenario, stays: &Stays) -> Vec<String> {
        let mut sentences = match &self.delays {
            Delays::Simple(model) => of_model(model, scenario),
            Delays::History {
                history,
                has_lateness,
            } => {
                let mut sentences = of_history(history, scenario, stays);
                sentences.extend(of_lateness(history, *has_lateness));
                sentences
            }
            Delays::Actual {
                history,
                has_lateness,
            } => {
                let mut sentences = vec![of_actual_times(history, scenario, stays)];
                sentences.extend(of_lateness(history, *has_lateness));
                sentences
            }
        };
        if !matches!(self.delays, Delays::Actual { .. }) {
            let job = &scenario.words.job.one;
            sentences.push(format!("Each {job} is drawn by itself, so a day on which everything is late is rarer than in life."));
        }
        sentences.extend(of_replay(scenario, stays));
        sentences
    }
}

fn percentage(share: f64) -> String {
    format!("{}%", (share * 1000.0).round() / 10.0)
}

fn of_model(model: &SimpleModel, scenario: &FixedScenario) -> Vec<String> {
    vec![format!(
        "{} of {} are late, by {} on average, and {} overrun, by {} of their length on average. Short delays are the most common.",
        percentage(model.late_share),
        scenario.words.job.many,
        scenario.clock.span(model.mean_lateness),
        percentage(model.overrun_share),
        percentage(model.mean_overrun),
    )]
}

fn of_history(history: &History, scenario: &FixedScenario, stays: &Stays) -> Vec<String> {
    let (job, pools) = (&scenario.words.job, Pools::new(history));
    let mut sentences = vec![format!(
        "Each {} repeats the delay of one of {} in the history.",
        job.one,
        history.records.len()
    )];
    let with_class = stays
        .placed_jobs()
        .filter(|&id| pools.has_class_of(&scenario.jobs[id]))
        .count();
    if with_class > 0 {
        let placed = job.count(stays.placed_jobs().count());
        sentences.push(format!(
            "For {with_class} of {placed}, the history has enough rows to keep to the same class."
        ));
    }
    if history.records.iter().any(|record| record.length.is_some()) {
        sentences.push(
            "The row is among the nearest in planned length, and its overrun is scaled to suit."
                .to_owned(),
        );
    }
    sentences
}

fn of_actual_times(history: &History, scenario: &FixedScenario, stays: &Stays) -> String {
    let (job, records) = (&scenario.words.job, history.by_name());
    let missing = stays
        .placed_jobs()
        .filter(|&id| !records.contains_key(scenario.job_name(id)));
    let sentence = format!("Each {} has the delay that it really had.", job.one);
    match missing.count() {
        0 => sentence,
        count => format!(
            "{sentence} There is no row, and so no delay, for {}.",
            job.count(count)
        ),
    }
}

fn of_lateness(history: &History, has_lateness: bool) -> Option<String> {
    let sentence = if !has_lateness {
        "Only overruns are used: everything is ready at its planned start."
    } else if history
        .records
        .iter()
        .any(|record| record.lateness > Span::ZERO)
    {
        "Recorded lateness already includes any waiting for the one before, which is then counted twice. Overruns alone avoid that."
    } else {
        return None;
    };
    Some(sentence.to_owned())
}

fn of_replay(scenario: &FixedScenario, stays: &Stays) -> Vec<String> {
    let (job, machine) = (&scenario.words.job.one, &scenario.words.machine.one);
    let mut sentences = vec![
        format!(
            "Nobody steps in: each {job} keeps its {machine} and its turn, never starts early, and is not cut short to catch up."
        ),
        format!(
            "A clash is any {job} that is ready and has to wait, however briefly. Buffers, set-up and cleaning are kept in full."
        ),
    ];
    if !scenario.resources.is_empty() {
        sentences.push(
            "Resources are handed on in the planned order, and stay past their own hours."
                .to_owned(),
        );
    }
    if scenario
        .machines
        .values()
        .any(|machine| !machine.blocks.is_empty())
    {
        sentences.push(format!(
            "Each {job} also waits until any neighbour that blocks it has left."
        ));
    }
    if stays.tows().next().is_some() {
        sentences.push(format!("A towed {job} carries its delay along, overruns on its last stay, and waits aside if its next {machine} is taken."));
    }
    let with_hours = scenario
        .machines
        .iter()
        .filter(|(id, machine)| !machine.open.is_empty() || !scenario.sessions_of(*id).is_empty())
        .count();
    let planned_end = format!("the planned end of its last {job} of the day");
    sentences.push(match with_hours {
        0 => format!("There are no opening hours, so overtime is how long each {machine} runs past {planned_end}."),
        all if all == scenario.machines.len() => format!("Overtime is how long each {machine} runs past closing."),
        _ => format!("Overtime is how long each {machine} runs past closing or, if it has no hours, past {planned_end}."),
    });
    sentences
}
