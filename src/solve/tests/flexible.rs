//! Windows whose starts are too many to list, and re-plans within windows.

use std::time::Duration;

use super::*;
use model::{Clock, FixedScenario, Job, Machine, Span, Time};

fn overbooked(window: Span, step: Span) -> Scenario {
    let job = |at: i64| {
        let start = Time(0) + Span::HOUR.times(8);
        let mut job = Job::new(
            &format!("J{at}"),
            start,
            start + Span::MINUTE.times(50 + 7 * at),
        );
        job.latest = Some(start + window);
        job
    };
    let mut room = Machine::named("Room");
    room.open
        .push(model::Opening::parse("08:00..12:00", Clock::TimeOfDay).unwrap());
    FixedScenario {
        clock: Clock::Dates,
        step: Some(step),
        jobs: (0..6).map(job).collect(),
        machines: [room].into_iter().collect(),
        ..FixedScenario::default()
    }
    .into()
}

#[test]
fn a_step_too_fine_to_list_still_gets_a_plan_and_a_true_bound() {
    let request = Request {
        time_limit: Duration::from_secs(20),
        ..by(Method::Auto)
    };
    let outcome = run(&overbooked(Span::HOUR.times(4), Span(1)), &request);
    assert_eq!(
        (outcome.status(), outcome.objective),
        (Status::Optimal, Some(Value::whole(3)))
    );
    assert_eq!(outcome.remark, None);

    // Three of these fit the morning, but not their windows, which only the starts could show.
    let mut scenario = overbooked(Span::MINUTE.times(55), Span(1));
    let first = &mut scenario.as_fixed_mut().jobs[model::Id::at(0)];
    first.latest = Some(first.start + Span::HOUR.times(3));
    let control = Arc::new(crate::Control::default());
    let mut stop_at_a_remark = |outcome: &Outcome| {
        if outcome.remark.is_some() {
            control.stop();
        }
    };

    let outcome = solve(
        &Arc::new(scenario),
        &request,
        &control,
        &mut stop_at_a_remark,
    )
    .unwrap();
    assert!(
        outcome
            .remark
            .unwrap()
            .starts_with("With a step of 0:00:00.000001")
    );
}

#[test]
fn a_window_too_wide_to_list_is_named_with_its_step() {
    let scenario = overbooked(Span::DAY.times(100_000), Span::MINUTE);
    let message = run(&scenario, &by(Method::Auto)).why_no_plan(&scenario);
    assert!(
        message.contains("J0 can start within") && message.contains("steps of 1 min"),
        "{message}"
    );
}

#[test]
fn a_job_that_only_needs_another_start_keeps_its_machine() {
    for home in ["T1", "T2", "T3"] {
        let text = format!(
            r#"Scenario(version: 2, clock: TimeOfDay, machines: [(id: "T0"), (id: "T1"), (id: "T2"), (id: "T3")],
            jobs: [(id: "Hip", start: "08:00", end: "09:15", needs: ["Surgeon"]),
                (id: "Knee", start: "09:00", end: "10:00", latest: "09:45", needs: ["Surgeon"])],
            plans: [(name: "Booked", lanes: [("T0", ["Hip"]), ("{home}", ["Knee"])])])"#
        );
        let scenario = files::from_ron(&text, "list").unwrap();
        let schedule = run(&scenario, &by(Method::Auto).respecting_plan(&scenario))
            .schedule
            .unwrap();
        let knee = &scenario.placements(&schedule)[1];
        assert_eq!(
            (
                knee.machine,
                scenario.clock().time(knee.period.start).as_str()
            ),
            (home, "09:15")
        );
    }
}
