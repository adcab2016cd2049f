//! Readings that have to make sense beside the rest of their table, and tables that are not one row for each job.

use super::{assert_fails, assert_notes, fields, jobs, read, read_with, saved};
use crate::{ImportOptions, Source, import};
use model::JobField::{Duration, Earliest, End, Latest, Name, Start};

#[track_caller]
fn assert_times(table: &str, expected: &[&str]) {
    assert_eq!(
        fields(&read(table).unwrap().scenario, &[Start, End]),
        expected
    );
}

/// The times of the jobs under each answer to the question that `table` raises.
#[track_caller]
fn answers(table: &str, doubt: &str) -> Vec<Vec<String>> {
    let source = Source::pasted(table).unwrap();
    let question = import(&source, &ImportOptions::default())
        .question
        .expect("a question");
    assert!(question.text.contains(doubt), "{}", question.text);
    let settled = |answer: &crate::Answer| {
        let mut options = ImportOptions::default();
        answer.apply(&mut options);
        let read = import(&source, &options);
        assert_eq!(read.problems, [], "{answer:?}");
        fields(&read.scenario, &[Start, End])
    };
    question.answers.iter().map(settled).collect()
}

#[test]
fn a_day_and_a_length_are_a_job_that_is_not_booked() {
    let loaded = read("Case,Date,Minutes\nA,2027-03-15,90\nB,2027-03-16,45\n").unwrap();
    assert_eq!(
        fields(&loaded.scenario, &[Start, Duration, Earliest, Latest]),
        [
            ",1 h 30 min,2027-03-15 00:00,2027-03-15 22:30",
            ",45 min,2027-03-16 00:00,2027-03-16 23:15"
        ]
    );
}

#[test]
fn a_waiting_list_needs_a_period_and_its_deadline_is_no_start() {
    let table = "Case,Listed,Treat by,Duration (min),LOS (nights)\nA,2026-11-02,2027-04-20,90,2\nB,2026-11-09,2027-03-16,45,0\n";
    assert_fails(read(table), "--period");
    let period = Some("2027-03-15..2027-03-19".to_owned());
    let loaded = read_with(
        table,
        ImportOptions {
            period,
            ..Default::default()
        },
    )
    .unwrap();
    assert_eq!(
        fields(&loaded.scenario, &[Start, Duration, Earliest, Latest])[0],
        ",1 h 30 min,,"
    );
    let own = loaded.scenario.as_fixed();
    assert_eq!(
        own.clock.days_text(own.period.unwrap()),
        "2027-03-15..2027-03-19"
    );
    assert_notes(&loaded, "latest=Treat by");
}

#[test]
fn jobs_that_all_start_at_midnight_are_doubted() {
    let table = "Case,Booked for,Minutes\nA,2027-03-15 00:00,90\nB,2027-03-16 00:00,45\n";
    let readings = answers(table, "at midnight");
    assert_eq!(
        [&readings[0][0], &readings[1][0]],
        [",", "2027-03-15 00:00,2027-03-15 01:30"]
    );
}

#[test]
fn an_end_that_contradicts_a_length_is_doubted_and_midnight_may_be_no_end() {
    let table = "Leg,Departure,Arrival,Duration\nA,14:00,13:55,0:55\nB,14:40,16:45,1:05\nC,17:30,18:45,1:15\n";
    assert_eq!(
        answers(table, "local to each end")[0],
        ["14:00,14:55", "14:40,15:45", "17:30,18:45"]
    );
    assert_times(
        "Run,Begins,Ends,Length\nA,07:15,00:00,0:45\nB,09:00,10:20,1:20\n",
        &["07:15,08:00", "09:00,10:20"],
    );
    assert_fails(
        read("Run,Begins,Ends\nA,07:15,00:00\nB,09:00,10:20\n"),
        "not known",
    );
    assert_times(
        "Shift,Begins,Ends\nA,16:00,00:00\nB,08:00,16:00\n",
        &["16:00,24:00", "08:00,16:00"],
    );
}

#[test]
fn a_flying_time_lies_before_its_arrival() {
    let table = "Flight,Arrival,Flight time (min)\nA,10:00,90\nB,12:00,60\n";
    assert_eq!(answers(table, "before")[0], ["08:30,10:00", "11:00,12:00"]);
}

