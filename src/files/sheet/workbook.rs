//! xlsx, xlsm, xls and ods. Dates and times become ISO text, so that one reader serves all tables.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheets, Xlsx};
use jiff::{SignedDuration, civil::DateTime};

use super::Sheet;
use crate::files::limits;
use crate::model::{Clock, Span, Time};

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
    std::panic::catch_unwind(|| read_sheets(bytes)).unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the workbook is damaged or locked with a password ({cause})")
}

/// Unpacks to nowhere, because the sizes that an archive declares may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = if entry.size() > room {
            entry.size()
        } else {
            io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?
        };
        room = room.checked_sub(size).ok_or_else(|| format!("unpacked, {}", limits::too_many_bytes()))?;
    }
    Ok(())
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let names = book.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<String> = names.map(|sheet| sheet.name.clone()).collect();
    let read = |name: String| {
        let mut grid = Grid::default();
        if let Sheets::Xlsx(book) = &mut book {
            stream(book, &name, &mut grid)?;
        } else {
            let range = book.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                grid.put(top as usize + row, left as usize + column, data)?;
            }
        }
        grid.end_row()?;
        Ok(Sheet { name, ..grid.sheet })
    };
    names.into_iter().map(read).collect()
}

/// Reads cell by cell, so that one stray cell far down costs nothing.
fn stream(book: &mut Xlsx<Cursor<&[u8]>>, name: &str, grid: &mut Grid) -> Result<(), String> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        grid.put(row as usize, column as usize, &cell.get_value().clone().into())?;
    }
    Ok(())
}

#[derive(Default)]
struct Grid {
    sheet: Sheet,
    row: usize,
    cells: Vec<String>,
    bytes: u64,
}

impl Grid {
    fn put(&mut self, row: usize, column: usize, data: &Data) -> Result<(), String> {
        if *data == Data::Empty {
            return Ok(());
        } else if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        limits::at_most(column + 1, limits::COLUMNS, "columns")?;
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.cells[column] = text(data);
        // Many cells can share one long string, so the text may far outgrow the unpacked file.
        self.bytes += self.cells[column].len() as u64;
        if self.bytes > limits::BYTES { Err(limits::too_many_bytes()) } else { Ok(()) }
    }

    fn end_row(&mut self) -> Result<(), String> {
        self.sheet.push(self.row + 1, std::mem::take(&mut self.cells).iter().map(String::as_str))
    }
}

fn text(data: &Data) -> String {
    let clock =
        |seconds: f64| Clock::TimeOfDay.time(Time(0) + Span::UNIT.times(seconds.round().clamp(-1e11, 1e11) as i64));
    match data {
        // Spreadsheets keep 15 significant digits; the rest is binary noise.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse::<f64>().unwrap_or(*number).to_string()
        }
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 3.0 => clock(moment.as_f64() * 86_400.0),
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let exact = DateTime::new(year as i16, month as i8, day as i8, hour as i8, minute as i8, second as i8, 0);
            match exact.map(|exact| Time::from_civil(exact) + Span::UNIT.times((milli >= 500).into())) {
                Ok(time) if time.since_midnight() == Span::ZERO => time.civil().date().to_string(),
                Ok(time) => Clock::Dates.time(time),
                Err(_) => moment.as_f64().to_string(),
            }
        }
        Data::DurationIso(iso) => {
            iso.parse::<SignedDuration>().map_or_else(|_| iso.clone(), |length| clock(length.as_secs_f64()))
        }
        other => other.to_string(),
    }
}
