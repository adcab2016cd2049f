//! The preview of a table: how it was read, all of which can be changed, and what is wrong with it, before anything is
//! applied.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{DragValue, ScrollArea, Ui, vec2};
use egui_material_icons::icons;

use super::{Answer, buttons, cancel, naming, pressed};
use crate::app::edit::Edit;
use crate::app::errand::Errand;
use crate::app::grid::{At, Cells, Grid, Heading, Look};
use crate::app::message::Message;
use crate::app::preferences::Preferences;
use crate::app::session::Session;
use crate::app::theme::{Palette, space};
use crate::app::widgets::{self, capitalised, choice};
use crate::files::{self, DecimalMark, Import, ImportOptions, Machines, Problem, Source};
use crate::model::{DateOrder, Goal, Machine, Scenario, Words};

const CONTROL: f32 = 150.0;

pub struct Importing {
    source: Arc<Source>,
    options: ImportOptions,
    /// The latest reading, and the options that it, or the one under way, was made with.
    import: Option<Import>,
    read_with: Option<ImportOptions>,
    errand: Option<Errand<(), Import>>,
    is_remembered: bool,
    /// The number of machines, where the table names none; and the words, once the user has chosen them.
    machines: Option<usize>,
    words: Option<Words>,
    grid: Grid,
}

/// The sheet's rows below the header, with the problems in them.
struct Preview<'a> {
    rows: &'a [files::Row],
    import: &'a Import,
    problems: BTreeMap<usize, Vec<&'a Problem>>,
}

impl Cells for Preview<'_> {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn widths(&self) -> Vec<f32> {
        let letters = |column: usize| {
            self.rows
                .iter()
                .take(20)
                .map(|row| row.cell(column).len())
                .chain([self.heading(column + 1).text.len()])
                .max()
                .unwrap_or(0)
        };
        std::iter::once(62.0)
            .chain(
                (0..self.import.layout.headings.len())
                    .map(|column| (letters(column) as f32 * 7.0 + 26.0).clamp(70.0, 220.0)),
            )
            .collect()
    }

    fn heading(&self, column: usize) -> Heading {
        let Some(column) = column.checked_sub(1) else {
            return Heading { text: "Row".to_owned(), ..Heading::default() };
        };
        let (layout, heading) = (&self.import.layout, &self.import.layout.headings[column]);
        let fields: Vec<&str> = layout
            .columns
            .iter()
            .filter(|(_, columns)| columns.contains(&column))
            .map(|(key, _)| field_label(key))
            .collect();
        Heading {
            text: if fields.is_empty() { heading.clone() } else { format!("{heading} → {}", fields.join(", ")) },
            ..Heading::default()
        }
    }

    fn cell(&self, (row, column): At) -> Look {
        let (row, layout) = (&self.rows[row], &self.import.layout);
        let problems = || self.problems.get(&row.number).into_iter().flatten();
        let Some(column) = column.checked_sub(1) else {
            return Look {
                text: row.number.to_string(),
                is_faint: true,
                problem: problems().next().map(|problem| problem.cause.clone()),
                ..Look::default()
            };
        };
        let is_here = |problem: &&&Problem| {
            problem
                .column
                .as_ref()
                .is_some_and(|headings| headings.split('+').any(|heading| heading == layout.headings[column]))
        };
        let is_faint = layout.columns.iter().all(|(_, columns)| !columns.contains(&column));
        Look {
            text: row.cell(column).to_owned(),
            is_faint,
            problem: problems().find(is_here).map(|problem| problem.cause.clone()),
            ..Look::default()
        }
    }
}

fn field_label(key: &str) -> &str {
    match key {
        "id" => "name",
        "duration" => "length",
        "machine" => "now on",
        "early_weight" => "early weight",
        key => key,
    }
}

/// A message as the command line words it, without its advice on flags.
fn for_window(message: &str) -> String {
    let cut = message.split("; ").take_while(|part| !part.contains("--")).collect::<Vec<_>>().join("; ");
    capitalised(&if cut.len() < message.len() { format!("{cut}. You can set this above.") } else { format!("{cut}.") })
}

