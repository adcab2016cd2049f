//! Fields that are read from several columns, or from both rows of a turn.

use super::*;

const TURNS: &str = "Flight,STA,ATD,ETD,STD,Arr pax,Dep pax,Prep,Drape (h)\n\
    QX1,08:00,09:20,09:10,09:00,100,\"1,050\",10,0.5\nQX2,08:00,,10:10,10:00,,70,5,\nQX3,08:00,-,,11:00,,,,\n";
const MOVEMENTS: &str = "A/D,Flight,Sched,Reg,Type,Pax\nA,SK501,08:00,SE-B,320,150\nD,SK402,10:00,SE-B,321,90\n\
    A,SK503,08:30,SE-C,,180\nD,SK404,11:00,SE-C,738,180\n";

fn with_column(table: &str, field: &str, heading: &str) -> Result<Loaded, String> {
    let columns = vec![(field.to_owned(), heading.to_owned())];
    read_with(
        table,
        ImportOptions {
            columns,
            ..Default::default()
        },
    )
}

fn column(table: &str, field: JobField, heading: &str) -> Vec<String> {
    fields(
        &with_column(table, field.key(), heading).unwrap().scenario,
        &[field],
    )
}

#[test]
fn numbers_and_lengths_add_up_and_their_parts_stay_as_notes() {
    assert_eq!(
        column(TURNS, JobField::Value, "Arr pax+Dep pax"),
        ["1150", "70", "1"]
    );
    assert_eq!(
        column(TURNS, JobField::Before, "Prep+Drape (h)"),
        ["40 min", "5 min", ""]
    );
    let lengths = "Case,Start,Surgery,Anaesthesia\nA,08:00,90,25\n";
    assert_eq!(
        column(lengths, JobField::Duration, "Surgery+Anaesthesia"),
        ["1 h 55 min"]
    );
    let scenario = with_column(TURNS, "value", "Arr pax+Dep pax")
        .unwrap()
        .scenario;
    assert_eq!(first_job(&scenario).notes["Arr pax"], "100");
}

#[test]
fn a_part_that_is_no_number_and_a_row_that_has_slipped_are_still_errors() {
    let sum = |table: String| with_column(&table, "value", "Arr pax+Dep pax");
    assert_fails(sum(TURNS.replace(",100,", ",full,")), "full + 1,050");
    assert_fails(
        sum(TURNS.replace("\"1,050\"", "1,050")),
        "is a separator unquoted?",
    );
}

#[test]
fn a_bar_takes_the_first_that_is_filled_and_a_plus_that_would_ignore_a_column_is_refused() {
    assert_eq!(
        column(TURNS, JobField::End, "ATD|ETD|STD"),
        ["09:20", "10:10", "11:00"]
    );
    assert_fails(with_column(TURNS, "end", "ATD+ETD+STD"), "end=ATD|ETD|STD");
    let dated = TURNS
        .replace(",08:", ",2027-01-04 08:")
        .replace(",09:", ",2027-01-04 09:");
    let dated = dated
        .replace(",10:", ",2027-01-04 10:")
        .replace(",11:", ",2027-01-04 11:");
    for (field, heading) in [
        ("end", "ETD+STD"),
        ("latest", "ATD+ETD+STD"),
        ("required", "Prep+Arr pax"),
        ("value", "Prep+Prep"),
    ] {
        assert_fails(with_column(&dated, field, heading), "cannot add up");
    }
}

#[test]
fn a_turn_of_two_rows_keeps_both_sides() {
    let loaded = read(MOVEMENTS).unwrap();
    let ends = |job: &Job| {
        format!(
            "{} {} {}",
            job.class, job.notes["Type (end)"], job.notes["Pax (end)"]
        )
    };
    let ends = Vec::from_iter(loaded.scenario.as_fixed().jobs.values().map(ends));
    assert_eq!(ends, ["320 321 90", "738 738 180"]);
    assert_notes(&loaded, "--column \"value=Pax+Pax (end)\"");
    assert_eq!(
        column(MOVEMENTS, JobField::Value, "Pax+Pax (end)"),
        ["240", "360"]
    );
    let apart =
        "A/D,Flight,Sched,Reg,Arr pax,Dep pax\nA,SK501,08:00,SE-B,150,\nD,SK402,10:00,SE-B,,90\n";
    assert_eq!(column(apart, JobField::Value, "Arr pax+Dep pax"), ["240"]);
    assert_fails(
        with_column(TURNS, "value", "Arr pax (end)"),
        "each job has one row",
    );
}
