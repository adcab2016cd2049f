use super::*;
use crate::import_machines;
use model::{Fit, Id, JobId, MachineId, Value};

fn updated(open: &Scenario, table: &str, keeps_missing: bool) -> Result<Scenario, String> {
    let scenario = update_from(open, table)?.scenario(keeps_missing);
    assert_eq!(scenario.faults(), []);
    Ok(scenario)
}

fn apron() -> Scenario {
    from_ron(APRON, "apron").unwrap()
}

fn fits(scenario: &Scenario, job: &str) -> [Fit; 3] {
    let job = &scenario.as_fixed().jobs[scenario.find_job(job).unwrap()];
    [0, 1, 2].map(|at| job.fit_on(MachineId::at(at)))
}

#[test]
fn rules_and_tows_apply_to_the_flights_of_tomorrow() {
    let table =
        "Flight,Start,End,Value,SPAN,airline\nZQ9,2027-03-16 08:00,2027-03-16 18:00,100,60,ZQ\n";
    let tomorrow = updated(&apron(), table, false).unwrap();
    let worth = |value| Fit::Worth(Value::whole(value));
    assert_eq!(fits(&tomorrow, "ZQ9"), [worth(110), Fit::Barred, worth(25)]);
    // The other two are the pinned stays of a flight of the night before.
    assert_eq!(
        fields(&tomorrow, &[JobField::TowAfter, JobField::TowBefore]),
        [",", "1 h,1 h 30 min", ","]
    );
    assert_eq!(tomorrow.as_fixed().tow_cost, Value::whole(5));

    let mut differing = apron();
    differing.as_fixed_mut().jobs[JobId::at(0)].tow_after = None;
    assert_eq!(
        fields(
            &updated(&differing, table, false).unwrap(),
            &[JobField::TowAfter]
        )[1],
        ""
    );
}

#[test]
fn a_rule_finds_its_column_though_that_now_gives_a_field() {
    let open = from_ron(&APRON.replace("Airline", "Type"), "apron").unwrap();
    let table = "id,start,end,Span,Type\nN,2027-03-16 08:00,2027-03-16 09:00,30,QX\n";
    let tomorrow = updated(&open, table, false).unwrap();
    assert_eq!(fields(&tomorrow, &[JobField::Class])[1], "QX");
    assert_eq!(fits(&tomorrow, "N")[0], Fit::Worth(Value::whole(11)));
}

#[test]
fn new_flights_need_every_column_that_the_rules_go_by() {
    let table = "id,start,end,Span\nN,2027-03-16 08:00,2027-03-16 09:00,30\n";
    let error = updated(&apron(), table, true).unwrap_err();
    assert!(
        error.starts_with("rule 3 needs the column \"Airline\""),
        "{error}"
    );
    let by_class = from_ron(&APRON.replace("job.Airline", "job.class"), "apron").unwrap();
    assert_fails(updated(&by_class, table, true), "\"class\"");
}

#[test]
fn a_cell_that_is_now_empty_no_longer_counts_and_its_column_stays_known() {
    let table = "id,start,end,Span,Airline\nNV1,2027-03-15 18:00,2027-03-16 06:00,,\n";
    assert_eq!(fits(&apron(), "NV1")[1], Fit::Barred);
    assert_eq!(
        fits(&updated(&apron(), table, false).unwrap(), "NV1")[1],
        Fit::Usual
    );
}

#[test]
fn options_and_tows_follow_a_delay() {
    let table = "id,start,end\nNV1,2027-03-15 18:20,2027-03-16 06:00\nQX3,2027-03-15 12:30,2027-03-15 13:30\n";
    let delayed = updated(&apron(), table, true).unwrap();
    let stays = delayed.shown_stays().unwrap().iter();
    let starts = Vec::from_iter(stays.map(|stay| delayed.clock().short_time(stay.period.start)));
    assert_eq!(
        starts,
        ["18:20", "19:20", "04:30", "20:00", "12:40", "09:00"]
    );
    let [before, after] =
        [apron(), delayed].map(|scenario| check(&scenario, &scenario.plans[0].schedule));
    assert!(after.is_legal() && after.objective == before.objective);
}

#[test]
fn new_machines_come_under_the_rules_or_say_why_not() {
    let added = |table| {
        import_machines(
            &Source::pasted(table).unwrap(),
            &Default::default(),
            &apron(),
        )
    };
    let scenario = added("id,MAX SPAN\nA3,30\n").scenario;
    assert!(first_job(&scenario).is_barred_from(MachineId::at(3)));
    assert!(
        added("id,class\nA3,Contact\n").notes[0]
            .cause
            .starts_with("rule 1 needs the column \"Max span\"")
    );
}
