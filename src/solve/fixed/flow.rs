//! The best set of intervals for alike machines without limits, by min-cost flow.
//!
//! Time is a chain of nodes. Each machine is one unit of flow along it, and each interval is an arc of capacity one
//! that skips ahead. Successive shortest paths add one machine at a time, and the result is exact after each. Moments
//! are merged where no interval could tell them apart, which is the graph compression of Kroon, Salomon and Van
//! Wassenhove (1995), section 2. The cost is O(m n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use typed_index_collections::TiVec;

use super::problem::{Candidate, Pick, Pool};

#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub start: i64,
    pub end: i64,
    pub weight: i128,
}

impl Interval {
    /// The time for which `candidate` keeps a machine of `pool` from other jobs.
    pub fn of(candidate: &Candidate, pool: &Pool, weight: i128) -> Self {
        Self {
            start: candidate.start,
            end: pool.ready_after(candidate),
            weight,
        }
    }
}

#[derive(Clone, Copy)]
struct Arc {
    interval: u32,
    to: u32,
    cost: i128,
}

/// How a shortest path reached a node.
#[derive(Clone, Copy)]
enum Via {
    Forward,
    Backward,
    Interval { interval: u32, from: u32 },
}

pub struct Flow {
    /// Whether each interval is in the best set so far.
    pub chosen: Vec<bool>,
    pub weight: i128,
    /// For each node, the arcs that leave it: unchosen intervals forwards, chosen ones backwards.
    arcs: Vec<Vec<Arc>>,
    /// The machines that are idle between each node and the next.
    idle: Vec<u32>,
    potential: Vec<i128>,
    via: Vec<Via>,
}

impl Flow {
    pub fn new(intervals: &[Interval]) -> Self {
        let useful = || {
            (0u32..)
                .zip(intervals)
                .filter(|(_, interval)| interval.weight > 0)
        };
        let mut events: Vec<(i64, bool, u32)> = useful()
            .flat_map(|(at, it)| [(it.start, true, at), (it.end, false, at)])
            .collect();
        events.sort_unstable();
        let (mut arcs, mut tails, mut has_starts) =
            (vec![Vec::new()], vec![0; intervals.len()], false);
        let mut potential = vec![0];
        for (_, is_start, interval) in events {
            if !is_start && has_starts {
                arcs.push(Vec::new());
                potential.push(potential[potential.len() - 1]);
            }
            has_starts = is_start;
            let node = arcs.len() - 1;
            if is_start {
                tails[interval as usize] = node;
            } else {
                let (tail, cost) = (
                    tails[interval as usize],
                    -intervals[interval as usize].weight,
                );
                arcs[tail].push(Arc {
                    interval,
                    to: node as u32,
                    cost,
                });
                potential[node] = (potential[tail] + cost).min(potential[node]);
            }
        }
        let (idle, via) = (vec![0; arcs.len()], vec![Via::Forward; arcs.len()]);
        Self {
            chosen: vec![false; intervals.len()],
            weight: 0,
            arcs,
            idle,
            potential,
            via,
        }
    }

    /// The best set for `machines` machines.
    pub fn solved(intervals: &[Interval], machines: usize) -> Self {
        let mut flow = Self::new(intervals);
        for _ in 0..machines {
            if !flow.add_machine(0) {
                break;
            }
        }
        flow
    }

    /// The best set for machines that are each busy until a moment in `ready`.
    pub fn solved_from(mut intervals: Vec<Interval>, ready: &[i64]) -> Self {
        let count = intervals.len();
        let heavy = intervals
            .iter()
            .map(|interval| interval.weight.max(0))
            .sum::<i128>()
            + 1;
        for &end in ready.iter().filter(|&&end| end > i64::MIN) {
            intervals.push(Interval {
                start: i64::MIN,
                end,
                weight: heavy,
            });
        }
        let mut flow = Self::solved(&intervals, ready.len());
        flow.weight -= heavy * (intervals.len() - count) as i128;
        flow.chosen.truncate(count);
        flow
    }

