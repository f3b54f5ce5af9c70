//! WebAssembly's `Path` knows only `/`. So on Windows, `C:\x\y` is `/C:/x/y` in here, and
//! `\\server\share\y` is `/\\server\share/y`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::calls::{ask, attempt};
use super::is_windows;

pub fn path(spelling: impl Into<OsString>) -> PathBuf {
    let spelling: OsString = spelling.into();
    if !is_windows() {
        return spelling.into();
    }
    let text = spelling.to_string_lossy().replace('\\', "/");
    let text = text.strip_prefix("//?/").filter(|rest| has_drive(rest)).unwrap_or(&text);
    match text.strip_prefix("//") {
        Some(rest) => format!(r"/\\{}", rest.replacen('/', r"\", 1)).into(),
        None if has_drive(text) => {
            format!("/{}{}", text[..1].to_ascii_uppercase(), &text[1..]).into()
        }
        None => text.into(),
    }
}

pub fn spelling(path: &Path) -> OsString {
    spelt(path).into()
}

pub(super) fn spelt(path: &Path) -> String {
    let text = path.to_string_lossy();
    match text.strip_prefix('/') {
        _ if !is_windows() => text.into(),
        Some(drive) if has_drive(&format!("{drive}/")) && drive.len() == 2 => format!(r"{drive}\"),
        Some(rest) if has_drive(rest) || rest.starts_with('\\') => rest.replace('/', r"\"),
        _ => text.replace('/', r"\"),
    }
}

fn has_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}

pub fn url_of(absolute: &Path) -> String {
    ask("urlOf", json!([spelt(absolute)]))
}

pub fn path_of_url(url: &str) -> Option<PathBuf> {
    attempt::<String>("pathOfUrl", json!([url])).ok().map(path)
}
