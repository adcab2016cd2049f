//! Saving, exporting, updating and recovering work.

use std::fs;

use egui::ViewportCommand;

use super::*;
use model::{Id, JobId};

#[test]
fn importing_again_updates_by_name_and_keeps_pins_and_the_plan() {
    let mut user = User::with_day();
    user.click("P on A").key(Key::P);
    user.paste("id,start,end\nP,8:10,10:00\nQ,9:00,11:00\nW,8:00,12:00\nX,9:30,10:30\nR,14:00,16:00\nN,17:00,18:00\n");
    let scenario = user
        .click("Update the open scenario")
        .expect("1 job added, 1 changed, 0 removed")
        .click("Update")
        .scenario();
    let job = &scenario.as_fixed().jobs[JobId::at(0)];
    assert_eq!(
        (
            scenario.clock().time(job.start).as_str(),
            job.pin.is_some(),
            scenario.as_fixed().jobs.len()
        ),
        ("08:10", true, 6)
    );
    assert_eq!(user.plan(), DAY_PLAN);
}

#[test]
fn a_broken_file_gets_its_place_and_cause_and_the_open_scenario_is_untouched() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let (path, before) = (folder.path().join("bad.ron"), user.scenario());
    for (text, message) in [
        (DAY.replace("\"11:00\"", "\"07:00\""), "line 5"),
        (DAY.replace("version: 1", "version: 9"), "format version 9"),
    ] {
        fs::write(&path, text).unwrap();
        user.command(Key::O)
            .give_path(&path)
            .expect(message)
            .click("Close");
    }
    assert_eq!(user.scenario(), before);
}

#[test]
fn unsaved_work_is_asked_about_before_it_is_dropped() {
    let mut user = User::with_day();
    user.drag_to("R on A", "Lane B")
        .command(Key::W)
        .expect("Save your changes first?")
        .click("Cancel");
    assert_eq!(user.plan(), "P:A Q:B W:C R:B");
    assert!(
        user.command(Key::W)
            .click("Don't save")
            .app()
            .session
            .is_none()
    );
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let path = folder.path().join("day.ron");
    user.command(Key::S)
        .give_path(&path)
        .drag_to("R on A", "Lane B");
    fs::write(&path, "someone else's").unwrap();
    user.command(Key::S).expect("The file has changed on disk");
    assert_eq!(fs::read_to_string(&path).unwrap(), "someone else's");
    user.click("Overwrite");
    assert_eq!(saved_in(&path), user.scenario());
}

#[test]
fn work_is_offered_back_after_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::at_start(Some(folder.path()));
    let lost = user.click("Hangar night").click("Solve").scenario();
    assert!(
        !User::at_start(Some(folder.path())).settle().sees("Recover"),
        "a window that is still open has lost nothing"
    );
    drop(user);
    assert_eq!(
        User::at_start(Some(folder.path()))
            .settle()
            .click("Recover")
            .scenario(),
        lost
    );
}

#[test]
fn the_plan_on_the_chart_is_exported() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    user.command(Key::K)
        .write("csv\n")
        .give_path(&folder.path().join("plan"));
    assert!(
        fs::read_to_string(folder.path().join("plan.csv"))
            .unwrap()
            .contains("W,C,08:00,12:00")
    );
}

#[test]
fn an_update_first_shows_what_it_changes_and_pasted_rows_remove_nothing_unasked() {
    let mut user = User::with_day();
    let before = user.scenario();
    user.paste("id,start,end\nP,8:10,10:00\nN,17:00,18:00\n");
    user.click("Update the open scenario")
        .expect("start 08:00 → 08:10")
        .expect("The table lacks 4 jobs");
    assert_eq!(user.scenario(), before);
    assert_eq!(user.click("Update").scenario().as_fixed().jobs.len(), 6);
    user.paste("id,start,end\nP,8:10,10:00\nN,17:00,18:00\n");
    user.click("Update the open scenario")
        .click("Remove")
        .expect("0 changed, 4 removed")
        .click("Update");
    assert_eq!(
        (user.scenario().as_fixed().jobs.len(), user.plan().as_str()),
        (2, "P:A")
    );
}

#[test]
fn a_re_plan_is_exported_only_once_it_is_accepted() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let path = folder.path().join("plan.csv");
    user.drag_to("R on A", "Not placed (1)").click("Re-plan");
    user.command(Key::K)
        .write("csv\n")
        .click("Export the earlier plan")
        .give_path(&path);
    assert!(fs::read_to_string(&path).unwrap().contains("R,,14:00"));
    fs::remove_file(&path).unwrap();
    user.command(Key::K)
        .write("csv\n")
        .click("Accept it and export")
        .give_path(&path);
    assert!(
        !fs::read_to_string(&path).unwrap().contains("R,,14:00")
            && user.session().planner.proposal.is_none()
    );
}

#[test]
fn recovered_work_knows_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, copies) = (folder.path().join("day.ron"), folder.path().join("copies"));
    fs::write(&path, DAY).unwrap();
    let mut user = User::at_start(Some(&copies));
    let lost = user
        .send(Message::Open(path.clone(), Default::default()))
        .drag_to("R on A", "Lane B")
        .scenario();
    drop(user);
    User::at_start(Some(&copies))
        .settle()
        .click("Recover")
        .command(Key::S)
        .expect("Saved to");
    assert_eq!(saved_in(&path), lost);
}

#[test]
fn closing_a_minimised_window_with_unsaved_work_raises_it_and_asks() {
    let mut user = User::with_day();
    user.drag_to("R on A", "Lane B");
    let commands = user.close_window();
    assert!(
        commands.contains(&ViewportCommand::CancelClose)
            && commands.contains(&ViewportCommand::Minimized(false))
    );
    user.close_window();
    user.expect("Save your changes first?").click("Cancel");
    assert!(!user.sees("Save your changes first?"));
}

#[test]
fn a_proof_that_has_lapsed_is_not_shown() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::at_start(None));
    let path = folder.path().join("old.ron");
    fs::write(
        &path,
        include_str!("../../../tests/faults/false-proof-saved.ron"),
    )
    .unwrap();
    user.send(Message::Open(path, Default::default()))
        .expect("has lapsed")
        .expect("Not proved best");
    assert_eq!(user.plan(), "R:M B:M");
}
