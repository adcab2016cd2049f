//! Calendars as input.

use super::*;

fn calendar(events: &[&str]) -> String {
    let events: String = events
        .iter()
        .map(|event| {
            format!(
                "BEGIN:VEVENT\nUID:1\n{}\nEND:VEVENT\n",
                event.replace(" | ", "\n")
            )
        })
        .collect();
    format!("BEGIN:VCALENDAR\nVERSION:2.0\n{events}END:VCALENDAR\n").replace('\n', "\r\n")
}

#[test]
fn a_repeating_event_keeps_to_its_clock_with_its_exceptions() {
    let text = calendar(&[
        "SUMMARY:Choir\\, all | DTSTART;TZID=Europe/Berlin:20270315T190000 | DURATION:PT90M | \
         RRULE:FREQ=WEEKLY;UNTIL=20270412T170000Z | EXDATE;TZID=Europe/Berlin:20270322T190000",
        "SUMMARY:Late | RECURRENCE-ID;TZID=Europe/Berlin:20270405T190000 | DTSTART:20270405T180000Z | DTEND:20270405T190000Z",
        "SUMMARY:Off | STATUS:CANCELLED | DTSTART:20270406T180000Z | DTEND:20270406T190000Z",
    ]);
    let expected = [
        "Choir, all 2027-03-15 2027-03-15 19:00 2027-03-15 20:30 1",
        "Choir, all 2027-03-29 2027-03-29 19:00 2027-03-29 20:30 1",
        "Choir, all 2027-04-12 2027-04-12 19:00 2027-04-12 20:30 1",
        "Late 2027-04-05 20:00 2027-04-05 21:00 1",
    ];
    assert_eq!(jobs(&read(text).unwrap().scenario), expected);
}

#[test]
fn our_own_calendar_comes_back_with_its_zone_classes_notes_and_plan() {
    let text = r#"Scenario(version: 2, clock: Dates, zone: "Europe/London", machines: [(id: "R; 1")], jobs: [
        (id: "A, B", start: "2027-10-30 23:00", end: "2027-10-31 01:30+00:00", class: "x, y", notes: {"To": "Oslo"}),
        (id: "C", start: "2027-10-31 08:00", end: "2027-10-31 09:00")],
        plans: [(name: "Plan", lanes: [("R; 1", ["A, B", "C"])])])"#;
    let scenario = from_ron(text, "zoned").unwrap();
    let (_folder, path) = exported(&scenario, "plan.ics");
    let written = std::fs::read_to_string(&path).unwrap();
    assert!(
        written.contains("DTSTART;TZID=Europe/London:20271031T080000")
            && written.contains("TZOFFSETFROM:+0100\r\nTZOFFSETTO:+0000")
    );
    let again = load(&path, &ImportOptions::default()).unwrap().scenario;
    assert_eq!(
        (
            again.clock(),
            &again.as_fixed().jobs,
            &again.as_fixed().machines
        ),
        (
            scenario.clock(),
            &scenario.as_fixed().jobs,
            &scenario.as_fixed().machines
        )
    );
    assert_eq!(again.plans[0].schedule, scenario.plans[0].schedule);
}

#[test]
fn folded_lines_quoted_parameters_escapes_and_alarms_are_understood() {
    let text = calendar(&[
        "summary;ALTREP=\"cid:a;b\":C:\\\\new\\; \n\tand\\x | BEGIN:VALARM | DURATION:PT5M | END:VALARM | \
         DTSTART;TZID=\"Asia/Tokyo\":20270405T180000 | DTEND:20270405T100000Z",
    ]);
    let expected = ["C:\\new; and\\x 2027-04-05 18:00 2027-04-05 19:00 1"];
    assert_eq!(jobs(&read(text).unwrap().scenario), expected);
}

#[test]
fn a_damaged_calendar_is_refused() {
    let whole = calendar(&["SUMMARY:A | DTSTART:20270405T180000 | DTEND:20270405T190000"]);
    assert_fails(read(&whole[..whole.len() - 30]), "damaged");
    assert_fails(
        read(whole.replace("DTSTART", "X")),
        "\"A\": the event has no start",
    );
    assert_fails(
        read("BEGIN:VCALENDAR\n".repeat(100_000)),
        "parts within parts",
    );
}

/// The start and the end of each job, without the year.
fn times(text: impl AsRef<[u8]>) -> Vec<String> {
    let scenario = read(text).unwrap().scenario;
    let mut times = fields(&scenario, &[JobField::Start, JobField::End]);
    times.sort();
    Vec::from_iter(times.iter().map(|text| text.replace("2027-", "")))
}

