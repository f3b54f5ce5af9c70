//! Runs a program in the reference interpreter and in something else, for `diff`, `fuzz` and `grade`.

pub mod case;
#[cfg(test)]
mod claims;
mod difference;
pub mod exam;
mod expecting;
mod external;
mod files;
mod observer;
mod reader;
mod shrink;
pub mod tally;

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::commands::loading::Loader;
use crate::compiler::egg::{link, syntax};
use crate::compiler::imports::Graph;
use crate::compiler::js::Format;
use crate::compiler::source::{Language, Source, threads};
use crate::compiler::{self, Options, Purpose};
use crate::system::files::paths::shown;

use crate::system::launcher::{Kind, Node, NodePath};
use crate::system::terminal::{Messages, Result, Stop};
use external::{Implementation, Input};
use observer::Observer;
use reader::Reader;

pub use expecting::Side;

pub use crate::tools::generate::egg::Feature;
pub use crate::tools::runs::{Comparison, End, Run, Verdict, excerpt};

#[derive(clap::Args)]
pub struct Comparing {
    /// Test this instead of eggc: a JavaScript file with a `compile` in it, or a command that prints a
    /// script or function body for the file {}
    #[arg(long, value_name = "FILE | COMMAND {}", value_parser = Implementation::parse)]
    compiler: Option<Implementation>,

    /// Test this instead of eggc: a JavaScript file with an interpreter in it, or a command that
    /// runs the file {} and fails if the program does
    #[arg(long, value_name = "FILE | COMMAND {}", value_parser = Implementation::parse, conflicts_with = "compiler")]
    interpreter: Option<Implementation>,

    /// How long each run may take, in seconds or as in 500ms
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_duration)]
    pub timeout: Duration,

    #[command(flatten)]
    pub node: NodePath,
}

#[derive(clap::Args)]
pub struct Without {
    /// Leave out programs that need these, separated by commas
    #[arg(long = "without", value_name = "LIST", value_delimiter = ',')]
    pub features: Vec<Feature>,
}

impl Feature {
    /// Whether the reference's run shows that a program needs this.
    fn is_used_in(self, run: &Run) -> bool {
        match self {
            Self::Errors => !matches!(run.end, End::Value { .. }),
            Self::Javascript => run.used_javascript,
            _ => false,
        }
    }
}

impl Comparing {
    pub fn is_external(&self) -> bool {
        self.compiler.is_some() || self.interpreter.is_some()
    }

    /// A reader's compiler is run where it is loaded, and so shows no more than an interpreter does.
    pub fn has_interpreter(&self) -> bool {
        self.interpreter.is_some() || self.files().is_some()
    }

    fn files(&self) -> Option<&[PathBuf]> {
        match self.interpreter.as_ref().or(self.compiler.as_ref())? {
            Implementation::Files(files) => Some(files),
            Implementation::Command(_) => None,
        }
    }

    fn reader<'a>(&'a self, node: &'a Node) -> Option<Reader<'a>> {
        Some(Reader::new(node, self.files()?, self.compiler.is_some()))
    }

    /// What a report calls the reference's run, and the other one.
    fn sides(&self) -> [String; 2] {
        let role = if self.compiler.is_some() { "compiler" } else { "interpreter" };
        match self.files() {
            Some([file, ..]) => ["reference".into(), format!("{role} {}", shown(file))],
            _ if self.is_external() => ["reference".into(), role.into()],
            _ => ["interpreted".into(), "compiled".into()],
        }
    }

    /// Someone else's Egg may have builtins of its own, such as `%`. It cannot be given any other import.
    pub fn check_options(&self, loader: &Loader) -> Result {
        if self.is_external() && !loader.options.iter().all(|option| option.place.is_extras()) {
            return Err(Stop::refusal(
                "--import cannot be passed on to another --compiler or --interpreter; only eggc/extras may be named, \
                 if that has them built in",
            ));
        }
        Ok(())
    }

    pub fn use_files(&mut self, files: Vec<PathBuf>) {
        self.interpreter = Some(Implementation::Files(files));
    }

