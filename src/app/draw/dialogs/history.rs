//! The preview of a history of delays: which columns were taken, and the means to choose others.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Grid, ScrollArea, TextEdit, Ui};
use egui_material_icons::icons;

use super::{Answer, buttons, cancel};
use crate::background::stress::HistoryFile;
use crate::background::task::BackgroundTask;
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets::{self, hint};
use crate::state::session::Session;
use files::{BareTimes, DecimalMark, HistoryOptions, ImportOptions, Source};
use model::{DateOrder, FixedScenario, Span, capitalised};
use stress::{History, Record};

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
    path: PathBuf,
    options: HistoryOptions,
    /// A condition on the rows, as typed.
    filter: String,
    /// The options that were last read with, or are being.
    asked: Option<HistoryOptions>,
    task: Option<BackgroundTask<(), Reading>>,
    reading: Option<Reading>,
}

struct Reading {
    sheets: Vec<String>,
    headings: Vec<String>,
    result: Result<Found, String>,
}

struct Found {
    history: Arc<History>,
    summary: String,
    notes: Vec<String>,
}

impl Reading {
    fn of(path: &Path, scenario: &FixedScenario, options: &HistoryOptions) -> Self {
        let source = Source::open(path, None).ok();
        let as_table = ImportOptions {
            sheet: options.sheet.clone(),
            ..ImportOptions::default()
        };
        let layout = source
            .as_ref()
            .and_then(|source| files::import(source, &as_table).layout);
        let sheets = source.iter().flat_map(|source| &source.sheets);
        let result = files::read_history(path, scenario, options).map(|table| Found {
            summary: format!(
                "Read as {}. {}",
                table.summary,
                typical(&table.history, scenario)
            ),
            history: Arc::new(table.history),
            notes: table.notes,
        });
        Self {
            sheets: sheets.map(|sheet| sheet.name.clone()).collect(),
            headings: layout.map(|layout| layout.headings).unwrap_or_default(),
            // The advice is about flags.
            result: result.map_err(|error| {
                let problems = error.problems.iter().take(2);
                Vec::from_iter(problems.map(|problem| capitalised(&problem.sentence("")) + "."))
                    .join(" ")
            }),
        }
    }
}

/// Figures by which a wrong column gives itself away.
fn typical(history: &History, scenario: &FixedScenario) -> String {
    let median = |of: fn(&Record) -> Span, [over, under]: [&str; 2]| {
        let mut spans = Vec::from_iter(history.records.iter().map(of));
        spans.sort_unstable();
        let span = spans.get(spans.len() / 2).copied().unwrap_or_default();
        let way = if span < Span::ZERO { under } else { over };
        format!(
            "{} {way}",
            scenario.clock.span(Span(span.0.saturating_abs()))
        )
    };
    format!(
        "Typically, a row starts {} and takes {} than planned.",
        median(|record| record.lateness, ["late", "early"]),
        median(|record| record.overrun, ["more", "less"])
    )
}

/// A caption and a drop-down whose first choice leaves it to the reader.
fn picker<T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    current: &mut Option<T>,
    options: impl IntoIterator<Item = (T, String)>,
) {
    ui.weak(name);
    let options = options
        .into_iter()
        .map(|(option, label)| (Some(option), label));
    let options = [(None, "As found".to_owned())].into_iter().chain(options);
    if let Some(chosen) = widgets::choice(
        ui,
        &format!("{name} in the history"),
        CONTROL,
        current,
        options,
    ) {
        *current = chosen;
    }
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
            asked: None,
            task: None,
            reading: None,
        }
    }

    pub fn is_reading(&self) -> bool {
        self.task.is_some() || self.asked.as_ref() != Some(&self.options)
    }

    /// One reading runs at a time.
    fn catch_up(&mut self, session: &Session) {
        if let Some(result) = BackgroundTask::poll(&mut self.task, drop) {
            self.reading = Some(result.unwrap_or_else(|cause| Reading {
                sheets: Vec::new(),
                headings: Vec::new(),
                result: Err(capitalised(&cause) + "."),
            }));
        }
        if self.task.is_none() && self.is_reading() {
            self.asked = Some(self.options.clone());
            let (path, options, scenario) = (
                self.path.clone(),
                self.options.clone(),
                Arc::clone(session.scenario()),
            );
            self.task = Some(BackgroundTask::start(session.ctx(), move |_| {
                let fixed = scenario.fixed().ok_or("it needs jobs with fixed times")?;
                Ok(Reading::of(&path, fixed, &options))
            }));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Answer {
        ui.set_width(660.0);
        let name = self.path.file_name().unwrap_or_default().display();
        ui.add(
            egui::Label::new(egui::RichText::new(format!("Delays from {name}")).heading())
                .truncate(),
        );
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
        self.catch_up(session);
        let height = (ui.ctx().content_rect().height() - 540.0).clamp(60.0, 200.0);
        let verdict = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| self.verdict(ui, filter));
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
        buttons(ui, vec![("Use this history".to_owned(), answer), cancel()])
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
        let dates = [
            (DateOrder::DayFirst, "Day first"),
            (DateOrder::MonthFirst, "Month first"),
        ];
        picker(
            ui,
            "Dates",
            &mut options.dates,
            dates.map(|(order, label)| (order, label.to_owned())),
        );
        let marks = [
            (DecimalMark::Point, "1,234.5"),
            (DecimalMark::Comma, "1.234,5"),
        ];
        picker(
            ui,
            "Numbers",
            &mut options.decimal,
            marks.map(|(mark, label)| (mark, label.to_owned())),
        );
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
            let edit = TextEdit::singleline(&mut self.filter)
                .hint_text("Such as Date=2027-01-01..2027-02-28");
            ui.add(edit.desired_width(320.0).margin(4))
                .accessible_name("Only rows with");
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
                    widgets::notice(
                        ui,
                        icons::ICON_WARNING,
                        &(capitalised(note) + "."),
                        palette.warning,
                        |_| (),
                    );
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
