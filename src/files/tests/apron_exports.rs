use std::collections::BTreeSet;

use super::*;
use crate::export_tows;
use model::DayFilter;

#[test]
fn a_plan_is_judged_by_the_times_that_it_gives() {
    let apron = from_ron(APRON, "apron").unwrap();
    for legal in [
        "NV1,A1,18:00,\nNV1,R1,19:00,\nNV1,A1,04:30,06:00",
        "NV1,A1,,",
        "QX3,A2,12:10,",
        "ZQ4,R1,09:00,10:30",
    ] {
        assert_eq!(breaches(&apron, legal), Ok(0), "{legal}");
    }
    for illegal in [
        "NV1,A1,18:00,19:05\nNV1,R1,19:05,06:00",
        "NV1,A1,18:00,19:00\nNV1,R1,04:30,06:00",
        "NV1,A1,18:00,19:00",
        "QX2,A1,20:00,20:30\nQX2,A2,20:30,21:00",
        "QX3,A2,12:05,",
        "QX3,A2,12:10,13:00",
        "ZQ4,R1,09:00,10:00",
    ] {
        assert_eq!(breaches(&apron, illegal), Ok(1), "{illegal}");
    }
    for (doubtful, part) in [
        (
            "NV1,A1,,\nNV1,R1,,",
            "row 2, column \"start\": NV1 has several rows",
        ),
        (
            "NV1,A1,18:00,\nNV1,R1,18:00,",
            "row 3, column \"job\": NV1 is listed twice",
        ),
        ("NV1,A1,18:00,\nNV1,,19:00,", "NV1 is listed twice"),
        ("QX3,A2,,", "QX3 has several options on A2"),
    ] {
        assert_fails(breaches(&apron, doubtful), part);
    }
}

#[test]
fn tows_are_listed_by_time_and_each_stay_is_an_event_of_its_own() {
    let scenario = from_ron(APRON, "apron").unwrap();
    let (_folder, list) = saved("tows.csv", "");
    export_tows(&scenario, &list, DayFilter::ALL).unwrap();
    assert_eq!(
        std::fs::read_to_string(list).unwrap(),
        "time,job,from,to\n2027-03-15 19:00,NV1,A1,R1\n2027-03-16 04:30,NV1,R1,A1\n"
    );
    let source = cells_of(exported(&scenario, "plan.xlsx"));
    assert!(source.sheet("Tows").unwrap().rows[2].texts().eq([
        "2027-03-16 04:30",
        "NV1",
        "R1",
        "A1"
    ]));
    let calendar = text_of(exported(&scenario, "plan.ics"));
    let identities = BTreeSet::from_iter(calendar.lines().filter(|line| line.starts_with("UID:")));
    assert_eq!(identities.len(), 6);
}
