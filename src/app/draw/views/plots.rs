//! What the plots have in common.

use std::ops::RangeInclusive;

use egui::{Color32, Ui};
use egui_plot::{GridMark, Line, LineStyle, Plot, PlotUi};

use crate::draw::theme::Palette;

/// A plot that follows its data, and is not moved by the pointer.
pub fn still(ui: &Ui, name: &str) -> Plot<'static> {
    Plot::new(name.to_owned())
        .grid_color(Palette::of(ui).line)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_background(false)
        .y_axis_min_width(44.0)
}

/// Labels an axis of things that are counted, which has no fractions and nothing below zero.
pub fn counted(mark: GridMark, _: &RangeInclusive<f64>) -> String {
    if mark.value >= 0.0 && mark.value.fract() == 0.0 {
        (mark.value as u64).to_string()
    } else {
        String::new()
    }
}

/// Labels a moment on an axis, in milliseconds if `is_brief`.
pub fn moment(seconds: f64, is_brief: bool) -> String {
    let (number, unit) = if is_brief {
        (seconds * 1e3, "ms")
    } else {
        (seconds, "s")
    };
    format!("{} {unit}", (number * 1e4).round() / 1e4)
}

pub fn line(
    plot: &mut PlotUi,
    name: &str,
    points: Vec<[f64; 2]>,
    colour: Color32,
    is_dashed: bool,
) {
    plot.line(
        Line::new(name, points)
            .allow_band(false)
            .color(colour)
            .width(2.0)
            .style(if is_dashed {
                LineStyle::dashed_dense()
            } else {
                LineStyle::Solid
            }),
    );
}
