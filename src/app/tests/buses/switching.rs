//! Switching travel and breaks on and off, and the slips that are pointed out.

use super::*;
use crate::tests::theatres::typed;

#[test]
fn a_scenario_without_travel_or_breaks_shows_none_of_them() {
    let mut user = User::with(depot());
    for place in ["Plan tab", "Trips tab", "Drivers tab", "Edit", "View"] {
        let labels = user.click(place).labels().to_lowercase();
        for word in ["travel", "origin", "break", "journey"] {
            assert!(!labels.contains(word), "{word} in {labels}");
        }
    }
}

#[test]
fn travel_takes_its_places_from_notes_and_one_undo_takes_it_all_back() {
    let mut user = User::with(depot());
    user.click("Add a rule")
        .click("Add travel or changeovers")
        .expect("3 places: Mill, Quay, Zoo");
    user.retype("Time", "soon")
        .expect("Time: ")
        .retype("Time", "10")
        .retype("Cost", "2")
        .click("Add travel");
    user.expect("Mill, Zoo: 10 min")
        .expect("3 places, 6 journeys");
    assert_eq!(user.places_of("T1"), "Quay → Mill");
    assert_eq!(user.score(), Value::whole(38));
    user.command(Key::Z);
    assert_eq!(user.scenario(), depot());
    assert!(!user.sees("Travel tab"));
}

#[test]
fn changeovers_take_their_places_from_the_class() {
    let mut user = User::with(depot());
    user.send(Message::Act(Action::Travel))
        .click("Copied from the class, for changeovers")
        .click("Add travel");
    assert_eq!(user.journeys(), "City>School 15/0, School>City 15/0");
    assert_eq!(user.places_of("T3"), "School");
}

#[test]
fn without_places_travel_begins_where_they_are_typed_and_known_ones_are_offered() {
    let mut user = User::with(from_ron(DEPOT, "depot").unwrap());
    user.send(Message::Act(Action::Travel))
        .click("Add travel")
        .write("Quay\tMill\n")
        .write("i");
    assert!(!user.sees("Pick Quay"));
    user.click("Pick Mill");
    assert_eq!(
        [user.places_of("T1"), user.places_of("T2")],
        ["Quay → Mill", "from Mill"]
    );
    user.click("Travel tab")
        .expect("Mill, Quay: free")
        .expect("(no place), Mill: free");
}

#[test]
fn the_inspector_offers_the_known_places_too() {
    let mut user = User::with(with_duties());
    user.click("T4 on Bob").click("Origin").click("Pick Mill");
    assert_eq!(user.places_of("T4"), "Mill → Zoo");
}

#[test]
fn breaks_are_set_for_all_at_once_and_need_both_lengths() {
    let mut user = User::with(depot());
    user.send(Message::Act(Action::Breaks))
        .retype("Break length", "0")
        .expect("a length above 0 is needed");
    user.retype("Break length", "45")
        .retype("Break after", "55")
        .expect("without a break: 4 trips");
    user.retype("Break after", "2:30")
        .click("Apply")
        .expect("1 break");
    user.click("Drivers tab")
        .expect("Cy, Break after: 2 h 30 min")
        .expect("Ann, Break length: 45 min");
}

#[test]
fn both_are_removed_in_the_list_of_rules_and_come_back_with_undo() {
    let mut user = User::with(with_duties());
    user.click("Add a rule")
        .click("Remove travel or changeovers")
        .click("Remove breaks")
        .click("Close");
    assert!(!user.scenario().as_fixed().has_duty_rules() && !user.sees("Travel tab"));
    assert_eq!(user.places_of("T1"), "Quay → Mill");
    user.command(Key::Z).command(Key::Z).expect("Travel tab");
    assert_eq!(user.scenario(), with_duties());
}

#[test]
fn a_break_without_a_length_is_pointed_out_and_mended() {
    let mut user = User::with(with_duties());
    user.click("Drivers tab")
        .click("Bob, Break length: 30 min")
        .key(Key::Delete);
    user.point_at("Bob, Break length: none")
        .expect("even no idle time at all counts");
    user.click("Plan tab")
        .expect("Bob has breaks of no length")
        .click("Set breaks")
        .click("Apply");
    assert_eq!(user.scenario(), with_duties());
}

#[test]
fn a_misspelt_place_is_pointed_out_everywhere_until_it_is_renamed() {
    let mut user = User::with(typed(&with_duties(), &[("T4", JobField::Origin, "Qauy")]).unwrap());
    let notice = "\"Qauy\" (T4) is in no row of the travel table";
    user.expect(notice).click("Trips tab").expect(notice);
    user.click("Show the travel").expect(notice);
    user.point_at("Qauy, From ↓  to →: Qauy")
        .expect("to or from “Qauy”");
    user.click("Qauy, From ↓  to →: Qauy").write("quay\n");
    assert_eq!(user.scenario(), with_duties());
    assert!(!user.sees("in no row"));
}

#[test]
fn a_table_that_no_job_has_a_place_in_is_pointed_out_and_keeps_its_gaps() {
    let mut scenario = depot();
    scenario.as_fixed_mut().travel = with_duties().as_fixed().travel.clone();
    let mut user = User::with(scenario);
    user.expect("no trip has an origin or a destination")
        .click("Choose the places")
        .click("Add travel");
    assert_eq!(user.places_of("T1"), "Quay → Mill");
    assert_eq!(user.journeys(), "Mill>Quay 20/3, Zoo>Quay 15/0");
}

#[test]
fn the_preview_of_a_table_can_read_any_column_as_a_place() {
    let mut user = User::at_start(None);
    user.paste("Trip\tStart\tEnd\tHither\tYon\nT1\t08:00\t09:00\tQuay\tMill\n");
    for (column, field) in [("Read Hither as", "Origin"), ("Read Yon as", "Destination")] {
        user.click(column).0.get_by_label(field).scroll_to_me();
        user.0.run_steps(30);
        user.click(field);
    }
    user.click("Import 1 trip");
    assert_eq!(user.places_of("T1"), "Quay → Mill");
}

#[test]
fn a_trip_that_an_update_adds_gets_its_places_too() {
    let mut user = User::with(depot());
    user.send(Message::Act(Action::Travel))
        .click("Add travel")
        .click("Plan tab");
    user.paste("Trip\tStart\tEnd\tFrom\tTo\nT6\t14:00\t15:00\tZoo\tMill\n");
    user.click("Update the open scenario").key(Key::Enter);
    assert_eq!(user.places_of("T6"), "Zoo → Mill");
}
