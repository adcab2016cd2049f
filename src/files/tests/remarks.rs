//! What a reading says about itself: its summary, its notes and its advice.

use super::*;

#[test]
fn what_was_read_is_said_and_a_length_that_contradicts_the_end_is_pointed_out() {
    let text = "Case,Date,Start,End,Booked (min),Surgeon\nHip,2027-03-15,8:00,9:00,60,Ash\nKnee,2027-03-17,8:00,9:00,90,Elm\n";
    let loaded = read(text).unwrap();
    let said = [
        "2 jobs starting on 2 days, from 2027-03-15 to 2027-03-17, typically 1 h long",
        "name from \"Case\"; start from \"Date\" and \"Start\"; end from \"End\"; needs from \"Surgeon\"",
        "kept as notes: \"Booked (min)\"",
        "2 resources that only the jobs name, with a count of 1",
    ];
    assert_eq!(loaded.summary, said);
    assert!(
        loaded
            .notes
            .concat()
            .contains("\"Booked (min)\" gives another length: 1 in all, the first in row 3")
    );
}

#[test]
fn words_for_values_are_a_note_until_each_has_a_number() {
    let text = "Name,Start,End,Priority\nA,1,2,High\nB,1,2,low\n";
    assert!(
        read(text)
            .unwrap()
            .notes
            .concat()
            .contains("\"Priority\" is only a note")
    );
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
