//! Reads a REPL's entries a line at a time: with line editing from a terminal, or else as they come.

use std::collections::VecDeque;

use super::completion::complete;
use super::history;
use super::piped::Piped;
use crate::compiler::source::Source;
use crate::compiler::source::encoding::Encoding;
use crate::system::terminal::{self, Result, Stop};
use crate::system::{self, LineEditor, Stream, Typed};

pub enum Editor {
    Terminal(Box<Terminal>),
    /// A person at a terminal that cannot edit lines, or that looks like a pipe.
    Prompting(Piped),
    Pipe(Piped),
}

pub struct Terminal {
    editor: LineEditor,
    history: Vec<String>,
    /// The lines of a paste that are still to be read.
    pasted: VecDeque<String>,
}

pub enum Input {
    /// With its line end, and not yet decoded.
    Line(Vec<u8>),
    /// The entry so far is to be forgotten.
    Dropped,
    End,
}

impl Editor {
    pub fn new(encoding: Option<String>, forces_prompts: bool) -> Result<Self> {
        let is_terminal = system::is_terminal(Stream::Input);
        let is_dumb = system::variable("TERM").is_some_and(|name| name == "dumb");
        if forces_prompts || (is_terminal && is_dumb) {
            return Ok(Self::Prompting(Piped::new(encoding)));
        } else if !is_terminal {
            return Ok(Self::Pipe(Piped::new(encoding)));
        }
        let editor = LineEditor::new().map_err(Stop::unreadable_input)?;
        Ok(Self::Terminal(
            Terminal { editor, history: history::load(), pasted: VecDeque::new() }.into(),
        ))
    }

    pub fn is_interactive(&self) -> bool {
        !matches!(self, Self::Pipe(..))
    }

    /// `names` are offered as completions.
    pub async fn read(&mut self, prompt: &str, names: &[String]) -> Result<Input> {
        let Terminal { editor, history, pasted } = match self {
            Self::Terminal(terminal) => &mut **terminal,
            Self::Prompting(pipe) => {
                terminal::print(prompt)?;
                return line_of(pipe);
            }
            Self::Pipe(pipe) => return line_of(pipe),
        };
        if pasted.is_empty() {
            let names = names.to_vec();
            let typed = editor.read(prompt, history, Box::new(move |line| complete(line, &names)));
            match typed.await.map_err(Stop::unreadable_input)? {
                Typed::Text(text) => {
                    let text = text.replace("\r\n", "\n");
                    pasted.extend(text.split(['\n', '\r']).map(|line| format!("{line}\n")));
                }
                Typed::Interrupt => return Ok(Input::Dropped),
                Typed::NotUtf8 => {
                    terminal::error(
                        "the terminal sent a byte that is not UTF-8, so this entry is dropped",
                    );
                    return Ok(Input::Dropped);
                }
                Typed::End => return Ok(Input::End),
            }
        }
        Ok(Input::Line(pasted.pop_front().unwrap_or_default().into()))
    }

    /// Decodes an entry as a file is decoded. The text has stand-ins for any bytes that are wrong.
    pub fn decode(&self, entry: &[u8]) -> (Source, String) {
        let (label, encoding) = match self {
            Self::Terminal(..) => (Some("utf-8"), Encoding::Utf8),
            Self::Prompting(pipe) | Self::Pipe(pipe) => (pipe.label.as_deref(), pipe.encoding()),
        };
        let (encoding, mark) = Encoding::marked(entry).unwrap_or((encoding, 0));
        (Source::decode("<entry>", entry, label), encoding.decode(&entry[mark..]).0.into())
    }

    pub fn remember(&mut self, entry: &str) {
        if let (Self::Terminal(terminal), false) = (self, entry.trim().is_empty()) {
            terminal.history.push(entry.trim_end().into());
            terminal.history.dedup();
            history::add(entry.trim_end());
        }
    }
}

fn line_of(pipe: &mut Piped) -> Result<Input> {
    let line = pipe.line().map_err(Stop::unreadable_input)?;
    Ok(if line.is_empty() { Input::End } else { Input::Line(line) })
}
