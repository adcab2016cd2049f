//! The columns, tab and dialogs of the rules that wait until they are wanted.

use super::*;
use crate::state::tab::Tab;
use files::JobColumn;

#[test]
fn nothing_of_an_unused_rule_shows_until_it_is_added() {
    let mut user = User::with(plain());
    user.0.set_size(egui::vec2(2200.0, 700.0));
    user.settle().click("Hip on North");
    for tab in ["Plan tab", "Theatres tab", "Operations tab"] {
        user.click(tab);
        for word in [
            "Earliest",
            "Pinned start",
            "Pin the start",
            "Set-up",
            "Needs",
            "Daily",
            "esource",
        ] {
            assert!(!user.sees(word), "{word} on the {tab}");
        }
    }
    assert!(!JobColumn::all(&user.scenario()).contains(&JobColumn::Field(JobField::Needs)));
    for (rule, sign) in [
        ("start windows", "Column Earliest"),
        ("set-up and cleaning", "Column Cleaning"),
        ("surgeons and equipment", "Resources tab"),
        ("daily limits", "Column Daily spread"),
    ] {
        assert!(!user.sees(sign));
        user.click("Add a rule")
            .click(&format!("Add {rule}"))
            .key(Key::Escape)
            .expect(sign);
    }
    user.click("Add a rule")
        .click("Remove daily limits")
        .click("Close");
    assert!(!user.sees("Column Daily spread"));
    assert_eq!(user.scenario(), plain());
}

#[test]
fn an_added_rule_takes_the_cursor_and_needs_are_typed_with_commas_in_any_case() {
    let mut user = User::with(plain());
    user.click("Add a rule").click("Add surgeons and equipment");
    user.write("Surgeon 1, C-arm\nsurgeon1\n");
    assert_eq!(user.field("Hip", JobField::Needs), "Surgeon 1|C-arm");
    assert_eq!(user.field("Knee", JobField::Needs), "Surgeon 1");
    user.command(Key::Num9).expect("C-arm, Count: 1");
    assert_eq!(user.command(Key::Num4).session().tab, Tab::Eligibility);
}

#[test]
fn jobs_follow_a_resource_that_is_renamed_or_deleted_and_undo_brings_it_back() {
    let mut user = User::with(with_surgeons());
    user.click("Resources tab")
        .click("Surgeon 1, Name: Surgeon 1")
        .write("Hip team\n");
    assert_eq!(user.field("Knee", JobField::Needs), "Hip team|C-arm");
    user.click("C-arm, Count: 1")
        .write("0\n")
        .expect("below 1")
        .key(Key::Escape);
    user.click("C-arm, Name: C-arm")
        .click("Duplicate")
        .expect("C-arm (2), Count: 1");
    user.click("C-arm, Name: C-arm").click("Delete");
    assert_eq!(user.field("Knee", JobField::Needs), "Hip team");
    user.click("Add resource").expect("Resource 4, Count: 1");
    for _ in 0..4 {
        user.command(Key::Z);
    }
    assert_eq!(user.scenario(), with_surgeons());
}

#[test]
fn leeway_goes_to_the_selected_jobs_or_to_all_in_one_undo_step() {
    let mut user = User::with(plain());
    user.click("Hand on North")
        .command(Key::K)
        .write("leeway\n");
    user.retype("In steps of", "2h")
        .expect("no start could move");
    user.retype("In steps of", "10")
        .retype("Earlier by", "20")
        .click("Give leeway");
    assert_eq!(user.window("Hand"), ["12:40", "13:00", "14:00"]);
    assert_eq!(user.window("Hip"), ["", "08:00", ""]);
    assert_eq!(user.scenario().as_fixed().step(), Span::MINUTE.times(10));
    user.command(Key::K)
        .write("leeway\n")
        .click("All 5 operations")
        .click("Give leeway");
    assert_eq!(user.window("Hip"), ["07:40", "08:00", "09:00"]);
    assert_eq!(user.command(Key::Z).command(Key::Z).scenario(), plain());
    assert!(!user.sees("Earliest"));
}

#[test]
fn the_step_is_typed_in_the_inspector() {
    let mut user = User::with(with_leeway());
    user.retype("Step", "0\n")
        .expect("The step must be above zero");
    user.retype("Step", "20\n");
    assert_eq!(user.scenario().as_fixed().step(), Span::MINUTE.times(20));
}

#[test]
fn a_new_booked_start_takes_the_window_the_pin_and_the_stay_along() {
    let cells = [
        ("Hand", JobField::PinnedStart, "13:00"),
        ("Hand", JobField::Latest, "13:30"),
    ];
    let pinned = typed(&with_leeway(), &cells).unwrap();
    let retyped = typed(&pinned, &[("Hand", JobField::Start, "11:00-12:00")]).unwrap();
    let shifted = Edit::Shift(vec![JobId::at(3)], Span::HOUR.times(-2)).applied(&pinned);
    assert_eq!(shifted.as_ref(), Ok(&retyped));
    let user = User::with(retyped);
    assert_eq!(user.window("Hand"), ["10:00", "11:00", "11:30"]);
    assert_eq!(user.field("Hand", JobField::PinnedStart), "11:00");
    assert_eq!(user.stay("Hand"), "North 11:00");
    let copied = Edit::DuplicateJobs(vec![JobId::at(3)])
        .applied(&pinned)
        .unwrap();
    assert_eq!(copied.as_fixed().jobs[JobId::at(5)].pinned_start, None);
}

#[test]
fn a_start_can_be_emptied_only_beside_an_earliest_and_typed_again() {
    let emptied = [("Hand", JobField::Start, "")];
    assert!(
        typed(&plain(), &emptied)
            .unwrap_err()
            .contains("or else an earliest")
    );
    let unbooked = typed(&with_leeway(), &emptied).unwrap();
    let user = User::with(unbooked.clone());
    assert_eq!(user.window("Hand"), ["12:00", "", "14:00"]);
    assert_eq!(user.field("Hand", JobField::Duration), "1 h");
    let user = User::with(typed(&unbooked, &[("Hand", JobField::Start, "12:30")]).unwrap());
    assert_eq!(user.window("Hand"), ["12:00", "12:30", "14:00"]);
    assert_eq!(user.field("Hand", JobField::End), "13:30");
    assert_eq!(user.stay("Hand"), "North 12:30");
}

#[test]
fn a_limit_typed_without_a_date_keeps_its_own() {
    let user = User::with(typed(&waiting_list(), &[("Hip", JobField::Latest, "9.15")]).unwrap());
    assert_eq!(user.field("Hip", JobField::Latest), "2027-03-19 09:15");
}
