//! Windows, turnarounds, resources and daily limits, in every mix with the other rules.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::generate::random::Rule;
use crate::generate::random_windows::{self, Extra};
use crate::model::{
    Clock, FixedScenario, Goal, Job, Machine, Obstacle, Occupancy, Span, Stays, Time, check_stays,
};
use crate::solve::Replan;
use crate::solve::flexible::Alone;

/// Many mixes leave no plan. Two times in three, those are drawn again.
fn any_scenario(seed: u64, random: &mut Rng) -> Scenario {
    let goal = if random.u8(..3) == 0 {
        Goal::Machines
    } else {
        Goal::Value
    };
    let needs_plan = random.u8(..3) > 0;
    loop {
        let (jobs, machines, rules) = (
            random.usize(3..=6),
            random.usize(1..=3),
            Rule::mix(random.u64(..)),
        );
        let scenario =
            random_windows::fixed(random, jobs, machines, &rules, &Extra::mix(seed % 15 + 1))
                .aiming_at(goal);
        if !needs_plan || enumerate::optimum(&scenario).is_some() {
            return scenario;
        }
    }
}

/// Each job on any machine at any of its starts, or left out. It may break rules.
fn any_plan(scenario: &FixedScenario, random: &mut Rng) -> Stays {
    let mut stays = Stays::default();
    for job in scenario.jobs.ids() {
        let start = random
            .choice(Vec::from_iter(scenario.starts(job).iter()))
            .unwrap();
        let machine = random
            .choice(Vec::from_iter(scenario.machines.ids()))
            .unwrap();
        if random.u8(..4) > 0 {
            stays.add(scenario.stay_at(job, machine, start));
        }
    }
    stays
}

/// The scores of a plan under each goal in order, all turned so that lower is better.
fn ranks(scenario: &Scenario, request: &Request, stays: &Stays) -> Vec<i64> {
    let fixed = scenario.as_fixed();
    let objective = check_stays(fixed, stays).objective.0;
    let mut ranks = vec![if scenario.goal() == Goal::Value {
        -objective
    } else {
        objective
    }];
    if let Some(replan) = &request.replan {
        let changed = replan
            .from
            .iter()
            .filter(|stay| stays.of(stay.job) != [*stay])
            .count() as i64;
        ranks[0] += changed * replan.move_cost.0;
        ranks.push(changed);
    }
    if fixed.has_windows() {
        let shift = stays
            .iter()
            .map(|stay| (stay.period.start - fixed.jobs[stay.job].start).0.abs());
        ranks.insert(
            if request.later_limit.is_some() {
                1
            } else {
                ranks.len()
            },
            shift.sum(),
        );
    }
    ranks
}

fn best_ranks(scenario: &Scenario, request: &Request) -> Option<Vec<i64>> {
    let mut best: Option<Vec<i64>> = None;
    enumerate::each(scenario, &mut |schedule, _| {
        let own = ranks(scenario, request, schedule.stays().unwrap());
        best = best.take().into_iter().chain([own]).min();
    });
    best
}

#[track_caller]
fn assert_best_in_every_stage(
    seed: u64,
    scenario: &Scenario,
    request: &Request,
    best: &Option<Vec<i64>>,
) {
    let outcome = run(scenario, request);
    let found = outcome
        .schedule
        .as_ref()
        .map(|schedule| ranks(scenario, request, schedule.stays().unwrap()));
    assert_eq!(
        &found,
        best,
        "seed {seed}\n{request:?}\n{}",
        to_ron(scenario)
    );
    let is_free = request
        .replan
        .as_ref()
        .is_none_or(|replan| replan.move_cost == Value::ZERO);
    let mut statuses = vec![outcome.status()];
    statuses.extend(
        outcome
            .later_stages
            .iter()
            .filter(|_| best.is_some())
            .map(|stage| stage.status()),
    );
    let expected = if best.is_some() {
        Status::Optimal
    } else {
        Status::Infeasible
    };
    assert!(
        !is_free || statuses.iter().all(|&status| status == expected),
        "seed {seed}: {statuses:?}\n{request:?}\n{}",
        to_ron(scenario)
    );
}

#[test]
fn auto_and_each_way_to_a_proof_match_enumeration_in_both_goals() {
    let mut with_plan = 0;
    for (seed, mut random) in seeds(600) {
        let scenario = any_scenario(seed, &mut random);
        let best = best_ranks(&scenario, &by(Method::Auto));
        with_plan += u64::from(best.is_some());
        for (alone, threads) in [
            (None, 2),
            (Some(Alone::Programs), 1),
            (Some(Alone::Exhaustive), 1),
        ] {
            assert_best_in_every_stage(
                seed,
                &scenario,
                &Request {
                    alone,
                    threads,
                    ..by(Method::Auto)
                },
                &best,
            );
        }
    }
    assert!(with_plan > 400, "{with_plan}");
}

