//! A job that is being dragged to another machine or another start, and what it would meet there.

use egui::accesskit::Role;
use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::layout::Layout;
use super::rows::LEGIBLE;
use crate::draw::theme::{self, ON_BAR, Palette, size, space};
use crate::draw::widgets::{self, describe, paint_text};
use crate::state::gantt::{FixedGantt, Gantt, RowKind};
use crate::state::moves::{self, Move};
use model::{JobId, MachineId, Obstacle, Starts, Stay, Time, Value};

/// A hand is no steadier than this many points. A smaller move keeps the start, and a start so near that fits is taken.
const UNSTEADY: f32 = 6.0;
const MOST_STEPS: i64 = 12;
const MOST_IN_SESSION: usize = 300;

/// Where a job was taken hold of.
#[derive(Clone, Copy)]
pub struct Hold {
    pub job: JobId,
    pub bar_start: Option<Time>,
    pub moment: Time,
}

#[derive(Clone, Copy)]
pub struct Carried<'a> {
    layout: &'a Layout<'a>,
    gantt: FixedGantt<'a>,
    job: JobId,
    /// The stay that is held, unless the job is left out.
    held: Option<Stay>,
    /// The start in its window that is nearest to the pointer. With options, the very moment.
    start: Time,
    /// Whether the pointer has gone on beyond the window.
    is_held_back: bool,
}

