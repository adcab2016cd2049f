//! Text that is still in its cell when a command comes.

use super::*;
use model::{Id, JobId, MachineId};

fn value_of_q(scenario: &Scenario) -> Value {
    scenario.as_fixed().jobs[JobId::at(1)].value
}

#[test]
fn a_save_and_a_solve_take_what_is_being_typed() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let path = folder.path().join("day.ron");
    let saved = || value_of_q(&saved_in(&path));
    user.command(Key::S)
        .give_path(&path)
        .click("Jobs tab")
        .click("Q, Value: 4")
        .write("40")
        .command(Key::S);
    assert_eq!(saved(), Value::whole(40));
    assert_eq!(user.write("50").key(Key::F5).score(), Value::whole(66));
    assert_eq!(
        user.click("Jobs tab")
            .click("Q, Value: 50")
            .write("60")
            .click("Solve")
            .score(),
        Value::whole(76)
    );
    user.click("Values tab").click("Q, A: 60").write("70");
    assert_eq!(user.key(Key::F5).score(), Value::whole(86));
}

#[test]
fn a_field_of_the_inspector_is_taken_too() {
    let mut user = User::with_day();
    user.click("Q on B")
        .click("Value")
        .command(Key::A)
        .write("lots")
        .key(Key::F5)
        .expect("is not a number");
    assert!(user.session().planner.run.is_none());
    assert_eq!(
        user.command(Key::A).write("40").key(Key::F5).score(),
        Value::whole(56)
    );
}

#[test]
fn quitting_asks_about_what_is_being_typed() {
    let mut user = User::with_day();
    user.click("Jobs tab")
        .click("Q, Value: 4")
        .write("40")
        .command(Key::Q)
        .expect("Save your changes first?");
    let mut user = User::with_day();
    user.click("Jobs tab")
        .click("Q, Value: 4")
        .write("40")
        .close_window();
    assert_eq!(
        value_of_q(&user.expect("Save your changes first?").scenario()),
        Value::whole(40)
    );
}

#[test]
fn a_command_stays_on_a_mistake() {
    let mut user = User::with_day();
    user.click("Jobs tab").click("Q, Value: 4").write("4o");
    user.key(Key::F5)
        .command(Key::S)
        .command(Key::Q)
        .click("Solve")
        .click("Plan tab")
        .expect("is not a number");
    assert!(
        user.session().planner.run.is_none()
            && user.app().dialogs.is_empty()
            && !user.app().may_close
    );
    assert_eq!(
        user.key(Key::Backspace).write("0").key(Key::F5).score(),
        Value::whole(56)
    );
}

#[test]
fn delete_empties_the_cell_and_with_control_deletes_the_row() {
    let mut user = User::with_day();
    let scenario = user
        .click("Jobs tab")
        .click("Q, Class: narrow")
        .key(Key::Delete)
        .scenario();
    assert_eq!(
        (
            scenario.as_fixed().jobs.len(),
            scenario.as_fixed().jobs[JobId::at(1)].class.as_str()
        ),
        (5, "")
    );
    assert_eq!(user.command(Key::Delete).scenario().find_job("Q"), None);
}

#[test]
fn classes_are_typed_with_commas_or_picked_and_a_stray_one_is_pointed_out() {
    let mut user = User::with_day();
    let accepts = |user: &User| {
        user.scenario().as_fixed().machines[MachineId::at(0)]
            .accepts
            .join("|")
    };
    user.click("Machines tab")
        .click("A, Accepts: narrow")
        .write("Narrow, wide; jumbo\n");
    assert_eq!(accepts(&user), "narrow|wide|jumbo");
    user.expect("No job has the class \"jumbo\", which A names");
    user.key(Key::ArrowUp)
        .write("narow\n")
        .click("Plan tab")
        .expect("\"narow\"")
        .click("Show the machines");
    user.click("A, Accepts: narow")
        .key(Key::Delete)
        .key(Key::F2)
        .click("Pick wide")
        .click("Pick narrow")
        .key(Key::Enter);
    assert!(accepts(&user) == "wide|narrow" && !user.sees("No job has"));
    user.click("Plan tab")
        .click("Lane A")
        .click("Accepts")
        .click("Pick wide")
        .key(Key::Enter);
    assert_eq!(accepts(&user), "narrow");
}
