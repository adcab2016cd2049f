//! What the pointer and the arrow keys do on the chart.

use std::sync::Arc;

use egui::{Align2, CursorIcon, EventFilter, Key, Pos2, Rect, Response, Stroke, Ui, vec2};

use super::layout::{Layout, Row, Spot};
use super::{Chart, Picture, Viewport, bars, lanes};
use crate::app::edit::Edit;
use crate::app::message::{Cx, Message};
use crate::app::moves;
use crate::app::session::Selection;
use crate::app::shown::{Lane, LaneKind, Shown};
use crate::app::theme::{self, ON_BAR, Palette, size, space};
use crate::app::widgets::paint_text;
use crate::model::{JobId, MachineId, Period, Schedule, Span, Time};

/// What a plain drag does. With Shift held, it changes a job's time or closes a lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Move,
    Retime,
    Close,
}

#[derive(Clone, Copy)]
pub enum Drag {
    Pan,
    /// The scroll bar of a band.
    Scroll(usize),
    Move(JobId),
    /// With the moment at which it was taken hold of.
    Retime(JobId, Time),
    Reorder(JobId),
    Close(MachineId, Time),
}

/// By how much a job that was taken at `held` and is now at `x` has moved, so that it starts on the grid.
fn shift(layout: &Layout, shown: &Shown, job: JobId, held: Time, x: f32) -> Span {
    let start = shown.scenario.jobs[job].start;
    layout.snapped(start + (layout.time(x) - held)) - start
}

fn swept(layout: &Layout, from: Time, x: f32) -> Period {
    let (a, b) = (
        layout.snapped(from),
        layout.snapped(layout.time(layout.track.clamp(x))),
    );
    Period {
        start: a.min(b),
        end: a.max(b),
    }
}

impl Chart {
    /// The job that is on its way to another machine.
    pub(super) fn dragged_job(&self) -> Option<JobId> {
        if let Some(Drag::Move(job)) = self.drag {
            Some(job)
        } else {
            None
        }
    }

