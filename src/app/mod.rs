//! The window. Views read a [`session::Session`] and emit [`message::Message`]s, and [`App`] applies those after each
//! frame.

mod action;
#[cfg(feature = "bench")]
pub mod bench;
mod chart;
mod dialogs;
mod document;
mod draft;
mod edit;
mod errand;
mod file_dialog;
mod grid;
mod input;
mod message;
mod moves;
mod planner;
mod preferences;
mod recovery;
mod session;
mod shown;
mod storage;
mod studies;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod views;
mod widgets;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use egui::ViewportCommand;

use self::action::Action;
use self::dialogs::Dialog;
use self::message::Message;
use self::preferences::Preferences;
use self::recovery::Recovery;
use self::session::Session;
use self::storage::Storage;
use self::views::Views;
use crate::files::ImportOptions;

const NAME: &str = "Slotwise";
/// The name of the desktop entry, and of the folder for what is remembered.
const APP_ID: &str = "slotwise";

pub struct App {
    ctx: egui::Context,
    /// `None` on the start screen.
    session: Option<Session>,
    views: Views,
    preferences: Preferences,
    /// The first is showing, and the others wait their turn.
    dialogs: VecDeque<Dialog>,
    /// What was being typed in the last frame.
    drafts: Vec<draft::Draft>,
    /// A passing remark, and when it goes.
    toast: Option<(String, f64)>,
    storage: Storage,
    recovery: Recovery,
    pacer: input::Pacer,
    title: String,
    may_close: bool,
}

/// Opens the window, and returns when it closes. An error says why it could not open.
pub fn run(input: Option<PathBuf>, options: ImportOptions) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id(APP_ID)
        .with_inner_size([1360.0, 860.0])
        .with_min_inner_size([900.0, 600.0]);
    let native = eframe::NativeOptions {
        viewport: viewport.with_icon(theme::window_icon()),
        ..Default::default()
    };
    let has_opened = std::cell::Cell::new(false);
    let create = |creation: &eframe::CreationContext| {
        let preferences = creation
            .storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default();
        let recovery = eframe::storage_dir(APP_ID).map(|folder| folder.join("recovery"));
        let mut app = App::new(&creation.egui_ctx, preferences, recovery.as_deref());
        app.storage.file_dialog = Some(Box::new(file_dialog::native));
        input
            .into_iter()
            .for_each(|path| app.apply(Message::Open(path, Box::new(options.clone()))));
        has_opened.set(true);
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    // The window system's libraries are loaded on demand, and a missing one is a panic.
    let ran = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        eframe::run_native(NAME, native, Box::new(create))
    }));
    let cause = match ran {
        Ok(Ok(())) => return Ok(()),
        _ if has_opened.get() => {
            return Err(
                "the window failed; any unsaved work will be offered back when it next opens"
                    .to_owned(),
            );
        }
        Ok(Err(eframe::Error::WinitEventLoop(_))) => "there is no display to connect to".to_owned(),
        Ok(Err(error)) => {
            format!("no usable graphics were found; it needs OpenGL 2 or later ({error})")
        }
        Err(_) => {
            "a library of the window system is missing; the README lists the packages".to_owned()
        }
    };
    Err(format!(
        "the window cannot open: {cause}\nthe commands need no window: try `slotwise solve FILE`, or `slotwise --help`"
    ))
}

impl App {
    fn new(ctx: &egui::Context, preferences: Preferences, recovery: Option<&Path>) -> Self {
        theme::install(ctx);
        preferences
            .is_dark
            .into_iter()
            .for_each(|is_dark| ctx.set_theme(egui::Theme::from_dark_mode(is_dark)));
        Self {
            ctx: ctx.clone(),
            session: None,
            views: Views::default(),
            preferences,
            dialogs: VecDeque::new(),
            drafts: Vec::new(),
            toast: None,
            storage: Storage::default(),
            recovery: Recovery::new(recovery),
            pacer: input::Pacer::default(),
            title: String::new(),
            may_close: false,
        }
    }

    fn draw(&mut self, ui: &mut egui::Ui) {
        let mut out = Vec::new();
        if self.dialogs.is_empty() {
            input::gather(ui, self.session.as_ref(), &mut out);
        }
        views::show(ui, self, &mut out);
        dialogs::show(self, &mut out);
        if out
            .iter()
            .any(|message| !matches!(message, Message::Typing(_)))
        {
            ui.ctx().request_repaint();
        }
        self.drafts.clear();
        // A click on a button also ends the typing in a cell, whose text must arrive first.
        out.sort_by_key(Message::is_command);
        out.into_iter().for_each(|message| self.apply(message));
    }

    fn has_unsaved_work(&self) -> bool {
        self.session
            .as_ref()
            .is_some_and(|session| session.document.has_unsaved_work())
    }

    fn keep_title(&mut self) {
        let title = self.session.as_ref().map_or(NAME.to_owned(), |session| {
            format!(
                "{}{} – {NAME}",
                session.scenario().title,
                if self.has_unsaved_work() { " •" } else { "" }
            )
        });
        if title != self.title {
            self.ctx
                .send_viewport_cmd(ViewportCommand::Title(title.replace(char::is_control, " ")));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        for failure in self.session.as_mut().map(Session::poll).unwrap_or_default() {
            self.fail("The search failed", &failure);
        }
        self.poll_storage();
        let has_work = self.has_unsaved_work() || !self.drafts.is_empty();
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close && has_work {
            // A question in a minimised window would never be seen.
            for command in [
                ViewportCommand::CancelClose,
                ViewportCommand::Minimized(false),
                ViewportCommand::Focus,
            ] {
                ctx.send_viewport_cmd(command);
            }
            if !self
                .dialogs
                .iter()
                .any(|dialog| matches!(dialog, Dialog::Unsaved(Message::Act(Action::Quit))))
            {
                self.apply(Message::Act(Action::Quit));
                // The question goes before any that is open.
                if self.has_unsaved_work() && self.drafts.is_empty() {
                    self.dialogs.rotate_right(1);
                }
            }
        }
        let unsaved = self
            .session
            .as_ref()
            .filter(|_| self.has_unsaved_work() && !self.may_close)
            .map(|session| &session.document);
        let (again, failure) = self.recovery.keep(unsaved);
        again
            .into_iter()
            .for_each(|pause| ctx.request_repaint_after(pause));
        failure
            .into_iter()
            .for_each(|failure| self.tell(format!("No safety copy could be kept: {failure}")));
        self.keep_title();
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.draw(ui);
    }

    fn raw_input_hook(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        self.pacer.pace(ctx, input);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }
}
