use std::path::{Path, PathBuf};

use crate::Options;
use crate::compiler;
use crate::compiler::js::Purpose;
use crate::system::files::paths;

use crate::commands::import_option::{self, Host, Imports};
use crate::system::files::input::Reading;
use crate::system::files::search::Search;
use crate::system::launcher::NodePath;
use crate::system::parallel;
use crate::system::terminal::{self, MessageFormat, Messages, Told, count};
use crate::system::terminal::{Result, Stop};

/// Report errors and likely mistakes, without running anything
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc check primes.egg
  eggc check src --import eggc/extras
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
        let hosts = self.imports.load(&self.reading, self.messages, &NodePath::default())?;
        let search = Search::some(&self.paths, self.reading.language)?;
        let files = search.paths();
        self.imports.check_programs(&files)?;
        let reports = parallel::map(&files, || (), async |(), file| self.check(file, &hosts)).await;

        let is_json = self.messages.message_format == MessageFormat::Json;
        let mut told = Told::default();
        let (mut flawed, mut json) = (0, String::new());
        let result = Stop::worst(reports.into_iter().map(|report| {
            let report = told.only_new(report?);
            if report.is_empty() {
                return Ok(());
            }
            flawed += 1;
            if is_json {
                json += &report;
            } else {
                terminal::tell(&report);
            }
            Err(Stop::Fault)
        }));
        // A closed pipe ranks lowest, so the findings decide the status even if nobody reads them all.
        let result = Stop::worst([result, terminal::print(&json)]);
        if flawed > 0 && files.len() > 1 && !is_json {
            terminal::note(&format!(
                "Found problems in {flawed} of {}.",
                count(files.len(), "file")
            ));
        }
        search.conclude(result)
    }

    /// The findings in one file, each as text.
    fn check(&self, file: &Path, hosts: &[Host]) -> Result<Vec<String>> {
        let source = self.reading.file(file)?;
        self.imports.check_language(&source)?;
        let imports = import_option::modules(import_option::seen_by(hosts, Some(file)));
        let findings = match compiler::compile(
            Purpose::Run,
            &source,
            &Options { imports, ..Options::default() },
        ) {
            Ok(output) => output.warnings,
            Err(error) => vec![error],
        };
        Ok(self.messages.format_each(&findings, &source))
    }
}
