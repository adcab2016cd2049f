//! Why a job does not fit a machine, given where the other jobs are.

use super::clock::{Period, Span};
use super::fixed::FixedScenario;
use super::list::{Id, JobId, MachineId};
use super::obstacle::Obstacle;
use super::stays::{Stay, Stays};

/// A plan, arranged to answer quickly what stands where.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    machines: Vec<OnMachine>,
}

#[derive(Clone, Debug, Default)]
struct OnMachine {
    /// In order of start.
    stays: Vec<Stay>,
    work: Span,
    longest: Span,
    blockers: Vec<MachineId>,
}

impl Occupancy {
    pub fn new(scenario: &FixedScenario, stays: &Stays) -> Self {
        let mut machines = Vec::new();
        for stays in stays.lanes(scenario.machines.len()) {
            let lengths = stays.iter().map(|stay| stay.period.length());
            let work = lengths
                .clone()
                .fold(Span::ZERO, |work, length| work + length);
            let longest = lengths.max().unwrap_or_default();
            machines.push(OnMachine {
                stays,
                work,
                longest,
                blockers: Vec::new(),
            });
        }
        for (id, machine) in scenario.machines.iter() {
            for other in &machine.blocks {
                machines[other.index()].blockers.push(id);
            }
        }
        Self { machines }
    }

    /// The stays on `machine`, in order of start.
    pub fn lane(&self, machine: MachineId) -> &[Stay] {
        &self.machines[machine.index()].stays
    }

    /// The machines that block `machine`.
    pub fn blockers(&self, machine: MachineId) -> &[MachineId] {
        &self.machines[machine.index()].blockers
    }

    /// The stays on `machine` that overlap `period`.
    pub fn during(&self, machine: MachineId, period: Period) -> impl Iterator<Item = Stay> {
        let OnMachine { stays, longest, .. } = &self.machines[machine.index()];
        let first = stays.partition_point(|stay| stay.period.start + *longest <= period.start);
        let near = stays[first..]
            .iter()
            .copied()
            .take_while(move |stay| stay.period.start < period.end);
        near.filter(move |stay| stay.period.end > period.start)
    }

    /// What rules `stay` out, or `None` if its job could move there and nothing else need change.
    pub fn obstacle(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        Obstacle::standing(scenario, stay).or_else(|| self.lack_of_room(scenario, stay))
    }

    /// What rules `stay` out, of the things that other jobs cause.
    pub fn lack_of_room(&self, scenario: &FixedScenario, stay: Stay) -> Option<Obstacle> {
        let Stay {
            job,
            machine: at,
            period,
        } = stay;
        let machine = &scenario.machines[at];
        let others = |on, period| {
            self.during(on, period)
                .map(|other| other.job)
                .filter(move |&other| other != job)
        };
        if let Some(other) = others(at, period).next() {
            return Some(Obstacle::Overlap(other));
        } else if let Some(other) = others(at, machine.kept_clear(period)).next() {
            return Some(Obstacle::Buffer(other));
        }
        for &on in machine
            .blocks
            .iter()
            .filter(|_| machine.blocks_with(&scenario.jobs[job].class))
        {
            if let Some(other) = others(on, period).next() {
                return Some(Obstacle::Blocked(other, on));
            }
        }
        for &on in self.blockers(at) {
            let blocks =
                |&other: &JobId| scenario.machines[on].blocks_with(&scenario.jobs[other].class);
            if let Some(other) = others(on, period).find(blocks) {
                return Some(Obstacle::Blocked(other, on));
            }
        }
        let OnMachine { stays, work, .. } = &self.machines[at.index()];
        let is_here = self.during(at, period).any(|other| other.job == job);
        let work = if is_here {
            *work
        } else {
            *work + period.length()
        };
        let outermost = stays.first().into_iter().chain(stays.last());
        let spread = outermost
            .fold(period, |all, other| all.join(other.period))
            .length();
        if machine.max_work.is_some_and(|limit| work > limit) {
            Some(Obstacle::Work)
        } else {
            machine
                .max_spread
                .is_some_and(|limit| spread > limit)
                .then_some(Obstacle::Spread)
        }
    }

