//! Imports run one way, as the picture in docs/architecture.md shows.

use crate::support::{files_in, root};

/// From the bottom up. Each uses only those on earlier levels.
const LEVELS: [&[&str]; 13] = [
    &["source"],
    &["js"],
    &["egg", "seqalt"],
    &["pipeline", "compile", "syntax_tree"],
    &["editor", "verdict"],
    &["grading"],
    &["lsp", "system", "reference"],
    &["terminal"],
    &["files"],
    &["runner"],
    &["differential", "playground", "repl"],
    &["commands"],
    &["wasm"],
];

/// Each file of a folder in `src`, without its comments.
fn code_of(folder: &str) -> Vec<(String, String)> {
    let folder = root().join("src").join(folder);
    let mut files = if folder.is_dir() { files_in(&folder) } else { Vec::new() };
    files.retain(|file| file.extension().is_some_and(|it| it == "rs"));
    let code =
        |text: String| text.lines().filter(|it| !it.trim_start().starts_with("//")).collect();
    files
        .iter()
        .map(|it| (it.display().to_string(), code(std::fs::read_to_string(it).unwrap())))
        .collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    for (level, layers) in LEVELS.iter().enumerate() {
        let above = LEVELS[level..].concat();
        for (layer, (file, code)) in
            layers.iter().flat_map(|it| code_of(it).into_iter().map(move |file| (it, file)))
        {
            for path in code.split("crate::").skip(1) {
                let names =
                    path.strip_prefix('{').and_then(|list| list.split('}').next()).unwrap_or(path);
                let mut used = names.split(", ").take(if path.starts_with('{') { 99 } else { 1 });
                let first = |name: &str| {
                    name.trim()
                        .split(|c: char| !c.is_alphanumeric() && c != '_')
                        .next()
                        .unwrap()
                        .to_owned()
                };
                assert!(
                    used.all(|name| first(name) == *layer || !above.contains(&&*first(name))),
                    "{file} uses crate::{names}"
                );
            }
        }
    }
}

#[test]
fn seqalt_is_reached_only_through_the_pipeline() {
    for layer in LEVELS.concat().into_iter().filter(|&layer| layer != "seqalt") {
        for (file, code) in code_of(layer) {
            assert!(!code.contains("crate::seqalt"), "{file}");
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
    for layer in LEVELS.concat().into_iter().filter(|&layer| layer != "system") {
        for (file, code) in code_of(layer) {
            assert!(!banned.iter().any(|it| code.contains(it)), "{file}");
        }
    }
}
