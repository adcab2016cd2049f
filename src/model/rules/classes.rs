//! The classes that machines name, set beside those that jobs have.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{FixedScenario, Machine, MachineField, MachineId, class_key, split_typed_list};

/// What a machine's list says when it takes no class at all, since an empty list means every class.
pub const NO_CLASS: &str = "none";

/// A class in a machine's list that no job has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StrayClass {
    pub machine: MachineId,
    pub field: MachineField,
    pub name: String,
}

impl Machine {
    /// The fields that list classes.
    pub fn class_lists(&self) -> [(MachineField, &[String]); 3] {
        [
            (MachineField::Accepts, &self.accepts),
            (MachineField::BlocksFor, &self.blocks_for),
            (MachineField::BlocksAgainst, &self.blocks_against),
        ]
    }
}

/// The classes that jobs have, known whatever their case and spacing.
pub struct JobClasses(FxHashMap<String, String>);

impl JobClasses {
    pub fn new<'a>(classes: impl Iterator<Item = &'a str>) -> Self {
        let mut seen = FxHashSet::from_iter([""]);
        let different = classes.filter(|&class| seen.insert(class));
        Self(
            different
                .map(|class| (class_key(class), class.to_owned()))
                .collect(),
        )
    }

    pub fn of(scenario: &FixedScenario) -> Self {
        Self::new(scenario.jobs.values().map(|job| job.class.as_str()))
    }

    pub fn has(&self, class: &str) -> bool {
        self.0.contains_key(&class_key(class))
    }

    /// As [`split_typed_list`]. A slash parts classes too, where the whole is not known and each part is.
    pub fn split(&self, text: &str) -> Vec<String> {
        let mut classes = Vec::new();
        for item in split_typed_list(text, |item| self.has(item)) {
            let parts = || item.split('/').map(str::trim);
            if !self.has(&item) && parts().all(|part| self.has(part)) {
                classes.extend(parts().map(str::to_owned));
            } else {
                classes.push(item);
            }
        }
        classes
    }
}

/// Reads a typed list of classes. Those among `classes` get their spelling from there.
pub fn typed_classes(text: &str, classes: &[String]) -> Vec<String> {
    let known = JobClasses::new(classes.iter().map(String::as_str));
    let spelled = |item: String| match known.0.get(&class_key(&item)) {
        Some(spelling) if !classes.contains(&item) => spelling.clone(),
        _ => item,
    };
    known.split(text).into_iter().map(spelled).collect()
}

impl FixedScenario {
    /// `classes` are the [`Self::job_classes`].
    pub fn stray_classes(&self, classes: &[String]) -> Vec<StrayClass> {
        let mut strays = Vec::new();
        for (machine, rules) in self.machines.iter().filter(|_| !self.jobs.is_empty()) {
            for (field, names) in rules.class_lists() {
                let unknown = names
                    .iter()
                    .filter(|name| *name != NO_CLASS && classes.binary_search(name).is_err());
                strays.extend(unknown.map(|name| StrayClass {
                    machine,
                    field,
                    name: name.clone(),
                }));
            }
        }
        strays
    }

    /// Such as `no operation has the class "ETN", which Room 1 names`. `None` if there are no `strays`.
    pub fn describe_strays(&self, strays: &[StrayClass]) -> Option<String> {
        let mut names: Vec<String> = strays
            .iter()
            .map(|stray| format!("\"{}\"", stray.name))
            .collect();
        let mut machines: Vec<MachineId> = strays.iter().map(|stray| stray.machine).collect();
        names.sort_unstable();
        names.dedup();
        machines.dedup();
        (!strays.is_empty()).then(|| {
            format!(
                "no {} has the class {}, which {} {}",
                self.words.job.one,
                names[..names.len().min(6)].join(" or ")
                    + if names.len() > 6 { " or others" } else { "" },
                self.machine_names(&machines, 3),
                if machines.len() == 1 { "names" } else { "name" }
            )
        })
    }
}
