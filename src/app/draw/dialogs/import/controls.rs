//! The settings above the table.

use egui::{DragValue, Ui, vec2};

use super::Importing;
use crate::draw::dialogs::naming;
use crate::draw::theme::{self, ROW, size, space};
use crate::draw::widgets::{self, choice};
use files::{Answer, BareTimes, Condition, DecimalMark, Import, ImportOptions, Layout, typed};
use model::{Clock, DateOrder, Goal, Unit, Zone, capitalised};

pub const CONTROL: f32 = 150.0;
pub const WIDE_CONTROL: f32 = 250.0;
pub const DATE_ORDERS: [(DateOrder, &str); 2] = [
    (DateOrder::DayFirst, "Day first"),
    (DateOrder::MonthFirst, "Month first"),
];
pub const DECIMAL_MARKS: [(DecimalMark, &str); 2] = [
    (DecimalMark::Point, "1,234.5"),
    (DecimalMark::Comma, "1.234,5"),
];
const PERIOD: f32 = 190.0;
const WIDEST_TEXT: f32 = 420.0;
/// The margins and the arrow of a drop-down.
const AROUND_TEXT: f32 = 42.0;
const ENCODINGS: [&str; 10] = [
    "UTF-8",
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "GBK",
    "Big5",
    "Shift_JIS",
    "EUC-KR",
];

pub fn labelled<R>(ui: &mut Ui, label: &str, width: f32, control: impl FnOnce(&mut Ui) -> R) -> R {
    let column = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.label(egui::RichText::new(label).small().weak());
        control(ui)
    };
    ui.allocate_ui_with_layout(
        vec2(width, 42.0),
        egui::Layout::top_down(egui::Align::Min),
        column,
    )
    .inner
}

/// It grows past `width` to show the whole of what is chosen.
pub fn picker<T: PartialEq>(
    ui: &mut Ui,
    label: &str,
    width: f32,
    current: &T,
    options: impl IntoIterator<Item = (T, String)>,
) -> Option<T> {
    let options: Vec<(T, String)> = options.into_iter().collect();
    let chosen = options
        .iter()
        .find(|(option, _)| option == current)
        .map_or("", |(_, text)| text);
    let text = widgets::fitted(
        ui.painter(),
        chosen,
        theme::font(size::BODY),
        egui::Color32::PLACEHOLDER,
        WIDEST_TEXT,
    );
    let width = width.max(text.size().x.ceil() + AROUND_TEXT);
    labelled(ui, label, width, |ui| {
        choice(ui, label, width, current, options)
    })
}

/// A setting that is worked out from the table until it is chosen.
pub fn override_picker<T: PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: &mut Option<T>,
    options: impl IntoIterator<Item = (T, impl ToString)>,
) {
    let options = options
        .into_iter()
        .map(|(option, label)| (option, capitalised(&label.to_string())));
    let options = widgets::or_none("As found", options);
    if let Some(chosen) = picker(ui, label, CONTROL - 24.0, current, options) {
        *current = chosen;
    }
}

pub fn decimal_picker(ui: &mut Ui, options: &mut ImportOptions) {
    override_picker(ui, "Numbers", &mut options.decimal, DECIMAL_MARKS);
}

pub fn unit_picker(ui: &mut Ui, options: &mut ImportOptions) {
    let units = Unit::ALL.map(|unit| (unit, unit.plural()));
    override_picker(ui, "Numbers as lengths", &mut options.lengths, units);
}

impl Importing {
    pub(super) fn job_controls(&mut self, ui: &mut Ui, import: &Import) {
        let more = ui.scope_id().with("more");
        let mut shows_more = ui.data(|data| data.get_temp(more)).unwrap_or(false);
        ui.horizontal_wrapped(|ui| {
            self.table_controls(ui, import);
            if let Some(layout) = &import.layout {
                labelled(ui, "Rows", 96.0, |ui| self.filter_menu(ui, layout));
            }
            self.typed_answers(ui, &[]);
            let more_button =
                |ui: &mut Ui| ui.add(egui::Button::new("More settings").selected(shows_more));
            shows_more ^= labelled(ui, "Reading", 110.0, more_button).clicked();
        });
        ui.data_mut(|data| data.insert_temp(more, shows_more));
        if shows_more {
            ui.horizontal_wrapped(|ui| self.overrides(ui, import));
        }
        if !self.options.conditions.is_empty() {
            ui.horizontal_wrapped(|ui| self.conditions(ui));
        }
        if let Some((layout, column)) = import.layout.as_ref().zip(import.graded) {
            ui.horizontal_wrapped(|ui| {
                self.word_values(ui, &layout.headings[column], &layout.categories[column])
            });
        }
    }

