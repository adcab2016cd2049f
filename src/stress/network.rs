//! Which stay waits for which, and one replay.
//!
//! The plan's order is kept on every machine, between blocked neighbours and on every resource. A stay therefore waits
//! only for stays that were planned to start before it, and one pass in that order finds every time.

use std::collections::BTreeMap;

use super::delays::Delay;
use model::{FixedScenario, Id, JobId, MachineId, ResourceId, Span, Stay, Stays, Time};

/// When a unit of a resource is free, while the last stay of the job that holds it is still to be replayed.
const HELD: Time = Time(i64::MAX);
const LONG_AGO: Time = Time(i64::MIN);

/// A place in the plan where `to` needs what `from` has had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handover {
    /// Of a resource with several units, the job whose unit is free first in the plan.
    pub from: Stay,
    pub to: Stay,
    pub link: Link,
    /// The time to spare in the plan.
    pub slack: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Machine,
    /// One of the two machines blocks the other.
    Neighbour,
    Resource(ResourceId),
}

/// What one replay comes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Totals {
    pub clashes: usize,
    pub waiting: Span,
    pub overtime: Span,
}

struct Node {
    stay: Stay,
    /// The job's stay before this one, if it is towed here.
    towed_from: Option<usize>,
    is_last: bool,
    waits: Vec<Wait>,
    uses: Vec<Use>,
    /// Its position among the closing times.
    shift: usize,
}

struct Wait {
    node: usize,
    gap: Span,
    handover: usize,
}

struct Use {
    resource: ResourceId,
    /// `None` while there is a unit that nobody has had, and after a job's first stay.
    handover: Option<usize>,
}

pub(super) struct Network {
    /// In order of planned start.
    nodes: Vec<Node>,
    handovers: Vec<Handover>,
    closing_times: Vec<Time>,
    ends: Vec<Time>,
    /// For each unit of each resource, when it is free, and who had it last.
    units: Vec<Vec<(Time, Option<JobId>)>>,
}

impl Network {
    pub fn new(scenario: &FixedScenario, stays: &Stays) -> Self {
        let mut order = Vec::from_iter(stays.iter());
        order.sort_by_key(|stay| stay.period);
        let (needs, neighbours) = (scenario.needs(), neighbours(scenario));
        let (shifts, closing_times) = shifts(scenario, &order);
        let mut lanes: Vec<Vec<usize>> = vec![Vec::new(); scenario.machines.len()];
        let mut holders: Vec<Vec<Stay>> = vec![Vec::new(); scenario.resources.len()];
        let mut latest_node = vec![None; scenario.jobs.len()];
        let (mut nodes, mut handovers) = (Vec::new(), Vec::new());
        for (at, &to) in order.iter().enumerate() {
            let mut hand_over = |from: Stay, link, gap| {
                let slack = to.period.start - from.period.end - gap;
                handovers.push(Handover {
                    from,
                    to,
                    link,
                    slack,
                });
                handovers.len() - 1
            };
            let mut waits = Vec::new();
            if let Some(&node) = lanes[to.machine.index()].last() {
                let from = order[node];
                let gap = to.period.start - from.period.end - scenario.slack(from, to);
                waits.push(Wait {
                    node,
                    gap,
                    handover: hand_over(from, Link::Machine, gap),
                });
            }
            for neighbour in &neighbours[to.machine.index()] {
                let is_in_the_way = |&&node: &&usize| {
                    let from = order[node];
                    from.job != to.job && (blocks(scenario, from, to) || blocks(scenario, to, from))
                };
                if let Some(&node) = lanes[neighbour.index()].iter().rfind(is_in_the_way) {
                    let gap = Span::ZERO;
                    waits.push(Wait {
                        node,
                        gap,
                        handover: hand_over(order[node], Link::Neighbour, gap),
                    });
                }
            }
            let towed_from = latest_node[to.job.index()].replace(at);
            let last = stays.of(to.job).last().copied().unwrap_or(to);
            let mut uses = Vec::new();
            for &resource in &needs[to.job.index()] {
                let mut handover = None;
                if towed_from.is_none() {
                    let holders = &mut holders[resource.index()];
                    let counts = scenario
                        .counts(resource, to.period)
                        .into_iter()
                        .map(|(_, count)| count);
                    if holders.len() >= counts.max().unwrap_or(0).max(1) {
                        handover = Some(hand_over(
                            holders.remove(0),
                            Link::Resource(resource),
                            Span::ZERO,
                        ));
                    }
                    holders.insert(
                        holders.partition_point(|holder| holder.period.end <= last.period.end),
                        last,
                    );
                }
                uses.push(Use { resource, handover });
            }
            lanes[to.machine.index()].push(at);
            nodes.push(Node {
                stay: to,
                towed_from,
                is_last: to == last,
                waits,
                uses,
                shift: shifts[at],
            });
        }
        let units = holders
            .iter()
            .map(|holders| vec![(LONG_AGO, None); holders.len()])
            .collect();
        Self {
            ends: vec![LONG_AGO; nodes.len()],
            nodes,
            handovers,
            closing_times,
            units,
        }
    }

