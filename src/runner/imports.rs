//! The `--import` option.

use std::path::{Path, PathBuf};

use crate::tooling::commands::wrapper_advice;
use crate::tooling::{host_with_names, with_help};
use crate::{HostModule, Source};

use crate::files::input::{egg_only, read_bytes};
use crate::files::urls::{file_url, relative_specifier};
use crate::runner::{self, NodePath, Package};
use crate::terminal::Messages;
use crate::terminal::{Result, Stop};

#[derive(Clone, Default, clap::Args)]
pub struct Imports {
    /// Add the named exports of a JavaScript file or package to the top scope; may be repeated
    #[arg(id = "import", long, value_name = "MODULE")]
    pub paths: Vec<PathBuf>,
}

/// A host module that has been found and parsed.
pub struct Host {
    /// Its specifier is `url`.
    pub module: HostModule,
    pub url: String,
    /// Node's own modules have none.
    pub file: Option<PathBuf>,
    /// The name that it was given by, unless that is a path.
    package: Option<String>,
}

impl Imports {
    pub fn load(&self, messages: Messages, node: &NodePath) -> Result<Vec<Host>> {
        self.paths.iter().map(|path| Host::load(path, messages, node)).collect()
    }

    /// Only Egg has a top scope to add to.
    pub fn check_language(&self, source: &Source) -> Result {
        if self.paths.is_empty() { Ok(()) } else { egg_only("--import", source) }
    }
}

/// The name, if it is no file and could be a package.
fn package_name(path: &Path) -> Option<&str> {
    let is_bare = !path.is_file() && !path.has_root();
    path.to_str().filter(|name| is_bare && !name.starts_with(['.', '-']))
}

impl Host {
    fn load(path: &Path, messages: Messages, node: &NodePath) -> Result<Self> {
        let Some(name) = package_name(path) else {
            return Self::parse(path.into(), file_url(path), None, messages);
        };
        let missing =
            |why: String| Stop::cannot("read", path, format!("there is no such file, and {why}"));
        match runner::find_package(node, name) {
            Ok(Package::BuiltIn { names }) => Ok(Self {
                module: host_with_names(&names).with_specifier(name),
                url: name.into(),
                file: None,
                package: Some(name.into()),
            }),
            Ok(Package::File { file, url }) => Self::parse(file, url, Some(name.into()), messages),
            Ok(Package::Missing) => Err(missing("no such package is installed here".into())),
            Err(_) => Err(missing(format!(
                "finding a package needs Node 20.6 or later. Without it, {}",
                wrapper_advice(name)
            ))),
        }
    }

    fn parse(
        file: PathBuf,
        url: String,
        package: Option<String>,
        messages: Messages,
    ) -> Result<Self> {
        let source = Source::decode(file.to_string_lossy(), &read_bytes(&file)?, Some("utf-8"));
        let module = HostModule::parse(&url, &source).map_err(|error| match &package {
            Some(name) => messages.fault(with_help(error, wrapper_advice(name)), &source),
            None => messages.fault(error, &source),
        })?;
        Ok(Self { module, url, file: Some(file), package })
    }

    /// The module as the file `importer` has to name it.
    pub fn imported_from(&self, importer: &Path) -> HostModule {
        self.module.with_specifier(match (&self.package, &self.file) {
            (None, Some(file)) => relative_specifier(importer, file),
            (name, _) => name.clone().unwrap_or_default(),
        })
    }
}

pub fn modules(hosts: &[Host]) -> Vec<HostModule> {
    hosts.iter().map(|host| host.module.clone()).collect()
}

pub fn urls(hosts: &[Host]) -> Vec<String> {
    hosts.iter().map(|host| host.url.clone()).collect()
}
