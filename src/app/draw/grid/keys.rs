//! Moving about a grid and typing into it, as in a spreadsheet.

use egui::{Align2, EventFilter, Id, Key, Modifiers, TextEdit, Ui};

use super::{At, Cells, Command, Event, Frame, Grid, editor_id, paint};
use crate::draw::theme::ROW;
use crate::draw::widgets;

type Commit<'a> = &'a mut dyn FnMut(At, &str) -> Result<(), String>;

const KEEP_KEYS: EventFilter = EventFilter {
    tab: true,
    horizontal_arrows: true,
    vertical_arrows: true,
    escape: true,
};

impl Grid {
    pub(super) fn press_keys(
        &mut self,
        ui: &Ui,
        frame: &Frame,
        id: Id,
        cells: &dyn Cells,
        commit: Commit,
        events: &mut Vec<Event>,
    ) {
        let is_typing = self.typing.as_ref().is_some_and(|typing| typing.has_focus);
        if !is_typing && !ui.memory(|memory| memory.has_focus(id)) {
            return;
        }
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, KEEP_KEYS));
        let mut pending = ui.input_mut(|input| std::mem::take(&mut input.events));
        pending.retain(|event| {
            let look = cells.cell(self.cursor);
            let takes_text = look.is_editable && look.tick.is_none();
            match (
                event,
                self.typing.as_mut().filter(|typing| typing.has_focus),
            ) {
                (
                    egui::Event::Key {
                        key,
                        pressed: true,
                        modifiers,
                        ..
                    },
                    _,
                ) => {
                    return !self.press((*key, *modifiers), (ui, id), frame, cells, commit, events);
                }
                (egui::Event::Text(text), Some(typing)) if typing.is_new => {
                    typing.text.push_str(text)
                }
                (egui::Event::Text(text), None) if text == " " && !takes_text => {
                    self.activate(&look, events)
                }
                (egui::Event::Text(text), None) if takes_text => {
                    self.begin_typing(&look, Some(text.clone()))
                }
                (egui::Event::Paste(text), None) if cells.has_ranges() => {
                    events.push(Event::Command(Command::Paste(text.clone())))
                }
                (egui::Event::Cut, None) if cells.has_ranges() => {
                    events.push(Event::Command(Command::Cut))
                }
                (egui::Event::Copy, None) if cells.has_ranges() => {
                    events.push(Event::Command(Command::Copy))
                }
                (egui::Event::Copy, None) => ui.ctx().copy_text(look.text),
                _ => return true,
            }
            false
        });
        ui.input_mut(|input| input.events = pending);
    }

    /// Says whether the key was used.
    fn press(
        &mut self,
        (key, modifiers): (Key, Modifiers),
        (ui, id): (&Ui, Id),
        frame: &Frame,
        cells: &dyn Cells,
        commit: Commit,
        events: &mut Vec<Event>,
    ) -> bool {
        let look = cells.cell(self.cursor);
        let is_typing = self.typing.as_ref().is_some_and(|typing| typing.has_focus);
        let extends = modifiers.shift
            && cells.has_ranges()
            && !is_typing
            && !matches!(key, Key::Tab | Key::Enter | Key::Escape);
        let (row, column) = if extends {
            self.moving_end()
        } else {
            self.cursor
        };
        let (last_row, last_column, page) = (
            frame.rows - 1,
            frame.columns() - 1,
            (frame.view.height() / ROW) as usize,
        );
        let target = match key {
            Key::Escape if self.typing.take().is_some() => self.cursor,
            Key::Escape if self.range.is_some() => self.cursor,
            Key::Escape => {
                self.is_entered = false;
                ui.memory_mut(|memory| memory.surrender_focus(id));
                return true;
            }
            Key::Tab if modifiers.shift => (row, column.saturating_sub(1)),
            Key::Tab if column == last_column => (row + 1, 0),
            Key::Tab => (row, column + 1),
            Key::Enter => (row + 1, self.home.unwrap_or(column)),
            Key::ArrowUp if modifiers.command => (0, column),
            Key::ArrowDown if modifiers.command => (last_row, column),
            Key::ArrowUp => (row.saturating_sub(1), column),
            Key::ArrowDown => ((row + 1).min(last_row), column),
            _ if is_typing => return false,
            Key::ArrowLeft => (row, column.saturating_sub(1)),
            Key::ArrowRight => (row, (column + 1).min(last_column)),
            Key::PageUp => (row.saturating_sub(page), column),
            Key::PageDown => ((row + page).min(last_row), column),
            Key::Home => (if modifiers.command { 0 } else { row }, 0),
            Key::End => (if modifiers.command { last_row } else { row }, last_column),
            Key::F3 => {
                events.push(Event::Heading(column));
                return true;
            }
            Key::F2 if look.is_editable && look.tick.is_none() => {
                self.begin_typing(&look, None);
                return true;
            }
            Key::Backspace | Key::Delete if self.range.is_some() && !modifiers.command => {
                events.push(Event::Command(Command::Clear));
                return true;
            }
            Key::Backspace | Key::Delete if look.is_editable && !modifiers.command => {
                self.begin_typing(&look, Some(String::new()));
                self.must_focus = self.finish_typing(commit);
                return true;
            }
            _ => return false,
        };
        if is_typing && !self.finish_typing(commit) {
            return true;
        }
        self.home = if key == Key::Tab {
            self.home.or(Some(column))
        } else {
            None
        };
        // Only a row that was just typed into calls for another after it.
        events.extend(
            (target.0 > last_row && (is_typing || target.1 != column)).then_some(Event::PastTheEnd),
        );
        let target = (target.0.min(last_row), target.1);
        if extends {
            self.extend_to(target, events);
        } else {
            let leaves_rows = target.0 != row || self.range.is_some();
            events.extend(leaves_rows.then_some(Event::Row(target.0, Modifiers::NONE)));
            self.select(target, target);
            self.must_reveal = true;
        }
        ui.memory_mut(|memory| {
            memory.move_focus(egui::FocusDirection::None);
            memory.request_focus(id);
        });
        true
    }

    /// Says whether the text was taken.
    fn finish_typing(&mut self, commit: Commit) -> bool {
        if let Some(typing) = &mut self.typing {
            typing.problem = commit(typing.at, typing.text.trim()).err();
        }
        self.typing.take_if(|typing| typing.problem.is_none());
        self.typing.is_none()
    }

    pub(super) fn show_typing(
        &mut self,
        ui: &mut Ui,
        frame: &Frame,
        grid: Id,
        cells: &dyn Cells,
        commit: Commit,
    ) {
        let Some(typing) = &mut self.typing else {
            return;
        };
        let (id, rect) = (editor_id(grid), frame.rect(typing.at));
        if typing.has_focus {
            if typing.is_new {
                widgets::type_at_end(ui, id, &typing.text);
            }
            let edit = TextEdit::singleline(&mut typing.text)
                .id(id)
                .event_filter(KEEP_KEYS)
                .align(Align2::LEFT_CENTER)
                .min_size(rect.size());
            let response = ui.place(rect, edit).accessible_name("Cell");
            let choices = if typing.problem.is_none() {
                cells.choices(typing.at)
            } else {
                widgets::Offered::Nothing
            };
            let is_picking = widgets::list_picker(ui, rect, id, &mut typing.text, choices);
            let has_left =
                !std::mem::take(&mut typing.is_new) && !ui.memory(|memory| memory.has_focus(id));
            if !is_picking && (has_left || response.clicked_elsewhere() && self.cursor != typing.at)
            {
                typing.has_focus = false;
                self.finish_typing(commit);
            }
        }
        if let Some((typing, problem)) = self
            .typing
            .as_ref()
            .and_then(|typing| Some((typing, typing.problem.as_ref()?)))
        {
            paint::mistake(
                ui,
                frame,
                rect,
                (!typing.has_focus).then_some(&typing.text),
                problem,
            );
        }
    }
}
