//! The dual-cost heuristics H1 and H2 of Kroon, Salomon and Van Wassenhove (1995), section 3.

use super::bounds::flow_bound;
use super::greedy::first_fit;
use super::partial::Partial;
use super::relaxed::{Relaxed, SCALE};
use super::scope::has_required;
use crate::fixed::part::Part;
use crate::fixed::problem::{JobIndex, Position, Problem};
use crate::run::trace::{Recorder, Step};
use crate::{Method, Request, Setting, Technique, TraceKind};

/// Where the prices alone leave a required job out, those jobs go before all others.
fn offer_plan(part: &Part, relaxed: &Relaxed) {
    let (floor, ceiling) = part.problem.score_range();
    for urgency in [0.0, (ceiling - floor + 1) as f64] {
        let mut lanes = relaxed.plan(urgency);
        if has_required(part.problem) {
            lanes.fill();
        }
        part.offer_lanes(&lanes);
        if lanes.missing() == 0 {
            break;
        }
    }
}

/// Table 1 gives the first step by the load: 1 at 80%, 1.5 at 100%, 2 at 120%.
fn first_step(problem: &Problem) -> f64 {
    let work: f64 = problem
        .jobs
        .iter()
        .map(|job| (job.end - job.start) as f64)
        .sum();
    let horizon = problem
        .jobs
        .iter()
        .map(|job| job.end - problem.jobs[JobIndex::first()].start)
        .max()
        .unwrap_or(1);
    match work / horizon as f64 / problem.machine_count() as f64 {
        ..0.9 => 1.0,
        0.9..1.1 => 1.5,
        _ => 2.0,
    }
}

pub fn run(part: &Part, request: &Request) {
    let (problem, settings, jobs) = (part.problem, &request.settings, part.problem.jobs.len());
    let _doing = part.doing(Technique::Lagrangean);
    let mut recorder = Recorder::new(part.sink, TraceKind::Iterations, request.watch);
    let mut relaxed = Relaxed::new(problem);
    let mut step = Some(settings.get(Setting::StepSize))
        .filter(|&step| step > 0.0)
        .unwrap_or_else(|| first_step(problem));
    let (mut lowest, mut failures) = (i128::MAX, 0);
    offer_plan(part, &relaxed);
    if part.best().is_none() {
        let _doing = part.doing(Technique::FirstFit);
        part.offer_lanes(&first_fit(part));
    }
    part.note_bound("Flow without classes", flow_bound(&Partial::new(problem)));
    for iteration in 0..settings.count(Setting::IterationsPerJob) * jobs {
        relaxed.solve();
        failures = if relaxed.bound() < lowest {
            0
        } else {
            failures + 1
        };
        let is_due = |setting| failures > 0 && failures % settings.count(setting) == 0;
        if request.method == Method::LagrangeDescent && is_due(Setting::DescendAfter) {
            for _ in 0..settings.count(Setting::DescentSteps) {
                if part.sink.is_over() || !relaxed.descend() {
                    break;
                }
            }
        }
        step /= if is_due(Setting::HalveAfter) {
            2.0
        } else {
            1.0
        };
        if relaxed.bound() < lowest {
            lowest = relaxed.bound();
            match relaxed.certificate() {
                Some(certificate) => part.prove(in_scores(lowest), certificate),
                None => part.prove_by_search(in_scores(lowest)),
            }
        }
        part.note_root_bound(request.method.label());
        let slack = relaxed.slack();
        let norm = slack.norm();
        if iteration % settings.count(Setting::PlanEvery) == 0 || norm == 0.0 {
            offer_plan(part, &relaxed);
        }
        let (plan, bound) = (
            part.best().and(part.overall(part.score())),
            part.overall(in_scores(relaxed.bound())),
        );
        recorder.step(
            Step {
                number: iteration as u64 + 1,
                plan,
                bound,
                ..Step::default()
            },
            1,
        );
        let gap = (lowest - i128::from(part.score()) * SCALE) as f64;
        if !recorder.breathe()
            || part.is_done()
            || norm == 0.0
            || part.best().is_some() && gap < settings.get(Setting::StopGap) * lowest.abs() as f64
        {
            break;
        }
        relaxed.step(step * gap / norm, &slack);
    }
}

/// Rounded down.
fn in_scores(bound: i128) -> i64 {
    const FAR: i128 = 1 << 60;
    bound.div_euclid(SCALE).clamp(-FAR, FAR) as i64
}
