use super::{Session, converse};
use crate::commands::loading::{ImportOption, Loader, Packages};
use crate::compiler::source::Source;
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
    imports: ImportOption,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    reading: Reading,
}

impl Repl {
    pub async fn run(self) -> Result {
        egg_only("the REPL", &self.reading.code("".as_ref()))?;
        // Parsing the modules first gives better errors than loading them does.
        let packages = Packages::new(&self.node);
        let loader =
            Loader::new(&self.reading, &packages).with_options(&self.imports, Messages::HUMAN)?;
        let nothing = Source::new("", "false");
        let graph =
            loader.graph(&nothing, None).map_err(|error| Messages::HUMAN.fault(error, &nothing))?;
        let node = Node::new(&self.node)?;
        converse(Session::start(&node, graph).await?, &self.reading, self.interactive).await
    }
}
