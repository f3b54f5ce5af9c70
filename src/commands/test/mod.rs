mod cases;
mod report;

use std::path::PathBuf;

use crate::commands::differential::{self, Comparer, Comparing, Comparison, Side, Trial, Verdict};
use crate::commands::loading::{ImportOption, Loader, Packages};
use crate::compiler::Options;
use crate::system::files::input::{Reading, read_bytes};
use crate::system::files::paths;
use crate::system::files::replace::replace_all;
use crate::system::files::search::Search;
use crate::system::launcher::Node;
use crate::system::parallel;
use crate::system::terminal::{self, Messages, Progress, Result, Stop};
use crate::tools::runs::Expectation;
use cases::{Case, Cases};
use report::{Outcome, Report};

/// Check that programs print what their .out files say
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc test --update sum.egg     Write sum.out, from what the program does now
  eggc test                      Test every program in this folder that has a .out file
  eggc test exercises --interpreter egg.js")]
pub struct Test {
    /// Files and folders
    #[arg(default_value = ".", value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,
    /// Write the .out files from the reference interpreter: those of the named files, and those that a
    /// named folder has already
    #[arg(long, conflicts_with_all = ["compiler", "interpreter", "optimize"])]
    update: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Test the code that `build -O` makes
    #[arg(short = 'O', long, conflicts_with_all = ["compiler", "interpreter", "interpret"])]
    optimize: bool,
    /// Run the programs in the reference interpreter
    #[arg(long, conflicts_with_all = ["compiler", "interpreter"])]
    interpret: bool,
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    imports: ImportOption,
    #[command(flatten)]
    reading: Reading,
}

impl Test {
    pub async fn run(self) -> Result {
        let packages = Packages::new(&self.comparing.node);
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, Messages::HUMAN)?;
        self.comparing.check_options(&loader)?;
        let search = Search::some(&self.paths, self.reading.language)?;
        let Cases { tests, without_out } = Cases::find(&search, &self.paths, self.update)?;
        let node = Node::new(&self.comparing.node)?;
        if let Some(first) = tests.first().filter(|_| self.comparing.has_interpreter()) {
            self.comparing
                .check_command(&node, self.reading.file(first.program)?.language())
                .await?;
        }

        let progress = Progress::new(tests.len() as u64);
        let outcomes = parallel::map(
            &tests,
            || (),
            async |(), case| {
                progress.step();
                let mut comparer = Comparer::new(&node, &self.comparing);
                comparer.observer.stdin = case.input.as_deref();
                match self.examine(case, &loader, &mut comparer).await {
                    Err(Stop::Fault) => Ok(Outcome::Unusable("one of its imports is wrong".into())),
                    outcome => outcome,
                }
            },
        )
        .await;
        drop(progress);

        let mut report = Report { results: Vec::new(), without_out, is_update: self.update };
        let mut stops = Vec::new();
        for (case, outcome) in tests.iter().zip(outcomes) {
            match outcome {
                Ok(outcome) => report.results.push((case, outcome)),
                // A missing Node is the same trouble for every file.
                Err(stop) if stops.last() == Some(&stop) => {}
                Err(stop) => stops.push(stop),
            }
        }
        replace_all(&report.new_files())?;
        let printed = match (self.json, report.results.is_empty()) {
            (true, _) => terminal::print(&report.to_json()),
            (false, false) => terminal::print(&report.to_text()),
            (false, true) => Ok(()),
        };
        if stops.is_empty() {
            stops.extend(report.status().err());
        }
        let result = Stop::worst(stops.into_iter().map(Err).chain([printed]));
        search.conclude(result)
    }

    async fn examine(
        &self,
        case: &Case<'_>,
        loader: &Loader<'_>,
        comparer: &mut Comparer<'_>,
    ) -> Result<Outcome> {
        let source = &self.reading.file(case.program)?;
        self.imports.check_language(source)?;
        let graph = &differential::graph_of(source, case.program, loader)?;
        let options = &Options { optimize: self.optimize, ..Options::default() };
        let trial = &Trial { graph, file: Some(case.program), checks_value: false, options };
        let expectation =
            if case.has_out { Some(Expectation::decode(&read_bytes(&case.out)?)) } else { None };

        if let Some(expectation) = expectation.as_ref().filter(|_| !self.update) {
            let side = if self.interpret { Side::Interpreted } else { Side::Compiled };
            return Ok(Outcome::of(comparer.test(expectation, side, trial).await?));
        }
        let run = comparer.interpret_alone(trial).await?;
        let Some(text) = Expectation::text_for(&run) else {
            let reason = run.interruption().unwrap_or("it did not run");
            return Ok(Outcome::Unusable(format!("{reason} in the reference interpreter")));
        };
        // A file that says the same in its own way is left as it is.
        let still_holds = |old| Comparison::with_expectation(&old, run).verdict() == Verdict::Agree;
        Ok(if expectation.is_some_and(still_holds) {
            Outcome::Passed
        } else {
            Outcome::Updated(text)
        })
    }
}
