//! The rows that pass the user's conditions.

use std::collections::BTreeSet;

use crate::Diagnostic;
use crate::options::Condition;
use crate::sheet::Row;
use crate::table::{Table, days};
use model::{Clock, DateOrder, Span, Stamp};

impl Table<'_> {
    /// Several values for one column are alternatives.
    pub fn keep_rows(
        &mut self,
        conditions: &[Condition],
        dates: Option<DateOrder>,
    ) -> Result<(), Diagnostic> {
        let mut tests = Vec::new();
        for condition in conditions {
            let column = self.column_named(&condition.column)?;
            let days = days_of(&condition.value);
            let stamps = self
                .rows
                .iter()
                .filter_map(|row| Stamp::parse(row.text(column)).ok());
            let order = dates.or_else(|| days.and_then(|_| days::shown_order(stamps)));
            tests.push((column, condition, days, order));
        }
        let Some(&(first, ..)) = tests.first() else {
            return Ok(());
        };
        let has = |row: &Row,
                   (column, condition, days, order): &(
            usize,
            &Condition,
            Option<[Stamp; 2]>,
            _,
        )| {
            let text = row.text(*column);
            text.to_lowercase() == condition.value.to_lowercase()
                || days.is_some_and(|days| is_within(text, days, *order))
        };
        let passes = |row: &Row| {
            tests.iter().all(|test| match test.1.is_equal {
                true => tests
                    .iter()
                    .any(|other| other.0 == test.0 && other.1.is_equal && has(row, other)),
                false => !has(row, test),
            })
        };
        let before = self.rows.len();
        let some = self
            .categories(first)
            .into_iter()
            .take(12)
            .collect::<Vec<_>>()
            .join(", ");
        self.set_aside
            .extend(self.rows.extract_if(.., |row| !passes(row)));
        if self.rows.is_empty() && before > 0 {
            return Err(self.problem(format!(
                "the filter keeps no row; \"{}\" has values such as {some}",
                self.heading(first).text
            )));
        }
        self.note(format!(
            "the filter keeps {} of {before} rows",
            self.rows.len()
        ));
        Ok(())
    }

    /// The different texts of a column in order, or the first 200 that it has.
    pub fn categories(&self, column: usize) -> Vec<String> {
        let mut texts = BTreeSet::new();
        for row in self
            .rows
            .iter()
            .chain(&self.set_aside)
            .take(20_000)
            .filter(|row| !row.text(column).is_empty())
        {
            if texts.insert(row.text(column)) && texts.len() == 200 {
                break;
            }
        }
        let mut texts: Vec<String> = texts.into_iter().map(str::to_owned).collect();
        texts.sort_by_cached_key(|text| model::natural_key(text));
        texts
    }
}

/// The first and the last of `DATE` or `DATE..DATE`.
fn days_of(value: &str) -> Option<[Stamp; 2]> {
    let (first, last) = value.split_once("..").unwrap_or((value, value));
    let day = |text| Stamp::parse(text).ok().filter(Stamp::is_whole_day);
    Some([day(first)?, day(last)?])
}

fn is_within(cell: &str, [first, last]: [Stamp; 2], order: Option<DateOrder>) -> bool {
    let day = |stamp: Stamp| Some(stamp.on(Clock::Dates, order).ok()?.floor(Span::DAY));
    match (day(first), Stamp::parse(cell).ok().and_then(day), day(last)) {
        (Some(first), Some(own), Some(last)) => (first..=last).contains(&own),
        _ => false,
    }
}
