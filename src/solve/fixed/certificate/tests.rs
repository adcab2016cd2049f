use super::*;
use crate::Request;
use crate::engine::totals::{Reporting, Totals};
use crate::fixed::auto::solve_by_flow;
use crate::fixed::lanes::Lanes;
use crate::fixed::part::Part;
use crate::fixed::problem::{Scoring, compile};
use crate::tests::enumerate::optimum;
use generate::random::seeds;
use generate::random::{Rule, fixed};
use model::Goal;

#[test]
fn no_prices_and_no_claim_make_a_bound_that_cuts_off_the_optimum() {
    for (seed, mut random) in seeds(600) {
        let (goal, rules) = (
            if seed % 4 == 0 {
                Goal::Machines
            } else {
                Goal::Value
            },
            Rule::mix(random.u64(..)),
        );
        let scenario = fixed(&mut random, 6, 3, &rules).aiming_at(goal);
        let (sink, mut scoring) = (
            Sink::detached(&scenario),
            Scoring::main_goal(scenario.as_fixed(), None).unwrap(),
        );
        let Some((problem, best)) =
            compile(&mut scoring, Request::MEMORY, &sink).zip(optimum(&scenario))
        else {
            continue;
        };
        let (floor, ceiling) = problem.score_range();
        let mut any_prices = |narrowed_by| {
            let rows = problem
                .rows()
                .map(|_| (random.f64() - 0.2) * (ceiling - floor) as f64 / 5.0)
                .collect();
            Arc::new(Prices {
                rows,
                bound: floor as f64,
                narrowed_by,
            })
        };
        let first = any_prices(None);
        let second = any_prices(Some(Arc::clone(&first)));
        let score = (floor..=ceiling).step_by(((ceiling - floor) / 50).max(1) as usize);
        let worse = score
            .take_while(|&score| goal.prefers(best, scoring.objective(score, 0)))
            .last()
            .unwrap_or(floor - 1);
        for certificate in [Certificate::Prices(first), Certificate::Prices(second)] {
            let bound = certificate.bound(&problem, floor, worse, &sink).unwrap();
            assert!(
                !goal.prefers(best, scoring.bound(bound).unwrap()),
                "seed {seed}"
            );
        }
    }
}

/// What the run is told once `claim` has had its way with a part that holds a poor plan, and the optimum.
fn fault_after(claim: impl Fn(&Part, i64)) -> Option<String> {
    let text = r#"Scenario(version: 1, machines: [(id: "M")], jobs: [
        (id: "Poor", start: 0, end: 10, value: 2), (id: "Good", start: 1, end: 10, value: 5)])"#;
    let scenario = files::from_ron(text, "two jobs").unwrap();
    let (sink, mut scoring) = (
        Sink::detached(&scenario),
        Scoring::main_goal(scenario.as_fixed(), None).unwrap(),
    );
    let problems = [compile(&mut scoring, Request::MEMORY, &sink).unwrap()];
    let totals = Totals::new(&sink, &scoring, &problems, Reporting::own_goal(&sink, true));
    let (part, mut lanes) = (totals.parts().remove(0), Lanes::empty(&problems[0]));
    lanes.fill();
    part.offer_lanes(&lanes);
    assert_eq!(part.score(), 2);
    claim(&part, part.score());
    sink.state().outcome.fault.clone()
}

#[test]
fn a_false_bound_is_caught_by_its_certificate_or_by_a_plan() {
    assert_eq!(fault_after(|part, _| solve_by_flow(part)), None);
    let lies: [fn(&Part, i64); 4] = [
        |part, score| {
            part.offer_prices(Prices {
                rows: vec![0.0; 2].into(),
                bound: score as f64,
                narrowed_by: None,
            })
        },
        |part, score| part.prove_by_search(score - 1),
        |part, score| part.note_bound("Any", score - 1),
        |part, score| {
            part.tighten(score + 1);
            solve_by_flow(part);
        },
    ];
    for (at, lie) in lies.into_iter().enumerate() {
        assert!(fault_after(lie).is_some(), "lie {at} went through");
    }
}
