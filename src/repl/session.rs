//! The Node process that runs a REPL's entries.

use std::io::IsTerminal;
use std::process::Stdio;

use crate::tooling::{Purpose, builtin_names, compile_for, host_with_names};
use crate::{Diagnostic, Options, Output, Source};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::runner::{Node, Worker};
use crate::terminal::{self, Messages};
use crate::terminal::{Result, Stop};

pub struct Session<'a> {
    node: &'a Node,
    imports: Vec<String>,
    worker: Worker,
    /// Every name that is bound, builtins included.
    pub names: Vec<String>,
}

#[derive(Deserialize)]
struct Reply {
    error: Option<String>,
    names: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn start(node: &'a Node, imports: Vec<String>) -> Result<Self> {
        let worker = Worker::start(node, "repl.js", Stdio::inherit)?;
        let mut session = Self { node, imports, worker, names: Vec::new() };

        // The builtins come from the compiler too, so that they exist only once.
        let pairs: Vec<String> =
            builtin_names().map(|name| format!("array(\"{name}\", {name})")).collect();
        let builtins = Source::new("", format!("array({})", pairs.join(", ")));
        let builtins =
            compile_for(Purpose::Value, &builtins, &Options::default()).expect("that is valid Egg");
        let colors = std::io::stdout().is_terminal() && terminal::has_color();
        let request =
            json!({ "builtins": builtins.code, "imports": session.imports, "colors": colors });
        session.request(&request)?.map_or(Ok(session), |problem| Err(Stop::refusal(problem)))
    }

    pub fn compile(entry: &Source) -> std::result::Result<String, Diagnostic> {
        compile_for(Purpose::ReplEntry, entry, &Options::default()).map(|output| output.code)
    }

    /// Runs what [`Self::compile`] made of `source`. Node itself shows the output and the value.
    pub fn evaluate(&mut self, code: &str, source: &Source) -> Result {
        let Some(mut error) = self.request(&json!({ "code": code }))? else { return Ok(()) };
        if self.names.is_empty() {
            *self = Self::start(self.node, self.imports.clone())?;
            error += ", and the bindings with it. This is a fresh start";
        }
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

    /// Lets timers run their course.
    pub fn finish(&mut self) -> Result {
        let status = self.worker.finish().and_then(|status| status.code());
        status.filter(|&status| status != 0).map_or(Ok(()), |status| Err(Stop::Exit(status)))
    }

    /// Returns the error, if there is one. If Node has crashed, no names are left.
    fn request(&mut self, request: &Value) -> Result<Option<String>> {
        let reply = self.worker.ask(request, None).or_else(|_| match self.worker.finish() {
            Some(status) if let Some(code) = status.code() => Err(Stop::Exit(code)),
            _ => Ok(Reply { error: Some("Node has crashed".into()), names: Vec::new() }),
        })?;
        self.names = reply.names;
        Ok(reply.error)
    }
}
