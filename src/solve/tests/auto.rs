use super::enumerate::optimum;
use super::*;
use generate::Family;
use generate::random::{Rule, fixed};
use model::{Fit, Goal, Span, Time};

const ROUTES: [Route; 4] = [Route::Volume, Route::Columns, Route::Network, Route::Highs];

/// Solves along `route`, and says whether it got that far: the first plan may be proved before any route begins.
#[track_caller]
fn is_exact_along(route: Route, scenario: &Scenario, best: Option<Value>) -> (bool, Outcome) {
    let outcome = assert_exact(scenario, &along(route), best);
    (outcome.waypoints.contains(&Waypoint::Route(route)), outcome)
}

/// Under the goal of fewest machines every job must fit, so there are fewer jobs and more machines.
fn small(random: &mut fastrand::Rng, goal: Goal, rules: &[Rule]) -> Scenario {
    let (jobs, machines) = if goal == Goal::Value {
        (random.usize(0..=8), random.usize(1..=3))
    } else {
        (random.usize(1..=6), random.usize(3..=5))
    };
    fixed(random, jobs, machines, rules).aiming_at(goal)
}

/// No relaxation can then tell one step of value from the next, so a search may have to try nearly everything.
fn has_huge_values(scenario: &Scenario) -> bool {
    let scenario = scenario.as_fixed();
    let mut values = scenario
        .jobs
        .values()
        .flat_map(|job| scenario.machines.ids().map(|at| job.value_on(at)));
    values.any(|value| value.0.abs() > Value::whole(1000).0)
}

#[test]
fn equals_enumeration_under_every_mix_of_rules() {
    for (seed, mut random) in seeds(1024) {
        for goal in [Goal::Value, Goal::Machines] {
            let scenario = small(&mut random, goal, &Rule::mix(seed));
            assert_exact(
                &scenario,
                &Request {
                    threads: random.usize(1..=2),
                    watch: random.bool(),
                    ..by(Method::Auto)
                },
                optimum(&scenario),
            );
        }
    }
}

#[test]
fn each_route_equals_enumeration() {
    let mut runs = [0; ROUTES.len()];
    for (seed, mut random) in seeds(500) {
        let rules = Rule::mix(random.u64(..) & random.u64(..));
        let scenario = small(
            &mut random,
            if seed % 3 == 0 {
                Goal::Machines
            } else {
                Goal::Value
            },
            &rules,
        );
        let best = optimum(&scenario);
        for (route, runs) in ROUTES.into_iter().zip(&mut runs) {
            *runs += usize::from(is_exact_along(route, &scenario, best).0);
        }
    }
    assert!(
        runs.iter().all(|&runs| runs > 80),
        "{ROUTES:?} ran only {runs:?} times"
    );
}

#[test]
fn the_flow_route_equals_enumeration_and_its_proofs_are_certified() {
    let mut runs = 0;
    for (seed, mut random) in seeds(600) {
        let rules = [Rule::Buffer, Rule::Required];
        let scenario = small(
            &mut random,
            if seed % 3 == 0 {
                Goal::Machines
            } else {
                Goal::Value
            },
            &rules,
        );
        let (has_run, outcome) = is_exact_along(Route::Flow, &scenario, optimum(&scenario));
        let checked = [Waypoint::Certified, Waypoint::Counted];
        assert!(
            !has_run || checked.iter().any(|way| outcome.waypoints.contains(way)),
            "seed {seed}"
        );
        runs += usize::from(has_run);
    }
    assert!(runs > 60, "the flow ran only {runs} times");
}

#[test]
fn the_routes_agree_where_they_have_to_branch() {
    let mut branched = [0; ROUTES.len()];
    for (seed, mut random) in seeds(150) {
        let (goal, machines) = if seed % 4 == 0 {
            (Goal::Machines, 9)
        } else {
            (Goal::Value, 4)
        };
        let rules = Rule::mix(random.u64(..));
        let scenario = fixed(&mut random, 24, machines, &rules).aiming_at(goal);
        let best = run(&scenario, &by(Method::Auto)).objective;
        for (route, branched) in ROUTES.into_iter().zip(&mut branched) {
            let (has_run, outcome) = is_exact_along(route, &scenario, best);
            *branched += usize::from(has_run && (outcome.nodes > 2 || route == Route::Highs));
        }
    }
    assert!(
        branched.iter().all(|&cases| cases > 0),
        "{ROUTES:?} branched in only {branched:?} cases"
    );
}

#[test]
fn a_slow_search_of_the_flow_model_is_handed_over_to_highs() {
    let mut handed_over = 0;
    for (_, mut random) in seeds(40) {
        let scenario = fixed(&mut random, 24, 5, &[Rule::Values, Rule::Blocks]);
        if has_huge_values(&scenario) {
            continue;
        }
        let outcome = run(&scenario, &by(Method::Auto));
        if [Route::Network, Route::Highs]
            .iter()
            .all(|&route| outcome.waypoints.contains(&Waypoint::Route(route)))
        {
            assert_eq!(outcome.status(), Status::Optimal);
            assert!(is_exact_along(Route::Network, &scenario, outcome.objective).0);
            handed_over += 1;
        }
    }
    assert!(handed_over > 1, "only {handed_over} were handed over");
}

