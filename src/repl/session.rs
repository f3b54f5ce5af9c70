//! The Node process that runs a REPL's entries.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::egg::builtins::Builtin;
use crate::js::{HostModule, Purpose};
use crate::launcher::{Node, Service, Worker};
use crate::system::{self, Status, Stream};
use crate::terminal::{self, Messages, Result, Stop};
use crate::{Diagnostic, Options, Output, Source, pipeline};

const REPL: Service = Service { name: "repl", node_options: &[], is_for_people: true };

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
    pub async fn start(node: &'a Node, imports: Vec<String>) -> Result<Self> {
        let worker = Worker::start(node, &REPL).await?;
        let mut session = Self { node, imports, worker, names: Vec::new() };

        // The builtins come from the compiler too, so that they exist only once.
        let pairs: Vec<String> =
            Builtin::ALL.iter().map(|(_, name)| format!("array(\"{name}\", {name})")).collect();
        let builtins = Source::new("", format!("array({})", pairs.join(", ")));
        let builtins = pipeline::compile(Purpose::Value, &builtins, &Options::default())
            .expect("that is valid Egg");
        let colors = system::is_terminal(Stream::Output) && terminal::has_color(Stream::Output);
        let request =
            json!({ "builtins": builtins.code, "imports": session.imports, "colors": colors });
        session.request(&request).await?.map_or(Ok(session), |problem| Err(Stop::refusal(problem)))
    }

    pub fn compile(entry: &Source) -> std::result::Result<String, Diagnostic> {
        pipeline::compile(Purpose::ReplEntry, entry, &Options::default()).map(|output| output.code)
    }

    /// Runs what [`Self::compile`] made of `source`. Node itself shows the output and the value.
    pub async fn evaluate(&mut self, code: &str, source: &Source) -> Result {
        let Some(mut error) = self.request(&json!({ "code": code })).await? else { return Ok(()) };
        if self.names.is_empty() {
            *self = Self::start(self.node, self.imports.clone()).await?;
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
        names.retain(|name| Builtin::ALL.iter().all(|(_, builtin)| builtin != name));
        let mut options = Options::default();
        options.imports.push(HostModule::with_names(&names));
        pipeline::compile(Purpose::Value, source, &options)
    }

    /// Lets timers run their course.
    pub async fn finish(&mut self) -> Result {
        match self.worker.finish().await {
            Some(Status::Code(status)) if status != 0 => Err(Stop::Exit(status)),
            _ => Ok(()),
        }
    }

    /// Returns the error, if there is one. If Node has crashed, no names are left.
    async fn request(&mut self, request: &Value) -> Result<Option<String>> {
        let reply = match self.worker.ask(request, None).await {
            Ok(reply) => reply,
            Err(_) if let Some(Status::Code(code)) = self.worker.finish().await => {
                return Err(Stop::Exit(code));
            }
            Err(_) => Reply { error: Some("Node has crashed".into()), names: Vec::new() },
        };
        self.names = reply.names;
        Ok(reply.error)
    }
}
