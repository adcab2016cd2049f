//! With travel, which of a pool's chosen candidates follow each other: the cheapest paths that cover them, by min-cost flow.

use super::Candidate;
use crate::flexible::instance::{Instance, PoolIndex};
use crate::numeric::min_cost_flow::Flow;

/// Every pair gets an arc, so more candidates than this are not chained.
const MOST_CANDIDATES: usize = 1500;

/// Gives a machine to as many of the `candidates` on `pool` as can have one, at the least cost and then with the most slack.
/// They must be in order of start.
pub fn chain(instance: &Instance, pool: PoolIndex, candidates: &mut [Candidate]) {
    let own = Vec::from_iter((0..candidates.len()).filter(|&at| {
        candidates[at].machine.is_none() && candidates[at].parts(instance).1.pool == pool
    }));
    let (machines, margin) = (&instance.shop.pools[pool].machines, instance.shop.margin);
    if own.is_empty() || own.len() > MOST_CANDIDATES || machines.len() == 1 {
        return;
    }
    let held = |at: usize| {
        let (job, slot) = candidates[at].parts(instance);
        job.occupies(&instance.shop.pools[pool], slot, candidates[at].first)
    };
    let per_cost = 1 + own.len() as i128 * i128::from(margin.map_or(0, |margin| margin.penalty(0)));
    let dearest = instance
        .shop
        .journeys
        .as_ref()
        .map_or(0, |journeys| journeys.dearest);
    let bonus = per_cost * (own.len() as i128 + 1) * i128::from(dearest + instance.cost(pool) + 1);
    // The start of the candidate at each position is an odd node, and its end the next.
    let sink = 2 * own.len() + 1;
    let mut flow = Flow::new(sink + 1);
    for (position, &first) in own.iter().enumerate() {
        let (start, end) = (2 * position + 1, 2 * position + 2);
        flow.add_arc(0, start, 1, per_cost * i128::from(instance.cost(pool)));
        flow.add_arc(start, end, 1, -bonus);
        flow.add_arc(end, sink, 1, 0);
        for (later, &second) in own.iter().enumerate().skip(position + 1) {
            let Some(journey) = instance.journey(candidates[first].job, candidates[second].job)
            else {
                continue;
            };
            let slack = held(second).0 - held(first).1 - journey.time;
            if slack >= 0 {
                let penalty = margin.map_or(0, |margin| margin.penalty(slack));
                flow.add_arc(
                    end,
                    2 * later + 1,
                    1,
                    per_cost * i128::from(journey.cost) + i128::from(penalty),
                );
            }
        }
    }
    for _ in machines {
        if flow.send(Some(0)).is_none() {
            break;
        }
    }
    for (path, &machine) in flow.into_paths().into_iter().zip(machines) {
        for node in path.into_iter().filter(|node| node % 2 == 0) {
            candidates[own[node / 2 - 1]].machine = Some(machine);
        }
    }
}