fn labelled<R>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let column = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.label(egui::RichText::new(capitalised(label)).small().weak());
        control(ui)
    };
    ui.allocate_ui_with_layout(vec2(CONTROL, 42.0), egui::Layout::top_down(egui::Align::Min), column).inner
}

fn picker<T: PartialEq>(
    ui: &mut Ui,
    label: &str,
    current: &T,
    options: impl IntoIterator<Item = (T, String)>,
) -> Option<T> {
    labelled(ui, label, |ui| choice(ui, &capitalised(label), CONTROL, current, options))
}

impl Importing {
    pub fn new(source: Arc<Source>, options: ImportOptions) -> Self {
        Self {
            source,
            options,
            import: None,
            read_with: None,
            errand: None,
            is_remembered: false,
            machines: None,
            words: None,
            grid: Grid::default(),
        }
    }

    pub fn is_reading(&self) -> bool {
        self.errand.is_some() || self.read_with.as_ref() != Some(&self.options)
    }

    fn keep_reading(&mut self, ctx: &egui::Context, preferences: &Preferences) {
        if let Some(result) = Errand::poll(&mut self.errand, drop) {
            let import =
                result.unwrap_or_else(|cause| Import { problems: vec![Problem::new("", cause)], ..Import::default() });
            let remembered = preferences
                .mapping(&import.layout.headings)
                .filter(|_| self.import.is_none() && self.options == ImportOptions::default());
            if let Some(options) = remembered.filter(|options| **options != self.options) {
                (self.options, self.is_remembered) = (options.clone(), true);
            }
            self.import = Some(import);
        }
        if self.read_with.as_ref() != Some(&self.options) {
            let (source, options) = (Arc::clone(&self.source), self.read_with.insert(self.options.clone()).clone());
            self.errand = Some(Errand::start(ctx, move |_| Ok(files::import(&source, &options))));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, session: Option<&Session>, preferences: &mut Preferences) -> Answer {
        self.keep_reading(ui.ctx(), preferences);
        let size = (ui.ctx().content_rect().size() - vec2(80.0, 80.0)).min(vec2(1150.0, 780.0));
        ui.set_width(size.x);
        let top = ui.cursor().top();
        ui.add(egui::Label::new(egui::RichText::new(format!("Import {}", self.source.title)).heading()).truncate());
        let Some(import) = self.import.take() else {
            widgets::hint(ui, "Reading…");
            return buttons(ui, vec![cancel()]);
        };
        ui.horizontal_wrapped(|ui| self.table_controls(ui, &import));
        ui.horizontal_wrapped(|ui| self.column_controls(ui, &import));
        self.findings(ui, &import);
        let rows = self.source.sheets.get(import.layout.sheet).map_or(&[][..], |sheet| {
            &sheet.rows[sheet.rows.partition_point(|row| row.number <= import.layout.header_row)..]
        });
        let mut problems: BTreeMap<usize, Vec<&Problem>> = BTreeMap::new();
        let of_sheet = import.problems.iter().filter(|problem| {
            self.source.sheets.get(import.layout.sheet).is_some_and(|sheet| sheet.label == problem.source)
        });
        of_sheet
            .filter_map(|problem| Some((problem.row?, problem)))
            .for_each(|(row, problem)| problems.entry(row).or_default().push(problem));
        let height = (size.y - (ui.cursor().top() - top) - 52.0).max(100.0);
        Palette::of(ui).canvas_frame().stroke(ui.visuals().window_stroke).show(ui, |ui| {
            ui.set_height(height);
            self.grid.show(ui, "Preview", &Preview { rows, import: &import, problems }, &mut |_, _| Ok(()));
        });
        let answer = self.conclusion(ui, &import, session);
        if matches!(answer, Answer::Send(_)) {
            let machines = self.options.machines.clone().filter(|machines| matches!(machines, Machines::Table(_)));
            preferences.note_mapping(
                import.layout.headings.clone(),
                ImportOptions { sheet: None, header_row: None, machines, ..self.options.clone() },
            );
        }
        self.import = Some(import);
        answer
    }

    fn table_controls(&mut self, ui: &mut Ui, import: &Import) {
        let (layout, scenario) = (&import.layout, &import.scenario);
        let sheets = self.source.sheets.iter().enumerate().map(|(at, sheet)| (at, sheet.name.clone()));
        if let Some(sheet) = (sheets.len() > 1).then(|| picker(ui, "sheet", &layout.sheet, sheets)).flatten() {
            self.options =
                ImportOptions { sheet: Some(self.source.sheets[sheet].name.clone()), ..ImportOptions::default() };
        }
        let numbers = self
            .source
            .sheets
            .get(layout.sheet)
            .into_iter()
            .flat_map(|sheet| &sheet.rows)
            .take(30)
            .map(|row| (row.number, format!("Row {}", row.number)));
        if let Some(row) = picker(ui, "headings in", &layout.header_row, numbers.chain([(0, "No row".to_owned())])) {
            (self.options.header_row, self.options.columns) = (Some(row), Vec::new());
        }
        let words = self.words.clone().unwrap_or_else(|| scenario.words.clone());
        if let Some(goal) = picker(ui, "goal", &scenario.goal, Goal::ALL.map(|goal| (goal, goal.label(&words)))) {
            self.options.columns.retain(|_| goal.is_sequencing() == scenario.goal.is_sequencing());
            self.options.goal = Some(goal);
        }
        let marks = [(None, "As found"), (Some(DecimalMark::Point), "1,234.5"), (Some(DecimalMark::Comma), "1.234,5")]
            .map(|(mark, label)| (mark, label.to_owned()));
        self.options.decimal = picker(ui, "numbers", &self.options.decimal, marks).unwrap_or(self.options.decimal);
        if scenario.goal.is_sequencing() {
            return;
        }
        let orders = [
            (None, "As found"),
            (Some(DateOrder::DayFirst), "Day first"),
            (Some(DateOrder::MonthFirst), "Month first"),
        ]
        .map(|(order, label)| (order, label.to_owned()));
        self.options.dates =
            picker(ui, "dates", &self.options.dates.or(layout.dates), orders).unwrap_or(self.options.dates);
        let own = (
            scenario.words.clone(),
            format!("{} on {}", capitalised(&scenario.words.job.many), scenario.words.machine.many),
        );
        self.words = picker(
            ui,
            "it is about",
            &words,
            naming::usual_words().filter(|(usual, _)| *usual != own.0).chain([own.clone()]),
        )
        .or(self.words.take());
        if layout.lacks_machines {
            let mut count = self.machine_count(scenario);
            let label = format!("Number of {}", words.machine.many);
            if labelled(ui, &label, |ui| {
                ui.add_sized([CONTROL, 24.0], DragValue::new(&mut count).range(1..=10_000)).accessible_name(&label)
            })
            .changed()
            {
                self.machines = Some(count);
            }
        }
    }

    /// Until the user says otherwise, as many as the busiest moment needs.
    fn machine_count(&self, scenario: &Scenario) -> usize {
        self.machines.unwrap_or_else(|| {
            crate::model::stack(scenario.jobs.values().map(|job| ((), job.period())).collect()).len().clamp(1, 10_000)
        })
    }

    fn column_controls(&mut self, ui: &mut Ui, import: &Import) {
        let layout = &import.layout;
        let options = || {
            std::iter::once((None, "–".to_owned()))
                .chain(layout.headings.iter().cloned().enumerate().take(300).map(|(at, heading)| (Some(at), heading)))
        };
        for key in files::field_keys(import.scenario.goal) {
            let columns =
                layout.columns.iter().find(|(other, _)| *other == key).map_or(&[][..], |(_, columns)| columns);
            let (date, main) = (columns.first().copied().filter(|_| columns.len() > 1), columns.last().copied());
            let new_date = matches!(key, "start" | "end")
                .then(|| picker(ui, &format!("{key} date, if apart"), &date, options()))
                .flatten();
            let new_main = picker(ui, field_label(key), &main, options());
            if new_date.is_some() || new_main.is_some() {
                let chosen = [new_date.unwrap_or(date), new_main.unwrap_or(main)]
                    .into_iter()
                    .flatten()
                    .map(|column| layout.headings[column].as_str());
                self.options.columns.retain(|(other, _)| other != key);
                self.options.columns.push((key.to_owned(), chosen.collect::<Vec<_>>().join("+")));
            }
        }
    }

    fn findings(&mut self, ui: &mut Ui, import: &Import) {
        let palette = Palette::of(ui);
        ScrollArea::vertical().id_salt("findings").max_height(96.0).auto_shrink([false, true]).show(ui, |ui| {
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 16.0);
            for problem in import.problems.iter().take(500) {
                let is_of_sheet =
                    self.source.sheets.get(import.layout.sheet).is_some_and(|sheet| sheet.label == problem.source);
                let place = [problem.row.map(|row| format!("row {row}")), problem.column.clone()]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(", ");
                let text = if !is_of_sheet {
                    problem.to_string()
                } else if place.is_empty() {
                    problem.cause.clone()
                } else {
                    format!("{place}: {}", problem.cause)
                };
                ui.horizontal(|ui| widgets::badge(ui, icons::ICON_ERROR, &for_window(&text), palette.bad));
            }
            let remembered = self
                .is_remembered
                .then(|| "the columns are set as the last time that you imported these headings".to_owned());
            remembered.iter().chain(&import.notes).for_each(|note| {
                _ = ui.horizontal(|ui| widgets::badge(ui, icons::ICON_INFO, &for_window(note), palette.faint))
            });
        });
        ui.add_space(space::XS);
    }

