//! The Node process that runs a REPL's entries.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::compiler;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::syntax::lexer::{Lexer, TokenKind};
use crate::compiler::js::Options;
use crate::compiler::js::print::Output;
use crate::compiler::js::{Content, HostModule, Purpose};
use crate::compiler::source::{Diagnostic, Source};
use crate::system::launcher::{Import, Node, Service, Worker};
use crate::system::terminal::{self, Messages, Result, Stop};
use crate::system::{self, Status, Stream};

const REPL: Service = Service { name: "repl", node_options: &[], is_for_people: true };

pub struct Session<'a> {
    node: &'a Node,
    imports: Vec<HostModule>,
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
    pub async fn start(node: &'a Node, imports: Vec<HostModule>) -> Result<Self> {
        let worker = Worker::start(node, &REPL).await?;
        let mut session = Self { node, imports, worker, names: Vec::new() };

        let options = Options { imports: session.imports.clone(), ..Options::default() };
        let source = top_scope(&session.imports);
        let top_scope = compiler::compile(Purpose::Value, &source, &options)
            .map_err(|error| Messages::HUMAN.fault(error, &source))?;
        let colors = system::is_terminal(Stream::Output) && terminal::has_color(Stream::Output);
        let request = json!({ "topScope": top_scope.code, "imports": Import::list(&options.imports), "colors": colors });
        session.request(&request).await?.map_or(Ok(session), |problem| Err(Stop::refusal(problem)))
    }

    pub fn compile(entry: &Source) -> std::result::Result<String, Diagnostic> {
        compiler::compile(Purpose::ReplEntry, entry, &Options::default()).map(|output| output.code)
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
        let mut options = Options::default();
        let mut builtins = Builtin::STANDARD.to_vec();
        if self.imports.iter().any(|module| matches!(module.content, Content::Extras)) {
            builtins.extend(Builtin::EXTRAS);
            options.imports.push(HostModule::extras());
        }
        names.retain(|name| builtins.iter().all(|(_, builtin)| builtin != name));
        options.imports.push(HostModule::global(&names));
        compiler::compile(Purpose::Value, source, &options)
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

/// A program that hands the top scope to a function, as in `fun($, do($("+", +), …))`. So the REPL gets
/// the builtins and the imports from the compiler, and they exist only once.
fn top_scope(imports: &[HostModule]) -> Source {
    let builtins = Builtin::STANDARD.map(|(_, name)| name);
    let imported =
        imports.iter().flat_map(|module| &module.exports).map(|export| export.name.as_str());
    let is_word = |name: &&str| {
        let token = Lexer::new(name).next_token();
        token.kind == TokenKind::Word && token.span.of(name) == *name
    };
    let names: Vec<&str> = builtins.into_iter().chain(imported).filter(is_word).collect();
    // It is longer than all the names, and so hides none of them.
    let take = "$".repeat(1 + names.iter().map(|name| name.len()).max().unwrap_or(0));
    let calls: Vec<String> =
        names.iter().map(|name| format!("{take}(\"{name}\", {name})")).collect();
    Source::new("", format!("fun({take}, do({}))", calls.join(", ")))
}
