//! Source text, places in it, messages about it, and the limits on it.

mod decode;
pub mod diagnostic;
pub mod encoding;
pub mod hints;
mod joined;
mod language;
pub mod limits;
mod location;
mod sorting;
pub mod threads;
pub mod tree_json;

use std::sync::Arc;

pub use decode::parse_encoding;
pub use diagnostic::Diagnostic;
pub use joined::JoinedSources;
pub use language::Language;

pub(crate) use location::{LineTable, Location, Locator};
pub(crate) use sorting::sort_by_number;

/// A program's text, with the name that messages and source maps give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: Arc<String>,
    language: Language,
    /// Why the text cannot be trusted. It is kept all the same, to show where the trouble is.
    flaw: Option<Diagnostic>,
}

impl Source {
    /// The size of the largest source that eggc accepts, in bytes.
    pub const MAX_BYTES: usize = limits::SOURCE_BYTES;

    /// Wraps Egg text. CRLF and lone CR become LF, and a leading byte-order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.len() > Self::MAX_BYTES {
            return Self::flawed(name, "", limits::source_too_large());
        }
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text: text.into(), language: Language::Egg, flaw: None }
    }

    fn flawed(name: impl Into<String>, text: &str, flaw: Diagnostic) -> Self {
        Self { flaw: Some(flaw), ..Self::new(name, text) }
    }

    /// Says which language the text is written in.
    #[must_use]
    pub fn in_language(self, language: Language) -> Self {
        Self { language, ..self }
    }

    /// The name given at creation.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without any folders.
    pub(crate) fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The language of the text.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The text as the parser sees it.
    ///
    /// # Errors
    ///
    /// The source was too large, or its bytes were not valid in their encoding.
    pub fn text(&self) -> Result<&str, Diagnostic> {
        match &self.flaw {
            Some(flaw) => Err(flaw.clone()),
            None => Ok(&self.text),
        }
    }

    /// The text that spans point into, flawed or not.
    pub(crate) fn shown_text(&self) -> &str {
        &self.text
    }
}

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The size limit on sources keeps both offsets within `u32`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    /// Whether a caret at `offset` is in the span, or at either end of it.
    #[cfg(feature = "tools")]
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    /// The same range, in a text that has this many more bytes before it.
    pub fn moved_by(self, distance: u32) -> Self {
        Self { start: self.start + distance, end: self.end + distance }
    }

    pub fn first_byte(self) -> Self {
        Self { start: self.start, end: self.start + 1 }
    }

    /// The last byte, which for an application is its closing parenthesis.
    pub fn last_byte(self) -> Self {
        Self { start: self.end - 1, end: self.end }
    }
}

/// JavaScript's `\s`, which differs from Unicode's white space in two characters.
pub(crate) fn is_blank(c: char) -> bool {
    c == '\u{FEFF}' || (c.is_whitespace() && c != '\u{85}')
}

/// The value of a number literal. Too many digits give infinity.
pub(crate) fn number_value(digits: &str) -> f64 {
    digits.parse().unwrap_or(f64::NAN)
}