    fn table_controls(&mut self, ui: &mut Ui, import: &Import) {
        let (scenario, words) = (&import.scenario, self.words(import));
        let sheet = import
            .layout
            .as_ref()
            .map(|layout| layout.sheet.clone())
            .or(self.options.sheet.clone())
            .unwrap_or_default();
        let rows = self
            .source
            .sheet(&sheet)
            .into_iter()
            .flat_map(|sheet| &sheet.rows)
            .take(30);
        let rows = rows
            .map(|row| (row.number, format!("Row {}", row.number)))
            .chain([(0, "No row".to_owned())]);
        if let Some(row) = picker(
            ui,
            "Headings in",
            84.0,
            &import.layout.as_ref().map_or(0, |layout| layout.header_row),
            rows,
        ) {
            self.options.header_row = Some(row);
            self.options.columns.clear();
        }
        if let Some(goal) = picker(
            ui,
            "Goal",
            WIDE_CONTROL,
            &scenario.goal(),
            Goal::ALL.map(|goal| (goal, goal.label(&words))),
        ) {
            self.options
                .columns
                .retain(|_| goal.is_sequencing() == scenario.is_sequencing());
            self.options.goal = Some(goal);
        }
        if !scenario.is_sequencing() {
            let own = scenario.words();
            let mut kinds: Vec<_> = naming::usual_words().collect();
            if kinds.iter().all(|(usual, _)| usual != own) {
                kinds.push((
                    own.clone(),
                    format!("{} on {}", capitalised(&own.job.many), own.machine.many),
                ));
            }
            self.words = picker(ui, "It is about", 176.0, &words, kinds).or(self.words.take());
        }
    }

    fn overrides(&mut self, ui: &mut Ui, import: &Import) {
        let options = &mut self.options;
        decimal_picker(ui, options);
        if self
            .source
            .sheets
            .iter()
            .any(|sheet| sheet.guessed_encoding.is_some())
        {
            override_picker(
                ui,
                "Encoding",
                &mut options.encoding,
                ENCODINGS.map(|name| (name.to_owned(), name)),
            );
        }
        if import.scenario.is_sequencing() {
            return;
        }
        override_picker(ui, "Dates", &mut options.dates, DATE_ORDERS);
        override_picker(
            ui,
            "Numbers as times",
            &mut options.times,
            BareTimes::ALL.map(|times| (times, times.label())),
        );
        override_picker(
            ui,
            "Times without PM",
            &mut options.is_twelve_hour,
            [(true, "12-hour clock"), (false, "24-hour clock")],
        );
        unit_picker(ui, options);
        if import.scenario.clock().has_dates() || options.zone.is_some() {
            let found = import.scenario.clock().zone().map_or("None", Zone::name);
            let field = widgets::Field {
                name: "Time zone",
                value: options.zone.as_deref().unwrap_or(""),
                placeholder: found,
                choices: widgets::Offered::Nothing,
            };
            let mut typed = None;
            let commit = |text: &str| {
                typed = Some((!text.is_empty()).then(|| Zone::named(text)).transpose()?);
                Ok(())
            };
            labelled(ui, "Time zone", CONTROL, |ui| {
                widgets::field(ui, field, commit)
            });
            if let Some(zone) = typed {
                options.zone = zone.map(|zone| zone.name().to_owned());
            }
        }
    }

