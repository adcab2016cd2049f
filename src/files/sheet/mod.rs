//! Tables as grids of tidy text, whatever file they came from.

mod delimited;
mod workbook;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use csv::StringRecord;
use unicode_normalization::UnicodeNormalization;

pub use delimited::decode;

use super::error::Problem;
use super::{disk, extension, limits};

/// The tables that a folder may hold.
pub const TABLE_NAMES: [&str; 5] = ["jobs", "machines", "values", "plan", "settings"];

/// All the tables of one input.
#[derive(Clone, Debug)]
pub struct Source {
    /// What to call a scenario made of it.
    pub title: String,
    /// `None` for pasted cells.
    pub path: Option<PathBuf>,
    pub sheets: Vec<Sheet>,
}

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// The sheet's name, or the file's without its ending.
    pub name: String,
    /// How messages refer to it.
    pub label: String,
    /// The rows that hold anything.
    pub rows: Vec<Row>,
    pub origin: Origin,
    /// A remark on how the text was decoded.
    pub note: Option<String>,
    cells: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Workbook,
    Delimited(u8),
}

#[derive(Clone, Debug)]
pub struct Row {
    /// As a spreadsheet would number it, from 1.
    pub number: usize,
    cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter()
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }
}

impl Sheet {
    fn push<'a>(&mut self, number: usize, cells: impl Iterator<Item = &'a str>) -> Result<(), String> {
        let (mut record, mut pending) = (StringRecord::new(), 0);
        for cell in cells.map(tidy) {
            if cell.is_empty() {
                pending += 1;
                continue;
            }
            limits::at_most(record.len() + pending + 1, limits::COLUMNS, "columns")?;
            (0..std::mem::take(&mut pending)).for_each(|_| record.push_field(""));
            record.push_field(&cell);
        }
        self.cells += record.len();
        if !record.is_empty() {
            self.rows.push(Row { number, cells: record });
        }
        limits::at_most(self.rows.len(), limits::ROWS, "rows")?;
        limits::at_most(self.cells, limits::CELLS, "cells")
    }
}

/// Drops the spaces around a cell and the invisible marks in it, makes non-breaking spaces plain, and composes accents.
fn tidy(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() {
        return cell.trim().into();
    }
    cell.replace(['\u{feff}', '\u{200b}'], "")
        .replace(['\u{a0}', '\u{202f}'], " ")
        .trim()
        .nfc()
        .collect::<String>()
        .into()
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Problem> {
        let sheets = if path.is_dir() { folder(path)? } else { file(path)? };
        let named = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Ok(Self { title: stem(&named), path: Some(named), sheets })
    }

    /// Cells copied from a spreadsheet.
    pub fn pasted(text: &str) -> Result<Self, Problem> {
        let title = "Pasted cells".to_owned();
        let sheet = delimited::parse(text).map_err(|cause| Problem::new(&title, cause))?;
        Ok(Self { sheets: vec![Sheet { name: title.clone(), label: title.clone(), ..sheet }], title, path: None })
    }

    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == name.trim().to_lowercase())
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The tables in a folder.
pub fn tables_in(path: &Path) -> Result<Vec<PathBuf>, Problem> {
    let entries = path.read_dir().map_err(|error| Problem::new(path.display(), format!("cannot be read: {error}")))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        ["csv", "tsv"].contains(&extension(path).as_str()) && TABLE_NAMES.contains(&stem(path).to_lowercase().as_str())
    });
    paths.sort();
    Ok(paths)
}

fn folder(path: &Path) -> Result<Vec<Sheet>, Problem> {
    let paths = tables_in(path)?;
    if !paths.iter().any(|path| stem(path).eq_ignore_ascii_case("jobs")) {
        return Err(Problem::new(path.display(), "the folder has no jobs.csv"));
    }
    Ok(paths.iter().map(|path| file(path)).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// Goes by the contents, since exports are often misnamed.
fn file(path: &Path) -> Result<Vec<Sheet>, Problem> {
    let (bytes, label) = (disk::read(path)?, path.display().to_string());
    let fail = |cause| Problem::new(&label, cause);
    if workbook::is_workbook(&bytes) {
        let sheets = workbook::parse(&bytes).map_err(fail)?.into_iter();
        return Ok(sheets
            .map(|sheet| Sheet { label: format!("{label}, sheet \"{}\"", sheet.name), ..sheet })
            .collect());
    }
    let (text, note) = decode(&bytes).map_err(fail)?;
    drop(bytes);
    let sheet = delimited::parse(&text).map_err(fail)?;
    Ok(vec![Sheet { name: stem(path), note: note.map(|note| format!("{label}: {note}")), label, ..sheet }])
}
