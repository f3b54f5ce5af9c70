//! Reads a REPL's entries: with line editing from a terminal, and plainly from a pipe.

use std::io::IsTerminal;
use std::path::PathBuf;

use eggc::tooling::SPECIAL_FORMS;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};

use super::{COMMANDS, is_unfinished};
use crate::cli::{Result, Stop};

/// Has no line editor if the input is a pipe.
pub struct Editor(Option<rustyline::Editor<Words, FileHistory>>);

impl Editor {
    pub fn new() -> Result<Self> {
        if !std::io::stdin().is_terminal() {
            return Ok(Self(None));
        }
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = rustyline::Editor::with_config(config).map_err(unreadable)?;
        // History is a convenience: the REPL works without it.
        _ = history_file().map(|file| editor.load_history(&file));
        Ok(Self(Some(editor)))
    }

    pub fn is_interactive(&self) -> bool {
        self.0.is_some()
    }

    /// Reads lines until they make up an entry. `names` are offered as completions.
    pub fn read(&mut self, names: &[String]) -> Result<Option<String>> {
        if let Some(editor) = &mut self.0 {
            editor.set_helper(Some(Words(names.to_vec())));
        }
        let mut entry = String::new();
        while entry.is_empty() || is_unfinished(&entry) {
            match self.line(if entry.is_empty() { "egg> " } else { "...> " }) {
                Ok(line) => entry += &(line + "\n"),
                Err(ReadlineError::Interrupted) => entry.clear(),
                Err(ReadlineError::Eof) if entry.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Err(other) => return Err(unreadable(other)),
            }
        }
        if let Some(editor) = &mut self.0 {
            _ = editor.add_history_entry(entry.trim_end());
            _ = history_file().map(|file| editor.append_history(&file));
        }
        Ok(Some(entry))
    }

    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        match &mut self.0 {
            Some(editor) => editor.readline(prompt),
            None => Ok(std::io::stdin().lines().next().ok_or(ReadlineError::Eof)??),
        }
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
            |word: &str| Pair { display: eggc::tooling::harmless(word), replacement: word.into() };
        Ok((end - prefix.len(), words.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
