//! What is asked for while a save is under way. A save ends only in a frame, so messages that are applied with no frame
//! between them meet it unfinished, however quick the disk is.

use std::path::PathBuf;

use tempfile::TempDir;

use super::*;
use crate::command::action::Action;

const QUIT: Message = Message::Act(Action::Quit);

/// One edit has been made, and its save to `name` has begun.
fn saving(name: &str) -> (User, PathBuf, TempDir) {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let path = folder.path().join(name);
    user.send(Message::Edit(Edit::AddMachine));
    user.begin(Message::SaveTo(path.clone()));
    (user, path, folder)
}

fn is_unsaved(user: &User) -> bool {
    user.session().document.has_unsaved_work()
}

#[test]
fn an_edit_during_a_save_is_unsaved() {
    let (mut user, path, _folder) = saving("day.ron");
    assert!(is_unsaved(&user), "the frame did not wait for the disk");
    let before = user.scenario();
    user.send(Message::Edit(Edit::AddMachine))
        .expect("Saved to");
    assert!(saved_in(&path) == before && is_unsaved(&user));
    assert!(!is_unsaved(user.command(Key::Z)));
}

#[test]
fn a_second_save_follows_the_first() {
    let (mut user, path, _folder) = saving("day.ron");
    user.begin(Message::Edit(Edit::AddMachine));
    user.send(Message::Act(Action::Save));
    assert!(user.app().dialogs.is_empty() && !is_unsaved(&user));
    assert_eq!(saved_in(&path), user.scenario());
}

#[test]
fn quitting_waits_for_a_save_or_an_export_and_asks_about_later_edits() {
    let (mut user, _, folder) = saving("day.ron");
    assert!(!user.begin(QUIT).app().may_close);
    assert!(user.settle().app().may_close && user.app().dialogs.is_empty());

    let (mut user, path) = (User::with_day(), folder.path().join("plan.csv"));
    user.begin(Message::ExportTo(path.clone()));
    assert!(!user.begin(QUIT).app().may_close);
    assert!(user.settle().app().may_close && path.exists());

    let (mut user, _, _folder) = saving("day.ron");
    user.begin(Message::Edit(Edit::AddMachine)).send(QUIT);
    assert!(!user.expect("Save your changes first?").app().may_close);
}

#[test]
fn another_scenario_opens_only_after_the_save() {
    let (mut user, path, _folder) = saving("day.ron");
    let saved = user.scenario();
    user.send(Message::begin(Scenario::default()));
    assert!(user.session().document.file.is_none() && user.app().dialogs.is_empty());
    assert_eq!((user.scenario().job_count(), saved_in(&path)), (0, saved));
}

#[test]
fn a_failed_save_is_shown_and_leaves_the_work_unsaved_and_open() {
    let (mut user, _, _folder) = saving("no such folder/day.ron");
    user.send(QUIT).expect("could not be saved").click("Close");
    assert!(is_unsaved(&user) && !user.app().may_close && user.app().dialogs.is_empty());
}
