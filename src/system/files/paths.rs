//! Where a path leads, also when its end does not exist yet.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::system::{self, FileKind};

/// More links than this in one path are taken to be a loop, as Linux does.
const MOST_LINKS: usize = 40;

/// Reads a path from the command line.
pub fn argument() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(system::path)
}

/// A path as messages give it.
pub fn shown(path: &Path) -> String {
    system::spelling(path).to_string_lossy().into()
}

pub fn kind_of(path: &Path) -> Option<FileKind> {
    system::metadata(path).ok().map(|it| it.kind)
}

pub fn is_file(path: &Path) -> bool {
    kind_of(path) == Some(FileKind::File)
}

pub fn is_folder(path: &Path) -> bool {
    kind_of(path) == Some(FileKind::Folder)
}

pub fn is_stdio(path: &Path) -> bool {
    path == "-"
}

/// The path from the root, with links and `..` resolved in all but its last part.
pub fn absolute(path: &Path) -> PathBuf {
    Resolver { links_left: MOST_LINKS }.absolute(path)
}

/// The same, but a link at the end of the path is followed too, even if it leads to nothing.
pub fn real(path: &Path) -> PathBuf {
    Resolver { links_left: MOST_LINKS }.real(path)
}

/// Every stop on the way from [`absolute`] to [`real`].
pub fn stops(path: &Path) -> Vec<PathBuf> {
    Resolver { links_left: MOST_LINKS }.stops(path)
}

struct Resolver {
    links_left: usize,
}

impl Resolver {
    fn absolute(&mut self, path: &Path) -> PathBuf {
        let path = system::absolute(path);
        let Some(folder) = path.parent() else { return path };
        let folder = self.real(folder);
        match path.file_name() {
            Some(name) => folder.join(name),
            None => folder.parent().unwrap_or(&folder).into(),
        }
    }

    fn real(&mut self, path: &Path) -> PathBuf {
        system::canonicalize(path).unwrap_or_else(|_| self.stops(path).pop().unwrap_or_default())
    }

    fn stops(&mut self, path: &Path) -> Vec<PathBuf> {
        let mut stops = vec![self.absolute(path)];
        while let Some(link) = stops.last().filter(|_| self.links_left > 0)
            && let Ok(target) = system::read_link(link)
        {
            self.links_left -= 1;
            stops.push(self.absolute(&link.with_file_name("").join(target)));
        }
        stops
    }
}

/// What tells one file from another, whichever of its names leads to it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Identity {
    Number(String),
    Path(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Self {
        let file = system::metadata(if is_stdio(path) { "/dev/stdin".as_ref() } else { path });
        file.ok().and_then(|it| it.identity).map_or_else(|| Self::Path(real(path)), Self::Number)
    }
}
