//! Imports point one way: between the top-level folders of `src`, and between those of `src/app`.

use std::fs;
use std::path::Path;

/// Each module, and the others beside it that it may name.
type Layers = &'static [(&'static str, &'static [&'static str])];

const CRATE: Layers = &[
    ("model", &[]),
    ("generate", &["model"]),
    ("solve", &["model"]),
    ("stress", &["model"]),
    ("files", &["model", "stress"]),
    ("library", &["model", "solve", "files"]),
    ("app", &["model", "generate", "solve", "stress", "files"]),
    (
        "cli",
        &["model", "generate", "solve", "stress", "files", "app"],
    ),
    ("bench", &["model", "generate", "solve", "app"]),
    ("lib", &[]),
    ("main", &[]),
];

const APP: Layers = &[
    ("edit", &[]),
    ("background", &[]),
    ("state", &["edit", "background"]),
    ("storage", &["state"]),
    ("command", &["edit", "background", "state", "storage"]),
    (
        "draw",
        &["edit", "background", "state", "storage", "command"],
    ),
    (
        "update",
        &["edit", "background", "state", "storage", "command", "draw"],
    ),
    ("bench", &["background", "state", "command", "App"]),
];

/// The module path and the code of each file below `folder`, without its tests, which may use any layer.
fn modules(folder: &Path, parent: &[String], found: &mut Vec<(Vec<String>, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        if name == "tests" {
            continue;
        }
        let mut module = parent.to_vec();
        if name != "mod" {
            module.push(name);
        }
        if path.is_dir() {
            modules(&path, &module, found);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            found.push((module, fs::read_to_string(&path).unwrap()));
        }
    }
}

/// Every path in `code` that begins with `crate` or `super`, from the root of the crate.
fn paths(module: &[String], code: &str) -> Vec<Vec<String>> {
    let lines = code.lines().take_while(|line| *line != "mod tests {");
    let code = lines
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n");
    let mut paths = Vec::new();
    for word in code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
        if !word.starts_with("crate::") && !word.starts_with("super::") {
            continue;
        }
        let mut path = module.to_vec();
        for segment in word.split("::") {
            match segment {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                // Before a brace it is empty, which is no layer's name: each layer needs a `use` of its own.
                name => path.push(name.to_owned()),
            }
        }
        paths.push(path);
    }
    paths
}

/// The paths in `code` that lead from one of the `layers` below `root` to one that it may not name.
fn wrong_ways(root: &[String], layers: Layers, module: &[String], code: &str) -> Vec<String> {
    let layer_of = |path: &[String]| path.strip_prefix(root)?.first().cloned();
    let Some(own) = layer_of(module) else {
        return Vec::new();
    };
    let Some((_, allowed)) = layers.iter().find(|(name, _)| *name == own) else {
        return vec![format!("{own} is not listed as a layer")];
    };
    let mut wrong = Vec::new();
    for path in paths(module, code) {
        if layer_of(&path).is_some_and(|other| other != own && !allowed.contains(&other.as_str())) {
            wrong.push(format!("{} names {}", module.join("::"), path.join("::")));
        }
    }
    wrong
}

#[test]
fn imports_point_one_way() {
    let mut found = Vec::new();
    modules(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut found,
    );
    let mut wrong = Vec::new();
    for (module, code) in &found {
        wrong.extend(wrong_ways(&[], CRATE, module, code));
        wrong.extend(wrong_ways(&["app".to_owned()], APP, module, code));
    }
    assert!(found.len() > 100 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_import_the_wrong_way_is_found() {
    let module = ["app", "state", "session"].map(str::to_owned);
    let count = |code| wrong_ways(&module[..1], APP, &module, code).len();
    assert_eq!(
        count("use super::tab::Tab; use crate::app::edit::{Cell, Edit};"),
        0
    );
    for code in [
        "use crate::app::draw::theme;",
        "use super::super::App;",
        "use crate::app::{draw, edit};",
    ] {
        assert_eq!(count(code), 1, "{code}");
    }
}
