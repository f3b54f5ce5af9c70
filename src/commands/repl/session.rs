//! The Node process that runs a REPL's entries.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::reloading::Imported;
use crate::commands::loading::{Found, Loader, Packages, Place};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::{link, syntax};
use crate::compiler::imports::{Graph, Import, import_lines};
use crate::compiler::js::print::Output;
use crate::compiler::source::{Diagnostic, Source, threads};
use crate::compiler::{self, Options, Purpose};
use crate::system::files::input::Reading;
use crate::system::launcher::{Imports, Node, Service, Worker};
use crate::system::terminal::{self, Messages, Result, Stop};
use crate::system::{self, Status, Stream};

const REPL: Service = Service { name: "repl", node_options: &[], is_for_people: true };

pub struct Session<'a> {
    node: &'a Node,
    /// What `--import` names, as the graph of a program that does nothing.
    options: Graph,
    /// The names that those add.
    option_names: Vec<String>,
    has_extras: bool,
    imported: Imported,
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
    pub async fn start(node: &'a Node, options: Graph) -> Result<Self> {
        let worker = Worker::start(node, &REPL).await?;
        let (option_names, names) = (Vec::new(), Vec::new());
        let mut session = Self {
            node,
            options: options.clone(),
            option_names,
            has_extras: false,
            imported: Imported::default(),
            worker,
            names,
        };

        let mut names = imported_names(&options, false)?;
        session.option_names = names.clone();
        names.extend(Builtin::STANDARD.map(|(_, name)| name.into()));
        session
            .add_names(&options, &names)
            .await?
            .map_or(Ok(session), |problem| Err(Stop::refusal(problem)))
    }

    /// Runs what the `#import` lines of an entry or a file name, and adds their names. Files of Egg are
    /// read and run afresh, since they may have been edited.
    pub async fn import(
        &mut self,
        source: &Source,
        file: Option<&Path>,
        reading: &Reading,
    ) -> Result {
        if import_lines(source.shown_text()).is_empty() {
            return Ok(());
        }
        let packages = Packages::default();
        let mut loader = Loader::new(reading, &packages);
        let import = Import::given("the REPL", &self.option_names);
        loader
            .options
            .push(Found { place: Place::named(&import.specifier, &import.specifier), import });
        let graph =
            loader.graph(source, file).map_err(|error| Messages::HUMAN.fault(error, source))?;
        for warning in self.imported.add(&graph) {
            terminal::warning(&warning);
        }
        match self.add_names(&graph, &imported_names(&graph, true)?).await? {
            Some(error) => {
                terminal::error(&error);
                Err(Stop::Fault)
            }
            None => Ok(()),
        }
    }

    /// Runs a graph's imports, and takes these names from its program's top scope. Returns any error.
    async fn add_names(&mut self, graph: &Graph, names: &[String]) -> Result<Option<String>> {
        let compile = || {
            compiler::compile(
                Purpose::Value,
                &with_program(graph, &handing_over(names))?,
                &Options::default(),
            )
        };
        let top_scope = compile().map_err(|error| Messages::HUMAN.fault(error, graph.program()))?;
        self.has_extras |= graph.has_extras();
        let colors = system::is_terminal(Stream::Output) && terminal::has_color(Stream::Output);
        self.request(&json!({ "topScope": top_scope.code, "urls": Imports::of(graph).urls, "colors": colors })).await
    }

    pub fn compile(entry: &Source) -> std::result::Result<String, Diagnostic> {
        let output =
            compiler::compile(Purpose::ReplEntry, &Graph::lone(entry)?, &Options::default())?;
        Ok(output.code)
    }

    /// Runs what [`Self::compile`] made of `source`. Node itself shows the output and the value.
    pub async fn evaluate(&mut self, code: &str, source: &Source) -> Result {
        let Some(mut error) = self.request(&json!({ "code": code })).await? else { return Ok(()) };
        if self.names.is_empty() {
            *self = Self::start(self.node, self.options.clone()).await?;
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
        let (mut imports, mut builtins) = (Vec::new(), Builtin::STANDARD.to_vec());
        if self.has_extras {
            builtins.extend(Builtin::EXTRAS);
            imports.push(Import::extras());
        }
        names.retain(|name| builtins.iter().all(|(_, builtin)| builtin != name));
        imports.push(Import::given("the REPL", &names));
        // What its lines name is among those names already.
        let graph = Graph::gather(&Import::program(source), &imports, &mut |_, _| {
            Ok(Import::given("the REPL", &[]))
        })?;
        compiler::compile(Purpose::Value, &graph, &Options::default())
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

fn with_program(graph: &Graph, text: &str) -> std::result::Result<Graph, Diagnostic> {
    graph.with_sources(|id| (id == graph.modules.last_idx()).then(|| Source::new("", text)))
}

/// The words that a program gets from its lines, or else from its options.
fn imported_names(graph: &Graph, is_from_lines: bool) -> Result<Vec<String>> {
    let find = || {
        let graph = &with_program(graph, "false")?;
        let linked = link::link_without_copies(graph, &link::parse_files(graph, syntax::parse)?);
        let (program, bindings) = &linked.map_err(|error| graph.sources.attribute(error))?;
        let modules = if is_from_lines {
            &graph.modules[graph.modules.last_idx()].lines
        } else {
            &graph.options
        };
        let offers = modules.iter().flat_map(|&module| link::offers(program, bindings, module));
        Ok(offers
            .map(|(word, _)| word)
            .filter(|word| syntax::is_word(word))
            .map(String::from)
            .collect())
    };
    threads::on_large_stack(find).map_err(|error| Messages::HUMAN.fault(error, graph.program()))
}

/// A program whose value hands a way to read and to set each name to a function:
///
/// ```text
/// fun($, do($("+", fun(+), fun($, set(+, $))), …))
/// ```
///
/// So the REPL gets the builtins and the imports from the compiler, and they exist only once.
fn handing_over(names: &[String]) -> String {
    // It is longer than all the names, and so hides none of them.
    let own = "$".repeat(1 + names.iter().map(String::len).max().unwrap_or(0));
    let call = |name| format!("{own}(\"{name}\", fun({name}), fun({own}, set({name}, {own})))");
    format!("fun({own}, do({}))", names.iter().map(call).collect::<Vec<_>>().join(", "))
}
