//! A grid that has the days across, and a job in each cell.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::weekdays::days_named;
use crate::sheet::{Cell, Row};
use crate::table::marks::is_placeholder;
use crate::table::vocabulary::lists;
use crate::table::{Column, Heading, Table, numbers};
use model::spelling::{folded, weekday_named};
use model::{Stamp, WEEKDAYS, parse_flag};

/// Cells that stand for no job.
const NO_JOB: &str =
    "off dayoff rest restday free leave frei repos libre libero vrij pause break recess";

/// Whether a heading is a weekday or a date.
pub fn names_day(text: &str) -> bool {
    weekday_named(&folded(text)).is_some() || is_date(text)
}

fn is_date(text: &str) -> bool {
    Stamp::parse(text).is_ok_and(|stamp| stamp.is_whole_day())
        || super::groups::lacks_year(text, false)
}

/// Whether `row` ends in several different dates, as the header of such a grid does.
pub fn is_header(row: &Row) -> bool {
    let dates = Vec::from_iter(row.filled().take(400).skip_while(|text| !is_date(text)));
    dates.len() > 2
        && dates.iter().all(|text| is_date(text))
        && FxHashSet::from_iter(&dates).len() == dates.len()
}

/// Parts `Algebra 09:00-10:30` into the name and the period. Either may be empty.
fn parted(text: &str) -> [&str; 2] {
    let is_range =
        |text: &str| text.contains(char::is_numeric) && Stamp::parse_range(text).is_some();
    let cuts = text
        .match_indices(char::is_whitespace)
        .take(20)
        .map(|(at, _)| text.split_at(at));
    let mut ways = cuts
        .flat_map(|(a, b)| [[a, b], [b, a]])
        .chain([["", text]])
        .map(|parts| parts.map(str::trim));
    let longest = ways
        .by_ref()
        .filter(|[_, period]| is_range(period))
        .max_by_key(|[_, period]| period.len());
    longest.unwrap_or([text, ""])
}

impl Table<'_> {
    /// The columns that are headed by a day, each with that.
    fn days_across(&self) -> Vec<(usize, String)> {
        let texts = Vec::from_iter(self.columns.iter().map(|own| own.heading.text.as_str()));
        let known = Vec::from_iter((0..texts.len()).filter(|&column| names_day(texts[column])));
        let translated = (1..=3)
            .filter(|first| texts.len() >= first + 3)
            .find_map(|first| Some((first, days_named(&texts[first..])?)));
        match translated {
            Some((first, days)) if days.len() > known.len() => (first..)
                .zip(days.into_iter().map(|day| WEEKDAYS[day].to_owned()))
                .collect(),
            _ => known
                .into_iter()
                .map(|column| (column, texts[column].to_owned()))
                .collect(),
        }
    }

    /// Gives each filled cell under a day a row of its own. Cells that only say yes or no are left as they are.
    pub(super) fn unfold_grid(&mut self) {
        let days = self.days_across();
        let is_job =
            |text: &str| !is_placeholder(text) && !lists(NO_JOB, &Heading::new(text).plain);
        let is_mark = |text: &str| {
            text.chars().count() < 2
                || parse_flag(text).is_ok()
                || numbers::is_number(text)
                || weekday_named(&folded(text)).is_some()
        };
        let cells = days
            .iter()
            .flat_map(|&(column, _)| self.filled(column))
            .map(|cell| cell.text);
        let cells = Vec::from_iter(cells.filter(|text| is_job(text)));
        if days.len() < 2 || cells.iter().filter(|text| !is_mark(text)).count() * 2 <= cells.len() {
            return;
        }
        let has_periods = cells
            .iter()
            .filter(|text| !parted(text)[1].is_empty())
            .count()
            * 2
            > cells.len();
        let has_names = !has_periods || cells.iter().any(|text| !parted(text).contains(&""));
        let others = Vec::from_iter(
            (0..self.columns.len()).filter(|column| days.iter().all(|(day, _)| day != column)),
        );
        let mut rows = Vec::new();
        for row in &self.rows {
            for (column, day) in days.iter().filter(|&&(column, _)| is_job(row.text(column))) {
                let cell = row.cell(*column);
                let [name, period] = match parted(cell.text) {
                    _ if !has_periods => [cell.text, ""],
                    // It is then reported as a period that cannot be read.
                    [text, ""] => ["", text],
                    parts => parts,
                };
                let own = [has_names.then_some(name), has_periods.then_some(period)]
                    .into_iter()
                    .flatten()
                    .map(|text| Cell { text, ..cell });
                let cells = others
                    .iter()
                    .map(|&other| row.cell(other))
                    .chain([Cell::of_text(day)])
                    .chain(own);
                let slipped = (self.columns.len()..row.width()).map(|column| row.cell(column));
                rows.extend(Row::new(row.number, cells.chain(slipped)).map(Cow::Owned));
            }
        }
        let [first, last] = [0, days.len() - 1].map(|at| &self.heading(days[at].0).text);
        self.note(format!(
            "each cell from \"{first}\" to \"{last}\" was read as a job on that day"
        ));
        let mut headings =
            Vec::from_iter(others.iter().map(|&other| self.heading(other).text.clone()));
        let added = [
            Some("Day"),
            has_names.then_some("Name"),
            has_periods.then_some("Time"),
        ];
        for heading in added.into_iter().flatten() {
            let is_taken = headings.iter().any(|own| own.eq_ignore_ascii_case(heading));
            headings.push(if is_taken {
                format!("{heading} (in the grid)")
            } else {
                heading.to_owned()
            });
        }
        self.columns = headings
            .iter()
            .map(|text| Column::new(text, None))
            .collect();
        self.rows = rows;
    }
}
