//! An interpreter or a compiler in a reader's own JavaScript files. `runtime/grading` loads them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::system;
use crate::system::files::input::read_bytes;
use crate::system::files::paths::{is_folder, real, shown};
use crate::system::files::scratch::ScratchFolder;
use crate::system::launcher::{Node, Resident, Service};
use crate::system::terminal::{Result, Stop};
use crate::tools::grading::files::{self, File, Prepared, Project};
use crate::tools::grading::{Subject, Twist, hangs};
use crate::tools::runs::{End, Run, excerpt};

/// It loads ES modules by itself, which Node allows only with this option.
const READER: Service =
    Service { name: "reader", node_options: &["--experimental-vm-modules"], is_for_people: false };

/// Node never frees a module, so a worker retires after this many loadings.
const LOADINGS_PER_WORKER: usize = 2000;

/// Loading is not what `--timeout` is for, so it has at least this long.
const LOADING_LIMIT: Duration = Duration::from_secs(5);

#[derive(Deserialize)]
#[serde(untagged)]
enum Reply<T> {
    Problem {
        problem: String,
    },
    /// The files have led to another, which the worker needs first.
    Wanted {
        wanted: Wanted,
    },
    Answer(T),
}

#[derive(Deserialize)]
struct Wanted {
    path: String,
    name: String,
}

pub struct Reader<'a> {
    paths: &'a [PathBuf],
    /// Whether to take `compile` where the files have `run` too.
    prefers_compiler: bool,
    project: Option<Project>,
    dependencies: Vec<Prepared>,
    /// The steps of loading that are to be skipped, as the worker has named them.
    hangs: Vec<String>,
    pub worker: Resident<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(node: &'a Node, paths: &'a [PathBuf], prefers_compiler: bool) -> Self {
        let worker = Resident::new(node, &READER, LOADINGS_PER_WORKER);
        Self {
            paths,
            prefers_compiler,
            project: None,
            dependencies: Vec::new(),
            hangs: Vec::new(),
            worker,
        }
    }

    /// Gets a worker ready, and says what the files have or why they are of no use.
    pub async fn open(&mut self, limit: Duration) -> Result<Subject> {
        if self.project.is_none() {
            self.project = Some(self.prepare()?);
        }
        let folder = ScratchFolder::new()?;
        let step_file = folder.write("step", "")?;
        loop {
            let mut setup = json!(self.project);
            setup["prefersCompiler"] = self.prefers_compiler.into();
            setup["hangs"] = json!(self.hangs);
            let request = json!({ "setup": setup, "dependencies": self.dependencies, "stepFile": shown(&step_file) });
            match self.ask(&request, limit.max(LOADING_LIMIT)).await? {
                Ok(Some(subject)) => return Ok(subject),
                Ok(None) => {}
                Err(end) => self.skip_last_step(&step_file, &end)?,
            }
        }
    }

    /// If it `is_tree`, the program is only parsed, and its tree is the output.
    pub async fn run(
        &mut self,
        program: &str,
        is_tree: bool,
        twist: Option<Twist>,
        limit: Duration,
    ) -> Result<Run> {
        let request = json!({ "program": program, "isTree": is_tree, "twist": twist });
        loop {
            if !self.worker.is_running() {
                self.open(limit).await?;
            }
            match self.ask(&request, limit).await? {
                Ok(Some(run)) => return Ok(run),
                Ok(None) => self.worker.retire(),
                Err(end) => return Ok(Run::silent(end)),
            }
        }
    }

    /// There is no answer yet if the worker has asked for another file.
    async fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Value,
        limit: Duration,
    ) -> Result<std::result::Result<Option<T>, End>> {
        Ok(match self.worker.ask(request, limit).await? {
            Ok(Reply::Problem { problem }) => return Err(self.unusable(&problem)),
            Ok(Reply::Wanted { wanted: Wanted { path, name } }) => {
                let file = File::decode(name, &read_bytes(&system::path(path))?);
                let prepared =
                    files::dependency(&file).map_err(|problem| self.unusable(&problem))?;
                self.dependencies.push(prepared);
                Ok(None)
            }
            Ok(Reply::Answer(answer)) => Ok(Some(answer)),
            Err(end) => Err(end),
        })
    }

    fn prepare(&self) -> Result<Project> {
        let mut files = Vec::new();
        let mut seen = Vec::new();
        for path in self.paths {
            if is_folder(path) {
                return Err(self.unusable(&files::advice_for_folder(&shown(path))));
            }
            if !seen.contains(&real(path)) {
                seen.push(real(path));
                files.push(File::decode(shown(path), &read_bytes(path)?));
            }
        }
        files::project(&files).map_err(|problem| self.unusable(&problem))
    }

    fn skip_last_step(&mut self, step_file: &Path, end: &End) -> Result {
        let step = system::read(step_file, usize::MAX).unwrap_or_default();
        let step = String::from_utf8_lossy(&step).into_owned();
        if !hangs::can_skip(&step, &self.hangs) {
            return Err(self.unusable(match end {
                End::Timeout => hangs::NEVER_ENDS,
                _ => "Node ended while loading it",
            }));
        }
        self.hangs.push(step);
        Ok(())
    }

    pub fn unusable(&self, reason: &str) -> Stop {
        let names: Vec<_> = self.paths.iter().map(|file| shown(file)).collect();
        let role = if self.prefers_compiler { "compiler" } else { "interpreter" };
        let message = format!("cannot load an Egg {role} from {}", names.join(", "));
        Stop::Detailed { message, details: excerpt(reason) }
    }
}
