//! The usual rules as ready sentences, each fitted to the columns that a scenario has.

use std::mem::discriminant;

use super::closures::is_of_absence;
use crate::table::vocabulary::lists;
use crate::table::{Heading, numbers, vocabulary as words};
use model::Side;
use model::{
    Anchor, Clock, Comparison, Consequence, FixedScenario, Hold, Operator, Price, StandingRule,
    StayField, Unit, Value, Weekdays, Words, class_key, dates_in, join_list, parse_flag,
    split_typed_list,
};
use std::collections::{BTreeMap, BTreeSet};

/// One or two records that say one thing.
#[derive(Clone, Debug, PartialEq)]
pub struct Ready {
    pub title: &'static str,
    pub rules: Vec<StandingRule>,
    pub holds: Vec<Hold>,
    /// The column that suggests it. Without one, its records name columns that have yet to be added.
    pub found_in: Option<String>,
}

const AGES: &str = "age alter edad eta leeftijd";
const INFECTIONS: &str = "mrsa vre cpe cro esbl cdiff cdifficile infection infectious infected covid covid19 isolation tb";
const BEDS: &str = "bed beds ward bett lit cama";
const NIGHTS: &str = "nights night los lengthofstay nachte nuits noches";
const LARGEST_SCALE: i64 = 1_000_000_000_000;
const CHILD: u32 = 16;

/// Those that `scenario` does not have yet.
pub fn ready_rules(scenario: &FixedScenario) -> Vec<Ready> {
    let (jobs, clock) = (Columns::of(scenario), scenario.clock);
    let mut all = vec![
        jobs.children(),
        jobs.marked("Latex allergies first", "latex", "Latex", -1),
        jobs.marked("Infectious cases last", INFECTIONS, "MRSA", 1),
    ];
    all.extend(clock.has_days().then(|| jobs.absences()));
    all.extend(clock.has_dates().then(|| jobs.targets()));
    all.extend(
        [jobs.beds(), jobs.recovery()]
            .into_iter()
            .filter(|_| clock != Clock::Numbers),
    );
    all.retain(|own| !own.is_in(scenario));
    all
}

impl Ready {
    fn of_rule(
        title: &'static str,
        when: Vec<Comparison>,
        then: Consequence,
        found_in: Option<&String>,
    ) -> Self {
        Self {
            title,
            rules: vec![StandingRule { when, then }],
            holds: Vec::new(),
            found_in: found_in.cloned(),
        }
    }

    fn of_hold(title: &'static str, hold: Hold, found_in: Option<&String>) -> Self {
        Self {
            title,
            rules: Vec::new(),
            holds: vec![hold],
            found_in: found_in.cloned(),
        }
    }

    /// Whether some record does its kind of thing by the same columns, whatever the figures.
    fn is_in(&self, scenario: &FixedScenario) -> bool {
        let columns = |rule: &StandingRule| {
            Vec::from_iter(
                rule.sides()
                    .filter(|side| !matches!(side, Side::Constant(_)))
                    .cloned(),
            )
        };
        let is_alike = |a: &StandingRule, b: &StandingRule| match (&a.then, &b.then) {
            (Consequence::Rank(own), Consequence::Rank(other))
                if own.signum() != other.signum() =>
            {
                false
            }
            (own, other) => discriminant(own) == discriminant(other) && columns(a) == columns(b),
        };
        let has_rule = self
            .rules
            .first()
            .is_some_and(|own| scenario.rules.values().any(|other| is_alike(own, other)));
        has_rule
            || self.holds.iter().any(|own| {
                scenario
                    .holds
                    .values()
                    .any(|other| (&own.resource, own.at) == (&other.resource, other.at))
            })
    }

    pub fn sentences(&self, words: &Words) -> Vec<String> {
        self.rules
            .iter()
            .map(|own| own.sentence(words))
            .chain(self.holds.iter().map(|own| own.sentence(words)))
            .collect()
    }
}

fn compare(left: Side, operator: Operator, right: Side) -> Vec<Comparison> {
    vec![Comparison {
        left,
        operator,
        right,
    }]
}

fn constant(text: impl ToString) -> Side {
    Side::Constant(text.to_string())
}

/// The jobs' notes, each with its different items.
struct Columns<'a> {
    scenario: &'a FixedScenario,
    notes: Vec<(Heading, Vec<String>)>,
}

impl<'a> Columns<'a> {
    fn of(scenario: &'a FixedScenario) -> Self {
        let mut notes: BTreeMap<&String, BTreeSet<&str>> = BTreeMap::new();
        for (heading, text) in scenario.jobs.values().take(5000).flat_map(|job| &job.notes) {
            notes
                .entry(heading)
                .or_default()
                .extend((!text.is_empty()).then_some(text.as_str()));
        }
        let note = |(heading, texts): (&String, BTreeSet<&str>)| {
            (
                Heading::new(heading),
                texts.into_iter().map(str::to_owned).collect(),
            )
        };
        Self {
            scenario,
            notes: notes.into_iter().map(note).collect(),
        }
    }

    /// The first note that is `named` so, and has cells that all `fit`.
    fn find(
        &self,
        named: impl Fn(&Heading) -> bool,
        fit: impl Fn(&str) -> bool,
    ) -> Option<&String> {
        let found = self.notes.iter().find(|(heading, texts)| {
            named(heading) && !texts.is_empty() && texts.iter().all(|text| fit(text))
        });
        found.map(|(heading, _)| &heading.text)
    }

