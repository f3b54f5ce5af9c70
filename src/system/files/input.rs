//! Reads source files.

use std::ffi::OsStr;
use std::io::Read;
use std::path::Path;

use super::paths::{is_stdio, shown};
use crate::compiler::source::{Language, Source, parse_encoding};
use crate::system;
use crate::system::terminal::{Input, Result, Stop};

/// How to read sources.
#[derive(Clone, Default, clap::Args)]
pub struct Reading {
    /// The encoding of files that have no byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "LABEL", value_parser = parse_encoding)]
    pub encoding: Option<String>,

    /// egg or seqalt [default: by the file's extension, else egg]
    #[arg(long, value_name = "NAME", value_parser = Language::named)]
    pub language: Option<Language>,
}

impl Reading {
    /// Reads a file, or standard input for `-`.
    pub fn file(&self, path: &Path) -> Result<Source> {
        Ok(self.decode(path, &read_bytes(path)?))
    }

    pub fn decode(&self, path: &Path, bytes: &[u8]) -> Source {
        let name = if is_stdio(path) { "<stdin>".into() } else { shown(path) };
        let source = Source::decode(name, bytes, self.encoding.as_deref());
        source.in_language(self.language.or_else(|| Language::of_file(path)).unwrap_or_default())
    }

    /// Reads the file if there is one. With no code either, the source is empty.
    pub fn file_or_code(&self, file: Option<&Path>, code: Option<&OsStr>) -> Result<Source> {
        file.map_or_else(|| Ok(self.code(code.unwrap_or_default())), |file| self.file(file))
    }

    pub fn code(&self, code: &OsStr) -> Source {
        let source = match code.to_str() {
            Some(text) => Source::new("<code>", text),
            None => Source::decode("<code>", code.as_encoded_bytes(), self.encoding.as_deref()),
        };
        source.in_language(self.language.unwrap_or_default())
    }
}

/// Reads at most one byte more than a source may have, so that endless input is refused too.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let (most, mut bytes) = (Source::MAX_BYTES + 1, Vec::new());
    let read = if is_stdio(path) {
        Input::default().take(most as u64).read_to_end(&mut bytes).map(|_| bytes)
    } else {
        system::read(path, most)
    };
    read.map_err(|cause| Stop::cannot("read", path, cause))
}

pub fn egg_only(feature: &str, source: &Source) -> Result {
    source.require_egg(feature).map_err(Stop::Refusal)
}
