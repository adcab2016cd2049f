//! The things that a what-if can vary.

use super::fixed::alike_machines;
use crate::model::{FixedScenario, Id, Machine, MachineId, Scenario, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    /// How many there are of these machines, which are all of a kind.
    Count(Vec<MachineId>),
    /// These three are set on every machine.
    WorkingLimit,
    SpreadLimit,
    Buffer,
}

impl Factor {
    /// Every factor of `scenario`.
    pub fn all(scenario: &FixedScenario) -> Vec<Self> {
        let counts = kinds_of_machine(scenario).into_iter().map(Self::Count);
        counts
            .chain([Self::Buffer, Self::WorkingLimit, Self::SpreadLimit])
            .collect()
    }

    /// Where it stands now: a count, or the commonest length in millionths.
    pub fn setting(&self, scenario: &FixedScenario) -> Option<i64> {
        let length: fn(&Machine) -> Option<Span> = match self {
            Self::Count(kind) => return Some(kind.len() as i64),
            Self::WorkingLimit => |machine| machine.max_work,
            Self::SpreadLimit => |machine| machine.max_spread,
            Self::Buffer => |machine| Some(machine.buffer),
        };
        let mut lengths: Vec<Span> = scenario.machines.values().filter_map(length).collect();
        lengths.sort_unstable();
        let commonest = lengths
            .chunk_by(|a, b| a == b)
            .max_by_key(|same| same.len())?;
        Some(commonest[0].0)
    }

    /// `scenario` with this factor at `setting`, and without its plans.
    pub fn applied(&self, scenario: &Scenario, setting: i64) -> Scenario {
        let mut changed = Scenario {
            plans: Vec::new(),
            variants: Vec::new(),
            ..scenario.clone()
        };
        let set: fn(&mut Machine, Span) = match self {
            Self::Count(kind) => {
                set_count(&mut changed, kind, setting as usize);
                return changed;
            }
            Self::WorkingLimit => |machine, length| machine.max_work = Some(length),
            Self::SpreadLimit => |machine, length| machine.max_spread = Some(length),
            Self::Buffer => |machine, length| machine.buffer = length,
        };
        if let Some(fixed) = changed.fixed_mut() {
            for machine in fixed.machines.values_mut() {
                set(machine, Span(setting));
            }
        }
        changed
    }
}

/// Machines are of a kind if they share a class or, having none, are alike but for pins.
fn kinds_of_machine(scenario: &FixedScenario) -> Vec<Vec<MachineId>> {
    let mut unpinned = scenario.clone();
    for (job, _) in scenario.jobs.iter().filter(|(_, job)| job.pin.is_some()) {
        unpinned.jobs[job].pin = None;
    }
    let mut kinds: Vec<Vec<MachineId>> = Vec::new();
    for alike in alike_machines(&unpinned, None) {
        for &machine in &alike {
            let class = &scenario.machines[machine].class;
            let is_kin = |other| {
                scenario.machines[other].class == *class
                    && (!class.is_empty() || alike.contains(&other))
            };
            match kinds.iter_mut().find(|kind| is_kin(kind[0])) {
                Some(kind) => kind.push(machine),
                None => kinds.push(vec![machine]),
            }
        }
    }
    for kind in &mut kinds {
        kind.sort();
    }
    kinds
}

/// New machines are like the first of their kind, and the last of it go first. A job pinned to one that goes stays
/// required.
fn set_count(scenario: &mut Scenario, kind: &[MachineId], count: usize) {
    let Some(fixed) = scenario.fixed_mut() else {
        return;
    };
    let old_count = fixed.machines.len();
    for number in kind.len()..count {
        let name = format!("{} +{}", fixed.machines[kind[0]].name, number + 1);
        fixed.add_machine_like(kind[0], name);
    }
    let gone = &kind[kind.len().min(count)..];
    for job in fixed.jobs.ids() {
        if fixed.jobs[job].pin.is_some_and(|pin| gone.contains(&pin)) {
            fixed.jobs[job].required = true;
        }
    }
    scenario.retain_machines(|machine| machine.index() >= old_count || !gone.contains(&machine));
}
