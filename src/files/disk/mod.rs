//! Reading within the size limit, and writing so that a failure never damages the old file.

mod system;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use self::system::{Disk, System};
use super::error::{Diagnostic, Error};
use super::limits;
use model::Fingerprint;

const DRAFT: &str = ".slotwise-";
/// No save takes this long, and by then nobody is looking for what a broken one left.
const ABANDONED: Duration = Duration::from_secs(7 * 24 * 3600);
/// A folder has this file while some of its tables may be new, and others old.
const UNFINISHED: &str = "slotwise-unfinished.txt";
/// The waits, in milliseconds, for a virus scanner or an indexer to let go of a draft.
const PATIENCE: [u64; 6] = [10, 40, 100, 200, 400, 750];

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let fail = |error| failure(path, "read", &error);
    let file = File::open(path).map_err(fail)?;
    let mut bytes = Vec::new();
    let declared = file.metadata().map_err(fail)?.len();
    if declared > limits::BYTES
        || file
            .take(limits::BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(fail)? as u64
            > limits::BYTES
    {
        return Err(Diagnostic::new(path.display(), limits::too_many_bytes()));
    }
    Ok(bytes)
}

/// Writes beside `path`, flushes to the disk and renames, so `path` holds the old bytes or the new ones, never a part.
/// The file keeps its owner, permissions and access list.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    Ok(replace(path, bytes, &System).map_err(|error| failure(path, "written", &error))?)
}

/// Replaces all `files` of `folder`, or none.
pub fn write_together(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    replace_all(folder, files, &System)
}

/// Refuses a folder in which [`write_together`] was cut off.
pub fn check_finished(folder: &Path) -> Result<(), Diagnostic> {
    if !folder.join(UNFINISHED).exists() {
        return Ok(());
    }
    let cause = format!(
        "the writing of its tables was cut off, so old ones may be among the new; write them again, or remove {UNFINISHED}"
    );
    Err(Diagnostic::new(folder.display(), cause))
}

/// Refuses a file that is read-only, that another program holds, or whose folder takes no file, before any work is done
/// for it.
pub fn check_writable(path: &Path) -> Result<(), Diagnostic> {
    let target = target_of(path);
    let is_special = fs::metadata(&target).is_ok_and(|old| !old.is_file());
    check_free(&target, &System)
        .and_then(|()| {
            if is_special {
                Ok(())
            } else {
                new_draft(&target).map(drop)
            }
        })
        .map_err(|error| failure(path, "written", &error))
}

fn failure(path: &Path, verb: &str, error: &io::Error) -> Diagnostic {
    let cause = if is_in_use(error) {
        "another program, such as a spreadsheet, has it open. Close it there and try again"
            .to_owned()
    } else {
        error.to_string()
    };
    Diagnostic::new(path.display(), format!("cannot be {verb}: {cause}"))
}

/// On Windows, and in its shared folders, a program can keep all others from a file that it has open.
fn is_in_use(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    error.kind() == io::ErrorKind::ResourceBusy
        || cfg!(windows)
            && matches!(
                error.raw_os_error(),
                Some(SHARING_VIOLATION | LOCK_VIOLATION)
            )
}

fn check_free(path: &Path, disk: &dyn Disk) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Ok(()),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        // For any other refusal, a rename may still be allowed.
        Ok(old) if old.is_file() => disk.open(path).err().filter(is_in_use).map_or(Ok(()), Err),
        _ => Ok(()),
    }
}

