//! The later relaxations of successive sublimation, as an explicit graph whose nodes are a job and its end.
//!
//! No path has a job twice within three steps, or two neighbours that would do better the other way round; ties go by a
//! fixed ranking, so some best order survives. Tracking a job splits each node by whether that job has run, so that
//! every path takes it exactly once.

use super::ascent::Paths;
use super::timeline::{Job, NO_JOB, Timeline, Two};
use crate::sequence::record::Record;

const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    job: Job,
    cost: f64,
    /// Where its arcs end in the list of sources.
    arcs_end: u32,
}

/// The first node is the start and the last the finish; nodes come in order of time.
pub struct Graph<'a> {
    record: &'a Record<'a>,
    nodes: Vec<Node>,
    sources: Vec<u32>,
    /// For each node, the shortest ways to it, itself included, and from it, with their neighbouring jobs.
    forward: Vec<Two>,
    backward: Vec<Two>,
}

const START: Node = Node {
    job: NO_JOB - 1,
    cost: 0.0,
    arcs_end: 0,
};
const FINISH_JOB: Job = NO_JOB - 2;

fn bytes(nodes: usize, arcs: usize) -> usize {
    160 * nodes + 12 * arcs
}

impl Node {
    #[inline]
    fn length(&self, penalties: &[f64]) -> f64 {
        self.cost - penalties.get(usize::from(self.job)).unwrap_or(&0.0)
    }
}

impl<'a> Graph<'a> {
    /// From a timeline that has just been pruned at `penalties` and `limit`. `None` if it would take more than `memory`
    /// bytes.
    pub fn new(
        timeline: &Timeline<'a>,
        penalties: &[f64],
        limit: f64,
        memory: usize,
    ) -> Option<Self> {
        let (record, items) = (timeline.record, timeline.record.items());
        let (mut nodes, mut sources, mut forward) = (vec![START], Vec::new(), vec![Two::START]);
        // Where the nodes of each moment begin.
        let mut firsts = vec![0, 1];
        for (end, jobs) in timeline.ending.iter().enumerate().skip(1) {
            for &job in jobs {
                let (item, mut two) = (&items[usize::from(job)], Two::NONE);
                let (start, node) = (
                    end - item.length as usize,
                    Node {
                        job,
                        cost: item.penalty(end as i64) as f64,
                        arcs_end: 0,
                    },
                );
                for source in firsts[start]..firsts[start + 1] {
                    let previous: &Node = &nodes[source];
                    let length = forward[source].avoiding(job) + node.length(penalties);
                    let is_in_order = || {
                        items.get(usize::from(previous.job)).is_none_or(|other| {
                            let swapped =
                                item.penalty(end as i64 - other.length) + other.penalty(end as i64);
                            (
                                other.penalty(start as i64) + item.penalty(end as i64),
                                other.due,
                                previous.job,
                            ) < (swapped, item.due, job)
                        })
                    };
                    if previous.job != job
                        && length + timeline.backward[end].avoiding(job) <= limit
                        && is_in_order()
                    {
                        sources.push(source as u32);
                        two.consider(length, previous.job);
                    }
                }
                if two.job != NO_JOB {
                    nodes.push(Node {
                        arcs_end: sources.len() as u32,
                        ..node
                    });
                    forward.push(two);
                }
            }
            firsts.push(nodes.len());
            (bytes(nodes.len(), sources.len()) <= memory && !record.is_done()).then_some(())?;
        }
        sources.extend((firsts[firsts.len() - 2]..nodes.len()).map(|node| node as u32));
        nodes.push(Node {
            job: FINISH_JOB,
            cost: 0.0,
            arcs_end: sources.len() as u32,
        });
        Some(Self {
            record,
            nodes,
            sources,
            forward,
            backward: Vec::new(),
        })
    }

    pub fn bytes(&self) -> usize {
        bytes(self.nodes.len(), self.sources.len())
    }

    #[inline]
    fn arcs(&self, node: usize) -> std::ops::Range<usize> {
        self.nodes[node - 1].arcs_end as usize..self.nodes[node].arcs_end as usize
    }

    /// How many nodes each job has.
    pub fn occurrences(&self) -> Vec<usize> {
        let mut counts = vec![0; self.record.instance.len()];
        for node in self.nodes[1..self.nodes.len() - 1].iter() {
            counts[usize::from(node.job)] += 1;
        }
        counts
    }

