//! Travel and breaks, as scripts and people see them.

use serde_json::json;

use crate::program::{Folder, assert_says};

/// Ann can do both trips, with a journey and a break between them.
fn depot() -> Folder {
    let folder = Folder::new();
    folder.write(
        "day/jobs.csv",
        "id,start,end,value,From,To\nA,06:00,09:00,9,Quay,Mill\nB,10:00,12:00,9,Quay,Moor\n",
    );
    folder.write("day/machines.csv", "id,max_stretch,min_break\nAnn,4 h,30\n");
    folder.write(
        "day/travel.csv",
        "from,to,minutes,cost\nMill,Quay,20.5,2\nQuay,Mill,20,2\n",
    );
    folder.write("plan.csv", "job,machine\nA,Ann\nB,Ann\n");
    folder
}

#[test]
fn solve_says_what_lies_before_each_trip() {
    let folder = depot();
    let expected = json!({
        "job": "B", "machine": "Ann", "start": "10:00", "end": "12:00", "origin": "Quay", "destination": "Moor",
        "travel_before": {"time": 20.5, "cost": 2}, "break_before": {"start": "09:20:30", "end": "10:00"},
    });
    let answer = folder.json("solve day");
    assert_eq!(answer["assignments"][1], expected);
    assert!(answer["warnings"][0].as_str().unwrap().contains("\"Moor\""));
    let out = folder.run("solve day").out;
    assert_says(&out, "Ann  09:00–09:20:30  Mill → Quay  before B");
    assert_says(&out, "Breaks\n  Ann  09:20:30–10:00");
}

#[test]
fn check_gives_the_totals_and_points_out_a_place_in_no_row() {
    let folder = depot();
    let answer = folder.json("check day --plan plan.csv");
    assert_eq!(
        [&answer["objective"], &answer["travel"], &answer["breaks"]],
        [&json!(16), &json!({"time": 20.5, "cost": 2}), &json!(1)]
    );
    let warning = answer["warnings"][0].as_str().unwrap();
    assert_says(warning, "\"Moor\" (B) is in no row");
    folder.run("convert day day.ron");
    for input in ["day", "day.ron"] {
        let ran = folder.run(&format!("check {input} --plan plan.csv"));
        assert_says(&ran.errors, warning);
        assert_says(&ran.out, "Travel 0:20:30, costing 2. 1 break.");
    }
}

#[test]
fn a_travel_table_can_be_named_for_tables_and_for_a_scenario_file() {
    let folder = depot();
    folder.write("half.csv", ",Quay,Mill,Moor\nQuay,,5,6\nMill,,,7\n");
    folder.write("odd.csv", "a,b,slow,quick\nMill,Quay,9,8\n");
    folder.run("convert day day.ron");
    for input in ["day", "day.ron"] {
        let check = format!("check {input} --plan plan.csv --travel");
        folder.assert_refuses(&format!("{check} half.csv"), "--journeys both-ways");
        assert_eq!(
            folder.json(&format!("{check} half.csv --journeys both-ways"))["travel"]["time"],
            5
        );
        assert_eq!(
            folder.json(&format!("{check} half.csv --journeys one-way"))["legal"],
            false
        );
        let columns =
            "--travel-column origin=a --travel-column destination=b --travel-column time=quick";
        assert_eq!(
            folder.json(&format!("{check} odd.csv {columns}"))["travel"]["time"],
            8
        );
    }
    let over_input = "solve day --travel half.csv --journeys both-ways --out half.csv";
    folder.assert_refuses(over_input, "would be overwritten");
}
