//! The papers' worked examples, and the cases on which three of their printed rules lose the optimum.

use super::enumerate::optimum;
use super::*;
use crate::model::{
    FixedScenario, Id, Job, Machine, SequenceGoal, SequencingScenario, Span, Task, Time, Words,
};

/// Jobs as start, end and value.
fn on_alike(machines: usize, like: Machine, jobs: &[[i64; 3]]) -> Scenario {
    let job = |(at, &[start, end, value]): (usize, &[i64; 3])| Job {
        value: Value::whole(value),
        ..Job::new(&format!("J{at}"), Time::whole(start), Time::whole(end))
    };
    let machines = (0..machines)
        .map(|at| Machine {
            name: format!("M{at}"),
            ..like.clone()
        })
        .collect();
    FixedScenario {
        jobs: jobs.iter().enumerate().map(job).collect(),
        machines,
        ..FixedScenario::default()
    }
    .into()
}

fn spread(limit: i64) -> Machine {
    Machine {
        max_spread: Some(Span::UNIT.times(limit)),
        ..Machine::named("")
    }
}

fn tasks<const N: usize>(
    goal: SequenceGoal,
    rows: &[[i64; N]],
    fill: impl Fn(Task, [i64; N]) -> Task,
) -> Scenario {
    let tasks = rows
        .iter()
        .enumerate()
        .map(|(at, &row)| fill(Task::named(&format!("J{at}")), row))
        .collect();
    SequencingScenario {
        goal,
        tasks,
        words: Words::default(),
    }
    .into()
}

fn late(rows: &[[i64; 4]]) -> Scenario {
    tasks(
        SequenceGoal::LateJobs,
        rows,
        |task, [release, length, due, weight]| Task {
            release: Time::whole(release),
            duration: Span::UNIT.times(length),
            due: Time::whole(due),
            weight: Value::whole(weight),
            ..task
        },
    )
}

fn shop(rows: &[[i64; 3]]) -> Scenario {
    tasks(SequenceGoal::Makespan, rows, |task, row| {
        let [first, transport, second] = row.map(|length| Span::UNIT.times(length));
        Task {
            first,
            transport,
            second,
            ..task
        }
    })
}

pub fn example_5_1() -> Scenario {
    tasks(
        SequenceGoal::EarlyTardy,
        &[[1, 3, 1, 2], [2, 4, 2, 1], [3, 5, 8, 9]],
        |task, [length, due, early, tardy]| Task {
            duration: Span::UNIT.times(length),
            due: Time::whole(due),
            early_weight: Value::whole(early),
            weight: Value::whole(tardy),
            ..task
        },
    )
}

#[track_caller]
fn assert_optimum(scenario: Scenario, best: i64) -> Scenario {
    assert!(scenario.job_count() > 8 || optimum(&scenario) == Some(Value::whole(best)));
    for method in [Method::Auto, Method::BranchBound] {
        assert_exact(&scenario, &by(method), Some(Value::whole(best)));
    }
    scenario
}

#[track_caller]
fn assert_reached(scenario: &Scenario, methods: &[Method], score: i64) {
    for &method in methods {
        assert_eq!(
            run(scenario, &by(method)).objective,
            Some(Value::whole(score)),
            "{method:?}"
        );
    }
}

#[test]
fn eliiyi_examples_2_to_4() {
    let jobs = [
        [10, 12, 3],
        [5, 9, 5],
        [7, 14, 8],
        [12, 20, 9],
        [3, 8, 6],
        [4, 11, 7],
        [18, 24, 6],
        [16, 20, 4],
        [0, 6, 5],
        [6, 13, 4],
    ];
    let example_2 = assert_optimum(on_alike(3, spread(11), &jobs), 27);
    assert_reached(&example_2, &[Method::TwoPhase, Method::Greedy], 27);
    let example_3 = assert_optimum(
        on_alike(
            2,
            spread(6),
            &[[7, 10, 3], [3, 7, 4], [2, 5, 4], [5, 6, 1], [2, 7, 5]],
        ),
        10,
    );
    assert_reached(&example_3, &[Method::TwoPhase, Method::Greedy], 10);
    // The thesis works no example with a working limit, so the beam gets these jobs with their limit as one.
    let working = on_alike(
        3,
        Machine {
            max_work: Some(Span::UNIT.times(11)),
            ..Machine::named("")
        },
        &jobs,
    );
    assert_eq!(
        run(&working, &by(Method::Beam)).objective,
        run(&working, &by(Method::BranchBound)).objective
    );

    let jobs = [
        [1, 7, 6],
        [1, 5, 2],
        [2, 9, 2],
        [4, 11, 6],
        [5, 11, 6],
        [7, 15, 2],
        [8, 14, 6],
        [10, 18, 2],
        [11, 19, 6],
        [11, 17, 2],
        [14, 20, 2],
        [19, 23, 6],
        [19, 22, 6],
    ];
    let mut two_types = on_alike(3, Machine::named(""), &jobs);
    for job in two_types.as_fixed_mut().jobs.values_mut() {
        job.class = job.value.to_string();
    }
    two_types.as_fixed_mut().machines[Id::at(0)].accepts = vec!["2".to_owned()];
    assert_reached(
        &assert_optimum(two_types, 42),
        &[Method::Lagrange, Method::LagrangeDescent, Method::Greedy],
        42,
    );
}

