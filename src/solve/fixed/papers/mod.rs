//! The published methods for fixed times. `docs/methods.md` gives their sources and where they depart from them.

mod alike;
mod beam;
mod bounds;
mod dominance;
mod first_jobs;
mod greedy;
mod improve;
mod lagrange;
mod partial;
mod searches;
mod two_phase;

use super::board::{Board, Ledger, Reporting};
use super::compile::{alike_machines, compile};
use super::scoring::Scoring;
use crate::model::{Goal, Machine, Scenario};
use crate::solve::sink::Sink;
use crate::solve::{Method, Request, Setting};

/// Says which rule of `scenario` is beyond `method`, if one is.
pub fn accepts(method: Method, scenario: &Scenario) -> Result<(), String> {
    let scoring = Scoring::new(scenario, None)?;
    let (jobs, machines) = (&scenario.words.job.many, &scenario.words.machine.many);
    let any = |test: fn(&Machine) -> bool| scenario.machines.values().any(test);
    let (has_work, has_spread) = (
        any(|machine| machine.max_work.is_some()),
        any(|machine| machine.max_spread.is_some()),
    );
    let refuse = |applies: bool, cause: &str| {
        if applies {
            Err(cause.to_owned())
        } else {
            Ok(())
        }
    };
    let most_value = || {
        refuse(
            scenario.goal != Goal::Value,
            "it aims only at the most value",
        )
    };
    let unblocked = || {
        refuse(
            any(|machine| !machine.blocks.is_empty()),
            "it knows nothing of blocked neighbours",
        )
    };
    let optional = || {
        refuse(
            scenario.jobs.ids().any(|job| scenario.must_place(job)),
            &format!("it knows nothing of required or pinned {jobs}"),
        )
    };
    let alike = |when: &str| {
        refuse(
            alike_machines(scenario, &scoring).len() > 1,
            &format!("{when}it needs {machines} that are all alike"),
        )
    };
    let unlimited = || {
        refuse(
            has_work || has_spread,
            "it knows nothing of working or spread limits",
        )
    };
    let plain = || most_value().and(unblocked()).and(optional());
    match method {
        Method::Greedy => most_value(),
        Method::Flow => unblocked().and(unlimited()).and_then(|()| alike("")),
        Method::Lagrange | Method::LagrangeDescent => plain().and(unlimited()),
        Method::Beam => refuse(
            !has_work || has_spread,
            "it is for a working limit without a spread limit",
        )
        .and(plain())
        .and_then(|()| alike("")),
        Method::TwoPhase => refuse(
            has_work || !has_spread,
            "it is for a spread limit without a working limit",
        )
        .and(plain())
        .and_then(|()| alike("")),
        Method::BranchBound if has_work || has_spread => plain()
            .and(refuse(
                has_work && has_spread,
                "it takes a working limit or a spread limit, not both",
            ))
            .and_then(|()| alike("with a limit, ")),
        Method::BranchBound => plain(),
        _ => Ok(()),
    }
}

pub fn run(scenario: &Scenario, request: &Request, sink: &Sink) {
    let Some((problem, scoring)) = compile(scenario, request, sink) else {
        return;
    };
    let is_split = request.method == Method::BranchBound
        && request.settings.is_on(Setting::Split)
        && !problem.has_limits();
    let parts = if is_split {
        problem.split()
    } else {
        vec![problem]
    };
    let has_bound = matches!(
        request.method,
        Method::Flow | Method::Lagrange | Method::LagrangeDescent | Method::BranchBound
    );
    let ledger = Ledger::new(
        sink,
        &scoring,
        &parts,
        Reporting {
            has_bound,
            may_finish: false,
        },
    );
    let boards: Vec<Board> = parts
        .iter()
        .map(|part| Board::new(part, sink, Some(&ledger)))
        .collect();
    match (request.method, &boards[..]) {
        (Method::BranchBound, boards) => searches::run(boards, request),
        (Method::FirstFit, [board]) => greedy::first_fit(board),
        (Method::Flow, [board]) => alike::run(board, request),
        (Method::Lagrange | Method::LagrangeDescent, [board]) => lagrange::run(board, request),
        (Method::Beam, [board]) => beam::run(board, request),
        (Method::TwoPhase, [board]) => two_phase::run(board, request),
        (_, boards) => boards.iter().for_each(greedy::run),
    }
}
