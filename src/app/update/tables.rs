//! The actions that work on the cells and columns of the open table.

use super::App;
use crate::command::action::Action;
use crate::draw::CellCommand as Command;
use crate::draw::dialogs::{Dialog, NewNotes};

impl App {
    pub(super) fn act_on_table(&mut self, action: Action) {
        if action == Action::Paste {
            // The clipboard's text arrives as if its key had been pressed.
            self.ctx
                .send_viewport_cmd(egui::ViewportCommand::RequestPaste);
        }
        let Some(session) = &self.session else { return };
        if action == Action::AddNotes {
            let table = session.tab.table();
            match self.views.expect_notes(session) {
                Ok(taken) => self.ask(Dialog::Notes(NewNotes::new(table, taken))),
                Err(cause) => self.tell(cause),
            }
        } else if let Some(grid) = self.views.grid(session) {
            match action {
                Action::Cut => grid.ask(Command::Cut),
                Action::Copy => grid.ask(Command::Copy),
                Action::FillDown => grid.ask(Command::FillDown),
                _ => grid.resume(),
            }
        }
    }
}
