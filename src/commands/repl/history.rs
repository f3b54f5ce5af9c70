//! The entries of earlier sessions, in `~/.eggc_history`.
//!
//! The file starts with the line `#V2`, and has one entry to a line, with `\n` and `\\` as escapes.
//! Without that first line there are no escapes. It is a convenience: the REPL works without it.

use std::path::PathBuf;

use crate::system::files::paths::is_file;
use crate::system::files::replace::replace_all;
use crate::system::{self, Access};

const HEADER: &str = "#V2\n";
const MOST_ENTRIES: usize = 100;

fn file() -> Option<PathBuf> {
    Some(system::home()?.join(".eggc_history"))
}

/// The latest entry is last.
pub fn load() -> Vec<String> {
    let bytes = file().and_then(|file| system::read(&file, usize::MAX).ok()).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let unescaped = |line: &str| {
        line.split(r"\\").map(|it| it.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\")
    };
    match text.strip_prefix(HEADER) {
        Some(rest) => rest.lines().map(unescaped).collect(),
        None => text.lines().map(Into::into).collect(),
    }
}

/// The file is read again first, since another REPL may have added to it.
pub fn add(entry: &str) {
    let (Some(file), mut entries) = (file(), load()) else { return };
    entries.push(entry.into());
    entries.dedup();
    let kept = &entries[entries.len().saturating_sub(MOST_ENTRIES)..];
    let lines: String =
        kept.iter().map(|it| it.replace('\\', r"\\").replace('\n', r"\n") + "\n").collect();
    if !is_file(&file) {
        _ = system::create(&file, &[], Access::Private);
    }
    _ = replace_all(&[(&file, format!("{HEADER}{lines}"))]);
}
