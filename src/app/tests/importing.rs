//! The preview of a table, from pasting it to importing it.

use super::*;

const LIST: &str = "Service,Case,Date,Start,End,Room,Priority\n\
    Eyes,A,2027-03-15,08:00,09:00,1,High\nHips,B,2027-03-15,08:00,13:00,2,Low\nEyes,C,2027-03-16,08:00,09:00,1,Low\n";

#[test]
fn pasted_cells_are_previewed_with_their_bad_rows_and_imported_without_them() {
    let mut user = User::at_start(None);
    user.paste("Flight\tArrival\tDeparture\nKL1\t8:00\t9:00\nKL2\tsoon\t9:30\nKL3\t8:30\t10:00\n");
    assert!(user.expect("\"soon\"").app().session.is_none());
    user.click("Import 2 flights, without 1 bad row")
        .click("Solve")
        .expect("2 of 2 flights placed");
}

#[test]
fn the_preview_says_and_shows_what_was_read_with_the_used_columns_first() {
    let mut user = User::at_start(None);
    user.paste(LIST)
        .expect("3 jobs starting on 2 days, from 2027-03-15 to 2027-03-16, typically 1 h long");
    user.expect("Chart of the jobs as read, 2 at once");
    let across = [
        "Case", "Date", "Start", "End", "Service", "Room", "Priority",
    ]
    .map(|heading| {
        let (field, column) = (
            user.at(&format!("Read {heading} as")).x,
            user.at(&format!("Column {heading}")).x,
        );
        assert!((field - column).abs() < 4.0, "{heading}");
        column
    });
    assert!(across.is_sorted());
}

#[test]
fn the_preview_gives_its_own_advice_and_names_no_flags() {
    for (text, expected) in [
        ("id,start\nA,8:00\n", "Choose it above its column."),
        (
            "id;start;end;value\nA;8:00;9:00;1,234\n",
            "Row 2, column \"value\": \"1,234\" may be 1234 or 1.234.",
        ),
        (
            "id,start,end\nA,2027-03-15T08:00Z,2027-03-15T09:00Z\n",
            "The times are in UTC.",
        ),
    ] {
        assert!(
            !User::at_start(None).paste(text).expect(expected).sees("--"),
            "{text}"
        );
    }
}

#[test]
fn a_changed_mapping_is_remembered_for_the_same_headings() {
    let (mut user, text) = (User::at_start(None), "id,start,end,Seats\nA,1,2,30\n");
    user.paste(text)
        .click("Read Seats as")
        .click("Value")
        .click("Import 1 job")
        .click("Solve");
    assert_eq!(user.score(), Value::whole(30));
    user.paste(text)
        .expect("as the last time")
        .click("Import 1 job")
        .click("Don't save")
        .click("Solve");
    assert_eq!(user.score(), Value::whole(30));
}

#[test]
fn a_question_is_answered_with_a_button() {
    let mut user = User::at_start(None);
    user.paste("flight,arr_time,duration\nA,945,40\nB,1010,50\n")
        .expect("Which is it?")
        .click("Import 0 flights");
    assert!(user.app().session.is_none());
    user.click("Hours and minutes on the clock")
        .expect("2 flights from 09:45 to 11:00");
}

#[test]
fn rows_are_filtered_words_get_values_and_rooms_accept_what_they_had() {
    let mut user = User::at_start(None);
    user.paste(LIST)
        .click("Give each a value")
        .click("Value of High")
        .command(Key::A)
        .write("7\n");
    user.click("Keep only…")
        .click("By Date")
        .click("2027-03-15")
        .expect("2 jobs on 2027-03-15");
    user.click("Rooms (2)")
        .click("Each room accepts the classes that it had in the imported plan")
        .expect("accepts Hips");
    assert_eq!(user.click("Import 2 jobs").score(), Value::whole(8));
    assert!(
        user.scenario()
            .as_fixed()
            .machines
            .values()
            .map(|room| room.accepts.concat())
            .eq(["Eyes", "Hips"])
    );
}

#[test]
fn machines_that_were_made_up_are_named_on_the_chart_until_real_ones_are_pasted() {
    let mut user = User::at_start(None);
    user.paste("id,start,end\nA,8:00,9:00\nB,8:00,9:00\n")
        .click("Import 2 jobs")
        .expect("2 machines made up");
    user.command(Key::Num3)
        .paste("Gate\tPier\tBuffer\nA1\tNorth\t10\nA2\tNorth\t\nB1\tSouth\t5\n")
        .click("Import 3 gates");
    let scenario = user.command(Key::Num1).scenario();
    assert!(
        scenario
            .as_fixed()
            .machines
            .values()
            .map(|gate| gate.notes["Pier"].as_str())
            .eq(["North", "North", "South"])
    );
    assert!(!user.sees("made up"));
}

#[test]
fn the_preview_takes_its_machines_from_another_file() {
    let (folder, mut user) = (tempfile::tempdir().unwrap(), User::at_start(None));
    let path = folder.path().join("docks.csv");
    std::fs::write(&path, "Dock,From,Until\nD1,06:00,14:00\n").unwrap();
    user.paste("id,start,end\nA,8:00,9:00\nB,15:00,16:00\n")
        .click("Machines (1, made up)");
    user.click("Machines from")
        .click("Another file…")
        .give_path(&path);
    user.expect("give no opening hours")
        .click("Read From as")
        .click("Open")
        .click("Read Until as")
        .click("Open");
    user.click("Import 2 jobs")
        .click("Solve")
        .expect("1 of 2 jobs placed");
}

#[test]
fn a_time_zone_keeps_the_wall_clock_and_makes_the_length_true() {
    let mut user = User::at_start(None);
    user.paste("id,start,end\nA,2027-03-28 01:00,2027-03-28 04:00\n")
        .click("Import 1 job");
    user.command(Key::K)
        .write("time zone\n")
        .click("Time zone")
        .write("Europe/Oslo")
        .click("Apply");
    let scenario = user.scenario();
    let period = scenario.as_fixed().horizon().unwrap();
    assert_eq!(
        [
            scenario.clock().period(period),
            scenario.clock().span(period.length())
        ],
        ["2027-03-28 01:00–04:00", "2 h"]
    );
}

#[test]
fn the_first_screen_of_a_plain_table_shows_no_rule_and_no_form() {
    let mut user = User::at_start(None);
    user.paste("Flight,Arrival,Departure\nA,8:00,9:00\nB,8:30,9:30\n")
        .click("Import 2 flights")
        .expect("Add a rule");
    for extra in ["Rules", "Resources", "Travel", "Leeway", "Tows", "Label by"] {
        assert!(!user.sees(extra), "{extra} in {}", user.labels());
    }
}
