//! Finds what a specifier names: the extras, a file or a package.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::compiler::imports::Import;
use crate::compiler::source::Language;
use crate::system;
use crate::system::files::paths::{absolute, is_file, is_folder, real};
use crate::system::files::urls::{file_url, relative_specifier};
use crate::system::launcher::{NodePath, Package, find_package};
use crate::system::terminal::{Result, Stop};

/// Where a module is.
#[derive(Clone)]
pub struct Place {
    pub url: String,
    /// The extras have none. Nor have Node's own modules, but those come with their names.
    pub file: Option<PathBuf>,
    pub names: Vec<String>,
    /// The name that it was given by, unless that is a path.
    pub package: Option<String>,
}

/// Remembers what Node has said of each name in each folder, since asking starts a process.
#[derive(Default)]
pub struct Packages {
    node: NodePath,
    answers: Mutex<HashMap<(String, PathBuf), Result<Place>>>,
}

impl Packages {
    pub fn new(node: &NodePath) -> Self {
        Self { node: node.clone(), answers: Mutex::default() }
    }

    /// Makes us look again for those that were not there, or have gone. Returns whether there are any.
    pub fn forget_missing(&self) -> bool {
        let is_there = |place: &Place| place.file.as_deref().is_none_or(is_file);
        let mut answers = self.answers.lock().expect("no thread panics");
        answers.extract_if(|_, answer| !answer.as_ref().is_ok_and(is_there)).count() > 0
    }

    fn find(&self, name: &str, folder: &Path) -> Result<Place> {
        let mut answers = self.answers.lock().expect("no thread panics");
        answers
            .entry((name.into(), folder.into()))
            .or_insert_with(|| self.ask_node(name, folder))
            .clone()
    }

    fn ask_node(&self, name: &str, folder: &Path) -> Result<Place> {
        let path = system::path(name);
        let missing =
            |why: &str| Stop::cannot("read", &path, format!("there is no such file{why}"));
        match find_package(&self.node, name, folder) {
            Ok(Package::BuiltIn { names }) => Ok(Place { names, ..Place::named(name, name) }),
            Ok(Package::File { file, url }) => {
                Ok(Place { file: Some(system::path(file)), ..Place::named(name, &url) })
            }
            _ if is_folder(&folder.join(&path)) => Err(is_a_folder(&path)),
            _ if Language::of_file(&path).is_some() => Err(missing("")),
            _ if name.contains("extra") => {
                Err(missing(". The extras that come with eggc are eggc/extras"))
            }
            Ok(Package::Missing) => Err(missing(", and no such package is installed here")),
            Err(_) => Err(missing(&format!(
                ", and finding a package needs Node 20.6 or later. Without it, {}",
                Import::wrapper_advice(name)
            ))),
        }
    }
}

impl Place {
    /// A file, or else a package as `import` finds it from a folder, which is empty for the current one.
    pub fn find(path: &Path, folder: &Path, packages: &Packages) -> Result<Self> {
        match package_name(path, folder) {
            // Someone on Windows may well write it as a path.
            Some(name) if name.replace('\\', "/") == Import::EXTRAS => {
                Ok(Self::named(Import::EXTRAS, Import::EXTRAS))
            }
            Some(name) => packages.find(name, folder),
            None if is_folder(&folder.join(path)) => Err(is_a_folder(path)),
            None => Ok(Self::of_file(folder.join(path))),
        }
    }

    pub fn of_file(path: PathBuf) -> Self {
        Self { url: file_url(&real(&path)), file: Some(path), names: Vec::new(), package: None }
    }

    /// One that is no file.
    pub fn named(name: &str, url: &str) -> Self {
        Self { url: url.into(), file: None, names: Vec::new(), package: Some(name.into()) }
    }

    pub fn is_extras(&self) -> bool {
        self.url == Import::EXTRAS
    }

    /// How the file `importer` has to name the module.
    pub fn specifier(&self, importer: &Path) -> String {
        match (&self.package, &self.file) {
            (None, Some(file)) => relative_specifier(importer, file),
            (name, _) => name.clone().unwrap_or_default(),
        }
    }
}

fn is_a_folder(path: &Path) -> Stop {
    Stop::cannot("read", path, "it is a folder; import each file in it by its name")
}

/// The name, if it is no file and could be a package.
fn package_name<'a>(path: &'a Path, folder: &Path) -> Option<&'a str> {
    let name = path.to_str().filter(|name| !name.is_empty() && !name.starts_with(['.', '-']))?;
    if path.has_root() || is_file(&folder.join(path)) {
        return None;
    }
    // A missing file of Egg is common, and not worth starting Node for.
    let first = path.iter().next()?;
    let is_installed = || {
        let here = absolute(&folder.join("node_modules"));
        here.ancestors().any(|above| is_folder(&above.join("node_modules").join(first)))
    };
    (Language::of_file(path).is_none() || is_installed()).then_some(name)
}
