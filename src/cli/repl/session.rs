//! The Node process that runs a REPL's entries.

use std::io::IsTerminal;
use std::process::Stdio;
use std::time::Duration;

use eggc::tooling::{Purpose, builtin_names, compile_for, host_with_names};
use eggc::{Diagnostic, Options, Output, Source};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::cli::node::{Node, Worker};
use crate::cli::terminal::{self, Messages};
use crate::cli::{Result, Stop};

pub struct Session<'a> {
    node: &'a Node,
    imports: Vec<String>,
    worker: Worker,
    /// Every name that is bound, builtins included.
    pub names: Vec<String>,
}

/// An entry gets any number of replies with output, then one with `names`.
#[derive(Deserialize)]
struct Reply {
    output: Option<String>,
    value: Option<String>,
    error: Option<String>,
    names: Option<Vec<String>>,
}

impl<'a> Session<'a> {
    pub fn start(node: &'a Node, imports: Vec<String>) -> Result<Self> {
        let worker = Worker::start(node, "repl.js", &imports, Stdio::inherit())?;
        let mut session = Self { node, imports, worker, names: Vec::new() };

        // The builtins come from the compiler too, so that they exist only once.
        let pairs: Vec<String> =
            builtin_names().map(|name| format!("array(\"{name}\", {name})")).collect();
        let builtins = Source::new("", format!("array({})", pairs.join(", ")));
        let builtins =
            compile_for(Purpose::Value, &builtins, &Options::default()).expect("that is valid Egg");
        let colors = std::io::stdout().is_terminal() && terminal::has_color();
        match session.request(&json!({ "builtins": builtins.code, "colors": colors }))? {
            Some(_) => Ok(session),
            None => Err(node.unfit()),
        }
    }

    pub fn evaluate(&mut self, source: &Source) -> Result {
        let output = compile_for(Purpose::ReplEntry, source, &Options::default());
        let output = output.map_err(|error| Messages::HUMAN.fault(error, source))?;
        let error = match self.request(&json!({ "code": output.code }))? {
            Some(Reply { value: Some(value), .. }) => {
                return terminal::print(&format!("{value}\n"));
            }
            Some(reply) => reply.error.unwrap_or_default(),
            None => {
                *self = Self::start(self.node, self.imports.clone())?;
                "Node has ended, and the bindings with it. This is a fresh start".into()
            }
        };
        terminal::error(&error);
        terminal::tell(&Messages::HUMAN.format(&self.warnings_about(&error, source), source));
        Err(Stop::Fault)
    }

    /// The warning that points at the word behind a ReferenceError, if that word is in this entry.
    fn warnings_about(&self, error: &str, source: &Source) -> Vec<Diagnostic> {
        let word =
            error.strip_prefix("ReferenceError").and_then(|message| message.rsplit(' ').next());
        let Some(word) = word else { return Vec::new() };
        let warnings = self.translate(source).into_iter().flat_map(|output| output.warnings);
        warnings
            .filter(|warning| warning.message().contains(&format!("`{word}`")))
            .take(1)
            .collect()
    }

    /// The entry as a program of its own, which takes the names bound so far from outside.
    pub fn translate(&self, source: &Source) -> std::result::Result<Output, Diagnostic> {
        let mut names = self.names.clone();
        names.retain(|name| builtin_names().all(|builtin| builtin != name));
        let mut options = Options::default();
        options.imports.push(host_with_names(&names));
        compile_for(Purpose::Value, source, &options)
    }

    /// Shows output as it comes. Returns the last reply, or `None` if Node has ended.
    fn request(&mut self, request: &Value) -> Result<Option<Reply>> {
        self.worker.send(request);
        while let Ok(mut reply) = self.worker.receive::<Reply>(Duration::MAX) {
            terminal::print(reply.output.as_deref().unwrap_or_default())?;
            if let Some(names) = reply.names.take() {
                self.names = names;
                return Ok(Some(reply));
            }
        }
        Ok(None)
    }
}
