//! Surgeons, equipment, set-up and cleaning, and daily limits.

use super::*;
use model::JobField::{After, Before, Needs};
use model::{ResourceField, Span};

/// Reads a job of one hour for each of `rows`, which go under `headings`.
#[track_caller]
fn with(headings: &str, rows: &[&str]) -> Loaded {
    let rows: String = (1..)
        .zip(rows)
        .map(|(at, row)| format!("J{at},08:00,09:00,{row}\n"))
        .collect();
    read(format!("id,start,end,{headings}\n{rows}")).unwrap()
}

fn needs(loaded: &Loaded) -> Vec<String> {
    fields(&loaded.scenario, &[Needs])
}

#[test]
fn every_column_of_people_or_equipment_adds_needs() {
    for heading in [
        "Surgeon",
        "Lead surgeon",
        "Consultant name",
        "Operateur",
        "Chirurgien",
        "主刀医生",
        "needs",
    ] {
        assert_eq!(
            needs(&with(heading, &["Dr A", "dr  a", "〃", ""])),
            ["Dr A", "Dr A", "Dr A", ""],
            "{heading}"
        );
    }
    let loaded = with(
        "Surgeon,Anaesthetist,Equipment",
        &["3,3,\"C-arm, Laser\"", "4,3,"],
    );
    assert_eq!(
        needs(&loaded),
        [
            "Surgeon 3|Anaesthetist 3|C-arm|Laser",
            "Surgeon 4|Anaesthetist 3"
        ]
    );
    assert!(
        loaded.summary[1].contains(r#"needs from "Surgeon" and "Anaesthetist" and "Equipment""#)
    );
    assert_eq!(
        loaded.summary[2],
        "5 resources that only the operations name, with a count of 1"
    );
}

#[test]
fn placeholders_are_nobody() {
    let loaded = with(
        "Surgeon",
        &[
            "TBC",
            "-",
            "n/a",
            "N.N.",
            "?",
            "To be confirmed",
            "Dr A / TBC",
        ],
    );
    assert_eq!(needs(&loaded), ["", "", "", "", "", "", "Dr A"]);
    assert_notes(&loaded, "\"TBC\" under \"Surgeon\" were read as empty");
}

#[test]
fn a_comma_within_a_name_does_not_make_two_people() {
    let loaded = with(
        "Surgeon",
        &[
            "\"Roe, J\"",
            "\"Roe, K\"",
            "\"Dr A, Dr B\"",
            "Poe",
            "\"Poe, Doe\"",
            "Poe & Doe",
        ],
    );
    assert_eq!(
        needs(&loaded),
        ["Roe, J", "Roe, K", "Dr A|Dr B", "Poe", "Poe|Doe", "Poe|Doe"]
    );
    assert_notes(&loaded, "\"Roe, J\" under \"Surgeon\" was read as one name");
}

#[test]
fn a_column_that_names_nobody_stays_a_note() {
    for (heading, cells) in [
        ("Anaesthetist", ["yes", "no"]),
        ("Surgeons", ["2", "1"]),
        (
            "needs",
            [
                "Ramp",
                "Ring the ward an hour before the patient is sent for",
            ],
        ),
    ] {
        let loaded = with(heading, &cells);
        assert_eq!(needs(&loaded), ["", ""]);
        assert_notes(&loaded, &format!("\"{heading}\" is only a note"));
        assert!(
            loaded
                .summary
                .contains(&format!("kept as notes: \"{heading}\""))
        );
    }
}

#[test]
fn an_airline_has_no_needs_and_its_turnaround_is_no_cleaning() {
    let loaded =
        read("Vol,Arrivée,Départ,Opérateur,Equipment,Turnaround\nNV1,08:00,09:00,Nova,A320,35\n")
            .unwrap();
    assert_eq!(fields(&loaded.scenario, &[Needs, After]), [","]);
}

#[test]
fn set_up_and_cleaning_are_found_under_their_usual_headings() {
    for (headings, cells) in [
        ("before,after", "10,0:30"),
        ("Set-up time,Cleaning (h)", "10 min,0.5"),
        ("Prep,buffer", "10,30"),
        ("Rüstzeit,Turnover time", "10,30"),
    ] {
        assert_eq!(
            fields(&with(headings, &[cells, "-,"]).scenario, &[Before, After]),
            ["10 min,30 min", ","],
            "{headings}"
        );
    }
    for (heading, cell) in [
        ("after", "lunch"),
        ("After", "10:00"),
        ("Turnover", "1200"),
        ("Cleaning", "1"),
        ("Turnaround", "60"),
    ] {
        let loaded = with(heading, &[cell]);
        assert_eq!(fields(&loaded.scenario, &[After]), [""], "{heading}");
        assert_notes(
            &loaded,
            &format!("\"{heading}\" is only a note, since \"{cell}\" in row 2"),
        );
    }
}

const JOBS: (&str, &str) = (
    "jobs",
    "id,start,end,Surgeon,Equipment\nA,08:00,09:00,Dr A,c-arm\n",
);
const MACHINES: (&str, &str) = ("machines", "id\nT1\n");

#[test]
fn a_table_of_resources_gives_counts_hours_and_limits() {
    let resources = (
        "resources",
        "Name,Quantity,Hours,Max hours per day\nC-arm,2,,\nDr B,,08:00-16:00,6.5\n",
    );
    let scenario = read_folder(&[JOBS, MACHINES, resources]).unwrap().scenario;
    let fixed = scenario.as_fixed();
    let row = |resource| {
        Vec::from_iter(
            ResourceField::ALL
                .iter()
                .map(|field| field.get(resource, fixed)),
        )
        .join(",")
    };
    assert_eq!(
        Vec::from_iter(fixed.resources.values().map(row)),
        ["C-arm,2,,", "Dr B,1,08:00..16:00,6 h 30 min", "Dr A,1,,"]
    );
    for (rows, part) in [
        (
            "C-arm,0\n",
            "row 2, column \"count\": the count 0 is below 1",
        ),
        (
            "C-arm,1\nC-ARM,2\n",
            "row 3, column \"id\": the name \"C-ARM\" is used twice",
        ),
    ] {
        assert_fails(
            read_folder(&[JOBS, MACHINES, ("resources", &format!("id,count\n{rows}"))]),
            part,
        );
    }
}

#[test]
fn resources_that_no_job_needs_may_be_the_machines() {
    let scenario = read_folder(&[JOBS, ("resources", "Name,Seats\nRoom 1,8\nRoom 2,4\n")])
        .unwrap()
        .scenario;
    assert_eq!(
        (
            scenario.machine_count(),
            scenario.as_fixed().resources.len()
        ),
        (2, 2)
    );
    assert_eq!(fields(&scenario, &[Needs]), ["Dr A|c-arm"]);
}

#[test]
fn a_daily_limit_needs_a_length_and_a_clock() {
    let limit = |jobs, cell| {
        read_folder(&[
            jobs,
            ("machines", &format!("id,max_daily_work\nT1,{cell}\nT2,-\n")),
        ])
    };
    let first = |loaded: &Loaded| first_machine(&loaded.scenario).max_daily_work;
    assert_eq!(
        first(&limit(JOBS, "8h").unwrap()),
        Some(Span::HOUR.times(8))
    );
    let loaded = limit(JOBS, "as agreed").unwrap();
    assert_eq!(first(&loaded), None);
    assert_notes(&loaded, "\"max_daily_work\" is only a note");
    assert_fails(
        limit(("jobs", "id,start,end\nA,0,10\n"), "480"),
        "row 2, column \"max_daily_work\": a daily limit needs dates",
    );
}
