//! Paths as URLs.

use std::path::Path;

use crate::tooling::commands::{map_url, specifier};

use super::paths::absolute;

/// The URL that leads from the file `from` to the file `to`, for a source map.
pub fn relative_url(from: &Path, to: &Path) -> String {
    map_url(&relative_specifier(from, to))
}

/// The same for an `import`.
pub fn relative_specifier(from: &Path, to: &Path) -> String {
    let (from, to) = (absolute(from), absolute(to));
    // On Windows there is no way from one drive to another.
    let shares_root = from.components().next() == to.components().next();
    match pathdiff::diff_paths(&to, from.parent().unwrap_or(&from)).filter(|_| shares_root) {
        Some(path) => {
            let parts: Vec<_> = path.iter().map(|part| part.as_encoded_bytes()).collect();
            specifier(&parts.join(&b'/'))
        }
        None => file_url(&to),
    }
}

pub fn file_url(path: &Path) -> String {
    let path = absolute(path);
    url::Url::from_file_path(&path).map_or_else(|()| path.display().to_string(), String::from)
}
