//! A machine's sessions, each under the name of its holder.

use egui::accesskit::Role;
use egui::{Align2, Painter, Rect, Stroke, StrokeKind, Ui, vec2};

use super::layout::Layout;
use super::rows::LEGIBLE;
use crate::draw::theme::{self, Palette, size};
use crate::draw::widgets::{describe, paint_text};
use crate::state::gantt::{Gantt, RowKind};
use model::{Clock, Span};

/// The line above the bars that the names take.
pub const HEADROOM: f32 = 14.0;

/// Returns the part of `row` that is left for the bars.
pub fn paint(
    ui: &Ui,
    track: &Painter,
    layout: &Layout,
    gantt: &Gantt,
    kind: RowKind,
    row: Rect,
) -> Rect {
    let Some((machine, scenario)) = kind.machine().zip(gantt.scenario.fixed()) else {
        return row;
    };
    let is_near = scenario.clock == Clock::Numbers || layout.view.length() < Span::DAY.times(100);
    if scenario.sessions_of(machine).is_empty() || !is_near {
        return row;
    }
    let (palette, has_names) = (Palette::of(ui), row.height() >= HEADROOM + LEGIBLE + 4.0);
    for sitting in scenario.open_sittings(machine, layout.view) {
        let rect = layout.stretch(row, sitting.period).shrink2(vec2(0.0, 1.0));
        track.rect(
            rect,
            3,
            palette.accent.gamma_multiply(0.09),
            Stroke::new(1.0, palette.accent.gamma_multiply(0.35)),
            StrokeKind::Inside,
        );
        let line = rect
            .intersect(track.clip_rect())
            .with_max_y(rect.top() + HEADROOM)
            .shrink2(vec2(4.0, 0.0));
        if has_names && line.width() > 2.0 * LEGIBLE {
            let holders = scenario.sessions[sitting.session].holders_in_words();
            paint_text(
                track,
                line,
                Align2::LEFT_CENTER,
                &holders,
                theme::strong_font(size::SMALL - 1.0),
                palette.faint,
            );
        }
        describe(
            ui,
            rect,
            ("session", machine, sitting.period.start),
            Role::Label,
            || {
                format!(
                    "{}: {}",
                    gantt.row_name(kind),
                    scenario.sitting_in_words(sitting)
                )
            },
        );
    }
    if has_names {
        row.with_min_y(row.top() + HEADROOM - 3.0)
    } else {
        row
    }
}
