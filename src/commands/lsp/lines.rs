//! Byte offsets as the protocol's positions, and back.

use std::cell::Cell;

use gen_lsp_types::{Position, Range};
use serde_json::Value;

use crate::compiler::source::Span;

/// What a position's column counts.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// The first that the client offers.
    pub fn agreed(offers: &Value) -> Self {
        let known = |offer: &Value| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| offer == unit.name())
        };
        offers.as_array().and_then(|offers| offers.iter().find_map(known)).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub fn count(self, text: &str) -> u32 {
        (match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
            Self::Utf32 => text.chars().count(),
        }) as u32
    }
}

pub struct Lines<'t> {
    text: &'t str,
    pub unit: Unit,
    starts: Vec<usize>,
    /// The last place asked for. Going on from there keeps one long line from costing its square.
    last: Cell<(usize, Position)>,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, unit: Unit) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let starts =
            std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect();
        Self { text, unit, starts, last: Cell::default() }
    }

    /// A position past the end of a line or of the text means that end.
    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(&start) = self.starts.get(line as usize) else { return self.text.len() as u32 };
        let mut column = 0;
        let is_past = |c: char| {
            column += self.unit.count(c.encode_utf8(&mut [0; 4]));
            column > character || c == '\n' || c == '\r'
        };
        self.text[start..].find(is_past).map_or(self.text.len(), |length| start + length) as u32
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset as usize) as u32 - 1
    }

    pub fn position(&self, offset: u32) -> Position {
        let (line, offset) = (self.line(offset), self.text.floor_char_boundary(offset as usize));
        let count = |from, to| self.unit.count(&self.text[from..to]);
        let character = match self.last.get() {
            (last, at) if at.line == line && last <= offset => at.character + count(last, offset),
            (last, at) if at.line == line => at.character - count(offset, last),
            _ => count(self.starts[line as usize], offset),
        };
        self.last.set((offset, Position { line, character }));
        Position { line, character }
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }
}