#[test]
fn a_meal_lies_inside_its_shift() {
    assert_times(
        "Name,In,Meal start,Meal end,Out\nA,06:00,10:00,10:30,14:00\nB,13:00,17:00,17:30,21:00\n",
        &["06:00,14:00", "13:00,21:00"],
    );
}

#[test]
fn decimal_numbers_may_be_clock_times_and_a_time_may_come_before_its_date() {
    assert_times(
        "Flight,Date,Arr time,Dep time\nA,2027-03-15,715.0,830.0\nB,2027-03-15,1745.0,1900.0\n",
        &[
            "2027-03-15 07:15,2027-03-15 08:30",
            "2027-03-15 17:45,2027-03-15 19:00",
        ],
    );
    assert_times("from,to\n8.30,9.45\n", &["08:30,09:45"]);
    assert_times(
        "Name,Start,End\nA,07:15 15/03/2027,08:00 15/03/2027\n",
        &["2027-03-15 07:15,2027-03-15 08:00"],
    );
}

#[test]
fn a_range_after_a_date_is_no_utc_offset() {
    assert_times(
        "Name,Start,Minutes\nA,2027-03-16 08:00-09:00,60\nB,2027-03-16 09:30-11:00,90\n",
        &[
            "2027-03-16 08:00,2027-03-16 09:00",
            "2027-03-16 09:30,2027-03-16 11:00",
        ],
    );
}

#[test]
fn weekdays_are_read_in_any_language_and_as_a_set() {
    for [heading, first, second, third] in [
        ["Päivä", "maanantai", "keskiviikko", "lauantai"],
        ["Gün", "Pazartesi", "Çarşamba", "Cumartesi"],
        ["Ημέρα", "Δευτέρα", "Τετάρτη", "Σάββατο"],
        // `So` is a Sunday in German.
        ["Day", "Po", "St", "So"],
    ] {
        let table = format!(
            "Name,{heading},Start,End\nA,{first},9:00,10:00\nB,{second},9:00,10:00\nC,{third},9:00,10:00\n"
        );
        assert_eq!(
            fields(&read(table).unwrap().scenario, &[Start]),
            ["Mon 09:00", "Wed 09:00", "Sat 09:00"],
            "{heading}"
        );
    }
}

#[test]
fn seven_words_that_repeat_may_be_weekdays() {
    let words = ["Vok", "Tal", "Rin", "Mesk", "Ulo", "Pask", "Dorn"];
    let rows = (0..14).map(|at| format!("J{at},{},09:00,10:00\n", words[at / 2]));
    let readings = answers(
        &format!("Name,Zin,Start,End\n{}", String::from_iter(rows)),
        "seven words",
    );
    assert_eq!(
        [&readings[0][2], &readings[1][2]],
        ["33:00,34:00", "09:00,10:00"]
    );
}

#[test]
fn a_grid_with_the_days_across_has_a_job_in_each_cell() {
    let read = |table| fields(&read(table).unwrap().scenario, &[Name, Start, End]);
    assert_eq!(
        read("Time,Mon,Tue,Wed,Thu,Fri\n09:00-10:30,Art,,PE,-,\n11:00-12:00,,Math,,,\n"),
        [
            "Art,Mon 09:00,Mon 10:30",
            "PE,Wed 09:00,Wed 10:30",
            "Math,Tue 11:00,Tue 12:00"
        ]
    );
    assert_eq!(
        read("Od,Do,Poniedziałek,Wtorek,Środa\n9:00,10:00,,Chemia,\n"),
        ["Chemia,Tue 09:00,Tue 10:00"]
    );
    assert_eq!(
        read(
            "Room,2027-03-15,2027-03-16,2027-03-17\nNorth,Choir 09:00-11:00,OFF,14:00 - 15:00 Brass band\n"
        ),
        [
            "Choir,2027-03-15 09:00,2027-03-15 11:00",
            "Brass band,2027-03-17 14:00,2027-03-17 15:00"
        ]
    );
    assert_fails(
        super::read("Name,Mon,Tue,Wed\nAda,09:00-17:00,09:00-17:00,late\n"),
        "late",
    );
}

