//! What jobs share beside machines: surgeons, teams, equipment.
//!
//! Jobs name what they need. [`FixedScenario::settle`] lists each such name among the resources, under one spelling.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{FixedScenario, Hours, Id, Opening, ResourceId, Side, Span, class_key};

#[derive(Clone, Debug, PartialEq)]
pub struct Resource {
    pub name: String,
    /// How many jobs can hold it at once.
    pub count: usize,
    /// Empty for one that is always there.
    pub open: Vec<Opening>,
    /// For all of its units together.
    pub max_daily_work: Option<Span>,
    pub notes: BTreeMap<String, String>,
}

/// The resources that one job needs.
pub type Needs = SmallVec<[ResourceId; 2]>;

impl Resource {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            count: 1,
            open: Vec::new(),
            max_daily_work: None,
            notes: BTreeMap::new(),
        }
    }

    pub fn hours(&self) -> Hours<'_> {
        Hours {
            open: &self.open,
            closed: &[],
        }
    }
}

impl FixedScenario {
    /// What each job needs, in order of job.
    pub fn needs(&self) -> Vec<Needs> {
        let named: FxHashMap<&str, ResourceId> = self
            .resources
            .iter()
            .map(|(id, resource)| (resource.name.as_str(), id))
            .collect();
        let find = |name: &String| named.get(name.as_str()).copied();
        self.jobs
            .values()
            .map(|job| job.needs.iter().filter_map(find).collect())
            .collect()
    }

    /// Lists every resource that is needed. Names that differ only in case or spacing get the listed spelling.
    pub(crate) fn gather_resources(&mut self) {
        let mut keyed: FxHashMap<String, ResourceId> = self
            .resources
            .iter()
            .map(|(id, resource)| (class_key(&resource.name), id))
            .collect();
        for job in self.jobs.ids() {
            let mut needs: Vec<String> = Vec::new();
            for name in &self.jobs[job].needs {
                let id = *keyed
                    .entry(class_key(name))
                    .or_insert_with(|| self.resources.push(Resource::named(name)));
                if !needs.contains(&self.resources[id].name) {
                    needs.push(self.resources[id].name.clone());
                }
            }
            if needs != self.jobs[job].needs {
                self.jobs[job].needs = needs;
            }
        }
    }

    /// Has the jobs, sessions, holds and capacities follow the resources from their `old` names, by position, to those that they have now.
    pub fn follow_renamed_resources(&mut self, old: &[String]) {
        let renamed = old
            .iter()
            .zip(self.resources.values())
            .filter(|(old, new)| **old != new.name);
        let renamed =
            FxHashMap::from_iter(renamed.map(|(old, new)| (class_key(old), new.name.clone())));
        if !renamed.is_empty() {
            let held = self
                .holds
                .values_mut()
                .filter_map(|hold| match &mut hold.resource {
                    Side::Constant(name) => Some(name),
                    _ => None,
                });
            let holders = self
                .sessions
                .values_mut()
                .flat_map(|session| &mut session.holders);
            for name in held
                .chain(holders)
                .chain(self.capacities.values_mut().map(|own| &mut own.resource))
            {
                if let Some(new) = renamed.get(&class_key(name)) {
                    name.clone_from(new);
                }
            }
        }
        for job in self.jobs.ids() {
            for at in 0..self.jobs[job].needs.len() {
                let position = old
                    .iter()
                    .position(|name| *name == self.jobs[job].needs[at]);
                let new = position.map(|position| &self.resources[ResourceId::at(position)].name);
                if let Some(new) = new.filter(|&new| *new != self.jobs[job].needs[at]) {
                    self.jobs[job].needs[at] = new.clone();
                }
            }
        }
    }

    /// Removes the other resources, and every need, hold and capacity that names one.
    pub fn retain_resources(&mut self, keep: impl Fn(ResourceId) -> bool) {
        for (job, needs) in self.jobs.ids().zip(self.needs()) {
            if !needs.iter().all(|&id| keep(id)) {
                let kept = needs.into_iter().filter(|&id| keep(id));
                self.jobs[job].needs = kept.map(|id| self.resources[id].name.clone()).collect();
            }
        }
        let gone = Vec::from_iter(
            self.resources
                .iter()
                .filter(|&(id, _)| !keep(id))
                .map(|(_, own)| class_key(&own.name)),
        );
        let (holds, capacities) = (self.holds.clone(), self.capacities.clone());
        self.holds.retain(|id| !matches!(&holds[id].resource, Side::Constant(name) if gone.contains(&class_key(name))));
        self.capacities
            .retain(|id| !gone.contains(&class_key(&capacities[id].resource)));
        self.resources.retain(keep);
    }
}
