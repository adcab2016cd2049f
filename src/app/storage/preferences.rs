//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use files::{ImportOptions, JobColumn, Marking, Paper, full_path};
use model::Scenario;

const MOST_RECENT: usize = 6;
const MOST_MAPPINGS: usize = 50;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub recent: Vec<PathBuf>,
    /// `None` follows the system.
    pub is_dark: Option<bool>,
    pub hides_inspector: bool,
    pub groups_lanes: bool,
    pub squeezes_lanes: bool,
    pub paper: Paper,
    pub prints_lists: bool,
    /// The keys of the columns that last gave the bars their labels and their colours.
    marking: [String; 2],
    /// How tables with these headings were imported, the latest first.
    mappings: Vec<(Vec<String>, ImportOptions)>,
}

impl Preferences {
    pub fn note_recent(&mut self, path: &Path) {
        let path = full_path(path);
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    /// The last choice, as far as `scenario` has those columns.
    pub fn marking(&self, scenario: &Scenario) -> Marking {
        let [label, colour] = self
            .marking
            .each_ref()
            .map(|key| JobColumn::named(scenario, key).ok());
        let usual = Marking::default();
        Marking {
            label: label.unwrap_or(usual.label),
            colour: colour.unwrap_or(usual.colour),
        }
    }

    pub fn note_marking(&mut self, marking: &Marking) {
        self.marking = [&marking.label, &marking.colour].map(|column| column.key().to_owned());
    }

    pub fn mapping(&self, headings: &[String]) -> Option<&ImportOptions> {
        self.mappings
            .iter()
            .find(|(other, _)| other == headings)
            .map(|(_, options)| options)
    }

    pub fn note_mapping(&mut self, headings: Vec<String>, options: ImportOptions) {
        self.mappings.retain(|(other, _)| *other != headings);
        self.mappings.insert(0, (headings, options));
        self.mappings.truncate(MOST_MAPPINGS);
    }
}
