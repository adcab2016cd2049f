//! How a grid looks.

use egui::accesskit::Role;
use egui::{Align2, Painter, Rect, Stroke, StrokeKind, Ui, pos2, vec2};
use egui_material_icons::icons;

use super::range::Range;
use super::{At, Cells, Frame, Grid, Look, Verdict};
use crate::draw::theme::{self, Palette, RADIUS, ROW, size, space};
use crate::draw::widgets::{self, describe, fitted, paint_icon, paint_text};
use model::capitalised;

pub fn cells(ui: &Ui, frame: &Frame, grid: &Grid, cells: &dyn Cells, has_focus: bool) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(frame.view));
    let headings: Vec<_> = frame
        .visible_columns()
        .map(|column| (column, cells.heading(column)))
        .collect();
    let pointer = ui
        .ctx()
        .pointer_hover_pos()
        .filter(|_| ui.rect_contains_pointer(frame.view));
    let hovered = pointer.and_then(|point| frame.at(point));
    for row in frame.visible_rows() {
        let (is_selected, name) = (cells.is_selected(row), cells.cell((row, 0)).text);
        let plain = if hovered.is_some_and(|at| at.0 == row) {
            palette.panel
        } else if row % 2 == 1 {
            palette.stripe
        } else {
            palette.canvas
        };
        for (column, heading) in &headings {
            let (at, mut look) = ((row, *column), cells.cell((row, *column)));
            if let Some(stroke) = grid
                .stroke
                .as_ref()
                .filter(|stroke| stroke.cells.contains(&at))
            {
                look.tick = Some(Some(stroke.value));
            }
            let range = grid.range.filter(|range| range.contains(at));
            let fill = if range.is_some() && at != grid.cursor {
                palette.tint(palette.accent, 0.26)
            } else if is_selected {
                look.fill.unwrap_or(palette.tint(palette.accent, 0.09))
            } else {
                look.fill.unwrap_or(plain)
            };
            let rect = frame.rect(at);
            painter.rect_filled(
                rect,
                0,
                if look.problem.is_some() {
                    palette.tint(palette.bad, 0.16)
                } else {
                    fill
                },
            );
            painter.vline(
                rect.right() - 0.5,
                rect.y_range(),
                Stroke::new(
                    1.0,
                    palette
                        .line
                        .gamma_multiply(if *column == 0 { 1.0 } else { 0.5 }),
                ),
            );
            content(&painter, palette, rect, &look);
            if let Some(range) = range {
                outline(&painter, rect, at, range, Stroke::new(1.0, palette.accent));
            }
            if at == grid.cursor && (has_focus || grid.is_entered && cells.has_ranges()) {
                painter.rect_stroke(
                    rect,
                    2,
                    Stroke::new(if has_focus { 2.0 } else { 1.0 }, palette.accent),
                    StrokeKind::Inside,
                );
            }
            let spoken = match (&look.verdict, look.tick) {
                (Some(verdict), _) => &verdict.spoken,
                (_, Some(Some(true))) => "yes",
                (_, Some(Some(false))) => "no",
                (_, Some(None)) => "partly",
                (None, None) => look.shown(),
            };
            describe(ui, rect, at, Role::Cell, || {
                format!("{name}, {}: {spoken}", heading.text)
            });
            if let Some(problem) = look
                .problem
                .as_ref()
                .or(look.doubt.as_ref())
                .filter(|_| hovered == Some(at))
            {
                tooltip(ui, rect, &capitalised(problem));
            } else if hovered == Some(at)
                && grid.typing.is_none()
                && let Some(explanation) = cells.explanation(at)
            {
                tooltip(ui, rect, &explanation);
            }
        }
    }
    painter.rect_filled(
        Rect::from_min_size(frame.view.min, vec2(frame.view.width(), ROW)),
        0,
        palette.panel,
    );
    for (column, heading) in &headings {
        let rect = frame.heading_rect(*column);
        painter.rect_filled(rect, 0, palette.panel);
        painter.vline(
            rect.right() - 0.5,
            rect.y_range(),
            Stroke::new(1.0, palette.line),
        );
        let mut text = rect.shrink2(vec2(if rect.width() < 60.0 { 2.0 } else { space::S }, 0.0));
        if let Some(is_ascending) = heading.sorted {
            let arrow = if is_ascending {
                icons::ICON_ARROW_UPWARD
            } else {
                icons::ICON_ARROW_DOWNWARD
            };
            text.max.x = painter
                .text(
                    text.right_center(),
                    Align2::RIGHT_CENTER,
                    arrow.codepoint,
                    theme::icon_font(size::BODY),
                    palette.accent,
                )
                .left();
        }
        let align = if rect.width() < 60.0 {
            Align2::CENTER_CENTER
        } else if heading.is_number {
            Align2::RIGHT_CENTER
        } else {
            Align2::LEFT_CENTER
        };
        paint_text(
            &painter,
            text,
            align,
            &heading.text,
            theme::strong_font(size::SMALL + 1.0),
            palette.faint,
        );
        describe(ui, rect, ("heading", column), Role::ColumnHeader, || {
            format!("Column {}", heading.text)
        });
        if !heading.tooltip.is_empty()
            && pointer.is_some_and(|point| {
                rect.contains(point) && frame.column_at(point.x) == Some(*column)
            })
        {
            tooltip(ui, rect, &heading.tooltip);
        }
    }
    painter.hline(
        frame.view.x_range(),
        frame.view.top() + ROW - 0.5,
        Stroke::new(1.0, palette.line),
    );
}

