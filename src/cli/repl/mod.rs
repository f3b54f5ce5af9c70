mod editor;
mod session;

use std::path::Path;

use eggc::Source;

use super::imports::Imports;
use super::input::{Reading, egg_only};
use super::node::{Node, NodePath};
use super::terminal::{self, Messages};
use super::{Result, Stop, cleanup};
use editor::Editor;
use session::Session;

/// Type Egg and see its value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eggc repl
  eggc repl --import extras.mjs
  echo '+(1, 2)' | eggc repl")]
pub struct Repl {
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    node: NodePath,
    #[command(flatten)]
    reading: Reading,
}

const COMMANDS: [&str; 5] = [":js", ":ast", ":load", ":help", ":quit"];

const HELP: &str = "\
Type an expression to run it. It goes on over more lines while a call or a string is open.

  :js EXPR     show the JavaScript that EXPR becomes
  :ast EXPR    show its syntax tree
  :load FILE   run a file, and keep what it defines
  :help        show this
  :quit        leave, as Ctrl-D does

Tab completes names. Ctrl-C drops the entry being typed, or stops the one that is running.
";

impl Repl {
    pub fn run(self) -> Result {
        egg_only("the REPL", &self.reading.code("".as_ref()))?;
        // Parsing the modules first gives better errors than loading them does.
        self.imports.load(Messages::HUMAN)?;
        let node = Node::new(&self.node)?;
        let mut session = Session::start(&node, self.imports.urls())?;
        let mut editor = Editor::new()?;
        cleanup::forward_interrupts();
        if editor.is_interactive() {
            terminal::print(&format!(
                "eggc {}. Type :help for help.\n",
                env!("CARGO_PKG_VERSION")
            ))?;
        }

        let mut has_failed = false;
        while let Some(entry) = editor.read(&session.names)? {
            let result = match split_command(&entry) {
                (Some(":quit"), _) => break,
                (command, rest) => self.perform(command, rest, &mut session),
            };
            match result.map_err(Stop::report) {
                Err(Stop::ClosedPipe) => break,
                result => has_failed |= result.is_err(),
            }
        }
        // A script that pipes entries in has no other way to learn of an error.
        if has_failed && !editor.is_interactive() { Err(Stop::Fault) } else { Ok(()) }
    }

    fn perform(&self, command: Option<&str>, rest: &str, session: &mut Session) -> Result {
        let entry = Source::new("<entry>", rest);
        let explain = |error| Messages::HUMAN.fault(error, &entry);
        match command {
            None if is_empty(rest) => Ok(()),
            None => session.evaluate(&entry),
            Some(":help") => terminal::print(HELP),
            Some(command) if is_empty(rest) => {
                Err(Stop::refusal(format!("{command} needs something after it; see :help")))
            }
            Some(":js") => terminal::print(&session.translate(&entry).map_err(explain)?.code),
            Some(":ast") => terminal::print(&eggc::syntax_tree(&entry).map_err(explain)?),
            Some(_) => {
                let path = rest.trim();
                let unquoted = path.strip_prefix('"').and_then(|path| path.strip_suffix('"'));
                let source = self.reading.file(Path::new(unquoted.unwrap_or(path)))?;
                egg_only("the REPL", &source)?;
                session.evaluate(&source)
            }
        }
    }
}

/// Other words that start with a colon are ordinary Egg names.
fn split_command(entry: &str) -> (Option<&str>, &str) {
    let trimmed = entry.trim_start();
    let (first, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
    if COMMANDS.contains(&first) { (Some(first), rest) } else { (None, entry) }
}

fn syntax_error_code(text: &str) -> Option<String> {
    eggc::syntax_tree(&Source::new("", text)).err().map(|error| error.code().into())
}

/// Whether there is nothing but blanks and comments.
fn is_empty(text: &str) -> bool {
    syntax_error_code(text).is_some_and(|code| code == "empty")
}

/// Whether more lines could complete the entry.
fn is_unfinished(entry: &str) -> bool {
    let (command, rest) = split_command(entry);
    command != Some(":load") && syntax_error_code(rest).is_some_and(|code| code == "unclosed")
}
