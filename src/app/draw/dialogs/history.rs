//! The preview of a history of delays: which columns were taken, and the means to choose others.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Grid, Ui};
use egui_material_icons::icons;

use super::import::{DATE_ORDERS, DECIMAL_MARKS};
use super::{Answer, confirm};
use crate::background::previews::{PreviewTask, Reading};
use crate::background::stress::HistoryFile;
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets::{self, hint};
use crate::state::session::Session;
use files::{BareTimes, HistoryOptions};
use model::capitalised;
use stress::History;

const CONTROL: f32 = 190.0;

/// The key and the caption of each field, two to a line.
const FIELDS: [[(&str, &str); 2]; 5] = [
    [("start", "Planned start"), ("actual_start", "Actual start")],
    [("end", "Planned end"), ("actual_end", "Actual end")],
    [
        ("duration", "Planned length"),
        ("actual_duration", "Actual length"),
    ],
    [("lateness", "Lateness"), ("overrun", "Overrun")],
    [("id", "Name"), ("class", "Class")],
];

pub struct HistoryForm {
    pub path: PathBuf,
    pub options: HistoryOptions,
    /// A condition on the rows, as typed.
    filter: String,
    pub work: PreviewTask<HistoryOptions, Reading>,
    reading: Option<Reading>,
}

/// A caption and a drop-down whose first choice leaves it to the reader.
fn picker<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    current: &mut Option<T>,
    options: impl IntoIterator<Item = (T, impl ToString)>,
) {
    ui.weak(name);
    let options = options.into_iter();
    let options = options.map(|(option, label)| (option, label.to_string()));
    let options = widgets::or_none("As found", options);
    let name = format!("{name} in the history");
    widgets::select(ui, &name, CONTROL, current, options);
}

impl HistoryForm {
    pub fn new(path: PathBuf, options: HistoryOptions) -> Self {
        let filter = options.conditions.first().map(|condition| {
            format!(
                "{}{}{}",
                condition.column,
                if condition.is_equal { "=" } else { "!=" },
                condition.value
            )
        });
        Self {
            path,
            options,
            filter: filter.unwrap_or_default(),
            work: PreviewTask::new(),
            reading: None,
        }
    }

    pub fn is_reading(&self) -> bool {
        self.work.is_behind(&self.options)
    }

    /// Takes in a reading that has ended.
    pub fn poll(&mut self) {
        if let Some(result) = self.work.task.poll(drop) {
            self.reading = Some(result.unwrap_or_else(|cause| Reading {
                sheets: Vec::new(),
                headings: Vec::new(),
                result: Err(capitalised(&cause) + "."),
            }));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Answer {
        ui.set_width(660.0);
        let name = self.path.file_name().unwrap_or_default().display();
        widgets::title(ui, format!("Delays from {name}"));
        hint(
            ui,
            "It needs planned and actual times, or a column of lateness or of overruns.",
        );
        ui.add_space(space::XS);
        Grid::new("history")
            .spacing([space::M, space::XS])
            .min_col_width(96.0)
            .show(ui, |ui| self.pickers(ui));
        let filter = self.filter_row(ui);
        let jobs = &session.scenario().words().job.many;
        ui.checkbox(
            &mut self.options.is_by_name,
            format!("The rows are these very {jobs}: replay once what really happened"),
        );
        let height = (ui.ctx().content_rect().height() - 540.0).clamp(60.0, 200.0);
        let verdict = widgets::scroll_area(height).show(ui, |ui| self.verdict(ui, filter));
        let answer = verdict
            .inner
            .filter(|_| !self.is_reading())
            .map_or(Answer::Stay, |history| {
                let file = HistoryFile {
                    path: self.path.clone(),
                    options: self.options.clone(),
                    history,
                };
                Answer::Send(Message::UseHistory(Some(Box::new(file))))
            });
        confirm(ui, "Use this history", answer)
    }

    fn pickers(&mut self, ui: &mut Ui) {
        let (sheets, headings) = self.reading.as_ref().map_or((&[][..], &[][..]), |reading| {
            (&reading.sheets, &reading.headings)
        });
        let named = |names: &[String]| {
            Vec::from_iter(names.iter().map(|name| (name.clone(), name.clone())))
        };
        let options = &mut self.options;
        for line in FIELDS {
            for (key, caption) in line {
                let asked = options
                    .columns
                    .iter()
                    .find(|(field, _)| field == key)
                    .map(|(_, heading)| heading.clone());
                let mut chosen = asked.clone();
                picker(
                    ui,
                    caption,
                    &mut chosen,
                    [(String::new(), "No column".to_owned())]
                        .into_iter()
                        .chain(named(headings)),
                );
                if chosen != asked {
                    options.columns.retain(|(field, _)| field != key);
                    options
                        .columns
                        .extend(chosen.map(|heading| (key.to_owned(), heading)));
                }
            }
            ui.end_row();
        }
        picker(ui, "Dates", &mut options.dates, DATE_ORDERS);
        picker(ui, "Numbers", &mut options.decimal, DECIMAL_MARKS);
        ui.end_row();
        let times = BareTimes::ALL
            .into_iter()
            .filter(|&times| times != BareTimes::Numbers);
        picker(
            ui,
            "Bare times",
            &mut options.times,
            times.map(|times| (times, capitalised(times.label()))),
        );
        if sheets.len() > 1 {
            picker(ui, "Sheet", &mut options.sheet, named(sheets));
        }
        ui.end_row();
    }

    fn filter_row(&mut self, ui: &mut Ui) -> Result<(), String> {
        widgets::form_row(ui, "Only rows with", 100.0, |ui| {
            let example = "Such as Date=2027-01-01..2027-02-28";
            widgets::text_box(ui, "Only rows with", &mut self.filter, example, 320.0);
        });
        let condition = Some(self.filter.trim())
            .filter(|text| !text.is_empty())
            .map(str::parse);
        self.options.conditions = Vec::from_iter(
            condition
                .transpose()
                .map_err(|cause| format!("Only rows with: {cause}."))?,
        );
        Ok(())
    }

    fn verdict(&self, ui: &mut Ui, filter: Result<(), String>) -> Option<Arc<History>> {
        let palette = Palette::of(ui);
        let Some(reading) = &self.reading else {
            hint(ui, "Reading…");
            return None;
        };
        match filter.as_ref().and(reading.result.as_ref()) {
            Ok(found) => {
                widgets::notice(ui, icons::ICON_CHECK, &found.summary, palette.good, |_| ());
                for note in &found.notes {
                    widgets::warning(ui, &(capitalised(note) + "."), |_| ());
                }
                Some(Arc::clone(&found.history))
            }
            Err(cause) => {
                widgets::notice(ui, icons::ICON_ERROR, cause, palette.bad, |_| ());
                None
            }
        }
    }
}
