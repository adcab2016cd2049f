//! Asking for the heading of a new column of notes.

use egui::Ui;

use super::{Answer, confirm};
use crate::command::message::Message;
use crate::draw::theme::Palette;
use crate::draw::widgets::{self, form_row};
use crate::edit::{Edit, Table};

pub struct NewNotes {
    table: Table,
    /// The names of the table's fields and columns.
    taken: Vec<String>,
    heading: String,
}

/// Headings that differ only in case, spaces or underscores are one heading to the importer.
fn plain(heading: &str) -> String {
    heading.to_lowercase().replace([' ', '_'], "")
}

impl NewNotes {
    pub fn new(table: Table, taken: Vec<String>) -> Self {
        Self {
            table,
            taken,
            heading: String::new(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Answer {
        ui.heading("Add a column of notes");
        form_row(ui, "Heading", 60.0, |ui| {
            let name = "Heading of the notes";
            let edit = widgets::text_box(ui, name, &mut self.heading, "", f32::INFINITY);
            if ui.memory(|memory| memory.focused().is_none()) && !edit.lost_focus() {
                edit.request_focus();
            }
        });
        let heading = self.heading.trim();
        let is_taken = self
            .taken
            .iter()
            .any(|other| plain(other) == plain(heading));
        if is_taken {
            let cause = format!("“{heading}” already names a column of this table.");
            ui.colored_label(Palette::of(ui).bad, cause);
        } else {
            widgets::hint(
                ui,
                "Notes are kept and exported, and standing rules can read them.",
            );
        }
        let add = if is_taken || heading.is_empty() {
            Answer::Stay
        } else {
            Answer::Send(Message::Edit(Edit::Notes {
                table: self.table,
                heading: heading.to_owned(),
                is_wanted: true,
            }))
        };
        confirm(ui, "Add", add)
    }
}
