//! Choosing the columns that label and colour the bars.

use egui::Ui;

use crate::draw::widgets::{self, form_row};
use files::{JobColumn, Marking};

/// Two rows of a form.
pub fn marking_rows(ui: &mut Ui, marking: &mut Marking, columns: &[JobColumn], caption_width: f32) {
    for (caption, name, column) in [
        ("Label", "Label by", &mut marking.label),
        ("Colour", "Colour by", &mut marking.colour),
    ] {
        form_row(ui, caption, caption_width, |ui| {
            let options = columns
                .iter()
                .map(|column| (column.clone(), column.heading()));
            if let Some(chosen) = widgets::choice(ui, name, ui.available_width(), column, options) {
                *column = chosen;
            }
        });
    }
}
