//! Starts that can move, in tables, plans and scenario files.

use super::*;
use model::JobField::{Duration, Earliest, Latest, PinnedStart, Start};
use model::Span;

/// Each job is expected as `start,duration,earliest,latest`, without the year and month.
#[track_caller]
fn assert_windows(text: &str, expected: &[&str]) -> Loaded {
    let loaded = read(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let jobs = fields(&loaded.scenario, &[Start, Duration, Earliest, Latest]);
    let jobs = Vec::from_iter(jobs.iter().map(|job| job.replace("2027-03-", "")));
    assert_eq!(jobs, expected, "{text}\n{:?}", loaded.summary);
    loaded
}

#[test]
fn the_limits_are_found_under_their_usual_headings() {
    for headings in [
        "id,start,end,earliest,latest",
        "Case,Start time,End time,Earliest start,Latest start time",
        "Case,Start,End,Not before,Not after",
        "Name,Beginn,Ende,Frühester Beginn,Spätester Beginn",
        "Nom,Début,Fin,Début au plus tôt,Début au plus tard",
        "名称,开始时间,结束时间,最早开始时间,最晚开始时间",
    ] {
        assert_windows(
            &format!("{headings}\nA,09:00,10:00,08:30,11:00\nB,13:00,13:45,,-\n"),
            &["09:00,1 h,08:30,11:00", "13:00,45 min,,"],
        );
    }
}

#[test]
fn a_time_of_day_takes_its_day_and_its_spelling_from_the_start() {
    assert_windows(
        "id,Date,Start,End,Earliest,Latest\nA,15/03/2027,0900,1000,830,1100\nB,16/03/2027,2330,0030,,0015\nC,17/03/2027,0010,0100,2350,\n",
        &[
            "15 09:00,1 h,15 08:30,15 11:00",
            "16 23:30,1 h,,17 00:15",
            "17 00:10,50 min,16 23:50,",
        ],
    );
    assert_windows(
        "id,Date,Start,End,Latest\nA,2027-03-15,25:00,26:00,25:30\n",
        &["16 01:00,1 h,,16 01:30"],
    );
    assert_windows(
        "id,start,end,latest\nA,11:30,1:00,12:00\nB,1:30,2:30,2:00\n",
        &["11:30,1 h 30 min,,12:00", "13:30,1 h,,14:00"],
    );
}

#[test]
fn a_job_without_a_start_has_its_earliest_and_a_length() {
    let loaded = assert_windows(
        "Case,Date,Earliest,Latest,Minutes\nA,2027-03-15,08:00,12:00,90\n",
        &[",1 h 30 min,15 08:00,15 12:00"],
    );
    assert!(
        loaded.summary[1].contains(r#"earliest start from "Date" and "Earliest""#),
        "{:?}",
        loaded.summary
    );
    assert_windows(
        "Case,Listed,Earliest date,Latest date,Duration (min),Deadline\nA,2026-11-02,2027-03-15,2027-03-19,90,2027-04-01\n",
        &[",1 h 30 min,15 00:00,19 23:59"],
    );
    assert_windows(
        "Case,Earliest date,Earliest time,Latest date,Latest time,Duration\nA,2027-03-15,08:00,2027-03-17,14:00,45\n",
        &[",45 min,15 08:00,17 14:00"],
    );
    assert_windows(
        "id,start,end,duration,earliest,latest\nA,23:00,01:00,,,\nB,,,45,08:00,12:00\n",
        &["23:00,2 h,,", ",45 min,08:00,12:00"],
    );
    assert_windows(
        "Case,Added,Earliest,Latest,Duration\nA,2027-01-02 10:11,2027-03-15 08:00,2027-03-16 12:00,60\n",
        &[",1 h,15 08:00,16 12:00"],
    );
    assert_windows("id,earliest,latest,duration\nA,0,20,7\n", &[",7,0,20"]);
}

#[test]
fn a_latest_end_is_the_length_after_the_latest_start() {
    let loaded = assert_windows(
        "Task,Earliest start,Latest finish,Duration\nA,08:00,12:00,90\n",
        &[",1 h 30 min,08:00,10:30"],
    );
    assert_notes(&loaded, "less the length");
}

#[test]
fn limits_that_are_all_the_times_there_are_give_the_start_and_the_end() {
    assert_windows(
        "Task,Earliest start,Latest finish\nA,08:00,12:00\n",
        &["08:00,4 h,,"],
    );
}

#[test]
fn a_column_that_holds_no_limits_stays_a_note() {
    for (heading, cells) in [
        ("latest", ["09:30", "delayed", "", ""]),
        ("latest", ["30", "30", "15", ""]),
        ("Latest", ["08:55", "08:50", "08:58", "08:40"]),
    ] {
        let rows: String = (0..)
            .zip(cells)
            .map(|(at, cell)| format!("J{at},09:00,10:00,{cell}\n"))
            .collect();
        let loaded = assert_windows(
            &format!("id,start,end,{heading}\n{rows}"),
            &["09:00,1 h,,"; 4],
        );
        assert_notes(&loaded, &format!("\"{heading}\" is only a note"));
        assert_eq!(first_job(&loaded.scenario).notes[heading], cells[0]);
    }
}

#[test]
fn bad_windows_and_steps_are_named_with_their_rows() {
    let error = read("id,start,end,earliest,latest\nA,09:00,10:00,09:30,\nB,09:00,10:00,,08:00\nC,,,08:00,09:00\n").unwrap_err();
    for part in [
        "row 2, column \"earliest\": the earliest start 09:30 is after the start 09:00",
        "row 3, column \"latest\": the latest start 08:00 is before",
        "row 4, column \"start\": a job without a start needs a length",
    ] {
        assert!(error.contains(part), "{error}");
    }
    let with_step = |step| {
        read_folder(&[
            ("jobs", "id,start,end\nA,09:00,10:00\n"),
            ("settings", &format!("setting,value\nstep,{step}\n")),
        ])
    };
    assert_eq!(
        with_step("15").unwrap().scenario.as_fixed().step,
        Some(Span::MINUTE.times(15))
    );
    assert_fails(with_step("0"), "row 2: a step above 0");
}

const OPEN: &str = r#"Scenario(version: 2, clock: Dates, step: "15 min",
    machines: [(id: "T1")],
    resources: [(id: "C-arm", count: 2)],
    jobs: [
        (id: "A", start: "2027-03-15 09:00", end: "2027-03-15 10:00", latest: "2027-03-15 10:00", needs: ["C-arm"], pin_start: "2027-03-15 09:30"),
        (id: "B", duration: "30 min", earliest: "2027-03-15 08:00", latest: "2027-03-15 15:00"),
    ],
)"#;

#[test]
fn a_plan_gives_a_job_with_a_window_its_start() {
    let scenario = from_ron(OPEN, "open").unwrap();
    let broken_rules = |row: &str| breaches(&scenario, &format!("A,T1,,\n{row}\n"));
    assert_eq!(
        broken_rules("B,T1,2027-03-15 10:30,2027-03-15 11:00"),
        Ok(0)
    );
    assert_eq!(broken_rules("B,T1,10:30,"), Ok(0));
    for overlapping_off_the_grid_or_too_short in ["10:15,", "10:35,", "10:30,10:45"] {
        assert_eq!(
            broken_rules(&format!("B,T1,{overlapping_off_the_grid_or_too_short}")),
            Ok(1)
        );
    }
    assert_fails(broken_rules("B,T1,soon,"), "row 3");
}

#[test]
fn an_update_keeps_leeway_pins_resources_and_the_step() {
    let open = from_ron(OPEN, "open").unwrap();
    let updated = |text| update_from(&open, text).unwrap().scenario(true);
    let later = updated("id,start,duration,needs\nA,2027-03-15 11:00,60,c-ARM|Surgeon 1\n");
    assert_eq!(
        fields(&later, &[Latest, PinnedStart, JobField::Needs])[0],
        "2027-03-15 12:00,2027-03-15 11:30,C-arm|Surgeon 1"
    );
    assert!(
        later
            .as_fixed()
            .resources
            .values()
            .map(|resource| resource.count)
            .eq([2, 1])
    );
    assert_eq!(later.as_fixed().step, open.as_fixed().step);

    let longer = updated("id,earliest,duration\nB,2027-03-15 10:00,45\nC,2027-03-15 12:00,20\n");
    assert_eq!(
        fields(&longer, &[Start, Duration, Earliest, Latest])[1..],
        [
            ",45 min,2027-03-15 10:00,2027-03-15 15:00",
            ",20 min,2027-03-15 12:00,"
        ]
    );
}

#[test]
fn a_scenario_file_names_the_line_of_a_bad_job_resource_or_step() {
    for (good, bad, part) in [
        (
            "count: 2",
            "count: 0",
            "line 3: count: the count 0 is below 1",
        ),
        (
            "count: 2)",
            "count: 2), (id: \"c-arm\")",
            "line 3: id: the name \"c-arm\" is used twice",
        ),
        ("\"15 min\"", "0", "line 1: step"),
        (
            "duration: \"30 min\",",
            "",
            "line 6: B: a job without a start needs a duration",
        ),
        ("09:30", "09:20", "line 5: pin_start"),
    ] {
        assert_fails(from_ron(&OPEN.replace(good, bad), "open"), part);
    }
}
