//! The arrows that join the stays of a towed job.

use egui::accesskit::Role;
use egui::{Painter, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

use super::Picture;
use super::layout::{Band, BandRow, Layout};
use crate::draw::theme::Palette;
use crate::draw::widgets::describe;
use crate::state::gantt::{ChartRow, RowKind};
use model::{Id, JobId, Period, Tow};

pub struct Connectors<'a> {
    picture: &'a Picture<'a>,
    arrows: Vec<Arrow>,
    /// The half-width of an arrow's head.
    head: f32,
}

/// From the end of the bar that is left to the nearer edge of the next.
struct Arrow {
    tow: Tow,
    from: Pos2,
    to: Pos2,
    is_picked: bool,
}

impl<'a> Connectors<'a> {
    /// Those of the tows in view between the machines of `band`. A folded class stands in for its machines.
    pub fn new(layout: &Layout, picture: &'a Picture, band: &Band, hovered: Option<JobId>) -> Self {
        let mut connectors = Self {
            picture,
            arrows: Vec::new(),
            head: (band.height / 5.0).clamp(1.5, 4.5),
        };
        let tows = &picture.gantt.tows;
        let Some(scenario) = picture.gantt.scenario.fixed().filter(|_| !tows.is_empty()) else {
            return connectors;
        };
        let mut rows = vec![None; scenario.machines.len()];
        for (at, row) in band.rows.iter().enumerate() {
            match row {
                BandRow::Bars(ChartRow {
                    kind: RowKind::Machine(machine),
                    ..
                }) => rows[machine.index()] = Some(at),
                BandRow::Class(class, _) => {
                    for (id, _) in scenario
                        .machines
                        .iter()
                        .filter(|(_, machine)| machine.class == *class)
                    {
                        rows[id.index()] = Some(at);
                    }
                }
                BandRow::Bars(_) => {}
            }
        }
        let first = tows.partition_point(|tow| tow.at < layout.view.start);
        for &tow in tows[first..]
            .iter()
            .take_while(|tow| tow.at < layout.view.end)
        {
            let moment = Period {
                start: tow.at,
                end: tow.at,
            };
            let is_picked = hovered == Some(tow.job) || picture.selection.job() == Some(tow.job);
            let is_faded = picture
                .emphasis
                .is_some_and(|is_stressed| !is_stressed(tow.job));
            let (Some(from), Some(to)) = (rows[tow.from.index()], rows[tow.to.index()]) else {
                continue;
            };
            if from == to || is_faded && !is_picked || !picture.gantt.view.days.shows(moment) {
                continue;
            }
            let [left, entered] = [from, to].map(|row| layout.bar(band.row_rect(row), moment));
            let edge = if from < to {
                entered.top()
            } else {
                entered.bottom()
            };
            let to = pos2(left.left(), (edge + entered.center().y) / 2.0);
            connectors.arrows.push(Arrow {
                tow,
                from: left.left_center(),
                to,
                is_picked,
            });
        }
        connectors
    }

    /// The lines run under the bars, so that they cross no label.
    pub fn behind(&self, track: &Painter, palette: &Palette) {
        for arrow in &self.arrows {
            track.line_segment(
                [arrow.from, arrow.to],
                Stroke::new(1.0, palette.faint.gamma_multiply(0.6)),
            );
        }
    }

    /// The ends of every arrow, and all of those of the job that is selected or pointed at.
    pub fn in_front(&self, ui: &Ui, track: &Painter) {
        let (palette, gantt) = (Palette::of(ui), self.picture.gantt);
        for &Arrow {
            tow,
            from,
            to,
            is_picked,
        } in &self.arrows
        {
            let (head, outline) = (
                self.head + f32::from(is_picked),
                Stroke::new(0.8, palette.canvas),
            );
            let base = to - vec2(0.0, 1.8 * head * (to.y - from.y).signum());
            if is_picked {
                track.line_segment([from, base], Stroke::new(4.0, palette.canvas));
                track.line_segment([from, base], Stroke::new(2.0, palette.text));
            }
            track.circle(from, 0.65 * head, palette.text, outline);
            let corners = vec![to, base - vec2(head, 0.0), base + vec2(head, 0.0)];
            track.add(Shape::convex_polygon(corners, palette.text, outline));
            let [left, entered] =
                [tow.from, tow.to].map(|machine| gantt.row_name(RowKind::Machine(machine)));
            describe(
                ui,
                Rect::from_two_pos(from, to),
                ("tow", tow.job, tow.at),
                Role::Label,
                || {
                    format!(
                        "{} is towed from {left} to {entered}",
                        gantt.scenario.job_name(tow.job)
                    )
                },
            );
        }
    }
}
