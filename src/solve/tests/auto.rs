use super::enumerate::optimum;
use super::*;
use crate::model::random::{Rule, fixed};
use crate::model::{Family, Fit, Goal, Span, Time};
use crate::solve::fixed::Route;

const ROUTES: [Route; 4] = [Route::Volume, Route::Columns, Route::Network, Route::Highs];

fn along(route: Route) -> Request {
    Request { route: Some(route), ..by(Method::Auto) }
}

/// Under the goal of fewest machines every job must fit, so there are fewer jobs and more machines.
fn small(random: &mut fastrand::Rng, goal: Goal, rules: &[Rule]) -> Scenario {
    let (jobs, machines) = if goal == Goal::Value {
        (random.usize(0..=8), random.usize(1..=3))
    } else {
        (random.usize(1..=6), random.usize(3..=5))
    };
    Scenario { goal, ..fixed(random, jobs, machines, rules) }
}

#[test]
fn equals_enumeration_under_every_mix_of_rules() {
    for (seed, mut random) in seeds(1024) {
        for goal in [Goal::Value, Goal::Machines] {
            let scenario = small(&mut random, goal, &Rule::mix(seed));
            assert_exact(
                &scenario,
                &Request { threads: random.usize(1..=2), watch: random.bool(), ..by(Method::Auto) },
                optimum(&scenario),
            );
        }
    }
}

#[test]
fn each_route_equals_enumeration() {
    for (seed, mut random) in seeds(400) {
        let rules = Rule::mix(random.u64(..) & random.u64(..));
        let scenario = small(&mut random, if seed % 3 == 0 { Goal::Machines } else { Goal::Value }, &rules);
        let best = optimum(&scenario);
        ROUTES.into_iter().for_each(|route| _ = assert_exact(&scenario, &along(route), best));
    }
}

#[test]
fn the_flow_route_equals_enumeration() {
    for (seed, mut random) in seeds(300) {
        let rules = [Rule::Buffer, Rule::Required];
        let scenario = small(&mut random, if seed % 3 == 0 { Goal::Machines } else { Goal::Value }, &rules);
        assert_exact(&scenario, &along(Route::Flow), optimum(&scenario));
    }
}

#[test]
fn the_routes_agree_where_they_have_to_branch() {
    let mut nodes = 0;
    for (seed, mut random) in seeds(80) {
        let (goal, machines) = if seed % 4 == 0 { (Goal::Machines, 9) } else { (Goal::Value, 4) };
        let rules = Rule::mix(random.u64(..));
        let scenario = Scenario { goal, ..fixed(&mut random, 24, machines, &rules) };
        let best = run(&scenario, &by(Method::Auto)).objective;
        nodes += ROUTES
            .into_iter()
            .map(|route| assert_exact(&scenario, &along(route), best).nodes.saturating_sub(4))
            .sum::<u64>();
    }
    assert!(nodes > 100, "the cases are too easy to test branching");
}

#[test]
fn the_jobs_of_a_clash_cannot_all_fit_by_themselves() {
    let mut clashes = 0;
    for (seed, mut random) in seeds(300) {
        let mut scenario = small(&mut random, Goal::Value, &Rule::mix(seed * 7));
        scenario.jobs.ids().for_each(|job| scenario.jobs[job].required = true);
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
        for job in scenario.jobs.ids() {
            let job = &mut scenario.jobs[job];
            [job.start, job.end] =
                [job.start, job.end].map(|time| Time(time.0 * 3600) + Span::UNIT.times(random.i64(0..1800)));
            let mut odd = || Value([1000, 7000, 1_000_000, 10_000_000_000_000][random.usize(..4)]);
            job.value = odd();
            job.fits
                .clone()
                .special()
                .filter(|(_, fit)| *fit != Fit::Barred)
                .for_each(|(machine, _)| job.fits.set(machine, Fit::Worth(odd())));
        }
        for machine in scenario.machines.ids() {
            let machine = &mut scenario.machines[machine];
            [machine.max_work, machine.max_spread] =
                [machine.max_work, machine.max_spread].map(|limit| limit.map(|limit| limit.times(3601)));
            (machine.open, machine.closed) = Default::default();
        }
        assert_exact(&scenario, &by(Method::Auto), optimum(&scenario));
    }
}

#[test]
fn one_thread_and_one_seed_give_one_plan() {
    for family in
        [Family::Work, Family::Both, Family::General, Family::Gates, Family::Tardy, Family::Late, Family::Flow]
    {
        let scenario = family.generate(if family == Family::Flow { 10 } else { 40 }, &[], 3).unwrap();
        let [first, second] = [(); 2].map(|()| run(&scenario, &Request { seed: 9, ..by(Method::Auto) }));
        assert!(first.is_settled);
        assert_eq!(first.schedule, second.schedule, "{family:?}");
    }
}

#[test]
fn a_search_short_of_memory_keeps_a_true_bound() {
    for (_, mut random) in seeds(30) {
        let scenario = fixed(&mut random, 24, 4, &[Rule::Values, Rule::Work, Rule::Unalike]);
        let starved = Request { memory: 1, ..along(Route::Columns) };
        assert_sound(&scenario, &starved, run(&scenario, &by(Method::Auto)).objective);
    }
}