#[test]
fn a_zone_is_known_by_any_name_or_by_its_definition() {
    let definition = "BEGIN:VTIMEZONE\nTZID:Head office\n\
        BEGIN:STANDARD\nDTSTART:16010101T020000\nTZOFFSETFROM:-0400\nTZOFFSETTO:-0500\nRRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11\nEND:STANDARD\n\
        BEGIN:DAYLIGHT\nDTSTART:16010101T020000\nTZOFFSETFROM:-0500\nTZOFFSETTO:-0400\nRRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3\nEND:DAYLIGHT\n\
        END:VTIMEZONE\nVERSION";
    for name in [
        "Eastern Standard Time",
        "/mozilla.org/20070129_1/America/New_York",
        "Head office",
    ] {
        let text = calendar(&[
            &format!(
                "SUMMARY:A | DTSTART;TZID={name}:20270313T090000 | DURATION:PT1H | RRULE:FREQ=DAILY;UNTIL=20270314T130000Z"
            ),
            "SUMMARY:B | DTSTART:20270315T150000Z | DTEND:20270315T160000Z",
        ]);
        let expected = [
            "03-13 09:00,03-13 10:00",
            "03-14 09:00,03-14 10:00",
            "03-15 11:00,03-15 12:00",
        ];
        assert_eq!(
            times(text.replace("VERSION", definition)),
            expected,
            "{name}"
        );
    }
}

#[test]
fn each_time_of_an_event_is_read_once_and_as_last_revised() {
    let daily =
        "SUMMARY:A | DTSTART:20270315T090000 | DTEND:20270315T100000 | RRULE:FREQ=DAILY;COUNT=3";
    let (first, second, third) = (
        "03-15 09:00,03-15 10:00",
        "03-16 09:00,03-16 10:00",
        "03-17 09:00,03-17 10:00",
    );
    for (events, expected) in [
        (vec![daily, daily], vec![first, second, third]),
        (
            vec![&format!(
                "{daily} | RDATE:20270316T090000 | EXDATE;VALUE=DATE:20270317"
            )],
            vec![first, second],
        ),
        (
            vec![&format!(
                "{daily} | RDATE;VALUE=PERIOD:20270320T080000/PT3H"
            )],
            vec![first, second, third, "03-20 08:00,03-20 11:00"],
        ),
        (
            vec![
                "SEQUENCE:2 | SUMMARY:B | DTSTART:20270316T090000 | DURATION:PT1H",
                daily,
            ],
            vec![second],
        ),
        (
            vec![
                daily,
                "SUMMARY:A | RECURRENCE-ID;RANGE=THISANDFUTURE:20270316T090000 | DTSTART:20270316T140000 | DURATION:PT2H",
            ],
            vec![first, "03-16 14:00,03-16 16:00", "03-17 14:00,03-17 16:00"],
        ),
    ] {
        assert_eq!(times(calendar(&events)), expected, "{events:?}");
    }
}

#[test]
fn over_a_clock_change_hours_are_exact_and_days_are_not() {
    let lasting = |length: &str| {
        times(calendar(&[&format!(
            "SUMMARY:A | DTSTART;TZID=Europe/Berlin:20270327T220000 | DURATION:{length}"
        )]))
    };
    assert_eq!(lasting("PT8H"), ["03-27 22:00,03-28 07:00"]);
    assert_eq!(lasting("P1D"), ["03-27 22:00,03-28 22:00"]);
}

#[test]
fn joined_files_are_read_and_a_fold_may_fall_inside_a_letter() {
    let one = |name: &str| {
        calendar(&[&format!(
            "SUMMARY:{name} | DTSTART:20270405T180000 | DURATION:PT1H"
        )])
    };
    let mut bytes = format!("{}\u{feff}{}", one("Müller").trim_end(), one("Søren")).into_bytes();
    let at = bytes.iter().position(|byte| !byte.is_ascii()).unwrap() + 1;
    bytes.splice(at..at, *b"\r\n ");
    let names = fields(&read(bytes).unwrap().scenario, &[JobField::Name]);
    assert_eq!(names, ["Müller", "Søren"]);
}

#[test]
fn one_bad_event_is_a_bad_row() {
    let text = calendar(&[
        "SUMMARY:A | DTSTART:20270405T180000Z | DURATION:PT1H",
        "SUMMARY:B | DTSTART:20270405T180000Z | DURATION:soon",
        "SUMMARY:C | DTSTART;TZID=Atlantis:20270405T180000 | DURATION:PT1H",
    ]);
    assert_fails(read(&text), "\"B\": \"soon\" is not a length");
    let options = ImportOptions {
        skip_bad_rows: true,
        ..ImportOptions::default()
    };
    let loaded = read_with(text, options).unwrap();
    assert_eq!(fields(&loaded.scenario, &[JobField::Name]), ["A"]);
    assert_notes(&loaded, "\"Atlantis\" is not known");
}
