//! What the pointer and the arrow keys do on the chart.

use std::rc::Rc;
use std::sync::Arc;

use egui::{CursorIcon, Key, Pos2, Response, Stroke, Ui};

use super::carrying::{Carried, Hold};
use super::layout::{BandRow, Layout, Spot};
use super::{Chart, Picture, bars, rows};
use crate::command::message::Message;
use crate::draw::context::Cx;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets;
use crate::edit::Edit;
use crate::state::gantt::{Bar, ChartRow, Gantt, RowKind};
use crate::state::moves;
use crate::state::selection::Selection;
use model::{JobId, MachineId, Period, Schedule, Span, Time};

/// What a plain drag does. With Shift held, it changes a job's time or closes a row.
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
    Move(Hold),
    /// With the moment at which the job was taken hold of.
    Retime(JobId, Time),
    Reorder(JobId),
    Close(MachineId, Time),
}

/// By how much a job that was taken at `held` and is now at `x` has moved, so that it starts on the grid.
fn shift(layout: &Layout, gantt: &Gantt, job: JobId, held: Time, x: f32) -> Span {
    let start = gantt.period_of(job).start;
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
    /// The job that is on its way to another machine or start.
    pub(super) fn carried<'a>(
        &self,
        ui: &Ui,
        layout: &'a Layout,
        gantt: &'a Gantt,
    ) -> Option<Carried<'a>> {
        let Some(Drag::Move(hold)) = self.drag else {
            return None;
        };
        Carried::new(layout, gantt, hold, ui.ctx().pointer_latest_pos()?.x)
    }

    /// While a task is dragged along the order, the plan as it would be if it were dropped now.
    pub(super) fn preview(&self, ui: &Ui, layout: &Layout, picture: &Picture) -> Option<Rc<Gantt>> {
        let (Some(Drag::Reorder(job)), Some(pointer)) = (self.drag, ui.ctx().pointer_latest_pos())
        else {
            return None;
        };
        let order = moves::reordered_to(picture.gantt.sequencing()?, job, layout.time(pointer.x));
        let view = &picture.gantt.view;
        let key = (Arc::as_ptr(view).addr(), order);
        let arrange = || Gantt::checking(view, Schedule::Order(key.1.clone()));
        (layout.rect.contains(pointer)).then(|| self.reordered.get(&key, arrange))
    }

    pub(super) fn paint_drag(&self, ui: &Ui, layout: &Layout, picture: &Picture) {
        let Some((drag, pointer)) = self.drag.zip(ui.ctx().pointer_latest_pos()) else {
            return;
        };
        let (palette, gantt, clock) = (
            Palette::of(ui),
            picture.gantt,
            picture.gantt.scenario.clock(),
        );
        let painter = ui.painter_at(layout.on_track(layout.rect));
        let row_of = |is_it: &dyn Fn(&ChartRow) -> bool| {
            layout
                .bands
                .iter()
                .flat_map(|band| band.visible())
                .find(|(_, row, _)| matches!(row, BandRow::Bars(chart_row) if is_it(chart_row)))
                .map(|(.., rect)| rect)
        };
        let caption = match drag {
            Drag::Pan | Drag::Scroll(_) => return,
            Drag::Move(..) => {
                if let Some(carried) = self.carried(ui, layout, gantt) {
                    carried.paint(ui, &painter, pointer);
                }
                return ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            }
            Drag::Retime(job, held) => {
                let (by, old) = (
                    shift(layout, gantt, job, held, pointer.x),
                    gantt.period_of(job),
                );
                let new = old.map(|time| time + by);
                for (_, row, rect) in layout.bands.iter().flat_map(|band| band.visible()) {
                    let BandRow::Bars(chart_row) = row else {
                        continue;
                    };
                    for bar in chart_row.during(old).filter(|bar| bar.job == job) {
                        let moved = layout.bar(rect, bar.period.map(|time| time + by));
                        bars::dashed(&painter, moved, Stroke::new(2.0, palette.text));
                    }
                }
                format!(
                    "{}  ({} {})",
                    clock.period(new),
                    clock.span(Span(by.0.abs())),
                    if by < Span::ZERO { "earlier" } else { "later" }
                )
            }
            Drag::Close(machine, from) => {
                let period = swept(layout, from, pointer.x);
                if let Some(row) = row_of(&|chart_row| chart_row.kind == RowKind::Machine(machine))
                {
                    rows::hatch(&painter, layout.stretch(row, period), palette.bad, 1.0, "");
                }
                format!(
                    "Close {}, {}",
                    gantt.row_name(RowKind::Machine(machine)),
                    clock.period(period)
                )
            }
            Drag::Reorder(_) => format!(
                "{} {}",
                gantt.scenario.goal().score_name(),
                gantt.report.objective
            ),
        };
        widgets::tooltip(ui, "drag", egui::PopupAnchor::Pointer)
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
            drop_at(drag, point, spot, layout, picture.gantt, cx);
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
            .filter(|spot| spot.kind.is_some() && !picture.gantt.scenario.is_sequencing())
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
            widgets::keep_arrows(ui, response.id);
            let pressed =
                |key: &Key| ui.input(|input| input.key_pressed(*key) && input.modifiers.is_none());
            if let Some(key) = widgets::ARROWS.into_iter().find(pressed) {
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                response.request_focus();
                if let Some(bar) = neighbour(layout, picture, key) {
                    cx.send(Message::Reveal(bar.job));
                    let selection = Selection::of_bar(bar.job, Some(bar.period.start));
                    cx.send(Message::Select(selection));
                }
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
        let has_options = |job: JobId| {
            picture
                .gantt
                .fixed()
                .is_some_and(|gantt| !gantt.scenario.jobs[job].options.is_empty())
        };
        match (spot.job, spot.machine()) {
            (Some(job), _) if picture.gantt.scenario.is_sequencing() => Drag::Reorder(job),
            (_, Some(machine)) if self.tool == Tool::Close || has_shift && spot.job.is_none() => {
                Drag::Close(machine, spot.time)
            }
            (Some(job), _) if (self.tool == Tool::Retime || has_shift) && !has_options(job) => {
                Drag::Retime(job, spot.time)
            }
            (Some(job), _) => Drag::Move(Hold {
                job,
                bar_start: spot.bar_start,
                moment: spot.time,
            }),
            (None, _) => Drag::Pan,
        }
    }
}

