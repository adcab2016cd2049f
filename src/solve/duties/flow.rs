//! A relaxation that forgets limits and breaks, and takes every machine to be the most able: a min-cost flow.
//!
//! Each machine is one unit of flow through the [`Network`]. A required job earns a bonus that outweighs all else. For
//! alike machines without limits, nothing is relaxed, and the flow is the best plan.

use super::counting::{least_buffer, machine_costs, soonest_end};
use super::network::{Gap, Network, Terms};
use super::problem::{Duty, Problem};
use super::standing::Standing;
use crate::fixed::{JobIndex, Position};
use crate::min_cost_flow::Flow;

/// Each job has three nodes, after the source: its place in the queue, its start and its end.
const QUEUE: usize = 1;
const START: usize = 2;
const END: usize = 3;

pub fn solve(standing: &Standing, memory: usize) {
    let problem = standing.problem;
    let bonus = 2 * (i128::from(problem.ceiling().max(0)) - i128::from(problem.floor())) + 1;
    let Some(mut flow) = network(problem, bonus, memory) else {
        return;
    };
    let mut bound = -bonus * problem.jobs.iter().filter(|job| job.required).count() as i128;
    for (used, cost) in machine_costs(problem).into_iter().enumerate() {
        if standing.is_done() {
            return;
        }
        match flow.send(|unit| used < problem.fewest || unit + i128::from(cost) < 0) {
            Some(unit) => bound -= unit + i128::from(cost),
            None => break,
        }
    }
    if problem.pools.len() == 1 {
        let job_at = |node: usize| (node % 3 == START).then(|| JobIndex::from(node / 3));
        let duty = |path: Vec<usize>| Duty {
            pool: Position::first(),
            jobs: path.into_iter().filter_map(job_at).collect(),
        };
        standing.offer(flow.into_paths().into_iter().map(duty).collect());
    }
    standing.note_root_bound("Min-cost flow", bound.max(i64::MIN.into()) as i64);
}

fn network(problem: &Problem, bonus: i128, mut memory: usize) -> Option<Flow> {
    let ends = problem
        .job_indices()
        .map(|job| soonest_end(problem, job))
        .collect();
    let terms = Terms {
        buffer: least_buffer(problem),
        min_break: 0,
    };
    let network = Network::new(&problem.jobs, ends, terms, &problem.journeys, &mut memory)?;
    let (node, sink) = (
        |job: JobIndex, kind: usize| 3 * job.position() + kind,
        3 * problem.jobs.len() + 1,
    );
    let mut flow = Flow::new(sink + 1);
    for job in problem.job_indices() {
        if let Some(next) = network.next_in_queue[job] {
            flow.add_arc(node(job, QUEUE), node(next, QUEUE), Flow::UNLIMITED, 0);
        }
        let Some(worth) = problem.worths(job).max() else {
            continue;
        };
        let gain = i128::from(worth) + if problem.jobs[job].required { bonus } else { 0 };
        flow.add_arc(0, node(job, START), 1, 0);
        flow.add_arc(node(job, QUEUE), node(job, START), 1, 0);
        flow.add_arc(node(job, START), node(job, END), 1, -gain);
        flow.add_arc(node(job, END), sink, 1, 0);
        for arc in network.arcs(job) {
            flow.add_arc(
                node(job, END),
                node(arc.to, if arc.gap == Gap::Queue { QUEUE } else { START }),
                1,
                arc.cost.into(),
            );
        }
    }
    Some(flow)
}
