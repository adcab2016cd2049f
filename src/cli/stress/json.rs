//! What `stress --json` prints. Scripts rely on it: add fields freely, and change none.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Tested;
use crate::cli::json::{self, Exact, Moment};
use model::FixedScenario;
use stress::{Difference, Figures, Link, Risk, Spread, StressTest};

#[derive(Serialize)]
struct Stressed<'a> {
    runs: usize,
    seed: u64,
    #[serde(flatten)]
    own: Fared<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    against: Option<Fared<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<Paired>,
    assumptions: &'a [String],
}

#[derive(Serialize)]
struct Fared<'a> {
    plan: &'a str,
    placed: usize,
    #[serde(flatten)]
    figures: BTreeMap<&'static str, Figure>,
    handovers: Vec<Risky<'a>>,
}

#[derive(Serialize)]
struct Paired {
    #[serde(flatten)]
    figures: BTreeMap<&'static str, Figure>,
    fewer_clashes: f64,
    more_clashes: f64,
}

#[derive(Serialize)]
struct Figure {
    mean: f64,
    p5: f64,
    p95: f64,
    standard_error: f64,
}

#[derive(Serialize)]
struct Risky<'a> {
    from: &'a str,
    to: &'a str,
    /// `machine`, `neighbour` or `resource`.
    through: &'static str,
    /// The machine of `from`, or the resource.
    name: &'a str,
    start: Moment,
    slack: Exact,
    chance: f64,
}

pub fn text(
    scenario: &FixedScenario,
    test: &StressTest,
    own: &Tested,
    other: Option<&Tested>,
    assumptions: &[String],
) -> String {
    let difference = other.map(|other| own.report.less(&other.report));
    json::text(&Stressed {
        runs: own.report.runs.len(),
        seed: test.seed,
        own: fared(scenario, own),
        against: other.map(|other| fared(scenario, other)),
        difference: difference.map(paired),
        assumptions,
    })
}

fn fared<'a>(scenario: &'a FixedScenario, tested: &'a Tested) -> Fared<'a> {
    let risky = |&Risk { handover, chance }| {
        let machine = &scenario.machines[handover.from.machine].name;
        let (through, name) = match handover.link {
            Link::Machine => ("machine", machine),
            Link::Neighbour => ("neighbour", machine),
            Link::Resource(id) => ("resource", &scenario.resources[id].name),
        };
        Risky {
            from: scenario.job_name(handover.from.job),
            to: scenario.job_name(handover.to.job),
            through,
            name,
            start: Moment(scenario.clock, handover.to.period.start),
            slack: Exact(scenario.length_score(handover.slack)),
            chance: rounded(chance),
        }
    };
    Fared {
        plan: &tested.name,
        placed: tested.placed,
        figures: figures(tested.report.figures),
        handovers: tested
            .report
            .risks
            .iter()
            .filter(|risk| risk.chance > 0.0)
            .map(risky)
            .collect(),
    }
}

fn paired(difference: Difference) -> Paired {
    Paired {
        figures: figures(difference.figures),
        fewer_clashes: rounded(difference.fewer_clashes),
        more_clashes: rounded(difference.more_clashes),
    }
}

fn figures(figures: Figures<Spread>) -> BTreeMap<&'static str, Figure> {
    let figure = |spread: Spread| Figure {
        mean: rounded(spread.mean),
        p5: rounded(spread.low),
        p95: rounded(spread.high),
        standard_error: rounded(spread.error),
    };
    figures
        .named()
        .map(|(name, spread)| (name, figure(spread)))
        .into()
}

fn rounded(number: f64) -> f64 {
    (number * 1e6).round() / 1e6
}
