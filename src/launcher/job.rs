//! A Node process that runs one program. It reads a job from one file, and reports in another.

use std::io;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::Node;
use crate::files::scratch::ScratchFolder;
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
pub struct Job<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub language: &'static str,
    /// The URLs of the host modules.
    pub imports: &'a [String],
    /// What follows Node's own path in `process.argv`.
    pub argv: &'a [String],
}

impl Node {
    /// Has `run` see a script through. Returns what that gives, and the last report if there is one.
    pub async fn perform<T, Report: DeserializeOwned>(
        &self,
        script: &str,
        job: Job<'_>,
        run: impl AsyncFnOnce(&Launch) -> io::Result<T>,
    ) -> Result<(T, Option<Report>)> {
        let mut job = json!(job);
        job["ignoredSignals"] = system::ignored_signals().into();
        let folder = ScratchFolder::new()?;
        let file = folder.write("job", &job.to_string())?;
        let mut launch = self.launch(script);
        launch.args.push(system::spelling(&file));
        let result = run(&launch).await.map_err(|cause| self.missing(&cause))?;
        let report = system::read(&file.with_extension("report"), usize::MAX).unwrap_or_default();
        Ok((result, serde_json::from_slice(&report).ok()))
    }
}
