//! Writes results to standard output and messages to standard error.

mod input;
mod progress;
mod stop;

use std::collections::HashMap;
use std::io::ErrorKind;

use crate::compiler::source::diagnostic::harmless;
use crate::compiler::source::{Diagnostic, Source};
use crate::system::{self, Stream};

pub use input::Input;
pub use progress::Progress;
pub use stop::{Result, Stop};

#[derive(Clone, Copy, clap::Args)]
pub struct Messages {
    /// How to print errors and warnings
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

impl Messages {
    pub const HUMAN: Self = Self { message_format: MessageFormat::Human };

    /// The diagnostics as text, each followed by a line break.
    pub fn format(self, diagnostics: &[Diagnostic], source: &Source) -> String {
        self.format_each(diagnostics, source).into_iter().map(|message| message.text).collect()
    }

    pub fn format_each(self, diagnostics: &[Diagnostic], source: &Source) -> Vec<Message> {
        let format = |diagnostic: &Diagnostic| match self.message_format {
            MessageFormat::Human => diagnostic.render(source, has_color(Stream::Error)) + "\n\n",
            MessageFormat::Json => diagnostic.to_json(source) + "\n",
        };
        diagnostics.iter().map(|it| Message { topic: it.topic(source), text: format(it) }).collect()
    }

    /// Shows an error in a program.
    pub fn fault(self, error: Diagnostic, source: &Source) -> Stop {
        note(self.format(&[error], source).trim_end());
        Stop::Fault
    }
}

/// A diagnostic as text.
pub struct Message {
    topic: String,
    text: String,
}

/// The messages that a command has yet to give. Each program that imports a file finds the same faults
/// in it. Each is told only once, in its longest form, since one program may know a better hint.
pub struct Untold(HashMap<String, String>);

impl Untold {
    pub fn new<'a>(all: impl Iterator<Item = &'a Message>) -> Self {
        let mut texts: HashMap<String, String> = HashMap::new();
        for Message { topic, text } in all {
            let longest = texts.entry(topic.clone()).or_default();
            if text.len() > longest.len() {
                longest.clone_from(text);
            }
        }
        Self(texts)
    }

    /// The text of those of these messages that have not been taken before.
    pub fn take(&mut self, messages: &[Message]) -> String {
        messages.iter().filter_map(|message| self.0.remove(&message.topic)).collect()
    }
}

/// Whether a stream takes colour, going by the terminal and by the customary variables.
pub fn has_color(stream: Stream) -> bool {
    let value = |name| system::variable(name).filter(|value| !value.is_empty());
    let is = |name, text: &str| value(name).is_some_and(|value| value == text);
    value("NO_COLOR").is_none()
        && (value("CLICOLOR_FORCE").is_some()
            || (!is("CLICOLOR", "0") && !is("TERM", "dumb") && system::is_terminal(stream)))
}

pub fn print(text: &(impl AsRef<[u8]> + ?Sized)) -> Result {
    system::write(Stream::Output, text.as_ref()).map_err(|cause| match cause.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedPipe,
        _ => Stop::cannot("write to", "standard output".as_ref(), cause),
    })
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(text: &str) {
    _ = system::write(Stream::Error, text.as_bytes());
}

pub fn note(line: &str) {
    tell(&format!("{line}\n"));
}

pub fn error(message: &str) {
    let label = if has_color(Stream::Error) { "\x1b[1;91merror\x1b[0m" } else { "error" };
    note(&format!("{label}: {}", harmless(message)));
}

pub fn warning(message: &str) {
    let label = if has_color(Stream::Error) { "\x1b[1;33mwarning\x1b[0m" } else { "warning" };
    note(&format!("{label}: {}", harmless(message)));
}

/// `1 file`, `2 files`.
pub fn count(amount: usize, noun: &str) -> String {
    format!("{amount} {noun}{}", if amount == 1 { "" } else { "s" })
}
