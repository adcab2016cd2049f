//! Which job of the open scenario a row of a newer table is, and what the row does to it.

use super::*;
use crate::import_machines;
use model::{Id, MachineId};

const HEAD: &str = "Patient,Hosp No,Procedure,Alert,Start,End";

fn list(rows: &[&str]) -> String {
    let row = |(at, row)| format!("{row},2027-01-04 {0}:00,2027-01-04 {0}:45", 10 + at);
    format!(
        "{HEAD}\n{}",
        Vec::from_iter(rows.iter().enumerate().map(row)).join("\n")
    )
}

fn named_by(heading: &str, table: &str) -> Scenario {
    let columns = vec![("id".to_owned(), heading.to_owned())];
    read_with(
        table,
        ImportOptions {
            columns,
            ..Default::default()
        },
    )
    .unwrap()
    .scenario
}

fn notes(scenario: &Scenario, heading: &str) -> Vec<String> {
    let note = |job: &Job| {
        format!(
            "{}={}",
            job.name,
            job.notes.get(heading).map_or("", |own| own)
        )
    };
    scenario.as_fixed().jobs.values().map(note).collect()
}

#[test]
fn a_case_number_names_the_jobs_before_the_patient_does_even_if_one_repeats() {
    let table = list(&["Doe,H1,Hip,", "Roe,H2,Knee,", "Doe,H1,Eye,"]);
    let scenario = read(table).unwrap().scenario;
    assert_eq!(fields(&scenario, &[JobField::Name]), ["H1", "H2", "H1 #2"]);
    for (headings, cells, name) in [
        ("Patient name,Patient ID", "Doe,P1", "P1"),
        ("Patient ID,Booking No", "P1,B7", "B7"),
        ("Operation,Hospital", "Hip,Site 2", "Hip"),
        ("Dep flight,Arr flight", "QX2,QX1", "QX1"),
    ] {
        let scenario = read(format!("{headings},Start,End\n{cells},8:00,9:00\n"))
            .unwrap()
            .scenario;
        assert_eq!(first_job(&scenario).name, name);
    }
}

#[test]
fn a_namesake_overwrites_nobody_whatever_named_the_jobs() {
    let first = list(&["Doe,H1,Hip,MRSA", "Roe,H2,Knee,"]);
    let next = list(&["Doe,H9,Eye,", "Roe,H2,Knee,"]);
    let by_patient = named_by("Patient", &first);
    let without_key = to_ron(&by_patient).replace("    key: \"Patient\",\n", "");
    for open in [
        read(&first).unwrap().scenario,
        by_patient,
        from_ron(&without_key, "old").unwrap(),
    ] {
        let update = update_from(&open, &next).unwrap();
        assert_eq!(
            (update.added.len(), update.missing.len(), update.unchanged),
            (1, 1, 1)
        );
        assert_eq!(update.key, "\"Hosp No\"");
        let procedures = notes(&update.scenario(true), "Procedure");
        assert!(
            procedures[0].ends_with("=Hip") && procedures[2].ends_with("=Eye"),
            "{procedures:?}"
        );
    }
}

#[test]
fn the_column_that_named_the_jobs_is_remembered_in_every_kind_of_file() {
    let table = |rows| format!("Flight,Ref,Start,End\n{rows}");
    let open = named_by("Ref", &table("QX1,a,8:00,9:00\nQX2,b,9:00,10:00\n"));
    let saved = from_ron(&to_ron(&open), "saved").unwrap();
    for open in through_tables(&open).into_iter().chain([saved]) {
        let update = update_from(&open, &table("QX7,a,8:00,9:00\nQX2,c,9:00,10:00\n")).unwrap();
        assert_eq!(notes(&update.scenario(false), "Flight"), ["a=QX7", "c=QX2"]);
    }
}

#[test]
fn aircraft_that_swap_their_departures_keep_their_stands() {
    let movements = |[first, second]: [&str; 2]| {
        format!(
            "A/D,Flight,Sched,Reg\nA,SK501,25/12/2026 08:00,SE-BBB\nD,SK402,25/12/2026 10:00,{first}\n\
             A,SK503,25/12/2026 08:30,SE-CCC\nD,SK404,25/12/2026 11:00,{second}\n"
        )
    };
    let turns = |[first, second]: [&str; 2]| {
        format!("Flight,Arrival,Departure\nSK501/{first}\nSK503/{second}\n")
    };
    for (before, after) in [
        (
            movements(["SE-BBB", "SE-CCC"]),
            movements(["SE-CCC", "SE-BBB"]),
        ),
        (
            turns(["SK402,8:00,10:00", "SK404,8:30,11:00"]),
            turns(["SK404,8:00,11:00", "SK402,8:30,10:00"]),
        ),
    ] {
        let mut open = read(before).unwrap().scenario;
        open.as_fixed_mut().jobs[Id::at(0)].pin = Some(MachineId::at(1));
        let update = update_from(&open, &after).unwrap();
        assert_eq!(
            (
                update.added.len(),
                update.missing.len(),
                update.changed.len()
            ),
            (0, 0, 2)
        );
        let after = fields(&update.scenario(false), &[JobField::Name, JobField::Pin]);
        assert_eq!(after, ["SK501/SK404,M2", "SK503/SK402,"]);
    }
    let table = |last| format!("Flight,Arrival,Departure\nT/1,8:00,9:00\nT/{last}\n");
    let update = update_from(
        &read(table("2,9:00,10:00")).unwrap().scenario,
        &table("3,11:00,12:00"),
    );
    assert_eq!(update.unwrap().added, ["T/3"]);
}

#[test]
fn an_empty_cell_clears_a_note_and_a_missing_column_does_not() {
    let open = read(list(&["Doe,H1,Hip,MRSA", "Roe,H2,Knee,"]))
        .unwrap()
        .scenario;
    let cleared = list(&["Doe,H1,Hip,", "Roe,H2,Knee,"]);
    for table in [cleared.clone(), cleared.replace("Alert", "ALERT")] {
        let update = update_from(&open, &table).unwrap();
        assert_eq!(
            update.changed,
            [("H1".to_owned(), "Alert MRSA → –".to_owned())]
        );
    }
    let update = update_from(&open, &cleared.replace("Alert", "Ward")).unwrap();
    assert_eq!(notes(&update.scenario(true), "Alert"), ["H1=MRSA", "H2="]);

    let tasks = |mark| format!("id,duration,due,Mark\nA,3,5,{mark}\n");
    let open = load(&saved("tasks.csv", tasks("rush")).1, &Default::default())
        .unwrap()
        .scenario;
    assert_eq!(update_from(&open, &tasks("")).unwrap().changed.len(), 1);
}

#[test]
fn an_empty_cell_clears_the_note_of_a_machine() {
    let tables = [
        ("jobs", "id,start,end\nA,0,1\n"),
        ("machines", "id,Fault\nG1,bridge\n"),
    ];
    let newer = Source::pasted("id,Fault\nG1,\nG2,power\n").unwrap();
    let import = import_machines(
        &newer,
        &Default::default(),
        &read_folder(&tables).unwrap().scenario,
    );
    assert!(first_machine(&import.scenario).notes.is_empty());
}
