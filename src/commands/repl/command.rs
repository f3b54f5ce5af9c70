use crate::files::input::{Reading, egg_only};
use crate::imports::{self, Imports};
use crate::launcher::{Node, NodePath};
use crate::repl::{self, Session};
use crate::terminal::Messages;
use crate::terminal::Result;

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
        let session = Session::start(&node, imports::modules(&hosts)).await?;
        repl::converse(session, &self.reading, self.interactive).await
    }
}
