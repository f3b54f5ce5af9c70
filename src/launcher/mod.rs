//! Starts Node on the JavaScript that ships inside eggc.

pub mod imports;
mod job;
pub mod programs;
mod trace;
mod worker;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use crate::files::scratch::ScratchFolder;
use crate::system::{self, Launch};
use crate::terminal::{Result, Stop};
use crate::{grading, reference};

pub use job::{Job, Kind};
pub use trace::Failure;
pub use worker::{Resident, STARTUP_GRACE, Worker};

macro_rules! scripts {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

const SCRIPTS: [(&str, &str); 14] = scripts!(
    "alone.js",
    "channel.js",
    "errors.js",
    "job.js",
    "loader.js",
    "observer.js",
    "observing.js",
    "portable.js",
    "program.js",
    "reader.js",
    "repl.js",
    "run.js",
    "runner.js",
    "stdout.js"
);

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

/// What `package.js` prints.
#[derive(serde::Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Package {
    BuiltIn { names: Vec<String> },
    File { file: String, url: String },
    Missing,
}

/// Asks Node what `import` would make of a name in a folder.
pub fn find_package(node: &NodePath, name: &str, folder: &Path) -> io::Result<Package> {
    let args = ["--input-type=module", "--eval", include_str!("package.js"), "--", name];
    // An inherited `--import eggc/register` would otherwise come back here.
    let launch =
        programs::launch(node.executable(), args.map(Into::into).into(), &["EGGC_IMPORTS"]);
    let launch =
        Launch { folder: Some(system::spelling(folder)).filter(|it| !it.is_empty()), ..launch };
    Ok(serde_json::from_slice(&system::output(&launch)?)?)
}

pub struct Node {
    executable: OsString,
    /// Holds the scripts.
    folder: ScratchFolder,
}

impl Node {
    pub fn new(path: &NodePath) -> Result<Self> {
        let folder = ScratchFolder::new()?;
        folder.write("package.json", r#"{"type": "module"}"#)?;
        let groups = [
            ("runner", &SCRIPTS[..]),
            ("reference", &reference::FILES),
            ("grading", &grading::SCRIPTS),
        ];
        for (group, scripts) in groups {
            for (name, text) in scripts {
                folder.write(&format!("{group}/{name}"), text)?;
            }
        }
        Ok(Self { executable: path.executable(), folder })
    }

    fn launch(&self, script: &str) -> Launch {
        let mut args = vec![system::spelling(&self.folder.path().join("runner").join(script))];
        if script == "reader.js" {
            args.insert(0, "--experimental-vm-modules".into());
        }
        let is_for_people = matches!(script, "runner.js" | "repl.js");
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