    /// What keeps `id` off each machine, with the machines that share an answer together. Those with room come first.
    pub fn obstacles(&self, scenario: &FixedScenario, id: JobId) -> Vec<(Vec<MachineId>, String)> {
        let mut groups: Vec<(Option<Obstacle>, Vec<MachineId>)> = Vec::new();
        for at in scenario.machines.ids() {
            let obstacle = self.obstacle(scenario, scenario.stay(id, at));
            match groups.iter_mut().find(|(other, _)| *other == obstacle) {
                Some((_, machines)) => machines.push(at),
                None => groups.push((obstacle, vec![at])),
            }
        }
        groups.sort_by_key(|(obstacle, machines)| {
            (
                obstacle.is_some(),
                Obstacle::standing(scenario, scenario.stay(id, machines[0])).is_some(),
            )
        });
        let describe = |obstacle: Option<Obstacle>| {
            obstacle.map_or("has room".to_owned(), |obstacle| {
                obstacle.describe(scenario, id)
            })
        };
        groups
            .into_iter()
            .map(|(obstacle, machines)| (machines, describe(obstacle)))
            .collect()
    }

    /// Why `id` is not placed, in one sentence.
    pub fn reason(&self, scenario: &FixedScenario, id: JobId) -> String {
        let (job, machines) = (&scenario.jobs[id], &scenario.words.machine);
        let mut counts: Vec<(&str, usize)> = Vec::new();
        let mut furthest = None;
        for at in scenario.machines.ids() {
            let Some(obstacle) = self.obstacle(scenario, scenario.stay(id, at)) else {
                let worthless = if job.value_on(at).0 < 0 {
                    ", but would lower the total value"
                } else {
                    ""
                };
                return format!("It fits {}{worthless}.", scenario.machines[at].name);
            };
            let label = match obstacle {
                Obstacle::Overlap(_) => "busy",
                Obstacle::Buffer(_) => "short of the buffer",
                Obstacle::Blocked(..) => "blocked by a neighbour",
                Obstacle::Work => "at the working limit",
                Obstacle::Spread => "at the spread limit",
                Obstacle::Class
                | Obstacle::Barred
                | Obstacle::Hours
                | Obstacle::TooLong
                | Obstacle::Pinned(_) => {
                    furthest = furthest.max(Some((obstacle.standing_rank(), at)));
                    continue;
                }
            };
            match counts.iter_mut().find(|(other, _)| *other == label) {
                Some((_, count)) => *count += 1,
                None => counts.push((label, 1)),
            }
        }
        let suitable: usize = counts.iter().map(|(_, count)| count).sum();
        if suitable > 0 {
            let parts: Vec<String> = counts
                .iter()
                .map(|(label, count)| format!("{count} {label}"))
                .collect();
            return format!(
                "No room on the {} that could take it: {}.",
                machines.count(suitable),
                parts.join(", ")
            );
        }
        if let Some((pin, obstacle)) = job
            .pin
            .and_then(|pin| Some((pin, Obstacle::standing(scenario, scenario.stay(id, pin))?)))
        {
            return format!(
                "It is pinned to {}: {}.",
                scenario.machines[pin].name,
                obstacle.describe(scenario, id)
            );
        }
        match furthest.and_then(|(_, at)| Obstacle::standing(scenario, scenario.stay(id, at))) {
            None => format!("There are no {}.", machines.many),
            Some(Obstacle::Class) => format!("No {} takes the class {}.", machines.one, job.class),
            Some(Obstacle::Barred) => format!("It is not allowed on any {}.", machines.one),
            Some(Obstacle::Hours) => format!(
                "No {} that may take it is open for all of it.",
                machines.one
            ),
            Some(_) => format!(
                "It is longer than the limit of every {} that could take it.",
                machines.one
            ),
        }
    }
}
