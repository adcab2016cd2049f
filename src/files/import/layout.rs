//! How a table was read, for saying so.

use std::sync::Arc;

use csv::StringRecord;
use rustc_hash::FxHashSet;

use super::contents::Holds;
use super::mapping::{
    AFTER, BEFORE, DAY, DURATION, EARLIEST, END, END_DAY, LAST_DAY, LATEST, LINK, MACHINE,
    MOVEMENT, Mapping, NAME, NEEDS, PINNED_START, SEQUENCE, START, Subject,
};
use super::numbers::NumberUnit;
use super::table::Table;
use crate::Diagnostic;
use crate::sheet::Row;
use model::{Clock, FixedScenario, Period, Scenario, Span, first_few};

/// The rows that a preview has of each kind: the first, and those with a problem.
const ROWS_SHOWN: usize = 1000;

#[derive(Clone, Debug)]
pub struct Layout {
    pub subject: Subject,
    /// The sheet's name, and how problems refer to it.
    pub sheet: String,
    pub label: String,
    pub header_row: usize,
    pub headings: Vec<String>,
    pub holds: Vec<Holds>,
    /// The texts of each column, or some of them.
    pub categories: Vec<Vec<String>>,
    pub mapping: Mapping,
    pub(super) case_numbers: Option<usize>,
    units: Vec<(&'static str, NumberUnit)>,
    pub rows: Vec<Row>,
    pub row_count: usize,
    /// For each column, its text for each job or machine that was read. A rule may name it.
    pub(super) originals: Arc<[StringRecord]>,
}

impl Table<'_> {
    pub fn layout(&self, problems: &[Diagnostic]) -> Layout {
        let bad: FxHashSet<usize> = problems
            .iter()
            .filter(|problem| problem.source == self.sheet.label)
            .filter_map(|problem| problem.row)
            .collect();
        let later = self
            .rows
            .iter()
            .skip(ROWS_SHOWN)
            .filter(|row| bad.contains(&row.number))
            .take(ROWS_SHOWN);
        let original = |column: usize| {
            let texts = self.sources.iter().map(|&row| self.rows[row].text(column));
            texts.collect()
        };
        Layout {
            originals: (0..self.columns.len()).map(original).collect(),
            subject: self.subject,
            sheet: self.sheet.name.clone(),
            label: self.sheet.label.clone(),
            header_row: self.header_row,
            headings: self
                .columns
                .iter()
                .map(|column| column.heading.text.clone())
                .collect(),
            holds: self.columns.iter().map(|column| column.holds).collect(),
            categories: (0..self.columns.len())
                .map(|column| {
                    if column < 100 {
                        self.categories(column)
                    } else {
                        Vec::new()
                    }
                })
                .collect(),
            mapping: self.mapping.clone(),
            case_numbers: self.case_numbers(),
            units: self.units.clone(),
            rows: self
                .rows
                .iter()
                .take(ROWS_SHOWN)
                .chain(later)
                .map(|row| Row::clone(row))
                .collect(),
            row_count: self.rows.len(),
        }
    }
}

/// A field's name in plain words.
pub fn field_label(key: &str) -> String {
    match key {
        NAME => "name",
        DURATION => "length",
        EARLIEST => "earliest start",
        LATEST => "latest start",
        PINNED_START => "pinned start",
        BEFORE => "set-up before",
        AFTER => "cleaning after",
        "max_daily_work" => "most work a day",
        "max_daily_spread" => "longest day",
        "max_stretch" => "most work between breaks",
        "min_break" => "shortest break",
        MACHINE => "now on",
        END_DAY => "day of the end",
        LAST_DAY => "repeats until",
        LINK => "joins rows",
        MOVEMENT => "arrives or departs",
        SEQUENCE => "order of stops",
        key => return key.replace('_', " "),
    }
    .to_owned()
}

impl Layout {
    /// As `--column` takes them.
    pub(super) fn headings_of(&self, key: &str) -> String {
        let columns = self.mapping.of(key).iter();
        Vec::from_iter(columns.map(|&column| self.headings[column].as_str())).join("+")
    }

    /// The heading of the names, unless that is just the field's own.
    pub(super) fn key(&self) -> String {
        Some(self.headings_of(NAME))
            .filter(|own| own != NAME)
            .unwrap_or_default()
    }

    /// The unit of the field's numbers, if they have one.
    pub fn unit(&self, key: &str) -> Option<NumberUnit> {
        self.units
            .iter()
            .find(|(other, _)| *other == key)
            .map(|(_, unit)| *unit)
    }