    fn sweep_forward(&mut self, penalties: &[f64]) {
        self.forward.resize(self.nodes.len(), Two::NONE);
        for at in 1..self.nodes.len() {
            let (node, mut two) = (self.nodes[at], Two::NONE);
            for &source in &self.sources[self.arcs(at)] {
                let length = self.forward[source as usize].avoiding(node.job);
                if length < two.lengths[1] {
                    two.consider(length, self.nodes[source as usize].job);
                }
            }
            self.forward[at] = Two {
                lengths: two.lengths.map(|length| length + node.length(penalties)),
                ..two
            };
        }
    }

    /// Also marks the arcs that lie on no path of at most `limit`.
    fn sweep_backward(&mut self, penalties: &[f64], limit: f64) {
        self.backward.clear();
        self.backward.resize(self.nodes.len() - 1, Two::NONE);
        self.backward.push(Two::START);
        for at in (1..self.nodes.len()).rev() {
            let (node, onward) = (self.nodes[at], self.backward[at]);
            for arc in self.arcs(at) {
                let source = self.sources[arc] as usize;
                let length = onward.avoiding(self.nodes[source].job) + node.length(penalties);
                if self.forward[source].avoiding(node.job) + length <= limit {
                    self.backward[source].consider(length, node.job);
                } else {
                    self.sources[arc] = NO_NODE;
                }
            }
        }
    }

    /// Drops the marked arcs, and the nodes that no arc leads to any more.
    fn compact(&mut self) {
        let (mut numbers, mut nodes, mut arcs, mut first) = (vec![0; self.nodes.len()], 1, 0, 0);
        for at in 1..self.nodes.len() {
            let (node, before) = (self.nodes[at], arcs);
            for arc in std::mem::replace(&mut first, node.arcs_end as usize)..node.arcs_end as usize
            {
                if let Some(&source) = numbers
                    .get(self.sources[arc] as usize)
                    .filter(|&&source| source != NO_NODE)
                {
                    self.sources[arcs] = source;
                    arcs += 1;
                }
            }
            numbers[at] = NO_NODE;
            if arcs > before || node.job == FINISH_JOB {
                self.nodes[nodes] = Node {
                    arcs_end: arcs as u32,
                    ..node
                };
                self.backward[nodes] = self.backward[at];
                numbers[at] = nodes as u32;
                nodes += 1;
            }
        }
        self.nodes.truncate(nodes);
        self.sources.truncate(arcs);
    }

    /// Marks each arc that cannot be on a path with every job exactly once: a job is certain both before and after it,
    /// or possible on neither side. Jobs are taken 128 at a time, as the bits of a word.
    pub fn propagate(&mut self) {
        let count = self.record.instance.len();
        for base in (0..count).step_by(128) {
            let all = u128::MAX >> (128 - (count - base).min(128));
            let bit = |node: &Node| {
                (usize::from(node.job)
                    .checked_sub(base)
                    .filter(|&bit| bit < 128 && base + bit < count))
                .map_or(0, |bit| 1u128 << bit)
            };
            // For each node, the jobs on every path and on some path to it, itself included.
            let mut before = vec![(0, 0); self.nodes.len()];
            for at in 1..self.nodes.len() {
                let (own, mut sets) = (bit(&self.nodes[at]), (all, 0));
                for arc in self.arcs(at) {
                    match before
                        .get(self.sources[arc] as usize)
                        .filter(|(certain, _)| certain & own == 0)
                    {
                        Some(&(certain, possible)) => sets = (sets.0 & certain, sets.1 | possible),
                        None => self.sources[arc] = NO_NODE,
                    }
                }
                before[at] = (sets.0 | own, sets.1 | own);
            }
            let mut after = vec![None; self.nodes.len()];
            after[self.nodes.len() - 1] = Some((0, 0));
            for at in (1..self.nodes.len()).rev() {
                let own = bit(&self.nodes[at]);
                let onward = after[at]
                    .filter(|(certain, _)| certain & own == 0)
                    .map(|(certain, possible)| (certain | own, possible | own));
                for arc in self.arcs(at) {
                    let source = self.sources[arc] as usize;
                    match before.get(source).zip(onward).filter(|(earlier, later)| {
                        earlier.0 & later.0 == 0 && earlier.1 | later.1 == all
                    }) {
                        Some((_, later)) => {
                            after[source] =
                                Some(after[source].map_or(later, |sets: (u128, u128)| {
                                    (sets.0 & later.0, sets.1 | later.1)
                                }))
                        }
                        None => self.sources[arc] = NO_NODE,
                    }
                }
            }
        }
        self.compact();
    }

