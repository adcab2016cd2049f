//! Handing scenarios and plans to other programs. In every format, a user's text stays text.

mod calendar;
mod chart;
mod colours;
mod picture;
mod tables;
mod workbook;

use std::path::Path;

pub use calendar::PRODUCT;
pub use colours::CLASS_COLOURS;
pub use tables::{looks_like_formula, write_tables};

use super::{Diagnostic, Error, extension, to_ron, write_atomically};
use crate::model::{Planned, Scenario};

const NEEDS_DATES: &str = "a calendar needs times with dates";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExportFormat {
    Csv,
    Workbook,
    Svg,
    Png,
    Pdf,
    Calendar,
    Scenario,
}

impl ExportFormat {
    pub const ALL: [Self; 7] = [
        Self::Csv,
        Self::Workbook,
        Self::Svg,
        Self::Png,
        Self::Pdf,
        Self::Calendar,
        Self::Scenario,
    ];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Workbook => "xlsx",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Calendar => "ics",
            Self::Scenario => "ron",
        }
    }

    /// The format that `path` asks for, if `scenario` can be written in it.
    pub fn of(path: &Path, scenario: &Scenario) -> Result<Self, Diagnostic> {
        let unknown = || {
            format!(
                "its ending names no format; choose from .{}",
                Self::ALL.map(Self::extension).join(", .")
            )
        };
        let format = Self::ALL
            .into_iter()
            .find(|format| format.extension() == extension(path))
            .ok_or_else(unknown);
        format
            .and_then(|format| format.suits(scenario).map(|()| format))
            .map_err(|cause| Diagnostic::new(path.display(), cause))
    }

    pub fn suits(self, scenario: &Scenario) -> Result<(), String> {
        let undated = self == Self::Calendar && !scenario.clock().has_dates();
        if undated {
            Err(NEEDS_DATES.to_owned())
        } else {
            Ok(())
        }
    }
}

/// Writes the scenario's first plan in the format that `path` asks for, and returns any remarks on the result.
pub fn export(scenario: &Scenario, path: &Path) -> Result<Vec<String>, Error> {
    let blank = scenario.blank_schedule();
    let schedule = scenario.plans.first().map_or(&blank, |plan| &plan.schedule);
    let mut notes = Vec::new();
    let bytes = match ExportFormat::of(path, scenario)? {
        ExportFormat::Csv => tables::plan(scenario, schedule).to_csv(),
        ExportFormat::Workbook => workbook::write(scenario).map_err(|error| error.to_string()),
        ExportFormat::Svg => Ok(chart::Chart::new(scenario, schedule)
            .in_one_piece()
            .into_bytes()),
        ExportFormat::Png => picture::png(
            &chart::Chart::new(scenario, schedule).in_one_piece(),
            &mut notes,
        ),
        ExportFormat::Pdf => chart::Chart::new(scenario, schedule)
            .pages()
            .and_then(|pages| picture::pdf(&pages, &mut notes)),
        ExportFormat::Calendar => match scenario.planned(schedule) {
            Planned::Fixed(fixed, stays) => {
                Ok(calendar::write(scenario, fixed, stays).into_bytes())
            }
            Planned::Sequencing(..) => Err(NEEDS_DATES.to_owned()),
        },
        ExportFormat::Scenario => Ok(to_ron(scenario).into_bytes()),
    };
    write_atomically(
        path,
        &bytes.map_err(|cause| Diagnostic::new(path.display(), cause))?,
    )?;
    Ok(notes)
}
