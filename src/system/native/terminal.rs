//! The standard streams, and line editing.

use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};

use anstream::AutoStream;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::cleanup::restoring_terminal;
use crate::system::{Completer, Stream, Typed};

pub fn is_terminal(stream: Stream) -> bool {
    match stream {
        Stream::Input => io::stdin().is_terminal(),
        Stream::Output => io::stdout().is_terminal(),
        Stream::Error => io::stderr().is_terminal(),
    }
}

pub fn columns() -> Option<usize> {
    terminal_size::terminal_size().map(|(width, _)| width.0.into())
}

/// Colours reach even a Windows console that does not know their escapes.
pub fn write(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    let send = |stream: &mut dyn Write| stream.write_all(bytes).and_then(|()| stream.flush());
    match stream {
        Stream::Error => send(&mut AutoStream::always(io::stderr().lock())),
        _ => send(&mut AutoStream::always(io::stdout().lock())),
    }
}

/// Waits for some bytes of standard input. There are none at its end.
pub fn read_input() -> io::Result<Vec<u8>> {
    let mut input = io::stdin().lock();
    let bytes = input.fill_buf()?.to_vec();
    input.consume(bytes.len());
    Ok(bytes)
}

/// It lives on between lines, since it holds what has been typed ahead.
pub struct LineEditor(Editor<Helper, MemHistory>);

impl LineEditor {
    pub fn new() -> io::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        Editor::with_history(config, MemHistory::new()).map(Self).map_err(io::Error::other)
    }

    /// The history has the latest entry last.
    pub async fn read(
        &mut self,
        prompt: &str,
        history: &[String],
        complete: Completer,
    ) -> io::Result<Typed> {
        let editor = &mut self.0;
        editor.set_helper(Some(Helper(complete)));
        _ = editor.clear_history();
        history.iter().for_each(|entry| _ = editor.add_history_entry(entry));
        match restoring_terminal(|| editor.readline(prompt)) {
            Ok(text) => Ok(Typed::Text(text)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Io(cause)) if cause.kind() == ErrorKind::InvalidData => {
                Ok(Typed::NotUtf8)
            }
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(other) => Err(io::Error::other(other)),
        }
    }
}

struct Helper(Completer);

impl rustyline::completion::Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0(&line[..end]))
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}
