//! Imports run one way, as the picture in docs/architecture.md shows.

use std::path::Path;

use crate::support::{files_in, root};

/// Each module of `src`, from the bottom up, with all those that it may use.
const LAYERS: [(&str, &str); 21] = [
    ("runtime", ""),
    ("source", ""),
    ("js", "source runtime"),
    ("egg", "js source"),
    ("seqalt", "js source"),
    ("pipeline", "egg seqalt js source"),
    ("editor", "pipeline egg js source"),
    ("runs", "js source"),
    ("grading", "runs js source"),
    ("lsp", "editor pipeline egg js source"),
    ("system", "js source"),
    ("terminal", "system source"),
    ("files", "terminal system source"),
    ("launcher", "files terminal system runs js source runtime"),
    ("imports", "launcher files terminal system js source"),
    ("differential", "launcher files terminal system grading runs pipeline js source"),
    ("playground", "files system grading runs editor pipeline egg js source runtime"),
    ("repl", "launcher files terminal system pipeline egg js source"),
    (
        "commands",
        "repl playground differential imports launcher files terminal system lsp grading runs editor \
         pipeline js source",
    ),
    ("wasm", "commands playground imports system editor pipeline js source"),
    ("main", ""),
];

/// What `lib.rs` offers under a name of its own, and the module that it is really from.
const PUBLIC_NAMES: [(&str, &str); 3] = [
    ("pipeline", "compile syntax_tree"),
    ("js", "Format HostModule Options Output SourceMap"),
    ("source", "Diagnostic Language Source"),
];

struct File {
    /// From `src`.
    path: String,
    module: String,
    /// Without its comments.
    code: String,
}

/// Every Rust file of `src` but `lib.rs`, which stands above all layers.
fn rust_files() -> Vec<File> {
    let src = root().join("src");
    let mut files = Vec::new();
    for file in files_in(&src) {
        let path = file.strip_prefix(&src).unwrap();
        if path.extension().is_none_or(|ending| ending != "rs") || path == "lib.rs" {
            continue;
        }
        let top = Path::new(path.iter().next().unwrap());
        let text = std::fs::read_to_string(&file).unwrap();
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        files.push(File {
            path: path.display().to_string(),
            module: top.file_stem().unwrap().display().to_string(),
            code: lines.join("\n"),
        });
    }
    files
}

/// The first name of each path that starts at the crate's root.
fn names_from_root(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for path in code.split("crate::").skip(1) {
        if !path.starts_with('{') {
            names.push(first_name(path));
            continue;
        }
        let mut depth = 0;
        for (offset, character) in path.char_indices() {
            match character {
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                break;
            }
            if depth == 1 && matches!(character, '{' | ',') {
                names.push(first_name(&path[offset + 1..]));
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

fn first_name(path: &str) -> &str {
    path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

#[test]
fn every_way_to_write_a_path_is_found() {
    for (code, expected) in [
        ("use crate::a::b;", "a"),
        ("use crate::{a, b};", "a b"),
        ("use crate::{a::{x, y}, b::z, c};", "a b c"),
        ("use crate::{\n    a,\n    b::{x},\n};", "a b"),
        ("crate::a::f(crate::b::G)", "a b"),
    ] {
        assert_eq!(names_from_root(code).join(" "), expected, "{code}");
    }
}

#[test]
fn each_layer_uses_only_those_listed_for_it() {
    for File { path, module, code } in rust_files() {
        let layer = LAYERS.iter().find(|(name, _)| *name == module);
        let (_, allowed) = layer.unwrap_or_else(|| panic!("{path} is in no layer"));
        for name in names_from_root(&code) {
            let home = PUBLIC_NAMES.iter().find(|(_, names)| names.split(' ').any(|it| it == name));
            let used = home.map_or(name, |(module, _)| module);
            let is_allowed = used == module || allowed.split_whitespace().any(|it| it == used);
            assert!(is_allowed, "{path} uses crate::{name}");
        }
    }
}

#[test]
fn a_layer_lists_only_those_below_it() {
    for (index, (module, allowed)) in LAYERS.iter().enumerate() {
        for used in allowed.split_whitespace() {
            assert!(LAYERS[..index].iter().any(|(name, _)| *name == used), "{module} lists {used}");
        }
    }
}

#[test]
fn only_one_folder_touches_the_system() {
    let banned = [
        "std::fs",
        "std::process",
        "std::env",
        "std::net",
        "Instant",
        ".is_dir()",
        ".is_file()",
        ".exists()",
    ];
    for File { path, module, code } in rust_files() {
        if module != "system" && module != "main" {
            assert!(!banned.iter().any(|name| code.contains(name)), "{path}");
        }
    }
}

/// No build step has to gather the files first, but for the two that scripts/bundle.js writes.
#[test]
fn each_relative_import_in_the_javascript_names_a_file() {
    let mut count = 0;
    for file in ["src", "packages"].into_iter().flat_map(|folder| files_in(&root().join(folder))) {
        if file.extension().is_none_or(|ending| ending != "js") {
            continue;
        }
        for rest in std::fs::read_to_string(&file).unwrap().split(" from \".").skip(1) {
            let target = file.with_file_name(format!(".{}", rest.split('"').next().unwrap()));
            let is_declared = target.with_extension("d.ts").exists();
            assert!(target.exists() || is_declared, "{} in {}", target.display(), file.display());
            count += 1;
        }
    }
    assert!(count > 50);
}
