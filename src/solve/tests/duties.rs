//! Travel and breaks with fixed times, which have a search of their own.

use std::time::Duration;

use fastrand::Rng;

use super::mixes::{any_plan, assert_best_in_every_stage, best_ranks};
use super::*;
use crate::generate::random::Rule;
use crate::generate::random_windows::{self, Extra};
use crate::model::{Goal, JobOption, check_stays};
use crate::solve::{Replan, duties};

fn any_duties(seed: u64, random: &mut Rng, jobs: usize, machines: usize) -> Scenario {
    let mut extras = Extra::mix((seed % 3 + 1) << Extra::Travel as u64);
    extras.extend(
        [
            Extra::Turnarounds,
            Extra::Daily,
            Extra::Pace,
            Extra::Standing,
        ]
        .into_iter()
        .filter(|_| random.u8(..4) == 0),
    );
    let mut rules = Rule::mix(
        random.u64(..)
            & if random.bool() {
                random.u64(..)
            } else {
                u64::MAX
            },
    );
    rules.retain(|&rule| rule != Rule::Blocks);
    let mut scenario = random_windows::fixed(random, jobs, machines, &rules, &extras);
    if random.u8(..3) == 0 {
        let fixed = scenario.as_fixed_mut();
        let like = fixed.machines.ids().next().unwrap();
        fixed.add_machines_like(like, (0..jobs / 4).map(|at| format!("Spare {at}")));
        scenario = scenario.aiming_at(Goal::Machines);
    }
    scenario
}

fn small_duties(seed: u64, random: &mut Rng) -> Scenario {
    let (jobs, machines) = (random.usize(4..=7), random.usize(1..=3));
    any_duties(seed, random, jobs.min(9 - machines), machines)
}

#[test]
fn auto_and_its_search_alone_match_enumeration() {
    let (mut taken, mut with_plan, mut branched, mut bridged) = (0, 0, 0, 0);
    for (seed, mut random) in seeds(1200) {
        let scenario = small_duties(seed, &mut random);
        let (fixed, optimum) = (scenario.as_fixed(), enumerate::optimum(&scenario));
        assert_exact(
            &scenario,
            &Request {
                threads: 1 + seed as usize % 2,
                ..by(Method::Auto)
            },
            optimum,
        );
        let outcome = assert_exact(&scenario, &along(Route::Columns), optimum);
        taken += u64::from(duties::takes(fixed));
        branched += u64::from(outcome.nodes > 1 && optimum.is_some());
        let Some(stays) = outcome.schedule.as_ref().and_then(|plan| plan.stays()) else {
            continue;
        };
        with_plan += 1;
        let is_bridge = |job| {
            let mut without = stays.clone();
            without.remove(job);
            check_stays(fixed, &without)
                .violations
                .iter()
                .any(|violation| !violation.jobs().contains(&job))
        };
        bridged += u64::from(stays.placed_jobs().any(is_bridge));
    }
    assert!(
        taken > 1000 && with_plan > 550 && branched > 20 && bridged > 15,
        "{taken} {with_plan} {branched} {bridged}"
    );
}

#[test]
fn a_re_plan_changes_the_fewest_jobs() {
    for (seed, mut random) in seeds(400) {
        let scenario = small_duties(seed, &mut random);
        let replan = Replan {
            from: any_plan(scenario.as_fixed(), &mut random),
            move_cost: Value::whole(random.i64(-4..=2).max(0)),
        };
        let request = Request {
            replan: Some(replan),
            route: random.bool().then_some(Route::Columns),
            ..by(Method::Auto)
        };
        if Method::Auto.accepts(&scenario, &request).is_ok() {
            assert_best_in_every_stage(seed, &scenario, &request, &best_ranks(&scenario, &request));
        }
    }
}

/// An option on every machine at the job's own time changes no answer, but sends a scenario to the other engine.
#[test]
fn both_engines_agree_on_scenarios_too_large_to_enumerate() {
    for (seed, mut random) in seeds(40) {
        let scenario = any_duties(seed, &mut random, 16, 3);
        let sizes = scenario
            .as_fixed()
            .jobs
            .values()
            .flat_map(|job| job.values());
        if sizes
            .chain(
                scenario
                    .as_fixed()
                    .machines
                    .values()
                    .map(|machine| machine.cost),
            )
            .any(|size| size.0.abs() > Value::whole(1000).0 || size.0 % 1000 != 0)
            || !duties::takes(scenario.as_fixed())
        {
            continue;
        }
        let optimum = run(&scenario, &along(Route::Columns)).objective;
        let mut listed = scenario.clone();
        let fixed = listed.as_fixed_mut();
        for job in fixed.jobs.ids() {
            let option = |machine| JobOption {
                machine,
                period: fixed.stay(job, machine).period,
                value: None,
            };
            fixed.jobs[job].options = fixed.machines.ids().map(option).collect();
        }
        assert_exact(
            &listed,
            &Request {
                seed,
                ..by(Method::Auto)
            },
            optimum,
        );
    }
}

#[test]
fn annealing_keeps_larger_plans_legal_and_within_the_bound() {
    for (seed, mut random) in seeds(40) {
        let scenario = any_duties(seed, &mut random, 30, 4);
        let outcome = run(
            &scenario,
            &Request {
                time_limit: Duration::from_millis(150),
                threads: 2,
                ..by(Method::Auto)
            },
        );
        let is_beaten = |(score, bound)| scenario.goal().prefers(score, bound);
        assert!(
            !outcome.objective.zip(outcome.bound).is_some_and(is_beaten),
            "seed {seed}"
        );
    }
}

#[test]
fn a_job_that_loses_value_is_placed_as_the_way_between_two_others() {
    let text = r#"Scenario(version: 2, clock: Numbers, machines: [(id: "Bus")],
        jobs: [(id: "Out", start: 0, end: 10, value: 5, origin: "Quay", destination: "Mill"),
               (id: "Link", start: 10, end: 20, value: -2, origin: "Mill", destination: "Fort"),
               (id: "Home", start: 20, end: 30, value: 5, origin: "Fort", destination: "Quay")])"#;
    let mut scenario = crate::files::from_ron(text, "day").unwrap();
    scenario.as_fixed_mut().travel.set(
        "Mill",
        "Fort",
        Some(crate::model::Journey {
            time: crate::model::Span::UNIT.times(11),
            cost: Value::ZERO,
        }),
    );
    assert_exact(&scenario, &by(Method::Auto), Some(Value::whole(8)));
}
