//! A formatted workbook: the plan for people, then the scenario's tables so that it imports again.

use rust_xlsxwriter::{Color, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet, XlsxError};

use super::tables::{self, Grid};
use crate::model::{self, Clock, Scenario, Span, Time, Value};

pub fn write(scenario: &Scenario) -> Result<Vec<u8>, XlsxError> {
    let views = scenario
        .plans
        .first()
        .map(|plan| tables::plan_views(scenario, &plan.schedule));
    let mut book = Workbook::new();
    for grid in views
        .into_iter()
        .flatten()
        .chain(tables::scenario_grids(scenario))
    {
        fill(book.add_worksheet(), &grid, scenario.clock())?;
    }
    book.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, grid: &Grid, clock: Clock) -> Result<(), XlsxError> {
    let heading = Format::new()
        .set_bold()
        .set_background_color(Color::RGB(0xE3EAF5))
        .set_border_bottom(FormatBorder::Thin);
    let dated = Format::new().set_num_format("yyyy-mm-dd hh:mm");
    sheet.set_name(grid.name)?;
    for (column, name) in (0u16..).zip(&grid.headings) {
        sheet.write_string_with_format(0, column, name, &heading)?;
        let is_numeric = match grid.name {
            "values" => column > 0,
            "settings" => false,
            // Any other column is text, however it looks.
            _ => model::Format::of_key(name).is_some_and(model::Format::is_numeric),
        };
        let cells = || {
            grid.rows
                .iter()
                .map(|row| row[usize::from(column)].as_str())
        };
        for (row, text) in (1..).zip(cells()).filter(|(_, text)| !text.is_empty()) {
            if let Some(number) = exact_number(text).filter(|_| is_numeric) {
                sheet.write_number(row, column, number)?;
            } else if let Some(moment) = (is_numeric && clock.has_dates())
                .then(|| whole_minute(text))
                .flatten()
            {
                sheet.write_datetime_with_format(row, column, moment, &dated)?;
            } else {
                sheet.write_string(row, column, text)?;
            }
        }
        let widest = cells()
            .take(1000)
            .chain([name.as_str()])
            .map(|text| text.chars().count())
            .max()
            .unwrap_or(0);
        sheet.set_column_width(column, (widest + 4).clamp(8, 70) as f64)?;
    }
    sheet.autofilter(0, 0, grid.rows.len() as u32, grid.headings.len() as u16 - 1)?;
    sheet
        .set_freeze_panes(1, 0)?
        .set_repeat_rows(0, 0)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    Ok(())
}

/// A spreadsheet keeps 15 digits, so a longer number stays text.
fn exact_number(text: &str) -> Option<f64> {
    text.parse::<Value>()
        .ok()
        .filter(|_| text.len() <= 15)
        .and_then(|_| text.parse().ok())
}

fn whole_minute(text: &str) -> Option<ExcelDateTime> {
    let is_plain =
        |time: &Time| time.floor(Span::MINUTE) == *time && Clock::Dates.time(*time) == text;
    let at = Clock::Dates.parse_time(text).ok().filter(is_plain)?.civil();
    let date = ExcelDateTime::from_ymd(
        u16::try_from(at.year()).ok().filter(|&year| year > 1900)?,
        at.month() as u8,
        at.day() as u8,
    );
    date.and_then(|date| date.and_hms(at.hour() as u16, at.minute() as u8, 0))
        .ok()
}
