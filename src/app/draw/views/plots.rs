//! Plots of plans and bounds over time.

use egui::{Align, Color32, Layout, Ui};
use egui_plot::{FilledArea, Line, LineStyle, Plot, PlotUi};

use crate::app::draw::theme::Palette;
use crate::app::draw::widgets;
use crate::model::{Value, percent};
use crate::solve::{Milestone, Outcome};

/// A plot that follows its data, and is not moved by the pointer.
pub fn still(ui: &Ui, name: &str) -> Plot<'static> {
    Plot::new(name.to_owned())
        .grid_color(Palette::of(ui).line)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .show_background(false)
        .y_axis_min_width(44.0)
}

/// The steps of one of the two series, up to the end of the run.
pub fn staircase(outcome: &Outcome, series: fn(&Milestone) -> Option<Value>) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (seconds, value) in outcome
        .history
        .iter()
        .filter_map(|milestone| Some((milestone.seconds, series(milestone)?.to_f64())))
    {
        points.extend(points.last().map(|last| [seconds, last[1]]));
        points.push([seconds, value]);
    }
    points.extend(
        points
            .last()
            .map(|last| [outcome.seconds.max(last[0]), last[1]]),
    );
    points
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

/// The best plan and the bound, with the gap shaded.
pub fn progress(ui: &mut Ui, outcome: &Outcome) {
    let palette = Palette::of(ui);
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        ui.allocate_ui_with_layout(
            egui::vec2(150.0, ui.available_height()),
            Layout::top_down(Align::Min),
            |ui| {
                ui.set_min_width(150.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                if let Some(bound) = outcome.bound {
                    ui.colored_label(palette.warning, format!("Bound {bound} (dashed)"));
                }
                if let Some(score) = outcome.objective {
                    ui.colored_label(palette.accent, format!("Best plan {score}"));
                }
                if let Some((score, bound)) = outcome.objective.zip(outcome.bound) {
                    ui.label(widgets::strong(format!(
                        "Gap {}",
                        percent(score.gap_to(bound))
                    )));
                }
                ui.weak(widgets::seconds(outcome.seconds));
            },
        );
        still(ui, "progress")
            .x_axis_formatter(|mark, _| format!("{} s", (mark.value * 1e4).round() / 1e4))
            .show(ui, |plot| {
                let both = |milestone: &Milestone| milestone.objective.zip(milestone.bound);
                let (plan, bound) = (
                    staircase(outcome, |m| m.objective.filter(|_| m.bound.is_some())),
                    staircase(outcome, |m| m.bound.filter(|_| m.objective.is_some())),
                );
                // The first bounds are far off, and would flatten the part that matters.
                if let Some((score, limit)) = outcome
                    .history
                    .iter()
                    .rfind(|milestone| milestone.seconds <= outcome.seconds / 8.0)
                    .and_then(both)
                    .or(outcome.objective.zip(outcome.bound))
                {
                    let margin = ((limit.to_f64() - score.to_f64()).abs() * 0.5)
                        .max(score.to_f64().abs() * 5e-4)
                        .max(0.5);
                    plot.set_plot_bounds_y(
                        score.min(limit).to_f64() - margin..=score.max(limit).to_f64() + margin,
                    );
                }
                plot.set_plot_bounds_x(0.0..=outcome.seconds);
                let column = |points: &[[f64; 2]], axis: usize| {
                    points.iter().map(|point| point[axis]).collect::<Vec<_>>()
                };
                plot.add(
                    FilledArea::new(
                        "Gap",
                        &column(&plan, 0),
                        &column(&plan, 1),
                        &column(&bound, 1),
                    )
                    .fill_color(palette.warning.gamma_multiply(0.18))
                    .allow_hover(false),
                );
                line(
                    plot,
                    "Bound",
                    staircase(outcome, |milestone| milestone.bound),
                    palette.warning,
                    true,
                );
                line(
                    plot,
                    "Best plan",
                    staircase(outcome, |milestone| milestone.objective),
                    palette.accent,
                    false,
                );
            });
    });
}
