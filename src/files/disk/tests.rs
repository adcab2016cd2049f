use std::cell::{Cell, RefCell};

use super::*;

/// A disk on which the write of this number, counted from 1, stops halfway.
#[derive(Default)]
struct Troubled {
    path: PathBuf,
    fails_at: usize,
    /// As where the file is another's, or the file system has no chmod.
    denies_owner: bool,
    denies_rename: bool,
    /// Whether another program holds the file.
    is_held: bool,
    /// How many renames find a scanner holding the draft.
    scans: Cell<usize>,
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
        if self.scans.replace(self.scans.get().saturating_sub(1)) > 0 {
            return Err(io::ErrorKind::ResourceBusy.into());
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

    fn make_alike(&self, _: &File, _: &Path) -> io::Result<()> {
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

#[test]
fn a_new_file_waits_for_a_scanner_to_let_go_of_its_draft() {
    let (_folder, path, disk) = old_file();
    disk.scans.set(2);
    replace(&path.with_file_name("new.ron"), b"new", &disk).unwrap();
    assert_eq!(fs::read(path.with_file_name("new.ron")).unwrap(), b"new");
}

#[test]
fn a_save_clears_away_the_drafts_that_a_kill_has_left() {
    let (_folder, path, _) = old_file();
    let left = |name: &str| {
        new_draft(&path.with_file_name(name))
            .unwrap()
            .keep()
            .unwrap()
    };
    let [own, recent, ancient] = ["day.ron", "other.ron", "other.ron"].map(left);
    ancient
        .0
        .set_modified(std::time::SystemTime::now() - 2 * ABANDONED)
        .unwrap();
    write_atomically(&path, b"new").unwrap();
    assert_eq!(
        [own, recent, ancient].map(|(_, draft)| draft.exists()),
        [false, true, false]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_save_keeps_the_access_list() {
    const NAME: &str = "system.posix_acl_access";
    let (_folder, path, _) = old_file();
    // Version 2, and then a tag, the rights and an id for the owner, user 4321, the group, the mask and all others.
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, id) in [
        (1u16, 6u16, !0),
        (2, 6, 4321u32),
        (4, 4, !0),
        (16, 6, !0),
        (32, 0, !0),
    ] {
        list.extend(
            [
                &tag.to_le_bytes()[..],
                &rights.to_le_bytes(),
                &id.to_le_bytes(),
            ]
            .concat(),
        );
    }
    // On a file system without such lists, there is none before or after.
    let before = xattr::set(&path, NAME, &list).ok().map(|()| list);
    write_atomically(&path, b"new").unwrap();
    assert_eq!(xattr::get(&path, NAME).ok().flatten(), before);
}

#[test]
fn tables_that_fail_halfway_are_put_back_and_a_kill_is_noticed() {
    let (_folder, path, mut disk) = old_file();
    let folder = path.parent().unwrap();
    let files =
        ["day.ron", "jobs.csv", "machines.csv"].map(|name| (folder.join(name), b"new".to_vec()));
    disk.fails_at = 3;
    assert!(
        replace_all(folder, &files, &disk)
            .unwrap_err()
            .to_string()
            .contains("machines.csv")
    );
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);

    struct Killed;
    impl Disk for Killed {
        fn rename(&self, draft: &Path, target: &Path) -> io::Result<()> {
            assert!(!target.ends_with("machines.csv"), "the kill");
            System.rename(draft, target)
        }
    }
    assert!(std::panic::catch_unwind(|| replace_all(folder, &files, &Killed)).is_err());
    let refusal = crate::load(folder, &Default::default()).unwrap_err();
    assert!(refusal.to_string().contains("was cut off"), "{refusal}");
    write_together(folder, &files).unwrap();
    assert!(check_finished(folder).is_ok());
}
