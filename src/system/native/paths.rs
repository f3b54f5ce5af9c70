//! Paths as the system spells them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use url::Url;

/// A path that a person or another program has spelt.
pub fn path(spelling: impl Into<OsString>) -> PathBuf {
    spelling.into().into()
}

/// The way back.
pub fn spelling(path: &Path) -> OsString {
    path.into()
}

pub fn url_of(absolute: &Path) -> String {
    Url::from_file_path(absolute).map_or_else(|()| absolute.display().to_string(), String::from)
}

pub fn path_of_url(url: &str) -> Option<PathBuf> {
    Url::parse(url).ok()?.to_file_path().ok()
}
