//! Runs a program compiled and interpreted, for `diff` and `fuzz`.

mod external;
mod verdict;

use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use eggc::tooling::{Purpose, compile_for, optimizations};
use eggc::{Format, Options, Source};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Result;
use super::input::language_name;
use super::node::{Node, NodePath, Silence, Worker};

pub use verdict::{Comparison, End, Run, Verdict};

/// Modules and scripts pile up in a worker's memory, so it retires after this many.
const REQUESTS_PER_WORKER: usize = 20_000;

#[derive(clap::Args)]
pub struct Comparing {
    /// Test this command instead of eggc; it must print a script for the file {}
    #[arg(long, value_name = "COMMAND {}", value_parser = external::Compiler::parse)]
    compiler: Option<external::Compiler>,

    /// How long each run may take, in seconds or as in 500ms
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_duration)]
    pub timeout: Duration,

    #[command(flatten)]
    pub node: NodePath,
}

impl Comparing {
    pub fn is_external(&self) -> bool {
        self.compiler.is_some()
    }
}

fn parse_duration(text: &str) -> std::result::Result<Duration, String> {
    let (number, unit) = match text.strip_suffix("ms") {
        Some(number) => (number, 0.001),
        None => (text.strip_suffix('s').unwrap_or(text), 1.0),
    };
    let duration =
        number.parse().ok().and_then(|number: f64| Duration::try_from_secs_f64(number * unit).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a time above 0, such as 5 or 500ms".into())
}

/// A program, and how eggc is to compile it.
pub struct Trial<'a> {
    pub source: &'a Source,
    /// The file that it came from, for another compiler to read.
    pub file: Option<&'a Path>,
    pub purpose: Purpose,
    pub options: &'a Options,
}

/// Which set of JavaScript globals a worker runs a program among.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Realm {
    /// The worker's own, which alone can load modules.
    Main,
    /// One that is replaced once a program has reached the host.
    Reused,
    New,
}

/// One thread's means of comparing.
pub struct Comparer<'a> {
    node: &'a Node,
    compiler: Option<&'a external::Compiler>,
    compile_limit: Duration,
    pub run_limit: Duration,
    /// The URLs of the host modules.
    pub imports: Vec<String>,
    /// Whether programs are known to leave JavaScript's own objects alone.
    pub are_tidy: bool,
    worker: Option<(Worker, usize)>,
}

impl<'a> Comparer<'a> {
    pub fn new(node: &'a Node, comparing: &'a Comparing) -> Self {
        Self {
            node,
            compiler: comparing.compiler.as_ref(),
            compile_limit: comparing.timeout,
            run_limit: comparing.timeout,
            imports: Vec::new(),
            are_tidy: false,
            worker: None,
        }
    }

    pub fn compare(&mut self, trial: &Trial, text: &str) -> Result<Comparison> {
        let realm =
            if self.are_tidy || !self.imports.is_empty() { Realm::Main } else { Realm::Reused };
        let interpreted = self.run("interpret", text, trial.source, realm)?;
        let mut comparison = Comparison::new(interpreted);
        // A program that hangs one way is not given the time to hang the other way too.
        if matches!(comparison.interpreted.end, End::Timeout | End::Crash | End::Overflow) {
            return Ok(comparison);
        }

        let is_module = trial.options.format == Format::Esm;
        let code = match self.compiler {
            Some(compiler) => compiler.compile(trial, text, self.compile_limit)?,
            None => match compile_for(trial.purpose, trial.source, trial.options) {
                Ok(output) => {
                    comparison.optimizations = optimizations(&output).to_vec();
                    comparison.compares_values = is_module || trial.purpose == Purpose::Value;
                    comparison.compares_messages = true;
                    Ok(output.code)
                }
                Err(error) if error.code() == "limit" => {
                    Err(End::Limit { message: error.to_string() })
                }
                Err(error) => Err(End::Rejected { message: error.to_string() }),
            },
        };
        // Another compiler's code may leave globals behind.
        let may_litter = self.compiler.is_some()
            || (realm == Realm::Reused && comparison.interpreted.reached_host);
        let action = if is_module && self.compiler.is_none() { "module" } else { "script" };
        comparison.compiled = Some(match code {
            Ok(code) => {
                self.run(action, &code, trial.source, if may_litter { Realm::New } else { realm })?
            }
            Err(end) => Run::silent(end),
        });
        Ok(comparison)
    }

    /// Whether both parsers reject the text, or both build the same tree.
    pub fn parses_alike(&mut self, source: &Source, text: &str) -> Result<bool> {
        let tree = eggc::syntax_tree(source).ok();
        let language = language_name(source.language());
        let request =
            json!({ "action": "parse", "text": text, "language": language, "tree": tree });
        Ok(self.ask(&request, self.compile_limit)?.unwrap_or(false))
    }

    fn run(&mut self, action: &str, text: &str, source: &Source, realm: Realm) -> Result<Run> {
        let language = language_name(source.language());
        let request =
            json!({ "action": action, "text": text, "language": language, "realm": realm });
        Ok(self.ask(&request, self.run_limit)?.unwrap_or_else(|silence| {
            Run::silent(match silence {
                Silence::TimedOut => End::Timeout,
                Silence::Died => End::Crash,
            })
        }))
    }

    fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Value,
        limit: Duration,
    ) -> Result<std::result::Result<T, Silence>> {
        let (mut worker, served) = match self.worker.take() {
            Some(worker) => worker,
            None => (Worker::start(self.node, "observer.js", &self.imports, Stdio::null())?, 0),
        };
        worker.send(request);
        let reply = worker.receive(limit);
        // Host modules keep state, and only a new process loads them afresh.
        if reply.is_ok() && self.imports.is_empty() && served < REQUESTS_PER_WORKER {
            self.worker = Some((worker, served + 1));
        }
        Ok(reply)
    }
}
