//! Which columns give which field.

use super::contents::{Holds, tell_apart};
use super::heading::Heading;
use super::notes::unmarked;
use super::options::DecimalMark;
use super::table::Table;
use super::vocabulary as words;
use crate::Diagnostic;
use model::{Field, Format, Goal, JobField, MachineField, ResourceField, TaskField};

pub const NAME: &str = "id";
pub const START: &str = "start";
pub const END: &str = "end";
pub const DURATION: &str = "duration";
pub const EARLIEST: &str = "earliest";
pub const LATEST: &str = "latest";
pub const PINNED_START: &str = "pin_start";
pub const BEFORE: &str = "before";
pub const AFTER: &str = "after";
pub const TOWS: [&str; 2] = ["tow_after", "tow_before"];
pub const NEEDS: &str = "needs";
pub const GROUP: &str = "group";
/// The two places of a job, and of a journey.
pub const ENDS: [&str; 2] = ["origin", "destination"];
/// Where each job stands now.
pub const MACHINE: &str = "machine";
/// The date or weekday of the start, and of an end that has none of its own.
pub const DAY: &str = "day";
pub const END_DAY: &str = "end_day";
/// In a season table, the last date on which the job repeats.
pub const LAST_DAY: &str = "last_day";
/// The days of the week on which the job repeats.
pub const WEEKDAYS: &str = "weekdays";
/// What the rows of one job share: a registration, or a trip's name.
pub const LINK: &str = "link";
/// Whether a row is an arrival or a departure.
pub const MOVEMENT: &str = "movement";
/// The order of a trip's stops.
pub const SEQUENCE: &str = "sequence";

/// The fields that say when.
pub const OF_TIME: [&str; 10] = [
    DAY, START, END_DAY, END, DURATION, WEEKDAYS, LAST_DAY, LINK, MOVEMENT, SEQUENCE,
];

/// The fields that say when else a job may or must start.
pub const OF_WINDOW: [&str; 3] = [EARLIEST, LATEST, PINNED_START];

/// What the rows of a table are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Jobs(Goal),
    Machines,
    Resources,
    /// A plan or a table of values: rows that name a job.
    ByJob,
}

