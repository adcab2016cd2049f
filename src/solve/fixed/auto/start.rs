//! Plans and bounds that cost next to nothing, and the flow that solves alike machines outright.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::model::{Assignment, MachineId};
use crate::solve::fixed::board::Board;
use crate::solve::fixed::certificate::{Certificate, ExactPrices};
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::problem::{Candidate, Lane, Problem};

/// Whatever still holds of the `earlier` plan, then first fit.
pub fn first_plan(board: &Board, earlier: Option<&Assignment>) {
    let problem = board.problem;
    if let Some(earlier) = earlier {
        let mut lanes = Lanes::empty(problem);
        let machines = problem
            .groups
            .iter()
            .flat_map(|group| group.machines.iter().copied());
        let lane_of: rustc_hash::FxHashMap<MachineId, usize> = machines.zip(0..).collect();
        for required in [true, false] {
            for (job, work) in problem
                .jobs
                .iter()
                .enumerate()
                .filter(|(_, work)| work.required == required)
            {
                let lane = earlier
                    .machine_of(work.id)
                    .and_then(|machine| lane_of.get(&machine).copied());
                let is_kept = lane.is_some_and(|lane| {
                    problem
                        .pick(lanes.all()[lane].group, job)
                        .is_some_and(|pick| lanes.try_insert(lane, pick))
                });
                if required && !is_kept {
                    lanes.place(job);
                }
            }
        }
        lanes.fill();
        board.offer_lanes(&lanes);
    }
    let mut lanes = Lanes::empty(problem);
    lanes.fill();
    board.offer_lanes(&lanes);
    board.prove(fleet_bound(problem), Some(Certificate::Counting));
}

/// The jobs with the most worth for their length go first.
pub fn densest_first(board: &Board) {
    let problem = board.problem;
    let density = |job: usize| {
        problem.worth_range(job).1 as f64 / (problem.jobs[job].end - problem.jobs[job].start) as f64
    };
    let mut order: Vec<(bool, f64, usize)> = (0..problem.jobs.len())
        .map(|job| (problem.jobs[job].required, density(job), job))
        .collect();
    order.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut lanes = Lanes::empty(problem);
    order
        .into_iter()
        .take_while(|_| !board.sink.is_over())
        .for_each(|(.., job)| lanes.place(job));
    board.offer_lanes(&lanes);
}

/// Every job at its best worth, less the cheapest machines that the required jobs need; very low if there are too few.
fn fleet_bound(problem: &Problem) -> i64 {
    let mut costs: Vec<i64> = problem
        .groups
        .iter()
        .flat_map(|group| std::iter::repeat_n(group.rules.cost, group.count()))
        .collect();
    costs.sort_unstable();
    costs
        .get(..machines_needed(problem))
        .map_or(i64::MIN, |cheapest| {
            problem.score_range().1 - cheapest.iter().sum::<i64>()
        })
}

/// A number of machines that the required jobs cannot do with fewer than, taking every machine to be the most able.
///
/// One count is their total length over the working limit. The other opens a shift whenever more jobs run than shifts
/// are open, and keeps it for the spread limit: no set of shifts covers the same demand with fewer.
pub fn machines_needed(problem: &Problem) -> usize {
    let rules = || problem.groups.iter().map(|group| group.rules);
    let loosest = |limits: &mut dyn Iterator<Item = Option<i64>>| {
        limits
            .map(|limit| limit.unwrap_or(i64::MAX))
            .max()
            .unwrap_or(i64::MAX)
    };
    let (work, spread) = (
        loosest(&mut rules().map(|rules| rules.max_work)),
        loosest(&mut rules().map(|rules| rules.max_spread)),
    );
    let buffer = rules().map(|rules| rules.buffer).min().unwrap_or(0);
    let required = || problem.jobs.iter().filter(|job| job.required);

    let (mut running, mut shifts, mut opened) = (BinaryHeap::new(), VecDeque::<i64>::new(), 0);
    let mut jobs = required().peekable();
    while let Some(now) = jobs
        .peek()
        .map(|job| job.start)
        .into_iter()
        .chain(shifts.front().copied().filter(|&end| end < i64::MAX))
        .min()
    {
        running.extend(
            std::iter::from_fn(|| jobs.next_if(|job| job.start <= now))
                .map(|job| Reverse(job.end + buffer)),
        );
        while running.peek().is_some_and(|&Reverse(end)| end <= now) {
            running.pop();
        }
        shifts.drain(..shifts.partition_point(|&end| end <= now));
        opened += running.len().saturating_sub(shifts.len());
        shifts.resize(
            shifts.len().max(running.len()),
            if spread == i64::MAX {
                spread
            } else {
                now + spread + buffer
            },
        );
    }
    let total: u128 = required().map(|job| (job.end - job.start) as u128).sum();
    opened.max(total.div_ceil(work.max(1) as u128) as usize)
}

/// Whether [`solve_by_flow`] applies: one group, no limits, no blocks.
pub fn is_flow(problem: &Problem) -> bool {
    problem.groups.len() == 1 && !problem.has_limits() && problem.rows == problem.jobs.len()
}

pub fn solve_by_flow(board: &Board) {
    let (problem, group) = (board.problem, &board.problem.groups[0]);
    // A required job outweighs any difference in score, so the flow places them all if that can be done.
    let (floor, ceiling) = problem.score_range();
    let bonus: Vec<i128> = problem
        .jobs
        .iter()
        .map(|job| {
            if job.required {
                i128::from(ceiling - floor) + 1
            } else {
                0
            }
        })
        .collect();
    let interval =
        |c: &Candidate| Interval::of(c, group, i128::from(c.worth) + bonus[c.job as usize]);
    let mut flow = Flow::new(&group.candidates.iter().map(interval).collect::<Vec<_>>());
    let (cost, mut in_use) = (i128::from(group.rules.cost), 0);
    while in_use < group.count() && !board.sink.is_over() && flow.add_machine(cost) {
        in_use += 1;
    }
    let lanes: Vec<Lane> = group
        .spread_out(flow.picks())
        .map(|picks| Lane { group: 0, picks })
        .collect();
    let mut lanes = Lanes::holding(problem, &lanes);
    lanes.fill();
    board.offer_lanes(&lanes);
    if !board.sink.is_over() {
        let bound = flow.weight - cost * in_use as i128 - bonus.iter().sum::<i128>();
        let rows = bonus.into_iter().map(|bonus| -bonus).collect();
        let prices = ExactPrices {
            scale: 1,
            rows,
            candidates: vec![flow.prices()],
        };
        board.prove(
            bound.max(i64::MIN.into()) as i64,
            Some(Certificate::Exact(prices)),
        );
    }
}
