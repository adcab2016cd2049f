//! A job that is being dragged to another machine or another start, and what it would meet there.

use egui::accesskit::Role;
use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::layout::Layout;
use super::rows::LEGIBLE;
use crate::app::draw::theme::{self, ON_BAR, Palette, size, space};
use crate::app::draw::widgets::{describe, paint_text};
use crate::app::state::gantt::{FixedGantt, Gantt, RowKind};
use crate::app::state::moves;
use crate::model::{JobId, MachineId, Stay, Time};

/// A hand is no steadier than this many points. A smaller move keeps the start, and a start so near that fits is taken.
const UNSTEADY: f32 = 6.0;
const MOST_STEPS: i64 = 12;

#[derive(Clone, Copy)]
pub struct Carried<'a> {
    layout: &'a Layout<'a>,
    gantt: FixedGantt<'a>,
    job: JobId,
    /// The start in its window that is nearest to the pointer.
    start: Time,
    /// Whether the pointer has gone on beyond the window.
    is_held_back: bool,
}

impl<'a> Carried<'a> {
    /// `job` was taken hold of at the moment `held`, and the pointer is now at `x`.
    pub fn new(
        layout: &'a Layout,
        gantt: &'a Gantt,
        job: JobId,
        held: Time,
        x: f32,
    ) -> Option<Self> {
        let (drawn, across) = (gantt.period_of(job).start, x - layout.x(held));
        let gantt = gantt.fixed()?;
        let wanted = if across.abs() < UNSTEADY {
            drawn
        } else {
            layout.time(layout.x(drawn) + across)
        };
        let starts = gantt.scenario.starts(job);
        let beyond = layout.x(wanted) - layout.x(wanted.clamp(starts.first, starts.last));
        Some(Self {
            layout,
            gantt,
            job,
            start: starts.nearest(wanted),
            is_held_back: beyond.abs() > UNSTEADY,
        })
    }

    fn stay_on(self, machine: MachineId) -> Stay {
        let (scenario, layout) = (self.gantt.scenario, self.layout);
        let (starts, at) = (scenario.starts(self.job), |start| {
            scenario.stay_at(self.job, machine, start)
        });
        let is_near = |&start: &Time| {
            starts.contains(start) && (layout.x(start) - layout.x(self.start)).abs() <= UNSTEADY
        };
        let steps = (1..=MOST_STEPS).flat_map(|steps| [steps, -steps]);
        std::iter::once(0)
            .chain(steps)
            .map(|steps| self.start + starts.step.times(steps))
            .filter(is_near)
            .map(at)
            .find(|&stay| moves::obstacle(self.gantt, stay).is_none())
            .unwrap_or(at(self.start))
    }

    /// What a drop on a row comes to. Among resources a job keeps its machine, or takes the first that has room.
    pub fn stay_in(self, kind: RowKind) -> Option<Stay> {
        match (kind, self.gantt.stays.machine_of(self.job)) {
            (RowKind::Machine(machine), _) | (RowKind::Resource(..), Some(machine)) => {
                Some(self.stay_on(machine))
            }
            (RowKind::Resource(..), None) => {
                let stays = self
                    .gantt
                    .scenario
                    .machines
                    .ids()
                    .map(|machine| self.stay_on(machine));
                stays.min_by_key(|&stay| {
                    moves::obstacle(self.gantt, stay).map(|obstacle| !obstacle.is_lack_of_room())
                })
            }
            _ => None,
        }
    }