#[test]
fn lines_under_the_table_are_no_jobs_and_a_row_that_lacks_its_times_is_still_a_fault() {
    let table = "Name,Start,End\nA,09:00,10:00\n";
    for line in [
        "Source: the port office",
        "\nAll times are local to the port",
        "* subject to change",
    ] {
        let loaded = read(format!("{table}{line}\n")).unwrap();
        assert_eq!(jobs(&loaded.scenario), ["A 09:00 10:00 1"]);
        assert_notes(&loaded, "remarks under the table");
    }
    assert_fails(
        read(format!("{table}Total hip replacement left side\n")),
        "row 3",
    );
}

#[test]
fn half_a_turn_needs_a_time_on_the_ground() {
    let with = |table| {
        let options = ImportOptions {
            ground_time: Some("40".to_owned()),
            ..Default::default()
        };
        fields(&read_with(table, options).unwrap().scenario, &[Start, End])
    };
    for table in [
        "Flight,A/D,Time\nQ1,A,08:00\nQ2,D,12:00\n",
        "Flight,STA,STD\nQ1,08:00,\nQ2,,12:00\n",
    ] {
        assert_fails(read(table), "--ground-time");
        assert_eq!(with(table), ["08:00,08:40", "11:20,12:00"]);
    }
}

#[test]
fn an_airline_schedule_is_named_as_one() {
    let (_folder, path) = saved(
        "summer.txt",
        format!("{:200}\n", "1AIRLINE STANDARD SCHEDULE DATA SET"),
    );
    assert_fails(Source::open(&path, None), "SSIM");
}

#[test]
fn habits_of_other_systems_and_languages_are_read_as_they_are_meant() {
    let period = Some("2027-03-08..2027-03-12".to_owned());
    let options = ImportOptions {
        period,
        ..Default::default()
    };
    for (table, wanted) in [
        (
            "Case,Date,Start,Length of Stay,Case Minutes\nA,2027-03-08,07:30,3,140\nB,2027-03-08,10:15,1,65\n",
            "2027-03-08 07:30,2027-03-08 09:50",
        ),
        (
            "FL_DATE,CRS_DEP_TIME,DEP_TIME,CRS_ARR_TIME,ARR_TIME\n2027-03-08,700,712,915,920\n2027-03-08,1500,1458,1705,1701\n",
            "2027-03-08 07:00,2027-03-08 09:15",
        ),
        (
            "Order,Liefertermin,Minutes\nA,2027-03-10,90\nB,2027-03-11,60\n",
            ",",
        ),
    ] {
        assert_eq!(
            fields(
                &read_with(table, options.clone()).unwrap().scenario,
                &[Start, End]
            )[0],
            wanted
        );
    }
    for (table, wanted) in [
        (
            "Kurs;Dzień;Od;Do\nA;pt.;08:00;09:00\nB;wt.;10:00;11:30\nC;śr.;08:00;09:00\nD;pon.;08:00;09:00\n",
            "Fri 08:00,Fri 09:00",
        ),
        (
            "Staff,Monday,Tuesday\nAmy,12-8,9-5\nJo,7-3,10-2\n",
            "Mon 12:00,Mon 20:00",
        ),
        (
            "Zeit;Mo;Di;Mi\n8:45-9:05;Pause;Pause;Pause\n9:05-9:50;Bio;Mathe;Kunst\n",
            "Mon 09:05,Mon 09:50",
        ),
    ] {
        assert_eq!(
            fields(&read(table).unwrap().scenario, &[Start, End])[0],
            wanted
        );
    }
    let columns = [("start", ""), ("earliest", "Day"), ("latest", "Day")]
        .map(|(key, heading)| (key.to_owned(), heading.to_owned()))
        .into();
    let loaded = read_with(
        "Order,Day,Minutes\nA,2027-03-08 00:00:00,90\n",
        ImportOptions {
            columns,
            ..Default::default()
        },
    )
    .unwrap();
    assert_eq!(fields(&loaded.scenario, &[Latest]), ["2027-03-08 23:59"]);
}

#[test]
fn an_elapsed_time_that_contradicts_the_end_is_asked_about() {
    let table = "FL_DATE,CRS_DEP_TIME,CRS_ARR_TIME,CRS_ELAPSED_TIME\n2027-03-08,700,915,135\n2027-03-08,900,1005,125\n2027-03-08,1500,1700,300\n";
    assert_fails(read(table), "local to each end");
}
