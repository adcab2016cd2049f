//! The progress and the root bounds of every method in a comparison.

use egui::{Align2, Rect, ScrollArea, Ui, pos2, vec2};
use egui_material_icons::icons;

use crate::app::background::studies::Series;
use crate::app::draw::theme::{self, Palette, size, space};
use crate::app::draw::views::plots;
use crate::app::draw::widgets::{self, paint_text};
use crate::model::{Value, percent};
use crate::solve::Status;

pub fn progress(ui: &mut Ui, series: &Series) {
    const SOONEST: f64 = 1e-4;
    let plot = plots::still(ui, "all progress")
        .legend(egui_plot::Legend::default().position(egui_plot::Corner::RightBottom))
        .x_axis_label("Time, on a logarithmic scale");
    let plot = plot
        .x_grid_spacer(egui_plot::uniform_grid_spacer(|_| [1.0, 1.0, 1.0]))
        .x_axis_formatter(|mark, _| format!("{} s", 10f64.powf(mark.value) as f32));
    let tone = if ui.visuals().dark_mode { 0.0 } else { 0.25 };
    Palette::of(ui)
        .canvas_frame()
        .inner_margin(space::M)
        .show(ui, |ui| {
            plot.y_axis_label(series.scenario.goal().score_name())
                .label_formatter(|_| None)
                .show(ui, |plot| {
                    for (at, outcome) in series.outcomes.iter().enumerate() {
                        let points: Vec<[f64; 2]> =
                            plots::staircase(outcome, |milestone| milestone.objective)
                                .into_iter()
                                .map(|[x, y]| [x.max(SOONEST).log10(), y])
                                .collect();
                        let colour =
                            theme::class_colour(at).lerp_to_gamma(egui::Color32::BLACK, tone);
                        let shape = egui_plot::MarkerShape::all()
                            .nth(at % 5)
                            .unwrap_or(egui_plot::MarkerShape::Circle);
                        plot.points(
                            egui_plot::Points::new(
                                outcome.method.label(),
                                Vec::from_iter(points.last().copied()),
                            )
                            .color(colour)
                            .shape(shape)
                            .radius(5.0),
                        );
                        plots::line(plot, outcome.method.label(), points, colour, false);
                    }
                })
        });
}

/// Each bound that was reached without branching, the tightest first, as a bar of its distance from the best plan.
pub fn bounds(ui: &mut Ui, series: &Series, best: Option<Value>) {
    let mut bounds: Vec<(&str, Value)> = series
        .outcomes
        .iter()
        .flat_map(|outcome| outcome.root_bounds.iter().copied())
        .collect();
    let Some(best) = best.filter(|_| !bounds.is_empty()) else {
        return widgets::empty(
            ui,
            icons::ICON_BAR_CHART,
            "No root bounds",
            "None of the methods needed a bound of its own for this scenario.",
            |_| (),
        );
    };
    bounds.sort_by_key(|&(name, bound)| ((bound - best).0.abs(), name));
    bounds.dedup();
    let (palette, widest) = (
        Palette::of(ui),
        bounds
            .iter()
            .map(|&(_, bound)| best.gap_to(bound))
            .fold(1e-9, f64::max),
    );
    palette
        .canvas_frame()
        .inner_margin(space::M)
        .show(ui, |ui| {
            let is_proved = series
                .outcomes
                .iter()
                .any(|outcome| outcome.status() == Status::Optimal);
            ui.heading(format!(
                "How far each bound lies from the {}, {best}",
                if is_proved { "optimum" } else { "best plan" }
            ));
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                for (name, bound) in bounds {
                    let (row, _) = ui.allocate_exact_size(
                        vec2(ui.available_width(), 22.0),
                        egui::Sense::hover(),
                    );
                    let length = (best.gap_to(bound) / widest) as f32 * (row.width() - 400.0);
                    let bar = Rect::from_min_size(
                        pos2(row.left() + 220.0, row.top() + 3.0),
                        vec2(length.max(2.0), 16.0),
                    );
                    paint_text(
                        ui.painter(),
                        row.with_max_x(bar.left()),
                        Align2::LEFT_CENTER,
                        name,
                        theme::font(size::BODY),
                        palette.text,
                    );
                    ui.painter().rect_filled(bar, 2, palette.accent);
                    let figures = format!("{}  ({bound})", percent(best.gap_to(bound)));
                    paint_text(
                        ui.painter(),
                        row.with_min_x(bar.right() + space::S),
                        Align2::LEFT_CENTER,
                        &figures,
                        theme::font(size::BODY),
                        palette.faint,
                    );
                    widgets::describe(ui, row, (name, bound), egui::accesskit::Role::Label, || {
                        format!("{name}: {figures}")
                    });
                }
            });
        });
}
