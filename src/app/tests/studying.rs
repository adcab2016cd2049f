//! Solving, comparing, watching a search, and what-ifs.

use super::*;
use crate::draw::views::EXAMPLES;
use generate::Family;

#[test]
fn every_example_opens_is_proved_and_draws_in_every_view() {
    for example in EXAMPLES {
        let mut user = User::at_start(None);
        user.settle()
            .click(example.name)
            .key(Key::F5)
            .expect("Proved best");
        for key in [
            Key::Num2,
            Key::Num3,
            Key::Num4,
            Key::Num5,
            Key::Num6,
            Key::Num7,
            Key::Num8,
        ] {
            user.command(key);
        }
        assert!(user.session().gantt.report.is_legal());
    }
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut user = User::with_day();
    user.key(Key::F5).0.remove_cursor();
    user.0.run_steps(50);
    assert!(!user.0.ctx.has_requested_repaint());
}

#[test]
fn the_goal_changes_and_jobs_that_clash_are_named() {
    let mut user = User::with_day();
    user.click("Fewest machines for everything")
        .key(Key::F5)
        .expect("cannot all fit: ");
    user.click("Machines tab")
        .click("Add machine")
        .key(Key::F5)
        .expect("4 machines for 5 jobs");
}

#[test]
fn compare_sets_the_methods_and_a_plan_made_by_hand_side_by_side() {
    let mut user = User::with_day();
    user.drag_to("R on A", "Not placed (1)")
        .click("Compare tab")
        .click("Run all methods")
        .expect("Lagrangean with descent");
    user.click("Show My plan below")
        .expect("Best plan is worth 2 more, with 1 more job.");
    user.click("Root bounds")
        .expect("How far each bound lies from the optimum, 20")
        .click("Progress");
}

#[test]
fn a_search_is_stepped_resumed_and_its_nodes_inspected() {
    let mut user = User::with(
        Family::Work
            .generate(12, &[("machines".to_owned(), 2)], 2)
            .unwrap(),
    );
    let nodes = |user: &User| {
        user.session()
            .planner
            .run
            .as_ref()
            .and_then(|run| run.outcome.trace.as_ref())
            .map_or(0, |trace| trace.nodes.len())
    };
    user.click("Method")
        .click("Branch and bound")
        .click("Search tab")
        .click("Step from the start")
        .until(|user| nodes(user) > 0);
    let before = nodes(&user);
    assert_eq!(
        nodes(user.click("Step").until(|user| nodes(user) > before)),
        before + 1
    );
    assert!(nodes(user.click("Resume")) > before + 1 && !user.session().is_busy());
    user.0
        .query_all_by_label_contains("Node: ")
        .last()
        .unwrap()
        .click();
    assert!(!user.settle().sees("Click a node"));
}

#[test]
fn stop_keeps_the_best_plan_so_far() {
    let mut user = User::with(Family::Work.generate(150, &[], 1).unwrap());
    user.click("Method")
        .click("Branch and bound")
        .0
        .key_press(Key::F5);
    user.until(|user| user.score() > Value::ZERO)
        .click("Stop")
        .expect("of the best possible");
    assert_eq!(user.scenario().plans.len(), 1);
}

#[test]
fn what_if_finds_where_one_more_machine_stops_paying_and_compares_variants() {
    let mut user = User::with_day();
    user.click("What if tab")
        .click("Draw the curve")
        .expect("One more machine like A stops paying at 3, with value 21.");
    user.click("Duplicate as a variant")
        .click("Machines tab")
        .click("Add machine")
        .click("What if tab")
        .click("Solve all variants");
    let series = user.session().studies.variants.as_ref().unwrap();
    assert_eq!(
        Vec::from_iter(series.outcomes.iter().map(|outcome| outcome.objective)),
        [21, 20].map(|score| Some(Value::whole(score)))
    );
}
