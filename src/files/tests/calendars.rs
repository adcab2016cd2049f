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
