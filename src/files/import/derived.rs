//! Columns that are made of others: a sum, the first that is filled, and what the last row of a job says. Each is added
//! to the table, so that a field reads it like any other, and those that it is made of are kept as notes.

use std::borrow::Cow;

use super::contents::Holds;
use super::heading::Heading;
use super::mapping::{ENDS, LINK, NAME, OF_TIME, SEQUENCE};
use super::numbers::{self, CellError, NumberStyle};
use super::options::DecimalMark;
use super::question::{Answer, Question};
use super::table::{Column, Table};
use super::timing::Timed;
use crate::Diagnostic;
use crate::sheet::{Cell, CellKind, Row};
use model::{Clock, Span, Unit, Value};

/// What follows a heading for the last row of a job that has several.
pub const OF_END: &str = " (end)";

#[derive(Clone)]
pub enum Formula {
    Sum {
        columns: Vec<usize>,
        is_length: bool,
        style: NumberStyle,
    },
    FirstFilled(Vec<usize>),
    /// It is filled once the rows have been joined.
    End(usize),
}

fn is_blank(text: &str) -> bool {
    matches!(text, "" | "-")
}

impl Table<'_> {
    /// The column that `name` means, which may be `A|B`, or `A (end)`.
    pub fn column_meant(&mut self, name: &str) -> Result<usize, Diagnostic> {
        let name = name.trim();
        if let Some(column) = self.column_headed(name) {
            return Ok(column);
        }
        let formula = match name.strip_suffix(OF_END) {
            _ if name.contains('|') => {
                let columns = name.split('|').map(|own| self.column_meant(own));
                Formula::FirstFilled(columns.collect::<Result<_, _>>()?)
            }
            Some(own) => Formula::End(self.column_named(own)?),
            None => return self.column_named(name),
        };
        Ok(self.add_column(name, formula))
    }

    pub fn sum_of(
        &mut self,
        columns: Vec<usize>,
        is_length: bool,
        decimal: Option<DecimalMark>,
    ) -> usize {
        let cells = self
            .rows
            .iter()
            .flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        let style = NumberStyle::of(cells, self.sheet.origin, decimal);
        self.add_column(
            &self.headings(&columns),
            Formula::Sum {
                columns,
                is_length,
                style,
            },
        )
    }

    fn add_column(&mut self, heading: &str, formula: Formula) -> usize {
        let column = self.columns.len();
        // A row that has slipped must still reach past the last heading.
        for row in self.rows.iter_mut().filter(|row| row.width() > column) {
            *row = Cow::Owned(row.widened(column));
        }
        self.columns.push(Column {
            heading: Heading::new(heading),
            holds: Holds::Nothing,
            formula: Some(formula),
        });
        self.work_out(column);
        column
    }

    fn work_out(&mut self, column: usize) {
        for at in 0..self.rows.len() {
            let row = &self.rows[at];
            let new = match &self.columns[column].formula {
                Some(Formula::FirstFilled(columns)) => {
                    let mut cells = columns.iter().map(|&column| row.cell(column));
                    row.with(
                        column,
                        cells.find(|cell| !is_blank(cell.text)).unwrap_or_default(),
                    )
                }
                Some(Formula::Sum {
                    columns,
                    is_length,
                    style,
                }) => {
                    let (text, kind) = self.sum(row, columns, *is_length, *style);
                    row.with(column, Cell { text: &text, kind })
                }
                Some(Formula::End(_)) | None => return,
            };
            self.rows[at] = Cow::Owned(new);
        }
        self.survey_column(column);
    }

    /// Cells that cannot be added are given as they stand, for the field to refuse.
    fn sum(
        &self,
        row: &Row,
        columns: &[usize],
        is_length: bool,
        style: NumberStyle,
    ) -> (String, CellKind) {
        let cells = columns
            .iter()
            .map(|&column| (row.cell(column), self.heading(column).unit()));
        let unit = self.heading(columns[0]).unit();
        let cells = Vec::from_iter(cells.filter(|(cell, _)| !is_blank(cell.text)));
        let is_bare = columns
            .iter()
            .all(|&column| self.heading(column).unit() == unit)
            && cells.iter().all(|(cell, _)| numbers::is_number(cell.text));
        let total = if cells.is_empty() {
            Ok((String::new(), CellKind::Text))
        } else if is_length && !is_bare {
            let lengths = cells
                .iter()
                .map(|&(cell, unit)| Ok(style.length(cell, unit.unwrap_or(Unit::Minutes))?.0));
            total(lengths).map(|total| (Clock::Dates.span(Span(total)), CellKind::Text))
        } else {
            let numbers = cells
                .iter()
                .map(|&(cell, _)| Ok(style.plain(cell)?.parse::<Value>()?.0));
            total(numbers).map(|total| (Value(total).to_string(), CellKind::Number))
        };
        total.unwrap_or_else(|_| {
            let texts = Vec::from_iter(cells.iter().map(|(cell, _)| cell.text));
            (format!("({})", texts.join(" + ")), CellKind::Text)
        })
    }

    /// Brings what the last row of each of `jobs` says to its first: in a column of its own wherever the two differ,
    /// and into any cell that a field would find empty. Returns an offer to count the values of both.
    pub fn gather_rows(&mut self, jobs: &[Timed]) -> Result<Option<Question>, Diagnostic> {
        let pairs = jobs.iter().map(|job| (job.row, job.last_row));
        let pairs = Vec::from_iter(pairs.filter(|(first, last)| first != last));
        let is_turn = !self.mapping.has(SEQUENCE);
        let (mut read, mut offer) = (Vec::new(), None);
        for column in 0..self.columns.len() {
            match &self.columns[column].formula {
                Some(Formula::End(_)) if !self.mapping.has(LINK) => {
                    let heading = &self.heading(column).text;
                    return Err(self.problem(format!(
                        "there is no column \"{heading}\", since each job has one row"
                    )));
                }
                Some(Formula::FirstFilled(columns)) => read.extend(columns),
                // With both ends named, one must not stand in for the other.
                Some(Formula::Sum { columns, .. }) => {
                    let is_alone =
                        |&&own: &&usize| self.end_of(own).is_none_or(|end| !columns.contains(&end));
                    read.extend(columns.iter().filter(is_alone));
                }
                _ => {}
            }
            let is_own_to_row = |key| key == NAME || OF_TIME.contains(&key) && key != LINK;
            let is_field = is_turn && !self.mapping.is_note(column);
            if self.columns[column].formula.is_some()
                || self.mapping.keys_of(column).any(is_own_to_row)
            {
                continue;
            }
            read.extend(
                (is_field && !self.mapping.keys_of(column).any(|key| ENDS.contains(&key)))
                    .then_some(column),
            );
            let gives_value = is_turn && self.mapping.of("value") == [column];
            let differs = |&(first, last): &(usize, usize)| {
                !["", self.rows[first].text(column)].contains(&self.rows[last].text(column))
            };
            if (is_field || self.mapping.is_note(column)) && pairs.iter().any(differs) {
                let own = self.heading(column).text.clone();
                let end = format!("{own}{OF_END}");
                if self.column_headed(&end).is_none() {
                    self.add_column(&end, Formula::End(column));
                }
                if gives_value {
                    let both = Answer::column("both added up", "value", &format!("{own}+{end}"));
                    offer = Some(Question::new(
                        format!("the value is the arrival's \"{own}\""),
                        [both],
                    ));
                }
            }
        }
        for column in 0..self.columns.len() {
            let (source, is_end) = match self.columns[column].formula {
                Some(Formula::End(source)) => (source, true),
                None if read.contains(&column) => (column, false),
                _ => continue,
            };
            for &(first, last) in &pairs {
                if is_end || is_blank(self.rows[first].text(column)) {
                    let row = self.rows[first].with(column, self.rows[last].cell(source));
                    self.rows[first] = Cow::Owned(row);
                }
            }
            self.survey_column(column);
        }
        for column in (0..self.columns.len()).filter(|_| !pairs.is_empty()) {
            self.work_out(column);
        }
        Ok(offer)
    }

    fn end_of(&self, column: usize) -> Option<usize> {
        let is_its_end =
            |other: &Column| matches!(other.formula, Some(Formula::End(own)) if own == column);
        self.columns.iter().position(is_its_end)
    }
}

fn total(mut parts: impl Iterator<Item = Result<i64, CellError>>) -> Result<i64, CellError> {
    parts.try_fold(0_i64, |sum, part| Ok(sum.saturating_add(part?)))
}
