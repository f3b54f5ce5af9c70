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
mod test;

// What several commands share.
mod differential;
pub mod loading;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::system::terminal::{self, Result, Stop};
use crate::system::{self, Stream};

const WIDEST_HELP: usize = 100;

/// Compiles Egg, the small language of Eloquent JavaScript, to exact, readable JavaScript.
#[derive(Parser)]
#[command(name = "eggc", version, after_help = EXAMPLES)]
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
    Test(test::Test),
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

/// Does what the arguments say, and returns the exit status.
pub async fn main() -> i32 {
    let result = async { parse()?.run().await };
    match result.await.map_err(Stop::report) {
        Ok(()) | Err(Stop::ClosedPipe) => 0,
        Err(Stop::Fault) => 1,
        Err(Stop::Refusal(_) | Stop::Detailed { .. } | Stop::Reported) => 2,
        Err(Stop::Exit(status)) => status,
    }
}

/// To clap, a request for help is an error too.
fn parse() -> Result<Command> {
    let columns = system::columns().or_else(|| system::variable("COLUMNS")?.to_str()?.parse().ok());
    let cli = Cli::command()
        .term_width(columns.filter(|&it| it > 0).unwrap_or(WIDEST_HELP).min(WIDEST_HELP));
    let matches = cli.try_get_matches_from(["eggc".into()].into_iter().chain(system::arguments()));
    let parsed = matches.and_then(|mut matches| Cli::from_arg_matches_mut(&mut matches));
    parsed.map(|cli| cli.command).map_err(|error| {
        let (stream, text) =
            (if error.use_stderr() { Stream::Error } else { Stream::Output }, error.render());
        let text =
            if terminal::has_color(stream) { text.ansi().to_string() } else { text.to_string() };
        _ = system::write(stream, text.as_bytes());
        Stop::Exit(error.exit_code())
    })
}

impl Command {
    async fn run(self) -> Result {
        match self {
            Self::Build(command) => command.run().await,
            Self::Run(command) => command.run().await,
            Self::Check(command) => command.run().await,
            Self::Fmt(command) => command.run(),
            Self::Ast(command) => command.run(),
            Self::Diff(command) => command.run().await,
            Self::Test(command) => command.run().await,
            Self::Fuzz(command) => command.run().await,
            Self::Grade(command) => command.run().await,
            Self::Playground(command) => command.run().await,
            Self::Repl(command) => command.run().await,
            Self::Lsp(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
