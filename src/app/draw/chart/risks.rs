//! The numbered marks on the handovers that a stress test found riskiest.

use egui::accesskit::Role;
use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, Vec2, vec2};

use super::Picture;
use super::layout::{Band, Layout};
use crate::draw::theme::{self, Palette, size};
use crate::draw::widgets::describe;
use model::JobId;
use stress::Risk;

const RADIUS: f32 = 8.5;

/// A chance that is neither none nor certain is not rounded to either.
pub fn chance_in_words(chance: f64) -> String {
    let percent = (chance * 100.0).round();
    format!(
        "{}%",
        if chance > 0.0 && chance < 1.0 {
            percent.clamp(1.0, 99.0)
        } else {
            percent
        }
    )
}

pub fn paint_rank(painter: &Painter, palette: &Palette, centre: Pos2, rank: usize) {
    painter.circle(
        centre,
        RADIUS,
        palette.bad,
        Stroke::new(1.5, palette.canvas),
    );
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        rank,
        theme::strong_font(size::SMALL - 0.5),
        palette.canvas,
    );
}

/// Each mark ends where the job that would wait begins. The riskiest is on top.
pub fn paint(ui: &Ui, track: &Painter, layout: &Layout, picture: &Picture, band: &Band) {
    for (at, risk) in picture.risks.iter().enumerate().rev() {
        let stay = risk.handover.to;
        let is_in_view = picture.gantt.view.days.shows(stay.period)
            && (layout.view.start..layout.view.end).contains(&stay.period.start);
        let Some(row) = is_in_view
            .then(|| band.row_of(stay.job, Some(stay.period.start)))
            .flatten()
        else {
            continue;
        };
        let centre =
            layout.bar(band.row_rect(row), stay.period).left_center() - vec2(RADIUS - 1.0, 0.0);
        paint_rank(track, Palette::of(ui), centre, at + 1);
        let rect = Rect::from_center_size(centre, Vec2::splat(2.0 * RADIUS));
        describe(ui, rect, ("risk", at), Role::Label, || {
            format!("Risk {}: {}", at + 1, in_words(picture, risk))
        });
    }
}

/// Adds to the tooltip of `job`.
pub fn tell(ui: &mut Ui, picture: &Picture, job: JobId) {
    for risk in picture
        .risks
        .iter()
        .filter(|risk| [risk.handover.from.job, risk.handover.to.job].contains(&job))
    {
        ui.colored_label(Palette::of(ui).bad, in_words(picture, risk));
    }
}

fn in_words(picture: &Picture, risk: &Risk) -> String {
    let handover = picture
        .gantt
        .scenario
        .fixed()
        .map(|scenario| risk.handover.describe(scenario));
    format!(
        "{} in {} of the replays",
        handover.unwrap_or_default(),
        chance_in_words(risk.chance)
    )
}
