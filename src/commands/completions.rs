use clap::CommandFactory;

use super::Cli;
use crate::system::terminal::{self, Result};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(eggc completions bash)
  eggc completions fish > ~/.config/fish/completions/eggc.fish")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "eggc", &mut script);
        terminal::print(&script)
    }
}
