//! The `--import` option: finds each module, and reads it.

use std::path::{Path, PathBuf};

use crate::compiler::js::HostModule;
use crate::compiler::source::{Diagnostic, Language, Source};
use crate::system;
use crate::system::files::input::{Reading, egg_only, read_bytes};
use crate::system::files::paths::{self, Identity, is_file, is_stdio, real, shown};
use crate::system::files::urls::{file_url, relative_specifier};
use crate::system::launcher::{NodePath, Package, find_package};
use crate::system::terminal::{Messages, Result, Stop};

#[derive(Clone, Default, clap::Args)]
pub struct Imports {
    /// Add names to the top scope: those of eggc/extras, of another .egg file, or of a JavaScript file
    /// or package; may be repeated
    #[arg(id = "import", long, value_name = "MODULE", value_parser = paths::argument())]
    pub paths: Vec<PathBuf>,
}

/// A module that has been found and parsed.
pub struct Host {
    /// Its specifier is its URL.
    pub module: HostModule,
    pub place: Place,
}

/// Where a module is.
pub struct Place {
    pub url: String,
    /// The extras have none. Nor have Node's own modules, but those come with their names.
    pub file: Option<PathBuf>,
    pub names: Vec<String>,
    /// The name that it was given by, unless that is a path.
    pub package: Option<String>,
}

impl Imports {
    pub fn load(
        &self,
        reading: &Reading,
        messages: Messages,
        node: &NodePath,
    ) -> Result<Vec<Host>> {
        let load = |path: &PathBuf| {
            let place = Place::find(path, "".as_ref(), node)?;
            let source = place.source(reading)?;
            let module = place.parse(&source).map_err(|error| messages.fault(error, &source))?;
            Ok(Host { module, place })
        };
        self.paths.iter().map(load).collect()
    }

    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }

    /// Refuses a lone program that is one of its own imports. Among several programs that is no
    /// mistake, and [`seen_by`] sees to it.
    pub fn check_programs(&self, programs: &[&Path]) -> Result {
        let &[program] = programs else { return Ok(()) };
        if !self.paths.iter().any(|path| is_same_file(path, program)) {
            return Ok(());
        }
        Err(Stop::refusal(format!(
            "{} cannot import itself; name only the other files after --import",
            shown(program)
        )))
    }
}

/// The imports that a program sees: all of them, or if it is one of them, those before it.
pub fn seen_by<'a>(hosts: &'a [Host], program: Option<&Path>) -> &'a [Host] {
    let is_program = |host: &Host| program.is_some_and(|program| host.place.is_file(program));
    &hosts[..hosts.iter().position(is_program).unwrap_or(hosts.len())]
}

pub fn modules(hosts: &[Host]) -> Vec<HostModule> {
    hosts.iter().map(|host| host.module.clone()).collect()
}

fn is_same_file(import: &Path, program: &Path) -> bool {
    !is_stdio(program) && is_file(import) && Identity::of(import) == Identity::of(program)
}

/// The name, if it is no file and could be a package.
fn package_name<'a>(path: &'a Path, folder: &Path) -> Option<&'a str> {
    let is_bare = !is_file(&folder.join(path)) && !path.has_root();
    path.to_str().filter(|name| is_bare && !name.starts_with(['.', '-']))
}

impl Place {
    /// A file, or else a package as `import` finds it from a folder, which is empty for the current one.
    pub fn find(path: &Path, folder: &Path, node: &NodePath) -> Result<Self> {
        let Some(name) = package_name(path, folder) else {
            let path = folder.join(path);
            return Ok(Self {
                url: file_url(&real(&path)),
                file: Some(path),
                names: Vec::new(),
                package: None,
            });
        };
        let named = |url: &str| Self {
            url: url.into(),
            file: None,
            names: Vec::new(),
            package: Some(name.into()),
        };
        // Someone on Windows may well write it as a path.
        if name.replace('\\', "/") == HostModule::EXTRAS {
            return Ok(Self {
                package: Some(HostModule::EXTRAS.into()),
                ..named(HostModule::EXTRAS)
            });
        }

        let missing = |why: &str| Stop::cannot("read", path, format!("there is no such file{why}"));
        match find_package(node, name, folder) {
            Ok(Package::BuiltIn { names }) => Ok(Self { names, ..named(name) }),
            Ok(Package::File { file, url }) => {
                Ok(Self { file: Some(system::path(file)), ..named(&url) })
            }
            _ if Language::of_file(path).is_some() => Err(missing("")),
            _ if name.contains("extras") => {
                Err(missing(". The extras that come with eggc are eggc/extras"))
            }
            Ok(Package::Missing) => Err(missing(", and no such package is installed here")),
            Err(_) => Err(missing(&format!(
                ", and finding a package needs Node 20.6 or later. Without it, {}",
                HostModule::wrapper_advice(name)
            ))),
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.file.as_ref().is_some_and(|file| is_same_file(file, path))
    }

    pub fn is_extras(&self) -> bool {
        self.url == HostModule::EXTRAS
    }

    /// Egg is read as a program is, and JavaScript as Node reads it.
    pub fn source(&self, reading: &Reading) -> Result<Source> {
        let Some(file) = &self.file else { return Ok(Source::new("", "")) };
        let bytes = read_bytes(file)?;
        match Language::of_file(file) {
            Some(language) => {
                let source = reading.decode(file, &bytes).in_language(language);
                egg_only("--import", &source)?;
                Ok(source)
            }
            None => Ok(Source::decode(shown(file), &bytes, Some("utf-8"))),
        }
    }

    fn parse(&self, source: &Source) -> std::result::Result<HostModule, Diagnostic> {
        if self.file.is_none() && !self.is_extras() {
            return Ok(HostModule::with_names(&self.url, &self.names));
        }
        let advice = self.package.as_deref().map(HostModule::wrapper_advice);
        HostModule::by_file_name(&self.url, source).map_err(|error| error.help_if(advice))
    }

    /// How the file `importer` has to name the module.
    pub fn specifier(&self, importer: &Path) -> String {
        match (&self.package, &self.file) {
            (None, Some(file)) => relative_specifier(importer, file),
            (name, _) => name.clone().unwrap_or_default(),
        }
    }
}
