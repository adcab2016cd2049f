//! Standing rules that do nothing, or too much.

use super::*;
use model::Id;

fn apron(jobs: &str, machines: &str, rules: &str) -> Loaded {
    let rules = format!("when,then\n{rules}\n");
    read_folder(&[("jobs", jobs), ("machines", machines), ("rules", &rules)]).unwrap()
}

#[test]
fn all_who_escape_a_never_by_an_empty_cell_are_named_and_nobody_else() {
    let blanks = String::from_iter((1..=30).map(|number| format!("EK{number},0,1,,A,\n")));
    let jobs = format!("id,start,end,Span,Line,Alert\n{blanks}QX1,0,1,,B,\nSK1,0,1,35.8,A,fuel\n");
    let rules = "job.Span > machine.Max and job.Line = A,never\njob.Alert = fuel and machine.id = R1,never\njob.Span < 40,+5";
    let loaded = apron(&jobs, "id,Max\nA1,36\nR1,\n", rules);
    assert_notes(&loaded, "EK29, EK30 have no Span, and so escape rule 1");
    assert_notes(&loaded, "R1 has no Max, and so escapes rule 1");
    assert!(
        !loaded.notes.concat().contains("Alert"),
        "{:?}",
        loaded.notes
    );
    let (_folder, path) = saved("day.ron", to_ron(&loaded.scenario));
    assert_notes(
        &load(&path, &Default::default()).unwrap(),
        "EK30 have no Span",
    );
}

#[test]
fn a_slash_parts_a_list_but_not_a_class_or_two_names_that_only_end_alike() {
    for (heading, job, machine, fits) in [
        ("Zone", "S", "S/NS", true),
        ("Zone", "NS", "S / NS", true),
        ("Zone", "NS/S", "S/NS", true),
        ("Zone", "S/NS", "S", true),
        ("Zone", "X", "S/NS", false),
        ("Zone", "A", "N/A", false),
        ("Zone", "B737/800", "A320/800", false),
        ("class", "Obs/Gynae", "Gynae", false),
    ] {
        let (jobs, machines) = (
            format!("id,start,end,{heading}\nJ,0,1,{job}\n"),
            format!("id,Zone\nC1,{machine}\n"),
        );
        let scenario = apron(
            &jobs,
            &machines,
            &format!("job.{heading} != machine.Zone,never"),
        )
        .scenario;
        assert_eq!(
            scenario.as_fixed().is_eligible(Id::at(0), Id::at(0)),
            fits,
            "{job} on {machine}"
        );
    }
}

#[test]
fn a_machine_that_can_take_nothing_and_a_rule_that_touches_nothing_are_pointed_out() {
    let rules = "job.Zone != machine.Zone,never\njob.Zone = Schengen,+5";
    let loaded = apron(
        "id,start,end,Zone\nJ,0,1,S\n",
        "id,Zone\nC1,S\nC2,S+NS\n",
        rules,
    );
    assert_notes(&loaded, "C2 can take no job, under rule 1");
    assert_notes(&loaded, "rule 2 holds for no job on any machine");
}

#[test]
fn a_job_across_two_openings_that_touch_is_told_so() {
    let text = r#"Scenario(version: 2, clock: TimeOfDay,
        machines: [(id: "T1", open: ["08:00..13:00", "13:00..17:00"])],
        jobs: [(id: "Hip", start: "12:00", end: "14:00"), (id: "Late", start: "12:00", end: "18:00")])"#;
    let scenario = from_ron(text, "sessions").unwrap();
    let nothing = scenario.blank_schedule();
    let reasons = Vec::from_iter(
        scenario
            .left_out_with_reasons(&nothing)
            .map(|(_, reason)| reason),
    );
    assert_eq!(
        reasons[0],
        "On T1 it lies across two openings, which meet at 13:00."
    );
    assert!(
        reasons[1].contains("is open for all of it"),
        "{}",
        reasons[1]
    );
    let stays = [scenario.as_fixed().stay(Id::at(0), Id::at(0))]
        .into_iter()
        .collect();
    let report = check(&scenario, &model::Schedule::Stays(stays));
    assert!(
        report.violations[0]
            .describe(&scenario)
            .contains("meet at 13:00")
    );
    let joined = from_ron(&text.replace(r#"13:00", "13:00.."#, ""), "one").unwrap();
    let [two, one] =
        [scenario, joined].map(|own| text_of(exported(&own, "day.svg")).matches("<rect").count());
    assert_eq!(two, one + 1);
}
