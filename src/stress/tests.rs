use std::ops::ControlFlow;
use std::sync::Arc;

use super::*;
use model::{Id, Job, JobId, Machine, MachineId, Opening, Period, Resource, Span, Stay, Time};

fn span(units: i64) -> Span {
    Span::UNIT.times(units)
}

fn period(start: i64, end: i64) -> Period {
    Period {
        start: Time::whole(start),
        end: Time::whole(end),
    }
}

/// Jobs named A, B and so on, each with its machine, start and end.
fn planned(jobs: &[(usize, i64, i64)]) -> (FixedScenario, Stays) {
    let (mut scenario, mut stays) = (FixedScenario::default(), Stays::default());
    scenario.machines = ["M1", "M2", "M3"].map(Machine::named).into_iter().collect();
    for (name, &(machine, start, end)) in ('A'..).zip(jobs) {
        let period = period(start, end);
        let job = scenario
            .jobs
            .push(Job::new(&name.to_string(), period.start, period.end));
        stays.add(Stay {
            job,
            machine: MachineId::at(machine),
            period,
        });
    }
    (scenario, stays)
}

fn sharing(scenario: &mut FixedScenario, count: usize) {
    scenario.resources.push(Resource {
        count,
        ..Resource::named("Team")
    });
    for job in scenario.jobs.values_mut() {
        job.needs = vec!["Team".to_owned()];
    }
}

/// Names, lateness and overruns.
fn history(rows: &[(&str, i64, i64)]) -> Arc<History> {
    let record = |&(name, lateness, overrun): &(&str, i64, i64)| Record {
        name: name.to_owned(),
        lateness: span(lateness),
        overrun: span(overrun),
        ..Record::default()
    };
    Arc::new(History {
        records: rows.iter().map(record).collect(),
    })
}

fn run(delays: Delays, scenario: &FixedScenario, stays: &Stays) -> Report {
    StressTest {
        delays,
        runs: 20_000,
        seed: 1,
    }
    .run(scenario, stays, |_| ControlFlow::Continue(()))
}

fn drawn(rows: &[(&str, i64, i64)]) -> Delays {
    Delays::History {
        history: history(rows),
        has_lateness: true,
    }
}

/// Clashes, waiting and overtime.
fn replayed(rows: &[(&str, i64, i64)], scenario: &FixedScenario, stays: &Stays) -> [f64; 3] {
    let report = run(
        Delays::Actual {
            history: history(rows),
            has_lateness: true,
        },
        scenario,
        stays,
    );
    assert_eq!(report.runs.len(), 1);
    report.runs[0].named().map(|(_, figure)| figure)
}

#[track_caller]
fn assert_near(spread: Spread, exact: f64) {
    assert!(
        spread.error < 0.02 * exact.abs() && (spread.mean - exact).abs() < 4.0 * spread.error,
        "{spread:?} for {exact}"
    );
}

#[test]
fn a_chain_on_one_machine_agrees_with_its_eight_cases() {
    // Each overruns by 0 or 10, and both handovers have 4 to spare. B waits 6 if A overruns. C waits 0, 2, 6 or 12, and
    // the last end is late by that and C's own overrun.
    let (mut scenario, stays) = planned(&[(0, 0, 20), (0, 30, 50), (0, 57, 70)]);
    scenario.machines[MachineId::at(0)].buffer = span(3);
    scenario.jobs[JobId::at(0)].after = span(2);
    scenario.jobs[JobId::at(1)].before = span(1);
    let report = run(drawn(&[("", 0, 0), ("", 0, 10)]), &scenario, &stays);
    assert_near(report.figures.clashes, 0.5 + 0.75);
    assert_near(report.figures.waiting, 3.0 + 5.0);
    assert_near(report.figures.overtime, 5.0 + 5.0);
    assert_eq!(
        (report.figures.waiting.low, report.figures.waiting.high),
        (0.0, 18.0)
    );
    let [first, second] = report.risks[..] else {
        panic!("{:?}", report.risks)
    };
    assert_eq!(first.handover.describe(&scenario), "C waits for B on M1");
    assert_eq!(
        (first.handover.slack, second.handover.slack),
        (span(4), span(4))
    );
    assert!((first.chance - 0.75).abs() < 0.015 && (second.chance - 0.5).abs() < 0.015);
}

