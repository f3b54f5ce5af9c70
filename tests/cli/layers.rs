//! Imports run one way, as the picture in docs/architecture.md shows.

use crate::support::{files_in, root, with_slashes};

/// Each part of `src`, from the bottom up, with all those that it may use. A folder's name stands for
/// everything in it.
const LAYERS: [(&str, &str); 17] = [
    ("runtime", ""),
    ("compiler/source", ""),
    ("compiler/js", "compiler/source"),
    ("compiler/imports", "compiler/js compiler/source"),
    ("compiler/options", "compiler/imports compiler/js compiler/source"),
    ("compiler/egg", "compiler/options compiler/imports compiler/js compiler/source"),
    ("compiler/seqalt", "compiler/options compiler/imports compiler/js compiler/source"),
    ("compiler/page", "compiler/imports compiler/js compiler/source runtime"),
    ("compiler", "runtime"),
    ("tools/editor", "compiler"),
    ("tools/runs", "compiler"),
    ("tools/grading", "tools/runs compiler"),
    ("tools", "compiler runtime"),
    ("system", "tools/runs compiler runtime"),
    ("commands", "system tools compiler"),
    ("wasm", "commands system tools compiler"),
    ("main", ""),
];

/// What `lib.rs` offers under a name of its own. All are from the compiler.
const PUBLIC_NAMES: [&str; 6] =
    ["compile", "syntax_tree", "Format", "Options", "Language", "Source"];

struct File {
    /// From `src`.
    path: String,
    /// Without its comments.
    code: String,
}

/// Every Rust file of `src` but `lib.rs` and the test of the tour, which stand above all layers.
fn rust_files() -> Vec<File> {
    let src = root().join("src");
    let mut files = Vec::new();
    for file in files_in(&src) {
        let path = file.strip_prefix(&src).unwrap();
        if path.extension().is_none_or(|ending| ending != "rs")
            || path == "lib.rs"
            || path.ends_with("tour.rs")
        {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        files.push(File { path: with_slashes(path), code: lines.join("\n") });
    }
    files
}

/// Each path that starts at the crate's root, with slashes. A group in braces gives one for each member.
fn paths_from_root(code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut prefixes, mut path) = (Vec::new(), String::new());
        for character in rest.replace("::", "/").chars().take(1000) {
            match (character, prefixes.last()) {
                ('{', _) if path.is_empty() || path.ends_with('/') => prefixes.push(path.clone()),
                (',' | '}', Some(prefix)) => {
                    if path != *prefix {
                        paths.push(std::mem::replace(&mut path, String::clone(prefix)));
                    }
                    if character == '}' {
                        prefixes.pop();
                        path = prefixes.last().cloned().unwrap_or_default();
                    }
                }
                (' ' | '\n', Some(_)) => {}
                _ if character.is_alphanumeric() || "_/".contains(character) => {
                    path.push(character)
                }
                _ => break,
            }
        }
        paths.extend((!path.is_empty()).then_some(path));
    }
    paths
}

fn is_in(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '.']))
}

#[test]
fn every_way_to_write_a_path_is_found() {
    for (code, expected) in [
        ("use crate::a::b;", "a/b"),
        ("use crate::{a, b};", "a b"),
        ("use crate::{a::{x, y}, b::z, c};", "a/x a/y b/z c"),
        ("use crate::{\n    a,\n    b::{x},\n};", "a b/x"),
        ("crate::a::f(crate::b::G)", "a/f b/G"),
    ] {
        assert_eq!(paths_from_root(code).join(" "), expected, "{code}");
    }
}

#[test]
fn each_layer_uses_only_those_listed_for_it() {
    for File { path, code } in rust_files() {
        let layer = LAYERS.iter().find(|(name, _)| is_in(&path, name));
        let (own, allowed) = layer.unwrap_or_else(|| panic!("{path} is in no layer"));
        for used in paths_from_root(&code) {
            let used =
                if PUBLIC_NAMES.iter().any(|name| is_in(&used, name)) { "compiler" } else { &used };
            let is_allowed =
                allowed.split_whitespace().chain([*own]).any(|folder| is_in(used, folder));
            assert!(is_allowed, "{path} uses {used}");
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
    for File { path, code } in rust_files() {
        if !is_in(&path, "system") && !is_in(&path, "main") {
            // A table of tests may ask Node for facts.
            let code = code.split("mod tests {").next().unwrap();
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
