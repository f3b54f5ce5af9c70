//! The command line: one module for each command.

mod ast;
mod build;
mod check;
mod completions;
mod diff;
mod fmt;
mod fuzz;
mod grade;
mod lsp;
mod playground;
mod repl;
mod run;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::terminal::Stop;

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
    Fmt(fmt::Fmt),
    Ast(ast::Ast),
    Diff(diff::Diff),
    Fuzz(fuzz::Fuzz),
    Grade(grade::Grade),
    Playground(playground::Playground),
    Repl(repl::Repl),
    Lsp(lsp::Lsp),
    Completions(completions::Completions),
}

pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Build(command) => command.run(),
        Command::Run(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Fmt(command) => command.run(),
        Command::Lsp(command) => command.run(),
        Command::Ast(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Fuzz(command) => command.run(),
        Command::Grade(command) => command.run(),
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
