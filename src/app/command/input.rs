//! Keys, pastes and dropped files that belong to no one widget.

use std::collections::VecDeque;

use egui::{Event, Key, RawInput, Ui};

use crate::command::action::Action;
use crate::command::message::Message;
use crate::state::session::Session;
use crate::state::tab::Tab;

pub fn gather(ui: &Ui, session: Option<&Session>, out: &mut Vec<Message>) {
    let is_typing = ui.ctx().text_edit_focused();
    let is_on_chart = session.is_some_and(|session| session.tab == Tab::Plan);
    let mut actions: Vec<_> = Action::all()
        .filter_map(|action| Some((action, action.shortcut()?)))
        .collect();
    actions.push((
        Action::Redo,
        egui::KeyboardShortcut::new(egui::Modifiers::COMMAND, Key::Y),
    ));
    // A shortcut also matches with Shift held, so those that need Shift are tried first.
    actions.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    ui.input_mut(|input| {
        for (action, shortcut) in actions {
            let applies =
                !(is_typing && action.yields_to_typing()) && (is_on_chart || !action.is_of_chart());
            if !applies {
                continue;
            } else if action.is_possible(session) {
                out.extend(
                    input
                        .consume_shortcut(&shortcut)
                        .then_some(Message::Act(action)),
                );
            } else if action == Action::Stop {
                // With nothing to stop, its keys must not fall through to Solve.
                input.consume_shortcut(&shortcut);
            }
        }
        out.extend(
            input
                .raw
                .dropped_files
                .first()
                .map(|file| Message::Open(file.path().to_owned(), Default::default())),
        );
    });
}

/// Cells that were pasted, and that no table or text box has taken, are a table to import.
pub fn gather_pasted(ui: &Ui, out: &mut Vec<Message>) {
    if ui.ctx().text_edit_focused() {
        return;
    }
    ui.input(|input| {
        for event in &input.events {
            if let Event::Paste(text) = event
                && text.trim().contains(['\n', '\t'])
            {
                out.push(Message::Paste(text.clone()));
            }
        }
    });
}

/// The number of `events` up to the end of a click that another follows. Of two clicks in one frame, egui sees one.
fn first_of_two_clicks(events: &VecDeque<Event>) -> Option<usize> {
    let is_button = |event: &Event, is_down| matches!(event, Event::PointerButton { pressed, .. } if *pressed == is_down);
    let count = 1 + events.iter().position(|event| is_button(event, false))?;
    events
        .range(count..)
        .any(|event| is_button(event, true))
        .then_some(count)
}

/// Gives each click, and each key that can move the focus, a frame of its own, so that what a fast hand does next lands
/// in the right place.
#[derive(Default)]
pub struct Pacer {
    waiting: VecDeque<Event>,
    is_resting: bool,
}

impl Pacer {
    pub fn pace(&mut self, ctx: &egui::Context, input: &mut RawInput) {
        let moves_focus = |event: &Event| match event {
            Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } => {
                modifiers.command
                    || matches!(
                        key,
                        Key::Enter
                            | Key::Tab
                            | Key::Escape
                            | Key::ArrowUp
                            | Key::ArrowDown
                            | Key::F2
                    )
            }
            _ => false,
        };
        self.waiting.extend(input.events.drain(..));
        if !std::mem::take(&mut self.is_resting) {
            let count = self
                .waiting
                .iter()
                .position(moves_focus)
                .map_or(self.waiting.len(), |at| at.max(1));
            let count = count.min(first_of_two_clicks(&self.waiting).unwrap_or(count));
            input.events.extend(self.waiting.drain(..count));
            // The widget that gets the focus needs a frame to take it.
            self.is_resting = !self.waiting.is_empty();
        }
        if !self.waiting.is_empty() {
            ctx.request_repaint();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_quick_clicks_get_a_frame_each() {
        let click = [true, false].map(|pressed| Event::PointerButton {
            pos: egui::Pos2::ZERO,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: egui::Modifiers::NONE,
        });
        let (ctx, mut pacer) = (egui::Context::default(), Pacer::default());
        let frames = [[click.clone(), click].concat(), Vec::new(), Vec::new()].map(|events| {
            let mut input = RawInput {
                events,
                ..RawInput::default()
            };
            pacer.pace(&ctx, &mut input);
            input.events.len()
        });
        assert_eq!(frames, [2, 0, 2]);
    }
}
