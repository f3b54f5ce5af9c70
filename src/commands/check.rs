use std::path::{Path, PathBuf};

use crate::commands::loading::{ImportOption, Loader, Packages, by_url};
use crate::compiler::{self, Options, Purpose};
use crate::system::files::input::Reading;
use crate::system::files::paths;
use crate::system::files::search::Search;
use crate::system::parallel;
use crate::system::terminal::{self, Message, MessageFormat, Messages, Untold, count};
use crate::system::terminal::{Result, Stop};

/// Report errors and likely mistakes, without running anything
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc check primes.egg
  eggc check .
  eggc check - --message-format json < primes.egg")]
pub struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    imports: ImportOption,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    messages: Messages,
}

impl Check {
    pub async fn run(self) -> Result {
        let packages = Packages::default();
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, self.messages)?;
        let search = Search::some(&self.paths, self.reading.language)?;
        let files = search.paths();
        let reports = parallel::map(
            &files,
            || (),
            async |(), file| self.check(file, &loader, files.len() == 1),
        )
        .await;

        let is_json = self.messages.message_format == MessageFormat::Json;
        let mut untold = Untold::new(reports.iter().flatten().flatten());
        let (mut flawed, mut json) = (0, String::new());
        let result = Stop::worst(reports.into_iter().map(|report| {
            let report = untold.take(&report?);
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
    fn check(&self, file: &Path, loader: &Loader, is_alone: bool) -> Result<Vec<Message>> {
        let source = self.reading.file(file)?;
        self.imports.check_language(&source)?;
        let findings = match loader.gather(&source, Some(file), &by_url).graph {
            Err(error) => vec![error],
            Ok(graph) if !graph.problems.is_empty() => {
                graph.problems.into_iter().map(|it| it.error).collect()
            }
            Ok(graph) => {
                self.imports.check_lone(&graph, is_alone.then_some(file))?;
                match compiler::compile(Purpose::Run, &graph, &Options::default()) {
                    Ok(output) => output.warnings,
                    Err(error) => vec![error],
                }
            }
        };
        Ok(self.messages.format_each(&findings, &source))
    }
}
