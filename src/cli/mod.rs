//! The command line: one module for each command, and what they share.

mod ast;
mod build;
mod check;
mod completions;
mod diff;
mod fuzz;
mod playground;
mod repl;
mod run;

mod capture;
mod cleanup;
mod compare;
mod files;
mod imports;
mod input;
mod node;
mod parallel;
mod paths;
mod search;
mod terminal;
mod urls;

use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Compiles Egg, the small language of Eloquent JavaScript, to exact, readable JavaScript.
#[derive(Parser)]
#[command(name = "eggc", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  eggc run primes.egg                  Compile a program and run it
  eggc run -e 'print(+(1, 2))'         Run a line of code
  eggc build primes.egg                Read the JavaScript that it becomes
  eggc build primes.egg -o page.html   Make a web page of it
  eggc check src                       Look for mistakes in a folder";

#[derive(Subcommand)]
enum Command {
    Build(build::Build),
    Run(run::Run),
    Check(check::Check),
    Ast(ast::Ast),
    Diff(diff::Diff),
    Fuzz(fuzz::Fuzz),
    Playground(playground::Playground),
    Repl(repl::Repl),
    Completions(completions::Completions),
}

pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Build(command) => command.run(),
        Command::Run(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Ast(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Fuzz(command) => command.run(),
        Command::Playground(command) => command.run(),
        Command::Repl(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    match result.map_err(Stop::report) {
        Ok(()) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Err(Stop::Fault) => ExitCode::from(1),
        Err(Stop::Refusal(_) | Stop::Reported) => ExitCode::from(2),
        Err(Stop::Exit(status)) => std::process::exit(status),
    }
}

/// Why a command ended early. Later variants outrank earlier ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stop {
    /// Whoever was reading the output has seen enough.
    ClosedPipe,
    /// The program is at fault, and the user has been told how.
    Fault,
    /// The usage or the environment is at fault.
    Refusal(String),
    /// The same, once the user has been told.
    Reported,
    /// The program chose this exit status itself.
    Exit(i32),
}

type Result<T = ()> = std::result::Result<T, Stop>;

impl Stop {
    fn refusal(message: impl Into<String>) -> Self {
        Self::Refusal(message.into())
    }

    /// "cannot read a.egg: No such file or directory".
    fn cannot(action: &str, path: &Path, cause: impl std::fmt::Display) -> Self {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Self::Refusal(format!("cannot {action} {}: {cause}", path.display()))
    }

    fn report(self) -> Self {
        let Self::Refusal(message) = self else { return self };
        terminal::error(&message);
        Self::Reported
    }

    /// Reports each of many results, and returns the worst.
    fn worst(results: impl IntoIterator<Item = Result>) -> Result {
        let stops = results.into_iter().filter_map(|result| result.err().map(Self::report));
        stops.max().map_or(Ok(()), Err)
    }
}
