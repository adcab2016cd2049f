//! The system's file dialog, played by the test.

use std::fs;
use std::path::PathBuf;

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::*;
use crate::storage::file_dialog::Reply;

/// Each dialog that opens: the name that it proposes, and where to send the user's answer.
fn dialogs_of(user: &mut User) -> Receiver<(String, Sender<PathBuf>)> {
    let (opened, dialogs) = unbounded();
    user.0.state_mut().files.file_dialog = Some(Box::new(move |_, _, name| {
        let (answer, reply) = unbounded();
        opened.send((name.to_owned(), answer)).unwrap();
        Box::new(move || reply.recv().map_or(Reply::Cancelled, Reply::Path))
    }));
    dialogs
}

/// A dialog keeps the window busy, so this does not wait for it.
fn open_with(user: &mut User, key: Key) {
    user.0.key_press_modifiers(Modifiers::COMMAND, key);
    user.0.run_steps(5);
}

#[test]
fn a_name_that_gets_its_ending_afterwards_replaces_nothing_unasked() {
    for (key, name) in [(Key::S, "day.ron"), (Key::E, "day.xlsx")] {
        let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
        let (dialogs, path) = (dialogs_of(&mut user), folder.path().join(name));
        fs::write(&path, "precious").unwrap();
        open_with(&mut user, key);
        dialogs
            .try_recv()
            .unwrap()
            .1
            .send(folder.path().join("day"))
            .unwrap();
        user.settle().expect(&format!("Replace {name}?"));
        assert_eq!(fs::read(&path).unwrap(), b"precious");
        user.click("Replace");
        assert_ne!(fs::read(&path).unwrap(), b"precious");
    }
}

#[test]
fn an_export_proposes_no_file_that_exists() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    user.command(Key::S)
        .give_path(&folder.path().join("Day.ron"));
    for name in ["Day.xlsx", "Day plan.xlsx"] {
        fs::write(folder.path().join(name), "imported").unwrap();
    }
    let dialogs = dialogs_of(&mut user);
    open_with(&mut user, Key::E);
    assert_eq!(dialogs.try_recv().unwrap().0, "Day plan (2).xlsx");
}

#[test]
fn two_dialogs_at_once_are_both_answered() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let dialogs = dialogs_of(&mut user);
    open_with(&mut user, Key::E);
    open_with(&mut user, Key::S);
    let paths = ["plan.xlsx", "plan.ron"].map(|name| folder.path().join(name));
    for path in &paths {
        dialogs.try_recv().unwrap().1.send(path.clone()).ok();
    }
    user.settle();
    assert!(paths.iter().all(|path| path.exists()));
}

#[test]
fn a_dialog_that_outlives_its_scenario_writes_no_other() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::with_day());
    let (dialogs, path) = (dialogs_of(&mut user), folder.path().join("day.ron"));
    open_with(&mut user, Key::S);
    user.begin(Message::begin(Scenario::default()));
    dialogs.try_recv().unwrap().1.send(path.clone()).unwrap();
    assert!(user.settle().sees("Nothing was written") && !path.exists());
}
