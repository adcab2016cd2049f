//! The questions and forms that open over the window. They show one at a time, in turn, and Escape closes it with nothing changed.

mod breaks;
mod examples;
mod help;
mod history;
mod import;
mod job_choice;
mod leeway;
mod machines;
mod naming;
mod notes;
mod options;
mod print;
mod questions;
mod rules;
mod second_goals;
mod standing_rule;
mod tows;
mod travel;
mod turnarounds;
mod update;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, Button, Layout, Modal, Ui};

pub use breaks::BreaksForm;
pub use history::HistoryForm;
pub use import::Importing;
pub use leeway::NewLeeway;
pub use machines::NewMachines;
pub use notes::NewNotes;
pub use options::OptionsForm;
pub use print::Printing;
pub use second_goals::SecondGoalsForm;
pub use standing_rule::RuleForm;
pub use tows::NewTows;
pub use travel::TravelForm;
pub use turnarounds::TurnaroundsForm;

use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::theme::{Palette, space};
use crate::draw::widgets;
use crate::edit::Edit;
use crate::state::moves::Move;
use crate::state::session::Session;
use crate::storage::file_dialog::Wanted;
use crate::storage::preferences::Preferences;
use files::Update;
use model::{JobId, Obstacle, Words, capitalised};

/// The width of the captions in a form.
const CAPTION: f32 = 84.0;

pub enum Dialog {
    Failure {
        title: String,
        cause: String,
    },
    /// The message would drop unsaved work.
    Unsaved(Message),
    ChangedOnDisk(PathBuf),
    /// The system's dialog has not asked about this file, since its ending was added afterwards.
    Replace(Wanted, PathBuf),
    /// The action would export a plan other than the one on the chart.
    Unaccepted(Action),
    Update {
        update: Arc<Update>,
        keeps_missing: bool,
    },
    /// Where the system has no file dialog. `replaces` is a file that the user has been warned of.
    Path {
        wanted: Wanted,
        text: String,
        replaces: Option<PathBuf>,
    },
    /// A job was dropped where there is no room. `swap` is who would make way, and the edit that does it.
    Occupied {
        wanted: Move,
        obstacle: Obstacle,
        swap: Option<(Vec<JobId>, Edit)>,
    },
    New(naming::Fresh),
    Examples(examples::Examples),
    Notes(NewNotes),
    Rules,
    Rule(Box<RuleForm>),
    Leeway(NewLeeway),
    Turnarounds(TurnaroundsForm),
    Tows(NewTows),
    Travel(Box<TravelForm>),
    Breaks(BreaksForm),
    SecondGoals(SecondGoalsForm),
    Options(OptionsForm),
    Machines(NewMachines),
    /// The title, the words and, in a scenario with dates, the name of its time zone.
    Names(String, Words, Option<String>),
    Import(Box<Importing>),
    History(Box<HistoryForm>),
    Print(Box<Printing>),
    Palette(help::Search),
    Shortcuts,
}

/// What a dialog has come to in one frame.
pub enum Answer {
    Stay,
    Cancel,
    Send(Message),
}

impl Dialog {
    pub fn path(wanted: Wanted, text: String) -> Self {
        Self::Path {
            wanted,
            text,
            replaces: None,
        }
    }

    /// Whether cancelling it gives up a save.
    pub fn is_of_save(&self) -> bool {
        matches!(
            self,
            Self::ChangedOnDisk(_)
                | Self::Replace(Wanted::Save, _)
                | Self::Path {
                    wanted: Wanted::Save,
                    ..
                }
        )
    }
}

