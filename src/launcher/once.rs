//! A Node process that runs one program. It reads a job from one file, and reports in another.
//! `runtime/node/once.js` is the other side.

use std::io;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Node;
use crate::files::scratch::ScratchFolder;
use crate::runs::{End, Failure};
use crate::system::{self, Launch};
use crate::terminal::Result;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    /// For the reference interpreter.
    Source,
    Script,
    Module,
    /// A script or a function body from another compiler.
    Foreign,
    /// For the reference parser alone, whose tree is the output.
    Tree,
}

impl Kind {
    pub fn of(format: crate::Format) -> Self {
        if format == crate::Format::Esm { Self::Module } else { Self::Script }
    }
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Job<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub language: &'static str,
    /// The URLs of the host modules.
    pub imports: &'a [String],
    /// What follows Node's own path in `process.argv`.
    pub argv: &'a [String],
    /// Whether the run is to be compared with another, rather than watched by a person.
    pub is_observed: bool,
}

/// How things stood when the process ended. If the program exits by itself, this may say nothing.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Report {
    /// A host module did not load, or output could not be written.
    pub problem: Option<String>,
    /// Only an observed run reports that it has ended with a value.
    pub end: Option<End>,
    /// What the running program threw.
    pub failure: Option<Failure>,
    pub inspected_function: bool,
    pub showed_function: bool,
}

impl Node {
    /// Has `run` see the process through. Returns what that gives, and the report if there is one.
    pub async fn run_once<T>(
        &self,
        job: Job<'_>,
        run: impl AsyncFnOnce(&Launch) -> io::Result<T>,
    ) -> Result<(T, Option<Report>)> {
        let mut json = json!(job);
        json["ignoredSignals"] = system::ignored_signals().into();
        let folder = ScratchFolder::new()?;
        let file = folder.write("job", &json.to_string())?;
        let args = vec![self.script("once.js"), system::spelling(&file)];
        let launch = self.launch(args, !job.is_observed);
        let result = run(&launch).await.map_err(|cause| self.missing(&cause))?;
        let report = system::read(&file.with_extension("report"), usize::MAX).unwrap_or_default();
        Ok((result, serde_json::from_slice(&report).ok()))
    }
}
