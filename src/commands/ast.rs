use std::ffi::OsString;
use std::path::PathBuf;

use crate::system::files::input::Reading;
use crate::system::files::paths;
use crate::system::terminal::Result;
use crate::system::terminal::{self, Messages};

/// Print a program's syntax tree as JSON
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eggc ast primes.egg\n  eggc ast -e '+(1, x)'")]
pub struct Ast {
    /// The program, or - for standard input
    #[arg(required_unless_present = "code", value_parser = paths::argument())]
    file: Option<PathBuf>,
    /// Take the program from the command line
    #[arg(short = 'e', conflicts_with = "file", allow_hyphen_values = true)]
    code: Option<OsString>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    messages: Messages,
}

impl Ast {
    pub fn run(self) -> Result {
        let source = self.reading.file_or_code(self.file.as_deref(), self.code.as_deref())?;
        let json =
            crate::syntax_tree(&source).map_err(|error| self.messages.fault(error, &source))?;
        terminal::print(&json)
    }
}