/// Those sides of a cell that are on the edge of the range.
fn outline(painter: &Painter, rect: Rect, (row, column): At, range: Range, stroke: Stroke) {
    let inner = rect.shrink(stroke.width / 2.0);
    for (edge, y) in [
        (range.rows().start(), inner.top()),
        (range.rows().end(), inner.bottom()),
    ] {
        if row == *edge {
            painter.hline(rect.x_range(), y, stroke);
        }
    }
    for (edge, x) in [
        (range.columns().start(), inner.left()),
        (range.columns().end(), inner.right()),
    ] {
        if column == *edge {
            painter.vline(x, rect.y_range(), stroke);
        }
    }
}

fn tooltip(ui: &Ui, rect: Rect, text: &str) {
    widgets::tooltip(ui, "tooltip", rect).show(|ui| ui.label(text));
}

/// A value stands to the right, like the others. Anything else is faint, in the middle.
fn verdict(painter: &Painter, palette: &Palette, rect: Rect, verdict: &Verdict) {
    let (size, ink, fading) = if verdict.is_value {
        (size::BODY, palette.text, 1.0)
    } else {
        (size::SMALL, palette.faint, 0.45)
    };
    let for_icon = size::BODY + 2.0;
    let text = fitted(
        painter,
        &verdict.text,
        theme::font(size),
        ink,
        rect.width() - for_icon - space::S,
    );
    let width = for_icon + text.size().x;
    let left = if verdict.is_value {
        rect.right() - space::S - width
    } else {
        rect.center().x - width / 2.0
    };
    let middle = rect.center().y;
    let faint = palette.faint.gamma_multiply(fading);
    paint_icon(painter, pos2(left, middle), verdict.icon, size::BODY, faint);
    painter.galley(
        pos2(left + for_icon, middle - text.size().y / 2.0),
        text,
        ink,
    );
}

fn content(painter: &Painter, palette: &Palette, rect: Rect, look: &Look) {
    if let Some(own) = &look.verdict {
        return verdict(painter, palette, rect, own);
    }
    if let Some(tick) = look.tick {
        let square = Rect::from_center_size(rect.center(), vec2(14.0, 14.0));
        if tick == Some(false) {
            painter.rect_stroke(
                square,
                3,
                Stroke::new(1.0, palette.line.lerp_to_gamma(palette.faint, 0.35)),
                StrokeKind::Inside,
            );
            return;
        }
        painter.rect_filled(square, 3, palette.accent);
        let points: &[(f32, f32)] = if tick.is_some() {
            &[(-3.5, 0.0), (-1.0, 2.7), (3.6, -2.8)]
        } else {
            &[(-3.5, 0.0), (3.5, 0.0)]
        };
        painter.line(
            points
                .iter()
                .map(|&(x, y)| square.center() + vec2(x, y))
                .collect(),
            Stroke::new(1.6, palette.on_accent),
        );
        return;
    }
    let mut text = rect.shrink2(vec2(space::S, 0.0));
    if let Some(swatch) = look.swatch {
        let rect =
            Rect::from_center_size(pos2(text.left() + 5.0, text.center().y), vec2(10.0, 10.0));
        theme::paint_swatch(painter, rect, swatch);
        text.min.x += 16.0;
    }
    let problem = look
        .problem
        .as_ref()
        .map(|_| (icons::ICON_ERROR, palette.bad));
    if let Some((icon, colour)) = problem.or(look
        .doubt
        .as_ref()
        .map(|_| (icons::ICON_WARNING, palette.warning)))
    {
        text.min.x = paint_icon(painter, text.left_center(), icon, size::BODY, colour) + 3.0;
    }
    let colour = if look.text.is_empty() {
        palette.faint.gamma_multiply(0.7)
    } else if look.is_faint {
        palette.faint
    } else {
        palette.text
    };
    let align = if look.is_number {
        Align2::RIGHT_CENTER
    } else {
        Align2::LEFT_CENTER
    };
    paint_text(
        painter,
        text,
        align,
        look.shown(),
        theme::font(size::BODY),
        colour,
    );
}

/// Marks a cell whose text was refused, with the cause beneath it. `text` is given if no text box shows it.
pub fn mistake(ui: &Ui, frame: &Frame, rect: Rect, text: Option<&String>, problem: &str) {
    let (palette, painter) = (Palette::of(ui), ui.painter_at(frame.view));
    if let Some(text) = text {
        painter.rect_filled(rect, 0, palette.tint(palette.bad, 0.16));
        content(
            &painter,
            palette,
            rect,
            &Look {
                text: text.clone(),
                problem: Some(String::new()),
                ..Look::default()
            },
        );
    }
    painter.rect_stroke(rect, 2, Stroke::new(2.0, palette.bad), StrokeKind::Inside);
    let message = format!("{}. Escape keeps the old value.", capitalised(problem));
    let galley = painter.layout(
        message.clone(),
        theme::font(size::BODY),
        palette.canvas,
        420.0,
    );
    let size = galley.size() + vec2(2.0 * space::S, space::S);
    let top = if rect.bottom() + size.y + 2.0 > frame.view.bottom() {
        rect.top() - size.y - 2.0
    } else {
        rect.bottom() + 2.0
    };
    let bubble = Rect::from_min_size(
        pos2(
            rect.left()
                .min(frame.view.right() - size.x)
                .max(frame.view.left()),
            top,
        ),
        size,
    );
    painter.rect_filled(bubble, RADIUS, palette.bad);
    painter.galley(
        bubble.min + vec2(space::S, space::XS),
        galley,
        palette.canvas,
    );
    describe(ui, bubble, "mistake", Role::Alert, || message.clone());
}
