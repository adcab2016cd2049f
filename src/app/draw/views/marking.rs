//! Choosing the columns that label and colour the bars.

use egui::Ui;

use crate::draw::widgets::{self, form_row};
use files::{JobColumn, Marking};

pub const SHORT_CAPTION: f32 = 48.0;

/// A line of a form that a drop-down fills. Says whether a choice was made.
pub fn choice_row<T: PartialEq>(
    ui: &mut Ui,
    [caption, name]: [&str; 2],
    current: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let mut is_chosen = false;
    form_row(ui, caption, SHORT_CAPTION, |ui| {
        is_chosen = widgets::select(ui, name, ui.available_width(), current, options)
    });
    is_chosen
}

/// Two rows of a form.
pub fn marking_rows(ui: &mut Ui, marking: &mut Marking, columns: &[JobColumn]) {
    let options = || columns.iter().map(|own| (own.clone(), own.heading()));
    choice_row(ui, ["Label", "Label by"], &mut marking.label, options());
    choice_row(ui, ["Colour", "Colour by"], &mut marking.colour, options());
}
