use super::enumerate::{each, optimum};
use super::*;
use crate::generate::random::{Rule, fixed};
use crate::model::{
    FixedScenario, Goal, Id, JobId, MachineId, Obstacle, Occupancy, Schedule, Stays, check_stays,
};
use crate::solve::{Control, Difference, Replan, force};

fn case(seed: u64, random: &mut fastrand::Rng) -> Scenario {
    let (jobs, machines) = (random.usize(2..=7), random.usize(1..=3));
    fixed(random, jobs, machines, &Rule::mix(seed * 13))
}

/// It may break any rule, as a plan does once the day has changed.
fn any_plan(scenario: &FixedScenario, random: &mut fastrand::Rng) -> Stays {
    let mut stays = Stays::default();
    for job in scenario.jobs.ids() {
        let at = random.usize(..=scenario.machines.len());
        stays.put(
            scenario,
            job,
            (at < scenario.machines.len()).then(|| MachineId::at(at)),
        );
    }
    stays
}

#[test]
fn a_re_plan_has_the_best_score_and_then_the_fewest_moves_and_proves_each() {
    for (seed, mut random) in seeds(800) {
        let scenario = match seed % 4 {
            0 => fixed(&mut random, 5, 4, &Rule::mix(seed * 13)).aiming_at(Goal::Machines),
            _ => case(seed, &mut random),
        };
        let from = any_plan(scenario.as_fixed(), &mut random);
        let replan = Replan {
            from,
            move_cost: Value::whole([0, 0, 1, 4][random.usize(..4)]),
        };
        let rank = |schedule: &Schedule, score: Value| {
            let moves = schedule.stays().unwrap().moved_from(&replan.from).count() as i64;
            let gain = if scenario.goal() == Goal::Value {
                score.0
            } else {
                -score.0
            };
            (gain - replan.move_cost.0 * moves, -moves)
        };
        let mut best = None;
        each(&scenario, &mut |schedule, score| {
            best = best.max(Some(rank(schedule, score)))
        });

        let request = Request {
            replan: Some(replan.clone()),
            threads: random.usize(1..=2),
            ..by(Method::Auto)
        };
        let outcome = run(&scenario, &request);
        let found = outcome.schedule.as_ref().zip(outcome.objective);
        assert_eq!(
            found.map(|(schedule, score)| rank(schedule, score)),
            best,
            "seed {seed}"
        );
        let Some((_, moves)) = best else { continue };
        let changes = outcome.later_stages[0];
        assert_eq!(
            (changes.status(), changes.objective),
            (Status::Optimal, Some(Value::whole(-moves))),
            "seed {seed}"
        );
        assert!(
            outcome.status() == Status::Optimal || replan.move_cost != Value::ZERO,
            "seed {seed}"
        );
    }
}

#[test]
fn a_main_goal_that_is_not_proved_leaves_time_for_the_fewest_changes() {
    let scenario = crate::generate::Family::Gates
        .generate(600, &[("machines".to_owned(), 50)], 1)
        .unwrap();
    let from = run(&scenario, &by(Method::FirstFit))
        .schedule
        .unwrap()
        .stays()
        .unwrap()
        .clone();
    let replan = Some(Replan {
        from,
        move_cost: Value::ZERO,
    });
    // However slow the machine, the run ends at the first word from the second stage.
    let mut request = Request {
        replan,
        time_limit: std::time::Duration::from_secs(1),
        ..by(Method::Auto)
    };
    let outcome = loop {
        let control = Arc::new(Control::default());
        let mut watch = |outcome: &Outcome| {
            if outcome.later_stages[0].bound.is_some() {
                control.stop();
            }
        };
        let outcome = solve(&Arc::new(scenario.clone()), &request, &control, &mut watch).unwrap();
        request.time_limit *= 4;
        if outcome.later_stages[0].bound.is_some() || request.time_limit.as_secs() > 20 {
            break outcome;
        }
    };
    assert_eq!(outcome.status(), Status::Feasible);
    assert!(outcome.later_stages[0].bound.is_some());
    let scores = Vec::from_iter(
        outcome
            .history
            .iter()
            .filter_map(|milestone| milestone.objective),
    );
    assert!(
        scores.is_sorted(),
        "a later stage gave up some of the main goal"
    );
}

#[test]
fn the_cost_of_forcing_a_job_in_equals_enumeration() {
    for (seed, mut random) in seeds(300) {
        let scenario = case(seed, &mut random);
        let (best, job) = (
            run(&scenario, &by(Method::Auto)),
            JobId::at(random.usize(..scenario.job_count())),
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
        demanding.as_fixed_mut().jobs[job].required = true;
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
        let (scenario, stays) = (scenario.as_fixed(), schedule.stays().unwrap());
        let occupancy = Occupancy::new(scenario, stays);
        for (job, machine) in scenario
            .jobs
            .ids()
            .flat_map(|job| scenario.machines.ids().map(move |machine| (job, machine)))
        {
            let (mut moved, obstacle) = (
                stays.clone(),
                occupancy.obstacle(scenario, scenario.stay(job, machine)),
            );
            moved.put(scenario, job, Some(machine));
            assert_eq!(
                obstacle.is_none(),
                check_stays(scenario, &moved).is_legal(),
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
