use std::path::PathBuf;

use crate::Options;
use crate::files::paths;
use crate::js::Purpose;
use crate::pipeline;

use crate::files::input::Reading;
use crate::files::search::Search;
use crate::launcher::NodePath;
use crate::launcher::imports::{self, Imports};
use crate::system::parallel;
use crate::terminal::{self, MessageFormat, Messages, count};
use crate::terminal::{Result, Stop};

/// Report errors and likely mistakes, without running anything
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc check primes.egg
  eggc check src --import extras.mjs
  eggc check - --message-format json < primes.egg")]
pub struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    messages: Messages,
}

impl Check {
    pub async fn run(self) -> Result {
        let hosts = self.imports.load(self.messages, &NodePath::default())?;
        let options = Options { imports: imports::modules(&hosts), ..Options::default() };
        let search = Search::some(&self.paths, self.reading.language)?;
        let files = search.paths();
        let reports =
            parallel::map(&files, || (), async |(), file| self.check(file, &options)).await;

        let is_json = self.messages.message_format == MessageFormat::Json;
        let flawed = reports.iter().flatten().filter(|report| !report.is_empty()).count();
        let result = Stop::worst(reports.into_iter().map(|report| {
            match report?.as_str() {
                "" => return Ok(()),
                // The findings decide the exit status, whether or not anyone reads them all.
                report if is_json => _ = terminal::print(report),
                report => terminal::tell(report),
            }
            Err(Stop::Fault)
        }));
        if flawed > 0 && files.len() > 1 && !is_json {
            terminal::note(&format!(
                "Found problems in {flawed} of {}.",
                count(files.len(), "file")
            ));
        }
        search.conclude(result)
    }

    /// The findings in one file, as text.
    fn check(&self, file: &std::path::Path, options: &Options) -> Result<String> {
        let source = self.reading.file(file)?;
        self.imports.check_language(&source)?;
        let findings = pipeline::compile(Purpose::Use, &source, options);
        let findings = findings.map_or_else(|error| vec![error], |output| output.warnings);
        Ok(self.messages.format(&findings, &source))
    }
}
