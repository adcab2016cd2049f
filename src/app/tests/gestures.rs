//! The pointer and the keys on the chart.

use egui::{PointerButton, pos2, vec2};

use super::*;
use model::{Id, JobId, MachineId, Span};

const R: usize = 4;

fn pins(user: &User) -> String {
    user.scenario()
        .as_fixed()
        .jobs
        .values()
        .filter(|job| job.pin.is_some())
        .map(|job| job.name.as_str())
        .collect()
}

#[test]
fn a_drag_moves_a_job_in_one_undo_step() {
    let mut user = User::with_day();
    assert_eq!(user.drag_to("R on A", "Lane C").plan(), "P:A Q:B W:C R:C");
    assert_eq!(user.command(Key::Z).plan(), DAY_PLAN);
    assert_eq!(user.command(Key::Y).plan(), "P:A Q:B W:C R:C");
}

#[test]
fn a_job_is_dragged_out_of_the_plan_and_another_into_its_place() {
    let mut user = User::with_day();
    assert_eq!(
        user.drag_to("Q on B", "Not placed (1)").score(),
        Value::whole(16)
    );
    assert_eq!(
        user.drag_to("X not placed", "Lane B").plan(),
        "P:A W:C X:B R:A"
    );
}

#[test]
fn lanes_say_why_a_dragged_job_does_not_fit_and_escape_or_a_drop_outside_changes_nothing() {
    let mut user = User::with_day();
    let (before, from, lane) = (user.scenario(), user.at("W on C"), user.at("Lane A"));
    user.hold(from, pos2(from.x, lane.y), Modifiers::NONE)
        .expect("does not take wide")
        .release(pos2(from.x, lane.y))
        .expect("W cannot go on A");
    let (from, lane) = (user.at("R on A"), user.at("Lane B"));
    user.hold(from, pos2(from.x, lane.y), Modifiers::NONE)
        .key(Key::Escape)
        .release(pos2(from.x, lane.y));
    user.drag(from, pos2(from.x, 10.0), Modifiers::NONE);
    assert_eq!(user.scenario(), before);
}

#[test]
fn a_drop_on_an_occupied_slot_offers_a_swap_or_a_re_plan() {
    let mut user = User::with_day();
    assert_eq!(
        user.drag_to("P on A", "Lane B").click("Swap").plan(),
        "P:B Q:A W:C R:A"
    );
    user.command(Key::Z)
        .drag_to("X not placed", "Lane A")
        .click("Pin it there and re-plan")
        .click("Accept");
    assert_eq!(
        (user.plan().as_str(), pins(&user).as_str()),
        ("P:B W:C X:A R:A", "X")
    );
    assert_eq!(
        (user.command(Key::Z).plan().as_str(), pins(&user).as_str()),
        (DAY_PLAN, "")
    );
}

#[test]
fn only_a_drag_with_shift_changes_a_time_and_it_snaps() {
    let mut user = User::with_day();
    let (old, from) = (
        user.scenario().as_fixed().jobs[JobId::at(R)].period(),
        user.at("R on A"),
    );
    assert_eq!(
        user.drag(from, from - vec2(83.0, 0.0), Modifiers::NONE)
            .scenario()
            .as_fixed()
            .jobs[JobId::at(R)]
        .period(),
        old
    );
    let new = user
        .drag(from, from - vec2(83.0, 0.0), Modifiers::SHIFT)
        .scenario()
        .as_fixed()
        .jobs[JobId::at(R)]
    .period();
    assert!(new.start < old.start && new.length() == old.length());
    assert_eq!(new.start, new.start.floor(Span::MINUTE.times(5)));
}

#[test]
fn the_keyboard_selects_moves_retimes_pins_and_removes() {
    let mut user = User::with_day();
    user.key(Key::ArrowRight)
        .key(Key::ArrowRight)
        .press(Modifiers::ALT, Key::ArrowDown);
    assert_eq!(user.plan(), "P:A Q:B W:C R:B");
    let start = user.scenario().as_fixed().jobs[JobId::at(R)].start;
    assert!(
        user.press(Modifiers::SHIFT, Key::ArrowRight)
            .scenario()
            .as_fixed()
            .jobs[JobId::at(R)]
        .start
            > start
    );
    assert_eq!(pins(user.key(Key::P)), "R");
    assert_eq!(user.key(Key::Delete).plan(), "P:A Q:B W:C");
}

#[test]
fn a_lane_and_everything_before_a_moment_can_be_pinned() {
    let mut user = User::with_day();
    assert_eq!(pins(user.click("Lane A").key(Key::P)), "PR");
    let noon = user.command(Key::Z).at("R on A") - vec2(120.0, 0.0);
    user.click_at(noon, PointerButton::Secondary, Modifiers::NONE)
        .0
        .get_by_label_contains("Pin everything that starts before")
        .click();
    assert_eq!(pins(user.settle()), "PQW");
}

#[test]
fn closing_a_machine_then_a_re_plan_shows_ghosts_to_reject_or_accept() {
    let mut user = User::with_day();
    let bar = user.at("R on A");
    user.drag(bar - vec2(130.0, 0.0), bar, Modifiers::SHIFT)
        .expect("Breaks 1 rule");
    assert_eq!(
        user.scenario().as_fixed().machines[MachineId::at(0)]
            .closed
            .len(),
        1
    );
    user.click("Re-plan")
        .expect("This plan moves 1 job, the fewest")
        .expect("Where R was");
    assert_eq!(user.click("Reject").plan(), DAY_PLAN);
    user.command(Key::R)
        .command(Key::Enter)
        .expect("Proved best");
    assert!(user.plan().starts_with("P:A Q:B W:C R:") && user.plan() != DAY_PLAN);
}

#[test]
fn live_mode_re_plans_after_an_edit() {
    let mut user = User::with_day();
    user.command(Key::K)
        .write("after every\n")
        .click("Q on B")
        .click("Value")
        .command(Key::A)
        .write("0.5\n");
    assert_eq!(user.plan(), "P:A W:C X:B R:A");
}

#[test]
fn why_not_gives_the_reason_the_cost_and_a_button() {
    let mut user = User::with_day();
    user.click("X not placed")
        .expect("A: overlaps P")
        .click("What would placing it cost?")
        .expect("Placing it costs 3; Q would give way");
    assert_eq!(user.click("Place it").plan(), "P:A W:C X:B R:A");
}

#[test]
fn finding_selects_and_lanes_fold_by_class() {
    let mut user = User::with_day();
    user.command(Key::F).write("r\n");
    assert_eq!(user.session().selection.job(), Some(JobId::at(R)));
    user.command(Key::K)
        .write("group\n")
        .0
        .get_by_label_contains("Pier, ")
        .click();
    assert!(!user.settle().sees("Lane A") && user.sees("Lane C"));
}

#[test]
fn dragging_a_task_along_the_order_changes_the_cost() {
    let text = r#"Scenario(version: 1, goal: Tardiness, jobs: [(id: "Long", duration: 8, due: 20), (id: "Urgent", duration: 2, due: 2, weight: 3, release: 1)])"#;
    let mut user = User::with(from_ron(text, "tasks").unwrap());
    assert_eq!(
        user.expect("ignores what is filled in under release")
            .score(),
        Value::whole(24)
    );
    let (from, to) = (
        user.at("Urgent on machine"),
        user.at("Long on machine") - vec2(80.0, 0.0),
    );
    assert_eq!(user.drag(from, to, Modifiers::NONE).score(), Value::ZERO);
}
