use std::ffi::OsString;

use crate::launcher::Failure;
use crate::{Options, Source};
use serde::Deserialize;

use crate::files::input::Reading;
use crate::files::paths::{absolute, is_stdio};
use crate::launcher::imports::{self, Imports};
use crate::launcher::{Job, Kind, Node, NodePath};
use crate::system::{self, Status, Stream};
use crate::terminal::{self, MessageFormat, Messages};
use crate::terminal::{Result, Stop};

/// Compile a program and run it under Node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc run primes.egg
  eggc run -e 'print(+(1, 2))'
  eggc run --interpret primes.egg
  eggc run game.egg --import extras.mjs -- --level 3")]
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
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    messages: Messages,
}

/// What `runner.js` reports.
#[derive(Deserialize)]
#[serde(tag = "end", rename_all = "camelCase")]
enum Report {
    /// Nothing was thrown, so Node's exit status tells the rest.
    Started,
    /// The interpreter's parser refused the text.
    Rejected,
    /// A host module did not load, or output could not be written.
    Hindered {
        text: String,
    },
    Threw(Failure),
}

impl Run {
    pub async fn run(self) -> Result {
        let mut words = self.words.iter().chain(&self.last_words);
        let file = if self.code.is_none() { words.next().map(system::path) } else { None };
        let file = file.as_deref();
        let source = self.reading.file_or_code(file, self.code.as_deref())?;
        self.imports.check_language(&source)?;
        let hosts = self.imports.load(self.messages, &self.node)?;

        let mut options = imports::options_to_run(&hosts, self.optimize);
        let (kind, text) = match self.interpret {
            true => (
                Kind::Source,
                source.text().map_err(|error| self.messages.fault(error, &source))?.to_owned(),
            ),
            false => (Kind::of(options.format), self.compile(&source, &options)?.code),
        };
        let name = file
            .filter(|file| !is_stdio(file))
            .map_or(source.name().into(), |file| system::spelling(&absolute(file)));
        let argv = std::iter::once(name.as_os_str()).chain(words.map(|word| &**word));
        let job = Job {
            kind,
            text: &text,
            language: source.language().name(),
            imports: &imports::urls(&hosts),
            argv: &argv.map(|word| word.to_string_lossy().into()).collect::<Vec<_>>(),
        };

        match self.perform(job).await? {
            Report::Started => Ok(()),
            Report::Hindered { text } => Err(Stop::refusal(text)),
            Report::Rejected => {
                // The compiler's parser explains errors better.
                self.compile(&source, &options)?;
                terminal::error(&format!("{} nests too deep for the interpreter", source.name()));
                Err(Stop::Fault)
            }
            Report::Threw(failure) => {
                // Only a run that fails needs a source map.
                options.source_map = true;
                let needs_compiling = failure.needs_output(self.interpret);
                let output =
                    needs_compiling.then(|| self.compile(&source, &options)).transpose()?;
                terminal::note(&match self.messages.message_format {
                    MessageFormat::Human => {
                        failure.render(&source, output.as_ref(), terminal::has_color(Stream::Error))
                    }
                    MessageFormat::Json => failure.diagnostic(output.as_ref()).to_json(&source),
                });
                Err(Stop::Fault)
            }
        }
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
        let node = Node::new(&self.node)?;
        let (status, report) = node.perform("runner.js", job, system::foreground).await?;
        match (report.ok_or_else(|| node.unfit())?, status) {
            (Report::Started, Status::Code(code)) => Err(Stop::Exit(code)),
            (Report::Started, signal) => {
                terminal::error(&format!("Node ended the program ({signal})"));
                Err(Stop::Fault)
            }
            (report, _) => Ok(report),
        }
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<crate::Output> {
        crate::compile(source, options).map_err(|error| self.messages.fault(error, source))
    }
}
