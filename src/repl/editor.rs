//! Reads a REPL's entries a line at a time: with line editing from a terminal, or from a pipe.

use std::collections::VecDeque;
use std::io::{ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use crate::Source;
use crate::tooling::SPECIAL_FORMS;
use rustyline::completion::{Completer, FilenameCompleter, Pair, unescape};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use super::COMMANDS;
use super::piped::Piped;
use crate::terminal::{self, Result, Stop};

pub enum Editor {
    /// With the lines of a paste that are still to be read.
    Terminal(Box<rustyline::Editor<Words, FileHistory>>, VecDeque<String>),
    Pipe(Piped),
}

pub enum Input {
    /// With its line end, and not yet decoded.
    Line(Vec<u8>),
    /// The entry so far is to be forgotten.
    Dropped,
    End,
}

impl Editor {
    pub fn new(encoding: Option<String>) -> Result<Self> {
        if !std::io::stdin().is_terminal() {
            return Ok(Self::Pipe(Piped::new(encoding)));
        }
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).map_err(unreadable)?;
        // History is a convenience: the REPL works without it.
        _ = history_file().map(|file| editor.load_history(&file));
        Ok(Self::Terminal(editor.into(), VecDeque::new()))
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self, Self::Terminal(..))
    }

    /// `names` are offered as completions.
    pub fn read(&mut self, prompt: &str, names: &[String]) -> Result<Input> {
        let (editor, pasted) = match self {
            Self::Terminal(editor, pasted) => (editor, pasted),
            Self::Pipe(pipe) => {
                let line = pipe.line().map_err(|cause| unreadable(cause.into()))?;
                return Ok(if line.is_empty() { Input::End } else { Input::Line(line) });
            }
        };
        if pasted.is_empty() {
            editor.set_helper(Some(Words(names.to_vec())));
            match editor.readline(prompt) {
                Ok(text) => {
                    let text = text.replace("\r\n", "\n");
                    pasted.extend(text.split(['\n', '\r']).map(|line| format!("{line}\n")));
                }
                Err(ReadlineError::Interrupted) => return Ok(Input::Dropped),
                Err(ReadlineError::Io(cause)) if cause.kind() == ErrorKind::InvalidData => {
                    terminal::error(
                        "the terminal sent a byte that is not UTF-8, so this entry is dropped",
                    );
                    return Ok(Input::Dropped);
                }
                Err(ReadlineError::Eof) => return Ok(Input::End),
                Err(other) => return Err(unreadable(other)),
            }
        }
        Ok(Input::Line(pasted.pop_front().unwrap_or_default().into()))
    }

    /// Decodes an entry as a file is decoded. The text has stand-ins for any bytes that are wrong.
    pub fn decode(&self, entry: &[u8]) -> (Source, String) {
        let (label, encoding) = match self {
            Self::Terminal(..) => (Some("utf-8"), encoding_rs::UTF_8),
            Self::Pipe(pipe) => (pipe.label.as_deref(), pipe.encoding()),
        };
        (Source::decode("<entry>", entry, label), encoding.decode(entry).0.into())
    }

    pub fn remember(&mut self, entry: &str) {
        if let Self::Terminal(editor, _) = self {
            _ = editor.add_history_entry(entry.trim_end());
            _ = history_file().map(|file| editor.append_history(&file));
        }
    }
}

/// The file that `:load` means. Its name may be plain, or quoted and escaped as Tab leaves it.
pub fn typed_path(text: &str) -> PathBuf {
    // On Windows a backslash is part of the path.
    let escape = cfg!(not(windows)).then_some('\\');
    let plain = match text.chars().next() {
        _ if Path::new(text).exists() => return text.into(),
        Some('\'') => text[1..].strip_suffix('\'').unwrap_or(&text[1..]).into(),
        Some('"') => unescape(text[1..].strip_suffix('"').unwrap_or(&text[1..]), escape),
        _ => unescape(text, escape),
    };
    let path = Path::new(&*plain);
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".eggc_history"))
}

fn unreadable(cause: ReadlineError) -> Stop {
    Stop::cannot("read", "standard input".as_ref(), cause)
}

/// Completes bound names, special forms and commands, and file names after `:load`.
pub struct Words(Vec<String>);

impl Completer for Words {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        if line.starts_with(":load ") {
            return FilenameCompleter::new().complete_path(line, end);
        }
        let is_separator = |c: char| c.is_whitespace() || "(),#\"".contains(c);
        let prefix = line[..end].rsplit(is_separator).next().unwrap_or_default();
        let commands = COMMANDS.into_iter().filter(|_| prefix.len() == end);
        let mut words: Vec<&str> =
            self.0.iter().map(String::as_str).chain(SPECIAL_FORMS).chain(commands).collect();
        words.retain(|word| word.starts_with(prefix));
        words.sort_unstable();
        let pair =
            |word: &str| Pair { display: crate::tooling::harmless(word), replacement: word.into() };
        Ok((end - prefix.len(), words.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
