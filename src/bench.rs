//! The measurements of `benches/inside.rs`, which need the crate's insides.

use std::sync::Arc;
use std::time::{Duration, Instant};

use app::bench::{frame_times, search_frame_time};
use generate::Family;
use model::Scenario;
use solve::{Control, LpSolver, Method, Outcome, Request, Status, TraceNode, solve};

const WATCHED_NODES: u64 = 10_000_000;

fn generated(family: Family, jobs: usize, machines: i64) -> Result<Arc<Scenario>, String> {
    family
        .generate(jobs, &[("machines".to_owned(), machines)], 1)
        .map(Arc::new)
}

/// Solves until `is_enough`. Returns the outcome, how long it took to get that far, and how long to stop.
fn solve_until(
    scenario: &Arc<Scenario>,
    request: &Request,
    is_enough: impl Fn(&Outcome) -> bool,
) -> Result<(Outcome, Duration, Duration), String> {
    let (control, began, mut stopped) = (Arc::new(Control::default()), Instant::now(), None);
    let outcome = solve(scenario, request, &control, &mut |outcome| {
        if is_enough(outcome) {
            stopped.get_or_insert_with(Instant::now);
            control.stop();
        }
    })
    .map_err(|error| error.to_string())?;
    let stopped = stopped.unwrap_or_else(Instant::now);
    Ok((outcome, stopped - began, stopped.elapsed()))
}

/// Prints each measurement as a row of a Markdown table.
pub fn run() -> Result<(), String> {
    let row =
        |name: &str, time: Duration| println!("| {name} | {:.1} ms |", time.as_secs_f64() * 1e3);
    println!("| Measure | Figure |\n|---|---|");
    let crowded = generated(Family::Plain, 20_000, 500)?;
    let mut planned = Scenario::clone(&crowded);
    planned.plans.extend(
        solve_until(&crowded, &Request::default(), |_| false)?
            .0
            .plan("Best plan", &crowded),
    );
    for (view, time) in frame_times(planned) {
        row(
            &format!("A frame, 20,000 jobs on 500 machines: {view}"),
            time,
        );
    }

    let gates = generated(Family::Gates, 2000, 150)?;
    row(
        "First plan, 2,000 flights on 150 gates",
        solve_until(&gates, &Request::default(), |outcome| {
            outcome.objective.is_some()
        })?
        .1,
    );
    row(
        "Stop, in the same search",
        solve_until(&gates, &Request::default(), |outcome| outcome.seconds > 1.0)?.2,
    );

    // The quickest nodes of any search, where watching weighs the most.
    let hard = Arc::new(Family::Tardy.generate(80, &[], 1)?);
    let (mut fastest, mut watched) = ([0.0f64; 2], None);
    for watch in [false, true].repeat(3) {
        let request = Request {
            method: Method::BranchBound,
            watch,
            ..Request::default()
        };
        let outcome = solve_until(&hard, &request, |outcome| outcome.nodes >= WATCHED_NODES)?.0;
        fastest[usize::from(watch)] =
            fastest[usize::from(watch)].max(outcome.nodes as f64 / outcome.seconds);
        watched = Some(outcome);
    }
    let watched = watched.ok_or("no search ran")?;
    let kept = watched.trace.as_ref().map_or(0, |trace| trace.nodes.len());
    println!(
        "| Speed lost by watching {} nodes | {:.1}% |",
        watched.nodes,
        100.0 * (1.0 - fastest[1] / fastest[0])
    );
    println!(
        "| Tree kept for display | {kept} nodes, {:.1} MB |",
        (kept * size_of::<TraceNode>()) as f64 / 1e6
    );
    row(
        "A frame of that tree",
        search_frame_time(Scenario::clone(&hard), watched),
    );
    Ok(())
}

/// Prints how often, and how soon, `auto` proves the cases with limits and with classes on each solver of linear programs.
pub fn simplex() -> Result<(), String> {
    const SEEDS: u64 = 5;
    let cases: [(Family, usize, &[_]); 7] = [
        (Family::Work, 500, &[("machines", 20), ("arrivals", 2)]),
        (Family::Spread, 250, &[("machines", 10), ("arrivals", 2)]),
        (Family::Both, 250, &[("machines", 10), ("arrivals", 2)]),
        (Family::Licence, 300, &[("classes", 4), ("load", 120)]),
        (Family::Licence, 300, &[("classes", 5), ("load", 100)]),
        (Family::General, 250, &[("machines", 10), ("arrivals", 2)]),
        (Family::Gates, 400, &[("machines", 40)]),
    ];
    println!("| Case | Own simplex | HiGHS |\n|---|---|---|");
    for (family, jobs, parameters) in cases {
        let parameters = Vec::from_iter(parameters.iter().map(|&(name, at)| (name.to_owned(), at)));
        let named = parameters.iter().map(|(name, at)| format!(" {name}={at}"));
        print!(
            "| `{} jobs={jobs}{}` |",
            family.key(),
            String::from_iter(named)
        );
        for lp_solver in [LpSolver::Own, LpSolver::Highs] {
            let (mut request, mut proved, mut logs) = (Request::default(), 0, 0.0);
            (request.lp_solver, request.time_limit) = (lp_solver, Request::COMPARE_LIMIT);
            for seed in 1..=SEEDS {
                let scenario = Arc::new(family.generate(jobs, &parameters, seed)?);
                let outcome = solve_until(&scenario, &request, |_| false)?.0;
                proved += u32::from(outcome.status() == Status::Optimal);
                logs += outcome.seconds.ln();
            }
            print!(
                " {proved} of {SEEDS}, {:.3} s |",
                (logs / SEEDS as f64).exp()
            );
        }
        println!();
    }
    Ok(())
}
