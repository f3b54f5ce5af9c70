//! Starts Node on the JavaScript in `runtime/`, and talks to it.

mod once;
pub mod programs;
mod resident;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use crate::runtime;
use crate::system::files::scratch::ScratchFolder;
use crate::system::terminal::{Result, Stop};
use crate::system::{self, Launch};

pub use once::{Imports, Inspection, Job, Kind, Report};
pub use resident::{Resident, STARTUP_GRACE, Service, Worker};

/// These make a program colour what it prints, even into a pipe.
pub const COLOR_VARIABLES: &[&str] = &["FORCE_COLOR", "CLICOLOR_FORCE"];

const OLDEST_VERSION: u32 = 20;

#[derive(Clone, Default, clap::Args)]
pub struct NodePath {
    /// The Node executable, version 20 or later [default: EGGC_NODE, else the one in use or on PATH]
    #[arg(id = "node", long, value_name = "PATH")]
    path: Option<OsString>,
}

impl NodePath {
    /// The one that the user has named, if any.
    pub fn chosen(&self) -> Option<OsString> {
        self.path.clone().or_else(|| system::variable("EGGC_NODE")).filter(|path| !path.is_empty())
    }

    fn executable(&self) -> OsString {
        self.chosen().or_else(system::own_node).unwrap_or("node".into())
    }
}

/// What `find-package.js` prints.
#[derive(serde::Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Package {
    BuiltIn { names: Vec<String> },
    File { file: String, url: String },
    Missing,
}

/// Asks Node what `import` would make of a name in a folder.
pub fn find_package(node: &NodePath, name: &str, folder: &Path) -> io::Result<Package> {
    let args = ["--input-type=module", "--eval", runtime::FIND_PACKAGE, "--", name];
    // An inherited `--import eggc/register` would otherwise come back here.
    let launch =
        programs::launch(node.executable(), args.map(Into::into).into(), &["EGGC_IMPORTS"]);
    let launch =
        Launch { folder: Some(system::spelling(folder)).filter(|it| !it.is_empty()), ..launch };
    Ok(serde_json::from_slice(&system::output(&launch)?)?)
}

pub struct Node {
    executable: OsString,
    /// Holds a copy of the runtime, since Node can import modules only from files.
    folder: ScratchFolder,
}

impl Node {
    pub fn new(path: &NodePath) -> Result<Self> {
        Self::with_files(path, runtime::files())
    }

    /// One that can only run a compiled program for `eggc run`, and so has few files to write.
    pub fn for_compiled_run(path: &NodePath) -> Result<Self> {
        Self::with_files(path, runtime::for_compiled_run())
    }

    fn with_files(path: &NodePath, files: Vec<&include_dir::File>) -> Result<Self> {
        let folder = ScratchFolder::new()?;
        folder.write("package.json", r#"{"type": "module"}"#)?;
        for file in files {
            folder.write(&file.path().to_string_lossy(), file.contents())?;
        }
        Ok(Self { executable: path.executable(), folder })
    }

    /// The full path of a script in `runtime/node`.
    fn script(&self, name: &str) -> OsString {
        system::spelling(&self.folder.path().join("node").join(name))
    }

    /// Output that eggc compares must have no colours, whatever the user's settings.
    fn launch(&self, args: Vec<OsString>, is_for_people: bool) -> Launch {
        let without = if is_for_people { &[] } else { COLOR_VARIABLES };
        programs::launch(self.executable.clone(), args, without)
    }

    /// The error for a Node that could not be started.
    pub fn missing(&self, cause: &io::Error) -> Stop {
        match cause.kind() {
            io::ErrorKind::NotFound => self.needed("was not found"),
            _ => Stop::cannot("start", &system::path(&self.executable), cause),
        }
    }

    /// The error for a Node that started, but never ran our script.
    pub fn unfit(&self) -> Stop {
        let ask =
            programs::launch(self.executable.clone(), vec!["--version".into()], &["NODE_OPTIONS"]);
        let answer = system::output(&ask).unwrap_or_default();
        let answer = String::from_utf8_lossy(&answer);
        match answer.strip_prefix('v').and_then(|rest| rest.split('.').next()?.parse().ok()) {
            None => self.needed("does not seem to be Node"),
            Some(version @ ..OLDEST_VERSION) => self.needed(&format!("is only version {version}")),
            Some(_) => Stop::refusal(format!(
                "Node {} ended before it ran eggc's script; is NODE_OPTIONS set, or memory short?",
                answer.trim()
            )),
        }
    }

    fn needed(&self, problem: &str) -> Stop {
        Stop::refusal(format!(
            "running programs needs Node, but `{}` {problem}. Install Node {OLDEST_VERSION} or later \
             from https://nodejs.org, or name it with --node or EGGC_NODE",
            self.executable.display()
        ))
    }
}
