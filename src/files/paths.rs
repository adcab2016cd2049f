//! Paths as people write them.

use std::path::{Path, PathBuf};

/// The whole path of a file, without links, to show and to remember.
pub fn full_path(path: &Path) -> PathBuf {
    // Some network drives cannot say where a path leads.
    let full = path
        .canonicalize()
        .or_else(|_| std::path::absolute(path))
        .unwrap_or_else(|_| path.to_owned());
    full.to_str().and_then(ordinary).map_or(full, PathBuf::from)
}

/// What Windows means by a verbatim path to a drive or a network folder, such as `canonicalize` gives.
fn ordinary(verbatim: &str) -> Option<String> {
    let rest = verbatim.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.get(1..3) == Some(r":\")).then(|| rest.to_owned()),
    }
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.exists() && full_path(a) == full_path(b)
}

/// The file's ending, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .map(|ending| ending.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verbatim_path_becomes_the_one_that_people_write() {
        for (verbatim, expected) in [
            (r"\\?\C:\Plans\day.ron", Some(r"C:\Plans\day.ron")),
            (r"\\?\UNC\ops\gates\day.ron", Some(r"\\ops\gates\day.ron")),
            // A volume without a letter has no other name.
            (r"\\?\Volume{26a21bda}\day.ron", None),
            (r"\\ops\gates\day.ron", None),
            ("/plans/day.ron", None),
        ] {
            assert_eq!(ordinary(verbatim).as_deref(), expected);
        }
    }

    #[test]
    fn a_path_that_cannot_be_followed_is_still_made_whole() {
        let full = full_path(Path::new("no such file.ron"));
        assert!(full.is_absolute() && full.ends_with("no such file.ron"));
    }
}
