use super::{Session, converse};
use crate::commands::import_option::{self, Imports};
use crate::system::files::input::{Reading, egg_only};
use crate::system::launcher::{Node, NodePath};
use crate::system::terminal::Messages;
use crate::system::terminal::Result;

/// Type Egg and see its value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc repl
  eggc repl --import eggc/extras
  echo '+(1, 2)' | eggc repl")]
pub struct Repl {
    /// Show prompts even if the input does not look like a terminal, as in Git Bash
    #[arg(short, long)]
    interactive: bool,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    reading: Reading,
}

impl Repl {
    pub async fn run(self) -> Result {
        egg_only("the REPL", &self.reading.code("".as_ref()))?;
        // Parsing the modules first gives better errors than loading them does.
        let hosts = self.imports.load(&self.reading, Messages::HUMAN, &self.node)?;
        let node = Node::new(&self.node)?;
        let session = Session::start(&node, import_option::modules(&hosts)).await?;
        converse(session, &self.reading, self.interactive).await
    }
}
