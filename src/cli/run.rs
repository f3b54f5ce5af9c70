use eggc::tooling::{Failure, Purpose, compile_for};
use eggc::{Options, Source};
use serde::Deserialize;
use serde_json::json;

use super::cleanup::Process;
use super::imports::Imports;
use super::input::{OneProgram, language_name};
use super::node::{Node, NodePath};
use super::terminal::{self, MessageFormat, Messages};
use super::{Result, Stop};

/// Compile a program and run it under Node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc run primes.egg
  eggc run -e 'print(+(1, 2))'
  eggc run --interpret primes.egg
  eggc run game.egg --import extras.mjs")]
pub struct Run {
    #[command(flatten)]
    program: OneProgram,
    /// Run the reference interpreter instead of compiled code
    #[arg(long)]
    interpret: bool,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    messages: Messages,
}

/// What `runner.js` leaves in its report file.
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
    pub fn run(self) -> Result {
        let source = self.program.read()?;
        self.imports.check_language(&source)?;
        let mut options = Options::default();
        options.imports = self.imports.load(self.messages)?;
        let program = match self.interpret {
            true => source.text().map_err(|error| self.messages.fault(error, &source))?.to_owned(),
            false => self.compile(&source, &options)?.code,
        };

        match self.execute(&source, program)? {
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
                // It also names the limit, if that is what made the interpreter overflow.
                let needs_compiling = !self.interpret || failure.is_overflow;
                let output =
                    needs_compiling.then(|| self.compile(&source, &options)).transpose()?;
                terminal::note(&match self.messages.message_format {
                    MessageFormat::Human => {
                        failure.render(&source, output.as_ref(), terminal::has_color())
                    }
                    MessageFormat::Json => failure.diagnostic(output.as_ref()).to_json(&source),
                });
                Err(Stop::Fault)
            }
        }
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<eggc::Output> {
        compile_for(Purpose::Use, source, options)
            .map_err(|error| self.messages.fault(error, source))
    }

    fn execute(&self, source: &Source, program: String) -> Result<Report> {
        let node = Node::new(&self.node)?;
        let report = node.folder.path().join("report.json");
        let interpreter = self.interpret.then(|| language_name(source.language()));
        let imports = self.imports.urls();
        let job = json!({ "program": program, "interpreter": interpreter, "imports": imports });
        node.folder.write("job.json", &job.to_string())?;

        let mut process = Process::foreground(&mut node.command("runner.js"))
            .map_err(|cause| node.missing(&cause))?;
        let status = process.wait().map_err(|cause| node.missing(&cause))?;
        // If a signal to eggc is what ended Node, its handler ends eggc here.
        drop(process);
        match std::fs::read(report).ok().and_then(|report| serde_json::from_slice(&report).ok()) {
            None => Err(node.unfit()),
            Some(Report::Started) if !status.success() => {
                terminal::error(&format!("Node ended the program ({status})"));
                Err(Stop::Fault)
            }
            Some(report) => Ok(report),
        }
    }
}
