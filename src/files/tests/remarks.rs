//! What a reading says about itself: its summary, its notes and its advice.

use super::*;
use model::Opening;

#[test]
fn what_was_read_is_said_and_a_length_that_contradicts_the_end_is_pointed_out() {
    let text = "Case,Date,Start,End,Booked (min),Surgeon\nHip,2027-03-15,8:00,9:00,60,Ash\nKnee,2027-03-17,8:00,9:00,90,Elm\n";
    let loaded = read(text).unwrap();
    let said = [
        "2 operations starting on 2 days, from 2027-03-15 to 2027-03-17, typically 1 h long",
        "name from \"Case\"; start from \"Date\" and \"Start\"; end from \"End\"; needs from \"Surgeon\"",
        "kept as notes: \"Booked (min)\"",
        "2 resources that only the operations name, with a count of 1",
    ];
    assert_eq!(loaded.summary, said);
    assert_notes(
        &loaded,
        "\"Booked (min)\" gives another length: 1 in all, the first in row 3",
    );
}

#[test]
fn words_for_values_are_a_note_until_each_has_a_number() {
    let text = "Name,Start,End,Priority\nA,1,2,High\nB,1,2,low\n";
    assert_notes(&read(text).unwrap(), "\"Priority\" is only a note");
    let values = [("high", "5"), ("Low", "1")]
        .map(|(word, number)| (word.to_owned(), number.to_owned()))
        .to_vec();
    assert_eq!(
        jobs(
            &read_with(
                text,
                ImportOptions {
                    values,
                    ..Default::default()
                }
            )
            .unwrap()
            .scenario
        ),
        ["A 1 2 5", "B 1 2 1"]
    );
}

#[test]
fn advice_on_flags_follows_the_cause() {
    let error = read("id;start;end;value\nA;8:00;9:00;1,234\n").unwrap_err();
    assert!(
        error.ends_with("may be 1234 or 1.234; say which with --decimal point or --decimal comma"),
        "{error}"
    );
    let notes = read("id,start,end\nA,2027-03-15T08:00Z,2027-03-15T09:00Z\n")
        .unwrap()
        .notes;
    assert_eq!(
        notes,
        ["the times are in UTC; --zone shows them on a local clock"]
    );
}

#[test]
fn priorities_of_one_digit_say_which_way_round_they_count() {
    let text = "Name,Start,End,Priority\nA,1,2,1\nB,1,2,3\n";
    assert_notes(
        &read(text).unwrap(),
        "so 3 goes before 1; for the lowest first, use --value 1=3 --value 3=1",
    );
    for text in [
        text.replace("Priority", "Profit"),
        text.replace(",3\n", ",30\n"),
    ] {
        assert_eq!(read(text).unwrap().notes, [""; 0]);
    }
}

#[test]
fn opening_hours_are_read_from_two_columns_that_surely_give_them() {
    let jobs = ("jobs", "id,start,end,Surgeon\nA,8:00,9:00,Ash\n");
    let hours = |machines: &str| {
        let resources = (
            "resources",
            "Name,Available from,Available until\nAsh,9,12\n",
        );
        let loaded = read_folder(&[jobs, ("machines", machines), resources]).unwrap();
        let scenario = loaded.scenario.as_fixed();
        let open = scenario.machines.values().flat_map(|machine| &machine.open);
        let open = open.chain(
            scenario
                .resources
                .values()
                .flat_map(|resource| &resource.open),
        );
        (
            Vec::from_iter(open.map(|opening| opening.text(scenario.clock))).join(" "),
            loaded,
        )
    };
    for headings in ["Opens,Closes", "Open,Close", "Shift start,Shift end"] {
        assert_eq!(
            hours(&format!("id,{headings}\nM,7:00,15:30\nN,,\n")).0,
            "07:00..15:30 09:00..12:00"
        );
    }
    for table in [
        "id,From,To\nM,7:00,15:30\n",
        "id,Opens,Closes\nM,7:00,15:30\nN,8:00,\n",
        "id,Opens,Closes\nM,7:00,15:30\nN,closed,closed\n",
        "id,Opens,Closes\nM,8:00,5:00\n",
    ] {
        let (read, loaded) = hours(table);
        assert_eq!(read, "09:00..12:00");
        assert_notes(&loaded, "give no opening hours");
    }
}

/// The openings and closures of the first machine, beside a job with a date.
fn dated_hours(machines: &str) -> (String, Loaded) {
    let jobs = "id,start,end\nA,2027-03-15 08:00,2027-03-15 09:00\n";
    let loaded = read_folder(&[("jobs", jobs), ("machines", machines)]).unwrap();
    let scenario = loaded.scenario.as_fixed();
    let machine = scenario.machines.values().next().unwrap();
    let closures = machine.closed.iter().copied().map(Opening::once);
    let periods = machine.open.iter().copied().chain(closures);
    let texts = Vec::from_iter(periods.map(|period| period.text(scenario.clock)));
    (texts.join("|"), loaded)
}

#[test]
fn a_column_of_days_beside_opening_hours_is_read_or_pointed_out() {
    for (day, meant) in [
        ("Days\nM,8:00,17:00,Mon-Fri", "Mon-Fri 08:00..17:00"),
        (
            "Date\nM,8:00,17:00,2027-03-15",
            "2027-03-15 08:00..2027-03-15 17:00",
        ),
    ] {
        assert_eq!(dated_hours(&format!("id,Opens,Closes,{day}\n")).0, meant);
    }
    for other in [
        "Days\nM,8:00,17:00,term time",
        "Sat opens\nM,8:00,17:00,9:00",
    ] {
        let (read, loaded) = dated_hours(&format!("id,Opens,Closes,{other}\n"));
        assert_eq!(read, "08:00..17:00");
        assert_notes(&loaded, "changes no opening hours");
    }
}

#[test]
fn a_period_that_stops_before_its_last_date_is_pointed_out() {
    let (read, loaded) = dated_hours("id,closed\nM,2027-03-15..2027-03-16\n");
    assert_eq!(read, "2027-03-15 00:00..2027-03-16 00:00");
    assert_notes(&loaded, "2027-03-15 to 2027-03-16 includes that day");
    for table in [
        "id,closed\nM,2027-03-15 to 2027-03-16\n",
        "id,Available from,Available until\nM,2027-03-15,2027-03-16\n",
    ] {
        assert_eq!(dated_hours(table).0, "2027-03-15 00:00..2027-03-17 00:00");
    }
}

#[test]
fn a_ruled_line_is_no_machine() {
    let (_, loaded) = dated_hours("id,class\nM,Near\n-----,-----\nN,Far\n```\n");
    assert_eq!(loaded.scenario.as_fixed().machines.len(), 2);
    assert_notes(&loaded, "only a line were passed over: 2 in all");
}
