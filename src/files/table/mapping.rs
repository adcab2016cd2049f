//! How a table is to be read: which columns give which field, and how they write numbers and times.

use crate::options::BareTimes;
use crate::table::{Key, NumberStyle, NumberUnit};
use model::{Clock, DateOrder, Period, Span, Unit, Zone};

/// All that the reader goes by.
#[derive(Clone, Debug, Default)]
pub struct Mapping {
    fields: Vec<(Key, Vec<usize>)>,
    /// The fields that the user has settled, perhaps by giving them no column.
    asked: Vec<Key>,
    pub numbers: NumberStyle,
    /// What the bare numbers of some fields count.
    pub units: Vec<(Key, NumberUnit)>,
    /// The number that each word in the column of values stands for.
    pub grades: Vec<(String, String)>,
    /// One for each column of needs.
    pub namings: Vec<Naming>,
    pub times: TimeFormat,
}

/// How a column of needs writes its names.
#[derive(Clone, Debug)]
pub struct Naming {
    pub column: usize,
    /// Whether a comma may lie within a name.
    pub are_people: bool,
    /// What goes before a bare number, as `Surgeon` does.
    pub title: Option<String>,
}

/// How a table of jobs writes its times.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimeFormat {
    pub bare: Option<Bare>,
    /// Whether bare times are like `9.30`, so that `9` is nine o'clock.
    pub has_points: bool,
    /// Whether the early hours are in the afternoon.
    pub is_twelve_hour: bool,
    /// The clock that the cells are written for.
    pub written: Clock,
    pub order: Option<DateOrder>,
    pub conversion: Conversion,
    /// Whether the column of the latest start has the latest end.
    pub latest_is_end: bool,
    /// Whether an end at 00:00 stands for an empty cell.
    pub midnight_is_unknown: bool,
    /// Whether the jobs run from an arrival to a departure, of which a row may have only one.
    pub are_turns: bool,
    /// How long such a job then lasts.
    pub ground_time: Option<Span>,
    /// On the wall clock, the days for the jobs that have none.
    pub period: Option<Period>,
}

/// What a bare number in a column of times stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bare {
    As(BareTimes),
    /// Days since 1900, or fractions of a day.
    Serial,
}

/// From times as they are written, perhaps with UTC offsets, to the scenario's clock.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conversion {
    pub clock: Clock,
    /// The zone of the times that have no offset.
    pub written_in: Option<Zone>,
    /// Without a zone, the offset at which all times are displayed.
    pub offset: Option<Span>,
}

impl Mapping {
    pub fn of(&self, key: Key) -> &[usize] {
        self.fields
            .iter()
            .find(|(other, _)| *other == key)
            .map_or(&[], |(_, columns)| columns)
    }

    pub fn first(&self, key: Key) -> Option<usize> {
        self.of(key).first().copied()
    }

    pub fn has(&self, key: Key) -> bool {
        !self.of(key).is_empty()
    }

    pub fn is_asked(&self, key: Key) -> bool {
        self.asked.contains(&key)
    }

    pub fn set(&mut self, key: Key, columns: Vec<usize>) {
        self.remove(key);
        self.fields.push((key, columns));
    }

    pub fn ask(&mut self, key: Key, columns: Vec<usize>) {
        self.asked.push(key);
        self.set(key, columns);
    }

    /// Sets a field unless the user has.
    pub fn guess(&mut self, key: Key, columns: impl IntoIterator<Item = usize>) {
        if !self.is_asked(key) {
            self.set(key, columns.into_iter().collect());
        }
    }

    pub fn remove(&mut self, key: Key) {
        self.fields.retain(|(other, _)| *other != key);
    }

    pub fn swap(&mut self, a: Key, b: Key) {
        let (of_a, of_b) = (self.of(a).to_vec(), self.of(b).to_vec());
        self.set(a, of_b);
        self.set(b, of_a);
    }

    pub fn keys_of(&self, column: usize) -> impl Iterator<Item = Key> {
        self.fields
            .iter()
            .filter(move |(_, columns)| columns.contains(&column))
            .map(|(key, _)| *key)
    }

    /// The column that tells when a job begins: of its start, or else of its earliest, or else of its end.
    pub fn anchor(&self) -> Option<usize> {
        let earliest = self
            .of(Key::Earliest)
            .last()
            .copied()
            .filter(|_| !self.has(Key::End));
        self.first(Key::Start).or(earliest).or(self.first(Key::End))
    }

    pub fn unit(&self, key: Key) -> Option<NumberUnit> {
        let found = self.units.iter().find(|(other, _)| *other == key);
        found.map(|&(_, unit)| unit)
    }

    /// That of the bare numbers in a column of lengths.
    pub fn length_unit(&self, key: Key) -> Unit {
        match self.unit(key) {
            Some(NumberUnit::Length(unit)) => unit,
            _ => Unit::Minutes,
        }
    }

    /// Whether a row stands for a job on each of several days.
    pub fn repeats(&self) -> bool {
        self.has(Key::Weekdays) || self.has(Key::LastDay)
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.keys_of(column).next().is_none()
    }

    /// Whether the column's text is kept beside the fields.
    pub fn is_note(&self, column: usize) -> bool {
        // A job of several rows has more places than its own two.
        self.keys_of(column)
            .all(|key| key == Key::Link || Key::PLACES.contains(&key) && self.has(Key::Link))
    }
}
