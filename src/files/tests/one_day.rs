//! What the exports of one day have, and what they do with a cell that is too long or a file that has moved.

use super::*;
use model::DayFilter;

/// Night stands from Monday to Tuesday, and is towed once on each.
const NIGHT: &str = r#"Scenario(version: 2, title: "Night", clock: Dates, machines: [(id: "A"), (id: "R")],
    jobs: [
        (id: "Early", start: "2027-03-15 08:00", end: "2027-03-15 09:00"),
        (id: "Night", start: "2027-03-15 21:00", end: "2027-03-16 07:00", tow_after: "1 h", tow_before: "1 h"),
        (id: "Noon", start: "2027-03-16 12:00", end: "2027-03-16 13:00"),
    ],
    plans: [(name: "Plan", lanes: [
        ("A", ["Early", ("Night", "2027-03-15 21:00", "2027-03-15 22:00"), ("Night", "2027-03-16 06:00", "2027-03-16 07:00"), "Noon"]),
        ("R", [("Night", "2027-03-15 22:00", "2027-03-16 06:00")]),
    ])])"#;

#[test]
fn a_day_has_what_began_the_night_before_and_counts_tows_when_they_happen() {
    let scenario = from_ron(NIGHT, "night").unwrap();
    let tuesday = scenario.clock().parse_days("2027-03-16", &[]).ok();
    let options = ExportOptions {
        days: DayFilter::new(scenario.clock(), tuesday),
        ..Default::default()
    };
    for name in ["day.csv", "day.ics", "day.svg"] {
        let text = text_of(exported_with(&scenario, name, &options));
        assert!(
            text.matches("Night").count() > 1 && !text.contains("Early"),
            "{text}"
        );
    }
    let page = text_of(exported_with(&scenario, "day.svg", &options));
    for figure in ["2 of 2 jobs placed", "1 began on an earlier day", "1 tow<"] {
        assert!(page.contains(figure), "{figure}");
    }
    let book = cells_of(exported_with(&scenario, "day.xlsx", &options));
    let names = |sheet| {
        Vec::from_iter(
            book.sheet(sheet).unwrap().rows[1..]
                .iter()
                .map(|row| row.text(0)),
        )
    };
    assert_eq!(names("By time"), ["Night", "Night", "Noon"]);
    assert_eq!(names("jobs"), ["Night", "Noon"]);
}

#[test]
fn a_note_that_no_cell_holds_is_cut_and_a_field_is_refused_by_name() {
    let (mut scenario, (_folder, path)) =
        (from_ron(NIGHT, "night").unwrap(), saved("day.xlsx", ""));
    let job = scenario.find_job("Noon").unwrap();
    scenario.as_fixed_mut().jobs[job]
        .notes
        .insert("History".to_owned(), "😀".repeat(20_000));
    let notes = export(&scenario, &path, &Default::default()).unwrap();
    assert!(
        notes.concat().contains("the History of Noon was cut"),
        "{notes:?}"
    );
    let again = load(&path, &Default::default()).unwrap().scenario;
    assert_eq!(
        again.as_fixed().jobs[job].notes["History"]
            .encode_utf16()
            .count(),
        32_767
    );
    scenario.as_fixed_mut().jobs[job].class = "x".repeat(40_000);
    assert_fails(
        export(&scenario, &path, &Default::default()),
        "the class of \"Noon\"",
    );
}

#[test]
fn an_event_keeps_its_uid_wherever_its_table_is_and_its_sequence_grows() {
    let line = |scenario: &Scenario, name: &str| {
        let text = text_of(exported(scenario, "plan.ics")).replace("\r\n ", "");
        text.lines()
            .find_map(|line| line.strip_prefix(name))
            .unwrap()
            .to_owned()
    };
    let from = |name: &str, gate: &str| {
        let table =
            format!("Flight,Start,End,Gate\nQX1,2027-03-15 08:00,2027-03-15 09:00,{gate}\n");
        load(&saved(name, table).1, &Default::default())
            .unwrap()
            .scenario
    };
    let first = from("monday.csv", "A1");
    for same in through_tables(&first)
        .into_iter()
        .chain([from("monday (2).csv", "A1")])
    {
        assert_eq!(line(&same, "UID:"), line(&first, "UID:"));
    }
    assert_ne!(
        line(&from("monday.csv", "Dock 1"), "UID:"),
        line(&first, "UID:")
    );
    let released = from_ron(
        &NIGHT.replace("clock:", "identity: \"ab\", clock:"),
        "night",
    )
    .unwrap();
    assert_eq!(
        line(&released, "UID:"),
        "ab/Night/Early/2027-03-15@slotwise"
    );

    let sequence = || line(&first, "SEQUENCE:").parse::<i32>().unwrap();
    let earlier = sequence();
    std::thread::sleep(std::time::Duration::from_millis(1100));
    assert!(sequence() > earlier);
}
