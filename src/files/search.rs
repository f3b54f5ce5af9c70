//! Finds the programs in files and folders.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use crate::Language;
use crate::tooling::commands::language_name;

use crate::files::input::language_of;
use crate::files::paths::{absolute, real};
use crate::terminal::{Result, Stop};

pub struct Found {
    /// As the user would write it.
    pub path: PathBuf,
    /// From the root, but through any linked folder that the search went through.
    pub place: PathBuf,
}

#[derive(Default)]
pub struct Search {
    /// Each once, in a fixed order.
    pub files: Vec<Found>,
    /// The real paths of the folders that were searched.
    pub folders: HashSet<PathBuf>,
    /// One for each folder that could not be read.
    pub problems: Vec<Stop>,
}

impl Search {
    /// Takes files as they are, and searches folders for `only` that language, or else for both.
    pub fn new(paths: &[PathBuf], only: Option<Language>) -> Self {
        let mut search = Self::default();
        for path in paths {
            if path.is_dir() {
                let first = search.files.len();
                search.walk(Found { path: path.clone(), place: real(path) }, only);
                search.files[first..].sort_by(|a, b| a.path.cmp(&b.path));
            } else {
                search.files.push(Found { path: path.clone(), place: absolute(path) });
            }
        }
        let mut seen = HashSet::new();
        search.files.retain(|file| seen.insert(file.place.clone()));
        search
    }

    /// The same, but finding nothing is a mistake.
    pub fn some(paths: &[PathBuf], only: Option<Language>) -> Result<Self> {
        let search = Self::new(paths, only);
        match paths.first() {
            Some(first) if search.files.is_empty() && search.problems.is_empty() => {
                let ending = only.map_or("egg or .seqalt", language_name);
                Err(Stop::cannot("find programs in", first, format!("no file ends in .{ending}")))
            }
            _ => Ok(search),
        }
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.files.iter().map(|file| file.path.as_path()).collect()
    }

    /// Reports the folders that could not be read, and returns the worse of that and `result`.
    pub fn conclude(self, result: Result) -> Result {
        Stop::worst(self.problems.into_iter().map(Err).chain([result]))
    }

    /// Searches each folder once. Links wait their turn, so that a folder keeps its own name.
    fn walk(&mut self, root: Found, only: Option<Language>) {
        let mut waiting = VecDeque::from([root]);
        while let Some(folder) = waiting.pop_front() {
            let here = real(&folder.path);
            if !self.folders.insert(here.clone()) {
                continue;
            }
            let entries =
                folder.path.read_dir().and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
            let mut entries = entries.unwrap_or_else(|cause| {
                self.problems.push(Stop::cannot("search", &folder.path, cause));
                Vec::new()
            });
            entries.sort_by_key(std::fs::DirEntry::file_name);
            for entry in entries {
                let name = entry.file_name();
                if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                    continue;
                }
                let found = Found { path: entry.path(), place: folder.place.join(name) };
                let kind = entry.file_type().ok();
                if kind.is_some_and(|kind| kind.is_dir()) {
                    waiting.push_front(found);
                } else if kind.is_some_and(|kind| kind.is_symlink()) && found.path.is_dir() {
                    // A link to a folder that holds it is a cycle.
                    waiting.extend((!here.starts_with(real(&found.path))).then_some(found));
                } else if language_of(&found.path)
                    .is_some_and(|it| only.is_none_or(|only| only == it))
                {
                    self.files.push(found);
                }
            }
        }
    }
}
