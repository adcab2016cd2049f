//! Where everything on the chart is.

use egui::{Pos2, Rect, Ui, pos2};

use super::{Chart, Picture, Viewport};
use crate::app::shown::{Lane, LaneKind};
use crate::app::theme::{self, size};
use crate::model::{Goal, JobId, MachineId, Period, Span, Time};

const SHORTEST_LANE: f32 = 18.0;
const TALLEST_LANE: f32 = 32.0;
const STRIP: f32 = 22.0;
const DEMAND: f32 = 46.0;

#[derive(Clone, Copy)]
pub enum Row<'a> {
    Lane(&'a Lane),
    /// The heading of a class of machines, with their number.
    Class(&'a str, usize),
}

/// Rows that scroll together.
pub struct Band<'a> {
    pub rect: Rect,
    pub rows: Vec<Row<'a>>,
    pub height: f32,
    pub scroll: f32,
}

pub struct Layout<'a> {
    pub rect: Rect,
    /// The part of the width that shows time.
    pub track: egui::Rangef,
    pub view: Period,
    pub step: Span,
    pub axis: Rect,
    /// The machines, and the jobs left out.
    pub bands: [Band<'a>; 2],
    /// The caption above the jobs left out.
    pub strip: Rect,
    pub demand: Rect,
}

/// What lies under a point.
#[derive(Clone, Debug)]
pub struct Spot {
    pub kind: Option<LaneKind>,
    pub class: Option<String>,
    pub job: Option<JobId>,
    pub time: Time,
    pub is_on_label: bool,
}

impl Spot {
    pub fn machine(&self) -> Option<MachineId> {
        if let Some(LaneKind::Machine(machine)) = self.kind {
            Some(machine)
        } else {
            None
        }
    }
}

impl<'a> Band<'a> {
    pub fn row_rect(&self, at: usize) -> Rect {
        let top = self.rect.top() + at as f32 * self.height - self.scroll;
        Rect::from_x_y_ranges(self.rect.x_range(), top..=top + self.height)
    }

    pub fn visible(&self) -> impl Iterator<Item = (usize, Row<'a>, Rect)> {
        let rows = self
            .rows
            .iter()
            .enumerate()
            .skip((self.scroll / self.height) as usize)
            .take((self.rect.height() / self.height) as usize + 2);
        rows.map(|(at, &row)| (at, row, self.row_rect(at)))
            .filter(|(_, _, rect)| rect.top() < self.rect.bottom())
    }

    pub fn most_scroll(&self) -> f32 {
        (self.rows.len() as f32 * self.height - self.rect.height()).max(0.0)
    }

    /// The last row that has `job`.
    pub fn row_of(&self, job: JobId) -> Option<usize> {
        self.rows.iter().rposition(
            |row| matches!(row, Row::Lane(lane) if lane.bars.iter().any(|bar| bar.job == job)),
        )
    }
}

impl<'a> Layout<'a> {
    pub fn new(
        ui: &Ui,
        rect: Rect,
        picture: &Picture<'a>,
        chart: &mut Chart,
        viewport: &mut Viewport,
    ) -> Self {
        let (shown, scenario) = (picture.shown, &picture.shown.scenario);
        let is_fixed = !scenario.goal.is_sequencing();
        let names = scenario
            .machines
            .values()
            .map(|machine| &machine.name)
            .chain(scenario.tasks.values().map(|task| &task.name));
        let longest = names.max_by_key(|name| name.len()).map_or(0.0, |name| {
            ui.painter()
                .layout_no_wrap(name.clone(), theme::font(size::BODY), theme::ON_BAR)
                .size()
                .x
        });
        let track = egui::Rangef::new(
            rect.left() + (longest + 28.0).clamp(92.0, 180.0),
            rect.right() - if is_fixed { 84.0 } else { 64.0 },
        );
        let view = viewport.period(shown.horizon);
        viewport.note_zoom(scenario.clock, view, track.span());

        let (axis, rest) = rect.split_top_bottom_at_y(
            rect.top()
                + if scenario.clock.has_days() {
                    36.0
                } else {
                    24.0
                },
        );
        let (rest, demand) = rest.split_top_bottom_at_y(
            rest.bottom()
                - if picture.is_whole && is_fixed {
                    DEMAND
                } else {
                    0.0
                },
        );
        let rows = rows(picture, chart);
        let has_strip = picture.is_whole && (is_fixed || !shown.left_out.is_empty());
        let (strip, waiting) = if has_strip {
            (STRIP, shown.left_out_lanes.len().max(1) as f32)
        } else {
            (0.0, 0.0)
        };
        let shortest = if picture.is_squeezed {
            2.0
        } else {
            SHORTEST_LANE
        };
        let tallest = if scenario.goal == Goal::Makespan {
            140.0
        } else {
            TALLEST_LANE
        };
        let height = ((rest.height() - strip) / (rows.len() as f32 + waiting).max(1.0))
            .clamp(shortest, tallest);
        let height = if height > 8.0 { height.floor() } else { height };
        let lower = (waiting * height).min(
            (rest.height() - strip - rows.len() as f32 * height)
                .max((rest.height() * 0.2 / height).ceil() * height),
        );
        let (upper, rest) = rest.split_top_bottom_at_y(
            (rest.bottom() - lower - strip)
                .min(rest.top() + rows.len() as f32 * height + 4.0)
                .max(rest.top()),
        );
        let (strip, lower) = rest.split_top_bottom_at_y(rest.top() + strip);
        let waiting = shown
            .left_out_lanes
            .iter()
            .filter(|_| has_strip)
            .map(Row::Lane)
            .collect();
        let mut bands = [(upper, rows), (lower, waiting)].map(|(rect, rows)| Band {
            rect,
            rows,
            height,
            scroll: 0.0,
        });
        for (band, scroll) in bands.iter_mut().zip(&mut chart.scroll) {
            *scroll = scroll.clamp(0.0, band.most_scroll());
            band.scroll = *scroll;
        }
        Self {
            rect,
            track,
            view,
            step: viewport.step,
            axis,
            bands,
            strip,
            demand,
        }
    }

