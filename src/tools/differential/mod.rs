//! Runs a program compiled and interpreted, for `diff` and `fuzz`.

mod external;
pub mod generate;
mod observer;
pub mod shrink;
pub mod tally;
mod verdict;

use std::path::Path;
use std::time::Duration;

use eggc::tooling::{Purpose, compile_for, optimizations};
use eggc::{Options, Source};

use crate::tools::node::{Kind, Node, NodePath};
use crate::tools::system::Result;
use observer::Observer;

pub use verdict::{Comparison, End, Run, Verdict};

#[derive(clap::Args)]
pub struct Comparing {
    /// Test this command instead of eggc; it must print a script for the file {}
    #[arg(long, value_name = "COMMAND {}", value_parser = external::Compiler::parse)]
    compiler: Option<external::Compiler>,

    /// How long each run may take, in seconds or as in 500ms
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = parse_duration)]
    pub timeout: Duration,

    #[command(flatten)]
    pub node: NodePath,
}

impl Comparing {
    pub fn is_external(&self) -> bool {
        self.compiler.is_some()
    }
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

/// A program, and how eggc is to compile it.
pub struct Trial<'a> {
    pub source: &'a Source,
    /// The file that it came from, for another compiler to read.
    pub file: Option<&'a Path>,
    /// Whether to compare the value too, which a script does not yield as it is shipped.
    pub checks_value: bool,
    pub options: &'a Options,
}

/// One thread's means of comparing.
pub struct Comparer<'a> {
    compiler: Option<&'a external::Compiler>,
    compile_limit: Duration,
    pub observer: Observer<'a>,
}

impl<'a> Comparer<'a> {
    pub fn new(node: &'a Node, comparing: &'a Comparing) -> Self {
        Self {
            compiler: comparing.compiler.as_ref(),
            compile_limit: comparing.timeout,
            observer: Observer::new(node, comparing.timeout),
        }
    }

    pub fn compare(&mut self, trial: &Trial, text: &str) -> Result<Comparison> {
        let mut comparison = Comparison::new(self.observer.interpret(trial.source, text)?);
        // A program that hangs one way is not given the time to hang the other way too.
        if matches!(comparison.interpreted.end, End::Timeout | End::Crash | End::Overflow) {
            return Ok(comparison);
        }
        if let Some(compiler) = self.compiler {
            comparison.compiled =
                Some(match compiler.compile(trial, text, self.compile_limit)? {
                    Ok(code) => self.observer.run(Kind::Foreign, &code)?,
                    Err(end) => Run::silent(end),
                });
            return Ok(comparison);
        }
        // First the very bytes that `build` ships.
        self.try_eggc(Purpose::Use, trial, &mut comparison)?;
        let has_value = matches!(comparison.interpreted.end, End::Value { .. });
        if trial.checks_value
            && has_value
            && !comparison.compares_values
            && comparison.verdict() == Verdict::Agree
        {
            self.try_eggc(Purpose::Value, trial, &mut comparison)?;
        }
        Ok(comparison)
    }

    fn try_eggc(&mut self, purpose: Purpose, trial: &Trial, comparison: &mut Comparison) -> Result {
        let kind = Kind::of(trial.options.format);
        comparison.compares_values = kind == Kind::Module || purpose == Purpose::Value;
        comparison.compares_messages = true;
        comparison.compiled = Some(match compile_for(purpose, trial.source, trial.options) {
            Ok(output) => {
                comparison.optimizations = optimizations(&output).to_vec();
                self.observer.run(kind, &output.code)?
            }
            Err(error) if error.code() == "limit" => {
                Run::silent(End::Limit { message: error.to_string() })
            }
            Err(error) => Run::silent(End::Rejected { message: error.to_string() }),
        });
        Ok(())
    }
}
