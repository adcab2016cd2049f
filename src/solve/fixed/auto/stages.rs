//! The goals, one after another: the scenario's own, then the fewest changes.
//!
//! Each stage has a problem, a score and a bound of its own. A later one starts from the plan and the bounds of the one
//! before, and never gives up any of its goal. The first stage knows nothing of the earlier plan unless moves cost
//! something, so alike machines stay pooled there.

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::bounds::{self, counting};
use super::{clash, plans, workers};
use crate::fixed::part::{Part, Reporting, Totals};
use crate::fixed::problem::{Problem, Scoring, compile};
use crate::sink::Sink;
use crate::stage::{Handover, LaterGoal};
use crate::{Refusal, Replan, Request, Technique};
use model::{FixedScenario, JobId, Schedule, Stays};

/// What the main goal hands on to the next stage.
struct Reached {
    /// The best plan of each part that has one.
    stays: Stays,
    /// For the jobs of each part, a bound on its score.
    bounds: FxHashMap<Vec<JobId>, i64>,
    has_plan: bool,
    is_proved: bool,
}

/// Returns what there is to hand on, if second goals are to follow.
pub fn run(scenario: &FixedScenario, request: &Request, sink: &Sink) -> Option<Handover> {
    let (goals, mut reached) = (
        request.later_goals(scenario),
        main_goal(scenario, request, sink)?,
    );
    let replan = request
        .replan
        .as_ref()
        .filter(|_| goals[0] == LaterGoal::FewestChanges);
    if let Some(replan) = replan {
        reached = fewest_changes(scenario, replan, &reached, request, sink)?;
    }
    reached.has_plan.then_some(Handover {
        stays: reached.stays,
        is_proved: reached.is_proved,
        goals_done: 1 + usize::from(replan.is_some()),
    })
}

/// `None` if no later stage is to follow.
fn main_goal(scenario: &FixedScenario, request: &Request, sink: &Sink) -> Option<Reached> {
    let (scoring, problems) = prepare(
        Scoring::main_goal(scenario, request.replan.as_ref()),
        request,
        sink,
    )?;
    let is_last = request.later_goals(scenario).is_empty();
    // A later stage can improve on this goal too, so nothing is lost if the time is shared.
    let ends_at = Instant::now()
        .checked_add(request.time_for(0, scenario, sink.time_left()))
        .filter(|_| !is_last);
    let reporting = Reporting {
        has_bound: true,
        may_finish: is_last && !request.watch,
        ends_at,
    };
    let totals = Totals::new(sink, &scoring, &problems, reporting);
    let parts = Part::all(&problems, &totals);

    let earlier = request.replan.as_ref().map(|replan| &replan.from);
    let start = earlier.or(request.start.as_ref().and_then(Schedule::stays));
    begin(&parts, start.as_slice(), sink);
    let has_plans = search(&parts, request, sink);
    (has_plans && !is_last && !sink.is_over()).then(|| Reached::of(scenario, &parts))
}

/// `None` if no later stage is to follow.
fn fewest_changes(
    scenario: &FixedScenario,
    replan: &Replan,
    reached: &Reached,
    request: &Request,
    sink: &Sink,
) -> Option<Reached> {
    let (scoring, problems) = prepare(Scoring::fewest_changes(scenario, replan), request, sink)?;
    let is_last = request.later_goals(scenario).len() == 1;
    let ends_at = Instant::now()
        .checked_add(request.time_for(1, scenario, sink.time_left()))
        .filter(|_| !is_last || request.later_limit.is_some());
    let reporting = Reporting {
        has_bound: true,
        may_finish: is_last,
        ends_at,
    };
    let totals = Totals::new(sink, &scoring, &problems, reporting);
    let parts = Part::all(&problems, &totals);

    // The plan that was reached comes first, so that nothing worse is ever reported.
    begin(
        &parts,
        &[&replan.matched(scenario, &reached.stays), &replan.from],
        sink,
    );
    for part in &parts {
        let _doing = sink.doing(Technique::Counting);
        if let Some(&main_bound) = reached.bounds.get(&jobs_of(part.problem)) {
            bounds::tighten_changes(part, scoring.per_step(), main_bound, &replan.from);
        }
    }
    // The search that is worth watching is the one for the main goal.
    search(
        &parts,
        &Request {
            watch: false,
            ..request.clone()
        },
        sink,
    );
    (!is_last && !sink.is_over()).then(|| Reached::of(scenario, &parts))
}

/// The independent problems of one stage; or `None`, once `sink` has been told why there are none.
fn prepare<'a>(
    scoring: Result<Scoring<'a>, Refusal>,
    request: &Request,
    sink: &Sink,
) -> Option<(Scoring<'a>, Vec<Problem>)> {
    let mut scoring = scoring
        .map_err(|refusal| sink.remark(refusal.to_string()))
        .ok()?;
    let problems = compile(&mut scoring, request.memory, sink)?.split();
    Some((scoring, problems))
}

/// Gives each part a plan and a bound that cost next to nothing.
fn begin(parts: &[Part], starts: &[&Stays], sink: &Sink) {
    let each = |technique, work: &dyn Fn(&Part)| {
        let _doing = sink.doing(technique);
        for part in parts.iter().take_while(|_| !sink.is_over()) {
            work(part);
        }
    };
    for start in starts {
        each(Technique::EarlierPlan, &|part| {
            plans::repair(part, |job| start.machine_of(job))
        });
    }
    each(Technique::FirstFit, &plans::first_fit);
    each(Technique::Counting, &counting::prove);
}

/// Says false if it is proved that there is no plan.
fn search(parts: &[Part], request: &Request, sink: &Sink) -> bool {
    workers::work(parts, request);
    let infeasible = parts.iter().find(|part| part.is_infeasible());
    if let Some(part) = infeasible {
        clash::narrow(part.problem, request, sink);
    }
    infeasible.is_none()
}

impl Reached {
    fn of(scenario: &FixedScenario, parts: &[Part]) -> Self {
        let mut reached = Self {
            stays: Stays::default(),
            bounds: FxHashMap::default(),
            has_plan: parts.iter().all(|part| part.best().is_some()),
            is_proved: parts
                .iter()
                .all(|part| part.score() >= part.checked_bound()),
        };
        for part in parts {
            reached
                .bounds
                .insert(jobs_of(part.problem), part.checked_bound());
            let Some(best) = part.best() else { continue };
            for (job, machine) in part.problem.placements(&best.lanes) {
                reached.stays.add(scenario.stay(job, machine));
            }
        }
        reached
    }
}

fn jobs_of(problem: &Problem) -> Vec<JobId> {
    problem.jobs.iter().map(|job| job.id).collect()
}