impl Subject {
    /// Its fields, as `--column` names them.
    pub fn keys(self) -> Vec<&'static str> {
        match self {
            Self::Jobs(goal) if goal.is_sequencing() => {
                TaskField::ALL.iter().map(|field| field.key()).collect()
            }
            Self::Jobs(_) => {
                let others = JobField::ALL[1..]
                    .iter()
                    .map(|field| field.key())
                    .filter(|key| !OF_TIME.contains(key));
                let (usual, rare) = OF_TIME.split_at(5);
                [NAME]
                    .iter()
                    .chain(usual)
                    .copied()
                    .chain(others)
                    .chain([MACHINE])
                    .chain(rare.iter().copied())
                    .collect()
            }
            Self::Machines => MachineField::ALL.iter().map(|field| field.key()).collect(),
            Self::Resources => ResourceField::ALL.iter().map(|field| field.key()).collect(),
            Self::ByJob => vec![NAME, MACHINE, START, END],
        }
    }

    pub fn has_fixed_times(self) -> bool {
        matches!(self, Self::Jobs(goal) if !goal.is_sequencing())
    }

    fn synonyms(self, key: &str) -> [&'static str; 2] {
        match (self, key) {
            (Self::Machines, NAME) => ["name", words::MACHINES],
            (Self::Resources, NAME) => [
                "name resource ressource nom nombre equipment",
                words::CLINICIANS,
            ],
            (Self::Resources, "open") => [
                words::synonyms(key),
                "hours available availability sessions",
            ],
            (Self::ByJob, START) => [words::STARTS, "starttime plannedstart"],
            (Self::ByJob, END) => [words::ENDS, "endtime plannedend"],
            _ => [words::synonyms(key), ""],
        }
    }

    /// Whether `heading` would be at home in the header of such a table.
    pub fn knows(self, heading: &Heading) -> bool {
        let stem = heading.stem();
        let is_among = |list, name: &str| !name.is_empty() && words::lists(list, name);
        let is_field = |key: &str| {
            heading
                .plain
                .bytes()
                .eq(key.bytes().filter(|&byte| byte != b'_'))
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

#[derive(Clone, Debug, Default)]
pub struct Mapping {
    fields: Vec<(&'static str, Vec<usize>)>,
    /// The fields that the user has settled, perhaps by giving them no column.
    asked: Vec<&'static str>,
}

impl Mapping {
    pub fn of(&self, key: &str) -> &[usize] {
        self.fields
            .iter()
            .find(|(other, _)| *other == key)
            .map_or(&[], |(_, columns)| columns)
    }

    pub fn first(&self, key: &str) -> Option<usize> {
        self.of(key).first().copied()
    }

    pub fn has(&self, key: &str) -> bool {
        !self.of(key).is_empty()
    }

    pub fn is_asked(&self, key: &str) -> bool {
        self.asked.contains(&key)
    }

    pub fn set(&mut self, key: &'static str, columns: Vec<usize>) {
        self.remove(key);
        self.fields.push((key, columns));
    }

    pub fn ask(&mut self, key: &'static str, columns: Vec<usize>) {
        self.asked.push(key);
        self.set(key, columns);
    }

    /// Sets a field unless the user has.
    pub fn guess(&mut self, key: &'static str, columns: impl IntoIterator<Item = usize>) {
        if !self.is_asked(key) {
            self.set(key, columns.into_iter().collect());
        }
    }

    pub fn remove(&mut self, key: &str) {
        self.fields.retain(|(other, _)| *other != key);
    }

    pub fn swap(&mut self, a: &'static str, b: &'static str) {
        let (of_a, of_b) = (self.of(a).to_vec(), self.of(b).to_vec());
        self.set(a, of_b);
        self.set(b, of_a);
    }

    pub fn keys_of(&self, column: usize) -> impl Iterator<Item = &'static str> {
        self.fields
            .iter()
            .filter(move |(_, columns)| columns.contains(&column))
            .map(|(key, _)| *key)
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.keys_of(column).next().is_none()
    }

    /// Whether the column's text is kept beside the fields.
    pub fn is_note(&self, column: usize) -> bool {
        // A job of several rows has more places than its own two.
        self.keys_of(column)
            .all(|key| key == LINK || ENDS.contains(&key) && self.has(LINK))
    }
}

impl Table<'_> {
    /// Gives the fields the columns that the user has named, and then those that have a field's own name.
    pub fn map_named(
        &mut self,
        asked: &[(String, String)],
        decimal: Option<DecimalMark>,
    ) -> Result<(), Diagnostic> {
        let keys = self.subject.keys();
        for (field, heading) in asked {
            let unknown = || {
                self.problem(format!(
                    "there is no field \"{field}\"; choose from {}",
                    keys.join(", ")
                ))
            };
            let key = keys.iter().find(|key| *key == field).ok_or_else(unknown)?;
            let columns = self.columns_named(heading)?;
            let columns = self.joined(key, columns, decimal)?;
            self.mapping.ask(key, columns);
        }
        for key in self.unmapped_keys().into_iter().filter(|key| *key != GROUP) {
            let plain = key.replace('_', "");
            let found = self
                .unmarked_columns()
                .find(|&column| self.columns[column].heading.plain == plain);
            self.mapping.guess(key, found);
        }
        Ok(())
    }

    /// What `key` reads of the `columns` that are named for it. It is refused if that would ignore any.
    fn joined(
        &mut self,
        key: &str,
        columns: Vec<usize>,
        decimal: Option<DecimalMark>,
    ) -> Result<Vec<usize>, Diagnostic> {
        let [before @ .., last] = &columns[..] else {
            return Ok(columns);
        };
        for &column in &columns {
            self.survey_column(column);
        }
        let (format, headings) = (Format::of_key(key), self.headings(&columns));
        let is_time = format == Some(Format::Time) && self.subject.has_fixed_times();
        let is_day = |&column: &usize| match self.holds(column) {
            Holds::Nothing | Holds::Times | Holds::WeekTimes | Holds::Ranges => false,
            Holds::Moments => before.len() == 1 && self.holds(*last) != Holds::Moments,
            _ => self.holds(*last) != Holds::Dates,
        };
        let takes = match format {
            _ if before.is_empty() => return Ok(columns),
            _ if before.contains(last) => "each column once",
            _ if is_time => match before.iter().all(is_day)
                && (before.len() == 1 || !OF_WINDOW.contains(&key))
            {
                true => return Ok(columns),
                false => "a day and a time",
            },
            Some(format) if format.is_numeric() => {
                return Ok(vec![self.sum_of(
                    columns,
                    format == Format::Length,
                    decimal,
                )]);
            }
            _ if format == Some(Format::Flag)
                || [LAST_DAY, LINK, MOVEMENT, SEQUENCE].contains(&key) =>
            {
                "one column"
            }
            _ => return Ok(columns),
        };
        let problem = self.problem(format!(
            "the {key} takes {takes}, and cannot add up \"{headings}\""
        ));
        Err(problem.advising(&format!(
            "--column \"{key}={}\" reads the first that is filled",
            headings.replace('+', "|")
        )))
    }

    /// Gives the other fields the columns that go by a synonym.
    pub fn map_synonyms(&mut self) {
        let stems: Vec<String> = self
            .columns
            .iter()
            .map(|column| column.heading.stem())
            .collect();
        let mut keys = self.unmapped_keys();
        // `Room name` is a machine, though it ends like the name of a job.
        // `Group` names the jobs of a table that has nothing better.
        keys.sort_by_key(|key| (*key == GROUP, *key == NAME));
        for key in keys {
            let is_named = |name: &str, column: usize| {
                self.columns[column].heading.plain == name
                    || stems[column] == name && matches!(key, NAME | MACHINE | "class")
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
                _ if key != NAME => found,
                _ if self.subject.has_fixed_times()
                    && let Some(column) = self.case_numbers() =>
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

    /// A column such as `Hosp No`, which tells cases apart as their patients' names and their procedures do not. One such
    /// as `Booking No` beside it tells even those of one patient apart.
    pub fn case_numbers(&self) -> Option<usize> {
        let is_numbering = |column: usize| {
            let texts = self.filled(column).map(|cell| cell.text);
            self.mapping.keys_of(column).all(|key| key == NAME)
                && unmarked(&self.heading(column).text).is_none()
                && (self.holds(column).is_text() || self.holds(column) == Holds::Numbers)
                && texts.clone().all(|text| text.contains(char::is_numeric))
                // One patient may be on the list twice.
                && tell_apart(texts, (self.sample().count() / 2).max(1))
        };
        let find = |list: &str| {
            list.split(' ').find_map(|word| {
                (0..self.columns.len()).find(|&column| {
                    let heading = self.heading(column);
                    let is_labelled = heading.ends_with("id no nr num number ref")
                        || heading.plain == word && words::lists(words::BARE_CASE_NUMBERS, word);
                    heading.is(word) && is_labelled && is_numbering(column)
                })
            })
        };
        let of_patient = find(words::CASE_NUMBERS)?;
        find("case booking operation trip job order").or(Some(of_patient))
    }

    /// The fields that headings alone decide, and that have no column yet.
    fn unmapped_keys(&self) -> Vec<&'static str> {
        let is_of_time = |key| self.subject.has_fixed_times() && OF_TIME.contains(key);
        let keys = self.subject.keys();
        keys.iter()
            .filter(|key| {
                !(is_of_time(*key)
                    || ENDS.contains(key)
                    || self.mapping.has(key)
                    || self.mapping.is_asked(key))
            })
            .copied()
            .collect()
    }

    /// The columns that `--column FIELD=HEADING` means.
    pub fn columns_named(&mut self, heading: &str) -> Result<Vec<usize>, Diagnostic> {
        match self.column_headed(heading) {
            _ if heading.is_empty() => Ok(Vec::new()),
            Some(column) => Ok(vec![column]),
            None => heading
                .split('+')
                .map(|name| self.column_meant(name))
                .collect(),
        }
    }

    pub fn column_headed(&self, text: &str) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.heading.text == text)
    }

    pub fn column_named(&self, name: &str) -> Result<usize, Diagnostic> {
        let (exact, plain) = (name.trim(), Heading::new(name).plain);
        let headings = || self.columns.iter().map(|column| &column.heading);
        let found = self
            .column_headed(exact)
            .or_else(|| headings().position(|heading| !plain.is_empty() && heading.plain == plain));
        found.ok_or_else(|| {
            self.problem(format!(
                "there is no column \"{exact}\"; {}",
                self.listing()
            ))
        })
    }
}