    /// The columns that a field keeps when it is given `column` too: the other parts of a date, an opening's start, or
    /// other needs.
    pub fn columns_kept_beside(&self, key: &str, column: usize) -> Vec<usize> {
        let own = self.mapping.of(key);
        let all_hold = |holds| {
            own.iter()
                .chain([&column])
                .all(|&column| self.holds[column] == holds)
        };
        let is_part = match key {
            DAY | END_DAY => own.len() < 3 && all_hold(Holds::Numbers),
            NEEDS => true,
            EARLIEST | LATEST => {
                matches!(own, &[date] if self.holds[date] == Holds::Dates)
                    && self.holds[column] == Holds::Times
            }
            "open" | "closed" => {
                own.len() == 1 && (all_hold(Holds::Times) || all_hold(Holds::Moments))
            }
            _ => false,
        };
        if is_part { own.to_vec() } else { Vec::new() }
    }

    /// Such as `start from "Date" and "STA"; length from "Ground time", in minutes`.
    pub fn describe_fields(&self) -> String {
        let of = |key| self.mapping.of(key);
        let describe = |key: &'static str| {
            let day = match key {
                START => of(DAY),
                EARLIEST if of(START).is_empty() => of(DAY),
                END => of(END_DAY),
                _ => &[],
            };
            let headings: Vec<String> = day
                .iter()
                .chain(of(key))
                .map(|&column| format!("\"{}\"", self.headings[column]))
                .collect();
            let unit = self
                .unit(key)
                .map(|unit| format!(", in {}", unit.label()))
                .unwrap_or_default();
            let label = match key {
                MACHINE => "the present plan".to_owned(),
                LINK => "what joins the rows".to_owned(),
                LAST_DAY => "the last day".to_owned(),
                MOVEMENT => "arrival or departure".to_owned(),
                key => field_label(key),
            };
            format!("{label} from {}{unit}", headings.join(" and "))
        };
        let keys = self
            .subject
            .keys()
            .into_iter()
            .filter(|key| self.mapping.has(key) && ![DAY, END_DAY].contains(key));
        keys.map(describe).collect::<Vec<_>>().join("; ")
    }

    /// The fields and the notes of its `rows`, such as `7 theatres`.
    pub fn describe(&self, rows: &str) -> String {
        let notes = self
            .describe_notes()
            .map(|notes| format!("; {notes}"))
            .unwrap_or_default();
        format!("{rows} with {}{notes}", self.describe_fields())
    }

    /// `None` if every column gives a field.
    pub fn describe_notes(&self) -> Option<String> {
        let notes: Vec<String> = (0..self.headings.len())
            .filter(|&column| self.mapping.is_note(column))
            .map(|column| format!("\"{}\"", self.headings[column]))
            .collect();
        let listed = first_few(notes.iter().map(String::as_str), 20);
        (!notes.is_empty()).then(|| format!("kept as notes: {listed}"))
    }
}

/// What follows the count of jobs in `303 flights from 06:00 to 22:10, typically 1 h 35 min long`.
pub fn describe_times(scenario: &Scenario) -> String {
    let clock = scenario.clock();
    let mut lengths: Vec<Span> = scenario
        .job_ids()
        .map(|job| scenario.wanted_period(job).length())
        .collect();
    let middle = lengths.len() / 2;
    if lengths.is_empty() {
        return String::new();
    }
    let typical = match *lengths.select_nth_unstable(middle).1 {
        length if clock != Clock::Numbers && length >= Span::DAY && length.0 % Span::DAY.0 == 0 => {
            model::Noun::new("day", "days").count((length.0 / Span::DAY.0) as usize)
        }
        length => clock.span(length),
    };
    let when = scenario
        .fixed()
        .and_then(describe_horizon)
        .unwrap_or_default();
    let zone = clock
        .zone()
        .map(|zone| format!(" ({})", zone.name()))
        .unwrap_or_default();
    format!("{when}{zone}, typically {typical} long")
}

fn describe_horizon(scenario: &FixedScenario) -> Option<String> {
    let clock = scenario.clock;
    let Period { start, end } = scenario.horizon()?;
    let days: FxHashSet<_> = scenario
        .jobs
        .values()
        .map(|job| clock.wall(job.start).floor(Span::DAY))
        .collect();
    Some(match (clock.day(start), clock.day(end - Span(1))) {
        (Some(first), Some(last)) if first == last => format!(" on {first}"),
        (Some(first), Some(last)) if days.len() == 1 => format!(" from {first} to {last}"),
        (Some(first), Some(last)) => {
            format!(" starting on {} days, from {first} to {last}", days.len())
        }
        _ if clock == Clock::Numbers => format!(
            " from {} to {} in plain numbers",
            clock.time(start),
            clock.time(end)
        ),
        _ => format!(
            " from {} to {}, without dates",
            clock.time(start),
            clock.time(end)
        ),
    })
}
