//! The marks for a job whose start can move: its window, and how far it is from its booked start.

use egui::accesskit::Role;
use egui::epaint::RectShape;
use egui::{Color32, Painter, Rect, Shape, Stroke, StrokeKind, Ui, pos2};

use super::layout::Layout;
use crate::draw::theme::Palette;
use crate::draw::widgets::describe;
use crate::state::gantt::Bar;
use model::{FixedScenario, Job, JobId, Period};

/// Lines from the `bar` of a job that is left out to the ends of its `reach`.
pub fn whiskers(
    painter: &Painter,
    layout: &Layout,
    reach: Option<Period>,
    bar: Rect,
    colour: Color32,
) {
    let Some(reach) = reach else { return };
    let (stroke, middle) = (Stroke::new(1.2, colour), bar.center().y);
    for (from, to) in [
        (bar.left(), layout.x(reach.start) + 1.0),
        (bar.right() - 1.0, layout.x(reach.end) - 2.0),
    ] {
        if (to - from).abs() > 2.0 {
            painter.line_segment([pos2(from, middle), pos2(to, middle)], stroke);
            painter.vline(to, middle - 3.5..=middle + 3.5, stroke);
        }
    }
}

/// A line under the bar at `rect`, from a dot at the job's booked start to the start that it has.
pub fn shift(
    painter: &Painter,
    palette: &Palette,
    layout: &Layout,
    job: &Job,
    bar: &Bar,
    rect: Rect,
) {
    if job.is_booked && job.start != bar.period.start {
        let booked = pos2(layout.x(job.start), rect.bottom() + 1.5);
        painter.line_segment(
            [booked, pos2(rect.left(), booked.y)],
            Stroke::new(1.5, palette.faint),
        );
        painter.circle_filled(booked, 2.2, palette.text);
    }
}

/// A tinted frame around all of `row` that `job` could take up.
pub fn frame(ui: &Ui, layout: &Layout, scenario: &FixedScenario, job: JobId, row: Rect) -> Shape {
    let (accent, reach) = (Palette::of(ui).accent, scenario.jobs[job].reach());
    let rect = layout.stretch(row, reach);
    describe(
        ui,
        rect,
        ("window", job, row.top() as i32),
        Role::Label,
        || {
            format!(
                "{} {}",
                scenario.job_name(job),
                scenario.starts_in_words(job)
            )
        },
    );
    Shape::Rect(RectShape::new(
        rect,
        4,
        accent.gamma_multiply(0.2),
        Stroke::new(1.5, accent),
        StrokeKind::Inside,
    ))
}
