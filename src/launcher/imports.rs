//! The `--import` option.

use std::path::{Path, PathBuf};

use super::{NodePath, Package, find_package};
use crate::files::input::{egg_only, read_bytes};
use crate::files::paths::{self, is_file, shown};
use crate::files::urls::{file_url, relative_specifier};
use crate::js::{Format, HostModule, Options};
use crate::source::{Diagnostic, Source};
use crate::system;
use crate::terminal::{Messages, Result, Stop};

#[derive(Clone, Default, clap::Args)]
pub struct Imports {
    /// Add the named exports of a JavaScript file or package to the top scope; may be repeated
    #[arg(id = "import", long, value_name = "MODULE", value_parser = paths::argument())]
    pub paths: Vec<PathBuf>,
}

/// A host module that has been found and parsed.
pub struct Host {
    /// Its specifier is its URL.
    pub module: HostModule,
    pub place: Place,
}

/// Where a host module is.
pub struct Place {
    pub url: String,
    /// Node's own modules have none, but come with their names.
    pub file: Option<PathBuf>,
    pub names: Vec<String>,
    /// The name that it was given by, unless that is a path.
    pub package: Option<String>,
}

impl Imports {
    pub fn load(&self, messages: Messages, node: &NodePath) -> Result<Vec<Host>> {
        let load = |path: &PathBuf| {
            let place = Place::find(path, "".as_ref(), node)?;
            let source = place.source()?;
            let module = place.parse(&source).map_err(|error| messages.fault(error, &source))?;
            Ok(Host { module, place })
        };
        self.paths.iter().map(load).collect()
    }

    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }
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
                url: file_url(&path),
                file: Some(path),
                names: Vec::new(),
                package: None,
            });
        };
        let missing =
            |why: String| Stop::cannot("read", path, format!("there is no such file, and {why}"));
        let package = Some(name.into());
        match find_package(node, name, folder) {
            Ok(Package::BuiltIn { names }) => {
                Ok(Self { url: name.into(), file: None, names, package })
            }
            Ok(Package::File { file, url }) => {
                Ok(Self { url, file: Some(system::path(file)), names: Vec::new(), package })
            }
            Ok(Package::Missing) => Err(missing("no such package is installed here".into())),
            Err(_) => Err(missing(format!(
                "finding a package needs Node 20.6 or later. Without it, {}",
                HostModule::wrapper_advice(name)
            ))),
        }
    }

    pub fn source(&self) -> Result<Source> {
        let Some(file) = &self.file else { return Ok(Source::new("", "")) };
        Ok(Source::decode(shown(file), &read_bytes(file)?, Some("utf-8")))
    }

    fn parse(&self, source: &Source) -> std::result::Result<HostModule, Diagnostic> {
        let advice = self.package.as_deref().map(HostModule::wrapper_advice);
        match self.file {
            Some(_) => HostModule::parse(&self.url, source).map_err(|error| error.help_if(advice)),
            None => Ok(HostModule::with_names(&self.names).with_specifier(&self.url)),
        }
    }

    /// How the file `importer` has to name the module.
    pub fn specifier(&self, importer: &Path) -> String {
        match (&self.package, &self.file) {
            (None, Some(file)) => relative_specifier(importer, file),
            (name, _) => name.clone().unwrap_or_default(),
        }
    }
}

pub fn modules(hosts: &[Host]) -> Vec<HostModule> {
    hosts.iter().map(|host| host.module.clone()).collect()
}

pub fn urls(hosts: &[Host]) -> Vec<String> {
    hosts.iter().map(|host| host.place.url.clone()).collect()
}

/// What runs is what `build` would write: a script, unless it has to import.
pub fn options_to_run(hosts: &[Host], optimize: bool) -> Options {
    let format = if hosts.is_empty() { Format::Script } else { Format::Esm };
    Options { format, optimize, imports: modules(hosts), ..Options::default() }
}