    /// The positions of the chosen intervals.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        (0..self.chosen.len()).filter(|&at| self.chosen[at])
    }

    /// The same, where the intervals are a pool's candidates.
    pub fn picks(&self) -> impl Iterator<Item = Pick> {
        self.positions().map(Pick::from)
    }

    /// For each interval, how much more it weighs than the time that it takes is worth. Net of these prices, no machine
    /// gains more than the last one did.
    pub fn prices(&self) -> TiVec<Pick, i128> {
        let mut prices = vec![0; self.chosen.len()];
        for (head, arcs) in self.arcs.iter().enumerate() {
            for arc in arcs.iter().filter(|arc| self.chosen[arc.interval as usize]) {
                prices[arc.interval as usize] =
                    arc.cost - (self.potential[arc.to as usize] - self.potential[head]);
            }
        }
        prices.into()
    }

    /// Adds a machine if it gains more than `cost`, and says whether it did.
    pub fn add_machine(&mut self, cost: i128) -> bool {
        let distance = self.shortest_paths();
        let mut node = self.arcs.len() - 1;
        let last_gain = self.potential[0] - self.potential[node];
        let gain = last_gain - distance[node];
        // Without another machine the potentials go only so far that one would gain its cost, and so prove the flow.
        let furthest = if gain <= cost {
            (last_gain - cost).max(0)
        } else {
            i128::MAX
        };
        for (potential, distance) in self.potential.iter_mut().zip(distance) {
            *potential += distance.min(furthest);
        }
        if gain <= cost {
            return false;
        }
        self.weight += gain;
        while node != 0 {
            node = match self.via[node] {
                Via::Forward => {
                    self.idle[node - 1] += 1;
                    node - 1
                }
                Via::Backward => {
                    self.idle[node] -= 1;
                    node + 1
                }
                Via::Interval { interval, from } => {
                    let leaving = &mut self.arcs[from as usize];
                    let used = leaving.iter().position(|arc| arc.interval == interval);
                    let arc = leaving.swap_remove(used.expect("the path used this arc"));
                    self.arcs[node].push(Arc {
                        interval,
                        to: from,
                        cost: -arc.cost,
                    });
                    self.chosen[interval as usize] ^= true;
                    from as usize
                }
            };
        }
        true
    }

    /// Dijkstra's algorithm on reduced costs. Most of those are zero, so such nodes skip the heap.
    fn shortest_paths(&mut self) -> Vec<i128> {
        let mut distance = vec![i128::MAX; self.arcs.len()];
        distance[0] = 0;
        // A distance and its node share one number, which halves what the heap moves about.
        let (mut heap, mut level) = (BinaryHeap::from([Reverse(0i128)]), Vec::new());
        while let Some((reached, node)) = heap.pop().map(|Reverse(both)| (both >> 32, both as u32))
        {
            level.extend((distance[node as usize] == reached).then_some(node as usize));
            while let Some(node) = level.pop() {
                let base = reached + self.potential[node];
                let mut relax = |to: usize, cost: i128, via: Via| {
                    let length = base + cost - self.potential[to];
                    if length < distance[to] {
                        distance[to] = length;
                        self.via[to] = via;
                        if length == reached {
                            level.push(to)
                        } else {
                            heap.push(Reverse(length << 32 | to as i128))
                        }
                    }
                };
                if node > 0 && self.idle[node - 1] > 0 {
                    relax(node - 1, 0, Via::Backward);
                }
                if node + 1 < self.arcs.len() {
                    relax(node + 1, 0, Via::Forward);
                }
                for arc in &self.arcs[node] {
                    relax(
                        arc.to as usize,
                        arc.cost,
                        Via::Interval {
                            interval: arc.interval,
                            from: node as u32,
                        },
                    );
                }
            }
        }
        distance
    }
}
