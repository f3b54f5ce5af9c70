use std::ffi::OsString;
use std::path::Path;

use crate::commands::loading::{ImportOption, Loader, Packages};
use crate::compiler::imports::Graph;
use crate::compiler::js::Format;
use crate::compiler::js::print::{Output, link_map};
use crate::compiler::source::{Source, hints};
use crate::compiler::{self, Options, Purpose};
use crate::system::files::input::Reading;
use crate::system::files::paths::{absolute, is_stdio, real};
use crate::system::files::urls::file_url;
use crate::system::launcher::{Imports, Inspection, Job, Kind, Node, NodePath, Report};
use crate::system::terminal::{self, MessageFormat, Messages};
use crate::system::terminal::{Result, Stop};
use crate::system::{self, Status, Stream};
use crate::tools::runs::Failure;

/// In bytes. Writing out the map of a larger source takes too long, unless `--inspect` asks for it.
const LARGEST_ALWAYS_MAPPED: usize = 1 << 20;

/// Compile a program and run it under Node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc run primes.egg
  eggc run -e 'print(+(1, 2))'
  eggc run --interpret primes.egg
  eggc run --inspect-brk primes.egg
  eggc run -e 'print(%(17, 5))' --import eggc/extras
  eggc run game.egg -- --level 3")]
pub struct Run {
    /// The program, or - for standard input; then words for its process.argv
    #[arg(value_name = "FILE", required_unless_present_any = ["code", "last_words"], allow_negative_numbers = true)]
    words: Vec<OsString>,
    /// More such words, which may look like options
    #[arg(last = true, value_name = "WORD")]
    last_words: Vec<OsString>,
    /// Take the program from the command line
    #[arg(short = 'e', conflicts_with = "words", allow_hyphen_values = true)]
    code: Option<OsString>,
    /// Run the reference interpreter instead of compiled code
    #[arg(long)]
    interpret: bool,
    /// Put speed before looks: copy and inline functions, and keep arrays in variables
    #[arg(short = 'O', long)]
    optimize: bool,
    /// Let a debugger attach, as Node's option does [default: 127.0.0.1:9229]
    #[arg(long, value_name = "[HOST:]PORT", num_args = 0..=1, require_equals = true, default_missing_value = "", value_parser = Inspection::parse)]
    inspect: Option<Inspection>,
    /// The same, but wait for one and stop at the first step
    #[arg(long, value_name = "[HOST:]PORT", num_args = 0..=1, require_equals = true, default_missing_value = "", value_parser = Inspection::parse)]
    inspect_brk: Option<Inspection>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    imports: ImportOption,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    messages: Messages,
}

impl Run {
    pub async fn run(self) -> Result {
        let mut words = self.words.iter().chain(&self.last_words);
        let file = if self.code.is_none() { words.next().map(system::path) } else { None };
        let file = file.as_deref();
        let source = self.reading.file_or_code(file, self.code.as_deref())?;
        self.imports.check_language(&source)?;
        let packages = Packages::new(&self.node);
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, self.messages)?;
        let graph =
            &loader.graph(&source, file).map_err(|error| self.messages.fault(error, &source))?;
        self.imports.check_lone(graph, file)?;

        let breaking =
            self.inspect_brk.clone().map(|at| Inspection { breaks_at_start: true, ..at });
        let inspection = breaking.or(self.inspect.clone());
        let output = if self.interpret { None } else { Some(self.compile(graph)?) };
        let (kind, text) = match &output {
            None => (Kind::Source, source.shown_text().to_owned()),
            Some(output)
                if inspection.is_none() && graph.sources.text().len() > LARGEST_ALWAYS_MAPPED =>
            {
                (Kind::Script, output.code.clone())
            }
            Some(output) => (Kind::Script, with_map(output, &source, file)),
        };
        let name = file
            .filter(|file| !is_stdio(file))
            .map_or(source.name().into(), |file| system::spelling(&absolute(file)));
        let argv = std::iter::once(name.as_os_str()).chain(words.map(|word| &**word));
        let job = Job {
            kind,
            text: &text,
            language: source.language().name(),
            imports: &Imports::of(graph),
            argv: &argv.map(|word| word.to_string_lossy().into()).collect::<Vec<_>>(),
            is_observed: false,
            inspection: inspection.as_ref(),
        };

        let report = self.perform(job).await?;
        if let Some(problem) = report.problem {
            let advice = hints::page(&problem).map(|advice| format!("; {advice}"));
            Err(Stop::refusal(problem + &advice.unwrap_or_default()))
        } else if let Some(failure) = report.failure {
            // The compiler names the limit, if that is what has made the interpreter overflow.
            if self.interpret && failure.is_overflow {
                self.compile(graph)?;
            }
            self.tell_failure(&failure, &source, output.as_ref())
        } else if report.end.is_some() {
            // The text did not parse. If it has a syntax error, the compiler explains that better.
            if self.interpret {
                self.compile(graph)?;
            }
            let runner = if self.interpret { "the interpreter" } else { "this Node" };
            terminal::error(&format!("{} nests too deep for {runner}", source.name()));
            Err(Stop::Fault)
        } else {
            Ok(())
        }
    }

    fn tell_failure(&self, failure: &Failure, source: &Source, output: Option<&Output>) -> Result {
        terminal::note(&match self.messages.message_format {
            MessageFormat::Human => {
                failure.render(source, output, terminal::has_color(Stream::Error))
            }
            MessageFormat::Json => failure.diagnostic(output).to_json(source),
        });
        Err(Stop::Fault)
    }

    /// A program that throws nothing makes Node's exit status eggc's own.
    async fn perform(&self, job: Job<'_>) -> Result<Report> {
        // Starting a second Node would double the time that a small program takes.
        if self.node.chosen().is_none()
            && let Some(report) = system::run_in_place(&job).await
        {
            return serde_json::from_value(report)
                .map_err(|cause| Stop::refusal(cause.to_string()));
        }
        let node = if self.interpret || job.inspection.is_some() {
            Node::new(&self.node)?
        } else {
            Node::for_compiled_run(&self.node)?
        };
        let (status, report) = node.run_once(job, system::foreground).await?;
        let report = report.ok_or_else(|| node.unfit())?;
        if report.problem.is_some() || report.end.is_some() {
            return Ok(report);
        }
        match status {
            Status::Code(code) => Err(Stop::Exit(code)),
            signal => {
                terminal::error(&format!("Node ended the program ({signal})"));
                Err(Stop::Fault)
            }
        }
    }

    fn compile(&self, graph: &Graph) -> Result<Output> {
        let options = Options { source_map: true, optimize: self.optimize, ..Options::default() };
        compiler::compile(Purpose::Run, graph, &options)
            .map_err(|error| self.messages.fault(error, graph.program()))
    }
}

/// The script with its map inside, for a debugger, which may attach at any time.
fn with_map(output: &Output, source: &Source, file: Option<&Path>) -> String {
    let mut code = output.code.clone();
    if let Some(map) = &output.source_map {
        let url = file.filter(|file| !is_stdio(file)).map(|file| file_url(&real(file)));
        link_map(
            &mut code,
            Format::Script,
            &map.to_json(url.as_deref().unwrap_or(source.name())),
            None,
        );
    }
    code
}
