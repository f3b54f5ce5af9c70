//! Runs programs under Node, and says what they did.
//!
//! Most programs share one worker, which is fast. One that imports JavaScript, or reaches for the
//! host, can tell Node from any stand-in and can change it, so each of its runs gets a process.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use super::external::escaped_text;
use super::{End, Run};
use crate::compiler::imports::Graph;
use crate::compiler::source::{Language, Source};
use crate::system::launcher::{Imports, Job, Kind, Node, Report, Resident, STARTUP_GRACE, Service};
use crate::system::terminal::{Result, Stop};
use crate::system::{self, Ending, Status};
use crate::tools::grading::Question;
use crate::tools::runs::MOST_OUTPUT;

const OBSERVE: Service = Service { name: "observe", node_options: &[], is_for_people: false };

/// Modules and scripts pile up in a worker's memory, so it retires after this many.
const REQUESTS_PER_WORKER: usize = 20_000;

pub struct Observer<'a> {
    node: &'a Node,
    pub limit: Duration,
    /// Whether programs are known to leave the host as they find it.
    pub are_tidy: bool,
    /// Whether to find out if a run of Egg leans on JavaScript.
    pub watches_javascript: bool,
    /// A file for the standard input of each run.
    pub stdin: Option<&'a Path>,
    worker: Resident<'a>,
    /// Of the program that was interpreted last.
    language: &'static str,
    name: String,
    imports: Imports,
    has_javascript_option: bool,
    pub needs_process: bool,
}

impl<'a> Observer<'a> {
    pub fn new(node: &'a Node, limit: Duration) -> Self {
        Self {
            node,
            limit,
            imports: Imports::default(),
            has_javascript_option: false,
            are_tidy: false,
            watches_javascript: false,
            stdin: None,
            worker: Resident::new(node, &OBSERVE, REQUESTS_PER_WORKER),
            language: "",
            name: String::new(),
            needs_process: false,
        }
    }

    /// The runs that follow are of this program.
    pub fn turn_to(&mut self, graph: &Graph) {
        let source = graph.program();
        self.imports = Imports::of(graph);
        self.has_javascript_option =
            graph.options.iter().any(|&id| graph.modules[id].import.is_javascript());
        (self.language, self.name) = (source.language().name(), source.name().into());
        self.needs_process = !self.imports.urls.is_empty();
    }

    /// Runs the reference interpreter, which also shows how the program's other runs must be made.
    pub async fn interpret(&mut self, graph: &Graph) -> Result<Run> {
        self.turn_to(graph);
        let source = graph.program();
        let run = self.run(Kind::Source, source.shown_text(), true).await?;
        if !matches!(run.end, End::ReachesHost) {
            return Ok(run);
        }
        self.needs_process = true;
        self.run(Kind::Source, source.shown_text(), true).await
    }

    /// Unless it `needs_modules`, the text has all the JavaScript that the program imports inside it.
    pub async fn run(&mut self, kind: Kind, text: &str, needs_modules: bool) -> Result<Run> {
        if self.needs_process {
            let mut imports = self.imports.clone();
            imports.urls.retain(|_| needs_modules);
            return self.run_alone(kind, text, &imports).await;
        }
        let request = self.request(kind, text);
        Ok(self.worker.ask(&request, self.limit).await?.unwrap_or_else(Run::silent))
    }

    /// The reference's answers to the report card, all in one exchange, which costs more than a run.
    pub async fn expect(&mut self, questions: &[Question]) -> Result<Vec<Run>> {
        (self.language, self.are_tidy) = (Language::Egg.name(), true);
        let request = |Question { program, is_tree, .. }: &Question| {
            self.request(if *is_tree { Kind::Tree } else { Kind::Source }, program)
        };
        let requests = questions.iter().map(request).collect();
        self.worker.ask(&requests, self.limit).await?.map_err(|_| self.node.unfit())
    }

    fn request(&self, kind: Kind, text: &str) -> Value {
        json!({
            "kind": kind,
            "text": text,
            "language": self.language,
            "imports": self.imports,
            "isTidy": self.are_tidy,
            "watchesJavaScript": self.watches_javascript,
        })
    }

    /// Whether both parsers reject the text, or both build the same tree.
    pub async fn parses_alike(&mut self, source: &Source, text: &str) -> Result<bool> {
        let (tree, language) = (crate::syntax_tree(source).ok(), source.language().name());
        let request = json!({ "kind": "parse", "text": text, "language": language, "tree": tree });
        Ok(self.worker.ask(&request, self.limit).await?.unwrap_or(false))
    }

    async fn run_alone(&self, kind: Kind, text: &str, imports: &Imports) -> Result<Run> {
        let argv = std::slice::from_ref(&self.name);
        let job = Job {
            kind,
            text,
            language: self.language,
            imports,
            argv,
            is_observed: true,
            inspection: None,
        };
        let limit = self.limit.saturating_add(STARTUP_GRACE);
        let (run, report) = self
            .node
            .run_once(job, async |launch| {
                system::capture(launch, self.stdin, limit, MOST_OUTPUT).await
            })
            .await?;
        let Report { end, inspected_function, showed_function, converted_element, .. } =
            match report {
                // Among many programs, some may be for a browser. But an option is for them all.
                Some(Report { problem: Some(message), .. }) if !self.has_javascript_option => {
                    return Ok(Run::silent(End::Limit { message }));
                }
                Some(Report { problem: Some(problem), .. }) => return Err(Stop::refusal(problem)),
                Some(report) => report,
                None if matches!(run.end, Ending::Exited(_)) => return Err(self.node.unfit()),
                None => Report::default(),
            };
        let end = match (run.end, end) {
            (Ending::TimedOut, _) => End::Timeout,
            (Ending::Flooded, _) => End::Flood,
            (Ending::Exited(status), Some(end))
                if status == Status::SUCCESS || !matches!(end, End::Value { .. }) =>
            {
                end
            }
            (Ending::Exited(Status::Code(status)), _) => End::Exit { status },
            (Ending::Exited(Status::Signal(..)), _) => End::Crash,
        };
        let output = escaped_text(&run.stdout);
        Ok(Run {
            output,
            inspected_function,
            showed_function,
            converted_element,
            used_javascript: true,
            ..Run::silent(end)
        })
    }
}
