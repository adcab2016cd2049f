//! The table of the jobs that are left out and have no time of their own.

use egui::accesskit::Role;
use egui::{Align2, Painter, Rect, Ui, vec2};

use super::Picture;
use crate::draw::theme::{self, Palette, size, space};
use crate::draw::widgets::{describe, paint_text};
use crate::state::gantt::{Gantt, RowKind};
use model::JobId;

/// Each with where it ends, as a share of the width. The first has the caption of the jobs left out.
const COLUMNS: [(&str, f32); 6] = [
    ("", 0.3),
    ("Needs", 0.52),
    ("Length", 0.62),
    ("Value", 0.7),
    ("Target", 0.82),
    ("May start", 1.0),
];

fn cells(row: Rect) -> impl Iterator<Item = Rect> {
    let row = row.shrink2(vec2(space::M, 0.0));
    let x = move |share: f32| row.left() + share * row.width();
    (0..COLUMNS.len()).map(move |at| {
        let left = at.checked_sub(1).map_or(0.0, |before| COLUMNS[before].1);
        Rect::from_x_y_ranges(x(left)..=x(COLUMNS[at].1) - space::S, row.y_range())
    })
}

pub fn paint_headings(painter: &Painter, palette: &Palette, gantt: &Gantt, strip: Rect) {
    if gantt
        .left_out_rows
        .first()
        .is_some_and(|row| row.kind != RowKind::LeftOut)
    {
        for (cell, (heading, _)) in cells(strip).zip(COLUMNS) {
            paint_text(
                painter,
                cell,
                Align2::LEFT_CENTER,
                heading,
                theme::strong_font(size::SMALL),
                palette.faint,
            );
        }
    }
}

pub fn paint(ui: &Ui, painter: &Painter, picture: &Picture, id: JobId, row: Rect) {
    let (palette, gantt) = (Palette::of(ui), picture.gantt);
    let Some(scenario) = gantt.scenario.fixed() else {
        return;
    };
    let (job, clock, label) = (
        &scenario.jobs[id],
        scenario.clock,
        gantt.view.marking.label_of(&gantt.scenario, id),
    );
    let target = scenario.targets()(id);
    let is_late = target.is_some_and(|target| Some(target) <= scenario.last_planned_day());
    let texts = [
        if *label == *job.name {
            job.name.clone()
        } else {
            format!("{}, {label}", job.name)
        },
        Vec::from_iter(
            [&job.class]
                .into_iter()
                .chain(&job.needs)
                .filter(|own| !own.is_empty())
                .cloned(),
        )
        .join(", "),
        clock.span(job.length()),
        job.value.to_string(),
        target
            .map(|day| clock.days_in_short(model::Days::only(day)))
            .unwrap_or_default(),
        scenario.reach_in_short(id),
    ];
    let is_faded = picture.emphasis.is_some_and(|passes| !passes(id));
    for (at, (mut cell, text)) in cells(row).zip(&texts).enumerate() {
        if at == 0 {
            let swatch =
                Rect::from_center_size(cell.left_center() + vec2(5.0, 0.0), vec2(10.0, 10.0));
            theme::paint_swatch(painter, swatch, gantt.view.legend.look(id));
            cell.min.x += 16.0;
            describe(ui, cell, ("waiting", id), Role::Label, || {
                format!("{} not placed", job.name)
            });
        }
        let ink = match COLUMNS[at].0 {
            _ if is_faded => palette.faint,
            "Target" if is_late => palette.bad,
            "" if gantt.is_faulty(id) => palette.bad,
            _ => palette.text,
        };
        paint_text(
            painter,
            cell,
            Align2::LEFT_CENTER,
            text,
            theme::font(size::BODY - 1.0),
            ink,
        );
    }
}
