//! A small chart of the jobs as they were read.

use egui::accesskit::Role;
use egui::{Align2, Rect, Stroke, Ui, pos2, vec2};

use super::Preview;
use crate::draw::theme::{self, Palette, RADIUS, size, space};
use crate::draw::widgets::describe;
use model::ticks::ticks;
use model::{FixedScenario, Job, Time};

const HEIGHT: f32 = 84.0;
const AXIS: f32 = 18.0;

pub fn show(ui: &mut Ui, preview: &Preview) {
    // Jobs that are waiting have no times to draw.
    let has_times = |own: &&FixedScenario| !own.jobs.values().all(Job::is_waiting);
    let Some(scenario) = preview.import.scenario.fixed().filter(has_times) else {
        return;
    };
    let firsts = preview
        .stacked
        .iter()
        .filter_map(|row| Some(row.first()?.1.join(row.last()?.1)));
    let Some(horizon) = firsts.reduce(|a, b| a.join(b)) else {
        return;
    };
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let (palette, painter) = (Palette::of(ui), ui.painter_at(rect));
    painter.rect(
        rect,
        RADIUS,
        palette.canvas,
        Stroke::new(1.0, palette.line),
        egui::StrokeKind::Inside,
    );
    let plot = rect
        .shrink2(vec2(space::S, space::XS))
        .with_min_y(rect.top() + AXIS);
    let x = |time: Time| {
        plot.left()
            + ((time - horizon.start).0 as f64 / horizon.length().0 as f64) as f32 * plot.width()
    };
    for tick in ticks(scenario.clock, horizon, (plot.width() / 140.0) as usize) {
        painter.vline(x(tick.time), rect.y_range(), Stroke::new(1.0, palette.line));
        let label = tick.heading.map_or(tick.label.clone(), |heading| {
            format!("{} · {heading}", tick.label)
        });
        let galley = painter.layout_no_wrap(label, theme::font(size::SMALL), palette.faint);
        let place =
            Align2::LEFT_TOP.anchor_size(pos2(x(tick.time) + 3.0, rect.top() + 3.0), galley.size());
        if place.right() < rect.right() {
            painter.galley(place.min, galley, palette.faint);
        }
    }
    let pitch = (plot.height() / preview.stacked.len() as f32).min(16.0);
    let every = (1.0 / pitch).ceil() as usize;
    for (at, row) in preview.stacked.iter().enumerate().step_by(every) {
        let top = plot.top() + at as f32 * pitch;
        let mut rest = &row[..];
        while let Some(&(job, period)) = rest.first() {
            let (left, right) = (x(period.start), x(period.end));
            let right = (right - f32::from(right - left > 4.0)).max(left + 1.0);
            let class = preview
                .classes
                .binary_search(&scenario.jobs[job].class)
                .unwrap_or(0);
            painter.rect_filled(
                Rect::from_x_y_ranges(left..=right, top..=top + (pitch * 0.8).max(1.0)),
                1,
                theme::class_colour(class),
            );
            // Whatever ends within the same pixels would not be seen.
            rest = &rest[1..];
            rest = &rest[rest.partition_point(|(_, period)| x(period.end) <= right + 1.0)..];
        }
    }
    describe(ui, rect, "sketch", Role::Image, || {
        format!(
            "Chart of the jobs as read, {} at once at the most",
            preview.stacked.len()
        )
    });
}