#[test]
fn the_jobs_of_a_clash_cannot_all_fit_by_themselves() {
    let mut clashes = 0;
    for (seed, mut random) in seeds(300) {
        let mut scenario = small(&mut random, Goal::Value, &Rule::mix(seed * 7));
        for job in scenario.as_fixed_mut().jobs.values_mut() {
            job.required = true;
        }
        if let Some(clash) = run(&scenario, &by(Method::Auto)).clash {
            scenario.retain_jobs(|job| clash.contains(&job));
            assert_eq!(optimum(&scenario), None, "{}", to_ron(&scenario));
            clashes += 1;
        }
    }
    assert!(clashes > 100);
}

#[test]
fn odd_values_and_limits_in_seconds_keep_the_proof() {
    for (seed, mut random) in seeds(200) {
        let mut scenario = small(&mut random, Goal::Value, &Rule::mix(seed * 5));
        if scenario
            .as_fixed()
            .horizon()
            .is_some_and(|horizon| horizon.start < Time(0))
        {
            continue;
        }
        for job in scenario.as_fixed_mut().jobs.values_mut() {
            [job.start, job.end] = [job.start, job.end]
                .map(|time| Time(time.0 * 3600) + Span::UNIT.times(random.i64(0..1800)));
            let mut odd = || Value([1000, 7000, 1_000_000, 10_000_000_000_000][random.usize(..4)]);
            job.value = odd();
            for (machine, _) in job
                .fits
                .clone()
                .special()
                .filter(|(_, fit)| *fit != Fit::Barred)
            {
                job.fits.set(machine, Fit::Worth(odd()));
            }
        }
        for machine in scenario.as_fixed_mut().machines.values_mut() {
            [machine.max_work, machine.max_spread] = [machine.max_work, machine.max_spread]
                .map(|limit| limit.map(|limit| limit.times(3601)));
            (machine.open, machine.closed) = Default::default();
        }
        assert_exact(&scenario, &by(Method::Auto), optimum(&scenario));
    }
}

#[test]
fn one_thread_and_one_seed_give_one_plan() {
    for family in [
        Family::Work,
        Family::Both,
        Family::General,
        Family::Gates,
        Family::Tardy,
        Family::Late,
        Family::Flow,
    ] {
        let scenario = family
            .generate(if family == Family::Flow { 10 } else { 40 }, &[], 3)
            .unwrap();
        let [first, second] = [(); 2].map(|()| {
            run(
                &scenario,
                &Request {
                    seed: 9,
                    ..by(Method::Auto)
                },
            )
        });
        assert!(first.is_settled);
        assert_eq!(first.schedule, second.schedule, "{family:?}");
    }
}

#[test]
fn a_search_short_of_memory_goes_depth_first_and_keeps_the_proof() {
    let mut starved = 0;
    for (_, mut random) in seeds(80) {
        let scenario = fixed(
            &mut random,
            24,
            4,
            &[Rule::Values, Rule::Work, Rule::Blocks],
        );
        if has_huge_values(&scenario) {
            continue;
        }
        // Room for the candidates, and for five open nodes.
        let request = Request {
            memory: 12_000,
            ..along(Route::Columns)
        };
        let outcome = assert_exact(
            &scenario,
            &request,
            run(&scenario, &by(Method::Auto)).objective,
        );
        starved += usize::from(outcome.waypoints.contains(&Waypoint::DepthFirst));
    }
    assert!(starved > 2, "only {starved} searches ran short of memory");
}

#[test]
fn values_too_far_apart_for_any_relaxation_are_searched_out() {
    let mut blind = 0;
    for (seed, mut random) in seeds(300) {
        let mut scenario = small(&mut random, Goal::Value, &Rule::mix(seed * 3 * 4));
        for job in scenario.as_fixed_mut().jobs.values_mut() {
            let size = if random.bool() {
                100_000_000_000_000
            } else {
                0
            };
            job.value = Value(size + random.i64(0..=5));
        }
        let best = optimum(&scenario);
        for request in [by(Method::Auto), along(Route::Columns)] {
            blind += usize::from(
                assert_exact(&scenario, &request, best)
                    .waypoints
                    .contains(&Waypoint::BlindBranch),
            );
        }
    }
    assert!(blind > 5, "only {blind} searches had to branch blindly");
}

/// Few cases that can be enumerated leave the flow model a gap. These do: each job is worth about its length, and has
/// three or four machines to go to.
#[test]
fn probing_and_ruling_out_at_nodes_agree_with_highs() {
    use model::{Fit, FixedScenario, Job, Machine, Time};
    let mut deep = 0;
    for (_, mut random) in seeds(20) {
        let machines = (0..10).map(|at| Machine::named(&format!("M{at}")));
        let mut scenario = FixedScenario {
            machines: machines.collect(),
            ..FixedScenario::default()
        };
        for at in 0..110 {
            let (start, length) = (random.i64(0..200), random.i64(10..50));
            let mut job = Job::new(
                &format!("J{at}"),
                Time::whole(start),
                Time::whole(start + length),
            );
            job.required = at < 2;
            let count = random.usize(3..=4);
            let open = random.choose_multiple(scenario.machines.ids(), count);
            for machine in scenario.machines.ids() {
                let worth = Fit::Worth(Value::whole(3 * length + random.i64(0..3)));
                job.fits.set(
                    machine,
                    if open.contains(&machine) {
                        worth
                    } else {
                        Fit::Barred
                    },
                );
            }
            scenario.jobs.push(job);
        }
        let scenario = scenario.into();
        let best = run(&scenario, &along(Route::Highs)).objective;
        deep += assert_exact(&scenario, &along(Route::Network), best)
            .nodes
            .saturating_sub(1);
    }
    assert!(deep > 20, "only {deep} nodes lay under a root");
}