    /// A box for the period and one for the ground time, each if it is set or among the `answers`.
    pub(super) fn typed_answers(&mut self, ui: &mut Ui, answers: &[Answer]) {
        let is_open = |test: fn(&Answer) -> bool| answers.iter().any(test);
        type Check = fn(&str) -> Result<(), String>;
        let boxes: [(_, _, _, _, Check); 2] = [
            (
                "Days to plan",
                "first..last",
                &mut self.options.period,
                is_open(|own| matches!(own, Answer::Period(..))),
                |text| typed::period(text, None).map(drop),
            ),
            (
                "Time on the ground",
                "45 min",
                &mut self.options.ground_time,
                is_open(|own| matches!(own, Answer::GroundTime(_))),
                |text| Clock::Dates.parse_span(text).map(drop),
            ),
        ];
        for (name, placeholder, value, is_open, check) in boxes {
            let (old, is_set) = (value.clone().unwrap_or_default(), value.is_some());
            let field = widgets::Field {
                placeholder,
                ..widgets::Field::new(name, &old)
            };
            let commit = |text: &str| {
                *value = (!text.is_empty())
                    .then(|| check(text).map(|()| text.to_owned()))
                    .transpose()?;
                Ok(())
            };
            if is_open {
                ui.weak("or");
                ui.allocate_ui(vec2(PERIOD, ROW), |ui| widgets::field(ui, field, commit));
            } else if answers.is_empty() && is_set {
                labelled(ui, name, PERIOD, |ui| widgets::field(ui, field, commit));
            }
        }
    }

    fn filter_menu(&mut self, ui: &mut Ui, layout: &Layout) {
        let conditions = &mut self.options.conditions;
        let values = |ui: &mut Ui, column: &String, values: &[String]| {
            let mut chosen = None;
            egui::ScrollArea::vertical()
                .max_height(360.0)
                .show(ui, |ui| {
                    for value in values {
                        if ui.button(value).clicked() {
                            chosen = Some(Condition {
                                column: column.clone(),
                                is_equal: true,
                                value: value.clone(),
                            });
                        }
                    }
                });
            chosen
        };
        ui.menu_button("Keep only…", |ui| {
            egui::ScrollArea::vertical()
                .max_height(360.0)
                .show(ui, |ui| {
                    for (heading, texts) in layout
                        .headings
                        .iter()
                        .zip(&layout.categories)
                        .filter(|(_, texts)| (2..200).contains(&texts.len()))
                    {
                        let menu = ui.menu_button(heading, |ui| values(ui, heading, texts));
                        menu.response.accessible_name(format!("By {heading}"));
                        let chosen = menu.inner.flatten();
                        let chosen = chosen.filter(|condition| !conditions.contains(condition));
                        conditions.extend(chosen);
                    }
                });
        });
    }

    fn conditions(&mut self, ui: &mut Ui) {
        ui.weak("Only rows where");
        self.options.conditions.retain_mut(|condition| {
            ui.label(widgets::strong(&condition.column));
            if ui
                .button(if condition.is_equal { "is" } else { "is not" })
                .on_hover_text("Turn it round")
                .clicked()
            {
                condition.is_equal ^= true;
            }
            ui.label(widgets::strong(&condition.value));
            !widgets::cross(ui, &format!("Drop the filter on {}", condition.value))
        });
    }

    /// Offers a number for each word in a column such as `Priority`.
    fn word_values(&mut self, ui: &mut Ui, heading: &str, words: &[String]) {
        if words.len() > 12 {
            return;
        } else if self.options.values.is_empty() {
            ui.label(format!("“{heading}” has words, not numbers."));
            if ui.button("Give each a value").clicked() {
                self.options.values = words
                    .iter()
                    .map(|word| (word.clone(), "1".to_owned()))
                    .collect();
            }
            return;
        }
        ui.weak(format!("Value by “{heading}”, the highest first"));
        for word in words {
            let at = self
                .options
                .values
                .iter()
                .position(|(other, _)| other.to_lowercase() == word.to_lowercase());
            let mut value: f64 = at
                .and_then(|at| self.options.values[at].1.parse().ok())
                .unwrap_or(1.0);
            ui.add_space(space::S);
            ui.label(format!("{word} →"));
            let changed = ui
                .add(DragValue::new(&mut value).max_decimals(2).range(-1e9..=1e9))
                .accessible_name(format!("Value of {word}"))
                .changed();
            match at {
                Some(at) if changed => self.options.values[at].1 = format!("{value:.2}"),
                None => self.options.values.push((word.clone(), "1".to_owned())),
                _ => {}
            }
        }
    }
}