    pub fn x(&self, time: Time) -> f32 {
        let share = (time - self.view.start).0 as f64 / self.view.length().0 as f64;
        self.track.min + (share.clamp(-10.0, 10.0) * f64::from(self.track.span())) as f32
    }

    pub fn time(&self, x: f32) -> Time {
        self.view.start
            + Span(
                (f64::from((x - self.track.min) / self.track.span()) * self.view.length().0 as f64)
                    as i64,
            )
    }

    /// The nearest moment on the grid.
    pub fn snapped(&self, time: Time) -> Time {
        (time + Span(self.step.0 / 2)).floor(self.step)
    }

    /// The bar for `period` in the row `row`.
    pub fn bar(&self, row: Rect, period: Period) -> Rect {
        let (left, inset) = (
            self.x(period.start),
            (row.height() * 0.11)
                .floor()
                .max(row.height() / 2.0 - 16.0)
                .max(row.height().min(8.0) / 16.0),
        );
        Rect::from_min_max(
            pos2(left, row.top() + inset),
            pos2(self.x(period.end).max(left + 1.0), row.bottom() - inset),
        )
    }

    /// The part of `rect` that shows time.
    pub fn on_track(&self, rect: Rect) -> Rect {
        Rect::from_x_y_ranges(self.track, rect.y_range())
    }

    pub fn spot(&self, point: Pos2) -> Option<Spot> {
        let (time, is_on_label) = (self.time(point.x), !self.track.contains(point.x));
        let mut spot = Spot {
            kind: None,
            class: None,
            job: None,
            time,
            is_on_label,
        };
        if self.strip.union(self.bands[1].rect).contains(point) {
            spot.kind = Some(LaneKind::LeftOut);
        }
        let band = self.bands.iter().find(|band| band.rect.contains(point));
        match band.and_then(|band| {
            band.rows
                .get(((point.y - band.rect.top() + band.scroll) / band.height) as usize)
        }) {
            Some(Row::Class(class, _)) => spot.class = Some((*class).to_owned()),
            Some(Row::Lane(lane)) => {
                let near = lane.during(Period {
                    start: self.time(point.x - 2.0),
                    end: self.time(point.x + 2.0) + Span(1),
                });
                let job = near
                    .max_by_key(|bar| bar.period.start <= time && time < bar.period.end)
                    .filter(|_| !is_on_label)
                    .map(|bar| bar.job);
                (spot.kind, spot.job) = (
                    Some(lane.kind),
                    if let LaneKind::Task(own) = lane.kind {
                        job.or(is_on_label.then_some(own))
                    } else {
                        job
                    },
                );
            }
            None => {}
        }
        self.rect.contains(point).then_some(spot)
    }
}

fn rows<'a>(picture: &Picture<'a>, chart: &Chart) -> Vec<Row<'a>> {
    let (lanes, scenario) = (&picture.shown.lanes, &picture.shown.scenario);
    if !picture.is_grouped
        || scenario
            .machines
            .values()
            .all(|machine| machine.class.is_empty())
    {
        return lanes.iter().map(Row::Lane).collect();
    }
    let mut sorted: Vec<(&str, &Lane)> = scenario
        .machines
        .values()
        .map(|machine| machine.class.as_str())
        .zip(lanes)
        .collect();
    sorted.sort_by_key(|(class, _)| *class);
    let of_class = |members: &[(&'a str, &'a Lane)]| {
        let shown = members
            .iter()
            .filter(|(class, _)| !chart.folded.contains(*class))
            .map(|&(_, lane)| Row::Lane(lane));
        std::iter::once(Row::Class(members[0].0, members.len()))
            .chain(shown)
            .collect::<Vec<_>>()
    };
    sorted
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(of_class)
        .collect()
}
