//! Reading within the size limit, and writing so that a failure never damages the old file.

use std::fs::{self, File, Metadata};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::{Diagnostic, Error};
use super::limits;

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
/// On Unix the file keeps its owner, group and permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    Ok(replace(path, bytes, &System).map_err(|error| failure(path, "written", &error))?)
}

/// Refuses a file that is read-only or that another program holds, before any work is done for it.
pub fn check_writable(path: &Path) -> Result<(), Diagnostic> {
    check_free(path, &System).map_err(|error| failure(path, "written", &error))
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

/// The steps of a save that depend on the system, and that the tests make fail.
trait Disk {
    /// Opens a file that exists, to change it in place.
    fn open(&self, path: &Path) -> io::Result<File> {
        File::options().read(true).write(true).open(path)
    }

    fn rename(&self, draft: &Path, target: &Path) -> io::Result<()> {
        fs::rename(draft, target)
    }

    fn write(&self, file: &mut File, bytes: &[u8]) -> io::Result<()> {
        file.write_all(bytes)?;
        file.sync_all()
    }

    /// Gives `draft` the owner and group of `old`, which only the superuser can always do.
    fn give_owner(&self, draft: &File, old: &Metadata) -> io::Result<()> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let new = draft.metadata()?;
            if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
                fchown(draft, Some(old.uid()), Some(old.gid()))?;
            }
        }
        #[cfg(not(unix))]
        let _ = (draft, old);
        Ok(())
    }

    /// Makes a rename outlast a power cut. Not every system can, and the file is whole either way.
    fn sync_folder(&self, folder: &Path) {
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
    }
}

struct System;

impl Disk for System {}

fn check_free(path: &Path, disk: &dyn Disk) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Ok(()),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        // For any other refusal, a rename may still be allowed.
        Ok(old) if old.is_file() => disk.open(path).err().filter(is_in_use).map_or(Ok(()), Err),
        _ => Ok(()),
    }
}

fn replace(path: &Path, bytes: &[u8], disk: &dyn Disk) -> io::Result<()> {
    // Through a link, the file that it points to is replaced and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    check_free(&target, disk)?;
    let old = fs::metadata(&target).ok();
    // A pipe or a device cannot be replaced, only written to.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().write(true).open(&target)?.write_all(bytes);
    }
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".slotwise-")
        .make_in(folder, |draft| File::create_new(draft))?;
    let mut has_owner = true;
    if let Some(old) = &old {
        has_owner = disk.give_owner(draft.as_file(), old).is_ok();
        draft.as_file().set_permissions(old.permissions())?;
    }
    disk.write(draft.as_file_mut(), bytes)?;
    // Closed first, since some shared folders do not rename an open file.
    let mut draft = draft.into_temp_path();
    if has_owner {
        match disk.rename(&draft, &target) {
            Ok(()) => {
                draft.disable_cleanup(true);
                disk.sync_folder(folder);
                return Ok(());
            }
            Err(error)
                if old.is_some()
                    && (error.kind() == io::ErrorKind::PermissionDenied || is_in_use(&error)) => {}
            Err(error) => return Err(error),
        }
    }
    // Someone else's file stays theirs only if it is written in place, and a shared folder may let a file be changed
    // but not replaced. Until that is done, the draft is a whole copy.
    disk.sync_folder(folder);
    overwrite(&target, bytes, disk)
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

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};
    use std::path::PathBuf;

    use super::*;

    /// A disk on which the write of this number, counted from 1, stops halfway.
    #[derive(Default)]
    struct Troubled {
        path: PathBuf,
        fails_at: usize,
        denies_owner: bool,
        denies_rename: bool,
        /// Whether another program holds the file.
        is_held: bool,
        writes: Cell<usize>,
        /// What the file held when the folder was synced.
        synced: RefCell<Option<Vec<u8>>>,
    }

    impl Disk for Troubled {
        fn open(&self, path: &Path) -> io::Result<File> {
            if self.is_held {
                return Err(io::ErrorKind::ResourceBusy.into());
            }
            System.open(path)
        }

        fn rename(&self, draft: &Path, target: &Path) -> io::Result<()> {
            if self.denies_rename || self.is_held {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            System.rename(draft, target)
        }

        fn write(&self, file: &mut File, bytes: &[u8]) -> io::Result<()> {
            self.writes.update(|writes| writes + 1);
            if self.writes.get() == 1 {
                assert_eq!(
                    fs::read(&self.path)?,
                    b"old",
                    "a kill at this moment finds the old file"
                );
            }
            if self.writes.get() != self.fails_at {
                return file.write_all(bytes);
            }
            file.write_all(&bytes[..bytes.len() / 2])?;
            Err(io::ErrorKind::StorageFull.into())
        }

        fn give_owner(&self, _: &File, _: &Metadata) -> io::Result<()> {
            if self.denies_owner {
                Err(io::ErrorKind::PermissionDenied.into())
            } else {
                Ok(())
            }
        }

        fn sync_folder(&self, folder: &Path) {
            assert_eq!(Some(folder), self.path.parent());
            self.synced.replace(fs::read(&self.path).ok());
        }
    }

    /// A file, and a disk for it that has no trouble yet.
    fn old_file() -> (tempfile::TempDir, PathBuf, Troubled) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().canonicalize().unwrap().join("day.ron");
        write_atomically(&path, b"old").unwrap();
        let disk = Troubled {
            path: path.clone(),
            ..Troubled::default()
        };
        (folder, path, disk)
    }

    #[test]
    fn a_full_disk_in_mid_save_leaves_the_old_file_whole_and_no_litter() {
        for (denies_owner, fails_at) in [(false, 1), (true, 1), (true, 2)] {
            let (folder, path, mut disk) = old_file();
            (disk.fails_at, disk.denies_owner) = (fails_at, denies_owner);
            assert_eq!(
                replace(&path, b"the new text", &disk).unwrap_err().kind(),
                io::ErrorKind::StorageFull
            );
            assert_eq!(fs::read(&path).unwrap(), b"old");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }

    #[test]
    fn a_file_that_a_spreadsheet_holds_stays_whole_and_the_message_says_why() {
        let (folder, path, mut disk) = old_file();
        disk.is_held = true;
        let error = replace(&path, b"new", &disk).unwrap_err();
        let message = failure(&path, "written", &error).to_string();
        assert!(
            message.contains("day.ron") && message.contains("a spreadsheet, has it open"),
            "{message}"
        );
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_folder_that_lets_no_file_be_replaced_has_it_changed_in_place() {
        let (folder, path, mut disk) = old_file();
        disk.denies_rename = true;
        replace(&path, b"n", &disk).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"n");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn the_folder_is_synced_after_the_rename() {
        let (_folder, path, disk) = old_file();
        replace(&path, b"new", &disk).unwrap();
        assert_eq!(disk.synced.take().unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn a_save_keeps_the_owner_and_the_group() {
        use std::os::unix::fs::{MetadataExt, chown};
        let (_folder, path, mut disk) = old_file();
        let metadata = || fs::metadata(&path).unwrap();
        // Only the superuser can give a file away. For anyone else, the second half is the case that matters.
        chown(&path, Some(4321), Some(8765)).ok();
        let before = metadata();
        write_atomically(&path, b"old").unwrap();
        assert_eq!(
            (metadata().uid(), metadata().gid()),
            (before.uid(), before.gid())
        );

        let inode = metadata().ino();
        disk.denies_owner = true;
        replace(&path, b"n", &disk).unwrap();
        assert_eq!(
            (metadata().ino(), fs::read(&path).unwrap()),
            (inode, b"n".to_vec())
        );
    }
}
