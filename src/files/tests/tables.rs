use proptest::prelude::*;

use super::*;
use crate::limits;
use model::{Clock, DateOrder, Opening};

const CLEAN: &str = "id,start,end,value\nZürich,2026-03-14 08:05,2026-03-14 14:30,1200.5\nB,2026-03-15 09:00,2026-03-15 10:00,7\n";

#[test]
fn an_ordinary_file_reads_like_a_clean_one() {
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r").replace(',', "\t"),
        CLEAN.replace(',', ";").replace("1200.5", "1.200,5"),
        CLEAN.replace("1200.5", "\"1,200.5\"").replace("B,", " B\u{a0}, ").replace('ü', "u\u{308}"),
        format!("Week 11\n\n{CLEAN},,,\nTotal,,,1207.5\n"),
        CLEAN.replace("id,start,end,value", "FLIGHT,Check-in,Check-out,Priority"),
        "flight,STA,STD,value\nZürich,14/03/2026 8:5,14/03/2026 2:30 PM,1200.5\nB,15/03/2026 9:00,15/03/2026 10:00,7"
            .to_owned(),
        "id,arrival,departure,value\nZürich,3/14/26 8:05,3/14/26 14:30,1200.5\nB,3/15/26 9:00,3/15/26 10:00,7"
            .to_owned(),
        "id,date,start,duration,value\nZürich,14-Mar-26,0805,6:25,1200.5\nB,15-Mar-26,0900,60,7".to_owned(),
    ];
    let utf16: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let encoded = [
        [&[0xff, 0xfe], &utf16[..]].concat(),
        utf16,
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ];
    let clean = jobs(&read(CLEAN).unwrap().scenario);
    assert_eq!(clean[0], "Zürich 2026-03-14 08:05 2026-03-14 14:30 1200.5");
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(
            read(&bytes).map(|loaded| jobs(&loaded.scenario)),
            Ok(clean.clone()),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn chinese_headings_in_gbk_are_understood() {
    let text =
        "航班号,到达日期,到达时刻,出发日期,出发时刻\n东方一号,2018-01-19,8:5,2018-01-20,9:00\n";
    let loaded = read(encoding_rs::GBK.encode(text).0).unwrap();
    assert_eq!(
        jobs(&loaded.scenario),
        ["东方一号 2018-01-19 08:05 2018-01-20 09:00 1"]
    );
}

#[test]
fn utf8_with_a_stray_byte_is_refused_with_its_line() {
    let bytes = [
        "id,start,end\nÅsa Müller-Løkke,1,2\nZo".as_bytes(),
        &[0xeb],
        b",2,3\n",
    ]
    .concat();
    assert_fails(read(bytes), "line 3 has a character in another encoding");
}

#[test]
fn clock_times_run_overnight_with_a_note() {
    let loaded = read("id,start,end\nA,21:00,09:00\nB,24:00,25:10\n").unwrap();
    assert_eq!(
        jobs(&loaded.scenario),
        ["A 21:00 33:00 1", "B 24:00 25:10 1"]
    );
    assert_notes(&loaded, "overnight");
}

#[test]
fn offsets_keep_the_true_length_across_a_clock_change() {
    let scenario = read("start,end\n2026-03-29T01:30+01:00,2026-03-29T03:30+02:00\n")
        .unwrap()
        .scenario;
    assert_eq!(
        scenario
            .clock()
            .span(scenario.as_fixed().horizon().unwrap().length()),
        "1 h"
    );
}

#[test]
fn a_doubtful_date_order_is_asked_for_only_where_it_matters() {
    let matters =
        "id,start,end\nA,01/02/2026 08:00,03/02/2026 09:00\nB,02/01/2026 08:00,02/01/2026 09:00\n";
    assert_fails(read(matters), "--dates");
    let settled = read_with(
        matters,
        ImportOptions {
            dates: Some(DateOrder::DayFirst),
            ..Default::default()
        },
    );
    assert_eq!(
        jobs(&settled.unwrap().scenario)[1],
        "B 2026-01-02 08:00 2026-01-02 09:00 1"
    );
    assert_notes(
        &read("id,start,end\nA,01/02/2026 08:00,01/02/2026 09:00\n").unwrap(),
        "first",
    );
}

#[test]
fn all_bad_rows_are_listed_and_can_be_left_out() {
    let text = "id,start,end,value\nA,1,2,1\nB,5,3,1\nA,1,2,1\nC,1,2,lots\nD,1,2,1e30\n";
    let message = read(text).unwrap_err();
    for place in [
        "row 3, column \"end\"",
        "row 4, column \"id\"",
        "row 5, column \"value\": \"lots\"",
        "row 6, column \"value\"",
    ] {
        assert!(message.contains(place), "{place} is not in {message}");
    }
    assert_eq!(
        jobs(
            &read_with(
                text,
                ImportOptions {
                    skip_bad_rows: true,
                    ..Default::default()
                }
            )
            .unwrap()
            .scenario
        ),
        ["A 1 2 1"]
    );
}

#[test]
fn class_names_that_differ_in_case_or_spacing_are_one_class() {
    let scenario = read("start,end,class\n1,2,Wide body\n2,3,wide  BODY\n")
        .unwrap()
        .scenario;
    assert_eq!(scenario.as_fixed().job_classes(), ["Wide body"]);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert_fails(
        read(format!("start,end{}x\n1,2\n", ",".repeat(limits::COLUMNS))),
        "more than 16384 columns",
    );
    let deep = format!(
        "Scenario(version: 1, jobs: [(id: {}{})])",
        "[".repeat(100_000),
        "]".repeat(100_000)
    );
    assert_fails(from_ron(&deep, "deep.ron"), "nested too deeply");
}

fn cell() -> impl Strategy<Value = String> {
    prop_oneof![
        "\\PC{0,8}",
        "[-+0-9:/.,eTZ APMh]{0,22}",
        "[0-9]{1,2}:[0-9]{2}",
        "-?[0-9]{1,20}",
        "20[0-9]{2}-0[0-9]-[0-3][0-9]( [0-9]:[0-9]{2})?"
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_time_or_length_that_parses_is_written_so_that_it_parses_again(text in cell(), other in cell()) {
        for clock in [Clock::Numbers, Clock::TimeOfDay, Clock::Dates] {
            if let Ok(time) = clock.parse_time(&text) { assert_eq!(clock.parse_time(&clock.time(time)), Ok(time)); }
            if let Ok(span) = clock.parse_span(&text) { assert_eq!(clock.parse_span(&clock.span(span)), Ok(span)); }
            if let Ok(open) = Opening::parse(&format!("{text}..{other}"), clock) { assert_eq!(Opening::parse(&open.text(clock), clock), Ok(open)); }
        }
    }

    #[test]
    fn any_table_gives_a_sound_scenario_or_problems(
        header in prop::sample::select(vec!["id,start,end,value", "date;start;duration;class", "duration\tdue\tweight", "\"", ""]),
        rows in prop::collection::vec(prop::collection::vec(cell(), 0..5), 0..5),
    ) {
        let separator = header.matches([',', ';', '\t']).next().unwrap_or(",");
        let text = rows.iter().fold(header.to_owned(), |text, row| text + "\n" + &row.join(separator));
        if let Ok(loaded) = Source::pasted(&text).map_err(Into::into).and_then(|source| import(&source, &Default::default()).finish(true)) {
            prop_assert_eq!(loaded.scenario.faults(), []);
        }
    }

    #[test]
    fn a_damaged_scenario_file_is_sound_or_refused(at in 0.0..1.0f64, cut in 0..12usize, text in cell()) {
        let mut file = include_str!("../../../tests/formats/version-1.ron").to_owned();
        let from = file.floor_char_boundary((file.len() as f64 * at) as usize);
        file.replace_range(from..file.floor_char_boundary(from + cut), &text);
        prop_assert!(from_ron(&file, "damaged").ok().is_none_or(|scenario| scenario.faults().is_empty()));
    }
}

#[test]
fn lists_take_commas_and_a_class_that_no_job_has_is_pointed_out() {
    let jobs = "id,start,end,class\nA,8:00,9:00,OBGYN\nB,8:00,9:00,\"Ear, nose\"\n";
    let machines = "id,accepts,open,blocks\nR1,\"obgyn; Ear, nose, ETN\",\"7:00..12:00, 13:00..17:00\",\"R2, R3\"\nR2\nR3\n";
    let loaded = read_folder(&[("jobs", jobs), ("machines", machines)]).unwrap();
    let room = first_machine(&loaded.scenario);
    assert!(
        loaded
            .scenario
            .as_fixed()
            .jobs
            .values()
            .all(|job| room.takes_class(&job.class))
    );
    assert_eq!(
        (room.accepts.len(), room.open.len(), room.blocks.len()),
        (3, 2, 2)
    );
    assert_notes(&loaded, "no job has the class \"ETN\", which R1 names");
}
