//! Renumbering alike machines, so that a plan is easier to read or to compare.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::run::alike::alike_machines;
use model::{FixedScenario, Id, MachineId, Stays};

/// `second`, with alike machines exchanged so that it resembles `first`. Pairs that share the most jobs are matched
/// first.
pub fn aligned(scenario: &FixedScenario, first: &Stays, second: &Stays) -> Stays {
    let mut shared: BTreeMap<(MachineId, MachineId), usize> = BTreeMap::new();
    for stay in second.iter() {
        let before = first.of(stay.job);
        if let Some(other) = before
            .iter()
            .find(|other| other.period == stay.period)
            .or(before.first())
        {
            *shared.entry((stay.machine, other.machine)).or_default() += 1;
        }
    }
    let mut pairs = Vec::from_iter(shared);
    pairs.sort_by_key(|&(_, jobs)| Reverse(jobs));

    let mut matches: Vec<MachineId> = scenario.machines.ids().collect();
    for mut from in alike_machines(scenario, None)
        .into_iter()
        .filter(|alike| alike.len() > 1)
    {
        let mut to = from.clone();
        for &((a, b), _) in &pairs {
            if let (Ok(a), Ok(b)) = (from.binary_search(&a), to.binary_search(&b)) {
                matches[from.remove(a).index()] = to.remove(b);
            }
        }
        for (a, b) in from.into_iter().zip(to) {
            matches[a.index()] = b;
        }
    }
    second.renumbered(Some, |machine| Some(matches[machine.index()]))
}

/// `stays` on the first of each set of alike machines, so that the idle ones come last. The machines of an `earlier` plan
/// keep their jobs.
pub fn packed(scenario: &FixedScenario, earlier: Option<&Stays>, stays: &Stays) -> Stays {
    let lanes = stays.lanes(scenario.machines.len());
    let mut matches: Vec<MachineId> = scenario.machines.ids().collect();
    for alike in alike_machines(scenario, earlier) {
        let in_use = alike.iter().filter(|at| !lanes[at.index()].is_empty());
        for (from, &to) in in_use.zip(&alike) {
            matches[from.index()] = to;
        }
    }
    stays.renumbered(Some, |machine| Some(matches[machine.index()]))
}
