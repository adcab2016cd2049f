//! Figures, marks and rows that could mislead.

use super::*;
use crate::background::studies::SweepPlan;
use crate::command::action::Action;
use crate::edit::Column;
use model::{Id, MachineId};
use solve::Factor;

/// Either operation could be done on either day, and both are planned for Tuesday.
const WAITING: &str = r#"Scenario(version: 2, title: "List", clock: Dates, then: [],
    machines: [(id: "T", open: ["08:00..12:00"])],
    jobs: [
        (id: "Hip", duration: "2 h", earliest: "2027-03-15 00:00", latest: "2027-03-16 23:00"),
        (id: "Knee", duration: "2 h", earliest: "2027-03-15 00:00", latest: "2027-03-16 23:00"),
    ],
    plans: [(name: "Plan", lanes: [("T", [("Hip", "2027-03-16 08:00"), ("Knee", "2027-03-16 10:00")])])],
)"#;

/// Only R2 takes the wide-bodies, of which one is left out.
const REMOTE: &str = r#"Scenario(version: 2, title: "Remote", clock: TimeOfDay,
    rules: [(when: "job.Span > machine.Max", then: "never")],
    machines: [(id: "R1", class: "Remote", notes: {"Max": "36"}), (id: "R2", class: "Remote", notes: {"Max": "80"}, open: ["06:00..12:00", "12:00..22:00"])],
    jobs: [
        (id: "W1", start: "08:00", end: "10:00", value: 3, notes: {"Span": "65"}),
        (id: "W2", start: "09:00", end: "11:00", value: 2, notes: {"Span": "65"}),
        (id: "EK1", start: "13:00", end: "14:00"),
    ],
)"#;

fn on_tuesday() -> User {
    let mut user = User::with(from_ron(WAITING, "list").unwrap());
    user.click("One day at a time").go_to("16 Mar");
    user
}

fn remote() -> User {
    User::with(from_ron(REMOTE, "remote").unwrap())
}

fn painted(user: &User, text: &str) -> bool {
    let mut shapes = user.0.output().shapes.iter();
    shapes.any(|own| matches!(&own.shape, egui::Shape::Text(shape) if shape.galley.text() == text))
}

#[test]
fn a_waiting_list_has_its_labels_on_every_day() {
    assert!(painted(&on_tuesday(), "Knee"));
}

#[test]
fn a_new_job_is_on_the_day_in_view() {
    let mut user = on_tuesday();
    let scenario = user
        .click("Jobs tab")
        .send(Message::Act(Action::AddRow))
        .scenario();
    let start = scenario.as_fixed().jobs[JobId::at(2)].start;
    assert_eq!(scenario.clock().time(start), "2027-03-16 10:00");
}

#[test]
fn a_re_plan_names_what_it_drops_and_the_day_counts_it_as_not_placed() {
    let mut user = on_tuesday();
    let closed = model::Opening::parse_once(
        "2027-03-15 00:00..2027-03-16 10:00",
        user.scenario().clock(),
    );
    user.send(Message::EditAndReplan(Edit::Close(
        MachineId::at(0),
        closed.unwrap(),
    )))
    .expect("Dropped: Hip.")
    .expect("Not placed (1)")
    .expect("1 of 2 jobs placed")
    .expect("Hip not placed");
}

#[test]
fn who_escapes_a_rule_is_named_until_that_is_put_away() {
    let mut user = remote();
    user.expect("EK1 has no Span, and so escapes rule 1")
        .click("Show the jobs");
    assert_eq!(user.session().selection.job(), Some(user.job("EK1")));
    assert!(!user.click("Put this warning away").sees("EK1 has no Span"));
}

#[test]
fn the_join_of_two_openings_is_drawn() {
    remote().expect("Two openings of R2 meet at 12:00");
}

#[test]
fn what_if_says_which_machine_it_copies_and_who_is_still_left_out() {
    let mut user = remote();
    user.click("What if tab").click("Draw the curve");
    user.expect("One more machine like R1 stops paying at 2, with value 4.")
        .expect("no place for 1 job: W2");
    user.click("Machine to copy")
        .click("R2")
        .click("Draw the curve");
    user.expect("One more machine like R2 stops paying at 3, with value 6.");
}

#[test]
fn a_curve_that_has_no_time_neither_falls_nor_lies_below_the_open_plan() {
    let mut user = User::with(
        generate::Family::Gates
            .generate(120, &[("machines".to_owned(), 10)], 1)
            .unwrap(),
    );
    let open = user.key(Key::F5).score();
    user.session_mut().planner.choices.seconds = 0.0;
    let factor = Factor::Count(user.scenario().as_fixed().machines.ids().collect());
    let now = factor.setting(user.scenario().as_fixed()).unwrap();
    let settings = Vec::from_iter(now..now + 4);
    user.send(Message::Sweep(SweepPlan { factor, settings }))
        .click("What if tab");
    let outcomes = &user.session().studies.sweep.as_ref().unwrap().1.outcomes;
    let scores = Vec::from_iter(outcomes.iter().map(|outcome| outcome.objective));
    assert!(scores.is_sorted() && scores[0] >= Some(open), "{scores:?}");
    assert!(!user.sees("stops paying"));
}

#[test]
fn enter_in_the_last_row_leaves_no_machine_behind() {
    let mut user = User::with_day();
    user.click("Machines tab")
        .click("C, Class: Remote")
        .write("Far\n");
    user.click("A, Class: Pier").write("Near\n");
    assert_eq!(user.scenario().machine_count(), 3);
    user.click("C, Class: Far").write("Apron\nD\tPier\n");
    let scenario = user.scenario();
    let last = scenario.as_fixed().machines.values().last().unwrap();
    assert_eq!(
        (scenario.machine_count(), &*last.name, &*last.class),
        (4, "D", "Pier")
    );
}

#[test]
fn a_class_keeps_its_colour_when_others_come_and_go_and_in_the_file() {
    let mut user = User::with_day();
    let looks =
        |user: &User| ["P", "W"].map(|name| user.session().gantt.view.legend.look(user.job(name)));
    let before = looks(&user);
    for class in ["cargo", "airship"] {
        let cell = Cell {
            row: user.job("X"),
            column: Column::Field(JobField::Class),
            text: class.to_owned(),
        };
        assert_eq!(
            looks(user.send(Message::Edit(job_cells(vec![cell])))),
            before
        );
    }
    let reopened = from_ron(&files::to_ron(&user.scenario()), "saved").unwrap();
    assert_eq!(looks(&User::with(reopened)), before);
}

#[test]
fn the_price_of_a_move_is_saved() {
    let mut user = User::with_day();
    user.click("Time limit and settings")
        .retype("Price of a move", "2.5\n");
    assert!(files::to_ron(&user.scenario()).contains("move_cost: 2.5"));
}

#[test]
fn those_who_wait_are_seen_and_printed_on_a_day_when_all_is_shut() {
    let text = WAITING.replace("08:00..12:00", "Mon 08:00..12:00");
    let mut scenario = from_ron(&text, "list").unwrap();
    scenario.plans[0].schedule = scenario.blank_schedule();
    let mut user = User::with(scenario);
    user.click("One day at a time")
        .go_to("16 Mar")
        .expect("Hip not placed");
    let options = files::ExportOptions {
        days: user.session().gantt.view.days,
        ..Default::default()
    };
    let pages = files::pages(&user.scenario(), &options)
        .unwrap()
        .pages
        .concat();
    assert!(pages.contains("Tuesday 16 March") && pages.contains("Knee") && !pages.contains("NaN"));
}
