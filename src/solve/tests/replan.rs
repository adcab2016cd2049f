use super::enumerate::{each, optimum};
use super::*;
use crate::{Control, Excerpt, Replan, aligned, force};
use generate::random::{Rule, fixed};
use model::{
    Clock, DayFilter, Days, FixedScenario, Goal, Id, JobId, MachineId, Obstacle, Occupancy, Plan,
    Schedule, Span, Stays, Time, check_stays,
};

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
    let scenario = generate::Family::Gates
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
        let plan = plan.stays().unwrap();
        let shifted = plan.renumbered(Some, |machine| {
            Some(MachineId::at((machine.index() + 1) % 4))
        });
        assert_eq!(aligned(scenario.as_fixed(), plan, &shifted), *plan);
    }
}

#[test]
fn a_plain_solve_changes_no_more_than_a_re_plan() {
    let mut with_changes = 0;
    for (seed, mut random) in seeds(200) {
        let mut scenario = case(seed, &mut random);
        let from = any_plan(scenario.as_fixed(), &mut random);
        scenario.keep_plan(Plan::unproved("Old", Schedule::Stays(from.clone())));
        let replan = Replan {
            from,
            move_cost: Value::ZERO,
        };
        let requests = [
            by(Method::Auto).respecting_plan(&scenario),
            Request {
                replan: Some(replan.clone()),
                ..by(Method::Auto)
            },
        ];
        let [plain, fewest] = requests.map(|request| {
            let outcome = run(&scenario, &request);
            Some((
                outcome.objective?,
                replan.changes(scenario.as_fixed(), outcome.schedule?.stays()?),
            ))
        });
        assert_eq!(plain, fewest, "seed {seed}");
        with_changes += usize::from(fewest.is_some_and(|(_, changes)| changes > Value::ZERO));
    }
    assert!(with_changes > 50);
}

/// A small case whose units are three hours, so that it spans some days, with a legal plan that is seldom the best.
fn over_days(seed: u64, random: &mut fastrand::Rng) -> Option<(Scenario, Stays)> {
    let mut scenario = case(seed, random);
    let own = scenario.as_fixed_mut();
    own.horizon().filter(|horizon| horizon.start >= Time(0))?;
    let stretched = |time: Time| Time(time.0 * 3 * 3600);
    own.clock = Clock::Dates;
    for job in own.jobs.values_mut() {
        [job.start, job.end] = [job.start, job.end].map(stretched);
    }
    for machine in own.machines.values_mut() {
        for length in machine
            .max_work
            .iter_mut()
            .chain(&mut machine.max_spread)
            .chain([&mut machine.buffer])
        {
            *length = length.times(3 * 3600);
        }
        for period in machine
            .open
            .iter_mut()
            .map(|open| &mut open.period)
            .chain(&mut machine.closed)
        {
            *period = period.map(stretched);
        }
    }
    let stays = run(&scenario, &by(Method::FirstFit))
        .schedule?
        .stays()?
        .clone();
    scenario.keep_plan(Plan::unproved("Old", Schedule::Stays(stays.clone())));
    Some((scenario, stays))
}

#[test]
fn solving_one_day_gives_the_best_plan_that_leaves_the_others_alone() {
    let mut tried = 0;
    for (seed, mut random) in seeds(600) {
        let Some((scenario, old)) = over_days(seed, &mut random) else {
            continue;
        };
        let own = scenario.as_fixed();
        let days = DayFilter::new(own.clock, random.choice(own.days()).map(Days::only));
        let Some(excerpt) = Excerpt::of(&scenario, days) else {
            continue;
        };
        let keeps_the_rest = |stays: &Stays| {
            own.jobs
                .iter()
                .all(|(id, job)| days.counts(job.period()) || stays.of(id) == old.of(id))
        };
        let mut best = None;
        each(&scenario, &mut |schedule, score| {
            if keeps_the_rest(schedule.stays().unwrap()) {
                best = best.max(Some(score));
            }
        });
        let joined = excerpt.in_full(&run(&excerpt.scenario, &by(Method::Auto)).schedule.unwrap());
        let report = check_stays(own, joined.stays().unwrap());
        assert!(
            report.is_legal() && keeps_the_rest(joined.stays().unwrap()),
            "seed {seed}"
        );
        assert_eq!(Some(report.objective), best, "seed {seed}");
        tried += 1;
    }
    assert!(tried > 100, "only {tried} cases had several days");
}

#[test]
fn the_nearest_fit_is_the_smallest_shift_that_the_checker_accepts() {
    let mut remedies = 0;
    for (seed, mut random) in seeds(600) {
        let Some((scenario, stays)) = over_days(seed, &mut random) else {
            continue;
        };
        let own = scenario.as_fixed();
        for job in own.jobs.ids().filter(|&job| stays.of(job).is_empty()) {
            let fits_after = |shift: Span, machine| {
                let (mut shifted, mut stays) = (own.clone(), stays.clone());
                shifted.jobs[job].start = own.jobs[job].start + shift;
                shifted.jobs[job].end = own.jobs[job].end + shift;
                stays.put(&shifted, job, Some(machine));
                check_stays(&shifted, &stays).is_legal()
            };
            let shifts = (-8..=8).map(|steps| Span::HOUR.times(3 * steps));
            let fitting = shifts
                .filter(|&shift| own.machines.ids().any(|machine| fits_after(shift, machine)));
            let smallest = fitting
                .map(|shift| shift.0.abs())
                .min()
                .filter(|&shift| shift > 0);
            let found = Occupancy::new(own, &stays).nearest_fit(own, job);
            let found = found.map(|stay| (stay.period.start - own.jobs[job].start, stay.machine));
            assert_eq!(
                found.map(|(shift, _)| shift.0.abs()),
                smallest,
                "seed {seed}"
            );
            assert!(
                found.is_none_or(|(shift, machine)| fits_after(shift, machine)),
                "seed {seed}"
            );
            remedies += usize::from(found.is_some());
        }
    }
    assert!(remedies > 100, "only {remedies} jobs had a remedy");
}
