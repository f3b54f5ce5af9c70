//! Reads source files.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::tooling::commands::{self, parse_encoding, parse_language};
use crate::{Language, Source};

use crate::files::paths::is_stdio;
use crate::terminal::{Result, Stop};

/// How to read sources.
#[derive(Clone, Default, clap::Args)]
pub struct Reading {
    /// The encoding of files that have no byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "LABEL", value_parser = parse_encoding)]
    pub encoding: Option<String>,

    /// egg or seqalt [default: by the file's extension, else egg]
    #[arg(long, value_name = "NAME", value_parser = parse_language)]
    pub language: Option<Language>,
}

impl Reading {
    /// Reads a file, or standard input for `-`.
    pub fn file(&self, path: &Path) -> Result<Source> {
        Ok(self.decode(path, &read_bytes(path)?))
    }

    pub fn decode(&self, path: &Path, bytes: &[u8]) -> Source {
        let name = if is_stdio(path) { "<stdin>".into() } else { path.to_string_lossy() };
        let source = Source::decode(name, bytes, self.encoding.as_deref());
        source.in_language(self.language.or_else(|| language_of(path)).unwrap_or_default())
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
    let limit = Source::MAX_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    let read = match is_stdio(path) {
        true => std::io::stdin().take(limit).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(limit) as usize);
            file.take(limit).read_to_end(&mut bytes)
        }),
    };
    read.map_err(|cause| Stop::cannot("read", path, cause))?;
    Ok(bytes)
}

pub fn egg_only(feature: &str, source: &Source) -> Result {
    commands::egg_only(feature, source).map_err(Stop::Refusal)
}

pub fn language_of(path: &Path) -> Option<Language> {
    commands::language_of(&path.to_string_lossy())
}
