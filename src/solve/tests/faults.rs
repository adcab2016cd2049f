//! Scenarios whose proofs are easy to get wrong or never to finish, and solvers that lie.

use super::enumerate::optimum;
use super::*;
use files::from_ron;

fn scenario(text: &str) -> Scenario {
    from_ron(text, "fault").unwrap()
}

#[test]
fn a_required_job_of_negative_value_does_not_mislead_the_flow() {
    let scenario = scenario(include_str!("../../../tests/faults/false-proof.ron"));
    for method in [Method::Auto, Method::Flow] {
        assert_exact(&scenario, &by(method), Some(Value::whole(-90)));
    }
}

#[test]
fn a_node_with_nothing_fractional_is_still_closed() {
    let texts = [
        include_str!("../../../tests/faults/never-closes.ron"),
        include_str!("../../../tests/faults/far-apart-values.ron"),
    ];
    for scenario in texts.map(scenario) {
        for request in [
            by(Method::Auto),
            along(Route::Columns),
            along(Route::Volume),
        ] {
            assert_exact(&scenario, &request, optimum(&scenario));
        }
    }
}

#[test]
fn a_task_that_cannot_be_on_time_may_be_of_any_size() {
    let scenario = scenario(
        r#"Scenario(version: 1, goal: LateJobs, jobs: [
            (id: "Hopeless", release: 0.000001, duration: 1000000000000, due: 0.000003),
            (id: "A", duration: 0.000003, due: 0.000004, weight: 4), (id: "B", duration: 0.000003, due: 0.000005, weight: 5),
            (id: "C", release: 0.000001, duration: 0.000002, due: 0.000004, weight: 3)])"#,
    );
    assert_exact(&scenario, &by(Method::Auto), optimum(&scenario));
}
