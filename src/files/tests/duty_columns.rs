use super::*;
use crate::import_travel;
use model::{Fit, Id, MachineField, MachineId};

const TRAVEL: &str = "origin,destination,time\nMill,Quay,10\nQuay,Mill,10\n101,205,5\n205,101,5\n";

fn places(scenario: &Scenario) -> Vec<String> {
    fields(scenario, &[JobField::Origin, JobField::Destination])
}

fn notes(scenario: &Scenario) -> Vec<&str> {
    let first = first_job(scenario);
    first.notes.keys().map(String::as_str).collect()
}

fn beside_travel(jobs: &str) -> Loaded {
    read_folder(&[("jobs", jobs), ("travel", TRAVEL)]).unwrap()
}

#[test]
fn columns_give_places_beside_a_travel_table_and_are_notes_without_one() {
    for headings in [
        "Origin,Destination",
        "From,To",
        "Start stop,End stop",
        "Departure station,Arrival station",
        "Von,Nach",
    ] {
        let jobs = format!("Trip,Start,End,{headings}\nT1,06:00,07:00,mill,Quay\n");
        assert_eq!(
            places(&beside_travel(&jobs).scenario),
            ["Mill,Quay"],
            "{headings}"
        );
        let alone = read(&jobs).unwrap().scenario;
        assert_eq!(
            (places(&alone), notes(&alone).len()),
            (vec![",".to_owned()], 2),
            "{headings}"
        );
        let later = import_travel(
            &Source::pasted(TRAVEL).unwrap(),
            &Default::default(),
            &alone,
        )
        .scenario;
        assert_eq!(
            (places(&later), notes(&later).len()),
            (vec!["Mill,Quay".to_owned()], 0),
            "{headings}"
        );
    }
    let numbered = "Trip,From,To,Departure,Arrival\nT1,101,205,06:00,06:40\n";
    assert_eq!(places(&beside_travel(numbered).scenario), ["101,205"]);
}

#[test]
fn times_are_never_taken_for_places() {
    for jobs in [
        "Shift,From,To\nA,06:00,07:00\n",
        "Shift,From,To\nA,101,205\n",
        "id,start,end,From,To\nA,06:00,07:00,05:50,07:10\n",
        "id,start,end,origin,destination\nA,06:00,07:00,05:50,07:10\n",
    ] {
        let options = ImportOptions {
            times: Some(crate::BareTimes::Numbers),
            ..Default::default()
        };
        let loaded = read_folder_with(&[("jobs", jobs), ("travel", TRAVEL)], &options).unwrap();
        assert_eq!(places(&loaded.scenario), [","], "{jobs}");
        assert_notes(
            &loaded,
            "there is a travel table, but no job has an origin or a destination",
        );
    }
}

#[test]
fn a_table_of_changeovers_goes_by_the_column_that_it_lists() {
    let loaded =
        beside_travel("id,start,end,Type,Colour\nA,06:00,07:00,Mill,Red\nB,08:00,09:00,Quay,Red\n");
    assert_eq!(
        fields(
            &loaded.scenario,
            &[JobField::Class, JobField::Origin, JobField::Destination]
        )[1],
        "Quay,Quay,Quay"
    );
    assert_notes(
        &loaded,
        "\"Type\" gives both the origin and the destination",
    );
    let doubtful = beside_travel("id,start,end,One,Other\nA,06:00,07:00,Mill,Quay\n");
    assert_eq!(places(&doubtful.scenario), [","]);
}

#[test]
fn a_trip_brings_its_first_and_last_stops_under_the_names_that_travel_knows() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
        X1,06:45:00,06:45:00,205,3\nX1,06:00:00,06:00:00,101,1\nX1,06:20:00,06:21:00,7,2\n";
    let times = write("stop_times.txt", times);
    let read = |travel| {
        load(
            &times,
            &ImportOptions {
                travel,
                ..Default::default()
            },
        )
        .unwrap()
        .scenario
    };
    assert_eq!(places(&read(None)), ["101,205"]);
    write(
        "stops.txt",
        "stop_id,stop_name\n7,Mid\n101,Moor\n205,\"Bay, North\"\n",
    );
    assert_eq!(places(&read(None)), ["Moor,Bay, North"]);
    assert_eq!(notes(&read(None)), ["destination_id", "origin_id"]);
    assert_eq!(places(&read(Some(write("ways.csv", TRAVEL)))), ["101,205"]);
}

