//! A sheet once its header is known: its columns, what they hold, and its rows.

use std::borrow::Cow;

use super::contents::Holds;
use super::derived::Formula;
use super::heading::Heading;
use super::mapping::{Mapping, Subject};
use super::numbers::{CellError, NumberUnit};
use super::vocabulary::{TOTALS, lists};
use super::{header, hours};
use crate::sheet::{Cell, Row, Sheet};
use crate::{Advice, Diagnostic};
use model::Format;

/// About how many rows are looked at to tell what a column holds.
const SAMPLE: usize = 200;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub subject: Subject,
    /// 0 if there is none.
    pub header_row: usize,
    pub columns: Vec<Column>,
    /// The rows between the header and any totals.
    pub rows: Vec<Cow<'a, Row>>,
    /// The rows that a filter has taken out. They still show how dates are written.
    pub set_aside: Vec<Cow<'a, Row>>,
    /// For each job or machine that has been read, its position in `rows`.
    pub sources: Vec<usize>,
    pub mapping: Mapping,
    /// How the numbers of some fields were read, such as `minutes`.
    pub units: Vec<(&'static str, NumberUnit)>,
    /// Remarks on what was passed over or filled in.
    pub notes: Vec<Diagnostic>,
}

pub struct Column {
    pub heading: Heading,
    pub holds: Holds,
    /// If the sheet does not have it.
    pub formula: Option<Formula>,
}

impl<'a> Table<'a> {
    /// With a `header_row` of 0, the columns are known as A, B and so on.
    pub fn new(
        sheet: &'a Sheet,
        subject: Subject,
        header_row: Option<usize>,
        asked: &[(String, String)],
    ) -> Result<Self, Diagnostic> {
        let header = match header_row {
            _ if sheet.rows.is_empty() => return Err(Diagnostic::new(&sheet.label, "it is empty")),
            None => header::find(sheet, subject, asked),
            Some(0) => None,
            Some(number) => {
                let empty = || {
                    Diagnostic::new(
                        &sheet.label,
                        format!("row {number} is empty, so it is not the header"),
                    )
                };
                Some(
                    sheet
                        .rows
                        .iter()
                        .position(|row| row.number == number)
                        .ok_or_else(empty)?,
                )
            }
        };
        let (headings, first) = header.map_or_else(
            || (header::letters(sheet), 0),
            |at| header::headings(sheet, at),
        );
        let column = |text: &String| Column {
            heading: Heading::new(text),
            holds: Holds::Nothing,
            formula: None,
        };
        let mut table = Self {
            sheet,
            subject,
            header_row: header.map_or(0, |at| sheet.rows[at].number),
            columns: headings.iter().map(column).collect(),
            rows: sheet.rows[first..].iter().map(Cow::Borrowed).collect(),
            set_aside: Vec::new(),
            sources: Vec::new(),
            mapping: Mapping::default(),
            units: Vec::new(),
            notes: Vec::new(),
        };
        match header {
            Some(at) => table.drop_totals_and_repeats(&sheet.rows[at]),
            None if header_row.is_none() => {
                table.note("no row looks like a header, so the columns are called A, B and so on")
            }
            None => {}
        }
        Ok(table)
    }

    /// A table of which the user has said nothing.
    pub fn guessed(sheet: &'a Sheet, subject: Subject) -> Result<Self, Diagnostic> {
        let mut table = Self::new(sheet, subject, None, &[])?;
        table.map_named(&[], None)?;
        table.map_synonyms();
        Ok(table)
    }

    fn drop_totals_and_repeats(&mut self, header: &Row) {
        if header.width() > 1 {
            self.rows.retain(|row| !row.texts().eq(header.texts()));
        }
        let Some((last, before)) = self.rows.split_last() else {
            return;
        };
        let label = Heading::new(last.filled().next().unwrap_or_default()).plain;
        // A job may be called Total, but then its row is as full as the others.
        let least = before.iter().take(50).map(|row| row.filled().count()).min();
        let is_full = least.is_none_or(|least| last.filled().count() >= least && least > 1);
        let has_times = last.filled().filter(|text| text.contains(':')).count() >= 2;
        if lists(TOTALS, &label) && !(is_full && (before.is_empty() || has_times)) {
            self.note(format!(
                "row {} holds totals, and was passed over",
                last.number
            ));
            self.rows.pop();
        }
    }

    /// Passes over rows such as `-----`. Where a name is all that a row needs, they would count.
    pub fn drop_ruled_lines(&mut self) {
        let is_line =
            |text: &str| text.len() >= 3 && text.chars().all(|mark| "-=_`".contains(mark));
        let is_ruled = |row: &mut Cow<Row>| row.filled().any(is_line) && row.filled().all(is_line);
        let ruled = Vec::from_iter(self.rows.extract_if(.., is_ruled));
        if let Some(row) = ruled.first() {
            self.note(format!(
                "rows that are only a line were passed over: {} in all, the first in row {}",
                ruled.len(),
                row.number
            ));
        }
    }

    /// Works out what each column holds.
    pub fn survey(&mut self) {
        for column in 0..self.columns.len() {
            self.survey_column(column);
        }
    }

