//! Expands `*` and `?` in paths, which the shells of Windows leave to the program.

use std::path::{Path, PathBuf};

use wildmatch::WildMatch;

use crate::system;

/// As in a Unix shell, a pattern that matches nothing stays as it is.
pub fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    let expand = |path: &PathBuf| {
        let is_pattern = system::is_windows() && has_wildcard(&path.to_string_lossy());
        let found = if is_pattern { matches(path) } else { Vec::new() };
        if found.is_empty() { vec![path.clone()] } else { found }
    };
    paths.iter().flat_map(expand).collect()
}

fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?'])
}

fn matches(pattern: &Path) -> Vec<PathBuf> {
    let mut found = vec![PathBuf::new()];
    for part in pattern {
        let step = |folder: &PathBuf| match part.to_str().filter(|part| has_wildcard(part)) {
            Some(part) => matches_in(folder, part),
            None => vec![folder.join(part)],
        };
        found = found.iter().flat_map(step).collect();
    }
    found.retain(|path| system::metadata(path).is_ok());
    found.sort();
    found
}

fn matches_in(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let matcher = WildMatch::new_case_insensitive(pattern);
    let fits =
        |name: &str| matcher.matches(name) && (pattern.starts_with('.') || !name.starts_with('.'));
    let names =
        system::list(&Path::new(".").join(folder)).into_iter().flatten().map(|(name, _)| name);
    names.filter(|name| fits(&name.to_string_lossy())).map(|name| folder.join(name)).collect()
}
