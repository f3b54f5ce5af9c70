//! Paths as URLs.

use std::path::{Component, Path};

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use crate::tools::system::paths::absolute;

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
    let to = absolute(to);
    // On Windows there is no way from one drive to another.
    let shares_root = from.components().next() == to.components().next();
    match pathdiff::diff_paths(&to, from.parent().unwrap_or(&from)).filter(|_| shares_root) {
        Some(path) if path.starts_with("..") => url_path(&path),
        Some(path) => format!("./{}", url_path(&path)),
        None => file_url(&to),
    }
}

pub fn file_url(path: &Path) -> String {
    let path = absolute(path);
    url::Url::from_file_path(&path).map_or_else(|()| url_path(&path), String::from)
}

fn url_path(path: &Path) -> String {
    let escape = |bytes: &[u8]| percent_encode(bytes, MEANINGFUL).to_string();
    let segment = |component: Component| match component.as_os_str().to_str() {
        Some(name) => {
            name.chars().map(|c| if c.is_ascii() { escape(&[c as u8]) } else { c.into() }).collect()
        }
        None => escape(component.as_os_str().as_encoded_bytes()),
    };
    path.components().map(segment).collect::<Vec<String>>().join("/")
}
