//! Opening, importing, saving and exporting. Reading and dialogs run in the background, so that the window keeps
//! drawing.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::App;
use crate::background::task::BackgroundTask;
use crate::command::action::Action;
use crate::command::message::Message;
use crate::draw::dialogs::{Dialog, Importing};
use crate::edit::with_usual_goal;
use crate::state::tab::Tab;
use crate::storage::file_dialog::{FileDialog, Reply, Wanted};
use files::{DiskVersion, ExportOptions, ImportOptions, Source};
use model::capitalised;

pub(super) enum Done {
    Next(Vec<Message>),
    Preview(Source, Box<ImportOptions>),
    Machines(Source),
    Travel(Source),
    NoDialog(Wanted),
    Cancelled(Wanted),
}

/// One piece of work in the background. Several can be under way, and each is answered.
struct FileTask {
    running: Option<BackgroundTask<(), Done>>,
    /// What it is doing, and the title for its failure.
    labels: [&'static str; 2],
}

/// The work on files that is under way.
#[derive(Default)]
pub struct FileWork {
    /// Without one, paths are typed.
    pub file_dialog: Option<FileDialog>,
    tasks: Vec<FileTask>,
    /// Counts the scenarios that have been opened or closed.
    pub serial: u64,
    /// What to do once a save that had to ask for a path has succeeded.
    pub after_save: Option<Message>,
    /// For the export whose path is being asked for.
    pub export: ExportOptions,
}

impl FileWork {
    pub fn activity(&self) -> Option<&'static str> {
        self.tasks.last().map(|task| task.labels[0])
    }
}