    /// A command that fails on the simplest program is set up wrongly, and is not worth testing.
    pub async fn check_command(&self, node: &Node, language: Language) -> Result {
        if let Some(mut reader) = self.reader(node) {
            let runs = reader.open(self.timeout).await?.runs;
            let advice =
                "there is a `parse`, but no `run` or `evaluate`; `eggc grade` can judge that";
            return if runs { Ok(()) } else { Err(reader.unusable(advice)) };
        }
        let input = Input { text: "print(1)", language, file: None, stdin: None };
        // The first start of a command is its slowest.
        let limit = self.timeout.saturating_mul(2);
        let (role, end) = match (&self.interpreter, &self.compiler) {
            (Some(Implementation::Command(command)), _) => {
                ("interpreter", Some(command.interpret(input, limit).await?.end))
            }
            (_, Some(Implementation::Command(command))) => {
                ("compiler", command.compile(input, limit).await?.err())
            }
            _ => return Ok(()),
        };
        let reason = match end {
            None | Some(End::Value { .. }) => return Ok(()),
            Some(End::Failed { message } | End::Rejected { message }) => message,
            Some(end) => Run::silent(end).interruption().unwrap_or_default().into(),
        };
        let message = format!("the {role} fails on the program print(1)");
        Err(Stop::Detailed { message, details: excerpt(&reason) })
    }
}

/// In the second edition of the book, a `#` there is part of the word.
fn has_comment_after_word(text: &str) -> bool {
    let ends_word = |c: char| !c.is_whitespace() && !"(),\"".contains(c);
    text.match_indices('#').any(|(offset, _)| text[..offset].ends_with(ends_word))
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

/// Finds all that a program imports. A syntax error in the program is for both sides to find, but one in
/// another file is told at once.
pub fn graph_of(source: &Source, file: &Path, loader: &Loader) -> Result<Graph> {
    let gather = || {
        let graph = loader.graph(source, Some(file))?;
        if graph.files.len() > 1
            && let Err(error) =
                threads::on_large_stack(|| link::parse_files(&graph, syntax::parse).map(drop))
            && error.0.file.is_some()
        {
            return Err(error);
        }
        Ok(graph)
    };
    gather().map_err(|error| Messages::HUMAN.fault(error, source))
}

/// A program, and how eggc is to compile it.
pub struct Trial<'a> {
    pub graph: &'a Graph,
    /// The file that it came from, for another compiler or interpreter to read.
    pub file: Option<&'a Path>,
    /// Whether to compare the value too, which a script does not yield as it is shipped.
    pub checks_value: bool,
    pub options: &'a Options,
}

/// One thread's means of comparing.
pub struct Comparer<'a> {
    pub comparing: &'a Comparing,
    /// How long someone else's command may take.
    pub command_limit: Duration,
    pub observer: Observer<'a>,
    reader: Option<Reader<'a>>,
}

impl<'a> Comparer<'a> {
    pub fn new(node: &'a Node, comparing: &'a Comparing) -> Self {
        let limit = comparing.timeout;
        let reader = comparing.reader(node);
        Self { comparing, command_limit: limit, observer: Observer::new(node, limit), reader }
    }

    pub async fn compare(&mut self, trial: &Trial<'_>) -> Result<Comparison> {
        let interpreted = self.observer.interpret(trial.graph).await?;
        self.compare_with(interpreted, trial).await
    }

    /// Compares the runs, unless the program needs a feature that is left out.
    pub async fn compare_without(
        &mut self,
        features: &[Feature],
        trial: &Trial<'_>,
    ) -> Result<Option<Comparison>> {
        let text = trial.graph.program().shown_text();
        let editions_differ = self.comparing.is_external() && has_comment_after_word(text);
        if editions_differ || features.iter().any(|feature| feature.is_written_in(text)) {
            return Ok(None);
        }
        self.observer.watches_javascript = features.contains(&Feature::Javascript);
        let run = self.observer.interpret(trial.graph).await?;
        // No one could say what another interpreter should make of it.
        let is_open =
            self.comparing.has_interpreter() && (run.inspected_function || run.showed_function);
        if is_open || features.iter().any(|feature| feature.is_used_in(&run)) {
            return Ok(None);
        }
        self.compare_with(run, trial).await.map(Some)
    }

