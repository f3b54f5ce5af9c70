//! Paths as URLs.

use std::path::{Component, Path};

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use super::input::absolute;

/// What would otherwise end a URL's path, or be dropped from it.
const MEANINGFUL: &AsciiSet = &CONTROLS.add(b'#').add(b'%').add(b'?').add(b'\\');

/// What would also end a comment that names a source map.
const UNSAFE_IN_COMMENT: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'<').add(b'>');

/// The URL that leads from the file `from` to the file `to`, in plain ASCII.
pub fn relative_url(from: &Path, to: &Path) -> String {
    let specifier = relative_specifier(from, to);
    // A colon would make the first part of a bare path look like a scheme.
    let url = specifier.strip_prefix("./").filter(|bare| !bare.contains(':')).unwrap_or(&specifier);
    percent_encode(url.as_bytes(), UNSAFE_IN_COMMENT).to_string()
}

/// The same for an `import`. It starts with a dot so as not to name a package, and it escapes as
/// little as it can, since bundlers do not decode escapes.
pub fn relative_specifier(from: &Path, to: &Path) -> String {
    let from = absolute(from);
    match pathdiff::diff_paths(absolute(to), from.parent().unwrap_or(&from)) {
        Some(path) if path.starts_with("..") => url_path(&path),
        Some(path) if path.is_relative() => format!("./{}", url_path(&path)),
        _ => file_url(to),
    }
}

pub fn file_url(path: &Path) -> String {
    format!("file:///{}", url_path(&absolute(path)))
}

fn url_path(path: &Path) -> String {
    let escape = |bytes: &[u8]| percent_encode(bytes, MEANINGFUL).to_string();
    let segment = |component: Component| match component.as_os_str().to_str() {
        Some(name) => {
            name.chars().map(|c| if c.is_ascii() { escape(&[c as u8]) } else { c.into() }).collect()
        }
        None => escape(component.as_os_str().as_encoded_bytes()),
    };
    let named = path.components().filter(|component| *component != Component::RootDir);
    named.map(segment).collect::<Vec<String>>().join("/")
}