    pub fn survey_column(&mut self, column: usize) {
        // A column may be filled only once for each group of rows, which a sample would miss.
        self.columns[column].holds = match self.filled(column).count() {
            0..10 => {
                let cells = self.rows.iter().take(10_000).map(|row| row.cell(column));
                let cells = cells.filter(|cell| !cell.text.is_empty());
                Holds::of(cells.take(SAMPLE), self.heading(column))
            }
            _ => Holds::of(self.filled(column), self.heading(column)),
        };
    }

    /// Rows from all over the table.
    pub fn sample(&self) -> impl Iterator<Item = &Row> + Clone {
        // An odd step does not fall in with rows that come in pairs.
        self.rows
            .iter()
            .step_by((self.rows.len() / SAMPLE) | 1)
            .map(|row| &**row)
    }

    /// The cells of the sample that are not empty.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.sample()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.text.is_empty())
    }

    pub fn free_columns(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&column| self.mapping.is_free(column))
    }

    pub fn note(&mut self, note: impl std::fmt::Display) {
        self.notes.push(self.problem(note));
    }

    pub fn need(&self, key: &str, what: &str) -> Result<(), Diagnostic> {
        if self.mapping.has(key) {
            Ok(())
        } else {
            Err(self.lacks(key, what))
        }
    }

    pub fn lacks(&self, key: &str, what: &str) -> Diagnostic {
        self.lacks_column("--column", key, what)
    }

    /// No column gives `what`, and `flag` can name one for the field `key`.
    pub fn lacks_column(&self, flag: &str, key: &str, what: &str) -> Diagnostic {
        let advice = format!("name one with {flag} {key}=HEADING ({})", self.listing());
        Diagnostic {
            advice: Some(Advice::NameColumn(advice.into())),
            ..self.problem(format!("no column gives {what}"))
        }
    }

    pub fn listing(&self) -> String {
        let headings: Vec<&str> = self
            .columns
            .iter()
            .take(40)
            .map(|column| column.heading.text.as_str())
            .collect();
        format!(
            "the headings in row {} are {}",
            self.header_row,
            headings.join(", ")
        )
    }

    pub fn heading(&self, column: usize) -> &Heading {
        &self.columns[column].heading
    }

    /// Of the first column that gives the field `key`, like [`Self::holds_for`].
    pub fn heading_for(&self, key: &str) -> Option<&Heading> {
        Some(self.heading(self.mapping.first(key)?))
    }

    /// Whether any heading has a word of the `list`.
    pub fn mentions(&self, list: &str) -> bool {
        self.columns.iter().any(|column| column.heading.has(list))
    }

    pub fn holds_for(&self, key: &str) -> Option<Holds> {
        Some(self.holds(self.mapping.first(key)?))
    }

    pub fn holds(&self, column: usize) -> Holds {
        self.columns[column].holds
    }

    /// As `--column` takes them.
    pub fn headings(&self, columns: &[usize]) -> String {
        columns
            .iter()
            .map(|&column| self.heading(column).text.as_str())
            .collect::<Vec<_>>()
            .join("+")
    }

    pub fn heading_of(&self, key: &str) -> String {
        self.headings(self.mapping.of(key))
    }

    /// The text of a field, from however many columns. It is an error if one of the cells shows one.
    pub fn text<'r>(&self, row: &'r Row, key: &str) -> Result<Cow<'r, str>, String> {
        match self.mapping.of(key) {
            [] => Ok("".into()),
            [column] => Ok(row.cell(*column).sound()?.text.into()),
            columns => {
                let texts = columns
                    .iter()
                    .map(|&column| Ok(row.cell(column).sound()?.text));
                let mut texts = texts.collect::<Result<Vec<_>, String>>()?;
                texts.retain(|text| !text.is_empty());
                Ok(match key {
                    "open" | "closed" => hours::joined(&texts),
                    _ if Format::of_key(key) == Some(Format::List) => texts.join("|"),
                    _ => texts.join(" "),
                }
                .into())
            }
        }
    }

    /// A problem with the table as a whole.
    pub fn problem(&self, cause: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::new(&self.sheet.label, cause)
    }

    pub fn problem_at(
        &self,
        row: &Row,
        heading: String,
        cause: impl Into<CellError>,
    ) -> Diagnostic {
        let cause = cause.into();
        Diagnostic {
            row: Some(row.number),
            column: Some(heading).filter(|heading| !heading.is_empty()),
            advice: cause.advice(),
            ..self.problem(cause)
        }
    }

    pub fn problem_in(&self, row: &Row, key: &str, cause: impl Into<CellError>) -> Diagnostic {
        self.problem_at(row, self.heading_of(key), cause)
    }

    /// Objects to cells beyond the last heading, which mean that the row has slipped.
    pub fn overflow(&self, row: &Row) -> Option<Diagnostic> {
        let cause = || {
            format!(
                "it has {} cells under {} headings; is a separator unquoted?",
                row.width(),
                self.columns.len()
            )
        };
        (row.width() > self.columns.len()).then(|| self.problem_at(row, String::new(), cause()))
    }
}
