use super::Result;
use super::input::OneProgram;
use super::terminal::{self, Messages};

/// Print a program's syntax tree as JSON
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eggc ast primes.egg\n  eggc ast -e '+(1, x)'")]
pub struct Ast {
    #[command(flatten)]
    program: OneProgram,
    #[command(flatten)]
    messages: Messages,
}

impl Ast {
    pub fn run(self) -> Result {
        let source = self.program.read()?;
        let json =
            eggc::syntax_tree(&source).map_err(|error| self.messages.fault(error, &source))?;
        terminal::print(&json)
    }
}
