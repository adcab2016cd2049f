//! Opening, importing, saving and exporting. Reading and dialogs run in the background, so that the window keeps
//! drawing.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::App;
use super::dialogs::{Dialog, Importing};
use super::errand::Errand;
use super::message::Message;
use crate::files::{self, DiskVersion, ExportFormat, ImportOptions, Source};
use crate::model::{Plan, Scenario, Schedule};

/// A file dialog that ends sooner than this was never shown: nobody cancels so fast.
const SHORTEST_DIALOG: Duration = Duration::from_millis(500);
const TABLES: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// What a path is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Open,
    Import,
    Save,
    Export(ExportFormat),
}

enum Done {
    Next(Vec<Message>),
    Preview(Source, ImportOptions),
    NoDialog(Wanted),
    Cancelled,
}

#[derive(Default)]
pub struct Storage {
    pub has_native_dialogs: bool,
    errand: Option<Errand<(), Done>>,
    /// What the errand is doing, and the title for its failure.
    labels: [&'static str; 2],
    /// What to do once a save that had to ask for a path has succeeded.
    pub after_save: Option<Message>,
}

impl Storage {
    pub fn activity(&self) -> Option<&'static str> {
        self.errand.as_ref().map(|_| self.labels[0])
    }
}

impl Wanted {
    pub fn extension(self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import => None,
            Self::Save => Some(ExportFormat::Scenario.extension()),
            Self::Export(format) => Some(format.extension()),
        }
    }

    /// `path`, with the right ending if it is to be written.
    pub fn completed(self, path: PathBuf) -> PathBuf {
        let lacking = self
            .extension()
            .filter(|wanted| path.extension().is_none_or(|ending| !ending.eq_ignore_ascii_case(wanted)));
        lacking.map_or(path.clone(), |wanted| path.with_added_extension(wanted))
    }

    pub fn message(self, path: PathBuf) -> Message {
        match self {
            Self::Open | Self::Import => Message::Open(path, ImportOptions::default()),
            Self::Save => Message::SaveTo(path),
            Self::Export(_) => Message::ExportTo(path),
        }
    }
}