    /// The bar at the pointer, and the ends of its window. Its times go on the axis, where they hide no lane's answer.
    pub fn paint(self, ui: &Ui, painter: &Painter, pointer: Pos2) {
        let palette = Palette::of(ui);
        let (layout, scenario) = (self.layout, self.gantt.scenario);
        let (job, target) = (
            &scenario.jobs[self.job],
            layout
                .spot(pointer)
                .and_then(|spot| self.stay_in(spot.kind?)),
        );
        let period = target.map_or(job.period_from(self.start), |stay| stay.period);
        let row = Rect::from_center_size(pointer, vec2(0.0, layout.bands[0].height.max(18.0)));
        let rect = layout.bar(row, period);
        let fill = palette
            .tint(palette.accent, 0.5)
            .lerp_to_gamma(egui::Color32::WHITE, 0.5);
        painter.rect(
            rect,
            3,
            fill,
            Stroke::new(2.0, palette.text),
            egui::StrokeKind::Middle,
        );
        paint_text(
            painter,
            rect.shrink2(vec2(3.0, 0.0)),
            Align2::LEFT_CENTER,
            self.gantt.lens.labels().full(self.job),
            theme::font(size::SMALL),
            ON_BAR,
        );
        if !job.has_window() {
            return;
        }
        for end in [job.reach().start, job.reach().end] {
            painter.vline(
                layout.x(end),
                layout.bands[0].rect.y_range(),
                Stroke::new(1.0, palette.accent),
            );
        }
        let text = if self.is_held_back {
            format!("It {}", scenario.starts_in_words(self.job))
        } else {
            scenario.clock.period(period)
        };
        let galley = painter.layout_no_wrap(
            text.clone(),
            theme::font(size::BODY - 1.0),
            palette.on_accent,
        );
        let pill = galley.size() + vec2(2.0 * space::S, space::XS);
        let left = rect
            .left()
            .min(layout.track.max - pill.x)
            .max(layout.track.min);
        let pill = Rect::from_min_size(pos2(left, layout.axis.bottom() - pill.y), pill);
        painter.rect_filled(pill, theme::RADIUS, palette.accent);
        painter.galley(
            pill.center() - galley.size() / 2.0,
            galley,
            palette.on_accent,
        );
        describe(ui, pill, "carried", Role::Label, || text.clone());
    }

    /// Marks a row that it could be dropped on: with an outline where it fits, and otherwise a veil with the reason.
    pub fn paint_welcome(self, ui: &Ui, track: &Painter, kind: RowKind, rect: Rect) {
        let Self {
            layout, gantt, job, ..
        } = self;
        let needs = gantt.occupancy.needs(job);
        if let RowKind::Resource(resource, number) = kind
            && (number > 0 || !resource.map_or(needs.is_empty(), |id| needs.contains(&id)))
        {
            return;
        }
        let Some(stay) = self
            .stay_in(kind)
            .filter(|&stay| gantt.stays.of(job) != [stay])
        else {
            return;
        };
        let (palette, slot) = (Palette::of(ui), layout.bar(rect, stay.period));
        let obstacle = moves::obstacle(gantt, stay);
        let (text, colour) = match obstacle {
            None => ("fits".to_owned(), palette.good),
            Some(obstacle) => (obstacle.describe(gantt.scenario, job), palette.bad),
        };
        track.rect_filled(
            rect,
            0,
            if obstacle.is_some() {
                palette.canvas.gamma_multiply(0.72)
            } else {
                palette.good.gamma_multiply(0.1)
            },
        );
        track.rect_stroke(
            slot,
            3,
            Stroke::new(
                if obstacle.is_some() { 1.0 } else { 2.0 },
                colour.gamma_multiply(0.8),
            ),
            egui::StrokeKind::Inside,
        );
        if rect.height() >= LEGIBLE {
            let galley = track.layout_no_wrap(text.clone(), theme::font(size::SMALL), colour);
            let left = if slot.right() + galley.size().x + space::L < layout.track.max {
                slot.right() + 6.0
            } else {
                slot.left() - 6.0 - galley.size().x
            };
            let place = Rect::from_min_size(
                pos2(left, rect.center().y - galley.size().y / 2.0),
                galley.size(),
            );
            track.rect_filled(place.expand2(vec2(3.0, 0.0)), 3, palette.canvas);
            track.galley(place.min, galley, colour);
            describe(ui, place, ("welcome", kind), Role::Label, || {
                format!("{}: {text}", gantt.scenario.machines[stay.machine].name)
            });
        }
    }
}