#[test]
fn a_re_plan_changes_the_fewest_machines_and_starts() {
    for (seed, mut random) in seeds(300) {
        let scenario = any_scenario(seed, &mut random);
        let replan = Replan {
            from: any_plan(scenario.as_fixed(), &mut random),
            move_cost: Value::whole(random.i64(-4..=2).max(0)),
        };
        let later_limit =
            (replan.move_cost == Value::ZERO && random.bool()).then_some(Duration::from_secs(30));
        let alone = [None, Some(Alone::Programs), Some(Alone::Exhaustive)][random.usize(..3)];
        let request = Request {
            replan: Some(replan),
            later_limit,
            alone,
            ..by(Method::Auto)
        };
        if Method::Auto.accepts(&scenario, &request).is_ok() {
            assert_best_in_every_stage(seed, &scenario, &request, &best_ranks(&scenario, &request));
        }
    }
}

#[test]
fn the_jobs_that_are_said_to_clash_do_and_none_of_them_is_spare() {
    let mut clashes = 0;
    for (seed, mut random) in seeds(300) {
        let scenario = any_scenario(seed, &mut random);
        let Some(clash) = run(&scenario, &by(Method::Auto)).clash else {
            continue;
        };
        clashes += 1;
        let has_plan_without = |spared| {
            let mut rest = scenario.clone();
            rest.retain_jobs(|job| clash.contains(&job) && Some(job) != spared);
            enumerate::optimum(&rest).is_some()
        };
        assert!(
            !has_plan_without(None) && clash.iter().all(|&job| has_plan_without(Some(job))),
            "seed {seed}"
        );
    }
    assert!(clashes > 20, "{clashes}");
}

#[test]
fn the_reasons_agree_with_the_checker_at_every_start() {
    for (seed, mut random) in seeds(400) {
        let mut scenario = any_scenario(seed, &mut random).aiming_at(Goal::Value);
        let fixed = scenario.as_fixed_mut();
        for job in fixed.jobs.values_mut() {
            (job.required, job.pin, job.pinned_start) = (false, None, None);
        }
        let mut stays = Stays::default();
        for stay in any_plan(fixed, &mut random).iter() {
            stays.add(stay);
            if !check_stays(fixed, &stays).is_legal() {
                stays.remove(stay.job);
            }
        }
        let occupancy = Occupancy::new(fixed, &stays);
        for (job, machine) in fixed
            .jobs
            .ids()
            .flat_map(|job| fixed.machines.ids().map(move |machine| (job, machine)))
        {
            let mut shifts = Vec::new();
            for stay in fixed
                .starts(job)
                .iter()
                .map(|start| fixed.stay_at(job, machine, start))
            {
                let mut moved = stays.clone();
                moved.remove(job);
                moved.add(stay);
                let obstacle: Option<Obstacle> = occupancy.obstacle(fixed, stay);
                assert_eq!(
                    obstacle.is_none(),
                    check_stays(fixed, &moved).is_legal(),
                    "seed {seed}: {stay:?} {obstacle:?}"
                );
                shifts.extend(
                    obstacle
                        .is_none()
                        .then_some((stay.period.start - fixed.jobs[job].start).0.abs()),
                );
            }
            let (stay, obstacle) = occupancy.attempt(fixed, job, machine);
            let shift = obstacle
                .is_none()
                .then_some((stay.period.start - fixed.jobs[job].start).0.abs());
            assert_eq!(shift, shifts.into_iter().min(), "seed {seed}: {stay:?}");
        }
    }
}

#[test]
fn annealing_keeps_larger_plans_legal_and_within_the_bound() {
    for (seed, mut random) in seeds(30) {
        let rules = Rule::mix(random.u64(..) & random.u64(..));
        let scenario =
            random_windows::fixed(&mut random, 30, 4, &rules, &Extra::mix(seed % 15 + 1));
        let request = Request {
            time_limit: Duration::from_millis(200),
            ..by(Method::Auto)
        };
        let outcome = run(&scenario, &request);
        assert!(
            outcome
                .objective
                .zip(outcome.bound)
                .is_none_or(|(score, bound)| score <= bound),
            "seed {seed}"
        );
    }
}

fn overbooked(window: Span, step: Span) -> Scenario {
    let job = |at: i64| {
        let start = Time(0) + Span::HOUR.times(8);
        let mut job = Job::new(
            &format!("J{at}"),
            start,
            start + Span::MINUTE.times(50 + 7 * at),
        );
        job.latest = Some(start + window);
        job
    };
    let mut room = Machine::named("Room");
    room.open
        .push(crate::model::Opening::parse("08:00..12:00", Clock::TimeOfDay).unwrap());
    FixedScenario {
        clock: Clock::Dates,
        step: Some(step),
        jobs: (0..6).map(job).collect(),
        machines: [room].into_iter().collect(),
        ..FixedScenario::default()
    }
    .into()
}