impl App {
    pub(super) fn start_task(
        &mut self,
        labels: [&'static str; 2],
        work: impl FnOnce() -> Result<Done, String> + Send + 'static,
    ) {
        self.files.tasks.push(FileTask {
            running: Some(BackgroundTask::start(&self.ctx, move |_| work())),
            labels,
        });
    }

    pub(super) fn poll_files(&mut self) {
        let mut results = Vec::new();
        for task in &mut self.files.tasks {
            if let Some(result) = BackgroundTask::poll(&mut task.running, drop) {
                results.push((result, task.labels[1]));
            }
        }
        self.files.tasks.retain(|task| task.running.is_some());
        for (result, failure) in results {
            match result {
                Ok(Done::Next(messages)) => {
                    for message in messages {
                        self.apply(message);
                    }
                }
                Ok(Done::Preview(source, options)) => self.preview(source, *options, false),
                Ok(Done::Machines(source)) => self.preview(source, ImportOptions::default(), true),
                Ok(Done::Travel(source)) => self.preview_travel(source),
                Ok(Done::NoDialog(wanted)) => {
                    self.files.file_dialog = None;
                    self.pick(wanted);
                }
                Ok(Done::Cancelled(Wanted::Save)) => self.files.after_save = None,
                Ok(Done::Cancelled(_)) => {}
                Err(cause) => self.fail(failure, &cause),
            }
        }
    }

    /// Asks for a path with the system's dialog or, where there is none, with a text box.
    pub(super) fn pick(&mut self, wanted: Wanted) {
        let own = self
            .session
            .as_ref()
            .and_then(|session| session.document.file.as_ref())
            .map(|(path, _)| path);
        let folder = own
            .or(self.preferences.recent.first())
            .and_then(|path| path.parent())
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default();
        let name = match (&self.session, wanted.extension()) {
            (Some(session), Some(ending)) => {
                let (scenario, days) = (session.scenario(), self.files.export.days.days());
                let title = match days.filter(|_| wanted != Wanted::Save) {
                    Some(days) => format!(
                        "{} {}",
                        scenario.title,
                        scenario.clock().days_in_short(days).replace('–', "-")
                    ),
                    None => scenario.title.clone(),
                };
                let title = if wanted == Wanted::TowList {
                    title + " tows"
                } else {
                    title
                };
                free_name(&folder, &title, wanted, ending)
            }
            _ => String::new(),
        };
        let Some(file_dialog) = &self.files.file_dialog else {
            self.ask(Dialog::path(
                wanted,
                folder.join(name).display().to_string(),
            ));
            // A preview that is waiting for the answer makes way.
            return self
                .dialogs
                .rotate_right((wanted == Wanted::Machines).into());
        };
        let (pending, serial) = (file_dialog(wanted, &folder, &name), self.files.serial);
        self.start_task(["Choose a file", "No file could be chosen"], move || {
            Ok(match pending() {
                Reply::Path(path) => Done::Next(vec![Message::Chosen {
                    wanted,
                    path,
                    serial,
                }]),
                Reply::Unavailable => Done::NoDialog(wanted),
                Reply::Cancelled => Done::Cancelled(wanted),
            })
        });
    }

    pub(super) fn use_chosen(&mut self, wanted: Wanted, chosen: PathBuf, serial: u64) {
        let path = wanted.completed(chosen.clone());
        if wanted.extension().is_some() && serial != self.files.serial {
            self.files.after_save = None;
            self.fail(
                "Nothing was written",
                &format!(
                    "The scenario that {} was for has been closed.",
                    path.display()
                ),
            );
        } else if path != chosen && path.exists() {
            self.ask(Dialog::Replace(wanted, path));
        } else {
            self.apply(Message::with_path(wanted, path));
        }
    }

    /// A scenario, or a folder of tables without a fault, opens at once. Any other table is previewed first.
    pub(super) fn open(&mut self, path: PathBuf, options: ImportOptions) {
        let takes_travel = Action::Travel.is_possible(self.session.as_ref());
        self.start_task(["Opening", "The file could not be opened"], move || {
            if files::is_scenario_file(&path) {
                let (version, loaded) = (
                    DiskVersion::of(&path),
                    files::load(&path, &options).map_err(|error| error.to_string())?,
                );
                let begin = Message::Begin {
                    scenario: Box::new(loaded.scenario),
                    is_safe: true,
                    file: Some((path, version)),
                };
                let note = loaded
                    .notes
                    .first()
                    .map(|note| Message::Tell(capitalised(note) + "."));
                return Ok(Done::Next([begin].into_iter().chain(note).collect()));
            }
            let source = Source::open(&path, options.encoding.as_deref())
                .map_err(|problem| problem.to_string())?;
            match path.is_dir().then(|| files::import(&source, &options)) {
                Some(import)
                    if import.problems.is_empty()
                        && import.notes.is_empty()
                        && import.offers.is_empty()
                        && !import.lacks_machines =>
                {
                    Ok(Done::Next(vec![Message::Begin {
                        scenario: with_usual_goal(import.scenario),
                        is_safe: true,
                        file: None,
                    }]))
                }
                None if takes_travel && files::is_travel_matrix(&source) => {
                    Ok(Done::Travel(source))
                }
                _ => Ok(Done::Preview(source, Box::new(options))),
            }
        });
    }

    pub(super) fn open_machines(&mut self, path: PathBuf) {
        if let Some(Dialog::Import(importing)) = self.dialogs.front_mut() {
            return importing.take_machines_from(path);
        }
        self.start_task(["Opening", "The file could not be opened"], move || {
            Source::open(&path, None)
                .map(Done::Machines)
                .map_err(|problem| problem.to_string())
        });
    }

    pub(super) fn open_travel(&mut self, path: PathBuf) {
        self.start_task(["Opening", "The file could not be opened"], move || {
            Source::open(&path, None)
                .map(Done::Travel)
                .map_err(|problem| problem.to_string())
        });
    }

    fn preview_travel(&mut self, source: Source) {
        if let Some(session) = &self.session {
            let importing = Importing::of_travel(Arc::new(source), Arc::clone(session.scenario()));
            self.ask(Dialog::Import(Box::new(importing)));
        }
    }

    /// On the machines' tab the cells are machines, and on that of travel they are journeys.
    pub(super) fn paste(&mut self, text: &str) {
        let tab = self.session.as_ref().map(|session| session.tab);
        match Source::pasted(text) {
            Ok(source) if tab == Some(Tab::Travel) => self.preview_travel(source),
            Ok(source) => {
                self.preview(source, ImportOptions::default(), tab == Some(Tab::Machines))
            }
            Err(problem) => self.fail("The pasted cells could not be read", &problem),
        }
    }

    fn preview(&mut self, source: Source, options: ImportOptions, are_machines: bool) {
        let receiver = self
            .session
            .as_ref()
            .filter(|_| are_machines)
            .map(|session| Arc::clone(session.scenario()));
        self.ask(Dialog::Import(Box::new(Importing::new(
            Arc::new(source),
            options,
            receiver,
        ))));
    }

    pub(super) fn save_then(&mut self, next: Option<Message>) {
        self.files.after_save = next;
        match self
            .session
            .as_ref()
            .and_then(|session| session.document.file.clone())
        {
            Some((path, _)) => self.save_to(path, false),
            None => self.pick(Wanted::Save),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, is_confirmed: bool) {
        let Some(session) = &mut self.session else {
            return;
        };
        let is_changed = |(own, version): &(PathBuf, _)| {
            files::is_same_file(own, &path) && DiskVersion::of(&path) != *version
        };
        if !is_confirmed && session.document.file.as_ref().is_some_and(is_changed) {
            return self.ask(Dialog::ChangedOnDisk(path));
        }
        let next = self.files.after_save.take();
        match files::save(session.scenario(), &path) {
            Ok(()) => {
                self.preferences.note_recent(&path);
                session.document.mark_saved(path.clone());
                self.tell(format!("Saved to {}", path.display()));
                if let Some(message) = next {
                    self.apply(message);
                }
            }
            Err(error) => self.fail("The scenario could not be saved", &error),
        }
    }

    pub(super) fn recover(&mut self, at: usize, is_wanted: bool) {
        if !is_wanted {
            return self.recovery.settle(at, false);
        }
        match files::load(&self.recovery.found[at].0, &ImportOptions::default()) {
            Ok(loaded) => {
                let file = self.recovery.file_of(at);
                self.recovery.settle(at, true);
                self.apply(Message::Confirmed(Box::new(Message::Begin {
                    scenario: Box::new(loaded.scenario),
                    is_safe: false,
                    file,
                })));
            }
            Err(error) => self.fail("The work could not be recovered", &error),
        }
    }
}

/// A name to propose, which no file in `folder` has. So it is never that of the workbook that was imported.
fn free_name(folder: &Path, title: &str, wanted: Wanted, ending: &str) -> String {
    let title = title.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
    let stem = match title.trim() {
        "" => "plan".to_owned(),
        title if wanted == Wanted::Save || title.to_lowercase().ends_with("plan") => {
            title.to_owned()
        }
        title => format!("{title} plan"),
    };
    let mut names =
        std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem} ({number})")));
    let is_free = |name: &String| !folder.join(format!("{name}.{ending}")).exists();
    format!("{}.{ending}", names.find(is_free).unwrap_or_default())
}