    fn conclusion(&self, ui: &mut Ui, import: &Import, session: Option<&Session>) -> Answer {
        let words = self.words.clone().unwrap_or_else(|| import.scenario.words.clone());
        let bad_rows =
            import.problems.iter().filter_map(|problem| problem.row).collect::<std::collections::BTreeSet<_>>().len();
        let is_usable = !self.is_reading() && (import.problems.is_empty() || import.can_skip());
        let without = if bad_rows == 0 {
            String::new()
        } else {
            format!(", without {bad_rows} bad {}", if bad_rows == 1 { "row" } else { "rows" })
        };
        let as_new = format!("Import {}{without}", words.job.count(import.scenario.job_count()));
        let as_update = session.map(|session| {
            if session.scenario().job_count() == 0 { "Add to the open scenario" } else { "Update the open scenario" }
        });
        let labels = [(as_new.as_str(), is_usable)]
            .into_iter()
            .chain(as_update.map(|label| (label, is_usable)))
            .chain([("Cancel", true)]);
        match (pressed(ui, labels), session) {
            (Some(1), Some(session)) => {
                Answer::Send(match files::update_by_name(session.scenario(), &import.scenario, &import.layout) {
                    Ok(update) if session.scenario().job_count() == 0 => {
                        Message::Edit(Edit::Replace(Box::new(update.scenario(true))))
                    }
                    // A file is a whole list, and pasted cells are mostly a few rows.
                    Ok(update) => Message::ReviewUpdate(Arc::new(update), self.source.path.is_none()),
                    Err(cause) => Message::Tell(format!("Nothing was updated: {cause}.")),
                })
            }
            (Some(0), _) => {
                let mut scenario = Scenario { words, ..import.scenario.clone() };
                let name = capitalised(&scenario.words.machine.one);
                let added = if import.layout.lacks_machines { self.machine_count(&scenario) } else { 0 };
                (1..=added).for_each(|number| _ = scenario.machines.push(Machine::named(&format!("{name} {number}"))));
                Answer::Send(Message::Begin { scenario: Box::new(scenario), is_safe: false, file: None })
            }
            (Some(_), _) => Answer::Cancel,
            (None, _) => Answer::Stay,
        }
    }
}
