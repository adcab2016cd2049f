//! Days that are written once for a group of rows, without their year, or hidden in a time.

use std::borrow::Cow;

use jiff::civil::Date;

use crate::sheet::{Cell, CellKind, Row};
use crate::table::marks::is_ditto;
use crate::table::{Column, Holds, Key, Table, vocabulary as words};
use model::spelling::{date_parts, digits, folded, month_named, weekday_named};
use model::{Clock, Span, Stamp, Time};

/// The heading of the column that is made of such rows.
const DAY_ABOVE: &str = "Day (from the row above)";

impl Table<'_> {
    /// Turns the rows that hold nothing but a day into a column beside the rows that follow them.
    pub(super) fn take_day_rows(&mut self) {
        let (column, year) = (self.columns.len(), self.likely_year());
        let day_of = |row: &Row| day_within(row.only_text().filter(|_| column > 1)?, year);
        let days: Vec<Option<String>> = self.rows.iter().map(|row| day_of(row)).collect();
        let above = self
            .sheet
            .rows
            .iter()
            .take_while(|row| row.number < self.header_row)
            .last();
        let mut day = above
            .and_then(|row| day_within(row.only_text()?, year))
            .unwrap_or_default();
        if days.iter().all(Option::is_none) {
            return;
        }
        for (row, own) in std::mem::take(&mut self.rows).into_iter().zip(days) {
            match own {
                Some(own) => day = own,
                None if row.width() > column => self
                    .rows
                    .push(Cow::Owned(row.with(row.width(), Cell::of_text(&day)))),
                None => self
                    .rows
                    .push(Cow::Owned(row.with(column, Cell::of_text(&day)))),
            }
        }
        self.columns.push(Column::new(DAY_ABOVE, None));
    }

    /// Gives a year to the dates that lack one, such as `Mon 15 Mar`.
    pub(super) fn add_years(&mut self) {
        for column in 0..self.columns.len() {
            let is_dated =
                self.heading(column).is_of_dates() || self.mapping.of(Key::Day).contains(&column);
            let texts: Vec<&str> = self.filled(column).map(|cell| cell.text).collect();
            let lacking: Vec<&str> = texts
                .iter()
                .copied()
                .filter(|text| lacks_year(text, is_dated))
                .collect();
            if lacking.len() * 2 <= texts.len() {
                continue;
            }
            let near = self.likely_year();
            let month = |text: &str, year: i16| Some(date_in(text, year)?.month());
            let has_month = |months: [i8; 2]| {
                lacking.iter().any(|text| {
                    month(text, 2024)
                        .or(month(text, near))
                        .is_some_and(|month| months.contains(&month))
                })
            };
            let turns_year = has_month([11, 12])
                && has_month([1, 2])
                && !has_month([5, 6])
                && !has_month([7, 8]);
            let dated = |text: &str, year: i16| {
                let is_next = turns_year && month(text, year + 1).is_some_and(|month| month < 7);
                format!(
                    "{} {}",
                    text.trim_end_matches('.'),
                    year + i16::from(is_next)
                )
            };
            // Weekdays, where they are given, tell the year.
            let fits = |&year: &i16| {
                lacking
                    .iter()
                    .filter(|text| Stamp::parse(&dated(text, year)).is_ok())
                    .count()
            };
            let year = [-3, 3, -2, 2, -1, 1, 0]
                .map(|by| near + by)
                .into_iter()
                .max_by_key(fits)
                .unwrap_or(near);
            for row in self
                .rows
                .iter_mut()
                .filter(|row| lacks_year(row.text(column), is_dated))
            {
                *row = Cow::Owned(row.with(column, Cell::of_text(&dated(row.text(column), year))));
            }
            self.note(format!(
                "the dates under \"{}\" have no year, and were taken to begin in {year}",
                self.heading(column).text
            ));
        }
    }

    /// A cell that shows only a time may hide a day, as when it was filled down. Beside a column of dates that says
    /// otherwise, it is just what it shows.
    pub(super) fn drop_hidden_days(&mut self) {
        let hides = |&column: &usize| {
            self.filled(column)
                .any(|cell| cell.kind == CellKind::HiddenDay)
        };
        let (hiding, others): (Vec<_>, Vec<_>) = (0..self.columns.len()).partition(hides);
        let hiding = Vec::from_iter(
            hiding
                .into_iter()
                .filter(|&column| !self.heading(column).is_of_lengths()),
        );
        let is_day = |&column: &usize| {
            matches!(self.holds(column), Holds::Dates | Holds::Weekdays)
                && !super::timing::is_aside(self.heading(column))
                && !self.heading(column).has(words::MINOR_DATES)
        };
        let Some(dates) = others.into_iter().find(is_day) else {
            return;
        };
        let day = |text: &str| {
            Some(
                Stamp::parse(text)
                    .ok()?
                    .on(Clock::Dates, None)
                    .ok()?
                    .floor(Span::DAY),
            )
        };
        let agrees = |&column: &usize| {
            self.sample().all(|row| {
                row.cell(column).kind != CellKind::HiddenDay
                    || day(row.text(column)).is_some_and(|own| Some(own) == day(row.text(dates)))
            })
        };
        if hiding.iter().any(agrees) {
            return;
        }
        for column in hiding {
            for row in self
                .rows
                .iter_mut()
                .filter(|row| row.cell(column).kind == CellKind::HiddenDay)
            {
                let time = match Stamp::parse(row.text(column)) {
                    Ok(Stamp::Dated { time, .. }) => time.unwrap_or_default(),
                    Ok(Stamp::TimeOfDay(time)) => Span(time.0 % Span::DAY.0),
                    _ => continue,
                };
                *row = Cow::Owned(
                    row.with(column, Cell::of_text(&Clock::TimeOfDay.time(Time(time.0)))),
                );
            }
            self.survey_column(column);
            let [times, dates] = [column, dates].map(|own| &self.heading(own).text);
            self.note(format!("the cells under \"{times}\" hide other days than \"{dates}\" has, and were read as the times that they show"));
        }
    }

    /// Gives each empty cell the one above it.
    pub(super) fn fill_down(&mut self, column: usize) {
        for at in 1..self.rows.len() {
            if self.rows[at].text(column).is_empty() || is_ditto(self.rows[at].text(column)) {
                self.rows[at] =
                    Cow::Owned(self.rows[at].with(column, self.rows[at - 1].cell(column)));
            }
        }
    }

    /// Gives each ditto mark the cell above it.
    pub(super) fn fill_dittos(&mut self, column: usize) {
        for at in 1..self.rows.len() {
            if is_ditto(self.rows[at].text(column)) {
                self.rows[at] =
                    Cow::Owned(self.rows[at].with(column, self.rows[at - 1].cell(column)));
            }
        }
    }

    /// Where the day is written only when it changes, or with ditto marks, writes it in the rows below too.
    pub(super) fn fill_days_down(&mut self) {
        for column in self.mapping.of(Key::Day).to_vec() {
            self.fill_dittos(column);
            let written: Vec<&str> = self
                .rows
                .iter()
                .map(|row| row.text(column))
                .filter(|text| !text.is_empty())
                .collect();
            let is_once_each = written.windows(2).all(|pair| pair[0] != pair[1]);
            if !is_once_each || written.len() == self.rows.len() || written.is_empty() {
                continue;
            }
            let mut day = String::new();
            for row in &mut self.rows {
                match row.text(column) {
                    "" => *row = Cow::Owned(row.with(column, Cell::of_text(&day))),
                    own => own.clone_into(&mut day),
                }
            }
            self.rows.retain(|row| row.only_text().is_none());
            self.note(format!(
                "a row with nothing under \"{}\" has the day of the row above",
                self.heading(column).text
            ));
        }
    }
}

