//! Problems with files, each with its place and cause.

use std::fmt;
use std::num::NonZeroUsize;

/// How many problems a message lists in full.
const MOST_LISTED: usize = 200;

/// A problem with a file, or a note on how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The file, and the sheet or line in it. Empty for what concerns no one file.
    pub source: String,
    /// The row as a spreadsheet numbers it, where leaving that row out removes the problem.
    pub row: Option<usize>,
    /// The row, where the rest cannot do without it.
    pub needed_row: Option<NonZeroUsize>,
    pub column: Option<String>,
    pub cause: String,
    pub advice: Option<Advice>,
}

/// What to do about a diagnostic on the command line. The window has its own controls for that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// How to say which column gives a field.
    NameColumn(Box<str>),
    /// How to say what a sheet is for.
    ChooseSheet(Box<str>),
    /// Any other flags to give or to leave out.
    Flags(Box<str>),
}

/// A file could not be read or written. The message lists every problem, each with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    pub problems: Vec<Diagnostic>,
}

impl Diagnostic {
    pub fn new(source: impl fmt::Display, cause: impl fmt::Display) -> Self {
        let (source, cause) = (source.to_string(), cause.to_string());
        Self {
            source,
            row: None,
            needed_row: None,
            column: None,
            cause,
            advice: None,
        }
    }

    /// One that concerns no one file.
    pub fn general(cause: impl fmt::Display) -> Self {
        Self::new("", cause)
    }

    /// The same, with advice on flags.
    pub fn advising(self, flags: &str) -> Self {
        Self {
            advice: Some(Advice::Flags(flags.into())),
            ..self
        }
    }

    /// The same, with advice on the flags that choose sheets.
    pub fn choosing_sheet(self, flags: &str) -> Self {
        Self {
            advice: Some(Advice::ChooseSheet(flags.into())),
            ..self
        }
    }

    /// The same problem, in a row that the rest cannot do without.
    pub fn unskippable(self) -> Self {
        Self {
            needed_row: self.row.and_then(NonZeroUsize::new).or(self.needed_row),
            row: None,
            ..self
        }
    }

    /// The place and the cause, without the advice, and with the file called `source`.
    pub fn sentence(&self, source: &str) -> String {
        let mut place = Vec::new();
        if !source.is_empty() {
            place.push(source.to_owned());
        }
        if let Some(row) = self.row.or(self.needed_row.map(usize::from)) {
            place.push(format!("row {row}"));
        }
        if let Some(column) = &self.column {
            place.push(format!("column \"{column}\""));
        }
        if place.is_empty() {
            self.cause.clone()
        } else {
            format!("{}: {}", place.join(", "), self.cause)
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(problem: Diagnostic) -> Self {
        Self {
            problems: vec![problem],
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.sentence(&self.source))?;
        match &self.advice {
            Some(
                Advice::NameColumn(advice) | Advice::ChooseSheet(advice) | Advice::Flags(advice),
            ) => write!(f, "; {advice}"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self
            .problems
            .iter()
            .take(MOST_LISTED)
            .map(Diagnostic::to_string)
            .collect();
        write!(f, "{}", lines.join("\n"))?;
        match self.problems.len().saturating_sub(MOST_LISTED) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more"),
        }
    }
}
