//! However a run ends, its threads end too. The deadlines only keep a broken test from hanging.

use std::time::{Duration, Instant};

use super::*;
use crate::numeric::highs::{Columns, Ending, INFINITY, Program};
use crate::{Control, Replan};
use generate::Family;
use model::Stays;

/// A search's threads hold its control.
#[track_caller]
fn wait_for_threads(control: &Arc<Control>) {
    let deadline = Instant::now() + Duration::from_secs(30);
    while Arc::strong_count(control) > 1 {
        assert!(Instant::now() < deadline, "the search goes on");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// Searches that would each take far longer than any test.
fn endless() -> [(Arc<Scenario>, Request); 4] {
    let case = |family: Family, jobs, machines: Option<i64>, request: Request| {
        let parameters = Vec::from_iter(machines.map(|count| ("machines".to_owned(), count)));
        (
            Arc::new(family.generate(jobs, &parameters, 1).unwrap()),
            Request {
                time_limit: Duration::MAX,
                ..request
            },
        )
    };
    [
        case(Family::Work, 150, None, by(Method::BranchBound)),
        case(
            Family::Gates,
            600,
            Some(50),
            Request {
                threads: 2,
                ..by(Method::Auto)
            },
        ),
        case(Family::Gates, 300, Some(25), along(Route::Highs)),
        case(
            Family::Flow,
            200,
            None,
            Request {
                threads: 2,
                ..by(Method::Auto)
            },
        ),
    ]
}

#[test]
fn stop_hands_back_a_plan_and_ends_the_threads() {
    for (scenario, request) in endless() {
        let control = Arc::new(Control::default());
        let mut stop_at_a_plan = |outcome: &Outcome| {
            if outcome.schedule.is_some()
                && (request.route.is_none() || !outcome.waypoints.is_empty())
            {
                control.stop();
            }
        };
        let outcome = solve(&scenario, &request, &control, &mut stop_at_a_plan).unwrap();
        assert!(outcome.schedule.is_some(), "{}", scenario.title);
        wait_for_threads(&control);
    }
}

#[test]
fn a_panic_in_the_caller_ends_the_threads() {
    let [(scenario, request), ..] = endless();
    let control = Arc::new(Control::default());
    let panicking = || {
        solve(&scenario, &request, &control, &mut |_| {
            panic!("the caller's own")
        })
    };
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(panicking)).is_err());
    wait_for_threads(&control);
}

/// The time limit is far shorter than the pause, and the search gets on only by single steps.
#[test]
fn a_pause_takes_no_time_from_any_goal() {
    let cases = (0..40).map(|seed| Arc::new(Family::Gates.generate(80, &[], seed).unwrap()));
    let nodes = |outcome: &Outcome| {
        outcome.story.stages[0]
            .phases
            .iter()
            .map(|phase| phase.tally.nodes())
            .sum::<u64>()
    };
    let mut request = along(Route::Network);
    request.replan = Some(Replan {
        from: Stays::default(),
        move_cost: Value::ZERO,
    });
    let (scenario, unpaused) = cases
        .map(|case| (Arc::clone(&case), nodes(&run(&case, &request))))
        .find(|&(_, nodes)| (2..20).contains(&nodes))
        .unwrap();
    let control = Arc::new(Control::default());
    control.set_paused(true);
    (request.time_limit, request.watch) = (Duration::from_millis(20), true);
    let outcome = solve(&scenario, &request, &control, &mut |_| control.step()).unwrap();
    assert_eq!(
        (outcome.status(), nodes(&outcome)),
        (Status::Optimal, unpaused)
    );
    assert!(outcome.has_fewest_changes() && outcome.seconds == 0.0);
}

#[test]
fn highs_keeps_to_its_time_limit_without_being_interrupted_and_each_solve_has_its_own() {
    let (mut random, mut columns) = (fastrand::Rng::with_seed(1), Columns::default());
    for _ in 0..200 {
        let entries: Vec<(usize, f64)> = (0..30)
            .map(|row| (row, f64::from(random.u8(1..100))))
            .collect();
        columns.push(f64::from(random.u8(1..100)), 1.0, entries);
    }
    let mut program = Program::new(&[(-INFINITY, 2000.0); 30]);
    program.add(&columns);
    assert_eq!(
        program.solve(Duration::ZERO, &mut |_| true),
        Ending::Unfinished
    );
    assert_eq!(
        program.solve(Duration::from_secs(60), &mut |_| true),
        Ending::Optimal
    );
    program.make_integer(columns.len());
    assert_eq!(
        program.solve(Duration::ZERO, &mut |_| true),
        Ending::Unfinished
    );
}
