//! Reading within the size limit, and writing so that a failure never damages the old file.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::path::Path;

use super::error::{Error, Problem};
use super::limits;

pub fn read(path: &Path) -> Result<Vec<u8>, Problem> {
    let fail = |error: io::Error| Problem::new(path.display(), format!("cannot be read: {error}"));
    let file = File::open(path).map_err(fail)?;
    let mut bytes = Vec::new();
    let declared = file.metadata().map_err(fail)?.len();
    if declared > limits::BYTES
        || file.take(limits::BYTES + 1).read_to_end(&mut bytes).map_err(fail)? as u64 > limits::BYTES
    {
        return Err(Problem::new(path.display(), limits::too_many_bytes()));
    }
    Ok(bytes)
}

/// Writes beside `path`, flushes to the disk and renames, so `path` holds the old bytes or the new ones, never a part.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, |file| file.write_all(bytes))
        .map_err(|error| Problem::new(path.display(), format!("cannot be written: {error}")).into())
}

fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // Through a link, the file that it points to is replaced and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        // A pipe or a device cannot be replaced, only written to.
        Some(old) if !old.is_file() => return fill(&mut File::options().write(true).open(&target)?),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().prefix(".slotwise-").make_in(folder, |draft| File::create_new(draft))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|failed| failed.error)
}

/// What a file held when it was last read or written, to notice that another program has changed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    use super::*;

    #[test]
    fn a_full_disk_in_mid_save_leaves_the_old_file_whole_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("day.ron");
        write_atomically(&path, b"old").unwrap();
        let failed = replace(&path, |file| {
            file.write_all(b"half of the n")?;
            assert_eq!(fs::read(&path)?, b"old", "a kill at this moment finds the old file");
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(failed.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
