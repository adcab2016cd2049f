//! The table of resources.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::{About, Editable, about};
use crate::edit::{Cell, Edit};
use crate::state::gantt::Gantt;
use crate::state::selection::Selection;
use files::Lanes;
use model::{Clock, FixedScenario, Noun, Period, ResourceField, ResourceId, Time, Words};

static NOUN: LazyLock<Noun> = LazyLock::new(|| Lanes::Resources.noun(&Words::default()));

impl Editable for ResourceField {
    fn about(self, scenario: &FixedScenario) -> About {
        let jobs = &scenario.words.job.many;
        let period = if scenario.clock == Clock::Numbers {
            "360..840"
        } else {
            "08:00..13:00"
        };
        let (label, width, placeholder) = match self {
            Self::Name => ("name", 190.0, ""),
            Self::Count => ("count", 72.0, "1"),
            Self::Open => ("available", 300.0, "always"),
            Self::MaxDailyWork => ("daily work", 100.0, "none"),
        };
        let help = match self {
            Self::Name => "",
            Self::Count => &format!("How many {jobs} can hold it at once"),
            Self::Open => &format!(
                "Periods such as {period}, with commas between them. Times without a date repeat daily"
            ),
            Self::MaxDailyWork => &format!(
                "The most that the lengths of its {jobs} may add up to in one day, such as 8h"
            ),
        };
        about(self, label, width, placeholder, help)
    }

    fn noun(_: &Words) -> &Noun {
        &NOUN
    }

    fn edit(cells: Vec<Cell<Self>>, _: &Gantt) -> Edit {
        Edit::ResourceCells(cells)
    }

    fn selected(selection: &Selection) -> &BTreeSet<ResourceId> {
        &selection.resources
    }

    fn selection(rows: BTreeSet<ResourceId>) -> Selection {
        Selection::of_resources(rows)
    }

    fn outcome(gantt: &Gantt, resource: ResourceId) -> String {
        let ever = Period {
            start: Time(i64::MIN / 2),
            end: Time(i64::MAX / 2),
        };
        let taken = gantt
            .fixed()
            .into_iter()
            .flat_map(|own| own.occupancy.taken_during(resource, ever));
        let in_view = taken.filter(|(_, holding)| gantt.view.days.shows(holding.period));
        gantt
            .scenario
            .words()
            .job
            .count(BTreeSet::from_iter(in_view.map(|(job, _)| job)).len())
    }

    fn is_visible(self, scenario: &FixedScenario) -> bool {
        self != Self::MaxDailyWork || scenario.clock != Clock::Numbers
    }
}
