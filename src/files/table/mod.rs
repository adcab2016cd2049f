//! A sheet once its header is known: its columns, what they hold, its rows, and the [`Mapping`] by which to read them.

mod contents;
pub mod days;
mod derived;
mod filter;
mod heading;
mod key;
mod layout;
mod mapping;
pub mod marks;
mod named;
pub mod numbers;
mod originals;
mod question;
pub mod vocabulary;

use std::borrow::Cow;

use crate::sheet::{Cell, Row, Sheet};
use crate::table::marks::unmarked;
use crate::{Advice, Diagnostic};
use model::{Format, Stamp};

pub use contents::{Holds, without_dummy_date};
pub use derived::{Formula, OF_END, is_blank};
pub use heading::{Heading, Pair, Side};
pub use key::{Key, Subject};
pub use layout::Layout;
pub use mapping::{Bare, Conversion, Mapping, Naming, TimeFormat};
pub use numbers::{CellError, NumberStyle, NumberUnit};
pub use question::{Answer, Question, Refusal};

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
    pub mapping: Mapping,
    /// Remarks on what was passed over or filled in.
    pub notes: Vec<Diagnostic>,
    /// Choices that were made, each with the other ways.
    pub offers: Vec<Question>,
}

pub struct Column {
    pub heading: Heading,
    pub holds: Holds,
    /// If the sheet does not have it.
    pub formula: Option<Formula>,
}

impl Column {
    pub fn new(heading: &str, formula: Option<Formula>) -> Self {
        Self {
            heading: Heading::new(heading),
            holds: Holds::Nothing,
            formula,
        }
    }
}

impl<'a> Table<'a> {
    /// The `rows` of `sheet` under these `headings`, which stand in the row of the number `header_row`.
    pub fn new(
        sheet: &'a Sheet,
        subject: Subject,
        header_row: usize,
        headings: &[String],
        rows: &'a [Row],
    ) -> Self {
        Self {
            sheet,
            subject,
            header_row,
            columns: headings
                .iter()
                .map(|text| Column::new(text, None))
                .collect(),
            rows: rows.iter().map(Cow::Borrowed).collect(),
            set_aside: Vec::new(),
            mapping: Mapping::default(),
            notes: Vec::new(),
            offers: Vec::new(),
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

    /// The free columns that may give a field.
    pub fn unmarked_columns(&self) -> impl Iterator<Item = usize> + Clone {
        self.free_columns()
            .filter(|&column| unmarked(&self.heading(column).text).is_none())
    }

    pub fn note(&mut self, note: impl std::fmt::Display) {
        self.notes.push(self.problem(note));
    }

    pub fn need(&self, key: Key, what: &str) -> Result<(), Diagnostic> {
        if self.mapping.has(key) {
            Ok(())
        } else {
            Err(self.lacks(key, what))
        }
    }

    /// As [`Self::need`], for a table whose columns no option names.
    pub fn need_own(&self, key: Key, what: &str) -> Result<(), Diagnostic> {
        let lack = || self.problem(format!("no column gives {what}; {}", self.listing()));
        self.mapping.has(key).then_some(()).ok_or_else(lack)
    }

    pub fn lacks(&self, key: Key, what: &str) -> Diagnostic {
        self.lacks_column("--column", key, what)
    }

    /// No column gives `what`, and `flag` can name one for the field `key`.
    pub fn lacks_column(&self, flag: &str, key: Key, what: &str) -> Diagnostic {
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
    pub fn heading_for(&self, key: Key) -> Option<&Heading> {
        Some(self.heading(self.mapping.first(key)?))
    }

    /// Whether any heading has a word of the `list`.
    pub fn mentions(&self, list: &str) -> bool {
        self.columns.iter().any(|column| column.heading.has(list))
    }

    pub fn holds_for(&self, key: Key) -> Option<Holds> {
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

    pub fn heading_of(&self, key: Key) -> String {
        self.headings(self.mapping.of(key))
    }

    /// The text of a field, from however many columns. It is an error if one of the cells shows one.
    pub fn text<'r>(&self, row: &'r Row, key: Key) -> Result<Cow<'r, str>, String> {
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
                    Key::Open | Key::Closed | Key::Period => joined_period(&texts),
                    _ if key.format() == Some(Format::List) => texts.join("|"),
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

    pub fn problem_in(&self, row: &Row, key: Key, cause: impl Into<CellError>) -> Diagnostic {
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

/// The period that cells give together: any days, and then its two ends.
pub fn joined_period(texts: &[&str]) -> String {
    match texts {
        [day, hours]
            if matches!(Stamp::parse_range(hours), Some([Stamp::TimeOfDay(_), _]))
                && Stamp::parse(hours).is_err() =>
        {
            format!("{day} {hours}")
        }
        [first @ .., last] if !first.is_empty() => format!("{}–{last}", first.join(" ")),
        _ => texts.concat(),
    }
}
