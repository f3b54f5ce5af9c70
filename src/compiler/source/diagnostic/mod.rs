//! Errors and warnings, as data.

mod excerpt;
mod json;
mod render;

use std::fmt;

use crate::compiler::source::{Source, Span};

pub use render::harmless;

/// An error or a warning about a program.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(crate) Box<Details>);

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub is_error: bool,
    pub code: &'static str,
    pub message: String,
    /// The first label marks the spot itself; any others explain it.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// The text to put in a place, where that is sure to be what was meant.
    pub fix: Option<Label>,
    /// The file that the labels point into, if that is one which the program imports.
    pub file: Option<Source>,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    /// What is wrong, in one line and without a position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// A short name for the kind of problem, such as `undefined-name`.
    pub fn code(&self) -> &str {
        self.0.code
    }

    pub(crate) fn error(code: &'static str, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            is_error: true,
            code,
            message,
            labels: Vec::new(),
            help: None,
            fix: None,
            file: None,
        }))
    }

    pub(crate) fn warning(code: &'static str, message: impl Into<String>) -> Self {
        let mut warning = Self::error(code, message);
        warning.0.is_error = false;
        warning
    }

    pub(crate) fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn fix(mut self, span: Span, text: Option<impl Into<String>>) -> Self {
        self.0.fix = text.map(|text| Label { span, text: text.into() });
        self
    }

    pub(crate) fn in_file(mut self, file: &Source) -> Self {
        self.0.file = Some(file.clone());
        self
    }

    /// The file that it is about, given the program that was compiled.
    fn file<'a>(&'a self, program: &'a Source) -> &'a Source {
        self.0.file.as_ref().unwrap_or(program)
    }

    /// The help, if this diagnostic points at the same place as the other.
    pub(crate) fn help_for(&self, other: &Self) -> Option<String> {
        if self.place() == other.place() { self.0.help.clone() } else { None }
    }

    /// What it says and where, without any hint. `./a.egg` and `a.egg` are one file.
    pub(crate) fn topic(&self, program: &Source) -> String {
        let name = self.file(program).name().replace('\\', "/");
        format!("{}:{:?}: {}", name.trim_start_matches("./"), self.place().1, self.0.message)
    }

    fn place(&self) -> (Option<&str>, Option<u32>) {
        let Details { file, labels, .. } = &*self.0;
        (file.as_ref().map(Source::name), labels.first().map(|label| label.span.start))
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        self.help_if(Some(help.into()))
    }

    pub(crate) fn help_if(mut self, help: Option<String>) -> Self {
        self.0.help = help.or(self.0.help.take());
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Diagnostic {}

/// A piece of the user's text for use in a message: in backticks, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let line = text.split('\n').next().unwrap_or_default();
    let kept = line.char_indices().nth(LONGEST).map_or(line, |(end, _)| &line[..end]);
    format!("`{kept}{}`", if kept.len() < text.len() { "…" } else { "" })
}

/// `1 argument`, `2 arguments`.
pub(crate) fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
