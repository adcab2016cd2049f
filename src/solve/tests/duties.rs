//! Travel and breaks with fixed times, which have a search of their own.

use std::time::Duration;

use fastrand::Rng;

use super::mixes::{any_plan, assert_best_in_every_stage, assert_same_by_options, best_ranks};
use super::*;
use crate::{Replan, duties};
use generate::random::Rule;
use generate::random_windows::{self, Extra};
use model::{
    FixedGoal, FixedScenario, Goal, Id, Job, Journey, Machine, Span, Time, Violation, check_stays,
};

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

pub fn small_duties(seed: u64, random: &mut Rng) -> Scenario {
    let (jobs, machines) = (random.usize(4..=7), random.usize(1..=3));
    let mut scenario = any_duties(seed, random, jobs.min(9 - machines), machines);
    // One in three has some jobs so much later that it may fall into parts.
    let fixed = scenario.as_fixed_mut();
    let ends = fixed.jobs.values().flat_map(|job| [job.start, job.end]);
    let later = ends.clone().max().unwrap() - ends.min().unwrap();
    for job in fixed
        .jobs
        .values_mut()
        .filter(|_| (seed / 3).is_multiple_of(3) && random.bool())
    {
        (job.start, job.end) = (job.start + later, job.end + later);
    }
    scenario
}

#[test]
fn auto_and_its_search_alone_match_enumeration() {
    let (mut taken, mut with_plan, mut bridged, mut split, mut certified) = (0, 0, 0, 0, 0);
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
        if duties::takes(fixed) {
            taken += 1;
            split += u64::from(outcome.story.stages[0].parts > 1);
            certified += u64::from(outcome.waypoints.contains(&Waypoint::Certified));
        }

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
        taken > 1000 && with_plan > 550 && bridged > 15 && split > 50 && certified > 150,
        "{taken} {with_plan} {bridged} {split} {certified}"
    );
}

/// The best way to share the jobs out, given what the checker says of every set of them on every machine.
fn optimum_by_subsets(scenario: &FixedScenario) -> Option<Value> {
    let (sets, goal) = (1usize << scenario.jobs.len(), Goal::from(scenario.goal));
    let jobs_in = |set: usize| {
        scenario
            .jobs
            .ids()
            .filter(move |job| set >> job.index() & 1 == 1)
    };
    let mut best = vec![None; sets];
    best[0] = Some(Value::ZERO);
    for machine in scenario.machines.ids() {
        let before = best.clone();
        for lane in 1..sets {
            let report = check_stays(
                scenario,
                &jobs_in(lane)
                    .map(|job| scenario.stay(job, machine))
                    .collect(),
            );
            if !report
                .violations
                .iter()
                .all(|violation| matches!(violation, Violation::LeftOut(_)))
            {
                continue;
            }
            for others in (0..sets).filter(|others| others & lane == 0) {
                let with = before[others].map(|score| score + report.objective);
                best[others | lane] = goal.best(with.into_iter().chain(best[others | lane]));
            }
        }
    }
    let is_whole = |&set: &usize| jobs_in(!set).all(|job| !scenario.must_place(job));
    goal.best((0..sets).filter(is_whole).filter_map(|set| best[set]))
}

/// Short duties with uneven costs, whose linear programs are often fractional.
#[test]
fn the_search_matches_enumeration_where_it_has_to_branch() {
    let mut branched = 0;
    for (seed, mut random) in seeds(300) {
        let mut fixed = FixedScenario {
            goal: if seed % 2 == 0 {
                FixedGoal::Machines
            } else {
                FixedGoal::Value
            },
            ..FixedScenario::default()
        };
        let places = Vec::from_iter((0..random.usize(3..=8)).map(|place| format!("P{place}")));
        for (from, to) in places
            .iter()
            .flat_map(|from| places.iter().map(move |to| (from, to)))
        {
            let journey = Journey {
                time: Span::UNIT.times(random.i64(0..=2)),
                cost: Value::whole(random.i64(0..=9)),
            };
            fixed
                .travel
                .set(from, to, (random.u8(..4) > 0).then_some(journey));
        }
        for at in 0..10 {
            let start = Time::whole(random.i64(0..40));
            let mut job = Job::new(
                &format!("J{at}"),
                start,
                start + Span::UNIT.times(random.i64(2..=4)),
            );
            [job.origin, job.destination] =
                [(); 2].map(|()| places[random.usize(..places.len())].clone());
            (job.value, job.before) = (
                Value::whole(random.i64(5..=12)),
                Span::UNIT.times(random.i64(0..=1)),
            );
            fixed.jobs.push(job);
        }
        let kinds = [(); 2].map(|()| Machine {
            max_work: Some(Span::UNIT.times(random.i64(7..=11))),
            max_stretch: Some(Span::UNIT.times(6)),
            min_break: Span::UNIT.times(random.i64(2..=6)),
            cost: Value::whole(random.i64(0..=12)),
            ..Machine::named("")
        });
        for at in 0..if seed % 2 == 0 { 5 } else { 3 } {
            let kind = &kinds[usize::from(seed % 3 == 0 && at < 2)];
            fixed.machines.push(Machine {
                name: format!("M{at}"),
                ..kind.clone()
            });
        }
        let optimum = optimum_by_subsets(&fixed);
        branched +=
            u64::from(assert_exact(&fixed.into(), &along(Route::Columns), optimum).nodes > 1);
    }
    assert!(branched > 30, "{branched}");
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
        assert_same_by_options(seed, &scenario, optimum);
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
    let mut scenario = files::from_ron(text, "day").unwrap();
    scenario.as_fixed_mut().travel.set(
        "Mill",
        "Fort",
        Some(Journey {
            time: Span::UNIT.times(11),
            cost: Value::ZERO,
        }),
    );
    assert_exact(&scenario, &by(Method::Auto), Some(Value::whole(8)));
}
