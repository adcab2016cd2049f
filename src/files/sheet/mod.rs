//! Tables as grids of tidy text, whatever file they came from.

mod calendar;
mod clipboard;
mod delimited;
mod encoding;
mod row;
mod workbook;

use std::path::{Path, PathBuf};

pub use calendar::PRODUCT;
pub use clipboard::{from_clipboard, to_clipboard};
pub use delimited::looks_like_formula;
pub use encoding::decode;
pub use row::{Cell, CellKind, Row};

use super::error::Diagnostic;
use super::{disk, extension, limits};
use model::Zone;

/// The tables that a folder may hold.
pub const TABLE_NAMES: [&str; 10] = [
    "jobs",
    "machines",
    "resources",
    "values",
    "rules",
    "options",
    "travel",
    "travel_costs",
    "plan",
    "settings",
];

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
    /// Remarks on how it was read.
    pub notes: Vec<String>,
    /// The encoding, if that had to be guessed.
    pub guessed_encoding: Option<&'static str>,
    pub is_hidden: bool,
    /// The time zone that a calendar names.
    pub zone: Option<Zone>,
    cells: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Workbook,
    Delimited(u8),
    Calendar,
}

impl Sheet {
    fn push(&mut self, row: Row) -> Result<(), String> {
        self.cells += row.width();
        if row.width() > 0 {
            self.rows.push(row);
        }
        limits::at_most(self.rows.len(), limits::ROWS, "rows")?;
        limits::at_most(self.cells, limits::CELLS, "cells")
    }
}

impl Source {
    /// Without an `encoding`, that of a text file is worked out.
    pub fn open(path: &Path, encoding: Option<&str>) -> Result<Self, Diagnostic> {
        let sheets = if path.is_dir() {
            folder(path, encoding)?
        } else {
            file(path, encoding)?
        };
        let named = super::full_path(path);
        Ok(Self {
            title: stem(&named),
            path: Some(named),
            sheets,
        })
    }

    /// Cells copied from a spreadsheet.
    pub fn pasted(text: &str) -> Result<Self, Diagnostic> {
        let title = "Pasted cells".to_owned();
        let sheet = delimited::parse(text).map_err(|cause| Diagnostic::new(&title, cause))?;
        Ok(Self {
            sheets: vec![Sheet {
                name: title.clone(),
                label: title.clone(),
                ..sheet
            }],
            title,
            path: None,
        })
    }

    /// Tables that were made in code, each with its name and its rows.
    pub fn of_tables(
        title: &str,
        tables: &[(String, Vec<Vec<String>>)],
    ) -> Result<Self, Diagnostic> {
        let mut sheets = Vec::new();
        for (name, rows) in tables {
            let fail = |cause| Diagnostic::new(name, cause);
            if !TABLE_NAMES.contains(&name.as_str()) {
                return Err(fail(format!(
                    "there is no such table; choose from {}",
                    TABLE_NAMES.join(", ")
                )));
            }
            let mut sheet = Sheet {
                name: name.clone(),
                label: name.clone(),
                origin: Origin::Delimited(b','),
                ..Sheet::default()
            };
            for (number, cells) in (1..).zip(rows) {
                Row::new(number, cells.iter().map(|text| Cell::of_text(text)))
                    .and_then(|row| sheet.push(row))
                    .map_err(fail)?;
            }
            sheets.push(sheet);
        }
        let source = Self {
            title: title.to_owned(),
            path: None,
            sheets,
        };
        source
            .sheet("jobs")
            .ok_or_else(|| Diagnostic::new(title, "there are no jobs"))?;
        Ok(source)
    }

    /// Whether `sheet` is surely meant as one of the tables: it has just the name of one, and stands beside settings.
    pub fn is_own(&self, sheet: &Sheet) -> bool {
        TABLE_NAMES.contains(&sheet.name.as_str())
            && !sheet.is_hidden
            && self.sheet("settings").is_some()
    }

    /// The sheet of this name, unless it is the one that has the `jobs`, or a workbook's unused one.
    pub fn sheet_beside(&self, name: &str, jobs: &Sheet) -> Option<&Sheet> {
        let is_unused = |sheet: &Sheet| sheet.rows.is_empty() && sheet.origin == Origin::Workbook;
        self.sheet(name)
            .filter(|sheet| sheet.name != jobs.name && !is_unused(sheet))
    }

    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.sheets
            .iter()
            .find(|sheet| sheet.name.trim().to_lowercase() == name.trim().to_lowercase())
    }
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The tables in a folder.
pub fn tables_in(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = path
        .read_dir()
        .map_err(|error| Diagnostic::new(path.display(), format!("cannot be read: {error}")))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        ["csv", "tsv"].contains(&extension(path).as_str())
            && TABLE_NAMES.contains(&stem(path).to_lowercase().as_str())
    });
    paths.sort();
    Ok(paths)
}

fn folder(path: &Path, encoding: Option<&str>) -> Result<Vec<Sheet>, Diagnostic> {
    disk::check_finished(path)?;
    let paths = tables_in(path)?;
    if !paths
        .iter()
        .any(|path| stem(path).eq_ignore_ascii_case("jobs"))
    {
        return Err(Diagnostic::new(
            path.display(),
            "the folder has no jobs.csv",
        ));
    }
    Ok(paths
        .iter()
        .map(|path| file(path, encoding))
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect())
}

/// Goes by the contents, since exports are often misnamed.
fn file(path: &Path, encoding: Option<&str>) -> Result<Vec<Sheet>, Diagnostic> {
    let (bytes, label) = (disk::read(path)?, path.display().to_string());
    let fail = |cause| Diagnostic::new(&label, cause);
    if workbook::is_workbook(&bytes) {
        let sheets = workbook::parse(&bytes).map_err(fail)?.into_iter();
        return Ok(sheets
            .map(|sheet| Sheet {
                label: format!("{label}, sheet \"{}\"", sheet.name),
                ..sheet
            })
            .collect());
    }
    let (text, guessed_encoding) = decode(&calendar::unfolded(bytes), encoding).map_err(fail)?;
    if is_ssim(&text) {
        let cause = "it is an airline schedule in SSIM, which Slotwise does not read; export the flights as a table";
        return Err(fail(cause.to_owned()));
    }
    let sheet = if calendar::is_calendar(&text) {
        calendar::parse(&text)
    } else {
        delimited::parse(&text)
    };
    let sheet = sheet.map_err(fail)?;
    Ok(vec![Sheet {
        name: stem(path),
        guessed_encoding,
        label,
        ..sheet
    }])
}

/// Whether it has the header record of chapter 7, or begins like a message of chapters 4 to 6.
fn is_ssim(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default().trim();
    let is_leg = |line: &str| {
        line.len() == 200
            && line.starts_with('3')
            && line.bytes().skip(194).all(|byte| byte.is_ascii_digit())
            && line.contains("    ")
    };
    first.starts_with("1AIRLINE STANDARD SCHEDULE")
        || text.lines().take(20).any(is_leg)
        || ["SSM", "ASM", "SCR", "SAL", "SIR"].contains(&first)
            && text.lines().nth(1).is_some_and(|line| {
                line.starts_with('/') || ["UTC", "LT"].contains(&line.trim()) || line.len() == 3
            })
}