#[test]
fn breaks_are_read_under_their_usual_headings_unless_the_cells_say_otherwise() {
    let read = |machines: &str| {
        read_folder(&[
            ("jobs", "id,start,end\nA,06:00,07:00\n"),
            ("machines", machines),
        ])
    };
    for (headings, cells, expected, note) in [
        ("max_stretch,min_break", "240,30", ["4 h", "30 min"], ""),
        (
            "Max hours without break,Meal break",
            "4.5,0:45",
            ["4 h 30 min", "45 min"],
            "",
        ),
        ("Break after (h),Break (min)", "4,30", ["4 h", "30 min"], ""),
        ("Break,Depot", "30,North", ["", ""], ""),
        (
            "Break after,Break",
            "12:00,30",
            ["", ""],
            "\"Break after\" is only a note",
        ),
        (
            "Break after,Break",
            "4:30,12:00",
            ["4 h 30 min", ""],
            "so all idle time counts as one",
        ),
        (
            "Max stretch,Min break",
            "4,30",
            ["4 min", "30 min"],
            "shorter than every",
        ),
        (
            "min_break,Depot",
            "30,North",
            ["", "30 min"],
            "so none is needed",
        ),
    ] {
        let loaded = read(&format!("id,{headings}\nAnn,{cells}\n")).unwrap();
        let fixed = loaded.scenario.as_fixed();
        let lengths = [MachineField::MaxStretch, MachineField::MinBreak]
            .map(|field| field.get(&fixed.machines[MachineId::at(0)], fixed));
        assert_eq!(lengths, expected, "{headings}");
        match note {
            "" => assert_eq!(loaded.notes, [""; 0]),
            note => assert_notes(&loaded, note),
        }
    }
    assert_fails(
        read("id,max_stretch\nAnn,long\n"),
        "row 2, column \"max_stretch\"",
    );
}

#[test]
fn a_rule_still_finds_a_note_that_has_the_name_of_a_place() {
    for (note, named) in [
        ("origin", "origin"),
        ("Origin", "origin"),
        ("origin", "Origin"),
    ] {
        let text = format!(
            r#"Scenario(version: 2, rules: [(when: "job.{named} = LHR", then: "never")], machines: [(id: "G")],
            jobs: [(id: "A", start: 0, end: 1, notes: {{"{note}": "LHR"}})])"#
        );
        let scenario = from_ron(&text, "notes").unwrap();
        let job = first_job(&scenario);
        assert_eq!(job.fit_on(MachineId::at(0)), Fit::Barred, "{note} {named}");
    }
}

fn updated(open: &Scenario, table: &str) -> Result<(Scenario, usize), String> {
    let update = update_from(open, table)?;
    Ok((update.scenario(false), update.changed.len()))
}

#[test]
fn an_update_keeps_the_travel_table_and_follows_the_places() {
    let open =
        beside_travel("Trip,Start,End,From,To\nA,06:00,07:00,Mill,Quay\nB,08:00,09:00,Mill,Quay\n")
            .scenario;
    let table = "Trip,Start,End,From,To\nA,06:00,07:00,MILL,Quay\nB,08:00,09:00,Quay,\nC,10:00,11:00,Quay,Mill\n";
    let (tomorrow, changed) = updated(&open, table).unwrap();
    assert_eq!(places(&tomorrow), ["Mill,Quay", "Quay,", "Quay,Mill"]);
    assert_eq!((changed, notes(&tomorrow).len()), (1, 0));
    assert_eq!(tomorrow.as_fixed().travel, open.as_fixed().travel);

    assert_eq!(
        places(&updated(&open, "Trip,Start,End\nA,06:10,07:00\n").unwrap().0),
        ["Mill,Quay"]
    );
    assert_fails(
        updated(&open, "Trip,Start,End\nNew,06:10,07:00\n"),
        "no column gives the origin",
    );

    let by_class = beside_travel("id,start,end,Type\nA,06:00,07:00,Mill\n").scenario;
    assert_eq!(
        places(
            &updated(&by_class, "id,start,end,Type\nA,06:00,07:00,Quay\n")
                .unwrap()
                .0
        ),
        ["Quay,Quay"]
    );
}

#[test]
fn an_update_renews_a_note_that_has_the_name_of_a_place() {
    let text =
        r#"Scenario(version: 1, jobs: [(id: "A", start: 0, end: 1, notes: {"origin": "LHR"})])"#;
    let (tomorrow, _) = updated(
        &from_ron(text, "old").unwrap(),
        "id,start,end,origin\nA,0,1,JFK\n",
    )
    .unwrap();
    let job = first_job(&tomorrow);
    assert_eq!([&job.origin, &job.notes["origin"]], ["", "JFK"]);
}
