//! The `--import` option, and paths as URLs.

use std::path::{Component, Path, PathBuf};

use eggc::{HostModule, Source};
use percent_encoding::{AsciiSet, CONTROLS, percent_encode, utf8_percent_encode};

use super::Result;
use super::input::{absolute, egg_only, read_bytes};
use super::terminal::Messages;

#[derive(Clone, Default, clap::Args)]
pub struct Imports {
    /// Add the named exports of a JavaScript module to the top scope; may be repeated
    #[arg(id = "import", long, value_name = "MODULE")]
    pub paths: Vec<PathBuf>,
}

impl Imports {
    /// Parses the modules. Each one's specifier is its absolute `file:` URL.
    pub fn load(&self, messages: Messages) -> Result<Vec<HostModule>> {
        let load = |path: &PathBuf| {
            let source = Source::decode(path.to_string_lossy(), &read_bytes(path)?, Some("utf-8"));
            HostModule::parse(file_url(path), &source)
                .map_err(|error| messages.fault(error, &source))
        };
        self.paths.iter().map(load).collect()
    }

    pub fn urls(&self) -> Vec<String> {
        self.paths.iter().map(|path| file_url(path)).collect()
    }

    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }
}

/// What would otherwise end a URL's path or be dropped from it.
const UNSAFE_IN_URL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'\'')
    .add(b'#')
    .add(b'%')
    .add(b'?')
    .add(b'\\')
    .add(b'<')
    .add(b'>');

/// The URL that leads from the file `from` to the file `to`.
pub fn relative_url(from: &Path, to: &Path) -> String {
    let from = absolute(from);
    match pathdiff::diff_paths(absolute(to), from.parent().unwrap_or(&from)) {
        Some(path) if path.is_relative() => url_path(&path),
        _ => file_url(to),
    }
}

/// The same as an import specifier, which must start with a dot so as not to name a package.
pub fn relative_specifier(from: &Path, to: &Path) -> String {
    let url = relative_url(from, to);
    if url.starts_with("../") || url.starts_with("file:///") { url } else { format!("./{url}") }
}

fn file_url(path: &Path) -> String {
    format!("file:///{}", url_path(&absolute(path)))
}

fn url_path(path: &Path) -> String {
    let named = path.components().filter(|component| *component != Component::RootDir);
    named.map(|component| url_segment(component.as_os_str())).collect::<Vec<_>>().join("/")
}

/// Letters of other scripts stay as they are: every URL parser takes them, but not every bundler
/// decodes escapes.
fn url_segment(name: &std::ffi::OsStr) -> String {
    let Some(name) = name.to_str() else {
        return percent_encode(name.as_encoded_bytes(), UNSAFE_IN_URL).to_string();
    };
    let encode = |c: char| match c.is_ascii() || c.is_whitespace() {
        true => utf8_percent_encode(&c.to_string(), UNSAFE_IN_URL).to_string(),
        false => c.to_string(),
    };
    name.chars().map(encode).collect()
}
