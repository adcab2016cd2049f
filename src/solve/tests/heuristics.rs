//! The heuristics prove nothing, so they are held to how near they come to the optimum.

use super::*;
use generate::Family;

/// The mean distance of `method` from the optimum over ten seeds, in per cent.
fn mean_distance(method: Method, family: Family, jobs: usize, parameters: &[(&str, i64)]) -> f64 {
    let parameters: Vec<(String, i64)> = parameters
        .iter()
        .map(|&(name, value)| (name.to_owned(), value))
        .collect();
    let distance = |seed| {
        let scenario = family.generate(jobs, &parameters, seed).unwrap();
        let best = run(&scenario, &by(Method::Auto));
        assert_eq!(best.status(), Status::Optimal);
        let found = assert_sound(&scenario, &by(method), best.objective)
            .objective
            .unwrap();
        best.objective.unwrap().gap_to(found) * 100.0
    };
    (0..10).map(distance).sum::<f64>() / 10.0
}

/// Eliiyi and Azizoglu (2011), Tables 1 and 3, and Kroon (1995), Table 2.
#[test]
fn the_published_heuristics_come_as_near_as_published() {
    let cases = [
        (Method::Beam, Family::Work, 20, ("machines", 2), 1.13),
        (Method::Beam, Family::Work, 40, ("machines", 4), 2.65),
        (Method::TwoPhase, Family::Spread, 20, ("machines", 4), 0.94),
        (Method::Lagrange, Family::Licence, 100, ("load", 80), 1.0),
        (
            Method::LagrangeDescent,
            Family::Licence,
            100,
            ("load", 80),
            1.0,
        ),
    ];
    for (method, family, jobs, parameter, published) in cases {
        let distance = mean_distance(method, family, jobs, &[parameter]);
        assert!(
            distance <= published,
            "{method:?} is {distance:.2}% from the optimum"
        );
    }
}

/// No mean is published for these, so each limit is a little above what the method reaches.
#[test]
fn the_quick_rules_stay_near_the_optimum() {
    let cases = [
        (Method::Greedy, Family::Work, 30, 2.5),
        (Method::Greedy, Family::Spread, 30, 1.5),
        (Method::Greedy, Family::General, 30, 3.5),
        (Method::FirstFit, Family::Plain, 40, 17.0),
        (Method::Heuristic, Family::Late, 20, 24.0),
        (Method::Heuristic, Family::Tardy, 20, 20.0),
        (Method::Heuristic, Family::EarlyTardy, 12, 42.0),
        (Method::Heuristic, Family::Flow, 8, 1.0),
    ];
    for (method, family, jobs, limit) in cases {
        let distance = mean_distance(method, family, jobs, &[]);
        assert!(
            distance <= limit,
            "{method:?} is {distance:.2}% from the optimum on {family:?}"
        );
    }
}