/// A dialog that is dismissed answers [`Answer::Cancel`].
pub fn show(
    ctx: &egui::Context,
    dialog: &mut Dialog,
    session: Option<&Session>,
    preferences: &Preferences,
    out: &mut Vec<Message>,
) -> Answer {
    let frame =
        egui::Frame::window(&ctx.global_style()).shadow(ctx.global_style().visuals.popup_shadow);
    let id = egui::Id::unique(std::mem::discriminant(dialog));
    let mut area = Modal::default_area(id);
    // A form that grows as it is filled in must not move under the pointer.
    if matches!(
        dialog,
        Dialog::Rule(_)
            | Dialog::Examples(_)
            | Dialog::Options(_)
            | Dialog::SecondGoals(_)
            | Dialog::History(_)
            | Dialog::Travel(_)
    ) {
        area = area.anchor(egui::Align2::CENTER_TOP, [0.0, 72.0]);
    }
    let modal = Modal::new(id).area(area).frame(frame).show(ctx, |ui| {
        ui.set_width(460.0);
        match dialog {
            Dialog::Failure { title, cause } => questions::failure(ui, title, cause),
            Dialog::Unsaved(next) => questions::unsaved(ui, next),
            Dialog::ChangedOnDisk(path) => questions::changed_on_disk(ui, path),
            Dialog::Replace(wanted, path) => questions::replace(ui, *wanted, path),
            Dialog::Unaccepted(action) => questions::unaccepted(ui, *action),
            Dialog::Update {
                update,
                keeps_missing,
            } => session.map_or(Answer::Cancel, |session| {
                update::review(
                    ui,
                    &session.scenario().words().job,
                    update,
                    keeps_missing,
                    out,
                )
            }),
            Dialog::Path {
                wanted,
                text,
                replaces,
            } => questions::path(ui, *wanted, text, replaces),
            Dialog::Occupied {
                wanted,
                obstacle,
                swap,
            } => session.map_or(Answer::Cancel, |session| {
                questions::occupied(ui, &session.gantt, (wanted, *obstacle), swap.as_ref())
            }),
            Dialog::New(fresh) => fresh.show(ui),
            Dialog::Examples(examples) => examples.show(ui),
            Dialog::Rules => {
                session.map_or(Answer::Cancel, |session| rules::show(ui, session, out))
            }
            Dialog::Leeway(leeway) => {
                session.map_or(Answer::Cancel, |session| leeway.show(ui, session))
            }
            Dialog::Turnarounds(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::Rule(form) => session.map_or(Answer::Cancel, |session| form.show(ui, session)),
            Dialog::Tows(form) => session.map_or(Answer::Cancel, |session| form.show(ui, session)),
            Dialog::Travel(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::Breaks(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::SecondGoals(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::History(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::Options(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::Machines(form) => {
                session.map_or(Answer::Cancel, |session| form.show(ui, session))
            }
            Dialog::Notes(notes) => notes.show(ui),
            Dialog::Names(title, words, zone) => naming::rename(ui, title, words, zone.as_mut()),
            Dialog::Import(importing) => importing.show(ui, session, preferences, out),
            Dialog::Print(printing) => {
                session.map_or(Answer::Cancel, |session| printing.show(ui, session))
            }
            Dialog::Palette(search) => search.show(ui, session),
            Dialog::Shortcuts => help::shortcuts(ui, session),
        }
    });
    // A dialog is centred by its size in the frame before.
    let size = ctx.data_mut(|data| {
        let id = egui::Id::unique("size of the dialog");
        let before = data.get_temp(id);
        data.insert_temp(id, modal.response.rect.size());
        before
    });
    if size != Some(modal.response.rect.size()) {
        ctx.request_repaint();
    }
    // A stray click beside a form must not throw it away.
    let is_light = matches!(
        dialog,
        Dialog::Palette(_) | Dialog::Shortcuts | Dialog::Rules | Dialog::Occupied { .. }
    );
    let is_dismissed = (is_light || !modal.backdrop_response.clicked()) && modal.should_close();
    match modal.inner {
        Answer::Stay if is_dismissed => Answer::Cancel,
        answer => answer,
    }
}

/// The row of buttons at the foot of a dialog, from right to left, each with whether it can be pressed. Enter presses
/// the first.
fn pressed<'a>(ui: &mut Ui, labels: impl Iterator<Item = (&'a str, bool)>) -> Option<usize> {
    ui.add_space(space::M);
    let row = |ui: &mut Ui| {
        let mut chosen = None;
        for (at, (label, is_possible)) in labels.enumerate() {
            let palette = Palette::of(ui);
            let button = if at == 0 {
                Button::new(widgets::strong(label).color(palette.on_accent)).fill(palette.accent)
            } else {
                Button::new(label)
            };
            let response = ui.add_enabled(is_possible, button.min_size(egui::vec2(72.0, 28.0)));
            widgets::focus_ring(ui, &response);
            let takes_enter =
                at == 0 && is_possible && ui.memory(|memory| memory.focused().is_none());
            if response.clicked()
                || takes_enter && ui.input(|input| input.key_pressed(egui::Key::Enter))
            {
                chosen = Some(at);
            }
        }
        chosen
    };
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 28.0),
        Layout::right_to_left(Align::Center),
        row,
    )
    .inner
}

/// A button for each answer. One whose answer is to stay is greyed out.
fn buttons(ui: &mut Ui, mut choices: Vec<(String, Answer)>) -> Answer {
    let at = pressed(
        ui,
        choices
            .iter()
            .map(|(label, answer)| (label.as_str(), !matches!(answer, Answer::Stay))),
    );
    at.map_or(Answer::Stay, |at| choices.swap_remove(at).1)
}

fn cancel() -> (String, Answer) {
    ("Cancel".to_owned(), Answer::Cancel)
}

fn sending(label: &str, message: Message) -> (String, Answer) {
    (label.to_owned(), Answer::Send(message))
}

/// Says why a form cannot be sent.
fn refusal(ui: &mut Ui, cause: &str) -> Answer {
    let text = egui::RichText::new(capitalised(cause) + ".").color(Palette::of(ui).bad);
    ui.add(egui::Label::new(text).wrap());
    Answer::Stay
}

/// A line of a form with one short text box.
fn text_row(ui: &mut Ui, name: &str, text: &mut String, placeholder: &str) {
    widgets::form_row(ui, name, CAPTION, |ui| {
        let edit = egui::TextEdit::singleline(text).hint_text(placeholder.to_owned());
        ui.add(edit.desired_width(120.0).margin(4))
            .accessible_name(name);
    });
}

/// What trying a form on the scenario came to. That takes as long as an edit, so it is kept until the form changes.
struct Trial<Form, Outcome>(Option<(Form, Outcome)>);

impl<Form, Outcome> Default for Trial<Form, Outcome> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Form: Clone + PartialEq, Outcome> Trial<Form, Outcome> {
    fn of(&mut self, form: &Form, try_out: impl FnOnce() -> Outcome) -> &Outcome {
        self.0.take_if(|(tried, _)| tried != form);
        &self.0.get_or_insert_with(|| (form.clone(), try_out())).1
    }
}
