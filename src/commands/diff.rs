use std::path::{Path, PathBuf};

use crate::compiler::Options;
use crate::compiler::source::diagnostic::harmless;
use crate::system::files::paths;
use serde_json::{Value, json};

use crate::commands::differential::{self, Comparer, Comparing, Comparison, End, Trial, Verdict};
use crate::commands::loading::{ImportOption, Loader, Packages};
use crate::system::files::input::{Reading, read_bytes};
use crate::system::files::paths::is_stdio;
use crate::system::files::scratch::ScratchFolder;
use crate::system::files::search::Search;
use crate::system::launcher::Node;
use crate::system::parallel;
use crate::system::terminal::Progress;
use crate::system::terminal::{self, Messages, count};
use crate::system::terminal::{Result, Stop};

/// Check that programs do the same compiled and interpreted
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc diff primes.egg
  eggc diff programs --timeout 30 --json
  eggc diff programs --interpreter egg.js
  eggc diff programs --compiler 'node my-compiler.js {}'
  eggc diff programs --interpreter 'python3 egg.py {}'")]
pub struct Diff {
    /// Files and folders
    #[arg(required = true, value_name = "PATH", value_parser = paths::argument())]
    paths: Vec<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Test the code that `build -O` makes
    #[arg(short = 'O', long)]
    optimize: bool,
    /// Give each run this file as its standard input, which is otherwise empty
    #[arg(long, value_name = "FILE", value_parser = paths::argument())]
    stdin: Option<PathBuf>,
    #[command(flatten)]
    comparing: Comparing,
    #[command(flatten)]
    imports: ImportOption,
    #[command(flatten)]
    reading: Reading,
}

/// Only what the report shows is kept of a comparison, since outputs can be large.
struct Finding {
    file: String,
    verdict: Verdict,
    is_rejected: bool,
    has_timed_out: bool,
    details: Option<Comparison>,
}

impl Diff {
    pub async fn run(self) -> Result {
        if self.comparing.is_external() && self.optimize {
            terminal::warning(
                "-O is for eggc's own code, and changes nothing with --compiler or --interpreter",
            );
        }
        // A pipe can be read only once, so each run gets a copy.
        let scratch = self.stdin.as_ref().map(|_| ScratchFolder::new()).transpose()?;
        let stdin = match (&self.stdin, &scratch) {
            (Some(file), Some(folder)) => Some(folder.write("input", &read_bytes(file)?)?),
            _ => None,
        };
        let packages = Packages::new(&self.comparing.node);
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, Messages::HUMAN)?;
        self.comparing.check_options(&loader)?;
        let search = Search::some(&self.paths, self.reading.language)?;
        let files = search.paths();
        let node = Node::new(&self.comparing.node)?;

        if self.comparing.has_interpreter() {
            let first =
                files.iter().find(|file| !is_stdio(file)).and_then(|it| self.reading.file(it).ok());
            let language = self.reading.language.or(first.map(|it| it.language()));
            self.comparing.check_command(&node, language.unwrap_or_default()).await?;
        }

        let progress = Progress::new(files.len() as u64);
        let comparer = || {
            let mut comparer = Comparer::new(&node, &self.comparing);
            comparer.observer.stdin = stdin.as_deref();
            comparer
        };
        let results = parallel::map(&files, comparer, async |comparer, file| {
            progress.step();
            self.examine(file, &loader, files.len() == 1, comparer).await
        })
        .await;
        drop(progress);

        let mut findings = Vec::new();
        let mut stops = Vec::new();
        for result in results {
            match result {
                Ok(finding) => findings.push(finding),
                // A missing Node is the same trouble for every file.
                Err(stop) if stops.last() == Some(&stop) => {}
                Err(stop) => stops.push(stop),
            }
        }
        if findings.iter().any(|finding| finding.verdict == Verdict::Mismatch) {
            stops.push(Stop::Fault);
        }
        let report = if self.json { to_json(&findings) } else { to_text(&findings) };
        let printed = if findings.is_empty() { Ok(()) } else { terminal::print(&report) };
        search.conclude(Stop::worst(stops.into_iter().map(Err).chain([printed])))
    }

    async fn examine(
        &self,
        file: &Path,
        loader: &Loader<'_>,
        is_alone: bool,
        comparer: &mut Comparer<'_>,
    ) -> Result<Finding> {
        let source = &self.reading.file(file)?;
        self.imports.check_language(source)?;
        let graph = &differential::graph_of(source, file, loader)?;
        self.imports.check_lone(graph, is_alone.then_some(file))?;
        let options = &Options { optimize: self.optimize, ..Options::default() };
        let trial = Trial {
            graph,
            file: Some(file).filter(|file| !is_stdio(file)),
            checks_value: true,
            options,
        };
        let comparison = comparer.compare(&trial).await?;
        let verdict = comparison.verdict();
        Ok(Finding {
            file: source.name().into(),
            is_rejected: matches!(comparison.interpreted.end, End::Rejected { .. }),
            has_timed_out: comparison.has_timed_out(),
            details: (verdict == Verdict::Mismatch).then_some(comparison),
            verdict,
        })
    }
}

/// How many agree, mismatch and are inconclusive.
fn totals(findings: &[Finding]) -> [usize; 3] {
    let with =
        |verdict: Verdict| findings.iter().filter(|finding| finding.verdict == verdict).count();
    let (agree, mismatch) = (with(Verdict::Agree), with(Verdict::Mismatch));
    [agree, mismatch, findings.len() - agree - mismatch]
}

fn to_text(findings: &[Finding]) -> String {
    let mut text = String::new();
    for finding in findings {
        let file = harmless(&finding.file);
        text += &match (&finding.verdict, &finding.details) {
            (Verdict::Inconclusive(reason), _) => format!("inconclusive: {file}: {reason}\n"),
            (_, Some(comparison)) => format!("mismatch: {file}\n{}\n", comparison.difference()),
            _ if finding.is_rejected => {
                format!("note: {file}: both sides reject it as a syntax error\n")
            }
            _ => String::new(),
        };
    }
    if findings.iter().any(|finding| finding.has_timed_out) {
        text += "note: --timeout SECONDS gives each run more time\n";
    }
    let [agree, mismatch, inconclusive] = totals(findings);
    let programs = count(findings.len(), "program");
    format!(
        "{text}{programs}: {agree} agreed, {mismatch} mismatched, {inconclusive} inconclusive\n"
    )
}

fn to_json(findings: &[Finding]) -> String {
    let result = |Finding { file, verdict, details, .. }: &Finding| match (verdict, details) {
        (Verdict::Inconclusive(reason), _) => {
            json!({ "file": file, "verdict": "inconclusive", "reason": reason })
        }
        (_, Some(Comparison { interpreted, compiled, .. })) => {
            json!({ "file": file, "verdict": "mismatch", "interpreted": interpreted, "compiled": compiled })
        }
        _ => json!({ "file": file, "verdict": "agree" }),
    };
    let [agree, mismatch, inconclusive] = totals(findings);
    let results: Value = findings.iter().map(result).collect();
    format!(
        "{:#}\n",
        json!({ "agreed": agree, "mismatched": mismatch, "inconclusive": inconclusive, "results": results })
    )
}
