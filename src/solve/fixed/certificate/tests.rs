use super::*;
use crate::model::random::{Rule, fixed};
use crate::model::{Goal, Scenario};
use crate::solve::Request;
use crate::solve::fixed::auto::solve_by_flow;
use crate::solve::fixed::board::{Board, Ledger, Reporting};
use crate::solve::fixed::compile::compile;
use crate::solve::fixed::lanes::Lanes;
use crate::solve::tests::enumerate::optimum;
use crate::solve::tests::seeds;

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
        let scenario = Scenario {
            goal,
            ..fixed(&mut random, 6, 3, &rules)
        };
        let (sink, request) = (Sink::detached(&scenario), Request::default());
        let Some(((problem, scoring), best)) =
            compile(&scenario, &request, &sink).zip(optimum(&scenario))
        else {
            continue;
        };
        let (floor, ceiling) = problem.score_range();
        let mut any_prices = |narrowed_by| {
            let rows = (0..problem.rows)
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
            .take_while(|&score| goal.prefers(best, scoring.objective(score)))
            .last()
            .unwrap_or(floor - 1);
        for certificate in [
            Certificate::Counting,
            Certificate::Prices(first),
            Certificate::Prices(second),
        ] {
            let bound = certificate.bound(&problem, floor, worse, &sink).unwrap();
            assert!(
                !goal.prefers(best, scoring.bound(bound).unwrap()),
                "seed {seed}"
            );
        }
    }
}

/// What the run is told once `claim` has had its way with a board that holds a poor plan, and the optimum.
fn fault_after(claim: impl Fn(&Board, i64)) -> Option<String> {
    let text = r#"Scenario(version: 1, machines: [(id: "M")], jobs: [
        (id: "Poor", start: 0, end: 10, value: 2), (id: "Good", start: 1, end: 10, value: 5)])"#;
    let scenario = crate::files::from_ron(text, "two jobs").unwrap();
    let (sink, request) = (Sink::detached(&scenario), Request::default());
    let (problem, scoring) = compile(&scenario, &request, &sink).unwrap();
    let parts = [problem];
    let ledger = Ledger::new(
        &sink,
        &scoring,
        &parts,
        Reporting {
            has_bound: true,
            may_finish: false,
        },
    );
    let (board, mut lanes) = (
        Board::new(&parts[0], &sink, Some(&ledger)),
        Lanes::empty(&parts[0]),
    );
    lanes.fill();
    board.offer_lanes(&lanes);
    assert_eq!(board.score(), 2);
    claim(&board, board.score());
    sink.state().outcome.fault.clone()
}

#[test]
fn a_false_bound_is_caught_by_its_certificate_or_by_a_plan() {
    assert_eq!(fault_after(|board, _| solve_by_flow(board)), None);
    let lies: [fn(&Board, i64); 5] = [
        |board, score| board.prove(score, Some(Certificate::Counting)),
        |board, score| {
            board.offer_prices(Prices {
                rows: vec![0.0; 2],
                bound: score as f64,
                narrowed_by: None,
            })
        },
        |board, score| board.prove(score - 1, None),
        |board, score| board.note_bound("Any", score - 1),
        |board, score| {
            board.tighten(score + 1);
            solve_by_flow(board);
        },
    ];
    for (at, lie) in lies.into_iter().enumerate() {
        assert!(fault_after(lie).is_some(), "lie {at} went through");
    }
}
