//! A Node process that runs one program. It reads a job from one file, and reports in another.
//! `runtime/node/once.js` is the other side.

use std::io;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Node;
use crate::compiler::js::{Content, HostModule};
use crate::system::files::scratch::ScratchFolder;
use crate::system::terminal::Result;
use crate::system::{self, Launch};
use crate::tools::runs::{End, Failure};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    /// For the reference interpreter.
    Source,
    Script,
    /// Only the resident worker takes one.
    Module,
    /// A script or a function body from another compiler.
    Foreign,
    /// For the reference parser alone, whose tree is the output.
    Tree,
}

/// An import, as `runtime/reference/imports.js` takes it.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Import<'a> {
    /// Its specifier is its URL.
    JavaScript {
        specifier: &'a str,
    },
    Extras {
        specifier: &'a str,
    },
    Egg {
        specifier: &'a str,
        text: &'a str,
    },
}

impl<'a> Import<'a> {
    pub fn list(modules: &'a [HostModule]) -> Vec<Self> {
        let import = |HostModule { specifier, content, .. }: &'a HostModule| match content {
            Content::Extras => Self::Extras { specifier },
            Content::Egg(source) => Self::Egg { specifier, text: source.shown_text() },
            Content::JavaScript { .. } | Content::Global => Self::JavaScript { specifier },
        };
        modules.iter().map(import).collect()
    }
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Job<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub language: &'static str,
    pub imports: &'a [Import<'a>],
    /// What follows Node's own path in `process.argv`.
    pub argv: &'a [String],
    /// Whether the run is to be compared with another, rather than watched by a person.
    pub is_observed: bool,
    pub inspection: Option<&'a Inspection>,
}

/// Where to listen for a debugger.
#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub host: String,
    pub port: u16,
    /// Whether to wait for one, and to stop at the program's first step.
    pub breaks_at_start: bool,
}

impl Inspection {
    /// Reads `PORT`, `HOST` or `HOST:PORT`, with Node's defaults.
    pub fn parse(address: &str) -> std::result::Result<Self, String> {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let (host, port) = match address.rsplit_once(':') {
            Some((host, port)) if !port.ends_with(']') => (host, port),
            _ if is_number(address) => ("", address),
            _ => (address, ""),
        };
        let host = if host.is_empty() { "127.0.0.1" } else { host.trim_matches(['[', ']']) };
        let port = if port.is_empty() { Ok(9229) } else { port.parse() };
        let port = port.map_err(|_| "expected a port from 0 to 65535, as in --inspect=9230")?;
        Ok(Self { host: host.into(), port, breaks_at_start: false })
    }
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
    pub converted_element: bool,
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
        let file = folder.write("job", json.to_string())?;
        let args = vec![self.script("once.js"), system::spelling(&file)];
        let launch = self.launch(args, !job.is_observed);
        let result = run(&launch).await.map_err(|cause| self.missing(&cause))?;
        let report = system::read(&file.with_extension("report"), usize::MAX).unwrap_or_default();
        Ok((result, serde_json::from_slice(&report).ok()))
    }
}
