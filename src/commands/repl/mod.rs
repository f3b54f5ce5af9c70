//! The REPL: gathers lines into entries, and acts on each.

mod command;
mod completion;
mod editor;
mod history;
mod piped;
mod reloading;
mod session;

use crate::compiler::source::{Diagnostic, Source};

use crate::system;
use crate::system::files::input::{Reading, egg_only};
use crate::system::terminal::{self, Messages};
use crate::system::terminal::{Result, Stop};
pub use command::Repl;
use completion::typed_path;
use editor::{Editor, Input};
use session::Session;

const COMMANDS: [&str; 5] = [":js", ":ast", ":load", ":help", ":quit"];

const HELP: &str = "\
Type an expression to run it. It goes on over more lines while a call or a string is open.

  :js EXPR     show the JavaScript that EXPR becomes
  :ast EXPR    show its syntax tree
  :load FILE   run a file, and keep what it defines
  #import \"…\"  add the names of a file, or of eggc/extras
  :help        show this
  :quit        leave, as Ctrl-D does

Tab completes names. Ctrl-C drops the entry being typed, or stops the one that is running.
";

/// What became of an entry.
enum Turn {
    Done,
    /// A call or a string is open, so more lines may complete it. If none come, this is the error.
    Unfinished(Diagnostic, Source),
    Quit,
}

pub async fn converse(mut session: Session<'_>, reading: &Reading, forces_prompts: bool) -> Result {
    let mut editor = Editor::new(reading.encoding.clone(), forces_prompts)?;
    system::forward_interrupts();
    if editor.is_interactive() {
        terminal::print(&format!("eggc {}. Type :help for help.\n", env!("CARGO_PKG_VERSION")))?;
    }

    let (mut entry, mut unfinished, mut has_failed) = (Vec::new(), None, false);
    loop {
        let prompt = if entry.is_empty() { "egg> " } else { "...> " };
        let turn = match (editor.read(prompt, &session.names).await?, unfinished.take()) {
            (Input::Line(line), _) => {
                entry.extend(line);
                take_turn(reading, &entry, &mut editor, &mut session).await
            }
            (Input::Dropped, _) => Ok(Turn::Done),
            (Input::End, Some((error, source))) => Err(Messages::HUMAN.fault(error, &source)),
            (Input::End, None) if editor.is_interactive() => break,
            (Input::End, None) => break session.finish().await?,
        };
        match turn.map_err(Stop::report) {
            Ok(Turn::Unfinished(error, source)) => unfinished = Some((error, source)),
            Ok(Turn::Done) => entry.clear(),
            Ok(Turn::Quit) | Err(Stop::ClosedPipe) => break,
            Err(exit @ Stop::Exit(_)) => return Err(exit),
            Err(_) => (entry, has_failed) = (Vec::new(), true),
        }
    }
    // A script that pipes entries in has no other way to learn of an error.
    if has_failed && !editor.is_interactive() { Err(Stop::Fault) } else { Ok(()) }
}

async fn take_turn(
    reading: &Reading,
    entry: &[u8],
    editor: &mut Editor,
    session: &mut Session<'_>,
) -> Result<Turn> {
    let (decoded, text) = editor.decode(entry);
    let (command, rest) = split_command(&text);
    let source = Source::new("<entry>", rest);
    let translation = match command {
        None => Some(Session::compile(&source)),
        Some(":js") => Some(session.translate(&source).map(|output| output.code)),
        Some(":ast") => Some(crate::syntax_tree(&source)),
        Some(_) => None,
    };
    if let Some(Err(error)) = &translation
        && error.code() == "unclosed"
    {
        return Ok(Turn::Unfinished(error.clone(), source));
    }
    editor.remember(&text);
    decoded.text().map_err(|error| Messages::HUMAN.fault(error, &decoded))?;

    let is_broken = translation
        .as_ref()
        .is_some_and(|it| it.as_ref().is_err_and(|error| error.code() != "empty"));
    if command.is_none() && !is_broken {
        session.import(&source, None, reading).await?;
    }

    let incomplete =
        |command| Stop::refusal(format!("{command} needs something after it; see :help"));
    match (command, translation) {
        (_, Some(Err(error))) if error.code() == "empty" => {
            command.map(incomplete).map_or(Ok(()), Err)
        }
        (_, Some(Err(error))) => Err(Messages::HUMAN.fault(error, &source)),
        (None, Some(Ok(code))) => session.evaluate(&code, &source).await,
        (_, Some(Ok(text))) => terminal::print(&text),
        (Some(":quit"), _) => return Ok(Turn::Quit),
        (Some(":help"), _) => terminal::print(HELP),
        _ if rest.trim().is_empty() => Err(incomplete(":load")),
        _ => load(reading, rest.trim(), session).await,
    }?;
    Ok(Turn::Done)
}

async fn load(reading: &Reading, name: &str, session: &mut Session<'_>) -> Result {
    let file = typed_path(name);
    let source = reading.file(&file)?;
    egg_only("the REPL", &source)?;
    let code = Session::compile(&source).map_err(|error| Messages::HUMAN.fault(error, &source))?;
    session.import(&source, Some(&file), reading).await?;
    session.evaluate(&code, &source).await
}

/// Other words that start with a colon are ordinary Egg names.
fn split_command(entry: &str) -> (Option<&str>, &str) {
    let trimmed = entry.trim_start();
    let (first, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
    if COMMANDS.contains(&first) { (Some(first), rest) } else { (None, entry) }
}