/// A drop that is on no row changes nothing.
fn drop_at(drag: Drag, point: Pos2, spot: &Spot, layout: &Layout, gantt: &Gantt, cx: &mut Cx) {
    match drag {
        _ if spot.kind.is_none() => {}
        Drag::Move(hold @ Hold { job, .. }) => {
            let carried = Carried::new(layout, gantt, hold, point.x);
            cx.send(Message::Select(Selection::of_bar(job, hold.bar_start)));
            match carried.and_then(|carried| carried.move_to(spot.kind?)) {
                Some(wanted) => cx.send(Message::Drop(wanted)),
                None if gantt.is_left_out(job) => {}
                None => cx.edit(Edit::unplace([job])),
            }
        }
        Drag::Retime(job, held) => {
            let by = shift(layout, gantt, job, held, point.x);
            cx.send(Message::Select(Selection::of_jobs([job])));
            cx.edit(Edit::Shift(vec![job], by));
        }
        Drag::Reorder(job) => {
            if let Some(gantt) = gantt.sequencing() {
                cx.send(Message::Select(Selection::of_jobs([job])));
                cx.edit(Edit::Reorder(moves::reordered_to(gantt, job, spot.time)));
            }
        }
        Drag::Close(machine, from) if swept(layout, from, point.x).length() > Span::ZERO => {
            cx.edit(Edit::Close(machine, swept(layout, from, point.x)))
        }
        _ => {}
    }
}

fn selected(spot: &Spot, old: &Selection, adds: bool) -> Selection {
    match (spot.job, spot.kind) {
        (Some(job), _) if adds => Selection::of_jobs(&old.jobs ^ &[job].into()),
        (Some(job), _) => Selection::of_bar(job, spot.bar_start),
        (None, Some(RowKind::Machine(machine))) if spot.is_on_label => {
            Selection::of_machines([machine])
        }
        (None, Some(RowKind::Resource(resource, _))) if spot.is_on_label => {
            Selection::of_resources(resource)
        }
        _ => Selection::default(),
    }
}

/// The bar that an arrow key leads to from the selected one.
fn neighbour(layout: &Layout, picture: &Picture, key: Key) -> Option<Bar> {
    let mut rows = Vec::new();
    for row in layout.bands.iter().flat_map(|band| &band.rows) {
        if let BandRow::Bars(ChartRow { bars, .. }) = row
            && !bars.is_empty()
        {
            rows.push(bars);
        }
    }
    let position = |job| {
        let picked = picture.picked_stay(job);
        let is_it =
            |bar: &Bar| bar.job == job && picked.is_none_or(|stay| stay.period == bar.period);
        let mut rows = rows.iter().enumerate();
        rows.find_map(|(row, bars)| Some((row, bars.iter().position(is_it)?)))
    };
    let Some((row, at)) = picture.selection.job().and_then(position) else {
        return Some(rows.first()?[0]);
    };
    let start = rows[row][at].period.start;
    let nearest = |other: usize| {
        rows.get(other)?
            .iter()
            .min_by_key(|bar| (bar.period.start - start).0.abs())
    };
    let is_fixed = !picture.gantt.scenario.is_sequencing();
    let bar = match key {
        Key::ArrowUp if is_fixed => nearest(row.checked_sub(1)?),
        Key::ArrowDown if is_fixed => nearest(row + 1),
        Key::ArrowLeft | Key::ArrowUp => rows[row].get(at.checked_sub(1)?),
        _ if is_fixed || at + 1 < rows[row].len() => rows[row].get(at + 1),
        _ => picture.gantt.left_out_rows.first()?.bars.first(),
    };
    bar.copied()
}
