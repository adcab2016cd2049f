//! A stress test as people read it on the terminal.

use super::Tested;
use crate::cli::terminal::{joined, table};
use model::{Clock, FixedScenario, Span, capitalised};
use stress::{Figures, Handover, Spread};

const RISKS_SHOWN: usize = 8;

pub fn text(
    scenario: &FixedScenario,
    own: &Tested,
    other: Option<&Tested>,
    assumptions: &[String],
) -> String {
    let runs = own.report.runs.len();
    let mut lines = vec![match runs {
        1 => "One run.".to_owned(),
        _ => {
            format!("The mean of {runs} runs, and in brackets the range of the middle 90% of them.")
        }
    }];
    let mut rows = vec![vec![String::new()]];
    for (name, _) in own.report.figures.named() {
        let has_unit = name != "clashes" && scenario.clock != Clock::Numbers;
        rows[0].push(capitalised(name) + if has_unit { " (min)" } else { "" });
    }
    for tested in [own].into_iter().chain(other) {
        rows.push(row(&tested.name, tested.report.figures, runs));
    }
    let difference = other.map(|other| own.report.less(&other.report));
    rows.extend(difference.map(|difference| row("Difference", difference.figures, runs)));
    lines.extend(table(rows));
    if let Some(difference) = difference.filter(|_| runs > 1) {
        lines.push(format!(
            "On the same draws, {} has fewer clashes in {:.0}% of the runs, and more in {:.0}%.",
            own.name,
            100.0 * difference.fewer_clashes,
            100.0 * difference.more_clashes
        ));
    }
    if let Some(other) = other.filter(|other| other.placed != own.placed) {
        let jobs = &scenario.words.job;
        lines.push(format!(
            "{} places {}, and {} places {}.",
            own.name,
            jobs.count(own.placed),
            other.name,
            other.placed
        ));
    }

    let risks = own
        .report
        .risks
        .iter()
        .take(RISKS_SHOWN)
        .filter(|risk| risk.chance > 0.0);
    let risks = Vec::from_iter(risks.map(|risk| risk_row(scenario, risk.handover, risk.chance)));
    if !risks.is_empty() {
        lines.extend([String::new(), format!("Riskiest handovers of {}", own.name)]);
        lines.extend(table(risks));
    }
    lines.extend([String::new(), "Assumptions".to_owned()]);
    lines.extend(assumptions.iter().map(|sentence| format!("  {sentence}")));
    joined(lines)
}

fn risk_row(scenario: &FixedScenario, handover: Handover, chance: f64) -> Vec<String> {
    let clock = scenario.clock;
    let slack = match handover.slack {
        slack if slack < Span::ZERO => format!("{} short", clock.span(Span::ZERO - slack)),
        slack => format!("{} to spare", clock.span(slack)),
    };
    vec![
        format!("{:3.0}%", 100.0 * chance),
        clock.time(handover.to.period.start),
        handover.describe(scenario),
        slack,
    ]
}

fn row(name: &str, figures: Figures<Spread>, runs: usize) -> Vec<String> {
    let number = |value: f64| ((value * 10.0).round() / 10.0 + 0.0).to_string();
    let cell = |(
        _,
        Spread {
            mean, low, high, ..
        },
    )| match runs {
        1 => number(mean),
        _ => format!("{} ({} to {})", number(mean), number(low), number(high)),
    };
    [name.to_owned()]
        .into_iter()
        .chain(figures.named().map(cell))
        .collect()
}
