//! Selecting a range of cells, and asking for something to be done with it.

use std::ops::RangeInclusive;

use egui::{Button, Modifiers, Pos2, Response, Ui};

use super::{At, Cells, Event, Frame, Grid};
use crate::command::action::Action;
use crate::draw::theme::ROW;
use model::Words;

/// What can be done with the selected cells.
pub enum Command {
    Cut,
    Copy,
    Paste(String),
    FillDown,
    Clear,
}

/// The cells between two corners, of which the keys and the pointer move the `end`.
#[derive(Clone, Copy)]
pub(super) struct Range {
    start: At,
    pub end: At,
}

impl Range {
    pub fn rows(self) -> RangeInclusive<usize> {
        self.start.0.min(self.end.0)..=self.start.0.max(self.end.0)
    }

    pub fn columns(self) -> RangeInclusive<usize> {
        self.start.1.min(self.end.1)..=self.start.1.max(self.end.1)
    }

    pub fn contains(self, (row, column): At) -> bool {
        self.rows().contains(&row) && self.columns().contains(&column)
    }
}

/// The cells that a [`Command`] is for. Neither its rows nor its columns are empty.
pub struct Block {
    pub rows: Vec<usize>,
    pub columns: RangeInclusive<usize>,
    /// Where a paste begins.
    pub corner: At,
}

impl Frame {
    /// The cell that is nearest to `point`, which may be outside the view.
    fn nearest(&self, point: Pos2) -> At {
        let row = ((point.y - self.view.top() + self.scroll.y) / ROW) as usize;
        let column = self.column_at(point.x).unwrap_or(self.columns() - 1);
        (row.saturating_sub(1).min(self.rows - 1), column)
    }
}

impl Grid {
    /// Selects from `start`, where the cursor goes, to `end`.
    pub fn select(&mut self, start: At, end: At) {
        self.cursor = start;
        self.range = (start != end).then_some(Range { start, end });
    }

    /// The cursor stays where it is.
    pub fn select_all(&mut self) {
        self.range = Some(Range {
            start: (0, 0),
            end: (usize::MAX, usize::MAX),
        });
        self.is_entered = true;
        self.resume();
    }

    pub fn forget_range(&mut self) {
        self.range = None;
    }

    /// Takes the keyboard back from a menu, if a cell has had the cursor.
    pub fn resume(&mut self) {
        self.must_focus |= self.is_entered;
    }

    /// The clipboard's keys reach the cursor while nothing else has the keyboard, as after a visit to another tab.
    pub(super) fn resume_for_clipboard(&mut self, ui: &Ui) {
        let is_of_clipboard = |event: &egui::Event| {
            matches!(
                event,
                egui::Event::Cut | egui::Event::Copy | egui::Event::Paste(_)
            )
        };
        let is_free =
            ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
        if is_free && ui.input(|input| input.events.iter().any(is_of_clipboard)) {
            self.resume();
        }
    }

    /// Has the next frame report `command`, as if its key had been pressed.
    pub fn ask(&mut self, command: Command) {
        self.asked = Some(command);
        self.resume();
    }

    /// Whether a cell has had the cursor.
    pub fn is_entered(&self) -> bool {
        self.is_entered
    }

    /// The range or, without one, the cursor's column in the selected rows. Names are taken one at a time.
    pub fn block(&self, cells: &dyn Cells) -> Block {
        let (row, column) = self.cursor;
        match self.range {
            Some(range) => Block {
                rows: range.rows().collect(),
                columns: range.columns(),
                corner: (*range.rows().start(), *range.columns().start()),
            },
            None => Block {
                rows: match column > 0 && cells.is_selected(row) {
                    true => (0..cells.rows())
                        .filter(|&row| cells.is_selected(row))
                        .collect(),
                    false => vec![row],
                },
                columns: column..=column,
                corner: self.cursor,
            },
        }
    }

    /// Keeps the range within a grid whose `last` cell this is.
    pub(super) fn clamp_range(&mut self, last: At) {
        let within = |at: At| (at.0.min(last.0), at.1.min(last.1));
        self.range = self.range.map(|range| Range {
            start: within(range.start),
            end: within(range.end),
        });
    }

    /// The corner that Shift and a key move.
    pub(super) fn moving_end(&self) -> At {
        self.range.map_or(self.cursor, |range| range.end)
    }

    /// Selects from the cursor to `end`.
    pub(super) fn extend_to(&mut self, end: At, events: &mut Vec<Event>) {
        self.select(self.cursor, end);
        self.must_reveal = true;
        events.push(Event::Row(end.0, Modifiers::SHIFT));
    }

    /// A drag that begins on a cell without a box selects a range.
    pub(super) fn drag_range(
        &mut self,
        ui: &Ui,
        frame: &Frame,
        response: &Response,
        events: &mut Vec<Event>,
    ) {
        let (modifiers, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
        if response.drag_started_by(egui::PointerButton::Primary)
            && self.stroke.is_none()
            && let Some(start) = origin.and_then(|origin| frame.at(origin))
        {
            self.is_selecting = true;
            self.must_focus = true;
            self.home = None;
            if !modifiers.shift {
                self.select(start, start);
                events.push(Event::Row(start.0, Modifiers::NONE));
            }
        }
        let end = response
            .interact_pointer_pos()
            .filter(|_| self.is_selecting)
            .map(|point| frame.nearest(point));
        if let Some(end) = end.filter(|&end| end != self.moving_end()) {
            self.extend_to(end, events);
        }
        self.is_selecting &= response.dragged();
    }

    /// A right click outside the selected cells first moves the cursor.
    pub(super) fn offer_menu(
        &mut self,
        frame: &Frame,
        response: &Response,
        cells: &dyn Cells,
        events: &mut Vec<Event>,
    ) {
        let clicked = response
            .interact_pointer_pos()
            .filter(|_| response.secondary_clicked());
        if let Some(at) = clicked.map(|point| frame.nearest(point)) {
            let block = self.block(cells);
            if !self.is_entered || !block.rows.contains(&at.0) || !block.columns.contains(&at.1) {
                self.select(at, at);
                events.push(Event::Row(at.0, Modifiers::NONE));
            }
            self.must_focus = true;
        }
        response.context_menu(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for action in [Action::Cut, Action::Copy, Action::Paste, Action::FillDown] {
                let label = action.label(&Words::default());
                let key = action.key(ui.ctx()).unwrap_or_default();
                let button = Button::new(&label).shortcut_text(format!("   {key}"));
                if ui.add(button).accessible_name(label).clicked() {
                    events.push(Event::Menu(action));
                }
            }
            if cells.can_remove(self.cursor.1) {
                ui.separator();
                let heading = cells.heading(self.cursor.1).text;
                if ui
                    .button(format!("Remove the column “{heading}”"))
                    .clicked()
                {
                    events.push(Event::RemoveColumn(self.cursor.1));
                    self.must_focus = true;
                }
            }
        });
    }
}
