//! What views ask for. They change nothing themselves; [`super::App`] applies these after each frame.

use std::path::PathBuf;
use std::sync::Arc;

use super::action::Action;
use super::draft::{Draft, Editor};
use super::edit::Edit;
use super::grid::{At, Cells, Event, Grid};
use super::planner::Choices;
use super::preferences::Preferences;
use super::session::{Selection, Session};
use super::storage::Wanted;
use super::studies::SweepPlan;
use super::widgets::{self, Field};
use crate::files::{DiskVersion, ImportOptions, Update};
use crate::model::{JobId, MachineId, Scenario};

#[derive(Clone, Debug)]
pub enum Message {
    Act(Action),
    Edit(Edit),
    /// Edits a scenario, then proposes the plan that follows from it. Both are one undo step.
    EditAndReplan(Edit),
    /// Adds a row for a typist who has finished the last one. It goes again if it is left as it came.
    AddSpareRow,
    Select(Selection),
    /// Selects a job and brings it into view on the chart.
    Reveal(JobId),
    /// A job was dropped on a machine, which may have no room for it.
    Drop(JobId, Option<MachineId>),
    Choose(Choices),
    Pause(bool),
    Step,
    ApplyForcing,
    Compare,
    Sweep(SweepPlan),
    SolveVariants,
    Open(PathBuf, Box<ImportOptions>),
    /// Makes `Scenario` the open one. If it is not safe, it counts as unsaved work from the start.
    Begin {
        scenario: Box<Scenario>,
        is_safe: bool,
        file: Option<(PathBuf, Option<DiskVersion>)>,
    },
    /// Reads a table of machines, for the preview that is showing or else for the open scenario.
    OpenMachines(PathBuf),
    Paste(String),
    SaveTo(PathBuf),
    ExportTo(PathBuf),
    /// Opens, or else deletes, the work that a crash left behind.
    Recover {
        at: usize,
        is_wanted: bool,
    },
    /// The same, without asking about unsaved work or a changed file.
    Confirmed(Box<Message>),
    /// Saves, and if that succeeds goes on.
    SaveThen(Box<Message>),
    /// A file dialog has been answered, for the scenario that had this `serial` when it opened.
    Chosen {
        wanted: Wanted,
        path: PathBuf,
        serial: u64,
    },
    /// Keeps the plan that is being found or proposed, and goes on.
    AcceptThen(Action),
    /// Shows what an import would change in the open scenario, and whether the jobs that it lacks are to stay.
    ReviewUpdate(Arc<Update>, bool),
    Typing(Box<Draft>),
    Tell(String),
}

/// What a view gets: the state to read, and somewhere to put its messages.
pub struct Cx<'a> {
    pub session: &'a Session,
    pub preferences: &'a Preferences,
    pub out: &'a mut Vec<Message>,
}

impl Cx<'_> {
    pub fn send(&mut self, message: Message) {
        self.out.push(message);
    }

    pub fn act(&mut self, action: Action) {
        self.send(Message::Act(action));
    }

    pub fn edit(&mut self, edit: Edit) {
        self.send(Message::Edit(edit));
    }

    /// Sends what a typed text means, unless that is an error or an edit that cannot be made.
    pub fn commit(&mut self, meaning: Result<Message, String>) -> Result<(), String> {
        let message = meaning?;
        if let Message::Edit(edit) = &message {
            edit.applied(self.session.scenario())?;
        }
        self.send(message);
        Ok(())
    }

    /// Reports what a text that is still being typed would mean.
    pub fn typing(&mut self, editor: Editor, meaning: Result<Message, String>) {
        self.send(Message::Typing(Box::new(Draft { editor, meaning })));
    }

    /// A [`widgets::field`] whose text is sent as its `meaning`.
    pub fn field(
        &mut self,
        ui: &mut egui::Ui,
        field: Field,
        meaning: impl Fn(&str) -> Result<Message, String>,
    ) {
        if let Some((id, text)) = widgets::field(ui, field, |text| self.commit(meaning(text))) {
            self.typing(Editor::Field(id), meaning(&text));
        }
    }

    /// Shows a grid in which typed text is sent as its `meaning`.
    pub fn grid(
        &mut self,
        ui: &mut egui::Ui,
        grid: &mut Grid,
        name: &str,
        cells: &dyn Cells,
        meaning: impl Fn(At, &str) -> Result<Edit, String>,
    ) -> Vec<Event> {
        let events = grid.show(ui, name, cells, &mut |at, text| {
            self.commit(meaning(at, text).map(Message::Edit))
        });
        if let Some((at, text)) = grid.typed() {
            self.typing(Editor::Grid, meaning(at, text).map(Message::Edit));
        }
        events
    }

    pub fn can(&self, action: Action) -> bool {
        action.is_possible(Some(self.session))
    }

    /// A button for `action`, made by `button`, that is greyed out when it cannot be done and has its key in a tooltip.
    pub fn button(
        &mut self,
        ui: &mut egui::Ui,
        action: Action,
        button: impl FnOnce(&mut egui::Ui) -> egui::Response,
    ) {
        let response = ui.add_enabled_ui(self.can(action), button).inner;
        let key = action
            .shortcut()
            .map(|shortcut| ui.ctx().format_shortcut(&shortcut));
        if key
            .into_iter()
            .fold(response, |response, key| response.on_hover_text(key))
            .clicked()
        {
            self.act(action);
        }
    }

    /// As [`Self::button`], with only an icon.
    pub fn icon(
        &mut self,
        ui: &mut egui::Ui,
        action: Action,
        symbol: egui_material_icons::MaterialIcon,
        is_on: bool,
    ) {
        let name = action.label(&self.session.scenario().words);
        self.button(ui, action, |ui| {
            widgets::icon_button(ui, symbol, &name, is_on)
        });
    }
}
