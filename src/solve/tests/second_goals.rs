//! Each second goal, and each ordered pair of them, under every rule and both main goals.

use std::time::Duration;

use fastrand::Rng;

use super::mixes::{
    any_plan, any_scenario, assert_best_each_way, assert_best_in_every_stage, best_ranks, seeds,
};
use super::*;
use crate::Replan;
use generate::Family;
use generate::random::{self, Rule};
use model::{Clock, Goal, Id, SecondGoal, Span, check};

/// Every third has only rules that branch and price knows, so that it hands its plan on.
fn with_second_goals(seed: u64, random: &mut Rng) -> Scenario {
    let mut scenario = if seed.is_multiple_of(3) {
        let (jobs, machines, rules) = (
            random.usize(4..=6),
            random.usize(2..=3),
            Rule::mix(random.u64(..) & random.u64(..)),
        );
        random::fixed(random, jobs, machines, &rules).aiming_at(if random.u8(..4) == 0 {
            Goal::Machines
        } else {
            Goal::Value
        })
    } else {
        any_scenario(seed - seed % 1024 + random.u64(..1000), random)
    };
    let fixed = scenario.as_fixed_mut();
    let [first, second] = [seed % 4, seed / 4 % 4].map(|at| SecondGoal::ALL[at as usize]);
    fixed.then = Some(if first == second {
        vec![first]
    } else {
        vec![first, second]
    });
    let unit = if fixed.clock == Clock::Numbers {
        Span::UNIT
    } else {
        Span::HOUR.times(3)
    };
    fixed.margin = (random.u8(..8) > 0).then(|| unit.times(random.i64(0..=5)));
    // Second goals choose among ties, so those should be common.
    let has_ties = random.u8(..4) > 0;
    for job in fixed.jobs.values_mut() {
        if has_ties {
            (job.value, job.fits) = (Value::ONE, Default::default());
        }
        job.group = ["", "x", "x", "y"][random.usize(..4)].to_owned();
    }
    fixed.settle();
    assert_eq!(fixed.faults(), []);
    scenario
}

#[test]
fn second_goals_and_their_pairs_match_enumeration() {
    let mut mattered = 0;
    for (seed, mut random) in seeds(480) {
        let scenario = with_second_goals(seed, &mut random);
        let best = best_ranks(&scenario, &by(Method::Auto));
        assert_best_each_way(seed, &scenario, &best);
        let without = run(
            &scenario,
            &Request {
                second_limit: Some(Duration::ZERO),
                ..by(Method::Auto)
            },
        );
        let fixed = scenario.as_fixed();
        let score = without.schedule.map(|plan| {
            fixed
                .second_score(fixed.second_goals()[0], plan.stays().unwrap())
                .0
        });
        mattered += u64::from(score != best.map(|ranks| ranks[1]));
    }
    assert!(mattered > 30, "{mattered}");
}

#[test]
fn the_fewest_changes_come_first_unless_they_are_a_courtesy() {
    for (seed, mut random) in seeds(240) {
        let scenario = with_second_goals(seed, &mut random);
        let replan = Replan {
            from: any_plan(scenario.as_fixed(), &mut random),
            move_cost: Value::whole(random.i64(-6..=2).max(0)),
        };
        let later_limit =
            (replan.move_cost == Value::ZERO && random.bool()).then_some(Duration::from_secs(30));
        let request = Request {
            replan: Some(replan),
            later_limit,
            ..by(Method::Auto)
        };
        if Method::Auto.accepts(&scenario, &request).is_ok() {
            assert_best_in_every_stage(seed, &scenario, &request, &best_ranks(&scenario, &request));
        }
    }
}

#[test]
fn the_scores_are_those_of_the_definitions() {
    let text = r#"Scenario(version: 2, clock: Dates, machines: [(id: "A", buffer: 5), (id: "B")],
        jobs: [(id: "One", start: "2027-03-15 08:00", end: "2027-03-15 09:00", class: "Eyes", after: 10),
               (id: "Two", start: "2027-03-15 09:35", end: "2027-03-15 10:00", class: "Hips", group: "Eyes"),
               (id: "Three", start: "2027-03-15 10:50", end: "2027-03-15 11:00"),
               (id: "Four", start: "2027-03-16 08:00", end: "2027-03-16 08:30", class: "Eyes"),
               (id: "Five", start: "2027-03-15 08:00", end: "2027-03-15 09:00", class: "Eyes")],
        plans: [(name: "Mine", lanes: [("A", ["One", "Two", "Three", "Four"]), ("B", ["Five"])])])"#;
    let scenario = files::from_ron(text, "list").unwrap();
    let score = |goal| {
        scenario
            .as_fixed()
            .second_score(goal, scenario.shown_stays().unwrap())
    };
    assert_eq!(
        SecondGoal::ALL.map(score),
        [40 * 40 + 15 * 15, 3, 125, 0].map(Value::whole)
    );
}

#[test]
fn on_larger_plans_a_second_goal_costs_none_of_the_first() {
    for (seed, mut random) in super::seeds(12) {
        let rules = Rule::mix(random.u64(..) & random.u64(..) & !(1 << Rule::Required as u64));
        let mut scenario = random::fixed(&mut random, 30, 4, &rules);
        let first = run(&scenario, &by(Method::Auto)).objective;
        scenario.as_fixed_mut().then = Some(vec![SecondGoal::ALL[seed as usize % 3]]);
        let outcome = run(
            &scenario,
            &Request {
                second_limit: Some(Duration::from_millis(100)),
                ..by(Method::Auto)
            },
        );
        assert_eq!(
            outcome
                .schedule
                .map(|plan| check(&scenario, &plan).objective),
            first,
            "seed {seed}"
        );
    }
}

/// Its alike machines are pooled for the first goal and told apart for the fewest changes.
#[test]
fn a_re_plan_of_an_apron_gives_up_nothing_for_a_second_goal() {
    for (seed, mut random) in super::seeds(8) {
        let mut scenario = Family::Tows
            .generate(40, &[("machines".to_owned(), 6)], seed)
            .unwrap();
        let from = run(&scenario, &by(Method::Auto))
            .schedule
            .unwrap()
            .stays()
            .unwrap()
            .clone();
        let fixed = scenario.as_fixed_mut();
        fixed.jobs[Id::at(random.usize(..40))].shift(Span::HOUR);
        let request = Request {
            replan: Some(Replan {
                from,
                move_cost: Value::ZERO,
            }),
            second_limit: Some(Duration::from_millis(200)),
            ..by(Method::Auto)
        };
        let scores = |outcome: Outcome| (outcome.objective, outcome.later_stages[0].objective);
        let without = scores(run(&scenario, &request));
        scenario.as_fixed_mut().then = Some(vec![SecondGoal::Steady]);
        assert_eq!(scores(run(&scenario, &request)), without, "seed {seed}");
    }
}