    /// Zooming, panning and scrolling.
    pub(super) fn navigate(
        &mut self,
        ui: &Ui,
        response: &Response,
        picture: &Picture,
        layout: &mut Layout,
        viewport: &mut Viewport,
    ) {
        let (horizon, pointer) = (
            picture.shown.horizon,
            ui.ctx().pointer_latest_pos().unwrap_or_default(),
        );
        let (zoom, wheel) = if response.contains_pointer() {
            ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta()))
        } else {
            (1.0, vec2(0.0, 0.0))
        };
        let mut band = usize::from(layout.bands[1].rect.contains(pointer));
        let mut moved = wheel
            + if matches!(self.drag, Some(Drag::Pan)) {
                response.drag_delta()
            } else {
                vec2(0.0, 0.0)
            };
        match self.drag {
            Some(Drag::Scroll(at)) => {
                (band, moved.y) = (
                    at,
                    -response.drag_delta().y
                        * (1.0
                            + layout.bands[at].most_scroll()
                                / layout.bands[at].rect.height().max(1.0)),
                )
            }
            // Held near the top or the bottom of the machines, a job scrolls them.
            Some(Drag::Move(_))
                if layout.bands[0].rect.contains(pointer)
                    && layout.bands[0].most_scroll() > 0.0 =>
            {
                let edge = layout.bands[0].rect.shrink(10.0).y_range();
                moved.y += edge.clamp(pointer.y) - pointer.y;
                ui.ctx().request_repaint();
            }
            _ => {}
        }
        if zoom != 1.0 {
            viewport.zoom(
                horizon,
                zoom,
                ((pointer.x - layout.track.min) / layout.track.span()).clamp(0.0, 1.0),
            );
        } else if moved.x != 0.0 {
            viewport.pan(horizon, -moved.x / layout.track.span());
        }
        self.scroll[band] -= moved.y;
        if let Some(job) = self
            .reveal
            .take()
            .filter(|&job| picture.shown.scenario.job_ids().any(|other| other == job))
        {
            viewport.reveal(horizon, picture.shown.period_of(job));
            if let Some(machine) = picture.shown.machine_of(job).filter(|&machine| {
                self.folded
                    .contains(&picture.shown.scenario.machines[machine].class)
            }) {
                self.folded
                    .remove(&picture.shown.scenario.machines[machine].class);
                self.reveal = Some(job);
                ui.ctx().request_repaint();
            }
            for (band, scroll) in layout.bands.iter().zip(&mut self.scroll) {
                let top = band.row_of(job).map(|row| row as f32 * band.height);
                *scroll = top.map_or(*scroll, |top| {
                    scroll
                        .max(top + 2.0 * band.height - band.rect.height())
                        .min(top - band.height.min(band.rect.height() / 4.0))
                });
            }
        }
        layout.view = viewport.period(horizon);
        for (band, scroll) in layout.bands.iter_mut().zip(self.scroll) {
            band.scroll = scroll.clamp(0.0, band.most_scroll());
        }
    }

    /// While a task is dragged along the order, the plan as it would be if it were dropped now.
    pub(super) fn preview(&self, ui: &Ui, layout: &Layout, picture: &Picture) -> Option<Shown> {
        let (Some(Drag::Reorder(job)), Some(pointer)) = (self.drag, ui.ctx().pointer_latest_pos())
        else {
            return None;
        };
        let order = moves::reordered_to(picture.shown, job, layout.time(pointer.x));
        layout.rect.contains(pointer).then(|| {
            Shown::new(
                Arc::clone(&picture.shown.scenario),
                Arc::new(Schedule::Order(order)),
            )
        })
    }

    pub(super) fn paint_drag(&self, ui: &Ui, layout: &Layout, picture: &Picture) {
        let Some((drag, pointer)) = self.drag.zip(ui.ctx().pointer_latest_pos()) else {
            return;
        };
        let (palette, shown, clock) =
            (Palette::of(ui), picture.shown, picture.shown.scenario.clock);
        let painter = ui.painter_at(layout.on_track(layout.rect));
        let row_of = |is_it: &dyn Fn(&Lane) -> bool| {
            layout
                .bands
                .iter()
                .flat_map(|band| band.visible())
                .find(|(_, row, _)| matches!(row, Row::Lane(lane) if is_it(lane)))
                .map(|(.., rect)| rect)
        };
        let caption = match drag {
            Drag::Pan | Drag::Scroll(_) => return,
            Drag::Move(job) => {
                let row =
                    Rect::from_center_size(pointer, vec2(0.0, layout.bands[0].height.max(18.0)));
                let rect = layout.bar(row, shown.scenario.jobs[job].period());
                painter.rect(
                    rect,
                    3,
                    palette
                        .tint(palette.accent, 0.5)
                        .lerp_to_gamma(egui::Color32::WHITE, 0.5),
                    Stroke::new(2.0, palette.text),
                    egui::StrokeKind::Middle,
                );
                paint_text(
                    &painter,
                    rect.shrink2(vec2(3.0, 0.0)),
                    Align2::LEFT_CENTER,
                    shown.scenario.job_name(job),
                    theme::font(size::SMALL),
                    ON_BAR,
                );
                return ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            }
            Drag::Retime(job, held) => {
                let (by, old) = (
                    shift(layout, shown, job, held, pointer.x),
                    shown.scenario.jobs[job].period(),
                );
                let new = Period {
                    start: old.start + by,
                    end: old.end + by,
                };
                row_of(&|lane| lane.during(old).any(|bar| bar.job == job))
                    .into_iter()
                    .for_each(|row| {
                        bars::dashed(
                            &painter,
                            layout.bar(row, new),
                            Stroke::new(2.0, palette.text),
                        )
                    });
                format!(
                    "{}  ({} {})",
                    clock.period(new),
                    clock.span(Span(by.0.abs())),
                    if by < Span::ZERO { "earlier" } else { "later" }
                )
            }
            Drag::Close(machine, from) => {
                let period = swept(layout, from, pointer.x);
                if let Some(row) = row_of(&|lane| lane.kind == LaneKind::Machine(machine)) {
                    lanes::hatch(
                        &painter,
                        Rect::from_x_y_ranges(
                            layout.x(period.start)..=layout.x(period.end),
                            row.y_range(),
                        ),
                        palette.bad,
                        1.0,
                        "",
                    );
                }
                format!(
                    "Close {}, {}",
                    shown.scenario.machines[machine].name,
                    clock.period(period)
                )
            }
            Drag::Reorder(_) => format!(
                "{} {}",
                shown.scenario.goal.score_name(),
                shown.report.objective
            ),
        };
        egui::Tooltip::always_open(
            ui.ctx().clone(),
            ui.layer_id(),
            ui.scope_id().with("drag"),
            egui::PopupAnchor::Pointer,
        )
        .gap(space::L)
        .show(|ui| ui.add(egui::Label::new(caption).extend()));
    }

    pub(super) fn respond(
        &mut self,
        ui: &Ui,
        response: &Response,
        layout: &Layout,
        picture: &Picture,
        spot: Option<Spot>,
        cx: Option<&mut Cx>,
    ) {
        let (origin, modifiers, is_escaped) = ui.input(|input| {
            (
                input.pointer.press_origin(),
                input.modifiers,
                input.key_pressed(Key::Escape),
            )
        });
        if let Some(origin) = origin.filter(|_| response.drag_started()) {
            let may_edit = cx.is_some() && response.dragged_by(egui::PointerButton::Primary);
            self.drag = Some(self.drag_from(origin, layout, picture, modifiers.shift, may_edit));
            response.request_focus();
        }
        let finished = self
            .drag
            .take_if(|_| is_escaped || !response.dragged())
            .filter(|_| !is_escaped);
        if let Some(class) = spot
            .as_ref()
            .and_then(|spot| spot.class.clone())
            .filter(|_| response.clicked())
            && !self.folded.remove(&class)
        {
            self.folded.insert(class);
        }
        let Some(cx) = cx else { return };
        if let Some((drag, (point, spot))) =
            finished.zip(response.interact_pointer_pos().zip(spot.as_ref()))
        {
            drop_at(drag, point, spot, layout, picture.shown, cx);
        }
        if response.clicked() || response.secondary_clicked() {
            response.request_focus();
            self.menu.clone_from(&spot);
            let adds = response.clicked() && (modifiers.command || modifiers.shift);
            cx.send(Message::Select(
                spot.as_ref()
                    .map(|spot| selected(spot, picture.selection, adds))
                    .unwrap_or_default(),
            ));
        }
        if let Some(spot) = self
            .menu
            .as_ref()
            .filter(|spot| spot.kind.is_some() && !picture.shown.scenario.goal.is_sequencing())
        {
            response.context_menu(|ui| super::menu::show(ui, spot, layout.snapped(spot.time), cx));
        }
        if spot.is_some_and(|spot| spot.job.is_some()) && self.drag.is_none() {
            ui.ctx()
                .set_cursor_icon(if modifiers.shift || self.tool == Tool::Retime {
                    CursorIcon::ResizeHorizontal
                } else {
                    CursorIcon::Grab
                });
        }
        if response.has_focus()
            || ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none())
        {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(
                    response.id,
                    EventFilter {
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        ..Default::default()
                    },
                )
            });
            let pressed =
                |key: &Key| ui.input(|input| input.key_pressed(*key) && input.modifiers.is_none());
            if let Some(key) = [
                Key::ArrowLeft,
                Key::ArrowRight,
                Key::ArrowUp,
                Key::ArrowDown,
            ]
            .into_iter()
            .find(pressed)
            {
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                response.request_focus();
                neighbour(layout, picture, key)
                    .into_iter()
                    .for_each(|job| cx.send(Message::Reveal(job)));
            }
        }
    }

    fn drag_from(
        &self,
        origin: Pos2,
        layout: &Layout,
        picture: &Picture,
        has_shift: bool,
        may_edit: bool,
    ) -> Drag {
        let on_bar = layout.bands.iter().position(|band| {
            band.most_scroll() > 0.0
                && band.rect.contains(origin)
                && origin.x > band.rect.right() - 14.0
        });
        let Some(spot) = layout
            .spot(origin)
            .filter(|spot| may_edit && !spot.is_on_label)
        else {
            return on_bar.map_or(Drag::Pan, Drag::Scroll);
        };
        match (spot.job, spot.machine()) {
            (Some(job), _) if picture.shown.scenario.goal.is_sequencing() => Drag::Reorder(job),
            (_, Some(machine)) if self.tool == Tool::Close || has_shift && spot.job.is_none() => {
                Drag::Close(machine, spot.time)
            }
            (Some(job), _) if self.tool == Tool::Retime || has_shift => {
                Drag::Retime(job, spot.time)
            }
            (Some(job), _) => Drag::Move(job),
            (None, _) => Drag::Pan,
        }
    }
}

