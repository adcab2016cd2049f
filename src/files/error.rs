//! Problems with files, each with its place and cause.

use std::fmt;

/// How many problems a message lists in full.
const MOST_LISTED: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The file, and the sheet or line in it.
    pub source: String,
    /// The row as a spreadsheet numbers it, where leaving that row out removes the problem.
    pub row: Option<usize>,
    pub column: Option<String>,
    pub cause: String,
}

/// A file could not be read or written. The message lists every problem, each with its place and cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    pub(crate) problems: Vec<Problem>,
}

impl Problem {
    pub fn new(source: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self {
            source: source.to_string(),
            row: None,
            column: None,
            cause: cause.to_string(),
        }
    }

    /// The same problem, in a row that the rest cannot do without.
    pub fn unskippable(self) -> Self {
        Self {
            source: self.row.map_or(self.source.clone(), |row| {
                format!("{}, row {row}", self.source)
            }),
            row: None,
            ..self
        }
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self {
            problems: vec![problem],
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.source)?;
        if let Some(row) = self.row {
            write!(f, ", row {row}")?;
        }
        if let Some(column) = &self.column {
            write!(f, ", column \"{column}\"")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self
            .problems
            .iter()
            .take(MOST_LISTED)
            .map(Problem::to_string)
            .collect();
        write!(f, "{}", lines.join("\n"))?;
        match self.problems.len().saturating_sub(MOST_LISTED) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more"),
        }
    }
}