#[test]
fn a_step_too_fine_to_list_still_gets_a_plan_and_a_true_bound() {
    let request = Request {
        time_limit: Duration::from_secs(20),
        ..by(Method::Auto)
    };
    let outcome = run(&overbooked(Span::HOUR.times(4), Span(1)), &request);
    assert_eq!(
        (outcome.status(), outcome.objective),
        (Status::Optimal, Some(Value::whole(3)))
    );
    assert_eq!(outcome.remark, None);

    // Three of these fit the morning, but not their windows, which only the starts could show.
    let mut scenario = overbooked(Span::MINUTE.times(55), Span(1));
    let first = &mut scenario.as_fixed_mut().jobs[crate::model::Id::at(0)];
    first.latest = Some(first.start + Span::HOUR.times(3));
    let control = Arc::new(crate::solve::Control::default());
    let mut stop_at_a_remark = |outcome: &Outcome| {
        if outcome.remark.is_some() {
            control.stop();
        }
    };

    let outcome = solve(
        &Arc::new(scenario),
        &request,
        &control,
        &mut stop_at_a_remark,
    )
    .unwrap();
    assert!(
        outcome
            .remark
            .unwrap()
            .starts_with("With a step of 0:00:00.000001")
    );
}

#[test]
fn a_window_too_wide_to_list_is_named_with_its_step() {
    let scenario = overbooked(Span::DAY.times(100_000), Span::MINUTE);
    let message = run(&scenario, &by(Method::Auto)).why_no_plan(&scenario);
    assert!(
        message.contains("J0 can start within") && message.contains("steps of 1 min"),
        "{message}"
    );
}

#[test]
fn every_other_method_refuses_the_rules_that_it_does_not_know() {
    for (seed, mut random) in seeds(15) {
        let scenario = random_windows::fixed(&mut random, 8, 3, &[], &Extra::mix(seed % 15 + 1));
        for method in Method::of_kind(Goal::Value).filter(|&method| method != Method::Auto) {
            assert!(
                method.accepts(&scenario, &by(method)).is_err(),
                "{method:?}, seed {seed}"
            );
        }
    }
}

#[test]
fn solving_one_day_leaves_the_others_as_they_are_and_breaks_no_rule() {
    let mut solved = 0;
    for (seed, mut random) in seeds(200) {
        let rules = Rule::mix(random.u64(..) & random.u64(..));
        let mut scenario =
            random_windows::fixed(&mut random, 7, 2, &rules, &Extra::mix(8 + seed % 8));
        let Some(plan) = run(&scenario, &by(Method::Auto)).plan("Plan", &scenario) else {
            continue;
        };
        scenario.keep_plan(plan.clone());
        let day = random
            .choice(scenario.as_fixed().days())
            .map(crate::model::Days::only);
        let days = crate::model::DayFilter::new(scenario.clock(), day);
        let Some(excerpt) = crate::solve::Excerpt::of(&scenario, days) else {
            continue;
        };
        let schedule =
            excerpt.in_full(&run(&excerpt.scenario, &by(Method::Auto)).schedule.unwrap());
        let [before, after] =
            [&plan.schedule, &schedule].map(|schedule| crate::model::check(&scenario, schedule));
        assert!(
            after.is_legal() && after.objective == before.objective,
            "seed {seed}: {after:?}"
        );
        let elsewhere = |schedule: &crate::model::Schedule| {
            Vec::from_iter(
                schedule
                    .stays()
                    .unwrap()
                    .iter()
                    .filter(|stay| !days.counts(stay.period)),
            )
        };
        assert_eq!(
            elsewhere(&plan.schedule),
            elsewhere(&schedule),
            "seed {seed}"
        );
        solved += 1;
    }
    assert!(solved > 50, "{solved}");
}

#[test]
fn a_job_that_only_needs_another_start_keeps_its_machine() {
    for home in ["T1", "T2", "T3"] {
        let text = format!(
            r#"Scenario(version: 2, clock: TimeOfDay, machines: [(id: "T0"), (id: "T1"), (id: "T2"), (id: "T3")],
            jobs: [(id: "Hip", start: "08:00", end: "09:15", needs: ["Surgeon"]),
                (id: "Knee", start: "09:00", end: "10:00", latest: "09:45", needs: ["Surgeon"])],
            plans: [(name: "Booked", lanes: [("T0", ["Hip"]), ("{home}", ["Knee"])])])"#
        );
        let scenario = crate::files::from_ron(&text, "list").unwrap();
        let schedule = run(&scenario, &by(Method::Auto).respecting_plan(&scenario))
            .schedule
            .unwrap();
        let knee = &scenario.placements(&schedule)[1];
        assert_eq!(
            (
                knee.machine,
                scenario.clock().time(knee.period.start).as_str()
            ),
            (home, "09:15")
        );
    }
}