/// A drop that is on no lane changes nothing.
fn drop_at(drag: Drag, point: Pos2, spot: &Spot, layout: &Layout, shown: &Shown, cx: &mut Cx) {
    let (job, message) = match drag {
        _ if spot.kind.is_none() => return,
        Drag::Move(job) => (Some(job), Message::Drop(job, spot.machine())),
        Drag::Retime(job, held) => (
            Some(job),
            Message::Edit(Edit::Shift(
                vec![job],
                shift(layout, shown, job, held, point.x),
            )),
        ),
        Drag::Reorder(job) => (
            Some(job),
            Message::Edit(Edit::Reorder(moves::reordered_to(shown, job, spot.time))),
        ),
        Drag::Close(machine, from) if swept(layout, from, point.x).length() > Span::ZERO => (
            None,
            Message::Edit(Edit::Close(machine, swept(layout, from, point.x))),
        ),
        _ => return,
    };
    job.into_iter()
        .for_each(|job| cx.send(Message::Select(Selection::of_jobs([job]))));
    cx.send(message);
}

fn selected(spot: &Spot, old: &Selection, adds: bool) -> Selection {
    match (spot.job, spot.machine()) {
        (Some(job), _) if adds => {
            Selection::of_jobs(old.jobs.symmetric_difference(&[job].into()).copied())
        }
        (Some(job), _) => Selection::of_jobs([job]),
        (None, Some(machine)) if spot.is_on_label => Selection::of_machines([machine]),
        _ => Selection::default(),
    }
}

