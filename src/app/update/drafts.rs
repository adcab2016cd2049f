//! Text that has been typed and not yet taken. Every command takes it first, or stops at its mistake.

use super::App;
use crate::command::message::{Editor, Message};
use crate::draw::widgets;

impl App {
    /// Says whether all went well. If not, the editor has the keyboard, and shows the cause.
    pub(super) fn commit_drafts(&mut self) -> bool {
        while let Some(draft) = self.drafts.pop() {
            let result = draft
                .meaning
                .clone()
                .and_then(|message| self.try_apply(message));
            let grid = self.session.as_ref().and_then(|own| self.views.grid(own));
            match (draft.editor, grid) {
                (Editor::Grid, Some(grid)) => grid.settle_typing(result.clone()),
                (Editor::Field(id), _) => widgets::settle_field(&self.ctx, id, result.clone()),
                (Editor::Grid, None) => {}
            }
            if result.is_err() {
                self.drafts.push(draft);
                self.ctx.request_repaint();
                return false;
            }
        }
        true
    }

    fn try_apply(&mut self, message: Message) -> Result<(), String> {
        match (message, &mut self.session) {
            (Message::Edit(edit), Some(session)) => session.edit(&edit),
            (message, _) => {
                self.carry_out(message, false);
                Ok(())
            }
        }
    }
}
