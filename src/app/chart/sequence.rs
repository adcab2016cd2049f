//! What the chart adds for sequencing: releases, due dates, earliness and lateness, and transport.

use egui::{Align2, Painter, Rect, Shape, Stroke, pos2, vec2};

use super::Picture;
use super::lanes::LEGIBLE;
use super::layout::Layout;
use crate::app::shown::{Lane, LaneKind};
use crate::app::theme::{self, Palette, size, space};
use crate::model::{Goal, JobId, Run, Stage, Value};

/// Past this many, the lines of transport would only be a blur.
const MOST_TRANSPORTS: usize = 300;

pub fn behind(
    painter: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    lane: &Lane,
    row: Rect,
) {
    let (scenario, track) = (
        &picture.shown.scenario,
        painter.with_clip_rect(layout.on_track(layout.rect)),
    );
    match lane.kind {
        LaneKind::Task(job) => {
            let run = Run {
                job,
                stage: Stage::Only,
                period: lane.bars[0].period,
            };
            deadline(&track, palette, layout, picture, job, row);
            let (end, due, cost) = (
                layout.x(run.period.end),
                layout.x(scenario.tasks[job].due),
                scenario.penalty(run),
            );
            if cost > Value::ZERO {
                let (line, is_late) = (
                    [pos2(end, row.center().y), pos2(due, row.center().y)],
                    run.period.end > scenario.tasks[job].due,
                );
                let colour = if is_late { palette.bad } else { palette.accent };
                let clipped =
                    line.map(|point| pos2(layout.track.expand(8.0).clamp(point.x), point.y));
                track.extend(if is_late {
                    vec![Shape::line_segment(line, Stroke::new(3.0, colour))]
                } else {
                    Shape::dashed_line(&clipped, Stroke::new(2.0, colour), 4.0, 3.0)
                });
                if row.height() >= LEGIBLE {
                    painter.text(
                        pos2(row.right() - space::M, row.center().y),
                        Align2::RIGHT_CENTER,
                        cost,
                        theme::font(size::SMALL),
                        colour,
                    );
                }
            }
        }
        LaneKind::LeftOut if scenario.goal.is_sequencing() => {
            lane.bars
                .iter()
                .filter(|bar| picture.selection.jobs.contains(&bar.job))
                .for_each(|bar| deadline(&track, palette, layout, picture, bar.job, row));
        }
        LaneKind::Stage(Stage::Second) => transports(&track, palette, layout, picture, lane, row),
        _ => {}
    }
}

/// A diamond at the due date and, where releases count, a line back to a bar at the release.
fn deadline(
    track: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    job: JobId,
    row: Rect,
) {
    let (task, reach) = (
        &picture.shown.scenario.tasks[job],
        (row.height() * 0.28).min(6.0),
    );
    let due = pos2(layout.x(task.due), row.center().y);
    if picture.shown.scenario.goal == Goal::LateJobs {
        let release = layout.x(task.release);
        track.hline(release..=due.x, due.y, Stroke::new(1.0, palette.faint));
        track.vline(
            release,
            due.y - reach..=due.y + reach,
            Stroke::new(2.0, palette.faint),
        );
    }
    diamond(track, palette, layout.x(task.due), row);
}

/// The due date again, since the bar may have covered it.
pub fn in_front(
    track: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    lane: &Lane,
    row: Rect,
) {
    if let LaneKind::Task(job) = lane.kind {
        diamond(
            track,
            palette,
            layout.x(picture.shown.scenario.tasks[job].due),
            row,
        );
    }
}

fn diamond(track: &Painter, palette: &Palette, x: f32, row: Rect) {
    let (centre, reach) = (pos2(x, row.center().y), (row.height() * 0.28).min(6.0));
    let corners = [
        vec2(0.0, -reach),
        vec2(reach, 0.0),
        vec2(0.0, reach),
        vec2(-reach, 0.0),
    ]
    .map(|corner| centre + corner);
    track.add(Shape::convex_polygon(
        corners.into(),
        palette.text,
        Stroke::new(1.0, palette.canvas),
    ));
}

/// A line from each job's end on the first machine to its arrival at the second, and on to its start there.
fn transports(
    track: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    second: &Lane,
    row: Rect,
) {
    let (shown, above) = (picture.shown, row.translate(vec2(0.0, -row.height())));
    for run in shown.runs.iter().filter(|run| run.stage == Stage::First) {
        let is_selected = picture.selection.jobs.contains(&run.job);
        let Some(bar) = (is_selected || second.bars.len() <= MOST_TRANSPORTS)
            .then(|| second.bars.iter().find(|bar| bar.job == run.job))
            .flatten()
        else {
            continue;
        };
        let (from, to) = (
            layout.bar(above, run.period).right_bottom(),
            layout.bar(row, bar.period).left_top(),
        );
        let arrival = pos2(
            layout.x(run.period.end + shown.scenario.tasks[run.job].transport),
            to.y - 6.0,
        );
        let stroke = if is_selected {
            Stroke::new(2.0, palette.text)
        } else {
            Stroke::new(1.5, theme::class_colour(bar.class))
        };
        track.line(vec![from, arrival, pos2(to.x, arrival.y), to], stroke);
        track.circle_filled(arrival, 2.5, stroke.color);
    }
}