impl App {
    fn start_errand(
        &mut self,
        labels: [&'static str; 2],
        work: impl FnOnce() -> Result<Done, String> + Send + 'static,
    ) {
        (self.storage.errand, self.storage.labels) = (Some(Errand::start(&self.ctx, move |_| work())), labels);
    }

    pub(super) fn poll_storage(&mut self) {
        match Errand::poll(&mut self.storage.errand, drop) {
            Some(Ok(Done::Next(messages))) => messages.into_iter().for_each(|message| self.apply(message)),
            Some(Ok(Done::Preview(source, options))) => self.preview(source, options),
            Some(Ok(Done::NoDialog(wanted))) => {
                self.storage.has_native_dialogs = false;
                self.pick(wanted);
            }
            Some(Ok(Done::Cancelled)) => self.storage.after_save = None,
            Some(Err(cause)) => self.fail(self.storage.labels[1], &cause),
            None => {}
        }
    }

    /// Asks for a path with the system's dialog or, where there is none, with a text box.
    pub(super) fn pick(&mut self, wanted: Wanted) {
        let beside = self
            .session
            .as_ref()
            .and_then(|session| session.document.file.as_ref())
            .map(|(path, _)| path)
            .or(self.preferences.recent.first());
        let folder = beside
            .and_then(|path| path.parent())
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default();
        let title = self
            .session
            .as_ref()
            .map(|session| session.scenario().title.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), ""));
        let name = wanted
            .extension()
            .zip(title)
            .map(|(ending, title)| format!("{}.{ending}", if title.is_empty() { "plan" } else { &title }));
        if !self.storage.has_native_dialogs {
            self.dialog = Some(Dialog::path(wanted, folder.join(name.unwrap_or_default()).display().to_string()));
            return;
        }
        let dialog = rfd::AsyncFileDialog::new().set_directory(folder).set_file_name(name.unwrap_or_default());
        // The dialog is made on this thread, which some systems insist on, and waited for on another.
        let chosen: std::pin::Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> = match wanted.extension() {
            Some(ending) => Box::pin(dialog.add_filter(ending, &[ending]).save_file()),
            None if wanted == Wanted::Import => {
                Box::pin(dialog.add_filter("Spreadsheets", &TABLES).add_filter("All files", &["*"]).pick_file())
            }
            None => Box::pin(
                dialog
                    .add_filter("Scenarios and spreadsheets", &[&["ron"][..], &TABLES].concat())
                    .add_filter("All files", &["*"])
                    .pick_file(),
            ),
        };
        self.start_errand(["Choose a file", "No file could be chosen"], move || {
            let began = Instant::now();
            Ok(match pollster::block_on(chosen) {
                Some(file) => Done::Next(vec![wanted.message(wanted.completed(file.path().to_owned()))]),
                None if began.elapsed() < SHORTEST_DIALOG => Done::NoDialog(wanted),
                None => Done::Cancelled,
            })
        });
    }

    /// A scenario, or a folder of tables without a fault, opens at once. Any other table is previewed first.
    pub(super) fn open(&mut self, path: PathBuf, options: ImportOptions) {
        self.start_errand(["Opening", "The file could not be opened"], move || {
            if files::is_scenario_file(&path) {
                let (version, loaded) =
                    (DiskVersion::of(&path), files::load(&path, &options).map_err(|error| error.to_string())?);
                return Ok(Done::Next(vec![Message::Begin {
                    scenario: Box::new(loaded.scenario),
                    is_safe: true,
                    file: Some((path, version)),
                }]));
            }
            let source = Source::open(&path).map_err(|problem| problem.to_string())?;
            match path.is_dir().then(|| files::import(&source, &options)) {
                Some(import)
                    if import.problems.is_empty() && import.notes.is_empty() && !import.layout.lacks_machines =>
                {
                    Ok(Done::Next(vec![Message::Begin {
                        scenario: Box::new(import.scenario),
                        is_safe: true,
                        file: None,
                    }]))
                }
                _ => Ok(Done::Preview(source, options)),
            }
        });
    }

    pub(super) fn paste(&mut self, text: &str) {
        match Source::pasted(text) {
            Ok(source) => self.preview(source, ImportOptions::default()),
            Err(problem) => self.fail("The pasted cells could not be read", &problem),
        }
    }

    fn preview(&mut self, source: Source, options: ImportOptions) {
        self.dialog = Some(Dialog::Import(Box::new(Importing::new(Arc::new(source), options))));
    }

    pub(super) fn save_then(&mut self, next: Option<Message>) {
        self.storage.after_save = next;
        match self.session.as_ref().and_then(|session| session.document.file.clone()) {
            Some((path, _)) => self.save_to(path, false),
            None => self.pick(Wanted::Save),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, is_confirmed: bool) {
        let Some(session) = &mut self.session else { return };
        let is_changed =
            |(own, version): &(PathBuf, _)| *own == path && path.exists() && DiskVersion::of(&path) != *version;
        if !is_confirmed && session.document.file.as_ref().is_some_and(is_changed) {
            self.dialog = Some(Dialog::ChangedOnDisk(path));
            return;
        }
        let next = self.storage.after_save.take();
        match files::save(session.scenario(), &path) {
            Ok(()) => {
                self.preferences.note_recent(&path);
                session.document.mark_saved(path.clone());
                self.tell(format!("Saved to {}", path.display()));
                next.into_iter().for_each(|message| self.apply(message));
            }
            Err(error) => self.fail("The scenario could not be saved", &error),
        }
    }

    /// Exports what is on the chart.
    pub(super) fn export_to(&mut self, path: PathBuf) {
        let Some(shown) = self.session.as_ref().map(|session| &session.shown) else { return };
        let mut scenario = Scenario::clone(&shown.scenario);
        scenario.plans = vec![Plan::unproved("", Schedule::clone(&shown.schedule))];
        self.start_errand(["Exporting", "The plan could not be exported"], move || {
            let notes = files::export(&scenario, &path).map_err(|error| error.to_string())?;
            Ok(Done::Next(vec![Message::Tell(
                [format!("Exported to {}", path.display())].into_iter().chain(notes).collect::<Vec<_>>().join("; "),
            )]))
        });
    }

    pub(super) fn recover(&mut self, at: usize, is_wanted: bool) {
        if !is_wanted {
            return self.recovery.settle(at, false);
        }
        match files::load(&self.recovery.found[at].0, &ImportOptions::default()) {
            Ok(loaded) => {
                self.recovery.settle(at, true);
                self.apply(Message::Confirmed(Box::new(Message::Begin {
                    scenario: Box::new(loaded.scenario),
                    is_safe: false,
                    file: None,
                })));
            }
            Err(error) => self.fail("The work could not be recovered", &error),
        }
    }
}
