//! What Tab offers: bound names, special forms and commands, and file names after `:load`.

use std::path::{Path, PathBuf};

use super::COMMANDS;
use crate::compiler::egg::forms::SPECIAL_FORMS;
use crate::compiler::source::diagnostic::harmless;
use crate::system;
use crate::system::files::paths::{is_folder, kind_of};

/// Where the last word of the line starts, and what could stand there.
pub fn complete(line: &str, names: &[String]) -> (usize, Vec<String>) {
    let (prefix, mut words) = match line.strip_prefix(":load ") {
        Some(path) => files(path.trim_start()),
        None => {
            let is_separator = |c: char| c.is_whitespace() || "(),#\"".contains(c);
            let prefix = line.rsplit(is_separator).next().unwrap_or_default();
            let commands = COMMANDS.into_iter().filter(|_| prefix == line);
            let words = names.iter().map(String::as_str).chain(SPECIAL_FORMS).chain(commands);
            (prefix, words.map(Into::into).collect())
        }
    };
    words.retain(|word| word.starts_with(prefix) && harmless(word) == *word);
    words.sort_unstable();
    words.dedup();
    (line.len() - prefix.len(), words)
}

/// The last part of a path, and the names beside it.
fn files(path: &str) -> (&str, Vec<String>) {
    let is_separator = |c| c == '/' || (c == '\\' && system::is_windows());
    let prefix =
        path.trim_start_matches(['"', '\'']).rsplit(is_separator).next().unwrap_or_default();
    let folder = Path::new(".").join(typed_path(&path[..path.len() - prefix.len()]));
    let names = system::list(&folder).into_iter().flatten().map(|(name, _)| {
        format!("{}{}", name.display(), if is_folder(&folder.join(&name)) { "/" } else { "" })
    });
    (prefix, names.collect())
}

/// The file that `:load` means. Its name may be plain, or quoted and escaped as for a shell.
pub fn typed_path(text: &str) -> PathBuf {
    let path = system::path(match text.chars().next() {
        _ if kind_of(&system::path(text)).is_some() => return system::path(text),
        Some('\'') => text[1..].strip_suffix('\'').unwrap_or(&text[1..]).into(),
        Some('"') => unescaped(text[1..].strip_suffix('"').unwrap_or(&text[1..])),
        _ => unescaped(text),
    });
    match (path.strip_prefix("~"), system::home()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}

/// As in an `#import` line, a backslash can part folders. Outside Windows it can also escape a mark.
fn unescaped(text: &str) -> String {
    if system::is_windows() {
        return text.into();
    }
    let (mut path, mut rest) = (String::new(), text.chars().peekable());
    while let Some(c) = rest.next() {
        let is_mark = |&next: &char| !next.is_alphanumeric() && !"._-".contains(next);
        path.push(if c == '\\' { rest.next_if(is_mark).unwrap_or('/') } else { c });
    }
    path
}
