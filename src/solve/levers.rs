//! The things that a what-if can vary.

use super::fixed::{Scoring, alike_machines};
use crate::model::{Id, Machine, MachineId, Scenario, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lever {
    /// How many there are of these machines, which are all of a kind.
    Count(Vec<MachineId>),
    /// These three are set on every machine.
    WorkingLimit,
    SpreadLimit,
    Buffer,
}

impl Lever {
    /// Every lever of `scenario`. Machines are of a kind if they share a class or, having none, are alike.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let mut kinds: Vec<Vec<MachineId>> = Vec::new();
        let mut plain = scenario.clone();
        plain
            .jobs
            .ids()
            .filter(|&job| scenario.jobs[job].pin.is_some())
            .for_each(|job| plain.jobs[job].pin = None);
        for alike in Scoring::new(&plain, None)
            .map(|scoring| alike_machines(&plain, &scoring))
            .unwrap_or_default()
        {
            for machine in alike.iter().copied() {
                let class = &scenario.machines[machine].class;
                let is_kin = |kind: &&mut Vec<MachineId>| {
                    scenario.machines[kind[0]].class == *class
                        && (!class.is_empty() || alike.contains(&kind[0]))
                };
                match kinds.iter_mut().find(is_kin) {
                    Some(kind) => kind.push(machine),
                    None => kinds.push(vec![machine]),
                }
            }
        }
        kinds.iter_mut().for_each(|kind| kind.sort());
        kinds
            .into_iter()
            .map(Self::Count)
            .chain([Self::Buffer, Self::WorkingLimit, Self::SpreadLimit])
            .collect()
    }

    /// Where it stands now: a count, or the commonest length in millionths.
    pub fn setting(&self, scenario: &Scenario) -> Option<i64> {
        let length = |machine: &Machine| match self {
            Self::WorkingLimit => machine.max_work,
            Self::SpreadLimit => machine.max_spread,
            _ => Some(machine.buffer),
        };
        let mut lengths: Vec<Span> = scenario.machines.values().filter_map(length).collect();
        lengths.sort_unstable();
        match self {
            Self::Count(kind) => Some(kind.len() as i64),
            _ => lengths
                .chunk_by(|a, b| a == b)
                .max_by_key(|same| same.len())
                .map(|same| same[0].0),
        }
    }

    /// New machines are like the first of their kind, and the last of it go first. A job pinned to one that goes stays
    /// required.
    pub fn applied(&self, scenario: &Scenario, setting: i64) -> Scenario {
        let mut changed = Scenario {
            plans: Vec::new(),
            variants: Vec::new(),
            ..scenario.clone()
        };
        let Self::Count(kind) = self else {
            for machine in changed.machines.ids() {
                let machine = &mut changed.machines[machine];
                match self {
                    Self::WorkingLimit => machine.max_work = Some(Span(setting)),
                    Self::SpreadLimit => machine.max_spread = Some(Span(setting)),
                    _ => machine.buffer = Span(setting),
                }
            }
            return changed;
        };
        (kind.len()..setting as usize).for_each(|number| {
            _ = changed.add_machine_like(
                kind[0],
                format!("{} +{}", scenario.machines[kind[0]].name, number + 1),
            )
        });
        let gone = &kind[kind.len().min(setting as usize)..];
        scenario
            .jobs
            .iter()
            .filter(|(_, job)| job.pin.is_some_and(|pin| gone.contains(&pin)))
            .for_each(|(job, _)| changed.jobs[job].required = true);
        changed.retain_machines(|machine| {
            machine.index() >= scenario.machines.len() || !gone.contains(&machine)
        });
        changed
    }
}
