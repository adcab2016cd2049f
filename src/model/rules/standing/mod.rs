//! Applies the standing rules, once for each kind of job and of machine that they tell apart.

pub mod binding;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::binding::{Bound, Table};
use crate::scenario::standing::effects::{Effect, Effects};
use crate::{FixedScenario, RuleId, StandingRule};

/// The rows of a table, sorted into those that some rules treat alike.
struct Kinds {
    /// The first row of each kind, and how many it has.
    members: Vec<(usize, usize)>,
    of_row: Vec<usize>,
}

impl Kinds {
    fn new<'a>(rules: impl Iterator<Item = &'a Bound> + Clone, table: Table, rows: usize) -> Self {
        let (mut kinds, mut positions) = (
            Self {
                members: Vec::new(),
                of_row: Vec::new(),
            },
            FxHashMap::default(),
        );
        for row in 0..rows {
            let signature =
                Vec::from_iter(rules.clone().flat_map(|rule| rule.signature(table, row)));
            let at = *positions.entry(signature).or_insert(kinds.members.len());
            kinds
                .members
                .extend((at == kinds.members.len()).then_some((row, 0)));
            kinds.members[at].1 += 1;
            kinds.of_row.push(at);
        }
        kinds
    }
}

impl FixedScenario {
    /// Brings every job's effects up to date. A rule with a fault has none, and validation names it.
    pub(crate) fn apply_rules(&mut self) {
        let bind = |(id, rule): (RuleId, &StandingRule)| {
            Some((id, rule.then, Bound::new(self, rule).ok()?))
        };
        let rules = Vec::from_iter(self.rules.iter().filter_map(bind));
        if rules.is_empty() && self.jobs.values().all(|job| job.effects.is_empty()) {
            return;
        }
        let [jobs, machines] = self.kinds(rules.iter().map(|(.., rule)| rule));
        let mut shared: FxHashMap<Vec<Effect>, Effects> = FxHashMap::default();
        let of_kind = |&(job, _): &(usize, usize)| {
            let on_kind = |&(machine, _): &(usize, usize)| {
                let mut effect = Effect::NONE;
                for (id, then, _) in rules.iter().filter(|(.., rule)| rule.holds(job, machine)) {
                    effect.add(*id, *then);
                }
                effect
            };
            let own = shared
                .entry(machines.members.iter().map(on_kind).collect())
                .or_insert_with_key(|own| {
                    let is_touched = own.iter().any(|effect| *effect != Effect::NONE);
                    Effects(
                        is_touched.then(|| machines.of_row.iter().map(|&kind| own[kind]).collect()),
                    )
                });
            own.clone()
        };
        let effects = Vec::from_iter(jobs.members.iter().map(of_kind));
        // Comparing each job's afresh would take as long as there are pairs.
        let mut last_unchanged = vec![Effects::default(); effects.len()];
        for (id, &kind) in self.jobs.ids().zip(&jobs.of_row) {
            let old = &self.jobs[id].effects;
            let is_known = old
                .0
                .as_ref()
                .zip(last_unchanged[kind].0.as_ref())
                .is_some_and(|(a, b)| Arc::ptr_eq(a, b));
            if is_known || *old == effects[kind] {
                last_unchanged[kind] = old.clone();
            } else {
                self.jobs[id].effects = effects[kind].clone();
            }
        }
    }

    /// Writes the effects into the values for each machine, and drops the rules. After that, a change to a job or a
    /// machine leaves them as they are.
    pub fn freeze_rules(&mut self) {
        for id in self.jobs.ids().filter(|_| !self.rules.is_empty()) {
            let job = &mut self.jobs[id];
            for (machine, fit) in Vec::from_iter(job.special_fits()) {
                job.fits.set(machine, fit);
            }
            job.effects = Effects::default();
        }
        self.rules = Default::default();
    }

    /// How many pairs of a job and a machine `rule` holds for; or what is wrong with it. It need not be a listed one.
    pub fn pairs_touched(&self, rule: &StandingRule) -> Result<usize, String> {
        let rule = Bound::new(self, rule)?;
        let [jobs, machines] = self.kinds(std::iter::once(&rule));
        let pairs = |&(job, alike): &(usize, usize)| {
            let touched = machines
                .members
                .iter()
                .filter(|&&(machine, _)| rule.holds(job, machine));
            alike * touched.map(|&(_, count)| count).sum::<usize>()
        };
        Ok(jobs.members.iter().map(pairs).sum())
    }

    pub fn rule_fault(&self, rule: &StandingRule) -> Option<String> {
        Bound::new(self, rule).err()
    }

    fn kinds<'a>(&self, rules: impl Iterator<Item = &'a Bound> + Clone) -> [Kinds; 2] {
        [
            (Table::Jobs, self.jobs.len()),
            (Table::Machines, self.machines.len()),
        ]
        .map(|(table, rows)| Kinds::new(rules.clone(), table, rows))
    }
}
