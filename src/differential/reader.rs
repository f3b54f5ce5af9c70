//! An interpreter in a reader's own JavaScript files. `runtime/grading` loads them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::files::input::read_bytes;
use crate::files::paths::{absolute, is_folder, shown};
use crate::grading::Subject;
use crate::launcher::{Node, Resident, Service};
use crate::runs::{End, Run, excerpt};
use crate::terminal::{self, Result, Stop};

/// It loads ES modules by itself, which Node allows only with this option.
const READER: Service =
    Service { name: "reader", node_options: &["--experimental-vm-modules"], is_for_people: false };

/// Node never frees a module, so a worker retires after this many loadings.
const LOADINGS_PER_WORKER: usize = 2000;

/// Loading is not what `--timeout` is for, so it has at least this long.
const LOADING_LIMIT: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
#[serde(untagged)]
enum Reply<T> {
    Problem { problem: String },
    Answer(T),
}

pub struct Reader<'a> {
    files: &'a [PathBuf],
    /// The same, as Node is to find them.
    full_paths: Vec<String>,
    pub worker: Resident<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(node: &'a Node, files: &'a [PathBuf]) -> Self {
        let full_paths = files.iter().map(|file| shown(&absolute(file))).collect();
        Self { files, full_paths, worker: Resident::new(node, &READER, LOADINGS_PER_WORKER) }
    }

    /// Says what the files have, or why they are of no use.
    pub async fn load(&mut self, limit: Duration) -> Result<Subject> {
        if let Some(advice) = self.files.iter().find_map(|file| mistaken_for_javascript(file)) {
            return Err(self.unusable(&advice));
        }
        self.files.iter().try_for_each(|file| read_bytes(file).map(drop))?;
        let end = match self.ask(None, false, limit.max(LOADING_LIMIT)).await? {
            Ok(subject) => return Ok(subject),
            Err(end) => end,
        };
        Err(self.unusable(match end {
            End::Timeout => "loading it never ends; is there an endless loop at its top level?",
            _ => "Node ended while loading it",
        }))
    }

    /// If it `is_tree`, the program is only parsed, and its tree is the output.
    pub async fn run(&mut self, program: &str, is_tree: bool, limit: Duration) -> Result<Run> {
        Ok(self.ask(Some(program), is_tree, limit).await?.unwrap_or_else(Run::silent))
    }

    async fn ask<T: DeserializeOwned>(
        &mut self,
        program: Option<&str>,
        is_tree: bool,
        limit: Duration,
    ) -> Result<std::result::Result<T, End>> {
        let request = json!({ "files": self.full_paths, "program": program, "isTree": is_tree });
        match self.worker.ask(&request, limit).await? {
            Ok(Reply::Problem { problem }) => Err(self.unusable(&problem)),
            Ok(Reply::Answer(answer)) => Ok(Ok(answer)),
            Err(end) => Ok(Err(end)),
        }
    }

    pub fn unusable(&self, reason: &str) -> Stop {
        let names: Vec<_> = self.files.iter().map(|file| shown(file)).collect();
        terminal::error(&format!("cannot load an Egg interpreter from {}", names.join(", ")));
        terminal::tell(&excerpt(reason));
        Stop::Reported
    }
}

/// Advice for what a reader may name in place of their JavaScript.
fn mistaken_for_javascript(path: &Path) -> Option<String> {
    let advice = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        _ if is_folder(path) => "a folder; name the JavaScript files in it",
        Some("html" | "htm") => {
            "a page; name the scripts that it loads, or save its own as a .js file"
        }
        Some("egg") => "a program in Egg; name the JavaScript that runs such programs",
        _ => return None,
    };
    Some(format!("{} is {advice}", shown(path)))
}