#[test]
fn a_resource_with_two_units_agrees_with_its_eight_cases() {
    // Each is late by 0 or 10. C waits only if it is on time and both others are late, and then for 5.
    let (mut scenario, stays) = planned(&[(0, 0, 20), (1, 0, 22), (2, 25, 40)]);
    sharing(&mut scenario, 2);
    let report = run(drawn(&[("", 0, 0), ("", 10, 0)]), &scenario, &stays);
    assert_near(report.figures.clashes, 1.0 / 8.0);
    assert_near(report.figures.waiting, 5.0 / 8.0);
    assert_eq!(report.risks.len(), 1);
    assert_eq!(
        report.risks[0].handover.describe(&scenario),
        "C waits for Team, after A"
    );
}

#[test]
fn the_simple_model_agrees_with_its_integral() {
    let (scenario, stays) = planned(&[(0, 0, 50), (0, 55, 60)]);
    let calm = SimpleModel {
        late_share: 0.0,
        mean_lateness: span(10),
        overrun_share: 0.0,
        mean_overrun: 0.2,
    };
    let overruns = run(
        Delays::Simple(SimpleModel {
            overrun_share: 0.6,
            ..calm
        }),
        &scenario,
        &stays,
    );
    let chance = 0.6 * (-0.5f64).exp();
    assert_near(overruns.figures.clashes, chance);
    assert_near(overruns.figures.waiting, chance * 10.0);
    // If B is late too, A is later still half of the time.
    let lateness = run(
        Delays::Simple(SimpleModel {
            late_share: 0.6,
            ..calm
        }),
        &scenario,
        &stays,
    );
    assert_near(lateness.figures.clashes, chance * (0.4 + 0.6 / 2.0));
}

#[test]
fn a_delay_passes_through_a_resource_and_on_down_another_machine() {
    let (mut scenario, stays) = planned(&[(0, 0, 10), (1, 12, 20), (1, 21, 30)]);
    sharing(&mut scenario, 1);
    scenario.jobs[JobId::at(2)].needs.clear();
    assert_eq!(replayed(&[], &scenario, &stays), [0.0; 3]);
    assert_eq!(replayed(&[("A", 0, 2)], &scenario, &stays), [0.0, 0.0, 2.0]);
    assert_eq!(
        replayed(&[("A", 3, 4)], &scenario, &stays),
        [2.0, 5.0 + 4.0, 7.0 + 4.0]
    );
    assert_eq!(
        replayed(&[("A", -9, 7), ("B", 0, -4)], &scenario, &stays),
        [1.0, 5.0, 7.0]
    );
}

#[test]
fn a_towed_job_carries_its_delay_and_its_resource_to_its_last_stay() {
    let (mut scenario, mut stays) = planned(&[(0, 0, 10), (0, 11, 20), (2, 32, 40)]);
    stays.add(Stay {
        job: JobId::at(0),
        machine: MachineId::at(1),
        period: period(10, 30),
    });
    sharing(&mut scenario, 1);
    scenario.jobs[JobId::at(1)].needs.clear();
    assert_eq!(
        replayed(&[("A", 4, 5)], &scenario, &stays)[..2],
        [2.0, 3.0 + 7.0]
    );
}

