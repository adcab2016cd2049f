//! The goals, one after another. A later stage starts from the plan of the one before, and gives up none of its goals.

use std::time::Duration;

use super::anneal::Annealer;
use super::compile::{Hindrance, Sieve, compile};
use super::instance::Aim;
use super::part::{Part, Totals};
use super::{clash, prover, workers};
use crate::model::{FixedGoal, FixedScenario, Schedule, Stays, Value};
use crate::solve::Request;
use crate::solve::sink::Sink;
use crate::solve::stage::LaterGoal;

/// The most time for punctuality, which nobody has asked for.
const FOR_PUNCTUALITY: Duration = Duration::from_secs(3);

/// The same for leaving out tows that cost nothing and gain nothing.
const FOR_TOWS: Duration = Duration::from_secs(1);

/// What one stage hands on to the next.
struct Reached {
    stays: Stays,
    is_proved: bool,
    sieves: Vec<Sieve>,
}

pub fn run(scenario: &FixedScenario, request: &Request, sink: &Sink) {
    let mut aims = vec![Aim::Worth];
    aims.extend(
        request
            .later_goals(scenario)
            .into_iter()
            .map(|goal| match goal {
                LaterGoal::FewestChanges => Aim::Kept,
                LaterGoal::OnTime => Aim::Punctuality,
            }),
    );
    let are_tows_free = scenario.goal == FixedGoal::Machines || scenario.tow_cost == Value::ZERO;
    aims.extend((are_tows_free && scenario.has_tows()).then_some(Aim::Untowed));
    let mut reached = None;
    for count in 1..=aims.len() {
        let reserve = reserve(aims[count - 1], &aims[count..], request, sink.time_left());
        reached = stage(
            scenario,
            aims.split_at(count),
            reached,
            reserve,
            request,
            sink,
        );
        if reached.is_none() || sink.is_over() {
            return;
        }
    }
}

/// How much of the time that is `left` a stage leaves unused, for the `later` ones.
fn reserve(aim: Aim, later: &[Aim], request: &Request, left: Duration) -> Duration {
    let most = |aim| match aim {
        Aim::Worth => None,
        Aim::Kept => request.later_limit,
        Aim::Punctuality => Some(FOR_PUNCTUALITY),
        Aim::Untowed => Some(FOR_TOWS),
    };
    let share = if aim == Aim::Worth { 20 } else { 3 };
    let for_later: Duration = later
        .iter()
        .map(|&aim| most(aim).map_or(left / 2, |most| most.min(left / share)))
        .sum();
    for_later.max(most(aim).map_or(Duration::ZERO, |most| left.saturating_sub(most)))
}

/// `None` if there is no plan to hand on.
fn stage(
    scenario: &FixedScenario,
    (aims, later): (&[Aim], &[Aim]),
    mut before: Option<Reached>,
    reserve: Duration,
    request: &Request,
    sink: &Sink,
) -> Option<Reached> {
    let (replan, aim) = (request.replan.as_ref(), aims[aims.len() - 1]);
    let mut sieves = before
        .as_mut()
        .map(|before| std::mem::take(&mut before.sieves))
        .unwrap_or_default();
    let (units, instances) = compile(scenario, replan, (aims, later), &sieves, request.memory)
        .map_err(|hindrance| report(scenario, hindrance, sink))
        .ok()?;
    let has_bounds = before.as_ref().is_none_or(|before| before.is_proved);
    let totals = Totals::new(&units, &instances, aim, has_bounds, sink);
    let parts = Vec::from_iter(
        instances
            .iter()
            .map(|instance| Part::new(instance, sink, Some(&totals), reserve)),
    );

    let earlier = replan
        .map(|replan| &replan.from)
        .or(request.start.as_ref().and_then(Schedule::stays));
    // The plan that was reached comes first, so that nothing worse is ever reported.
    let reached = before.map(|before| {
        let matched = replan.map(|replan| replan.matched(scenario, &before.stays));
        matched
            .filter(|stays| sieves.iter().all(|sieve| sieve.admits(stays)))
            .unwrap_or(before.stays)
    });
    let mut others = Vec::new();
    for part in parts.iter().take_while(|_| !sink.is_over()) {
        let placements = |stays| units.placements(part.instance, stays);
        let mut starts = Vec::from_iter(reached.iter().chain(earlier).map(placements));
        starts.extend(reached.is_none().then(Vec::new));
        for start in &starts {
            let mut annealer = Annealer::new(part, aims, start, request.seed);
            #[cfg(test)]
            if request.alone.is_some() {
                annealer.offer();
                continue;
            }
            annealer.fill();
        }
        others.push(
            earlier
                .filter(|_| aim == Aim::Kept)
                .map(placements)
                .unwrap_or_default(),
        );
    }
    let is_too_fine =
        |part: &&Part| !part.is_closed() && !prover::can_list_starts(part.instance, request.memory);
    if let Some(part) = parts
        .iter()
        .find(is_too_fine)
        .filter(|_| aim == Aim::Worth && scenario.has_windows())
    {
        sink.remark(format!(
        "With a step of {} there are {} starts to choose from, too many for a proof. A longer step or narrower windows would help.",
        scenario.clock.span(scenario.step()),
        part.instance.start_count()
    ));
    }
    workers::work(&parts, &others, request);

    if let Some(part) = parts.iter().find(|part| part.is_infeasible()) {
        clash::narrow(part.instance, request, sink);
        return None;
    }
    if aim == Aim::Worth && parts.iter().all(Part::is_closed) {
        sink.withdraw_remark();
    }
    let (mut stays, mut sieve) = (Stays::default(), Sieve::new(&units));
    for part in &parts {
        let best = part.best()?;
        for placement in &best.placements {
            stays.add(units.stay(part.instance, placement));
        }
        for prices in part.take_prices().iter().filter(|_| !later.is_empty()) {
            sieve.add(&units, part.instance, prices, best.score[aim]);
        }
    }
    sieves.push(sieve);
    Some(Reached {
        stays,
        sieves,
        is_proved: has_bounds && parts.iter().all(Part::is_closed),
    })
}

fn report(scenario: &FixedScenario, hindrance: Hindrance, sink: &Sink) {
    match hindrance {
        Hindrance::Stranded(job) => sink.clash(vec![job]),
        Hindrance::TooWide(job) if scenario.jobs[job].has_window() => sink.remark(format!(
            "There are too many starts to list: {} {}. Narrow the windows, or raise the memory budget.",
            scenario.job_name(job),
            scenario.starts_in_words(job)
        )),
        Hindrance::TooWide(_) => sink.remark("There are too many pairs of a job and a different machine for the memory budget.".to_owned()),
    }
}
