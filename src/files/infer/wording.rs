//! What a scenario calls its jobs and its machines.

use crate::table::vocabulary as words;
use crate::table::vocabulary::lists;
use crate::table::{Heading, Key, Table};
use model::{FixedScenario, Noun};

/// The words for a machine that the window can use as they are.
const ENGLISH: &str = "machine gate stand room theatre theater suite driver engineer resource vehicle bay berth court dock platform";

pub fn name_them(word: &str, scenario: &mut FixedScenario) {
    if lists(ENGLISH, word) {
        scenario.words.machine = Noun::new(word, &format!("{word}s"));
    }
    let job = match word {
        "gate" => "flight",
        "theatre" | "theater" => "operation",
        "driver" => "trip",
        _ => return,
    };
    if scenario.words.job.one == "job" {
        scenario.words.job = Noun::new(job, &format!("{job}s"));
    }
}

/// Calls the jobs and the machines what their headings call them or imply, if that is in English.
pub fn name_things(table: &Table, scenario: &mut FixedScenario) {
    let stem = |key| table.heading_for(key).map_or(String::new(), Heading::stem);
    let jobs = ["flight", "trip", "operation", "task", "order", "booking"];

    let named = jobs
        .into_iter()
        .find(|word| stem(Key::Name).starts_with(word));
    let implied = [
        ("surgeon", "operation"),
        ("flt", "flight"),
        ("flight", "flight"),
    ];
    let implied = implied.into_iter().find(|(word, _)| table.mentions(word));
    if let Some(word) = named.or(implied.map(|(_, word)| word)) {
        scenario.words.job = Noun::new(word, &format!("{word}s"));
    }
    name_them(&stem(Key::Machine), scenario);
}

/// Calls the machines what their own `table` calls them.
pub fn name_machines(table: &Table, scenario: &mut FixedScenario) {
    if scenario.words.machine.one == "machine" {
        name_them(
            Heading::new(&table.sheet.name).plain.trim_end_matches('s'),
            scenario,
        );
        name_them(
            &table.heading_for(Key::Name).map_or(String::new(), |own| {
                own.without(&[words::LABELS, "aircraft"])
            }),
            scenario,
        );
    }
}
