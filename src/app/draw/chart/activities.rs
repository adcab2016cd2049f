//! The marks between the bars of a lane: an arrow for travel, and a cup on a dashed line for a break.

use egui::accesskit::Role;
use egui::{Align2, Color32, Painter, Rect, Shape, Stroke, Ui, pos2, vec2};
use egui_material_icons::{MaterialIcon, icons};

use super::caption::text_width;
use super::layout::{Layout, Spot};
use super::rows::LEGIBLE;
use crate::draw::theme::{self, Palette, size};
use crate::draw::widgets::{describe, hint, paint_icon, strong};
use crate::state::gantt::{FixedGantt, Gantt, RowKind};
use model::{Activity, ActivityKind, MachineId, Period, Rule, Span, Stay};

/// A layover of fewer points than this is not looked into.
const NARROWEST: f32 = 3.0;
const TEXT: f32 = size::SMALL - 1.0;
/// A row of this height has room for the time above an arrow.
const ROOMY: f32 = 26.0;

fn with_duties(gantt: &Gantt) -> Option<FixedGantt<'_>> {
    gantt
        .fixed()
        .filter(|_| gantt.view.uses(Rule::Travel) || gantt.view.uses(Rule::Breaks))
}

/// The consecutive stays on `machine` whose layover can reach into `period`.
fn pairs(
    gantt: FixedGantt<'_>,
    machine: MachineId,
    period: Period,
) -> impl Iterator<Item = [Stay; 2]> {
    let lane = gantt.occupancy.lane(machine);
    let first = lane
        .partition_point(|stay| stay.period.start < period.start)
        .saturating_sub(1);
    lane[first..]
        .array_windows()
        .copied()
        .take_while(move |[first, _]| first.period.start < period.end)
}

pub fn paint(ui: &Ui, track: &Painter, layout: &Layout, gantt: &Gantt, kind: RowKind, row: Rect) {
    let (Some(gantt), RowKind::Machine(machine)) = (
        with_duties(gantt).filter(|_| row.height() >= LEGIBLE / 2.0),
        kind,
    ) else {
        return;
    };
    let (scenario, palette) = (gantt.scenario, Palette::of(ui));
    let shortest =
        Span((layout.span.length().0 as f64 * f64::from(NARROWEST / layout.track.span())) as i64);
    for [first, second] in pairs(gantt, machine, layout.view) {
        if second.period.start - first.period.end < shortest {
            continue;
        }
        for activity in scenario
            .activities(first, second)
            .filter(|activity| gantt.view.days.shows(activity.period))
        {
            let right = layout.x(activity.period.end.min(second.period.start));
            let rect =
                Rect::from_x_y_ranges(layout.x(activity.period.start)..=right - 1.0, row.y_range())
                    .intersect(track.clip_rect().expand2(vec2(8.0, row.height())));
            if !rect.is_positive() {
                continue;
            }
            let length = || scenario.clock.span(activity.period.length());
            match activity.kind {
                ActivityKind::Travel => arrow(track, rect, palette.text, &length()),
                ActivityKind::LateTravel => arrow(track, rect, palette.bad, "too far"),
                ActivityKind::NoWay => {
                    dashes(track, rect, palette.bad, icons::ICON_BLOCK, "no way")
                }
                ActivityKind::Break(counted) => dashes(
                    track,
                    rect,
                    palette.faint,
                    icons::ICON_COFFEE,
                    &scenario.clock.span(counted),
                ),
            }
            describe(
                ui,
                rect,
                ("activity", second.job, second.period, activity.is_break()),
                Role::Label,
                || {
                    format!(
                        "{} after {}",
                        activity.describe(scenario),
                        scenario.job_name(first.job)
                    )
                },
            );
        }
    }
}

fn arrow(track: &Painter, rect: Rect, colour: Color32, caption: &str) {
    let (tip, head) = (rect.right_center(), (rect.height() / 5.0).min(3.5));
    let base = tip - vec2((1.8 * head).min(rect.width()), 0.0);
    track.line_segment([rect.left_center(), base], Stroke::new(1.6, colour));
    let corners = vec![tip, base + vec2(0.0, head), base - vec2(0.0, head)];
    track.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
    if rect.height() >= ROOMY
        && rect.width() > 2.0 * TEXT
        && text_width(track, caption, TEXT) + 4.0 <= rect.width()
    {
        track.text(
            rect.center() - vec2(0.0, head),
            Align2::CENTER_BOTTOM,
            caption,
            theme::font(TEXT),
            colour,
        );
    }
}

/// The line makes way for the icon and the caption, as far as they fit.
fn dashes(track: &Painter, rect: Rect, colour: Color32, icon: MaterialIcon, caption: &str) {
    let (middle, for_icon) = (rect.center(), size::BODY + 2.0);
    let mut taken = 0.0;
    if rect.height() >= LEGIBLE && rect.width() >= size::BODY {
        let with_caption = for_icon + text_width(track, caption, TEXT) + 4.0;
        let has_caption = with_caption + 12.0 <= rect.width();
        taken = if has_caption { with_caption } else { for_icon };
        let left = middle.x - taken / 2.0 + 1.0;
        paint_icon(track, pos2(left, middle.y - 1.0), icon, size::BODY, colour);
        if has_caption {
            track.text(
                pos2(left + for_icon, middle.y),
                Align2::LEFT_CENTER,
                caption,
                theme::font(TEXT),
                colour,
            );
        }
    }
    let stroke = Stroke::new(1.0, colour.gamma_multiply(0.7));
    for (left, right) in [
        (rect.left() + 2.0, middle.x - taken / 2.0 - 1.0),
        (middle.x + taken / 2.0 + 1.0, rect.right()),
    ] {
        if right > left {
            track.extend(Shape::dashed_line(
                &[pos2(left, middle.y), pos2(right, middle.y)],
                stroke,
                3.0,
                3.0,
            ));
        }
    }
}

/// The travel and the break in the layover under the pointer.
pub fn at(gantt: &Gantt, spot: &Spot) -> Vec<Activity> {
    let Some((gantt, machine)) = with_duties(gantt)
        .zip(spot.machine())
        .filter(|_| !spot.is_on_label)
    else {
        return Vec::new();
    };
    let moment = Period {
        start: spot.time,
        end: spot.time,
    };
    let layovers = pairs(gantt, machine, moment).filter(|[first, _]| first.period.end <= spot.time);
    let found = Vec::from_iter(
        layovers.flat_map(|[first, second]| gantt.scenario.activities(first, second)),
    );
    let is_on_one = found
        .iter()
        .any(|activity| (activity.period.start..activity.period.end).contains(&spot.time));
    if is_on_one { found } else { Vec::new() }
}

/// The tooltip for the `activities` of one layover.
pub fn tell(ui: &mut Ui, gantt: &Gantt, activities: &[Activity]) {
    let (Some(scenario), [Activity { first, second, .. }, ..]) =
        (gantt.scenario.fixed(), activities)
    else {
        return;
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.set_max_width(300.0);
    for activity in activities {
        ui.label(strong(activity.describe(scenario)));
        let cost = scenario
            .journey(first.job, second.job)
            .unwrap_or_default()
            .cost;
        let period = scenario.clock.period(activity.period);
        ui.label(if activity.is_break() || cost.0 == 0 {
            period
        } else {
            format!("{period}, cost {cost}")
        });
    }
    hint(
        ui,
        format!(
            "Between {} and {}.",
            scenario.job_name(first.job),
            scenario.job_name(second.job)
        ),
    );
}
