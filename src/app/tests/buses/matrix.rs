//! The editor of the travel table.

use std::fs;

use super::*;
use model::{Job, StandingRule, Time};

const TABLE: &str = "Mill>Quay 20/3, Zoo>Quay 15/0";

#[test]
fn times_and_costs_are_typed_and_an_emptied_time_leaves_no_way() {
    let mut user = User::at_matrix(with_duties());
    user.expect("Mill, Mill: free")
        .click("Mill, Zoo: no way")
        .write("1:05\n");
    user.click("Mill, Quay: 20 min")
        .write("25\n")
        .click("Zoo, Quay: 15 min")
        .key(Key::Delete);
    user.expect("Zoo, Quay: no way")
        .click("Costs")
        .click("Mill, Zoo: 0")
        .write("2,5\n");
    assert_eq!(user.journeys(), "Mill>Quay 25/3, Mill>Zoo 65/2.5");
    user.click("Zoo, Mill: no way")
        .write("4\n")
        .expect("no way from Zoo to Mill yet")
        .key(Key::Escape);
    user.click("Mill, Quay: 3")
        .write("-1\n")
        .expect("cannot be negative")
        .key(Key::Escape)
        .key(Key::Delete);
    assert_eq!(user.journeys(), "Mill>Quay 25/0, Mill>Zoo 65/2.5");
}

#[test]
fn a_time_that_is_still_being_typed_does_not_become_a_cost() {
    let mut user = User::at_matrix(with_duties());
    user.click("Mill, Quay: 20 min").write("7").click("Costs");
    assert_eq!(user.journeys(), "Mill>Quay 7/3, Zoo>Quay 15/0");
}

#[test]
fn a_block_is_pasted_in_full_or_refused_with_its_cell() {
    let mut user = User::at_matrix(with_duties());
    user.click("Mill, Mill: free")
        .paste_cells("-\t5\t6\n7\t-\tfar\n")
        .expect("Row 2 (Quay), column Zoo");
    user.click("Mill, From ↓  to →: Mill")
        .paste_cells("Zoo\t5\nMill\t6\n")
        .expect("is not this row's place");
    assert_eq!(user.journeys(), TABLE);
    user.click("Type both ways")
        .click("Mill, Mill: free")
        .paste_cells("-\t5\t6\n7\t-\t8\n\t\t-\n");
    assert_eq!(
        user.journeys(),
        "Mill>Quay 5/3, Mill>Zoo 6/0, Quay>Mill 7/0, Quay>Zoo 8/0, Zoo>Mill 6/0, Zoo>Quay 8/0"
    );
    user.command(Key::A)
        .key(Key::Delete)
        .expect("All is free while the table is empty");
    assert_eq!(user.places_of("T1"), "Quay → Mill");
}

#[test]
fn mirroring_and_filling_leave_what_is_listed() {
    let mut user = User::at_matrix(with_duties());
    user.click("Quay, Zoo: no way")
        .write("9\n")
        .click("Mirror")
        .expect("the way back for 1 journey");
    user.click("Fill the empty ones")
        .retype("Time", "40")
        .expect("This adds 2 journeys")
        .click("Fill");
    assert_eq!(
        user.journeys(),
        "Mill>Quay 20/3, Mill>Zoo 40/0, Quay>Mill 20/3, Quay>Zoo 9/0, Zoo>Mill 40/0, Zoo>Quay 15/0"
    );
}

#[test]
fn a_place_is_renamed_everywhere_and_two_that_differ_are_not_joined() {
    let rule = StandingRule {
        when: StandingRule::parse_when("job.origin = Zoo|Quay").unwrap(),
        then: "+1".parse().unwrap(),
    };
    let mut user = User::at_matrix(Edit::SetRule(None, rule).applied(&with_duties()).unwrap());
    let score = user.score();
    user.click("Zoo, From ↓  to →: Zoo")
        .write("Mill\n")
        .expect("differ in the journey from Mill to Quay");
    user.key(Key::Escape)
        .click("Quay, From ↓  to →: Quay")
        .write("Harbour\n");
    assert_eq!(user.journeys(), "Mill>Harbour 20/3, Zoo>Harbour 15/0");
    assert_eq!(
        (user.places_of("T1").as_str(), user.score()),
        ("Harbour → Mill", score)
    );
}

#[test]
fn a_list_is_imported_from_a_file_and_a_bad_one_is_refused() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::at_matrix(with_duties()));
    let path = folder.path().join("runs.csv");
    fs::write(&path, "From,To,Time,Cost\nMill,Zoo,12,1\nZoo,Mill,late,1\n").unwrap();
    user.click("Import")
        .give_path(&path)
        .expect("late")
        .click("Import")
        .click("Cancel");
    assert_eq!(user.journeys(), TABLE);
    fs::write(&path, "Hither,Yon,Takes\nMill,Zoo,12\nZoo,Mill,14\n").unwrap();
    user.click("Import").give_path(&path);
    for (key, heading) in [
        ("origin", "Hither"),
        ("destination", "Yon"),
        ("time", "Takes"),
    ] {
        user.click(&format!("Column of the {key}")).click(heading);
    }
    user.expect("This replaces the 2 journeys")
        .click("Import 2 journeys");
    assert_eq!(user.journeys(), "Mill>Zoo 12/0, Zoo>Mill 14/0");
    assert_eq!(user.command(Key::Z).journeys(), TABLE);
}

#[test]
fn a_matrix_that_is_pasted_with_its_names_is_previewed() {
    let mut user = User::at_matrix(with_duties());
    user.click("Zoo, Zoo: free")
        .paste_cells("\tZoo\tQuay\nZoo\t\t4\nQuay\t5\t\n");
    user.expect("Quay, Time: 5 min").click("Import 2 journeys");
    assert_eq!(user.journeys(), "Quay>Zoo 5/0, Zoo>Quay 4/0");
}

#[test]
fn of_five_hundred_places_only_those_in_view_are_drawn_and_the_filters_find_a_pair() {
    let mut scenario = from_ron(DEPOT, "depot").unwrap();
    for number in 0..500 {
        let name = format!("Stop {number}");
        let job = Job {
            origin: name.clone(),
            destination: name.clone(),
            ..Job::new(&name, Time(0), Time(0) + Span::HOUR)
        };
        scenario.as_fixed_mut().jobs.push(job);
    }
    let fill = TravelEdit::Fill(Journey {
        time: Span::HOUR,
        cost: Value::ZERO,
    });
    let mut user = User::with(Edit::Travel(fill).applied(&scenario).unwrap());
    user.send(Message::Act(Action::Show(Tab::Travel)))
        .expect("500 places, 249500 journeys");
    assert!(user.0.query_all_by_label_contains(": 1 h").count() < 400);
    user.click("From")
        .write("499")
        .click("To")
        .write("p 250")
        .click("Stop 499, Stop 250: 1 h")
        .write("5\n");
    user.expect("Stop 499, Stop 250: 5 min");
}
