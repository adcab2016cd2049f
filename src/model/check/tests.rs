use super::*;
use crate::{
    Fit, FixedScenario, Id, Job, JobId, Machine, MachineId, Opening, Period, Stay, Stays, Time,
};

/// Jobs at 0–10, 10–20 and 15–30, and three machines.
fn scenario() -> FixedScenario {
    let job = |(start, end)| Job::new(&format!("J{start}"), Time::whole(start), Time::whole(end));
    FixedScenario {
        jobs: [(0, 10), (10, 20), (15, 30)].map(job).into_iter().collect(),
        machines: ["A", "B", "C"].map(Machine::named).into_iter().collect(),
        ..FixedScenario::default()
    }
}

fn broken(
    machines: [usize; 3],
    change: impl Fn(&mut FixedScenario, JobId, MachineId),
) -> Vec<String> {
    let mut scenario = scenario();
    change(&mut scenario, JobId::at(0), MachineId::at(0));
    let placed = machines.iter().enumerate().filter(|(_, at)| **at < 3);
    let stays = placed
        .map(|(job, &at)| scenario.stay(JobId::at(job), MachineId::at(at)))
        .collect();
    described(scenario, &stays)
}

fn described(scenario: FixedScenario, stays: &Stays) -> Vec<String> {
    let (report, scenario) = (check_stays(&scenario, stays), Scenario::from(scenario));
    report
        .violations
        .iter()
        .map(|violation| violation.describe(&scenario))
        .collect()
}

#[test]
fn times_are_read_from_the_stays_and_must_be_the_job_s_own() {
    let (scenario, machine) = (scenario(), MachineId::at(0));
    let late = Stay {
        job: JobId::at(0),
        machine,
        period: Period {
            start: Time::whole(1),
            end: Time::whole(11),
        },
    };
    let stays = [late, scenario.stay(JobId::at(1), machine)]
        .into_iter()
        .collect();
    assert_eq!(
        described(scenario, &stays),
        [
            "J0 is not placed from its start to its end",
            "J0 and J10 overlap on A"
        ]
    );
}

#[test]
fn jobs_may_touch_but_not_overlap() {
    assert!(broken([0, 0, 1], |_, _, _| ()).is_empty());
    assert_eq!(
        broken([0, 0, 0], |_, _, _| ()),
        ["J10 and J15 overlap on A"]
    );
}

#[test]
fn the_buffer_is_neither_work_nor_spread() {
    let limit = |work, spread, buffer| {
        broken([0, 1, 0], |s, _, a| {
            s.machines[a].max_work = Some(Span::UNIT.times(work));
            s.machines[a].max_spread = Some(Span::UNIT.times(spread));
            s.machines[a].buffer = Span::UNIT.times(buffer);
        })
    };
    assert!(limit(25, 30, 5).is_empty());
    assert_eq!(limit(24, 30, 5), ["A works 25, over its limit of 24"]);
    assert_eq!(
        limit(25, 29, 5),
        ["A is spread over 30, past its limit of 29"]
    );
    assert_eq!(
        limit(25, 30, 6),
        ["J0 and J15 are closer than the buffer of 6 on A"]
    );
}

#[test]
fn each_rule_on_a_single_job_is_named() {
    assert_eq!(
        broken([9, 0, 1], |s, j, _| s.jobs[j].required = true),
        ["J0 must be placed, and is not"]
    );
    assert_eq!(
        broken([1, 0, 1], |s, j, a| s.jobs[j].pin = Some(a)),
        ["J0 is pinned to A, and is elsewhere"]
    );
    assert_eq!(
        broken([0, 0, 1], |s, j, a| s.jobs[j].fits.set(a, Fit::Barred)),
        ["J0 is not allowed on A"]
    );
    let late = |s: &mut FixedScenario, _, a| {
        s.machines[a].open = vec![Opening::parse("1..20", s.clock).unwrap()]
    };
    assert_eq!(
        broken([0, 0, 1], late),
        ["J0 is outside the opening hours of A"]
    );
    let narrow = |s: &mut FixedScenario, j, a| {
        (s.jobs[j].class, s.machines[a].accepts) = ("wide".into(), vec!["narrow".into()])
    };
    assert_eq!(
        broken([0, 0, 1], narrow),
        ["J0 is on A, which does not take wide"]
    );
}

#[test]
fn a_block_binds_the_pair_and_only_the_listed_classes() {
    let block = |s: &mut FixedScenario, _, a: MachineId| {
        s.machines[a].blocks = vec![MachineId::at(1), MachineId::at(2)]
    };
    assert!(broken([0, 1, 2], block).is_empty());
    assert_eq!(
        broken([0, 0, 2], block),
        ["J15 is on C while J10 on A blocks it"]
    );
    let wide_only = |s: &mut FixedScenario, j, a: MachineId| {
        block(s, j, a);
        s.machines[a].blocks_for = vec!["wide".into()];
    };
    assert!(broken([0, 0, 2], wide_only).is_empty());
}