impl<'a> Carried<'a> {
    /// The pointer is now at `x`.
    pub fn new(layout: &'a Layout, gantt: &'a Gantt, hold: Hold, x: f32) -> Option<Self> {
        let job = hold.job;
        let (drawn, across) = (gantt.period_of(job).start, x - layout.x(hold.moment));
        let (is_waiting, gantt) = (gantt.is_waiting(job), gantt.fixed()?);
        let wanted = if is_waiting {
            layout.time(x)
        } else if across.abs() < UNSTEADY {
            drawn
        } else {
            layout.time(layout.x(drawn) + across)
        };
        let starts = gantt.scenario.starts(job);
        let has_options = !gantt.scenario.jobs[job].options.is_empty();
        let beyond = layout.x(wanted) - layout.x(wanted.clamp(starts.first, starts.last));
        Some(Self {
            layout,
            gantt,
            job,
            held: moves::stay_from(gantt.stays.of(job), hold.bar_start),
            start: if has_options {
                wanted
            } else {
                starts.nearest(wanted)
            },
            is_held_back: !has_options && beyond.abs() > UNSTEADY,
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
        let near = std::iter::once(0)
            .chain(steps)
            .map(|steps| self.start + starts.step.times(steps))
            .filter(is_near);
        // A job that is left out may go anywhere in the session under the pointer, and as early as it can.
        let sitting = scenario
            .sitting_at(machine, self.start)
            .filter(|_| self.held.is_none());
        let within = sitting.map(|own| Starts {
            first: starts.around(own.period.start.max(starts.first))[1],
            last: starts.last.min(own.period.end),
            ..starts
        });
        within
            .into_iter()
            .flat_map(|own| own.iter().take(MOST_IN_SESSION))
            .chain(near)
            .map(at)
            .find(|&stay| moves::obstacle(self.gantt, stay).is_none())
            .unwrap_or(at(self.start))
    }

    fn move_on(self, machine: MachineId) -> Move {
        match self.held {
            Some(held)
                if self.start == self.gantt.period_of(self.job).start
                    && !self.gantt.scenario.jobs[self.job].has_window() =>
            {
                Move::of_stay(self.gantt, held, machine)
            }
            _ => Move::whole(self.gantt, self.stay_on(machine)),
        }
    }

    /// What a drop on a row comes to. Among resources a job keeps its machine, or takes the first that has room.
    pub fn move_to(self, kind: RowKind) -> Option<Move> {
        match (kind, self.held) {
            (RowKind::Machine(machine), _)
            | (RowKind::Resource(..), Some(Stay { machine, .. })) => Some(self.move_on(machine)),
            (RowKind::Resource(..), None) => {
                let moves = self
                    .gantt
                    .scenario
                    .machines
                    .ids()
                    .map(|machine| self.move_on(machine));
                moves.min_by_key(|wanted| {
                    wanted
                        .obstacle(self.gantt)
                        .map(|(_, obstacle)| !obstacle.is_lack_of_room())
                })
            }
            _ => None,
        }
    }

    /// A lane has room only for the number of a rule, so the one under the pointer is spelled out.
    fn explain_rule(self, ui: &Ui, target: &Move) {
        let Some((_, obstacle @ Obstacle::Rule(_))) = target.obstacle(self.gantt) else {
            return;
        };
        let text = model::capitalised(&obstacle.describe(self.gantt.scenario, self.job)) + ".";
        widgets::tooltip(ui, "rule", egui::PopupAnchor::Pointer)
            .gap(space::L)
            .show(|ui| ui.add(egui::Label::new(text).wrap()));
    }

    /// The bar at the pointer, and the ends of its window. Its times go on the axis, where they hide no lane's answer.
    pub fn paint(self, ui: &Ui, painter: &Painter, pointer: Pos2) {
        let palette = Palette::of(ui);
        let (layout, scenario) = (self.layout, self.gantt.scenario);
        let (job, target) = (
            &scenario.jobs[self.job],
            layout
                .spot(pointer)
                .and_then(|spot| self.move_to(spot.kind?)),
        );
        let towed = self
            .held
            .filter(|_| self.gantt.stays.of(self.job).len() > 1);
        let shown = towed.or(target.as_ref().map(|target| target.stay));
        let period = shown.map_or(job.period_from(self.start), |stay| stay.period);
        if let Some(target) = &target {
            self.explain_rule(ui, target);
        }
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
            &self
                .gantt
                .view
                .marking
                .label_of(&self.gantt.view.scenario, self.job),
            theme::font(size::SMALL),
            ON_BAR,
        );
        if !job.has_window()
            && job.options.is_empty()
            && (towed.is_some() || period == job.period())
        {
            return;
        }
        let window = job.has_window().then(|| job.reach());
        for end in window
            .into_iter()
            .flat_map(|reach| [reach.start, reach.end])
        {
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

    /// Says on the strip of the jobs left out what dropping it there would do to its lane.
    pub fn warn_of_leaving(self, ui: &Ui, painter: &Painter) {
        let scenario = self.gantt.scenario;
        let Some(obstacle) = self.gantt.occupancy.lapse(scenario, self.job, &[]) else {
            return;
        };
        let text = model::capitalised(&obstacle.describe(scenario, self.job));
        let rect = self
            .layout
            .on_track(self.layout.strip)
            .shrink2(vec2(space::L, 0.0));
        paint_text(
            painter,
            rect,
            Align2::RIGHT_CENTER,
            &text,
            theme::font(size::SMALL),
            Palette::of(ui).bad,
        );
        describe(ui, rect, "leaving", Role::Label, || text.clone());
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
        let Some(wanted) = self
            .move_to(kind)
            .filter(|wanted| !wanted.changes_nothing(gantt))
        else {
            return;
        };
        let stay = wanted.stay;
        let (palette, slot) = (Palette::of(ui), layout.bar(rect, stay.period));
        let obstacle = wanted.obstacle(gantt);
        let saved_tows = gantt.stays.of(job).len().saturating_sub(wanted.stays.len());
        let text = match (obstacle, saved_tows) {
            (Some((_, obstacle)), _) => moves::in_brief(gantt.scenario, job, obstacle),
            (None, 0) => match gantt
                .occupancy
                .added_travel_cost(gantt.scenario, job, &wanted.stays)
            {
                Value::ZERO => "fits".to_owned(),
                more if more > Value::ZERO => format!("fits, and travel costs {more} more"),
                more => format!("fits, and travel costs {} less", Value::ZERO - more),
            },
            (None, 1) => "fits, and saves a tow".to_owned(),
            (None, _) => "fits, and saves both tows".to_owned(),
        };
        let (colour, veil, width) = match obstacle {
            Some(_) => (palette.bad, palette.canvas.gamma_multiply(0.72), 1.0),
            None => (palette.good, palette.good.gamma_multiply(0.1), 2.0),
        };
        track.rect_filled(rect, 0, veil);
        let outline = Stroke::new(width, colour.gamma_multiply(0.8));
        track.rect_stroke(slot, 3, outline, egui::StrokeKind::Inside);
        if rect.height() >= LEGIBLE {
            let galley = track.layout_no_wrap(text.clone(), theme::font(size::SMALL), colour);
            let left = if slot.right() + galley.size().x + space::L < layout.track.max {
                slot.right() + 6.0
            } else {
                (slot.left() - 6.0 - galley.size().x).max(layout.track.min + space::XS)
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
