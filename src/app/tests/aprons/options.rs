//! Editing a job's options, and moving it among them.

use super::*;
use crate::edit::OptionRow;

/// Jumbo can be on A from 15:00 or from 18:00, or on R from 16:00.
fn with_options() -> Scenario {
    let rows = [
        (0, "15:00", "17:00", ""),
        (0, "18:00", "19:00", "30"),
        (2, "16:00", "19:00", "7"),
    ];
    let rows = rows.map(|(machine, start, end, value)| OptionRow {
        machine: MachineId::at(machine),
        texts: [start, end, value].map(str::to_owned),
    });
    Edit::Options(JobId::at(3), rows.into())
        .applied(&apron())
        .unwrap()
}

#[test]
fn options_are_added_checked_and_removed_in_the_form() {
    let mut user = User::with(apron());
    user.click("Jumbo on A")
        .send(Message::Act(Action::AddRule))
        .scroll_and_click("Add options");
    user.click("Add an option")
        .click("Add an option")
        .click("Add an option");
    user.click("Gate of option 2")
        .click("A")
        .expect("is listed twice");
    user.retype("End of option 2", "14:00")
        .expect("Option 2, End: it is not after the start");
    user.retype("End of option 2", "16:30")
        .retype("Value of option 2", "45")
        .click("Remove option 1")
        .click("Apply");
    assert_eq!(user.stays("Jumbo"), "A 15:00–16:30");
    assert_eq!(user.score(), Value::whole(165));
    user.command(Key::Num4)
        .expect("Jumbo, B: no option")
        .expect("Jumbo, R: yes");
    user.command(Key::Num5).expect("Jumbo, A: 45 by its option");
}

#[test]
fn a_drag_or_a_key_moves_a_job_only_among_its_options() {
    let mut user = User::with(with_options());
    let options = |user: &User| {
        user.scenario().as_fixed().jobs[user.job("Jumbo")]
            .options
            .clone()
    };
    let before = options(&user);
    user.drag_to("Jumbo on A", "Lane B")
        .expect("Jumbo cannot go on B: not among its options");
    assert_eq!(user.click("Later").stays("Jumbo"), "A 18:00–19:00");
    user.click("Later").expect("no later option");
    let from = user.at("Jumbo on A");
    user.drag(from, from - egui::vec2(130.0, 0.0), Modifiers::SHIFT);
    assert_eq!(user.stays("Jumbo"), "A 15:00–17:00");
    assert_eq!(
        user.drag_to("Jumbo on A", "Lane R").stays("Jumbo"),
        "R 16:00–19:00"
    );
    assert_eq!(options(&user), before);
}

#[test]
fn a_job_with_options_gets_no_tows_and_a_new_start_takes_its_options_along() {
    let mut user = User::with(with_options());
    user.click("Jumbo on A")
        .send(Message::Act(Action::Tows))
        .expect("This skips 1 flight");
    assert_eq!(
        user.click("Apply").click("Cancel").scenario(),
        with_options()
    );
    assert_eq!(
        user.retype("Start", "15:30\n").stays("Jumbo"),
        "A 15:30–17:30"
    );
}

#[test]
fn an_option_that_is_added_to_a_long_list_is_in_view() {
    let row = |minute| OptionRow {
        machine: MachineId::at(0),
        texts: [format!("14:{minute:02}"), "17:00".to_owned(), String::new()],
    };
    let long = Edit::Options(JobId::at(3), (0..60).map(row).collect());
    let mut user = User::with(long.applied(&apron()).unwrap());
    user.click("Jumbo on A")
        .click("Its options (60)")
        .click("Add an option");
    assert!(!user.sees("Start of option 20"));
    user.retype("Value of option 61", "9")
        .click("Apply")
        .command(Key::Num5)
        .expect("Jumbo, B: 9 by its option");
}
