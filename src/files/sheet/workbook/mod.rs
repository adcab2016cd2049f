//! xlsx, xlsm, xls and ods. Dates and times become ISO text, so that one reader serves all tables.

mod format;
mod survey;

use std::io::{self, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use self::format::Format;
use self::survey::Survey;
use super::{Cell, CellKind, Row, Sheet, delimited};
use crate::limits;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn parse(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes)?;
    }
    // The parsers index into the file freely, and a damaged one can make them panic.
    std::panic::catch_unwind(|| read_sheets(bytes))
        .unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the workbook is damaged or locked with a password ({cause})")
}

/// Unpacks to nowhere, because the sizes that an archive declares may be false.
pub fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = if entry.size() > room {
            entry.size()
        } else {
            io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?
        };
        room = room
            .checked_sub(size)
            .ok_or_else(|| format!("unpacked, {}", limits::too_many_bytes()))?;
    }
    Ok(())
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let mut surveys = match &book {
        Sheets::Xlsx(_) => survey::of_xlsx(bytes),
        Sheets::Ods(_) => survey::of_ods(bytes),
        _ => Ok(Default::default()),
    }
    .map_err(damaged)?;
    let mut sheets = Vec::new();
    for about in book
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let mut grid = Grid {
            survey: surveys.remove(&about.name).unwrap_or_default(),
            ..Grid::default()
        };
        if let Sheets::Xls(book) = &book {
            grid.survey.merged = book
                .merge_cells_by_sheet_name(&about.name)
                .map_err(damaged)?;
        }
        grid.survey
            .merged
            .sort_by_key(|range| std::cmp::Reverse(range.start));
        if let Sheets::Xlsx(book) = &mut book {
            stream(book, &about.name, &mut grid)?;
        } else {
            let range = book.worksheet_range(&about.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                grid.put(
                    (top + row as u32, left + column as u32),
                    data,
                    Format::Plain,
                )?;
            }
        }
        let sheet = Sheet {
            name: about.name,
            is_hidden: about.visible != SheetVisible::Visible,
            ..grid.finish()?
        };
        sheets.push(delimited::unwrap_lines(sheet)?);
    }
    Ok(sheets)
}

/// Reads cell by cell, so that one stray cell far down costs nothing.
fn stream(book: &mut Xlsx<Cursor<&[u8]>>, name: &str, grid: &mut Grid) -> Result<(), String> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let codes = cells
        .styles()
        .iter()
        .map(|style| style.number_format.as_ref());
    let formats: Vec<Format> = codes
        .map(|code| code.map_or(Format::Plain, |code| Format::of(&code.format_code)))
        .collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        let format = formats.get(style).copied().unwrap_or(Format::Plain);
        grid.put(
            cell.get_position(),
            &cell.get_value().clone().into(),
            format,
        )?;
    }
    Ok(())
}

type Content = (String, CellKind);

/// A sheet as it is filled, row by row.
#[derive(Default)]
struct Grid {
    sheet: Sheet,
    survey: Survey,
    row: u32,
    cells: Vec<Content>,
    /// The merged ranges that reach down to this row, each with what its first cell holds.
    merging: Vec<(Dimensions, Content)>,
    bytes: u64,
}

impl Grid {
    fn put(
        &mut self,
        (row, column): (u32, u32),
        data: &Data,
        format: Format,
    ) -> Result<(), String> {
        let content = match data {
            _ if self.survey.uncalculated.contains(&(row, column)) => {
                ("(formula)".to_owned(), CellKind::Uncalculated)
            }
            Data::Empty => return Ok(()),
            data => format.show(data),
        };
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        self.set(column as usize, content)
    }

    fn set(&mut self, column: usize, content: Content) -> Result<(), String> {
        limits::at_most(column + 1, limits::COLUMNS, "columns")?;
        // Many cells can share one long string, so the text may far outgrow the unpacked file.
        self.bytes += content.0.len() as u64;
        self.cells
            .resize(self.cells.len().max(column + 1), Content::default());
        self.cells[column] = content;
        if self.bytes > limits::BYTES {
            Err(limits::too_many_bytes())
        } else {
            Ok(())
        }
    }

    fn end_row(&mut self) -> Result<(), String> {
        let mut merging = std::mem::take(&mut self.merging);
        merging.retain(|(range, _)| range.end.0 >= self.row);
        while let Some(range) = self.survey.merged.pop_if(|range| range.start.0 <= self.row) {
            let first = self
                .cells
                .get(range.start.1 as usize)
                .filter(|_| range.start.0 == self.row);
            merging.extend(
                first
                    .filter(|first| !first.0.is_empty())
                    .map(|first| (range, first.clone())),
            );
        }
        for (range, content) in &merging {
            // A banner across the whole sheet need not be as wide as that.
            for column in (range.start.1..=range.end.1).take(256) {
                self.set(column as usize, content.clone())?;
            }
        }
        self.merging = merging;
        let cells = self
            .cells
            .iter()
            .map(|(text, kind)| Cell { text, kind: *kind });
        self.sheet.push(Row::new(self.row as usize + 1, cells)?)?;
        self.cells.clear();
        Ok(())
    }

    fn finish(mut self) -> Result<Sheet, String> {
        self.end_row()?;
        let ranges = &self.survey.hidden_rows;
        let is_hidden = |row: &&Row| {
            let row = row.number as u32 - 1;
            ranges
                .get(ranges.partition_point(|rows| rows.end <= row))
                .is_some_and(|rows| rows.contains(&row))
        };
        let hidden: Vec<usize> = self
            .sheet
            .rows
            .iter()
            .filter(is_hidden)
            .map(|row| row.number)
            .collect();
        self.sheet.notes.extend(hidden.first().map(|first| {
            format!(
                "hidden rows were read like the others: {} in all, the first being row {first}",
                hidden.len()
            )
        }));
        Ok(self.sheet)
    }
}