/// Through a link, the file that it points to is replaced and the link stays.
fn target_of(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(target: &Path) -> &Path {
    let folder = target.parent().filter(|own| !own.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// What the names of the drafts for `target` begin with.
fn draft_prefix(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default();
    format!("{DRAFT}{}-", Fingerprint::of_bytes(name.as_encoded_bytes()))
}

fn new_draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(target);
    if !folder.is_dir() {
        return Err(io::Error::other(format!(
            "there is no folder {}",
            folder.display()
        )));
    }
    tempfile::Builder::new()
        .prefix(&draft_prefix(target))
        .make_in(folder, |draft| File::create_new(draft))
}

/// Removes what a kill has left. A recent draft for another file may be in use, or that file's only whole copy.
fn sweep_drafts(target: &Path) {
    let own = draft_prefix(target);
    for entry in fs::read_dir(folder_of(target))
        .into_iter()
        .flatten()
        .flatten()
    {
        let name = entry.file_name().to_string_lossy().into_owned();
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if name.starts_with(&own) || name.starts_with(DRAFT) && age() > Some(ABANDONED) {
            fs::remove_file(entry.path()).ok();
        }
    }
}

fn replace(path: &Path, bytes: &[u8], disk: &dyn Disk) -> io::Result<()> {
    let target = target_of(path);
    check_free(&target, disk)?;
    let old = fs::metadata(&target).ok();
    // A pipe or a device cannot be replaced, only written to.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().write(true).open(&target)?.write_all(bytes);
    }
    let mut draft = new_draft(&target)?;
    let is_alike = old.is_none() || disk.make_alike(draft.as_file(), &target).is_ok();
    disk.write(draft.as_file_mut(), bytes)?;
    // Closed first, since some shared folders do not rename an open file.
    let mut draft = draft.into_temp_path();
    let is_refusal =
        |error: &io::Error| error.kind() == io::ErrorKind::PermissionDenied || is_in_use(error);
    let renamed = is_alike.then(|| rename_patiently(&draft, &target, disk));
    draft.disable_cleanup(matches!(renamed, Some(Ok(()))));
    disk.sync_folder(folder_of(&target));
    match renamed {
        Some(Ok(())) => {}
        Some(Err(error)) if old.is_none() || !is_refusal(&error) => return Err(error),
        // A file keeps what a draft cannot be given only if it is written in place, and a shared folder may let it be
        // changed but not replaced. Until that is done, the draft is a whole copy.
        _ => overwrite(&target, bytes, disk)?,
    }
    sweep_drafts(&target);
    Ok(())
}

fn rename_patiently(draft: &Path, target: &Path, disk: &dyn Disk) -> io::Result<()> {
    // Windows also says "access denied" of a file that is only held.
    let may_pass = |error: &io::Error| {
        is_in_use(error) || cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied
    };
    for wait in PATIENCE {
        match disk.rename(draft, target) {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(wait)),
            result => return result,
        }
    }
    disk.rename(draft, target)
}

fn replace_all(
    folder: &Path,
    files: &[(PathBuf, Vec<u8>)],
    disk: &dyn Disk,
) -> Result<(), Diagnostic> {
    let mut before = Vec::new();
    for (path, _) in files {
        check_writable(path)?;
        before.push(path.is_file().then(|| read(path)).transpose()?);
    }
    let (mark, was_finished) = (folder.join(UNFINISHED), check_finished(folder).is_ok());
    let unwritten = |error| failure(folder, "written", &error);
    fs::write(&mark, "Slotwise was writing the tables in this folder.\n").map_err(unwritten)?;
    disk.sync_folder(folder);
    for (done, (path, bytes)) in files.iter().enumerate() {
        if let Err(error) = replace(path, bytes, disk) {
            let restore = |((path, _), old): (&(PathBuf, _), &Option<Vec<u8>>)| match old {
                Some(old) => replace(path, old, disk),
                None => fs::remove_file(path),
            };
            if files[..done]
                .iter()
                .zip(&before)
                .try_for_each(restore)
                .is_ok()
                && was_finished
            {
                fs::remove_file(&mark).ok();
            }
            return Err(failure(path, "written", &error));
        }
    }
    fs::remove_file(&mark).map_err(unwritten)
}

/// Puts the old bytes back if the new ones cannot be written.
fn overwrite(path: &Path, bytes: &[u8], disk: &dyn Disk) -> io::Result<()> {
    let mut file = disk.open(path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        disk.write(&mut file, bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    put(bytes).inspect_err(|_| _ = put(&old))
}

/// What a file held when it was last read or written, to notice that another program has changed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DiskVersion(u64);

impl DiskVersion {
    /// `None` if there is no readable file.
    pub fn of(path: &Path) -> Option<Self> {
        let mut hasher = DefaultHasher::new();
        hasher.write(&read(path).ok()?);
        Some(Self(hasher.finish()))
    }
}
