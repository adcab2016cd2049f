//! Updating a scenario from the table of a later day.

use super::*;

const MONDAY: &str = r#"Scenario(version: 2, clock: Dates,
    machines: [(id: "A", accepts: ["narrow"]), (id: "B"), (id: "C")],
    jobs: [
        (id: "Day", start: "2027-03-15 08:00", end: "2027-03-15 09:00", latest: "2027-03-15 08:30", after: "10 min", class: "narrow"),
        (id: "Nightly", start: "2027-03-15 22:00", end: "2027-03-16 06:00", latest: "2027-03-15 22:30", after: "10 min"),
        (id: "Once", start: "2027-03-15 23:00", end: "2027-03-16 07:00", latest: "2027-03-15 23:30", after: "10 min", needs: ["Tug"]),
        (id: "Gone", start: "2027-03-15 12:00", end: "2027-03-15 13:00", latest: "2027-03-15 12:30", after: "10 min"),
    ],
    plans: [(name: "Plan", lanes: [("A", [("Day", "2027-03-15 08:00")]), ("B", [("Nightly", "2027-03-15 22:00")]), ("C", [("Once", "2027-03-15 23:00")])])],
)"#;
const TUESDAY: &str = "Name,Date,Start,End,Class\nDay,2027-03-16,08:10,09:00,narrow\nNightly,2027-03-16,22:00,06:00,\nNew,2027-03-16,05:00,06:00,wide\n";

fn update(table: &str) -> Update {
    update_from(&from_ron(MONDAY, "monday").unwrap(), table).unwrap()
}

#[test]
fn jobs_of_the_night_before_stay_where_they_are() {
    let tuesday = update(TUESDAY).scenario(false);
    assert_eq!(
        fields(&tuesday, &[JobField::Name, JobField::Start, JobField::Pin]),
        [
            "Day,2027-03-16 08:10,",
            "Nightly,2027-03-16 22:00,",
            "Once 2027-03-15,2027-03-15 23:00,C",
            "New,2027-03-16 05:00,",
            "Nightly 2027-03-15,2027-03-15 22:00,B"
        ]
    );
    assert_eq!(tuesday.shown_stays().unwrap().placed_jobs().count(), 4);
    let same_day = update("Name,Date,Start,End\nDay,2027-03-15,08:00,09:00\n");
    assert_eq!(same_day.scenario(false).job_count(), 1);
}

#[test]
fn the_pin_of_a_night_does_not_pass_to_a_later_job_of_its_name() {
    let wednesday = "Name,Date,Start,End\nOnce,2027-03-17,10:00,11:00\n";
    let wednesday = update_from(&update(TUESDAY).scenario(false), wednesday)
        .unwrap()
        .scenario(false);
    let jobs = fields(&wednesday, &[JobField::Name, JobField::Pin]);
    assert!(jobs.contains(&"Once,".to_owned()), "{jobs:?}");
}

#[test]
fn only_what_differs_beside_the_day_is_listed() {
    let changes = "start 08:00 → 08:10, latest 08:30 → 08:40";
    assert_eq!(
        update(TUESDAY).changed,
        [("Day".to_owned(), changes.to_owned())]
    );
}

#[test]
fn a_new_job_gets_what_all_others_have_and_what_it_lacks_is_said() {
    let update = update(TUESDAY);
    assert_eq!(
        fields(
            &update.scenario(false),
            &[JobField::After, JobField::Latest]
        )[3],
        "10 min,2027-03-16 05:30"
    );
    assert_eq!(
        update.remarks[1..4],
        [
            "New jobs get what all others have: latest start, cleaning after.",
            "New jobs lack what no column gives: needs.",
            "No machine lists wide, so only one that accepts all classes can take it."
        ]
    );
}

#[test]
fn a_table_that_lists_the_night_before_pins_it_too_and_removes_what_it_lacks() {
    let update = update(&format!("{TUESDAY}Nightly,2027-03-15,22:00,06:30,\n"));
    assert_eq!(
        fields(
            &update.scenario(false),
            &[JobField::Name, JobField::End, JobField::Pin]
        ),
        [
            "Day,2027-03-16 09:00,",
            "Nightly 2027-03-15,2027-03-16 06:30,B",
            "Nightly 2027-03-16,2027-03-17 06:00,",
            "New,2027-03-16 06:00,"
        ]
    );
    let changes = Vec::from_iter(update.changed.iter().map(|(_, changes)| changes));
    assert_eq!(
        changes,
        [
            "start 08:00 → 08:10, latest 08:30 → 08:40",
            "end 06:00 → 06:30"
        ]
    );
}

#[test]
fn a_towed_job_of_the_night_before_keeps_each_of_its_stays() {
    let monday = r#"Scenario(version: 2, clock: Dates, machines: [(id: "A"), (id: "R")],
        jobs: [(id: "Long", start: "2027-03-15 20:00", end: "2027-03-16 07:00", value: 8, tow_after: "1 h", tow_before: "2 h")],
        plans: [(name: "Plan", lanes: [
            ("A", [("Long", "2027-03-15 20:00", "2027-03-15 21:00"), ("Long", "2027-03-16 05:00", "2027-03-16 07:00")]),
            ("R", [("Long", "2027-03-15 21:00", "2027-03-16 05:00")]),
        ])],
    )"#;
    let update = update_from(&from_ron(monday, "monday").unwrap(), TUESDAY).unwrap();
    let tuesday = update.scenario(false);
    let mut pinned = fields(&tuesday, &[JobField::Start, JobField::End, JobField::Pin]);
    pinned.retain(|job| !job.ends_with(','));
    assert_eq!(
        pinned,
        [
            "2027-03-15 21:00,2027-03-16 05:00,R",
            "2027-03-16 05:00,2027-03-16 07:00,A"
        ]
    );
    assert!(model::check(&tuesday, &tuesday.plans[0].schedule).is_legal());
    let remarks = update.remarks.join(" ");
    assert!(
        remarks.contains("from R to A at 2027-03-16 05:00"),
        "{remarks}"
    );
    assert_eq!(update_from(&tuesday, TUESDAY).unwrap().missing, [""; 0]);
    let wednesday = "Name,Date,Start,End\nLater,2027-03-17,10:00,18:00\n";
    let wednesday = update_from(&tuesday, wednesday).unwrap().scenario(false);
    let tows = fields(&wednesday, &[JobField::Name, JobField::TowAfter]);
    assert!(tows.contains(&"Later,1 h".to_owned()), "{tows:?}");
}
