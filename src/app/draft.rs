//! Text that has been typed and not yet taken. Every command takes it first, or stops at its mistake.

use super::App;
use super::action::Action;
use super::message::Message;

/// What an editor would send if its text were committed now. The editor reports one in every frame until then.
#[derive(Clone, Debug)]
pub struct Draft {
    pub editor: Editor,
    pub meaning: Result<Message, String>,
}

#[derive(Clone, Copy, Debug)]
pub enum Editor {
    /// The grid of the open view.
    Grid,
    /// A [`super::widgets::field`].
    Field(egui::Id),
}

impl Message {
    /// Whether it has to see what has been typed. Stop must work whatever a cell holds.
    pub fn is_command(&self) -> bool {
        match self {
            Self::Act(action) => *action != Action::Stop,
            Self::Open(..)
            | Self::Begin { .. }
            | Self::Paste(_)
            | Self::SaveTo(_)
            | Self::ExportTo(_) => true,
            Self::Chosen { .. }
            | Self::OpenMachines(_)
            | Self::Compare
            | Self::Step
            | Self::ApplyForcing => true,
            _ => false,
        }
    }
}

impl App {
    /// Says whether all went well. If not, the editor has the keyboard, and shows the cause.
    pub(super) fn commit_drafts(&mut self) -> bool {
        while let Some(draft) = self.drafts.pop() {
            let result = draft
                .meaning
                .clone()
                .and_then(|message| self.try_apply(message));
            match (draft.editor, &self.session) {
                (Editor::Grid, Some(session)) => self.views.settle_typing(session, result.clone()),
                (Editor::Field(id), _) => {
                    super::widgets::settle_field(&self.ctx, id, result.clone())
                }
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