    /// The run of someone else's interpreter or compiler, if one is being tested.
    async fn try_external(&mut self, input: Input<'_>) -> Result<Option<Run>> {
        let (Comparing { interpreter, compiler, .. }, limit) = (self.comparing, self.command_limit);
        Ok(Some(match (&mut self.reader, interpreter, compiler) {
            (Some(reader), ..) => {
                let run = reader.run(input.text, false, None, limit).await?;
                // A program that reaches the host may have changed it.
                if self.observer.needs_process {
                    reader.worker.retire();
                }
                run
            }
            (_, Some(Implementation::Command(command)), _) => {
                command.interpret(input, limit).await?
            }
            (.., Some(Implementation::Command(compiler))) => {
                match compiler.compile(input, limit).await? {
                    Ok(code) => self.observer.run(Kind::Foreign, &code, false).await?,
                    Err(end) => Run::silent(end),
                }
            }
            _ => return Ok(None),
        }))
    }

    async fn compare_with(&mut self, interpreted: Run, trial: &Trial<'_>) -> Result<Comparison> {
        let mut comparison = Comparison::new(interpreted);
        comparison.is_of_interpreter = self.comparing.has_interpreter();
        comparison.sides = self.comparing.sides();
        // A program that hangs one way is not given the time to hang the other way too.
        if matches!(
            comparison.interpreted.end,
            End::Timeout | End::Crash | End::Overflow | End::Limit { .. }
        ) {
            return Ok(comparison);
        }
        if self.comparing.is_external() {
            self.try_other_egg(trial, &mut comparison).await?;
            return Ok(comparison);
        }
        // First the very bytes that `build` writes.
        self.try_eggc(Purpose::Use, trial, &mut comparison).await?;
        let has_value = matches!(comparison.interpreted.end, End::Value { .. });
        if trial.checks_value
            && has_value
            && !comparison.compares_values
            && comparison.verdict() == Verdict::Agree
        {
            self.try_eggc(Purpose::Value, trial, &mut comparison).await?;
        }
        Ok(comparison)
    }

    /// To someone else's Egg, an `#import` is only a comment.
    async fn try_other_egg(&mut self, trial: &Trial<'_>, comparison: &mut Comparison) -> Result {
        let (graph, source) = (trial.graph, trial.graph.program());
        if graph.files.len() > 1 || graph.has_host_code() {
            comparison.excuse = Some("it imports other files, which only eggc reads");
            return Ok(());
        }
        let (text, language) = (source.shown_text(), source.language());
        let input = Input { text, language, file: trial.file, stdin: self.observer.stdin };
        comparison.compiled = self.try_external(input).await?;
        let has_failed = |run: &Run| matches!(run.end, End::Error { .. } | End::Failed { .. });
        if graph.has_extras()
            && graph.options.is_empty()
            && comparison.compiled.as_ref().is_some_and(has_failed)
            && comparison.verdict() == Verdict::Mismatch
        {
            comparison.excuse = Some(
                "it fails, and needs eggc/extras; if your Egg has those, add --import eggc/extras",
            );
        }
        Ok(())
    }

    async fn try_eggc(
        &mut self,
        purpose: Purpose,
        trial: &Trial<'_>,
        comparison: &mut Comparison,
    ) -> Result {
        let kind = if trial.options.format == Format::Esm { Kind::Module } else { Kind::Script };
        comparison.compares_values = kind == Kind::Module || purpose == Purpose::Value;
        comparison.compares_messages = true;
        comparison.compiled = Some(match compiler::compile(purpose, trial.graph, trial.options) {
            Ok(output) => {
                comparison.optimizations = output.optimizations;
                self.observer.run(kind, &output.code, purpose != Purpose::Use).await?
            }
            // No script can hold one of its modules, so Node has to load them.
            Err(error) if error.code() == "import" && purpose == Purpose::Use => {
                return Box::pin(self.try_eggc(Purpose::Run, trial, comparison)).await;
            }
            Err(error) if error.code() == "limit" => {
                Run::silent(End::Limit { message: error.to_string() })
            }
            Err(error) => Run::silent(End::Rejected { message: error.to_string() }),
        });
        Ok(())
    }
}
