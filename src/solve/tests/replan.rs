use super::enumerate::{each, optimum};
use super::*;
use crate::model::random::{Rule, fixed};
use crate::model::{Assignment, Goal, Id, JobId, MachineId, Obstacle, Occupancy, Schedule, check};
use crate::solve::{Calm, Difference, force};

fn case(seed: u64, random: &mut fastrand::Rng) -> Scenario {
    let (jobs, machines) = (random.usize(2..=7), random.usize(1..=3));
    fixed(random, jobs, machines, &Rule::mix(seed * 13))
}

/// It may break any rule, as a plan does once the day has changed.
fn any_plan(scenario: &Scenario, random: &mut fastrand::Rng) -> Assignment {
    let machines = scenario.machines.len();
    scenario
        .jobs
        .ids()
        .filter_map(|job| {
            Some(random.usize(..=machines))
                .filter(|&at| at < machines)
                .map(|at| (job, MachineId::at(at)))
        })
        .collect()
}

#[test]
fn a_re_plan_has_the_best_score_and_then_the_fewest_moves() {
    for (seed, mut random) in seeds(400) {
        let scenario = match seed % 4 {
            0 => Scenario {
                goal: Goal::Machines,
                ..fixed(&mut random, 5, 4, &Rule::mix(seed * 13))
            },
            _ => case(seed, &mut random),
        };
        let (from, price) = (
            any_plan(&scenario, &mut random),
            Value::whole([0, 0, 1, 4][random.usize(..4)]),
        );
        let rank = |schedule: &Schedule, score: Value| {
            let moves = schedule.assignment().moved_from(&from).count() as i64;
            (
                if scenario.goal == Goal::Value {
                    score.0
                } else {
                    -score.0
                } - price.0 * moves,
                if price == Value::ZERO { -moves } else { 0 },
            )
        };
        let mut best = None;
        each(&scenario, &mut |schedule, score| {
            best = best.max(Some(rank(schedule, score)))
        });
        let outcome = run(
            &scenario,
            &Request {
                calm: Some(Calm {
                    from: from.clone(),
                    price,
                }),
                ..by(Method::Auto)
            },
        );
        assert_eq!(
            outcome
                .schedule
                .zip(outcome.objective)
                .map(|(schedule, score)| rank(&schedule, score)),
            best,
            "seed {seed}"
        );
    }
}

#[test]
fn the_cost_of_forcing_a_job_in_equals_enumeration() {
    for (seed, mut random) in seeds(300) {
        let scenario = case(seed, &mut random);
        let (best, job) = (
            run(&scenario, &by(Method::Auto)),
            JobId::at(random.usize(..scenario.jobs.len())),
        );
        let Some((current, score)) = best.schedule.clone().zip(best.objective) else {
            continue;
        };
        let forcing = force(
            &scenario,
            &best,
            &current,
            job,
            &by(Method::Auto),
            &Arc::default(),
        )
        .unwrap();
        let mut demanding = scenario.clone();
        demanding.jobs[job].required = true;
        assert_eq!(
            (forcing.cost, forcing.is_proved),
            (optimum(&demanding).map(|forced| score - forced), true),
            "seed {seed}"
        );
    }
}

#[test]
fn an_obstacle_is_named_exactly_where_the_checker_would_object() {
    for (seed, mut random) in seeds(400) {
        let scenario = case(seed, &mut random);
        let Some(schedule) = run(&scenario, &by(Method::Auto)).schedule else {
            continue;
        };
        let occupancy = Occupancy::new(&scenario, schedule.assignment());
        for (job, machine) in scenario
            .jobs
            .ids()
            .flat_map(|job| scenario.machines.ids().map(move |machine| (job, machine)))
        {
            let (mut moved, obstacle) = (
                schedule.assignment().clone(),
                occupancy.obstacle(&scenario, job, machine),
            );
            moved.set(job, Some(machine));
            assert_eq!(
                obstacle.is_none(),
                check(&scenario, &Schedule::Assignment(moved)).is_legal(),
                "seed {seed}"
            );
            let is_lack_of_room = !matches!(
                obstacle,
                Some(Obstacle::Class | Obstacle::Barred | Obstacle::Pinned(_))
            );
            assert!(
                scenario.is_eligible(job, machine) || !is_lack_of_room,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn renumbering_alike_machines_is_no_difference() {
    for (_, mut random) in seeds(50) {
        let scenario = fixed(&mut random, 15, 4, &[Rule::Work]);
        let plan = run(&scenario, &by(Method::Auto)).schedule.unwrap();
        let shifted = plan.renumbered(Some, |machine| {
            Some(MachineId::at((machine.index() + 1) % 4))
        });
        assert_eq!(
            Difference::between(&scenario, &plan, &shifted).sentence(
                &scenario,
                ["A", "B"],
                [&plan, &shifted]
            ),
            "The two plans are the same."
        );
    }
}