/// The job that an arrow key leads to from the selected one.
fn neighbour(layout: &Layout, picture: &Picture, key: Key) -> Option<JobId> {
    let rows = layout.bands.iter().flat_map(|band| &band.rows);
    let lanes: Vec<_> = rows
        .filter_map(|row| {
            if let Row::Lane(lane) = row {
                Some(&lane.bars)
            } else {
                None
            }
        })
        .filter(|bars| !bars.is_empty())
        .collect();
    let position = |job| {
        lanes
            .iter()
            .enumerate()
            .find_map(|(lane, bars)| Some((lane, bars.iter().position(|bar| bar.job == job)?)))
    };
    let Some((lane, at)) = picture.selection.job().and_then(position) else {
        return Some(lanes.first()?[0].job);
    };
    let nearest = |other: Option<usize>| {
        lanes
            .get(other?)?
            .iter()
            .min_by_key(|bar| (bar.period.start - lanes[lane][at].period.start).0.abs())
    };
    let bar = match key {
        Key::ArrowUp if !picture.shown.scenario.goal.is_sequencing() => {
            nearest(lane.checked_sub(1))
        }
        Key::ArrowDown if !picture.shown.scenario.goal.is_sequencing() => nearest(Some(lane + 1)),
        Key::ArrowLeft | Key::ArrowUp => lanes[lane].get(at.checked_sub(1)?),
        _ => lanes[lane].get(at + 1).or_else(|| {
            picture
                .shown
                .left_out_lanes
                .first()?
                .bars
                .first()
                .filter(|_| picture.shown.scenario.goal.is_sequencing())
        }),
    };
    Some(bar?.job)
}
