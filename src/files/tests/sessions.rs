//! Sessions, holds, capacities and the period, in tables and in a scenario file.

use generate::random::Rule;
use generate::random_windows::{self, Extra};

use super::*;
use model::{Field, Fingerprint, SessionField};

const JOBS: (&str, &str) = (
    "jobs",
    "id,duration,needs,Nights\nHip,120,Ash,2\nEye,30,Elm,\n",
);
const PERIOD: (&str, &str) = ("settings", "setting,value\nperiod,2027-03-15..2027-03-19\n");
const SESSIONS: (&str, &str) = (
    "sessions",
    "machine,period,for\nT1,Mon 08:30..12:30,Ash\nT1,Tue 08:30..12:30,Elm\n",
);
const MACHINES: (&str, &str) = ("machines", "id\nT1\n");

fn sessions(loaded: &Loaded) -> Vec<String> {
    let own = loaded.scenario.as_fixed();
    let fields = [
        SessionField::Machine,
        SessionField::Period,
        SessionField::For,
    ];
    Vec::from_iter(
        own.sessions
            .values()
            .map(|session| fields.map(|field| field.get(session, own)).join(" ")),
    )
}

#[test]
fn every_mix_comes_back_from_a_file_and_from_tables() {
    for (seed, mut random) in generate::random::seeds(90) {
        let extras = Extra::mix(
            (seed % 15 + 1) << Extra::Sessions as u64 | 1 << Extra::Daily as u64 | random.u64(..8),
        );
        let scenario = random_windows::fixed(&mut random, 6, 2, &[Rule::Classes], &extras);
        // Without days, whatever is written as a time of day repeats.
        if !scenario.clock().has_days() {
            continue;
        }
        let text = to_ron(&scenario);
        assert_eq!(from_ron(&text, "saved").unwrap(), scenario, "{text}");
        for read in through_tables(&scenario) {
            let [old, new] = [&scenario, &read].map(|own| own.as_fixed());
            assert_eq!(
                (&new.sessions, &new.holds, &new.capacities, new.period),
                (&old.sessions, &old.holds, &old.capacities, old.period),
                "{text}"
            );
            assert_eq!(Fingerprint::of(&read), Fingerprint::of(&scenario), "{text}");
        }
    }
}

#[test]
fn a_list_and_a_grid_of_half_days_give_the_same_sessions() {
    let jobs = (
        "Waiting list",
        "Hosp No,Surgeon,Minutes\nH1,Ash,90\nH2,Elm,60\n",
    );
    let options = ImportOptions {
        period: Some("2027-03-15..2027-03-19".to_owned()),
        ..Default::default()
    };
    for sheet in [
        (
            "Template",
            "Theatre,Day,Start,End,Surgeon\nT1,Monday,8:30,12:30,Ash\nT1,Tuesday,13:30,17:30,Elm\n",
        ),
        (
            "Master schedule",
            "Theatre,Mon AM,Mon PM,Tue AM,Tue PM\nT1,Ash,closed,,Elm\n",
        ),
        ("Master schedule", "Tue PM,Mon AM,Theatre\nElm,Ash,T1\n"),
    ] {
        let loaded = read_folder_with(&[jobs, sheet], &options).unwrap();
        let mut read = sessions(&loaded);
        read.sort();
        assert_eq!(read, ["T1 Mon 08:30..12:30 Ash", "T1 Tue 13:30..17:30 Elm"]);
    }
}

#[test]
fn what_is_wrong_with_a_record_is_named_with_its_row() {
    for (table, place, cause) in [
        (
            (
                "sessions",
                "machine,period\nT1,Mon 08:30..12:30\nT1,Mon-Fri 12:00..16:00\n",
            ),
            "row 3",
            "overlaps",
        ),
        (
            ("sessions", "machine,period\nT9,Mon 08:30..12:30\n"),
            "row 2",
            "T9",
        ),
        (
            (
                "holds",
                "resource,at,length\nWard,day,job.Nights\nWard,day,job.Stay\n",
            ),
            "row 3",
            "no column \"Stay\"",
        ),
        (
            ("holds", "resource,at,length\nWard,night,1\n"),
            "row 2",
            "not start, end, tow or day",
        ),
        (
            ("capacities", "resource,period,count\nWard,Mon,1\n"),
            "row 2",
            "Ward",
        ),
    ] {
        let error = read_folder(&[JOBS, MACHINES, PERIOD, table]).unwrap_err();
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_holder_without_jobs_and_a_period_without_sessions_are_pointed_out() {
    let doubts = |tables: &[(&str, &str)]| {
        Vec::from_iter(
            read_folder(tables)
                .unwrap()
                .scenario
                .as_fixed()
                .doubts(5)
                .into_iter()
                .map(|own| own.text),
        )
        .join("; ")
    };
    assert_eq!(doubts(&[JOBS, MACHINES, PERIOD, SESSIONS]), "");
    let stray = ("sessions", "machine,period,for\nT1,Mon 08:30..12:30,Oak\n");
    assert!(doubts(&[JOBS, MACHINES, PERIOD, stray]).contains("Oak (T1, Mon 08:30..12:30)"));
    let weekend = ("settings", "setting,value\nperiod,2027-03-20..2027-03-21\n");
    assert!(
        doubts(&[JOBS, MACHINES, weekend, SESSIONS])
            .contains("no session in 2027-03-20..2027-03-21")
    );
}

#[test]
fn a_later_list_keeps_the_sessions_the_holds_and_the_period() {
    let holds = ("holds", "resource,at,length\nWard,day,job.Nights\n");
    let open = read_folder(&[JOBS, MACHINES, PERIOD, SESSIONS, holds])
        .unwrap()
        .scenario;
    let options = ImportOptions {
        period: Some("2027-01-04".to_owned()),
        ..Default::default()
    };
    let later = Source::pasted("id,duration,needs,Nights\nHip,150,Ash,2\nKnee,90,Ash,1\n").unwrap();
    let fresh = import(&later, &options);
    let update = update_by_name(&open, &fresh.scenario, &fresh.layout.unwrap()).unwrap();
    let updated = update.scenario(false);
    let [old, new] = [&open, &updated].map(|own| own.as_fixed());
    assert_eq!(
        (&new.sessions, &new.holds, new.period),
        (&old.sessions, &old.holds, old.period)
    );
    assert_eq!(
        fields(&updated, &[JobField::Name, JobField::Duration]),
        ["Hip,2 h 30 min", "Knee,1 h 30 min"]
    );
    assert!(
        new.jobs
            .values()
            .all(|job| new.follows_period(job) == [true; 2])
    );
}
