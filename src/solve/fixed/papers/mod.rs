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

use super::part::{Part, Reporting, Totals};
use super::problem::{Problem, Scoring, alike_machines, compile};
use crate::model::{FixedGoal, FixedScenario, Rule};
use crate::solve::sink::Sink;
use crate::solve::{Method, Refusal, Request, Setting};

/// Any other rule is refused.
fn known_rules(method: Method) -> &'static [Rule] {
    use Rule::{
        Blocks, Buffer, Classes, Fits, Hours, MachineCosts, Pins, Required, SpreadLimit,
        WorkingLimit,
    };
    match method {
        Method::FirstFit => &[
            Classes,
            Fits,
            Hours,
            Buffer,
            MachineCosts,
            Required,
            Pins,
            WorkingLimit,
            SpreadLimit,
            Blocks,
        ],
        Method::Greedy => &[
            Classes,
            Fits,
            Hours,
            Buffer,
            Required,
            Pins,
            WorkingLimit,
            SpreadLimit,
            Blocks,
        ],
        Method::Flow => &[Classes, Fits, Hours, Buffer, MachineCosts, Required, Pins],
        Method::Lagrange | Method::LagrangeDescent => &[Classes, Fits, Hours, Buffer],
        Method::Beam => &[Classes, Fits, Hours, Buffer, WorkingLimit],
        Method::TwoPhase => &[Classes, Fits, Hours, Buffer, SpreadLimit],
        Method::BranchBound => &[Classes, Fits, Hours, Buffer, WorkingLimit, SpreadLimit],
        Method::Auto | Method::Heuristic | Method::Dp => &[],
    }
}

/// Says why `scenario` is beyond `method`, if it is.
pub fn accepts(method: Method, scenario: &FixedScenario) -> Result<(), Refusal> {
    Scoring::main_goal(scenario, None)?;
    let (rules, known) = (scenario.rules_in_use(), known_rules(method));
    let words = || Box::new(scenario.words.clone());
    let needed = match method {
        Method::Beam => Some(Rule::WorkingLimit),
        Method::TwoPhase => Some(Rule::SpreadLimit),
        _ => None,
    };
    if let Some(rule) = needed.filter(|rule| !rules.contains(rule)) {
        return Err(Refusal::MissingRule(rule, words()));
    } else if scenario.goal == FixedGoal::Machines && !known.contains(&Rule::MachineCosts) {
        return Err(Refusal::OnlyMostValue);
    } else if let Some(rule) = Rule::first_unknown(&rules, known) {
        return Err(Refusal::UnknownRule(rule, words()));
    }
    let limits = [Rule::WorkingLimit, Rule::SpreadLimit]
        .iter()
        .filter(|rule| rules.contains(rule))
        .count();
    let is_unalike = || alike_machines(scenario, None).len() > 1;
    let machines = scenario.words.machine.many.clone();
    match method {
        Method::Flow | Method::Beam | Method::TwoPhase if is_unalike() => {
            Err(Refusal::Unalike { machines })
        }
        Method::BranchBound if limits == 2 => Err(Refusal::BothLimits),
        Method::BranchBound if limits == 1 && is_unalike() => {
            Err(Refusal::UnalikeWithLimit { machines })
        }
        _ => Ok(()),
    }
}

fn has_limits(problem: &Problem) -> bool {
    problem.pools.iter().any(|pool| pool.terms.has_limit())
}

pub fn run(scenario: &FixedScenario, request: &Request, sink: &Sink) {
    let Ok(mut scoring) = Scoring::main_goal(scenario, None) else {
        return;
    };
    let Some(problem) = compile(&mut scoring, request.memory, sink) else {
        return;
    };
    let is_split = request.method == Method::BranchBound
        && request.settings.is_on(Setting::Split)
        && !has_limits(&problem);
    let problems = if is_split {
        problem.split()
    } else {
        vec![problem]
    };
    let has_bound = matches!(
        request.method,
        Method::Flow | Method::Lagrange | Method::LagrangeDescent | Method::BranchBound
    );
    let totals = Totals::new(
        sink,
        &scoring,
        &problems,
        Reporting {
            has_bound,
            ..Reporting::default()
        },
    );
    let parts = Part::all(&problems, &totals);
    match (request.method, &parts[..]) {
        (Method::BranchBound, parts) => searches::run(parts, request),
        (Method::FirstFit, [part]) => greedy::first_fit(part),
        (Method::Flow, [part]) => alike::run(part, request),
        (Method::Lagrange | Method::LagrangeDescent, [part]) => lagrange::run(part, request),
        (Method::Beam, [part]) => beam::run(part, request),
        (Method::TwoPhase, [part]) => two_phase::run(part, request),
        (Method::Greedy, [part]) => greedy::run(part),
        (method, _) => unreachable!("{method:?} is no published method for fixed times"),
    }
}
