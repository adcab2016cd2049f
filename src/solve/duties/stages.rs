//! The goals, one after another: the scenario's own, then the fewest changes under an exact penalty for giving it up.

use rustc_hash::FxHashSet;

use super::greedy::Starts;
use super::problem::Problem;
use super::standing::Standing;
use super::{clash, workers};
use crate::fixed::Scoring;
use crate::sink::Sink;
use crate::stage::{Handover, LaterGoal};
use crate::{Refusal, Request, Technique};
use model::{FixedScenario, Schedule, Stays};

/// What one stage hands on to the next.
struct Reached {
    stays: Stays,
    bound: i64,
    is_proved: bool,
}

/// Returns what there is to hand on, if second goals are to follow.
pub fn run(scenario: &FixedScenario, request: &Request, sink: &Sink) -> Option<Handover> {
    let (goals, replan) = (request.later_goals(scenario), request.replan.as_ref());
    let mut reached = stage(Scoring::main_goal(scenario, replan), None, request, sink)?;
    // As a courtesy the changes come last, which is next if there are no second goals.
    let replan = replan.filter(|_| goals.first() == Some(&LaterGoal::FewestChanges));
    if let Some(replan) = replan {
        reached = stage(
            Scoring::fewest_changes(scenario, replan),
            Some(&reached),
            request,
            sink,
        )?;
    }
    let goals_done = 1 + usize::from(replan.is_some());
    (goals_done <= goals.len()).then_some(Handover {
        stays: reached.stays,
        is_proved: reached.is_proved,
        goals_done,
    })
}

/// `None` if there is no plan to hand on, or no time.
fn stage(
    scoring: Result<Scoring, Refusal>,

    before: Option<&Reached>,
    request: &Request,
    sink: &Sink,
) -> Option<Reached> {
    let scoring = scoring
        .map_err(|refusal| sink.remark(refusal.to_string()))
        .ok()?;
    let (scenario, position) = (scoring.scenario, usize::from(before.is_some()));
    let Some(mut problem) = Problem::new(&scoring, request.memory) else {
        let budget = request.memory >> 20;
        sink.remark(format!("There are too many pairs of jobs that can follow each other for the memory budget of {budget} MB."));
        return None;
    };
    if let Some(job) = problem
        .job_indices()
        .find(|&job| problem.jobs[job].required && problem.worths(job).next().is_none())
    {
        sink.clash(vec![problem.jobs[job].id]);
        return None;
    }
    let main_bound = before.map(|before| before.bound * scoring.per_step());
    if let Some(bound) = main_bound {
        problem.fewest = problem
            .fewest
            .max(machines_behind(&problem, bound, scoring.per_step()));
    }
    sink.begin(scoring.purpose(), 1);
    let left = sink.time_left();
    let mut standing = Standing::new(
        &problem,
        Some(&scoring),
        sink,
        left.saturating_sub(request.time_for(position, scenario, left)),
    );
    standing.may_finish = position == request.later_goals(scenario).len() && !request.watch;
    let replan = request.replan.as_ref();
    let starts = match before.zip(replan) {
        Some((before, replan)) => Starts::later(
            &problem,
            &replan.matched(scenario, &before.stays),
            &replan.from,
        ),
        None => Starts::first(
            &problem,
            replan
                .map(|replan| &replan.from)
                .or(request.start.as_ref().and_then(Schedule::stays)),
        ),
    };
    if let Some(bound) = main_bound {
        let _doing = sink.doing(Technique::EarlierPlan);
        standing.offer(starts.drafts[0].clone());
        let _doing = sink.doing(Technique::Counting);
        standing
            .tighten(bound + scoring.per_step() - 1 - least_changes(scenario, &problem, &starts));
    }
    workers::work(&standing, &starts, request);
    if standing.is_infeasible() {
        clash::narrow(&problem, request, sink);
    }
    let stays = standing.stays(&standing.best().filter(|_| !sink.is_over())?);
    Some(Reached {
        stays,
        bound: standing.bound(),
        is_proved: standing.is_closed(),
    })
}

/// Where only machines count towards the main goal, its bound says how many a plan has.
fn machines_behind(problem: &Problem, main_bound: i64, per_step: i64) -> usize {
    let dearest = problem
        .pools
        .iter()
        .map(|pool| pool.cost)
        .max()
        .unwrap_or(0);
    let has_other_gains = problem.journeys.dearest > 0
        || problem
            .job_indices()
            .flat_map(|job| problem.worths(job))
            .any(|worth| !(0..per_step).contains(&worth));
    if has_other_gains || dearest == 0 {
        0
    } else {
        ((-main_bound).max(0) as u64).div_ceil(dearest as u64) as usize
    }
}

/// Each machine whose earlier duty is no longer legal has to lose a job. With travel, gaining one can mend it as well, so
/// then it is only sure that some job moves, and only if all were placed.
fn least_changes(scenario: &FixedScenario, problem: &Problem, starts: &Starts) -> i64 {
    let Some(earlier) = starts.kept else { return 0 };
    let fitting = FxHashSet::from_iter(
        starts
            .earlier
            .iter()
            .flat_map(|duty| &duty.jobs)
            .map(|&job| problem.jobs[job].id),
    );
    let broken = FxHashSet::from_iter(
        earlier
            .placed_jobs()
            .filter(|job| !fitting.contains(job))
            .map(|job| earlier.machine_of(job)),
    );
    if scenario.travel.is_empty() {
        broken.len() as i64
    } else {
        i64::from(!broken.is_empty() && earlier.placed_jobs().count() == scenario.jobs.len())
    }
}