#[test]
fn a_job_waits_for_a_neighbour_only_if_it_is_blocked() {
    let (mut scenario, stays) = planned(&[(0, 0, 10), (1, 12, 20)]);
    scenario.machines[MachineId::at(1)].blocks = vec![MachineId::at(0)];
    assert_eq!(replayed(&[("A", 0, 5)], &scenario, &stays)[..2], [1.0, 3.0]);
    scenario.machines[MachineId::at(1)].blocks_for = vec!["Wide".to_owned()];
    assert_eq!(replayed(&[("A", 0, 5)], &scenario, &stays)[..2], [0.0, 0.0]);
}

#[test]
fn overtime_counts_once_for_each_opening() {
    let (mut scenario, stays) = planned(&[(0, 0, 10), (0, 10, 18), (0, 100, 110)]);
    scenario.machines[MachineId::at(0)].open = vec![
        Opening::once(period(0, 20)),
        Opening::once(period(100, 120)),
    ];
    assert_eq!(
        replayed(&[("A", 0, 12), ("C", 0, 11)], &scenario, &stays)[2],
        10.0 + 1.0
    );
}

#[test]
fn a_job_draws_from_its_class_and_from_like_lengths() {
    let (mut scenario, stays) = planned(&[(0, 0, 12)]);
    let rows =
        [("Eye", 10, 5), ("Eye", 100, 1), ("Hip", 12, 30)].map(|(class, length, overrun)| {
            let record = Record {
                class: class.to_owned(),
                length: Some(span(length)),
                overrun: span(overrun),
                lateness: span(99),
                ..Record::default()
            };
            vec![record; history::ENOUGH_RECORDS]
        });
    let history = Arc::new(History {
        records: rows.concat(),
    });
    for (class, overtime) in [("eye", 6.0), ("Knee", 30.0)] {
        scenario.jobs[JobId::at(0)].class = class.to_owned();
        let delays = Delays::History {
            history: Arc::clone(&history),
            has_lateness: false,
        };
        assert_eq!(
            run(delays, &scenario, &stays).figures.overtime.mean,
            overtime
        );
    }
}

#[test]
fn draws_follow_the_seed_and_the_job_and_not_the_plan() {
    let (scenario, stays) = planned(&[(0, 0, 20), (0, 21, 40), (1, 0, 9)]);
    let (_, mirrored) = planned(&[(1, 0, 20), (1, 21, 40), (0, 0, 9)]);
    let (_, apart) = planned(&[(0, 0, 20), (1, 21, 40), (2, 0, 9)]);
    let with = |seed, stays| {
        StressTest {
            seed,
            ..StressTest::usual(&scenario)
        }
        .run(&scenario, stays, |_| ControlFlow::Continue(()))
    };
    let report = with(1, &stays);
    assert_eq!(report, with(1, &stays));
    assert_ne!(report.runs, with(2, &stays).runs);
    assert_eq!(report.less(&with(1, &mirrored)).figures, Figures::default());
    let difference = with(1, &apart).less(&report);
    assert_eq!(
        (difference.fewer_clashes, difference.more_clashes),
        (report.risks[0].chance, 0.0)
    );
}

#[test]
fn a_stopped_test_reports_the_runs_so_far() {
    let (scenario, stays) = planned(&[(0, 0, 20), (0, 21, 40)]);
    let stop = |done| {
        if done == 7 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    assert_eq!(
        StressTest::usual(&scenario)
            .run(&scenario, &stays, stop)
            .runs
            .len(),
        7
    );
}

#[test]
fn a_session_ends_its_shift_and_a_capacity_gives_more_units() {
    let (mut scenario, stays) = planned(&[(0, 0, 10), (1, 5, 20)]);
    sharing(&mut scenario, 1);
    scenario.capacities.push(model::Capacity {
        resource: "Team".to_owned(),
        periods: vec![Opening::once(period(0, 30))],
        count: Some(2),
        ..Default::default()
    });
    scenario.sessions.push(model::Session::new(
        MachineId::at(0),
        vec![Opening::once(period(0, 13))],
    ));
    scenario.settle();
    assert_eq!(replayed(&[("A", 0, 5)], &scenario, &stays), [0.0, 0.0, 2.0]);
}
