//! Starts Node on the JavaScript that ships in the binary.

pub mod imports;
mod job;
mod worker;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::host::native::cleanup::ScratchFolder;
use crate::terminal::{Result, Stop};

use crate::reference;

pub use job::{Job, Kind};
pub use worker::{Silence, Worker};

macro_rules! scripts {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

const SCRIPTS: [(&str, &str); 12] = scripts!(
    "alone.js",
    "channel.js",
    "errors.js",
    "job.js",
    "observer.js",
    "observing.js",
    "portable.js",
    "program.js",
    "repl.js",
    "run.js",
    "runner.js",
    "stdout.js"
);

const OLDEST_VERSION: u32 = 20;

#[derive(Clone, clap::Args)]
pub struct NodePath {
    /// The Node executable, version 20 or later [default: node, found on PATH]
    #[arg(id = "node", long, env = "EGGC_NODE", value_name = "PATH", hide_env_values = true)]
    path: Option<OsString>,
}

impl NodePath {
    /// For the commands that have no `--node`.
    pub fn from_environment() -> Self {
        Self { path: std::env::var_os("EGGC_NODE") }
    }

    fn executable(&self) -> &Path {
        self.path.as_deref().filter(|path| !path.is_empty()).unwrap_or(OsStr::new("node")).as_ref()
    }
}

/// What `package.js` prints.
#[derive(serde::Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Package {
    BuiltIn { names: Vec<String> },
    File { file: PathBuf, url: String },
    Missing,
}

/// Asks Node what `import` would make of a name in the current folder.
pub fn find_package(node: &NodePath, name: &str) -> std::io::Result<Package> {
    let arguments = ["--input-type=module", "--eval", include_str!("package.js"), "--", name];
    let output = Command::new(node.executable()).args(arguments).stdin(Stdio::null()).output()?;
    Ok(serde_json::from_slice(&output.stdout)?)
}

pub struct Node {
    executable: PathBuf,
    /// Holds the scripts.
    folder: ScratchFolder,
}

impl Node {
    pub fn new(path: &NodePath) -> Result<Self> {
        let folder = ScratchFolder::new()?;
        folder.write("package.json", r#"{"type": "module"}"#)?;
        for (name, text) in SCRIPTS {
            folder.write(&format!("node/{name}"), text)?;
        }
        for (name, text) in reference::FILES {
            folder.write(&format!("reference/{name}"), text)?;
        }
        Ok(Self { executable: path.executable().into(), folder })
    }

    fn command(&self, script: &str) -> Command {
        let mut command = Command::new(&self.executable);
        command.arg(self.folder.path().join("node").join(script));
        command
    }

    /// The error for a Node that could not be started.
    pub fn missing(&self, cause: &std::io::Error) -> Stop {
        match cause.kind() {
            std::io::ErrorKind::NotFound => self.needed("was not found"),
            _ => Stop::cannot("start", &self.executable, cause),
        }
    }

    /// The error for a Node that started, but never ran our script.
    pub fn unfit(&self) -> Stop {
        let mut ask = Command::new(&self.executable);
        let answer = ask.arg("--version").env_remove("NODE_OPTIONS").stdin(Stdio::null()).output();
        let answer = answer.map(|output| output.stdout).unwrap_or_default();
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
