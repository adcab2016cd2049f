//! Tables of the kinds that people export, each with the jobs that its author meant.

use std::path::Path;

use super::*;
use crate::BareTimes;
use model::{Clock, Span, Unit};

const AWKWARD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/tables");

#[track_caller]
fn assert_reads(text: &str, expected: &[&str]) -> Loaded {
    let loaded = read(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let scenario = &loaded.scenario;
    let periods: Vec<String> = scenario
        .as_fixed()
        .jobs
        .values()
        .map(|job| scenario.clock().period(job.period()))
        .collect();
    assert_eq!(periods, expected, "\n{text}");
    loaded
}

#[test]
fn each_awkward_table_gives_its_jobs_or_a_refusal_that_names_the_cause() {
    let cases = std::fs::read_to_string(Path::new(AWKWARD).join("expected.json")).unwrap();
    for case in serde_json::from_str::<Vec<serde_json::Value>>(&cases).unwrap() {
        let name = case["file"].as_str().unwrap();
        let scenario = match load(&Path::new(AWKWARD).join(name), &ImportOptions::default()) {
            Ok(loaded) => loaded.scenario,
            Err(error) => {
                let words = case["or_refusal"]
                    .as_array()
                    .unwrap_or_else(|| panic!("{error}"));
                assert!(
                    words
                        .iter()
                        .any(|word| error.to_string().contains(word.as_str().unwrap())),
                    "{error}"
                );
                continue;
            }
        };
        let clock = if scenario.clock() == Clock::Week {
            Clock::TimeOfDay
        } else {
            scenario.clock()
        };
        let expected = case["jobs"]
            .as_array()
            .unwrap_or_else(|| panic!("{name} was accepted"));
        assert_eq!(scenario.as_fixed().jobs.len(), expected.len(), "{name}");
        for (job, expected) in scenario.as_fixed().jobs.values().zip(expected) {
            let read = [
                ("start", clock.time(job.start)),
                ("end", clock.time(job.end)),
                ("value", job.value.to_string()),
                ("class", job.class.clone()),
            ];
            for (key, text) in read {
                assert_eq!(expected[key].as_str().unwrap_or(&text), text, "{name}");
            }
        }
    }
}

#[test]
fn the_day_is_found_however_it_is_laid_out() {
    let expected = [
        "2027-03-15 09:00–10:30",
        "2027-03-15 11:00–12:00",
        "2027-03-16 09:00–13:00",
    ];
    let rows = |days: [&str; 3]| {
        format!(
            "A,{},9:00,10:30\nB,{},11:00,12:00\nC,{},9:00,13:00\n",
            days[0], days[1], days[2]
        )
    };
    for text in [
        format!("Name,Kiedy,Start,End\n{}", rows(["20270315", "20270315", "20270316"])),
        format!("Name,Date,Start,End\n{}", rows(["15MAR27", "", "16MAR27"])),
        format!("Name,Date,Start,End\n{}", rows(["46461", "46461", "46462"])),
        format!("Plan 2027\nName,Datum,Von,Bis\n{}", rows(["Mo 15.03.", "Mo 15.03.", "Di 16.03."])),
        format!("Name,Day,Month,Year,Start,End\n{}", rows(["15,3,2027", "15,3,2027", "16,3,2027"])),
        format!("Name,Created,Date,Start,End\n{}", rows(["2027-01-02,2027-03-15", "2027-01-05,2027-03-15", "2027-02-01,2027-03-16"])),
        "Name,Start,End\nMonday 15 March 2027\nA,9:00,10:30\nB,11:00,12:00\nTuesday 16 March 2027\nC,9:00,13:00\n".to_owned(),
        "List for 15 March 2027\nName,Start,End\nA,9:00,10:30\nB,11:00,12:00\n\n16 March 2027\nName,Start,End\nC,9:00,13:00\n".to_owned(),
        "Name,Date,Time,Date,Time\nA,15.3.2027,9:00,15.3.2027,10:30\nB,15.3.2027,11:00,15.3.2027,12:00\nC,16.3.2027,9:00,16.3.2027,13:00\n".to_owned(),
        "Name,Arrival,,Departure,\n,Date,Time,Date,Time\nA,15.3.2027,9:00,15.3.2027,10:30\nB,15.3.2027,11:00,15.3.2027,12:00\nC,16.3.2027,9:00,16.3.2027,13:00\n".to_owned(),
        "Name,When\nA,2027-03-15 09:00-10:30\nB,2027-03-15 11:00-12:00\nC,2027-03-16 09:00-13:00\n".to_owned(),
        "A,2027-03-15,09:00,10:30\nB,2027-03-15,11:00,12:00\nC,2027-03-16,09:00,13:00\n".to_owned(),
    ] {
        assert_reads(&text, &expected);
    }
}

#[test]
fn clock_times_are_read_in_any_spelling() {
    for (heading, times) in [
        ("Date,Start,End", "2027-03-15,830,945\n2027-03-15,2315,100"),
        (
            "Date,Start,End",
            "2027-03-15,8.30,9.45\n2027-03-15,23.15,1.00",
        ),
        ("Date,Start,End", "2027-03-15,8.5,9.75\n2027-03-15,23.25,25"),
        ("Date,Start,End", "2027-03-15,510,585\n2027-03-15,1395,1500"),
        (
            "Date,STA,STD",
            "2027-03-15,0830,0945\n2027-03-15,2315,0100+1",
        ),
        (
            "Date,Début,Fin",
            "2027-03-15,8h30,9h45\n2027-03-15,23h15,1h",
        ),
        (
            "Date,Start hour,Start minute,Minutes",
            "2027-03-15,8,30,75\n2027-03-15,23,15,105",
        ),
        (
            "Date,Start,Length",
            ",hh:mm,h\n2027-03-15,８:３０,1.25\n2027-03-15,２３:１５,1.75",
        ),
        (
            "\"Date,Start,End\"",
            "\"2027-03-15,8:30,9:45\"\n\"2027-03-15,23:15,1:00\"",
        ),
    ] {
        assert_reads(
            &format!("{heading}\n{times}\n"),
            &[
                "2027-03-15 08:30–09:45",
                "2027-03-15 23:15–2027-03-16 01:00",
            ],
        );
    }
}

#[test]
fn plain_numbers_under_plain_headings_stay_plain() {
    assert_reads("start,end\n830,945\n1010,1200\n", &["830–945", "1010–1200"]);
    assert_reads("start,end\n8.30,9.45\n", &["8.3–9.45"]);
    assert_reads("from,to\n8.3,9.75\n", &["8.3–9.75"]);
    assert_reads("start_time,duration\n0,5\n3,70\n", &["0–5", "3–73"]);
}

#[test]
fn a_doubtful_table_is_refused_with_the_options_that_settle_it_and_each_of_those_does() {
    for (text, flag) in [
        (
            "flight,arr_time,duration\nA,945,40\nB,1010,50\n",
            "--times hhmm",
        ),
        (
            "Name,Start,Duration\nA,09:00,2\nB,13:00,1.5\n",
            "--lengths hours",
        ),
        (
            "Name,Start,End\nA,11:30,01:00\nB,09:00,10:00\n",
            "--times 12h",
        ),
        (
            "Surgery start,Surgery end,Room start,Room end\n8:10,9:00,8:00,9:15\n",
            "--column \"start=Room start\"",
        ),
        (
            "Visit,Review,Start,End\n2027-03-15,2027-04-20,8:00,9:00\n",
            "--column \"day=Visit\"",
        ),
        (
            "Name,Day,Start,End\nA,Gala night,8:00,9:00\n",
            "--column \"day=\"",
        ),
        (
            "Flight,From,To,Days,STA,STD\nA,01/03/2027,08/03/2027,1234567,8:00,9:00\n",
            "--dates dmy",
        ),
    ] {
        assert_fails(read(text), flag);
        let source = Source::pasted(text).unwrap();
        for answer in import(&source, &ImportOptions::default())
            .question
            .unwrap()
            .answers
        {
            let mut options = ImportOptions::default();
            answer.apply(&mut options);
            assert_eq!(import(&source, &options).problems, [], "{answer:?}");
        }
    }
    let options = ImportOptions {
        times: Some(BareTimes::HoursAndMinutes),
        lengths: Some(Unit::Hours),
        ..Default::default()
    };
    assert_eq!(
        jobs(
            &read_with("start,duration\n945,2\n", options)
                .unwrap()
                .scenario
        ),
        ["J1 09:45 11:45 1"]
    );
}

#[test]
fn weekdays_make_a_week_that_comes_back_from_its_tables() {
    let text = "Course,Days,Time\nAlgebra,MWF,9-10am\nBotany,\"Tue, Sun\",23:00-01:00\n";
    let expected = [
        "Mon 09:00–10:00",
        "Wed 09:00–10:00",
        "Fri 09:00–10:00",
        "Tue 23:00–Wed 01:00",
        "Sun 23:00–01:00",
    ];
    let (week, folder) = (
        assert_reads(text, &expected).scenario,
        tempfile::tempdir().unwrap(),
    );
    write_tables(&week, folder.path()).unwrap();
    let again = load(folder.path(), &ImportOptions::default())
        .unwrap()
        .scenario;
    assert_eq!((again.clock(), jobs(&again)), (Clock::Week, jobs(&week)));
    assert_eq!(jobs(&week)[1], "Algebra Wed Wed 09:00 Wed 10:00 1");
}

#[test]
fn a_turn_arrives_first_and_a_trip_departs_first() {
    assert_reads(
        "Flight,Arrival,Departure\nA,22:00,06:00\nB,23:00,05:30\n",
        &["22:00–30:00", "23:00–29:30"],
    );
    assert_reads("Ship,Arrival,Departure\nA,06:00,22:00\n", &["06:00–22:00"]);
    assert_reads(
        "Trip,Arrival,Departure\nA,14:40,14:00\nB,15:50,15:00\n",
        &["14:00–14:40", "15:00–15:50"],
    );
}

#[test]
fn rows_of_one_job_are_joined_and_a_lone_movement_is_a_bad_row() {
    let text = "Flight,Reg,STA,STD\nQ1,X-A,06:35,\nQ2,X-A,,07:25\nQ3,X-B,22:00,\n";
    assert_fails(read(text), "row 4, column \"Reg\": no departure follows");
    let loaded = read_with(
        text,
        ImportOptions {
            skip_bad_rows: true,
            ..Default::default()
        },
    )
    .unwrap();
    assert_eq!(jobs(&loaded.scenario), ["Q1/Q2 06:35 07:25 1"]);
    let stops = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT,7:30:00,7:31:00,C,10\nT,,,B,2\nT,6:58:00,7:00:00,A,1\n";
    let loaded = assert_reads(stops, &["07:00–07:30"]);
    let trip = first_job(&loaded.scenario);
    assert_eq!(
        [
            &trip.name,
            &trip.notes["stop_id"],
            &trip.notes["stop_id (end)"]
        ],
        ["T", "A", "C"]
    );
}

#[test]
fn a_filter_keeps_some_rows_and_the_others_still_show_the_order_of_dates() {
    let text = "Name,Date,Start,End,Site\nA,1/4/27,8:00,9:00,North\nB,1/14/27,8:00,9:00,South\nC,1/4/27,8:00,9:00,East\n";
    let kept = |conditions: &[&str]| {
        let conditions = conditions
            .iter()
            .map(|text| text.parse().unwrap())
            .collect();
        read_with(
            text,
            ImportOptions {
                conditions,
                ..Default::default()
            },
        )
        .map(|loaded| jobs(&loaded.scenario))
    };
    assert_eq!(
        kept(&["site=north"]).unwrap(),
        ["A 2027-01-04 08:00 2027-01-04 09:00 1"]
    );
    assert_eq!(
        kept(&["Date=2027-01-04", "Site!=East"]),
        kept(&["Site=North"])
    );
    assert_eq!(kept(&["Site=North", "Site=East"]), kept(&["Site!=South"]));
    assert_fails(kept(&["Site=West"]), "East, North, South");
}

#[test]
fn a_daily_flight_still_matches_when_a_later_file_has_other_days() {
    let table = |rows: &str| {
        import(
            &Source::pasted(&format!("Flight,Date,STA,STD\n{rows}")).unwrap(),
            &Default::default(),
        )
    };
    let open =
        table("Z1,2027-03-15,08:00,09:00\nZ1,2027-03-16,08:00,09:00\nZ1,2027-03-16,18:00,19:00\n")
            .scenario;
    assert!(open.job_ids().map(|job| open.job_name(job)).eq([
        "Z1 2027-03-15",
        "Z1 2027-03-16",
        "Z1 2027-03-16 #2"
    ]));
    let fresh = table("Z1,2027-03-16,08:20,09:00\nZ1,2027-03-16,18:00,19:00\n");
    let update = update_by_name(&open, &fresh.scenario, &fresh.layout.unwrap()).unwrap();
    assert_eq!(
        (update.added.len(), update.changed.len(), update.unchanged),
        (0, 1, 1)
    );
    assert_eq!(update.missing, ["Z1 2027-03-15"]);
}

#[test]
fn times_with_offsets_keep_their_clock_their_length_and_their_opening_hours() {
    let scenario = load(
        &Path::new(AWKWARD).join("clock-change"),
        &ImportOptions::default(),
    )
    .unwrap()
    .scenario;
    let room = first_machine(&scenario);
    assert!(
        scenario
            .as_fixed()
            .jobs
            .values()
            .map(|job| room.hours().is_open(job.period(), scenario.clock()))
            .eq([true, true, false])
    );
    let options = ImportOptions {
        zone: Some("America/New_York".to_owned()),
        ..Default::default()
    };
    let night = read_with(
        "start,end\n2027-03-14 01:00,2027-03-14 04:00\n2027-03-14T12:00Z,2027-03-14T13:00Z\n",
        options,
    )
    .unwrap()
    .scenario;
    assert_eq!(
        jobs(&night),
        [
            "J1 2027-03-14 01:00 2027-03-14 04:00 1",
            "J2 2027-03-14 08:00 2027-03-14 09:00 1"
        ]
    );
    let first = first_job(&night);
    assert_eq!(first.length(), Span::HOUR.times(2));
}

#[test]
fn an_encoding_can_be_named() {
    let bytes = encoding_rs::ISO_8859_2.encode("id,start,end\nŁó,1,2\n").0;
    let options = |name: &str| ImportOptions {
        encoding: Some(name.to_owned()),
        ..Default::default()
    };
    assert_eq!(
        jobs(&read_with(&bytes, options("iso-8859-2")).unwrap().scenario),
        ["Łó 1 2 1"]
    );
    assert_fails(read_with(&bytes, options("utf-8")), "not text in UTF-8");
}

#[test]
fn dates_that_lie_far_apart_in_either_order_are_a_question() {
    let table = "Exam,Date,Start,End\nA,03/04/2027,09:00,12:00\nB,05/06/2027,09:00,11:00\n";
    assert_fails(read(table), "--dates dmy");
}

#[test]
fn dates_that_span_a_lifetime_are_not_the_day_of_the_jobs() {
    let table = "Fall;Jg.;OP;Von;Bis\n1;17.05.1951;13.04.2027;08:05;09:40\n2;22.11.1988;14.04.2027;10:20;11:15\n";
    assert_reads(table, &["2027-04-13 08:05–09:40", "2027-04-14 10:20–11:15"]);
}

#[test]
fn a_year_a_month_and_a_day_are_known_by_their_numbers() {
    let expected = ["2027-01-30 07:00–15:00", "2027-02-13 08:00–16:00"];
    assert_reads(
        "Shift;Rok;Mc;Dz;Start;End\nA;2027;1;30;7:00;15:00\nB;2027;2;13;8:00;16:00\n",
        &expected,
    );
    assert_reads(
        "Shift;Pv;Kk;Vuosi;Start;End\nA;30;1;2027;7:00;15:00\nB;13;2;2027;8:00;16:00\n",
        &expected,
    );
}

#[test]
fn times_read_as_people_type_them() {
    let expected = ["2027-02-15 08:00–09:30", "2027-02-15 13:45–15:00"];
    assert_reads(
        "Cas;Date;Entrée en salle;Sortie de salle\nA;2027-02-15;8h;9h30\nB;2027-02-15;13h45;15h\n",
        &expected,
    );
    assert_reads(
        "Varaus;X;Y\nA;15.2.2027 klo 8.00;15.2.2027 klo 9.30\nB;15.2.2027 kl. 13.45;15/2/2027 à 15h\n",
        &expected,
    );
    assert_reads(
        "Pass;Datum;Start;Slut\nA;2027-02-15;=\"0800\";=\"0930\"\nB;2027-02-15;=\"1345\";=\"1500\"\n",
        &expected,
    );
    assert_reads(
        "Case;Date;Start;End\nA;2027-02-15;8:00;9:30\nB;〃;13:45;15:00\n",
        &expected,
    );
}

#[test]
fn a_length_is_the_column_that_suits_the_start() {
    let stay =
        "Case,Start,LOS (days),Est. Mins\nA,2027-05-17 08:30,3,120\nB,2027-05-17 10:45,1,45\n";
    assert_reads(stay, &["2027-05-17 08:30–10:30", "2027-05-17 10:45–11:30"]);
    let yard =
        "Wagen;Länge;Beginn;Standzeit\nA;12;2027-06-07 06:00;3:30\nB;18;2027-06-07 07:30;30:00\n";
    assert_reads(
        yard,
        &[
            "2027-06-07 06:00–09:30",
            "2027-06-07 07:30–2027-06-08 13:30",
        ],
    );
}

#[test]
fn bare_numbers_among_clock_times_are_on_the_clock_too() {
    let table = "Date,Start,End\n2027-03-16,8:30,9:00\n2027-03-16,9.15,10:00\n2027-03-16,8:45,0930\n2027-03-16,11:00,13\n";
    let times = ["08:30–09:00", "09:15–10:00", "08:45–09:30", "11:00–13:00"]
        .map(|times| format!("2027-03-16 {times}"));
    assert_reads(table, &times.each_ref().map(String::as_str));
    assert_fails(read(table.replace("0930", "570")), "--times");
}
