//! Finds the programs in files and folders.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::paths::{absolute, is_folder, real};
use super::patterns;
use crate::compiler::source::Language;
use crate::system::terminal::{Result, Stop};
use crate::system::{self, FileKind};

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
        for path in &patterns::expand(paths) {
            if is_folder(path) {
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
                let ending = only.map_or("egg or .seqalt", Language::name);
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
            let mut entries = system::list(&folder.path).unwrap_or_else(|cause| {
                self.problems.push(Stop::cannot("search", &folder.path, cause));
                Vec::new()
            });
            entries.sort_by(|a, b| a.0.cmp(&b.0));
            for (name, kind) in entries {
                if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                    continue;
                }
                let found = Found { path: folder.path.join(&name), place: folder.place.join(name) };
                if kind == FileKind::Folder {
                    waiting.push_front(found);
                } else if kind == FileKind::Link && is_folder(&found.path) {
                    // A link to a folder that holds it is a cycle.
                    waiting.extend((!here.starts_with(real(&found.path))).then_some(found));
                } else if Language::of_file(&found.path)
                    .is_some_and(|it| only.is_none_or(|only| only == it))
                {
                    self.files.push(found);
                }
            }
        }
    }
}
