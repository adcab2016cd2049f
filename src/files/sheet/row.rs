//! Rows of tidy text.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::limits;

/// What a workbook says that a cell is. In a text file every cell is text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// Written with a decimal point and no other marks, and then any unit or per cent sign that its format shows.
    Number,
    /// A moment, or more than a day, of which the format shows only the time of day.
    HiddenDay,
    /// The text is the reason why there is none, as for an event whose times cannot be read.
    Fault,
    /// Such as `#REF!`.
    Error,
    /// A formula that was saved without its result.
    Uncalculated,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: CellKind,
}

impl<'a> Cell<'a> {
    pub fn of_text(text: &'a str) -> Self {
        Self {
            text,
            kind: CellKind::Text,
        }
    }

    /// The cell, unless a spreadsheet would show an error in it.
    pub fn sound(self) -> Result<Self, String> {
        const ERRORS: [&str; 7] = [
            "#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
        ];
        if self.kind == CellKind::Fault {
            Err(self.text.to_owned())
        } else if self.kind == CellKind::Uncalculated {
            Err(
                "its formula has no stored result; open the workbook in a spreadsheet and save it"
                    .to_owned(),
            )
        } else if self.kind == CellKind::Error
            || self.text.starts_with('#') && ERRORS.contains(&self.text)
        {
            Err(format!("the cell holds the error {}", self.text))
        } else {
            Ok(self)
        }
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    /// As a spreadsheet would number it, from 1.
    pub number: usize,
    /// The texts of the cells, run together.
    text: Box<str>,
    /// Where each ends in that, up to the last that is filled.
    ends: Box<[u32]>,
    /// Up to the last that is not text.
    kinds: Box<[CellKind]>,
}

/// Room in which to put rows together.
#[derive(Default)]
pub struct Draft {
    text: String,
    ends: Vec<u32>,
}

impl Row {
    pub fn new<'a>(number: usize, cells: impl Iterator<Item = Cell<'a>>) -> Result<Self, String> {
        Self::made_in(&mut Draft::default(), number, cells)
    }

    /// As [`Self::new`]. Rows that share a `draft` each allocate just what they keep.
    pub fn made_in<'a>(
        draft: &mut Draft,
        number: usize,
        cells: impl Iterator<Item = Cell<'a>>,
    ) -> Result<Self, String> {
        let (Draft { text, ends }, mut kinds) = (draft, Vec::new());
        text.clear();
        ends.clear();
        for (column, cell) in cells.enumerate() {
            let own = tidy(cell.text);
            if own.is_empty() {
                continue;
            }
            limits::at_most(column + 1, limits::COLUMNS, "columns")?;
            ends.resize(column, text.len() as u32);
            text.push_str(&own);
            ends.push(u32::try_from(text.len()).map_err(|_| limits::too_many_bytes())?);
            if cell.kind != CellKind::Text {
                kinds.resize(column, CellKind::Text);
                kinds.push(cell.kind);
            }
        }
        Ok(Self {
            number,
            text: text.as_str().into(),
            ends: ends.as_slice().into(),
            kinds: kinds.into(),
        })
    }

    pub fn text(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else {
            return "";
        };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub fn cell(&self, column: usize) -> Cell<'_> {
        Cell {
            text: self.text(column),
            kind: self.kinds.get(column).copied().unwrap_or_default(),
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.text(column))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.texts().filter(|text| !text.is_empty())
    }

    /// The text of a row that has just one, as a title has, even if that is merged over several cells.
    pub fn only_text(&self) -> Option<&str> {
        let mut filled = self.filled();
        filled
            .next()
            .filter(|first| filled.all(|text| text == *first))
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// A copy with an empty cell before those from `column` on.
    pub fn widened(&self, column: usize) -> Self {
        let cells = |columns: std::ops::Range<usize>| columns.map(|at| self.cell(at));
        let cells = cells(0..column)
            .chain([Cell::default()])
            .chain(cells(column..self.width()));
        Self::new(self.number, cells).unwrap_or_else(|_| self.clone())
    }

    /// A copy with `cell` in `column`.
    pub fn with(&self, column: usize, cell: Cell) -> Self {
        let cells = (0..self.width().max(column + 1))
            .map(|at| if at == column { cell } else { self.cell(at) });
        Self::new(self.number, cells).unwrap_or_else(|_| self.clone())
    }
}

/// Drops the spaces around a cell and the invisible marks in it, makes non-breaking spaces plain, and composes accents.
/// A number or a time in wide characters becomes narrow.
pub fn tidy(cell: &str) -> Cow<'_, str> {
    if cell.bytes().all(|byte| byte.is_ascii_graphic()) {
        return cell.into();
    } else if cell.is_ascii() {
        return cell.trim().into();
    }
    let cell = cell
        .replace(['\u{feff}', '\u{200b}'], "")
        .replace(['\u{a0}', '\u{202f}'], " ");
    let is_wide_number =
        cell.contains(|c| ('０'..='９').contains(&c)) && !cell.contains(char::is_alphabetic);
    Cow::Owned(if is_wide_number {
        cell.trim().nfkc().collect()
    } else {
        cell.trim().nfc().collect()
    })
}
