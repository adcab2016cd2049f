//! The fields of jobs and machines as text. Tables, scenario files and the editors all go through here.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{Clock, FixedScenario, Id, List, Location, MachineId, OfKind, Rule, split_typed_list};

/// A column of one of the tables.
pub trait Field: Copy + Ord + std::hash::Hash + std::fmt::Debug + 'static {
    /// The kind of scenario that has this table.
    type Owner: OfKind;
    type Id: Id;
    type Row: Clone;
    /// Every field, any name first.
    const ALL: &[Self];

    fn rows(scenario: &Self::Owner) -> &List<Self::Id, Self::Row>;
    fn rows_mut(scenario: &mut Self::Owner) -> &mut List<Self::Id, Self::Row>;
    fn blank(name: &str) -> Self::Row;
    fn notes(row: &Self::Row) -> &BTreeMap<String, String>;
    fn notes_mut(row: &mut Self::Row) -> &mut BTreeMap<String, String>;
    /// The cell that `location` means, if it is in this table.
    fn at(location: Location) -> Option<(Self::Id, Self)>;

    /// The heading in a table.
    fn key(self) -> &'static str;
    fn format(self) -> Format;
    fn get(self, row: &Self::Row, scenario: &Self::Owner) -> String;

    /// The rule that it belongs to, if editors and exports leave it out while no row uses that rule.
    fn optional_rule(self) -> Option<Rule> {
        None
    }

    /// If no row has a note under `heading`, gives each an empty one, so that a rule can still name the column.
    fn keep_note_column(scenario: &mut Self::Owner, heading: &str) {
        if !Self::rows(scenario)
            .values()
            .any(|row| Self::notes(row).contains_key(heading))
        {
            for row in Self::rows_mut(scenario).values_mut() {
                Self::notes_mut(row).insert(heading.to_owned(), String::new());
            }
        }
    }

    /// Reads `text` into `row`. Empty text means the default.
    fn set(
        self,
        row: &mut Self::Row,
        text: &str,
        clock: Clock,
        machines: &MachineNames,
    ) -> Result<(), String>;
}

/// How a field's text is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    /// As [`crate::split_list`] reads it.
    List,
    Flag,
    Number,
    Time,
    Length,
}

impl Format {
    /// That of the field `key`, in whichever table has it.
    pub fn of_key(key: &str) -> Option<Self> {
        fn find<F: Field>(key: &str) -> Option<Format> {
            F::ALL
                .iter()
                .find(|field| field.key() == key)
                .map(|field| field.format())
        }
        find::<JobField>(key)
            .or_else(|| find::<MachineField>(key))
            .or_else(|| find::<ResourceField>(key))
            .or_else(|| find::<TaskField>(key))
            .or_else(|| find::<SessionField>(key))
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Time | Self::Length)
    }
}

/// Declares a table's fields, each once: its variant, its key and its format.
macro_rules! fields {
    ($name:ident { $($variant:ident: $key:literal as $format:ident,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            const DECLARED: &[Self] = &[$(Self::$variant,)*];

            fn declaration(self) -> (&'static str, $crate::Format) {
                match self {
                    $(Self::$variant => ($key, $crate::Format::$format),)*
                }
            }
        }
    };
}

/// The parts of [`Field`] that follow from `fields!`, and from where the table lives.
macro_rules! table {
    ($owner:ty, $id:ty, $row:ty, $list:ident, $location:ident) => {
        type Owner = $owner;
        type Id = $id;
        type Row = $row;
        const ALL: &[Self] = Self::DECLARED;

        fn key(self) -> &'static str {
            self.declaration().0
        }

        fn format(self) -> $crate::Format {
            self.declaration().1
        }

        fn rows(scenario: &Self::Owner) -> &$crate::List<$id, $row> {
            &scenario.$list
        }

        fn rows_mut(scenario: &mut Self::Owner) -> &mut $crate::List<$id, $row> {
            &mut scenario.$list
        }

        fn notes(row: &$row) -> &std::collections::BTreeMap<String, String> {
            &row.notes
        }

        fn notes_mut(row: &mut $row) -> &mut std::collections::BTreeMap<String, String> {
            &mut row.notes
        }

        fn at(location: $crate::Location) -> Option<($id, Self)> {
            if let $crate::Location::$location(id, field) = location {
                Some((id, field))
            } else {
                None
            }
        }
    };
}

mod hold;
mod job;
mod machine;
mod resource;
mod session;
mod task;

pub use hold::{CapacityField, HoldField};
pub use job::JobField;
pub use machine::MachineField;
pub use resource::ResourceField;
pub use session::SessionField;
pub use task::TaskField;

/// Finds machines by name.
#[derive(Default)]
pub struct MachineNames {
    exact: FxHashMap<String, MachineId>,
    /// `None` where names differ only in case.
    caseless: FxHashMap<String, Option<MachineId>>,
}

impl MachineNames {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut known = Self::default();
        for (at, name) in names.enumerate() {
            known.exact.insert(name.to_owned(), MachineId::at(at));
            known
                .caseless
                .entry(name.to_lowercase())
                .and_modify(|found| *found = None)
                .or_insert(Some(MachineId::at(at)));
        }
        known
    }

    pub fn of(scenario: &FixedScenario) -> Self {
        Self::new(
            scenario
                .machines
                .values()
                .map(|machine| machine.name.as_str()),
        )
    }

    /// The case may differ, where that leaves no doubt.
    pub fn find(&self, name: &str) -> Result<MachineId, String> {
        let found = self
            .exact
            .get(name)
            .copied()
            .or_else(|| *self.caseless.get(&name.to_lowercase())?);
        found.ok_or_else(|| format!("there is no machine named \"{name}\""))
    }
}

fn optional<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    (!text.is_empty()).then(|| parse(text)).transpose()
}

fn each<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    split_typed_list(text, |item| parse(item).is_ok())
        .iter()
        .map(|item| parse(item))
        .collect()
}

pub fn parse_flag(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "required" | "ja" | "wahr" | "oui" | "vrai" | "si"
        | "sí" | "是" => Ok(true),
        "" | "no" | "n" | "false" | "0" | "optional" | "nein" | "falsch" | "non" | "faux"
        | "否" => Ok(false),
        _ => Err(format!("\"{text}\" is neither yes nor no")),
    }
}
