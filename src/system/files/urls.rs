//! Paths as URLs.

use std::path::Path;

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use super::paths::absolute;
use crate::system;

/// What would otherwise end a URL's path, or be dropped from it.
const MEANINGFUL: &AsciiSet = &CONTROLS.add(b'#').add(b'%').add(b'?').add(b'\\');

/// What would also end a comment that names a source map.
const UNSAFE_IN_COMMENT: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'<').add(b'>');

/// The URL that leads from the file `from` to the file `to`, in the plain ASCII of a source map.
pub fn relative_url(from: &Path, to: &Path) -> String {
    let specifier = relative_specifier(from, to);
    // A colon would make the first part of a bare path look like a scheme.
    let url = specifier.strip_prefix("./").filter(|bare| !bare.contains(':')).unwrap_or(&specifier);
    percent_encode(url.as_bytes(), UNSAFE_IN_COMMENT).to_string()
}

/// The same for an `import`. It starts with a dot so as not to name a package, and it escapes as
/// little as it can, since bundlers do not decode escapes.
pub fn relative_specifier(from: &Path, to: &Path) -> String {
    let (from, to) = (absolute(from), absolute(to));
    let folder = from.parent().unwrap_or(&from);
    let shared = folder.iter().zip(&to).take_while(|(a, b)| a == b).count();
    // On Windows there is no way from one drive to another. A drive and its root are two parts.
    if system::is_windows() && shared < 2 {
        return file_url(&to);
    }
    let ups = folder.iter().count() - shared;
    let start = if ups == 0 { "./".into() } else { "../".repeat(ups) };
    let parts: Vec<String> =
        to.iter().skip(shared).map(|it| escaped(it.as_encoded_bytes())).collect();
    start + &parts.join("/")
}

fn escaped(name: &[u8]) -> String {
    let escape = |bytes: &[u8]| percent_encode(bytes, MEANINGFUL).to_string();
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        text.extend(
            chunk.valid().chars().map(|c| if c.is_ascii() { escape(&[c as u8]) } else { c.into() }),
        );
        text += &escape(chunk.invalid());
    }
    text
}

pub fn file_url(path: &Path) -> String {
    system::url_of(&absolute(path))
}
