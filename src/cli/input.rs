//! Finds and reads source files.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use eggc::{Language, Source};
use walkdir::WalkDir;

use super::{Result, Stop};

/// Each language, with the name that is also its file extension.
const LANGUAGES: [(&str, Language); 2] = [("egg", Language::Egg), ("seqalt", Language::Seqalt)];

/// How to read sources.
#[derive(Clone, Default, clap::Args)]
pub struct Reading {
    /// The encoding of files that have no byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "LABEL", value_parser = parse_encoding)]
    encoding: Option<String>,

    /// egg or seqalt [default: by the file's extension, else egg]
    #[arg(long, value_name = "NAME", value_parser = parse_language)]
    language: Option<Language>,
}

/// One program: a file, standard input, or code on the command line.
#[derive(clap::Args)]
pub struct OneProgram {
    /// The program, or - for standard input
    #[arg(required_unless_present = "code")]
    file: Option<PathBuf>,

    /// Take the program from the command line
    #[arg(short = 'e', conflicts_with = "file", allow_hyphen_values = true)]
    code: Option<OsString>,

    #[command(flatten)]
    reading: Reading,
}

impl OneProgram {
    pub fn read(&self) -> Result<Source> {
        self.reading.file_or_code(self.file.as_deref(), self.code.as_deref())
    }
}

impl Reading {
    /// Reads a file, or standard input for `-`.
    pub fn file(&self, path: &Path) -> Result<Source> {
        let name = if is_stdio(path) { "<stdin>".into() } else { path.to_string_lossy() };
        let source = Source::decode(name, &read_bytes(path)?, self.encoding.as_deref());
        Ok(source.in_language(self.language.or_else(|| language_of(path)).unwrap_or_default()))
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

    /// The given files and the source files in the given folders, each once, in a fixed order.
    pub fn find(&self, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for path in paths {
            if path.is_dir() {
                self.walk(path, &mut files)?;
            } else {
                files.push(path.clone());
            }
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(absolute(file)));
        Ok(files)
    }

    /// The same, but finding nothing is a mistake.
    pub fn find_some(&self, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let files = self.find(paths)?;
        match (&files[..], paths) {
            ([], [first, ..]) => {
                Err(Stop::cannot("find programs in", first, "no file ends in .egg or .seqalt"))
            }
            _ => Ok(files),
        }
    }

    fn walk(&self, folder: &Path, files: &mut Vec<PathBuf>) -> Result {
        let is_searched = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().as_encoded_bytes();
            entry.depth() == 0 || !(name.starts_with(b".") || name == b"node_modules")
        };
        for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_searched)
        {
            let path = entry.map_err(|cause| Stop::cannot("search", folder, cause))?.into_path();
            let is_wanted = language_of(&path)
                .is_some_and(|found| self.language.is_none_or(|only| only == found));
            if is_wanted && !path.is_dir() {
                files.push(path);
            }
        }
        Ok(())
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

/// Refuses a seqalt source where a feature does not apply to it.
pub fn egg_only(feature: &str, source: &Source) -> Result {
    match source.language() {
        Language::Egg => Ok(()),
        _ => Err(Stop::refusal(format!(
            "{feature} works only with Egg, and {} is seqalt",
            source.name()
        ))),
    }
}

pub fn is_stdio(path: &Path) -> bool {
    path == "-"
}

/// The path from the root, with links and `..` resolved as far as the folders on it exist.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let Some(folder) = path.parent() else { return path };
    let folder = real(folder);
    match path.file_name() {
        Some(name) => folder.join(name),
        None => folder.parent().unwrap_or(&folder).into(),
    }
}

/// The same, but a link at the end of the path is followed too.
pub fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| absolute(path))
}

pub fn language_of(path: &Path) -> Option<Language> {
    parse_language(&path.extension()?.to_str()?.to_ascii_lowercase()).ok()
}

pub fn language_name(language: Language) -> &'static str {
    LANGUAGES.iter().find(|&&(_, known)| known == language).map_or("egg", |&(name, _)| name)
}

pub fn parse_language(name: &str) -> std::result::Result<Language, String> {
    let known = LANGUAGES.iter().find(|&&(known, _)| known == name);
    known.map(|&(_, language)| language).ok_or_else(|| "expected egg or seqalt".into())
}

fn parse_encoding(label: &str) -> std::result::Result<String, String> {
    match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(_) => Ok(label.into()),
        None => Err("expected a label such as windows-1252, shift_jis or utf-16le".into()),
    }
}
