//! Tables of planned and actual times, and of delays.

use super::{assert_fails, read, saved};
use crate::{BareTimes, HistoryOptions, HistoryTable, read_history};
use model::{DateOrder, Span};

const THEATRES: &str =
    "Case ID,Date,Service,Booked Time (min),OR Schedule,Wheels In,Start Time,End Time,Wheels Out
1,1/13/27,Eyes,60,1/13/27 7:00,1/13/27 7:05,1/13/27 7:20,1/13/27 8:00,1/13/27 8:15
2,2/28/27,Hips,90,2/28/27 23:00,2/28/27 22:50,2/28/27 23:10,3/1/27 0:00,3/1/27 0:10
3,3/1/27,Eyes,60,3/1/27 7:00,,,,
";

fn history(text: &str, options: HistoryOptions) -> Result<HistoryTable, String> {
    let scenario = read("id,start,end,class\n1,08:00,09:00,Eyes\n")
        .unwrap()
        .scenario;
    let (_folder, path) = saved("past.csv", text);
    read_history(&path, scenario.as_fixed(), &options).map_err(|error| error.to_string())
}

/// The lateness and the overrun of each record, in minutes.
fn delays(table: &HistoryTable) -> Vec<[f64; 2]> {
    let minutes = |span: Span| span.0 as f64 / Span::MINUTE.0 as f64;
    table
        .history
        .records
        .iter()
        .map(|record| [record.lateness, record.overrun].map(minutes))
        .collect()
}

fn naming(field: &str, heading: &str) -> HistoryOptions {
    HistoryOptions {
        columns: vec![(field.to_owned(), heading.to_owned())],
        ..HistoryOptions::default()
    }
}

#[test]
fn a_theatre_log_says_which_columns_it_took_and_which_rows_it_could_not() {
    let table = history(THEATRES, HistoryOptions::default()).unwrap();
    assert_eq!(delays(&table), [[5.0, 10.0], [-10.0, -10.0]]);
    assert_eq!(
        table.summary,
        "a history of 2 rows, with name from \"Case ID\"; class from \"Service\"; planned start from \"OR Schedule\"; planned length \
         from \"Booked Time (min)\", in minutes; actual start from \"Wheels In\"; actual end from \"Wheels Out\""
    );
    assert!(
        table.notes[0].starts_with("1 of 3 rows could not be used")
            && table.notes[0].contains("row 4, column \"Wheels In\"")
    );
}

#[test]
fn a_range_of_days_keeps_both_of_its_ends() {
    for (condition, count) in [
        ("Date=2027-01-13..2027-02-28", 2),
        ("Date=2027-01-14..2027-02-28", 1),
        ("OR Schedule!=2027-02-01..2027-03-31", 1),
    ] {
        let options = HistoryOptions {
            conditions: vec![condition.parse().unwrap()],
            ..HistoryOptions::default()
        };
        let table = history(THEATRES, options).unwrap();
        assert_eq!(
            (table.history.records.len(), table.notes.len()),
            (count, 1),
            "{condition}"
        );
    }
}

#[test]
fn times_of_day_run_over_midnight_and_delays_have_signs_and_units() {
    for (text, expected) in [
        (
            "Start,End,Actual start,Actual end\n23:50,00:30,00:05,00:40\n",
            [15.0, -5.0],
        ),
        ("STA,STD,ATA,ATD\n00:05,01:00,23:55,01:10\n", [-10.0, 20.0]),
        ("Delay (min);Overrun (h)\n-2,5;0,5\n", [-2.5, 30.0]),
        ("lateness,overrun\n(3),2-\n", [-3.0, -2.0]),
        ("start,actual_start\n46461.25,46461.375\n", [180.0, 0.0]),
        ("duration,actual_duration\n1:30,100\n", [0.0, 10.0]),
    ] {
        assert_eq!(
            delays(&history(text, HistoryOptions::default()).unwrap()),
            [expected],
            "{text}"
        );
    }
}

#[test]
fn a_doubtful_table_is_refused_until_a_flag_settles_it() {
    let usual = HistoryOptions::default;
    for (text, flag, options, lateness) in [
        (
            "dep_delay,arr_delay\n2,11\n",
            "--delays-column lateness=",
            naming("lateness", "arr_delay"),
            11.0,
        ),
        (
            "Minutes off\n7\n",
            "--delays-column",
            naming("lateness", "Minutes off"),
            7.0,
        ),
        (
            "start,actual_start\n955,1005\n",
            "--delays-times",
            HistoryOptions {
                times: Some(BareTimes::HoursAndMinutes),
                ..usual()
            },
            10.0,
        ),
        (
            "start,actual_start\n1/2/27 23:55,2/2/27 0:15\n",
            "--delays-dates",
            HistoryOptions {
                dates: Some(DateOrder::DayFirst),
                ..usual()
            },
            20.0,
        ),
        (
            "STD,STA,ATD,ATA\n08:00,09:00,08:10,09:05\n",
            "mostly before",
            HistoryOptions {
                columns: [
                    ("start", "STD"),
                    ("end", "STA"),
                    ("actual_start", "ATD"),
                    ("actual_end", "ATA"),
                ]
                .map(|(field, heading)| (field.to_owned(), heading.to_owned()))
                .into(),
                ..usual()
            },
            10.0,
        ),
    ] {
        assert_fails(history(text, usual()), flag);
        assert_eq!(delays(&history(text, options).unwrap())[0][0], lateness);
    }
}

#[test]
fn actual_times_need_each_job_named_once() {
    let by_name = || HistoryOptions {
        is_by_name: true,
        ..HistoryOptions::default()
    };
    assert_fails(
        history("id,delay\n9,5\n", by_name()),
        "no column gives the names",
    );
    assert_fails(
        history("id,delay\n1,5\n1,6\n", by_name()),
        "row 3, column \"id\": 1 is listed twice",
    );
}
