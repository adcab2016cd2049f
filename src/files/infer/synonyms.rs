//! The columns that go by another name for their field.

use crate::table::{Heading, Holds, Key, Subject, Table, vocabulary as words};

impl Subject {
    pub(super) fn synonyms(self, key: Key) -> [&'static str; 2] {
        match (self, key) {
            (Self::Machines, Key::Name) => ["name", words::MACHINES],
            (Self::Resources, Key::Name) => [
                "name resource ressource nom nombre equipment item unit ward",
                words::CLINICIANS,
            ],
            (Self::Resources, Key::Open) => [
                words::synonyms(key),
                "hours available availability sessions",
            ],
            (Self::ByJob, Key::Start) => [words::STARTS, "starttime plannedstart"],
            (Self::ByJob, Key::End) => [words::ENDS, "endtime plannedend"],
            _ => [words::synonyms(key), ""],
        }
    }

    /// Whether `heading` would be at home in the header of such a table.
    pub fn knows(self, heading: &Heading) -> bool {
        let stem = heading.stem();
        let is_among = |list, name: &str| !name.is_empty() && words::lists(list, name);
        let is_field = |key: Key| {
            heading
                .plain
                .bytes()
                .eq(key.name().bytes().filter(|&byte| byte != b'_'))
                || self
                    .synonyms(key)
                    .into_iter()
                    .any(|list| is_among(list, &stem) || is_among(list, &heading.plain))
        };
        let is_of_time =
            heading.side.is_some() || heading.is(words::DATES) || heading.is(words::TIMES);
        self.keys().into_iter().any(is_field)
            || self.has_fixed_times() && is_of_time && heading.subject().len() < 2
    }
}

impl Table<'_> {
    /// Gives the other fields the columns that go by a synonym.
    pub(super) fn map_synonyms(&mut self) {
        let stems: Vec<String> = self
            .columns
            .iter()
            .map(|column| column.heading.stem())
            .collect();
        let mut keys = self.unmapped_keys();
        // `Room name` is a machine, though it ends like the name of a job.
        // `Group` names the jobs of a table that has nothing better.
        keys.sort_by_key(|key| (*key == Key::Group, *key == Key::Name));
        for key in keys {
            let is_named = |name: &str, column: usize| {
                self.columns[column].heading.plain == name
                    || stems[column] == name && matches!(key, Key::Name | Key::Machine | Key::Class)
            };
            let mut synonyms = self
                .subject
                .synonyms(key)
                .into_iter()
                .flat_map(str::split_whitespace);
            let found = synonyms.find_map(|name| {
                self.unmarked_columns()
                    .find(|&column| is_named(name, column))
            });
            let found = match found {
                _ if key != Key::Name => found,
                _ if self.subject.has_fixed_times()
                    && let Some(column) = self.case_numbers() =>
                {
                    Some(column)
                }
                None if self.subject == Subject::Machines
                    && let Some(column) = self
                        .unmarked_columns()
                        .find(|&own| super::machines::is_of_machines(self.heading(own))) =>
                {
                    Some(column)
                }
                None => self
                    .any_names()
                    .or_else(|| self.flight_numbers().next())
                    .map(|own| self.by_arrival(own)),
                _ => found,
            };
            self.mapping.guess(key, found);
        }
    }

    /// A column of identifiers or, failing that, the first of different texts.
    fn any_names(&self) -> Option<usize> {
        let is_id = |&column: &usize| self.columns[column].heading.ends_with("id");
        let is_distinct = |&column: &usize| {
            self.columns[column].holds == Holds::Names
                && self
                    .sample()
                    .all(|row| (1..=40).contains(&row.text(column).chars().count()))
        };
        let may_guess = self.subject.has_fixed_times()
            || matches!(self.subject, Subject::Machines | Subject::Resources);
        self.free_columns().find(is_id).or_else(|| {
            self.free_columns()
                .take(2)
                .filter(|_| may_guess)
                .find(is_distinct)
        })
    }

    /// A turn is known by its arrival, whichever of its flights comes first in the table.
    fn by_arrival(&self, names: usize) -> usize {
        let is_arrival = |&column: &usize| self.heading(column).side.is_some_and(|side| side.opens);
        let is_flight = self.flight_numbers().any(|column| column == names);
        self.flight_numbers()
            .find(is_arrival)
            .filter(|_| is_flight)
            .unwrap_or(names)
    }

    /// Columns such as `Arr Flt`, whose names come again on other days.
    fn flight_numbers(&self) -> impl Iterator<Item = usize> {
        let beside = [
            words::LABELS,
            words::ARRIVALS,
            words::DEPARTURES,
            "inbound outbound",
        ];
        self.unmarked_columns().filter(move |&column| {
            let rest = self.heading(column).without(&beside);
            self.holds(column).is_text() && words::lists("flight flt callsign", &rest)
        })
    }
}
