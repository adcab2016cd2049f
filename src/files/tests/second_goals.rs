//! The settings `then` and `margin`, and the column `group`.

use super::*;
use model::{SecondGoal, Span};

const JOBS: &str = "id,start,end,class,group\nA,08:00,09:00,Eyes,007\nB,09:00,10:00,Eyes,\n";
const FIELDS: [JobField; 3] = [JobField::Name, JobField::Class, JobField::Group];

fn with_settings(rows: &str) -> Result<Scenario, String> {
    let settings = format!("setting,value\n{rows}\n");
    read_folder(&[
        ("jobs", JOBS),
        ("machines", "id\nT1\n"),
        ("settings", &settings),
    ])
    .map(|loaded| loaded.scenario)
}

#[test]
fn second_goals_and_groups_come_back_from_every_kind_of_file() {
    let both = vec![SecondGoal::Together, SecondGoal::Steady];
    for (rows, then, margin) in [
        (
            "then,\"together, steady\"\nmargin,45",
            Some(both.clone()),
            Some(Span::MINUTE.times(45)),
        ),
        ("then,together,steady", Some(both), None),
        ("then,none\nmargin,0", Some(Vec::new()), Some(Span::ZERO)),
        ("then,\nmargin,", None, None),
    ] {
        let scenario = with_settings(rows).unwrap();
        assert_eq!(
            (&scenario.as_fixed().then, scenario.as_fixed().margin),
            (&then, margin)
        );
        assert_eq!(fields(&scenario, &FIELDS), ["A,Eyes,007", "B,Eyes,"]);
        assert_comes_back(&scenario);
    }
}

#[test]
fn a_bad_second_goal_or_margin_is_refused_with_its_place() {
    for (rows, cause) in [
        ("then,calm", "is no second goal"),
        ("then,even|even", "named twice"),
        ("margin,-5", "negative"),
        ("margin,99999 h", "too long"),
    ] {
        let error = with_settings(rows).unwrap_err();
        assert!(
            error.contains("settings.csv, row 2") && error.contains(cause),
            "{error}"
        );
    }
    for line in [
        "then: [\"calm\"]",
        "margin: \"99999 h\"",
        "goal: Tardiness, then: [\"even\"]",
    ] {
        let clock = if line.starts_with("margin") {
            "clock: TimeOfDay,"
        } else {
            ""
        };
        let error =
            from_ron(&format!("Scenario(version: 2, {clock}\n{line})"), "day.ron").unwrap_err();
        assert!(error.to_string().starts_with("day.ron, line 2"), "{error}");
    }
}

#[test]
fn a_column_of_groups_names_the_jobs_where_nothing_else_does() {
    let tours = read("Group,Start,End\nChoir,08:00,09:00\nScouts,09:00,10:00\n").unwrap();
    assert_eq!(fields(&tours.scenario, &FIELDS), ["Choir,,", "Scouts,,"]);
    let cases = read("Group,Case,Service,Start,End\nRed,A,Eyes,08:00,09:00\n").unwrap();
    assert_eq!(fields(&cases.scenario, &FIELDS), ["A,Eyes,Red"]);
}

#[test]
fn an_update_changes_groups_and_keeps_the_second_goals() {
    let open = with_settings("then,even\nmargin,20").unwrap();
    let table = "id\tstart\tend\tgroup\nB\t09:00\t10:00\tRed\n";
    let updated = update_from(&open, table).unwrap().scenario(true);
    assert_eq!(fields(&updated, &FIELDS), ["A,Eyes,007", "B,Eyes,Red"]);
    assert_eq!(
        (
            updated.as_fixed().second_goals(),
            updated.as_fixed().margin()
        ),
        (vec![SecondGoal::Even], Span::MINUTE.times(20))
    );
}
