//! The preview of a travel table for the open scenario: how it was read, and the journeys that it gives.

use std::sync::Arc;

use egui::{Label, Ui};

use super::controls::{CONTROL, decimal_picker, override_picker, picker, unit_picker};
use super::{Importing, Preview};
use crate::background::previews::MOST_JOURNEYS;
use crate::draw::dialogs::Answer;
use crate::draw::grid::{At, Cells, Heading, Look};
use crate::draw::widgets;
use crate::edit::{Edit, TravelEdit};
use files::{Import, ImportOptions, Source, set_column};
use model::{Clock, Noun, Scenario, capitalised};

pub const WIDTH: f32 = 720.0;
const HEIGHT_OF_LIST: f32 = 220.0;
const KEYS: [&str; 4] = ["origin", "destination", "time", "cost"];

struct Journeys<'a>(&'a [[String; 4]]);

impl Cells for Journeys<'_> {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn widths(&self) -> Vec<f32> {
        vec![240.0, 240.0, 120.0, 100.0]
    }

    fn heading(&self, column: usize) -> Heading {
        Heading {
            text: capitalised(KEYS[column]),
            is_number: column > 1,
            ..Heading::default()
        }
    }

    fn cell(&self, (row, column): At) -> Look {
        Look {
            text: self.0[row][column].clone(),
            placeholder: "no place".to_owned(),
            is_number: column > 1,
            ..Look::default()
        }
    }
}

impl Importing {
    pub fn of_travel(source: Arc<Source>, receiver: Arc<Scenario>) -> Self {
        Self {
            is_of_travel: true,
            page: super::Page::Jobs,
            ..Self::new(source, ImportOptions::default(), Some(receiver))
        }
    }

    pub(super) fn show_travel(&mut self, ui: &mut Ui, preview: &Preview) -> Answer {
        let import = &preview.import;
        let title = format!("Import travel from {}", self.source.title);
        widgets::title(ui, title);
        ui.horizontal_wrapped(|ui| self.travel_controls(ui, import));
        if import.question.is_none() && !import.problems.is_empty()
            || !self.options.travel_columns.is_empty()
        {
            ui.horizontal_wrapped(|ui| self.travel_columns(ui));
        }
        if let Some(summary) = import
            .travel
            .as_ref()
            .filter(|_| !preview.journeys.is_empty())
        {
            ui.add(Label::new(widgets::strong(capitalised(summary))).wrap());
        }
        self.findings(ui, import, None);
        let count = |scenario: &Scenario| scenario.fixed().map_or(0, |own| own.travel.len());
        let noun = Noun::new("journey", "journeys");
        let mut label = "Import".to_owned();
        if !preview.journeys.is_empty() {
            label = format!("Import {}", noun.count(count(&import.scenario)));
            widgets::well(ui).show(ui, |ui| {
                ui.set_height(HEIGHT_OF_LIST);
                self.grids[0].show(ui, "Preview", &Journeys(&preview.journeys), &mut |_, _| {
                    Ok(())
                });
            });
            if count(&import.scenario) > MOST_JOURNEYS {
                widgets::hint(ui, format!("These are the first {MOST_JOURNEYS}."));
            }
            if let Some(old) = self.receiver.as_deref().map(count).filter(|&old| old > 0) {
                widgets::hint(
                    ui,
                    format!("This replaces the {} in the table.", noun.count(old)),
                );
            }
        }
        let is_usable = !self.is_reading() && !preview.journeys.is_empty();
        super::import_button(ui, &label, is_usable, || {
            let imported = Box::new(import.scenario.fixed()?.clone());
            Some(Edit::Travel(TravelEdit::Import(imported)))
        })
    }

    fn travel_controls(&mut self, ui: &mut Ui, import: &Import) {
        let options = &mut self.options;
        if self.source.sheets.len() > 1 {
            let names = self.source.sheets.iter().map(|sheet| &sheet.name);
            let sheets = widgets::or_none("As found", names.cloned().map(|own| (own.clone(), own)));
            if let Some(sheet) = picker(ui, "Sheet", CONTROL, &options.travel_sheet, sheets) {
                options.travel_sheet = sheet;
                options.travel_columns.clear();
            }
        }
        let ways = [(true, "the same both ways"), (false, "one way only")];
        override_picker(ui, "Journeys", &mut options.is_both_ways, ways);
        decimal_picker(ui, options);
        if import.scenario.clock() != Clock::Numbers {
            unit_picker(ui, options);
        }
    }

    /// For a list whose headings say too little.
    fn travel_columns(&mut self, ui: &mut Ui) {
        let chosen = self
            .options
            .travel_sheet
            .as_ref()
            .and_then(|name| self.source.sheet(name));
        let rows = chosen
            .or(self.source.sheets.first())
            .into_iter()
            .flat_map(|sheet| &sheet.rows);
        let Some(header) = rows.take(30).find(|row| row.filled().count() > 2) else {
            return;
        };
        let asked = &mut self.options.travel_columns;
        for key in KEYS {
            let current = asked
                .iter()
                .find(|(other, _)| other == key)
                .map(|(_, heading)| heading.clone());
            let headings = header.filled().map(|own| (own.to_owned(), own.to_owned()));
            let headings = widgets::or_none("As found", headings);
            match picker(
                ui,
                &format!("Column of the {key}"),
                CONTROL,
                &current,
                headings,
            ) {
                Some(Some(heading)) => set_column(asked, key, &heading),
                Some(None) => asked.retain(|(other, _)| other != key),
                None => {}
            }
        }
    }
}