    fn job(found: Option<&String>, usual: &str) -> Side {
        Side::Job(found.map_or(usual, String::as_str).to_owned())
    }

    fn children(&self) -> Ready {
        let found = self.find(
            |own| own.is(AGES) || own.ends_with(AGES) && own.has("patient"),
            numbers::is_number,
        );
        Ready::of_rule(
            "Children first",
            compare(Self::job(found, "Age"), Operator::Less, constant(CHILD)),
            Consequence::Rank(-1),
            found,
        )
    }

    /// Those that have one of these `marks` in some column, or a yes under one, get this `rank`.
    fn marked(&self, title: &'static str, marks: &str, usual: &str, rank: i32) -> Ready {
        let is_mark = |text: &str| {
            let own = Heading::new(text);
            (own.has(marks) || lists(marks, &own.plain))
                && !own.has("no not non neg negative free clear")
                && text.len() < 30
        };
        let in_column = |(heading, texts): &'_ (Heading, Vec<String>)| {
            let items = texts
                .iter()
                .flat_map(|text| split_typed_list(text, |_| false));
            let is_flag = is_mark(&heading.text);
            let is_alert = heading.has("alert alerts allergy allergies flag flags infection precautions risk risks notes comments");
            let items = BTreeSet::from_iter(items.filter(|item| {
                is_flag && parse_flag(item) == Ok(true) || (is_alert || is_flag) && is_mark(item)
            }));
            (!items.is_empty()).then(|| (heading.text.clone(), join_list(items.into_iter())))
        };
        let found = self.notes.iter().find_map(in_column);
        let (heading, items) = (
            found.as_ref().map(|own| &own.0),
            found.as_ref().map_or(usual, |own| &own.1),
        );
        Ready::of_rule(
            title,
            compare(
                Self::job(heading, "Alerts"),
                Operator::Equal,
                constant(items),
            ),
            Consequence::Rank(rank),
            heading,
        )
    }

    fn absences(&self) -> Ready {
        let found = self.find(is_of_absence, |text| {
            dates_in(text).is_some() || Weekdays::parse(text).is_some()
        });
        Ready::of_rule(
            "Away on these dates",
            compare(
                Side::Stay(StayField::Date),
                Operator::Equal,
                Self::job(found, "Away"),
            ),
            Consequence::Never,
            found,
        )
    }

    /// One who is left out pays nothing, so a price alone would leave out those who are most overdue.
    fn targets(&self) -> Ready {
        let found = self.find(
            |own| own.has(words::DEADLINES),
            |text| dates_in(text).is_some_and(|all| all.len() == 1),
        );
        let largest = self
            .scenario
            .jobs
            .values()
            .map(|job| job.value.0)
            .max()
            .unwrap_or(0)
            .max(Value::ONE.0);
        let scale = Value(10_i64.pow(largest.min(LARGEST_SCALE).ilog10() + 1));
        let price = Price {
            is_negative: true,
            amount: constant(Value(scale.0 / 100)),
            per: Some((Unit::Days, Self::job(found, "Target"))),
        };
        let mut ready = Ready::of_rule(
            "Keep to target dates",
            Vec::new(),
            Consequence::Price(price),
            found,
        );
        let when = compare(
            Self::job(found, "Target"),
            Operator::AtMost,
            Side::Period { is_end: true },
        );
        ready
            .rules
            .extend(self.scenario.period.map(|_| StandingRule {
                when,
                then: Consequence::Amount(Value(scale.0 * 4)),
            }));
        ready
    }

    fn beds(&self) -> Ready {
        let is_of_nights = |own: &Heading| {
            own.has(NIGHTS) || own.has_in_brackets(NIGHTS) || lists(NIGHTS, &own.plain)
        };
        let nights = self.find(is_of_nights, |text| text.parse::<u8>().is_ok());
        let kind = self.find(
            |own| own.has(BEDS) && !is_of_nights(own),
            |text| !numbers::is_number(text),
        );
        let listed = self
            .scenario
            .resources
            .values()
            .find(|own| Heading::new(&own.name).has(BEDS));
        let resource = kind.map_or_else(
            || constant(listed.map_or("Bed", |own| &own.name)),
            |own| Side::Job(own.clone()),
        );
        // Without a count, there would be one bed of each kind.
        Ready::of_hold(
            "A bed for each night",
            Hold::new(resource, Anchor::Day, Self::job(nights, "Nights")),
            nights.filter(|_| self.has_counts_for(kind) || listed.is_some()),
        )
    }

    fn has_counts_for(&self, kind: Option<&String>) -> bool {
        let mut texts = self
            .notes
            .iter()
            .filter(|(heading, _)| Some(&heading.text) == kind)
            .flat_map(|(_, texts)| texts);
        texts.any(|text| {
            self.scenario
                .resources
                .values()
                .any(|own| class_key(&own.name) == class_key(text))
        })
    }

    fn recovery(&self) -> Ready {
        let is_of_recovery = |own: &Heading| own.has("recovery pacu aufwachraum");
        let listed = self
            .scenario
            .resources
            .values()
            .map(|own| &own.name)
            .find(|name| is_of_recovery(&Heading::new(name)));
        let length = self.find(is_of_recovery, |text| {
            self.scenario.clock.parse_span(text).is_ok()
        });
        let hold = Hold::new(
            constant(listed.map_or("Recovery", String::as_str)),
            Anchor::End,
            length.map_or_else(|| constant("45 min"), |own| Side::Job(own.clone())),
        );
        Ready::of_hold("Recovery afterwards", hold, listed)
    }
}
