//! A relaxation that forgets limits and breaks, and takes every machine to be the most able: a min-cost flow.
//!
//! Each machine is one unit of flow through the [`Network`]. A required job earns a bonus that outweighs all else. For
//! alike machines without limits, nothing is relaxed, and the flow is the best plan. Its potentials price each job, for the
//! certificate.

use typed_index_collections::{TiVec, ti_vec};

use super::Part;
use super::certificate::Certificate;
use super::network::{ArcKind, Network, Terms};
use super::problem::{Duty, Job, Problem};
use crate::engine::exact::whole;
use crate::engine::formulation::Formulation;
use crate::engine::index::{JobIndex, Position};
use crate::numeric::min_cost_flow::Flow;

/// Each job has three nodes, after the source: its place in the queue, its start and its end.
const QUEUE: usize = 1;
const START: usize = 2;
const END: usize = 3;

pub fn solve(part: &Part, memory: usize) {
    let (problem, demand) = (part.problem, part.problem.demand());
    let (floor, ceiling) = problem.score_range();
    let bonus = 2 * (i128::from(ceiling.max(0)) - i128::from(floor)) + 1;
    let Some(mut flow) = network(problem, bonus, demand.least_buffer(), memory) else {
        return;
    };
    let bonus_of = |job: &Job| if job.required { -bonus } else { 0 };
    let mut prices: TiVec<JobIndex, i128> = problem.jobs.iter().map(bonus_of).collect();
    let mut bound: i128 = prices.iter().sum();
    for (used, cost) in demand.machine_costs().into_iter().enumerate() {
        if part.is_done() {
            return;
        }
        match flow.send((used >= problem.fewest).then_some(-i128::from(cost))) {
            Some(unit) => bound -= unit + i128::from(cost),
            None => break,
        }
    }
    // An arc is charged to the job whose start or end it leaves, or else to the one that it leads to.
    for (from, to, price) in flow.prices() {
        let node = if from == 0 || from % 3 == QUEUE {
            to
        } else {
            from
        };
        prices[JobIndex::from((node - 1) / 3)] += price;
    }
    let certificate = Certificate {
        scale: 1,
        prices,
        ceilings: ti_vec![-flow.margin().unwrap_or(0); problem.pools.len()],
    };
    if problem.pools.len() == 1 {
        let job_at = |node: usize| (node % 3 == START).then(|| JobIndex::from(node / 3));
        let duty = |path: Vec<usize>| Duty {
            pool: Position::first(),
            jobs: path.into_iter().filter_map(job_at).collect(),
        };
        part.offer(flow.into_paths().into_iter().map(duty).collect());
    }
    part.note_bound("Min-cost flow", whole(bound, 1));
    part.prove(whole(bound, 1), certificate);
}

fn network(problem: &Problem, bonus: i128, buffer: i64, mut memory: usize) -> Option<Flow> {
    let ends = problem
        .job_indices()
        .map(|job| problem.soonest_end(job))
        .collect();
    let terms = Terms {
        buffer,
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
                node(
                    arc.to,
                    if arc.kind == ArcKind::Queue {
                        QUEUE
                    } else {
                        START
                    },
                ),
                1,
                arc.cost.into(),
            );
        }
    }
    Some(flow)
}
