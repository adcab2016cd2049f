//! Tables as grids of tidy text, whatever file they came from.

mod calendar;
mod clipboard;
mod delimited;
mod encoding;
pub mod gtfs;
mod row;
mod workbook;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::error::Diagnostic;
use crate::paths::{extension, full_path};
use crate::{disk, limits};
use model::{Zone, first_few};

pub use calendar::PRODUCT;
pub use clipboard::{from_clipboard, to_clipboard};
pub use delimited::looks_like_formula;
pub use encoding::decode;
pub use row::{Cell, CellKind, Row};

/// The tables that a folder may hold.
pub const TABLE_NAMES: [&str; 14] = [
    "jobs",
    "machines",
    "resources",
    "sessions",
    "holds",
    "capacities",
    "values",
    "rules",
    "lookups",
    "options",
    "travel",
    "travel_costs",
    "plan",
    "settings",
];

/// Those of the table `lookups`.
pub const LOOKUP_HEADINGS: [&str; 5] = ["lookup", "by", "key", "column", "text"];

/// The row of settings by which Slotwise knows its own tables.
pub const MAKER: [&str; 2] = ["written_by", "Slotwise"];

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
    /// The days on which each service of a GTFS feed runs, as far as it says.
    pub services: BTreeMap<String, BTreeSet<Date>>,
    cells: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Workbook,
    Delimited(u8),
    Calendar,
    /// The trips of a GTFS feed.
    Feed,
}

impl Sheet {
    /// Whether it is one of those that are known by their names alone.
    pub fn has_name_of_table(&self) -> bool {
        [
            "values",
            "rules",
            "holds",
            "capacities",
            "lookups",
            "options",
            "plan",
            "settings",
        ]
        .iter()
        .any(|name| self.is_named(name))
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }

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
        let sheets = if let Some(feed) = gtfs::folder_of(path) {
            vec![gtfs::of_folder(&feed)?]
        } else if path.is_dir() {
            folder(path, encoding)?
        } else {
            file(path, encoding)?
        };
        let named = full_path(path);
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

    /// The sheet that the user has named.
    pub fn named_sheet(&self, name: &str) -> Result<&Sheet, Diagnostic> {
        self.sheet(name).ok_or_else(|| {
            let names: Vec<&str> = self
                .sheets
                .iter()
                .map(|sheet| sheet.name.as_str())
                .collect();
            Diagnostic::new(
                &self.title,
                format!(
                    "there is no sheet \"{name}\"; the sheets are {}",
                    names.join(", ")
                ),
            )
        })
    }

    /// Whether it has a table of settings, and so was laid out for Slotwise.
    pub fn has_settings(&self) -> bool {
        self.sheet("settings").is_some()
    }

    /// Whether its settings have the row that Slotwise puts into the tables that it writes.
    pub fn is_written_by_slotwise(&self) -> bool {
        let mut settings = self
            .sheet("settings")
            .into_iter()
            .flat_map(|sheet| &sheet.rows);
        settings.any(|row| row.texts().eq(MAKER))
    }

    /// The same without the sheets that `is_dropped`.
    pub fn without(&self, is_dropped: impl Fn(&Sheet) -> bool) -> Cow<'_, Self> {
        if !self.sheets.iter().any(&is_dropped) {
            return Cow::Borrowed(self);
        }
        Cow::Owned(Self {
            title: self.title.clone(),
            path: self.path.clone(),
            sheets: self
                .sheets
                .iter()
                .filter(|sheet| !is_dropped(sheet))
                .cloned()
                .collect(),
        })
    }

    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.is_named(name))
    }
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The tables that are read of a folder: beside `jobs.csv` those that have the names of ours, and otherwise all.
pub fn tables_in(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut paths = all_tables_in(path)?;
    if paths
        .iter()
        .any(|path| stem(path).eq_ignore_ascii_case("jobs"))
    {
        paths.retain(|path| TABLE_NAMES.contains(&stem(path).to_lowercase().as_str()));
    }
    Ok(paths)
}

fn all_tables_in(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries = path
        .read_dir()
        .map_err(|error| Diagnostic::new(path.display(), format!("cannot be read: {error}")))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| ["csv", "tsv"].contains(&extension(path).as_str()));
    paths.sort();
    Ok(paths)
}

fn folder(path: &Path, encoding: Option<&str>) -> Result<Vec<Sheet>, Diagnostic> {
    disk::check_finished(path)?;
    let paths = tables_in(path)?;
    let is_named = |names: &[&str]| {
        paths
            .iter()
            .any(|path| names.contains(&stem(path).to_lowercase().as_str()))
    };
    if paths.is_empty() || is_named(&["settings", "plan", "values"]) && !is_named(&["jobs"]) {
        return Err(Diagnostic::new(
            path.display(),
            "the folder has no jobs.csv",
        ));
    }
    let mut sheets = Vec::new();
    for path in &paths {
        sheets.extend(file(path, encoding)?);
    }
    let others = all_tables_in(path)?
        .into_iter()
        .filter(|other| !paths.contains(other) && stem(other) != "tows");
    let others = Vec::from_iter(others.map(|other| stem(&other)));
    if let Some(jobs) = sheets
        .iter_mut()
        .find(|sheet| !others.is_empty() && sheet.name.eq_ignore_ascii_case("jobs"))
    {
        let names = first_few(others.iter().map(String::as_str), 6);
        jobs.notes.push(format!(
            "these files beside it have no table's name, and were not read: {names}"
        ));
    }
    Ok(sheets)
}

/// Goes by the contents, since exports are often misnamed.
fn file(path: &Path, encoding: Option<&str>) -> Result<Vec<Sheet>, Diagnostic> {
    let (bytes, label) = (disk::read(path)?, path.display().to_string());
    let fail = |cause| Diagnostic::new(&label, cause);
    if gtfs::is_zipped(&bytes) {
        workbook::check_unpacked_size(&bytes).map_err(fail)?;
        return Ok(vec![gtfs::of_zip(&bytes, &label)?]);
    } else if workbook::is_workbook(&bytes) {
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