    /// The graph in which every path takes each of `jobs` once. It must just have been pruned at `penalties` and
    /// `limit`.
    pub fn tracking(
        &self,
        jobs: &[usize],
        penalties: &[f64],
        limit: f64,
        memory: usize,
    ) -> Option<Self> {
        let bit = |job: Job| {
            jobs.iter()
                .position(|&tracked| tracked == usize::from(job))
                .map_or(0u8, |at| 1 << at)
        };
        // The tracked jobs that some path, and that every path, still takes after each node.
        let mut ahead = vec![(0u8, u8::MAX); self.nodes.len()];
        ahead[self.nodes.len() - 1].1 = 0;
        for at in (1..self.nodes.len()).rev() {
            let (possible, certain) = (
                ahead[at].0 | bit(self.nodes[at].job),
                ahead[at].1 | bit(self.nodes[at].job),
            );
            for &source in self.sources[self.arcs(at)].iter() {
                ahead[source as usize] = (
                    ahead[source as usize].0 | possible,
                    ahead[source as usize].1 & certain,
                )
            }
        }
        let all = u8::MAX >> (8 - jobs.len());
        let mut new = Self {
            record: self.record,
            nodes: vec![START],
            sources: Vec::new(),
            forward: vec![Two::START],
            backward: Vec::new(),
        };
        // Each new node's tracked jobs so far, and where each old node's copies begin.
        let (mut done, mut copies) = (vec![0u8], vec![0, 1]);
        let mut incoming: Vec<(u8, u32)> = Vec::new();
        for (at, node) in self.nodes.iter().enumerate().skip(1) {
            let (own, (possible, certain)) = (bit(node.job), ahead[at]);
            for &source in &self.sources[self.arcs(at)] {
                let room = limit
                    - node.length(penalties)
                    - self.backward[at].avoiding(self.nodes[source as usize].job);
                let fits = |&copy: &usize| {
                    done[copy] & (own | certain) == 0
                        && done[copy] | own | possible == all
                        && new.forward[copy].avoiding(node.job) <= room
                };
                incoming.extend(
                    (copies[source as usize]..copies[source as usize + 1])
                        .filter(fits)
                        .map(|copy| (done[copy] | own, copy as u32)),
                );
            }
            incoming.sort_unstable();
            for arcs in incoming.chunk_by(|a, b| a.0 == b.0) {
                let mut two = Two::NONE;
                for &(_, copy) in arcs.iter() {
                    two.consider(
                        new.forward[copy as usize].avoiding(node.job) + node.length(penalties),
                        new.nodes[copy as usize].job,
                    )
                }
                new.sources.extend(arcs.iter().map(|&(_, copy)| copy));
                new.nodes.push(Node {
                    arcs_end: new.sources.len() as u32,
                    ..*node
                });
                new.forward.push(two);
                done.push(arcs[0].0);
            }
            if node.job == FINISH_JOB && incoming.is_empty() {
                new.nodes.push(Node {
                    arcs_end: new.sources.len() as u32,
                    ..*node
                });
            }
            incoming.clear();
            copies.push(new.nodes.len());
            (new.bytes() + self.bytes() <= memory && !self.record.sink.is_over()).then_some(())?;
        }
        Some(new)
    }
}

impl Paths for Graph<'_> {
    fn shortest(&mut self, penalties: &[f64], path: &mut Vec<usize>) -> f64 {
        self.sweep_forward(penalties);
        let (mut at, mut next) = (self.nodes.len() - 1, NO_JOB);
        let length = self.forward[at].lengths[0];
        path.clear();
        while at > 0 && length.is_finite() {
            let job = self.nodes[at].job;
            let sources = self.sources[self.arcs(at)]
                .iter()
                .map(|&source| source as usize)
                .filter(|&source| self.nodes[source].job != next);
            at = sources
                .min_by(|&a, &b| {
                    self.forward[a]
                        .avoiding(job)
                        .total_cmp(&self.forward[b].avoiding(job))
                })
                .unwrap_or(0);
            path.extend((at > 0).then_some(usize::from(self.nodes[at].job)));
            next = job;
        }
        path.reverse();
        length
    }

    fn prune(&mut self, penalties: &[f64], limit: f64) {
        self.sweep_forward(penalties);
        self.sweep_backward(penalties, limit);
        self.compact();
    }
}
