//! The goals, one after another. A later stage starts from the plan of the one before, and gives up none of its goals.

use std::time::{Duration, Instant};

use super::anneal::Annealer;
use super::compile::{Hindrance, Sieve, compile};
use super::instance::Aim;
use super::part::{Part, Totals};
use super::programs::rearranged;
use super::timetable::Timetable;
use super::{clash, counting, pricing, prover, workers};
use crate::sink::Sink;
use crate::stage::Handover;
use crate::{Purpose, Request, Technique};
use model::{FixedGoal, FixedScenario, Schedule, Stays, Value};

/// The most time for leaving out tows that cost nothing and gain nothing.
const FOR_TOWS: Duration = Duration::from_secs(1);

/// The share of a stage's time that goes to pricing the goals before it afresh.
const FOR_SIEVES: f64 = 0.3;

/// What one stage hands on to the next.
struct Reached {
    stays: Stays,
    is_proved: bool,
    sieves: Vec<Sieve>,
}

pub fn run(scenario: &FixedScenario, request: &Request, sink: &Sink) {
    run_from(0, None, scenario, request, sink);
}

/// Takes the goals that another method has left.
pub fn run_after(handover: Handover, scenario: &FixedScenario, request: &Request, sink: &Sink) {
    let Handover {
        stays,
        is_proved,
        goals_done,
    } = handover;
    run_from(
        goals_done,
        Some(Reached {
            stays,
            is_proved,
            sieves: Vec::new(),
        }),
        scenario,
        request,
        sink,
    );
}

fn run_from(
    first: usize,
    mut reached: Option<Reached>,
    scenario: &FixedScenario,
    request: &Request,
    sink: &Sink,
) {
    let goals = request.later_goals(scenario);
    let mut aims = Vec::from_iter(
        [Aim::Worth]
            .into_iter()
            .chain(goals.iter().map(|&goal| Aim::of(goal))),
    );
    let are_tows_free = scenario.goal == FixedGoal::Machines || scenario.tow_cost == Value::ZERO;
    let tidies_tows = are_tows_free && scenario.has_tows();
    aims.extend(tidies_tows.then_some(Aim::Untowed));
    for at in first..aims.len() {
        let left = sink.time_left();
        let reserve = match aims[at] {
            Aim::Untowed => left.saturating_sub(FOR_TOWS),
            _ => {
                let for_tows = if tidies_tows {
                    FOR_TOWS.min(left / 20)
                } else {
                    Duration::ZERO
                };
                left.saturating_sub(request.time_for(at, scenario, left - for_tows))
            }
        };
        if let Some(reached) = reached
            .as_mut()
            .filter(|_| aims.iter().position(|aim| aim.is_of_lanes()) == Some(at))
        {
            let until = Instant::now().checked_add((left - reserve).mul_f64(FOR_SIEVES));
            for count in (1..=at).filter(|_| reached.is_proved) {
                reached.sieves.extend(sieve(
                    scenario,
                    &aims[..count],
                    reached,
                    until,
                    request,
                    sink,
                ));
            }
        }
        reached = stage(
            scenario,
            aims.split_at(at + 1),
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

/// What the tightest prices for the last of `aims` rule out. The programs for aims of lanes are large, so that pays.
fn sieve(
    scenario: &FixedScenario,
    aims: &[Aim],
    reached: &Reached,
    until: Option<Instant>,
    request: &Request,
    sink: &Sink,
) -> Option<Sieve> {
    let (units, instances) = compile(
        scenario,
        request.replan.as_ref(),
        (aims, &[]),
        &reached.sieves,
        request.memory,
    )
    .ok()?;
    let (mut sieve, _doing) = (Sieve::new(&units, aims), sink.doing(Technique::Volume));
    for instance in instances.iter().filter(|instance| instance.can_be_priced()) {
        let part = Part::new(instance, sink, None, Duration::ZERO);
        let solution = instance.solution(units.placements(instance, &reached.stays));
        let score = solution.score[instance.shop.aim()];
        part.offer(solution);
        pricing::quote(&part, until);
        for quote in part.quotes() {
            sieve.add(&units, instance, &quote.prices, score);
        }
    }
    Some(sieve)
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
        .map_err(|hindrance| match aim {
            Aim::Worth => report(scenario, hindrance, sink),
            _ => sink.remark(
                "The scenario is too large for its later goals within the memory budget."
                    .to_owned(),
            ),
        })
        .ok()?;
    let has_bounds = before.as_ref().is_none_or(|before| before.is_proved);
    let later_goals = request.later_goals(scenario);
    let purpose = match aims.len().checked_sub(2).map(|at| later_goals.get(at)) {
        None => Purpose::OwnGoal,
        Some(Some(&goal)) => Purpose::Later(goal),
        Some(None) => Purpose::FewerTows,
    };
    sink.begin(purpose, instances.len());
    let totals = Totals::new(&units, &instances, aim, has_bounds, sink);
    let earlier = replan
        .map(|replan| &replan.from)
        .or(request.start.as_ref().and_then(Schedule::stays));
    let parts = Vec::from_iter(instances.iter().map(|instance| {
        let mut part = Part::new(instance, sink, Some(&totals), reserve);
        part.earlier = earlier
            .map(|stays| units.placements(instance, stays))
            .unwrap_or_default();
        part
    }));
    if let ([part], Aim::Worth) = (&parts[..], aim)
        && let Some(cost) = counting::least_cost(scenario)
    {
        part.tighten(part.instance.ceiling(aim) - units.worth_of(cost));
    }
    // The plan that was reached comes first, so that nothing worse is ever reported.
    let holds = |stays: &Stays| {
        let booked =
            |instance| Timetable::holding(instance, &units.placements(instance, stays)).booked();
        instances.iter().map(booked).sum::<usize>() == stays.iter().count()
    };
    let reached = match before {
        Some(before) => {
            let matched = replan.map(|replan| replan.matched(scenario, &before.stays));
            let whole = matched.into_iter().chain([before.stays]).find(holds);
            debug_assert!(
                whole.is_some(),
                "a stage has no room for the plan of the one before"
            );
            Some(whole?)
        }
        None => None,
    };
    for part in parts.iter().take_while(|_| !sink.is_over()) {
        let mut starts = Vec::from_iter(
            reached
                .iter()
                .map(|stays| units.placements(part.instance, stays)),
        );
        starts.extend(
            starts
                .first()
                .filter(|_| aim.is_of_lanes())
                .map(|plan| rearranged(part.instance, plan)),
        );
        starts.extend(earlier.map(|_| part.earlier.clone()));
        starts.extend(reached.is_none().then(Vec::new));
        for start in &starts {
            let _doing = sink.doing(if start.is_empty() {
                Technique::Greedy
            } else {
                Technique::EarlierPlan
            });
            let mut annealer = Annealer::new(part, aims, start, request.seed);
            #[cfg(test)]
            if request.alone.is_some() {
                annealer.offer();
                continue;
            }
            annealer.fill();
        }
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
    workers::work(&parts, request);

    if let Some(part) = parts.iter().find(|part| part.is_infeasible()) {
        clash::narrow(part.instance, request, sink);
        return None;
    }
    if aim == Aim::Worth && parts.iter().all(Part::is_closed) {
        sink.withdraw_remark();
    }
    let (mut stays, mut sieve) = (Stays::default(), Sieve::new(&units, aims));
    for part in &parts {
        let best = part.best()?;
        for placement in &best.placements {
            stays.add(units.stay(part.instance, placement));
        }
        for quote in part.quotes().iter().filter(|_| !later.is_empty()) {
            sieve.add(&units, part.instance, &quote.prices, best.score[aim]);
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
