//! Writes results to standard output and messages to standard error.

mod stop;

use std::io::{ErrorKind, Write};

use crate::tooling::harmless;
use crate::{Diagnostic, Source};
use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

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
        let format = |diagnostic: &Diagnostic| match self.message_format {
            MessageFormat::Human => diagnostic.render(source, has_color()) + "\n\n",
            MessageFormat::Json => diagnostic.to_json(source) + "\n",
        };
        diagnostics.iter().map(format).collect()
    }

    /// Shows an error in a program.
    pub fn fault(self, error: Diagnostic, source: &Source) -> Stop {
        note(self.format(&[error], source).trim_end());
        Stop::Fault
    }
}

/// Whether standard error takes colour, going by the terminal and by variables such as NO_COLOR.
pub fn has_color() -> bool {
    AutoStream::choice(&std::io::stderr()) != ColorChoice::Never
}

pub fn print(text: &(impl AsRef<[u8]> + ?Sized)) -> Result {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()).map_err(|cause| {
        match cause.kind() {
            ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => Stop::cannot("write to", "standard output".as_ref(), cause),
        }
    })
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn note(line: &str) {
    tell(&format!("{line}\n"));
}

pub fn error(message: &str) {
    note(&format!("\x1b[1;91merror\x1b[0m: {}", harmless(message)));
}

/// A progress bar on standard error. It stays hidden unless that is a terminal.
pub fn progress(total: u64) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{bar:40} {human_pos}/{human_len} programs, {eta} left");
    ProgressBar::new(total).with_style(style.expect("the template is valid"))
}

/// `1 file`, `2 files`.
pub fn count(amount: usize, noun: &str) -> String {
    format!("{amount} {noun}{}", if amount == 1 { "" } else { "s" })
}
