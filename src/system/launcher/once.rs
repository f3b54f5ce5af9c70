//! A Node process that runs one program. It reads a job from one file, and reports in another.
//! `runtime/node/once.js` is the other side.

use std::io;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Node;
use crate::compiler::imports::{self, Graph};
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

/// A program's [`Graph`], as the runtime takes it.
#[derive(Clone, Serialize)]
pub struct Imports {
    /// The program is the last.
    modules: Vec<Module>,
    options: Vec<usize>,
    /// The JavaScript that Node has to load, in order.
    pub urls: Vec<String>,
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
struct Module {
    kind: &'static str,
    /// That of an imported file of Egg.
    text: String,
    options_seen: usize,
    lines: Vec<usize>,
}

/// That of a program that imports nothing.
impl Default for Imports {
    fn default() -> Self {
        let program =
            Module { kind: "egg", text: String::new(), options_seen: 0, lines: Vec::new() };
        Self { modules: vec![program], options: Vec::new(), urls: Vec::new() }
    }
}

impl Imports {
    /// The specifiers of the graph have to be URLs.
    pub fn of(graph: &Graph) -> Self {
        let mut modules = Vec::new();
        for (id, module) in graph.modules.iter_enumerated() {
            let (kind, text) = match &module.import.kind {
                imports::Kind::Egg(_) if id == graph.modules.last_idx() => ("egg", ""),
                imports::Kind::Egg(source) => ("egg", source.shown_text()),
                imports::Kind::Extras => ("extras", ""),
                _ => ("javascript", ""),
            };
            let lines = module.lines.iter().map(|line| line.index()).collect();
            modules.push(Module {
                kind,
                text: text.into(),
                options_seen: module.options_seen,
                lines,
            });
        }
        Self {
            modules,
            options: graph.options.iter().map(|option| option.index()).collect(),
            urls: graph.javascript().map(|(_, import)| import.specifier.clone()).collect(),
        }
    }
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Job<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub language: &'static str,
    pub imports: &'a Imports,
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