#[test]
fn abdul_razaq_examples() {
    let example_4_1 = late(&[
        [4, 3, 10, 1],
        [8, 5, 13, 1],
        [2, 3, 9, 1],
        [3, 7, 12, 1],
        [6, 4, 16, 1],
        [1, 3, 7, 1],
    ]);
    // Table 4.2 runs the jobs 6, 3, 1 and 5, counted from 1.
    let order = run(&example_4_1, &by(Method::Heuristic)).schedule.unwrap();
    assert_eq!(
        Vec::from_iter(
            example_4_1
                .as_sequencing()
                .timetable(order.order().unwrap())
                .iter()
                .map(|run| run.job.index() + 1)
        ),
        [6, 3, 1, 5]
    );
    assert_optimum(example_4_1, 2);
    assert_optimum(
        late(&[
            [0, 6, 17, 1],
            [4, 8, 13, 1],
            [9, 4, 16, 1],
            [15, 3, 31, 1],
            [21, 9, 38, 1],
            [28, 7, 40, 1],
            [30, 6, 39, 1],
        ]),
        2,
    );
    let weighted = [
        [4, 3, 24, 10],
        [8, 4, 22, 4],
        [9, 2, 20, 7],
        [2, 10, 35, 7],
        [8, 8, 22, 3],
        [10, 8, 29, 7],
        [5, 5, 22, 9],
        [5, 3, 22, 6],
        [3, 10, 34, 7],
    ];
    assert_optimum(late(&weighted), 14);
    assert_optimum(example_5_1(), 10);
    assert_optimum(shop(&[[1, 0, 1], [1, 1, 1], [1, 2, 1]]), 5);
    assert_optimum(
        shop(&[
            [1, 30, 4],
            [3, 5, 8],
            [4, 12, 3],
            [7, 10, 5],
            [6, 10, 1],
            [2, 5, 2],
            [5, 6, 1],
        ]),
        37,
    );
    // Example 7.2 with n = 4, k = 10 and 1 for epsilon: heuristic J runs the last job last, and finishes at 72.
    let worst_for_j = assert_optimum(
        shop(&[[10, 0, 11], [10, 0, 11], [10, 0, 11], [1, 40, 1]]),
        45,
    );
    assert!(run(&worst_for_j, &by(Method::Heuristic)).objective <= Some(Value::whole(72)));
}

#[test]
fn better_jobs_nested_at_different_moments_do_not_crowd_a_job_out() {
    let nested = [[0, 10, 1], [0, 2, 2], [3, 5, 2]];
    assert_optimum(on_alike(2, Machine::named(""), &nested), 5);
    assert_optimum(
        on_alike(
            2,
            Machine {
                max_work: Some(Span::UNIT.times(10)),
                ..Machine::named("")
            },
            &nested,
        ),
        5,
    );
}

#[test]
fn theorem_4_2_3_is_not_applied() {
    assert_optimum(
        on_alike(
            2,
            spread(5),
            &[[8, 11, 2], [3, 5, 5], [0, 3, 5], [10, 12, 2]],
        ),
        12,
    );
}

#[test]
fn the_third_reduction_minds_release_times() {
    assert_optimum(late(&[[0, 2, 2, 2], [1, 2, 3, 2], [2, 2, 4, 1]]), 2);
}