fn is_day(text: &str, year: i16) -> bool {
    let is_date = matches!(Stamp::parse(text), Ok(Stamp::Dated { time: None, .. }));
    is_date
        || weekday_named(&folded(text)).is_some()
        || lacks_year(text, false) && (-3..=3).any(|by| date_in(text, year + by).is_some())
}

/// The longest run of words in `text` that is a day, as in `Theatre list for Monday 15 March 2027`.
fn day_within(text: &str, year: i16) -> Option<String> {
    let words: Vec<&str> = text.split_whitespace().take(16).collect();
    let runs = (1..=words.len().min(6))
        .rev()
        .flat_map(|length| words.windows(length));
    let mut runs = runs.map(|run| {
        run.join(" ")
            .trim_matches([':', ',', '-', '=', '*', ' ', '–'])
            .to_owned()
    });
    // A word of a longer text may look like a weekday by chance.
    runs.find(|run| is_day(run, year) && (words.len() == 1 || run.len() > 5))
}

/// Whether it has a day and a month, and nothing else but a weekday. Two numbers count only if they `are_dates`.
pub fn lacks_year(text: &str, are_dates: bool) -> bool {
    let text = folded(&text[..text.floor_char_boundary(40)]);
    let parts = date_parts(&text).unwrap_or_default();
    let (a, b) = match parts[..] {
        [a, b] => (a, b),
        // `Mar` is a Tuesday in French, and `Mar 15 27` a whole date.
        [weekday, a, b]
            if weekday_named(weekday).is_some()
                && (month_named(weekday).is_none() || digits(b, 4).is_none()) =>
        {
            (a, b)
        }
        _ => return false,
    };
    let is_day = |part| digits(part, 2).is_some_and(|day| (1..=31).contains(&day));
    let is_month =
        |part| month_named(part).is_some() || (are_dates || parts.len() == 3) && is_day(part);
    is_day(a) && is_month(b) || is_month(a) && is_day(b)
}

fn date_in(text: &str, year: i16) -> Option<Date> {
    let stamp = Stamp::parse(&format!("{} {year}", text.trim_end_matches('.'))).ok()?;
    Some(stamp.on(Clock::Dates, None).ok()?.civil().date())
}
