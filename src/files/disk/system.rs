//! The steps of a save that depend on the system, and that the tests make fail.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

pub trait Disk {
    /// Opens a file that exists, to change it in place.
    fn open(&self, path: &Path) -> io::Result<File> {
        File::options().read(true).write(true).open(path)
    }

    fn rename(&self, draft: &Path, target: &Path) -> io::Result<()> {
        #[cfg(windows)]
        if replace_keeping_access(draft, target) {
            return Ok(());
        }
        fs::rename(draft, target)
    }

    fn write(&self, file: &mut File, bytes: &[u8]) -> io::Result<()> {
        file.write_all(bytes)?;
        file.sync_all()
    }

    /// Gives `draft` the owner, permissions and access list of `old`. Only the superuser can give a file away, and some
    /// shared folders let nobody set permissions.
    fn make_alike(&self, draft: &File, old: &Path) -> io::Result<()> {
        let (was, is) = (fs::metadata(old)?, draft.metadata()?);
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if (is.uid(), is.gid()) != (was.uid(), was.gid()) {
                fchown(draft, Some(was.uid()), Some(was.gid()))?;
            }
        }
        if is.permissions() != was.permissions() {
            draft.set_permissions(was.permissions())?;
        }
        #[cfg(unix)]
        copy_attributes(old, draft)?;
        Ok(())
    }

    /// Makes a rename outlast a power cut. Not every system can, and the file is whole either way.
    fn sync_folder(&self, folder: &Path) {
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
    }
}

pub struct System;

impl Disk for System {}

/// Access lists are among a file's extended attributes. The draft may have been given one by its folder.
#[cfg(unix)]
fn copy_attributes(old: &Path, draft: &File) -> io::Result<()> {
    use xattr::FileExt;
    // Not every file system has any.
    let names = [xattr::list(old), draft.list_xattr()];
    for name in names.into_iter().flatten().flatten() {
        match xattr::get(old, &name)? {
            value if value == draft.get_xattr(&name)? => {}
            Some(value) => draft.set_xattr(&name, &value)?,
            None => draft.remove_xattr(&name)?,
        }
    }
    Ok(())
}

/// Unlike a rename, this keeps the access list of `target`. Where it fails, the draft is still there to be renamed.
#[cfg(windows)]
#[allow(unsafe_code)]
fn replace_keeping_access(draft: &Path, target: &Path) -> bool {
    use std::os::windows::ffi::OsStrExt;
    use std::ptr::null;
    use windows_sys::Win32::Storage::FileSystem::ReplaceFileW;
    let [draft, target] =
        [draft, target].map(|path| Vec::from_iter(path.as_os_str().encode_wide().chain([0])));
    // SAFETY: both names end in a zero and outlive the call, and the other pointers may be null.
    unsafe { ReplaceFileW(target.as_ptr(), draft.as_ptr(), null(), 0, null(), null()) != 0 }
}
