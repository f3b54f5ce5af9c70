//! Starts Node on the JavaScript that ships in the binary.

mod worker;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::cleanup::ScratchFolder;
use super::{Result, Stop};

pub use worker::{Silence, Worker};

/// The reference interpreters, by file name.
pub const INTERPRETERS: [(&str, &str); 2] = [
    ("egg.js", include_str!("reference/egg.js")),
    ("seqalt.js", include_str!("reference/seqalt.js")),
];

const SCRIPTS: [(&str, &str); 5] = [
    ("package.json", r#"{"type": "module"}"#),
    ("common.js", include_str!("common.js")),
    ("runner.js", include_str!("runner.js")),
    ("observer.js", include_str!("observer.js")),
    ("repl.js", include_str!("repl.js")),
];

const HOW_TO_GET_NODE: &str =
    "Install Node 20 or later from https://nodejs.org, or name it with --node or EGGC_NODE";

#[derive(Clone, clap::Args)]
pub struct NodePath {
    /// The Node executable, version 20 or later [default: node, found on PATH]
    #[arg(id = "node", long, env = "EGGC_NODE", value_name = "PATH", hide_env_values = true)]
    path: Option<std::ffi::OsString>,
}

pub struct Node {
    executable: PathBuf,
    /// Holds the scripts.
    pub folder: ScratchFolder,
}

impl Node {
    pub fn new(NodePath { path }: &NodePath) -> Result<Self> {
        let folder = ScratchFolder::new()?;
        let reference = folder.path().join("reference");
        std::fs::create_dir(&reference).map_err(|cause| Stop::cannot("make", &reference, cause))?;
        for (name, text) in SCRIPTS {
            folder.write(name, text)?;
        }
        for (name, text) in INTERPRETERS {
            folder.write(&format!("reference/{name}"), text)?;
        }
        let executable = path.clone().filter(|path| !path.is_empty()).unwrap_or("node".into());
        Ok(Self { executable: executable.into(), folder })
    }

    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new(&self.executable);
        command.arg(self.folder.path().join(script));
        command
    }

    /// The error for a Node that could not be started.
    pub fn missing(&self, cause: &std::io::Error) -> Stop {
        let problem = match cause.kind() {
            std::io::ErrorKind::NotFound => "was not found".into(),
            _ => format!("cannot be started: {cause}"),
        };
        self.refusal(&problem)
    }

    /// The error for a Node that started, but never ran our script.
    pub fn unfit(&self) -> Stop {
        let answer = Command::new(&self.executable).arg("--version").stdin(Stdio::null()).output();
        let answer = answer.map(|output| output.stdout).unwrap_or_default();
        match String::from_utf8_lossy(&answer).trim().strip_prefix('v') {
            Some(version) => {
                self.refusal(&format!("(version {version}) did not run eggc's script"))
            }
            None => self.refusal("does not seem to be Node"),
        }
    }

    fn refusal(&self, problem: &str) -> Stop {
        Stop::refusal(format!(
            "running programs needs Node, but `{}` {problem}. {HOW_TO_GET_NODE}",
            self.executable.display()
        ))
    }
}