    pub fn handovers(&self) -> &[Handover] {
        &self.handovers
    }

    /// Adds one to `clashes` for each handover that is not made when its job is ready.
    pub fn replay(&mut self, delay_of: impl Fn(JobId) -> Delay, clashes: &mut [usize]) -> Totals {
        let mut totals = Totals::default();
        let mut finishes = self.closing_times.clone();
        for units in &mut self.units {
            units.fill((LONG_AGO, None));
        }
        for (at, node) in self.nodes.iter().enumerate() {
            let Stay { job, period, .. } = node.stay;
            let delay = delay_of(job);
            let ready = node
                .towed_from
                .map_or(period.start + delay.lateness, |before| self.ends[before]);
            let mut start = ready;
            let mut wait_until = |free: Time, handover: usize| {
                clashes[handover] += usize::from(free > ready);
                start = start.max(free);
            };
            for wait in &node.waits {
                wait_until(self.ends[wait.node] + wait.gap, wait.handover);
            }
            for used in node.uses.iter().filter(|_| node.towed_from.is_none()) {
                let Some(unit) = self.units[used.resource.index()].iter_mut().min() else {
                    continue;
                };
                // Only a plan that overbooks the resource finds every unit held.
                if let Some(handover) = used.handover.filter(|_| unit.0 != HELD) {
                    wait_until(unit.0, handover);
                }
                *unit = (HELD, Some(job));
            }
            let overrun = if node.is_last {
                delay.overrun
            } else {
                Span::ZERO
            };
            let end = start + (period.length() + overrun).max(Span::ZERO);
            for used in node.uses.iter().filter(|_| node.is_last) {
                let units = &mut self.units[used.resource.index()];
                if let Some(unit) = units.iter_mut().find(|unit| unit.1 == Some(job)) {
                    unit.0 = end;
                }
            }
            self.ends[at] = end;
            finishes[node.shift] = finishes[node.shift].max(end);
            totals.clashes += usize::from(start > ready);
            totals.waiting = totals.waiting + (start - ready);
        }
        for (&finish, &closing) in finishes.iter().zip(&self.closing_times) {
            totals.overtime = totals.overtime + (finish - closing);
        }
        totals
    }
}

/// For each machine, those that it blocks or is blocked by.
fn neighbours(scenario: &FixedScenario) -> Vec<Vec<MachineId>> {
    let mut neighbours = vec![Vec::new(); scenario.machines.len()];
    for (id, machine) in scenario.machines.iter() {
        for &other in &machine.blocks {
            neighbours[id.index()].push(other);
            neighbours[other.index()].push(id);
        }
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    neighbours
}

fn blocks(scenario: &FixedScenario, blocker: Stay, other: Stay) -> bool {
    let machine = &scenario.machines[blocker.machine];
    machine.blocks.contains(&other.machine)
        && machine.blocks_with(&scenario.jobs[blocker.job].class)
        && machine.keeps_off(&scenario.jobs[other.job].class)
}

/// The shift of each stay, and the closing time of each shift. A shift is one opening or session of one machine or, where it has no
/// hours, its planned work on one day. A closure cuts it short.
fn shifts(scenario: &FixedScenario, order: &[Stay]) -> (Vec<usize>, Vec<Time>) {
    let day = |stay: &Stay| (stay.machine, scenario.clock.day_of(stay.period.start));
    let mut planned_ends = BTreeMap::new();
    for stay in order {
        let end = planned_ends.entry(day(stay)).or_insert(stay.period.end);
        *end = stay.period.end.max(*end);
    }
    let (mut known, mut shifts, mut closing_times) = (BTreeMap::new(), Vec::new(), Vec::new());
    for stay in order {
        let machine = &scenario.machines[stay.machine];
        let openings = machine.hours().openings_during(stay.period, scenario.clock);
        let usual = openings
            .iter()
            .map(|opening| opening.end)
            .max()
            .into_iter()
            .chain(scenario.sitting_of(*stay).map(|own| own.period.end))
            .min()
            .unwrap_or(planned_ends[&day(stay)]);
        let closures = machine.closed.iter().map(|closed| closed.start);
        let closing = closures
            .filter(|&start| start >= stay.period.end)
            .fold(usual, Time::min);
        shifts.push(*known.entry((stay.machine, closing)).or_insert_with(|| {
            closing_times.push(closing);
            closing_times.len() - 1
        }));
    }
    (shifts, closing_times)
}
