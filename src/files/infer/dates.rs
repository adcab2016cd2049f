//! Dates inside longer cells, such as `04/01/2027-05/01/2027`. Rules and periods read those long after the table is gone,
//! so the order of day and month is settled here, once.

use crate::sheet::Cell;
use crate::table::{Answer, Question, Table, days};
use model::{Clock, DateOrder, Stamp, Time};
use std::borrow::Cow;
use std::ops::Range;

/// What the jobs say about the dates in other columns.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub order: Option<DateOrder>,
    /// A moment that is being planned.
    pub near: Option<Time>,
}

/// Each date of three numbers in `text`, and where it stands.
fn dates_within(text: &str) -> Vec<(Range<usize>, Stamp)> {
    let mut numbers: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c: char| c.is_ascii_digit()) {
        match numbers.last_mut().filter(|last| last.end == at) {
            Some(last) => last.end += 1,
            None => numbers.push(at..at + 1),
        }
    }
    let mut dates: Vec<(Range<usize>, Stamp)> = Vec::new();
    for [a, b, c] in numbers.array_windows() {
        let (marks, range) = (
            [a.end..b.start, b.end..c.start].map(|between| &text[between]),
            a.start..c.end,
        );
        if marks[0] == marks[1]
            && ["/", ".", "-"].contains(&marks[0])
            && dates.last().is_none_or(|(last, _)| last.end <= a.start)
            && let Some(stamp) = Stamp::parse(&text[range.clone()])
                .ok()
                .filter(Stamp::is_whole_day)
        {
            dates.push((range, stamp));
        }
    }
    dates
}

impl Table<'_> {
    /// Writes the dates in `columns` year first, if any could be read two ways and something says which.
    pub(super) fn settle_dates(&mut self, columns: &[usize], setting: Setting) {
        let cells = self
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.text(column)));
        let stamps = Vec::from_iter(cells.flat_map(dates_within).map(|(_, stamp)| stamp));
        let Some(&doubtful) = stamps
            .iter()
            .find(|stamp| stamp.on(Clock::Dates, None).is_err())
        else {
            return;
        };
        let distance = |order| {
            let times = stamps
                .iter()
                .filter_map(|stamp| stamp.on(Clock::Dates, Some(order)).ok());
            Some(
                times
                    .zip(std::iter::repeat(setting.near?))
                    .map(|(time, near)| i128::from((time - near).0.abs()))
                    .sum::<i128>(),
            )
        };
        let nearer = || {
            [DateOrder::DayFirst, DateOrder::MonthFirst]
                .into_iter()
                .filter_map(|own| Some((distance(own)?, own)))
                .min_by_key(|own| own.0)
                .map(|own| own.1)
        };
        let known = days::shown_order(stamps.iter().copied()).or(setting.order);
        let Some(order) = known.or_else(nearer) else {
            return;
        };
        let written = |stamp: Stamp| {
            Some(
                stamp
                    .on(Clock::Dates, Some(order))
                    .ok()?
                    .civil()
                    .date()
                    .to_string(),
            )
        };
        if known.is_none() {
            let other = if order == DateOrder::DayFirst {
                DateOrder::MonthFirst
            } else {
                DateOrder::DayFirst
            };
            let text = format!(
                "the dates under \"{}\" were read {}, such as {}, which is nearer to the jobs",
                self.headings(columns),
                Answer::Dates(order).label(),
                written(doubtful).unwrap_or_default()
            );
            self.offers
                .push(Question::new(text, [Answer::Dates(other)]));
        }
        for (row, &column) in
            (0..self.rows.len()).flat_map(|row| columns.iter().map(move |column| (row, column)))
        {
            let mut text = self.rows[row].text(column).to_owned();
            for (range, stamp) in dates_within(&text).into_iter().rev() {
                if let Some(date) = written(stamp) {
                    // A hyphen between two such dates would be one of many.
                    let is_joined = range.start > 1
                        && text[..range.start]
                            .strip_suffix('-')
                            .is_some_and(|before| !before.ends_with(' ') && !before.contains(':'));
                    text.replace_range(
                        range.start - usize::from(is_joined)..range.end,
                        &format!("{}{date}", if is_joined { " to " } else { "" }),
                    );
                }
            }
            if text != self.rows[row].text(column) {
                self.rows[row] = Cow::Owned(self.rows[row].with(column, Cell::of_text(&text)));
            }
        }
    }
}
