//! The preview's page of machines: where they come from, and what they are without a table.

use egui::{DragValue, Ui};
use egui_material_icons::icons;

use super::controls::{CONTROL, WIDE_CONTROL, labelled, picker};
use super::{Importing, Preview};
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::theme::ROW;
use crate::draw::widgets;
use files::Machines;
use model::capitalised;

/// Where the machines come from.
#[derive(PartialEq)]
enum Origin {
    Jobs,
    Sheet(String),
    File,
    AnotherFile,
}

impl Importing {
    pub(super) fn machine_controls(
        &mut self,
        ui: &mut Ui,
        preview: &Preview,
        out: &mut Vec<Message>,
    ) {
        let (import, words) = (&preview.import, self.words(&preview.import));
        let current = match (&self.options.machines, &import.machine_layout) {
            (Some(Machines::Table(_)), _) => Origin::File,
            (_, Some(layout)) => Origin::Sheet(layout.sheet.clone()),
            _ => Origin::Jobs,
        };
        let is_free = |name: &String| {
            import
                .layout
                .as_ref()
                .is_none_or(|layout| layout.sheet != *name)
        };
        let sheets = self
            .source
            .sheets
            .iter()
            .map(|sheet| sheet.name.clone())
            .filter(is_free);
        let mut origins: Vec<(Origin, String)> = sheets
            .map(|name| (Origin::Sheet(name.clone()), format!("The sheet {name}")))
            .collect();
        if self.receiver.is_none() {
            origins.insert(
                0,
                (
                    Origin::Jobs,
                    if import.lacks_machines {
                        "Made up".to_owned()
                    } else {
                        format!("The table of {}", words.job.many)
                    },
                ),
            );
            if let Some(Machines::Table(path)) = &self.options.machines {
                origins.push((
                    Origin::File,
                    path.file_name()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into_owned(),
                ));
            }
            origins.push((Origin::AnotherFile, "Another file…".to_owned()));
        }
        ui.horizontal_wrapped(|ui| {
            let label = format!("{} from", capitalised(&words.machine.many));
            let sheet = match (origins.len() > 1)
                .then(|| picker(ui, &label, WIDE_CONTROL, &current, origins))
                .flatten()
            {
                Some(Origin::Jobs) => Some(String::new()),
                Some(Origin::Sheet(name)) => Some(name),
                Some(Origin::AnotherFile) => return out.push(Message::Act(Action::ImportMachines)),
                Some(Origin::File) | None => None,
            };
            if sheet.is_some() {
                self.options.machines = None;
                self.options.machines_sheet = sheet;
                self.options.machines_columns.clear();
            }
            if import.lacks_machines {
                let (mut count, label) = (
                    self.machine_count(preview),
                    format!("Number of {}", words.machine.many),
                );
                let number = |ui: &mut Ui| {
                    ui.add_sized([CONTROL, ROW], DragValue::new(&mut count).range(1..=10_000))
                        .accessible_name(&label)
                };
                if labelled(ui, &label, CONTROL, number).changed() {
                    self.machines = Some(count);
                }
            }
            let has_plan = !import.scenario.plans.is_empty()
                && !preview.classes.is_empty()
                && self.receiver.is_none();
            if has_plan || self.options.accepts_from_plan {
                let label = format!(
                    "Each {} accepts the classes that it had in the imported plan",
                    words.machine.one
                );
                labelled(ui, " ", 460.0, |ui| {
                    ui.checkbox(&mut self.options.accepts_from_plan, label)
                });
            }
        });
    }

    pub(super) fn machines_without_table(&self, ui: &mut Ui, preview: &Preview) {
        let Some(scenario) = preview.import.scenario.fixed() else {
            return;
        };
        let words = self.words(&preview.import);
        if preview.import.lacks_machines {
            let advice = format!(
                "So {} will be made up, all alike. {} would be enough for the busiest moment. Choose a sheet or a file above, or import the real ones later.",
                words.machine.count(self.machine_count(preview)),
                preview.stacked.len(),
            );
            return widgets::empty(
                ui,
                icons::ICON_TABLE,
                &format!("The table names no {}", words.machine.many),
                &advice,
                |_| (),
            );
        }
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(
            ui,
            ROW,
            scenario.machines.len(),
            |ui, rows| {
                for machine in scenario.machines.values().skip(rows.start).take(rows.len()) {
                    widgets::form_row(
                        ui,
                        &format!("{} {}", capitalised(&words.machine.one), machine.name),
                        200.0,
                        |ui| {
                            let accepts = if machine.accepts.is_empty() {
                                "every class".to_owned()
                            } else {
                                machine.accepts.join(", ")
                            };
                            ui.horizontal(|ui| {
                                ui.add(egui::Label::new(format!("accepts {accepts}")).truncate())
                            });
                        },
                    );
                }
            },
        );
    }
}
