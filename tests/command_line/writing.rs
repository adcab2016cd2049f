//! The files that a command writes, when something is in its way.

use std::fs;
use std::process::Stdio;

use crate::program::Folder;

fn solve_with_output(folder: &Folder, output: impl Into<Stdio>) -> Option<i32> {
    folder
        .command("solve day --out plan.csv")
        .stdout(output)
        .stderr(Stdio::null())
        .status()
        .unwrap()
        .code()
}

fn make_read_only(folder: &Folder, name: &str) {
    let path = folder.0.path().join(name);
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
}

#[test]
fn the_plan_is_written_though_the_reader_of_the_output_has_gone() {
    let (folder, (reader, writer)) = (Folder::new(), std::io::pipe().unwrap());
    drop(reader);
    assert_eq!(solve_with_output(&folder, writer), Some(0));
    assert!(folder.read("plan.csv").contains("G1"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_plan_is_written_though_the_output_fails() {
    let folder = Folder::new();
    let full = fs::File::create("/dev/full").unwrap();
    assert_eq!(solve_with_output(&folder, full), Some(2));
    assert!(folder.read("plan.csv").contains("G1"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_cannot_be_written_costs_neither_the_others_nor_the_summary() {
    let folder = Folder::new();
    for name in ["a.csv", "b.csv"] {
        std::os::unix::fs::symlink("/dev/full", folder.0.path().join(name)).unwrap();
    }
    let ran = folder.run("solve day --out a.csv --out plan.csv --out b.csv");
    assert_eq!(ran.status, 2);
    assert!(ran.errors.contains("a.csv") && ran.errors.contains("b.csv"));
    assert!(ran.out.contains("G1") && folder.read("plan.csv").contains("G1"));
}

#[test]
fn a_file_that_is_known_to_be_closed_to_us_is_refused_before_solving() {
    let folder = Folder::new();
    folder.write("plan.csv", "old");
    make_read_only(&folder, "plan.csv");
    folder.assert_refuses("solve day --out plan.csv", "read-only");
    folder.assert_refuses("solve day --out gone/plan.csv", "there is no folder gone");
    folder.assert_refuses("solve day --out plan.csv/plan.csv", "there is no folder");
    if cfg!(target_os = "linux") {
        folder.assert_refuses("solve day --out /proc/plan.csv", "cannot be written");
    }
}

#[test]
fn a_folder_of_tables_is_never_left_half_new() {
    for held in ["jobs", "machines", "settings"] {
        let folder = Folder::new();
        let names = ["jobs", "machines", "settings"].map(|name| format!("copy/{name}.csv"));
        for name in &names {
            folder.write(name, "old");
        }
        make_read_only(&folder, &format!("copy/{held}.csv"));
        assert_eq!(folder.run("convert day copy").status, 2);
        assert_eq!(names.map(|name| folder.read(&name)), ["old"; 3]);
    }
}
