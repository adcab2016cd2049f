//! What the chart adds for sequencing: releases, due dates, earliness and lateness, and transport.

use egui::{Align2, Painter, Rect, Shape, Stroke, pos2, vec2};

use super::Picture;
use super::layout::Layout;
use super::rows::LEGIBLE;
use crate::draw::theme::{self, Palette, size, space};
use crate::draw::widgets;
use crate::state::gantt::{ChartRow, RowKind};
use model::{JobId, Run, SequenceGoal, SequencingScenario, Station, Value};

/// Past this many, the lines of transport would only be a blur.
const MOST_TRANSPORTS: usize = 300;

pub fn behind(
    painter: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    chart_row: &ChartRow,
    row: Rect,
) {
    let Some(scenario) = picture.gantt.scenario.sequencing() else {
        return;
    };
    let track = painter.with_clip_rect(layout.on_track(layout.rect));
    match chart_row.kind {
        RowKind::Task(job) => {
            let run = Run {
                job,
                station: Station::Only,
                period: chart_row.bars[0].period,
            };
            deadline(&track, palette, layout, scenario, job, row);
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
        RowKind::LeftOut => {
            for bar in chart_row
                .bars
                .iter()
                .filter(|bar| picture.selection.jobs.contains(&bar.job))
            {
                deadline(&track, palette, layout, scenario, bar.job, row);
            }
        }
        RowKind::Station(Station::Second) => {
            transports(&track, palette, layout, picture, chart_row, row)
        }
        _ => {}
    }
}

/// A diamond at the due date and, where releases count, a line back to a bar at the release.
fn deadline(
    track: &Painter,
    palette: &Palette,
    layout: &Layout,
    scenario: &SequencingScenario,
    job: JobId,
    row: Rect,
) {
    let (task, reach) = (&scenario.tasks[job], (row.height() * 0.28).min(6.0));
    let due = pos2(layout.x(task.due), row.center().y);
    if scenario.goal == SequenceGoal::LateJobs {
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
    chart_row: &ChartRow,
    row: Rect,
) {
    if let (RowKind::Task(job), Some(scenario)) =
        (chart_row.kind, picture.gantt.scenario.sequencing())
    {
        diamond(track, palette, layout.x(scenario.tasks[job].due), row);
    }
}

fn diamond(track: &Painter, palette: &Palette, x: f32, row: Rect) {
    let (centre, reach) = (pos2(x, row.center().y), (row.height() * 0.28).min(6.0));
    let outline = Stroke::new(1.0, palette.canvas);
    track.add(widgets::diamond(centre, reach, palette.text, outline));
}

/// A line from each job's end on the first machine to its arrival at the second, and on to its start there.
fn transports(
    track: &Painter,
    palette: &Palette,
    layout: &Layout,
    picture: &Picture,
    second: &ChartRow,
    row: Rect,
) {
    let Some(gantt) = picture.gantt.sequencing() else {
        return;
    };
    let above = row.translate(vec2(0.0, -row.height()));
    for run in gantt
        .runs
        .iter()
        .filter(|run| run.station == Station::First)
    {
        let is_selected = picture.selection.jobs.contains(&run.job);
        if !is_selected && second.bars.len() > MOST_TRANSPORTS {
            continue;
        }
        let Some(bar) = second.bars.iter().find(|bar| bar.job == run.job) else {
            continue;
        };
        let (from, to) = (
            layout.bar(above, run.period).right_bottom(),
            layout.bar(row, bar.period).left_top(),
        );
        let arrival = pos2(
            layout.x(run.period.end + gantt.scenario.tasks[run.job].transport),
            to.y - 6.0,
        );
        let stroke = if is_selected {
            Stroke::new(2.0, palette.text)
        } else {
            Stroke::new(1.5, theme::class_colour(bar.look.0))
        };
        track.line(vec![from, arrival, pos2(to.x, arrival.y), to], stroke);
        track.circle_filled(arrival, 2.5, stroke.color);
    }
}
