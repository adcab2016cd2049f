//! Copies of unsaved work, to offer back after a crash.
//!
//! Each window keeps one copy and holds a lock beside it. A copy whose lock is free belongs to a window that is gone.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::files;
use crate::model::Scenario;

/// The least time between two copies.
const PAUSE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Recovery {
    /// This window's copy, and its lock.
    own: Option<(PathBuf, File)>,
    copied: Option<(Arc<Scenario>, Instant)>,
    writer: Option<JoinHandle<Result<(), files::Error>>>,
    /// What other windows left behind, each with its title.
    pub found: Vec<(PathBuf, String)>,
}

impl Recovery {
    /// Without a usable `folder` nothing is kept.
    pub fn new(folder: Option<&Path>) -> Self {
        let Some(folder) = folder.filter(|folder| fs::create_dir_all(folder).is_ok()) else { return Self::default() };
        let mut found = Vec::new();
        for lock in folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|ending| ending == "lock"))
        {
            let copy = lock.with_extension("ron");
            match File::open(&lock).is_ok_and(|file| file.try_lock().is_ok()) {
                true if copy.exists() => found.push((copy.clone(), title_in(&copy))),
                true => _ = fs::remove_file(lock),
                false => {}
            }
        }
        let own = folder.join(format!("{:016x}.ron", fastrand::u64(..)));
        let lock = File::create(own.with_extension("lock")).ok().filter(|lock| lock.try_lock().is_ok());
        Self { own: lock.map(|lock| (own, lock)), found, copied: None, writer: None }
    }

    /// Keeps the copy in step with `unsaved`. Returns when to call again, if there is more to do, and any failure.
    pub fn keep(&mut self, unsaved: Option<&Arc<Scenario>>) -> (Option<Duration>, Option<files::Error>) {
        let failure = self.writer.take_if(|writer| writer.is_finished()).and_then(|writer| writer.join().ok()?.err());
        let Some((path, _)) = &self.own else { return (None, None) };
        match (unsaved, &self.copied) {
            (None, None) => {}
            (None, Some(_)) => self.forget(),
            (Some(scenario), Some((copied, _))) if Arc::ptr_eq(scenario, copied) => {}
            (Some(_), Some((_, when))) if when.elapsed() < PAUSE || self.writer.is_some() => {
                return (Some(PAUSE), failure);
            }
            (Some(scenario), _) => {
                let (path, shared) = (path.clone(), Arc::clone(scenario));
                self.writer = std::thread::Builder::new().spawn(move || files::save(&shared, &path)).ok();
                self.copied = Some((Arc::clone(scenario), Instant::now()));
            }
        }
        (None, failure)
    }

    /// Deletes this window's copy.
    pub fn forget(&mut self) {
        self.writer.take().map(JoinHandle::join);
        self.copied = None;
        self.own.iter().for_each(|(path, _)| _ = fs::remove_file(path));
    }

    /// Deletes one of [`Self::found`], or makes it this window's own copy.
    pub fn settle(&mut self, at: usize, is_adopted: bool) {
        let (path, _) = self.found.remove(at);
        match self.own.as_ref().filter(|_| is_adopted) {
            Some((own, _)) => fs::rename(&path, own).ok(),
            None => fs::remove_file(&path).ok(),
        };
        fs::remove_file(path.with_extension("lock")).ok();
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.writer.take().map(JoinHandle::join);
    }
}

fn title_in(path: &Path) -> String {
    use std::io::BufRead;
    let lines = File::open(path)
        .into_iter()
        .flat_map(|file| std::io::BufReader::new(file).lines().take(4).map_while(Result::ok));
    let titles = lines
        .filter_map(|line| ron::from_str::<String>(line.trim().strip_prefix("title:")?.trim_end_matches(',')).ok());
    titles.last().unwrap_or_default()
}
