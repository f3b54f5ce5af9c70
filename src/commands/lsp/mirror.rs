//! A copy of the editor's text, which knows when it is no longer one.

use gen_lsp_types::{Position, Range};
use serde_json::Value;

use super::lines::{Lines, Unit};
use super::{Refusal, parsed};
use crate::compiler::source::{Diagnostic, Span};

/// Takes the place of half a surrogate pair, which an editor can hold and Rust cannot. It is as long
/// in every unit, so that later edits still find their places.
const STAND_IN: &str = "\u{FFFD}";

#[derive(Default)]
pub struct Mirror {
    pub text: String,
    /// Whether a U+FFFD in the text may be a stand-in.
    has_stand_ins: bool,
    /// An edit has been missed, and only a whole text can make up for that.
    pub is_lost: bool,
}

impl Mirror {
    /// A change without a range is a whole text.
    pub fn change(
        &mut self,
        change: &Value,
        has_stand_ins: bool,
        unit: Unit,
    ) -> Result<(), Refusal> {
        let was_lost = std::mem::replace(&mut self.is_lost, true);
        let text: String = parsed(change["text"].clone())?;
        let Some(range) = parsed::<Option<Range>>(change["range"].clone())? else {
            *self = Self { text, has_stand_ins, is_lost: false };
            return Ok(());
        };
        let ends = [range.start.min(range.end), range.start.max(range.end)];
        if !was_lost && ends.iter().all(|&position| self.cut_at(position, unit)) {
            let lines = Lines::new(&self.text, unit);
            let [start, end] = ends.map(|it| lines.offset(it) as usize);
            self.text.replace_range(start..end, &text);
            self.has_stand_ins =
                (self.has_stand_ins || has_stand_ins) && self.text.contains(STAND_IN);
            self.is_lost = false;
        }
        Ok(())
    }

    /// Whether the text can be cut there. An edit may split a surrogate pair.
    fn cut_at(&mut self, position: Position, unit: Unit) -> bool {
        let lines = Lines::new(&self.text, unit);
        let offset = lines.offset(position) as usize;
        let is_short = lines.position(offset as u32).character < position.character;
        let Some(letter) =
            self.text[offset..].chars().next().filter(|it| is_short && !it.is_ascii())
        else {
            return true;
        };
        if matches!(unit, Unit::Utf16) {
            self.text.replace_range(offset..offset + letter.len_utf8(), &STAND_IN.repeat(2));
            self.has_stand_ins = true;
        }
        matches!(unit, Unit::Utf16)
    }

    /// Why nothing may be made of the text.
    pub fn flaw(&self) -> Option<Diagnostic> {
        let help = "close the file and open it again";
        if self.is_lost {
            let message = "eggc has missed an edit, and no longer knows this text";
            return Some(Diagnostic::error("encoding", message).help(help));
        }
        let at = self.text.find(STAND_IN).filter(|_| self.has_stand_ins)?;
        // A source has no CRLF.
        let at = at - self.text[..at].matches("\r\n").count();
        let error = Diagnostic::error("encoding", "this is half of a character");
        Some(error.at(Span::new(at, at + STAND_IN.len()), "").help(format!("delete it, or {help}")))
    }
}

/// JSON with a stand-in for each escape that is half of a surrogate pair, if it has any.
pub fn with_stand_ins(json: &[u8]) -> Option<Vec<u8>> {
    let unit_at = |at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let (mut mended, mut at) = (None, 0);
    while at < json.len() {
        at += match unit_at(at) {
            Some(0xD800..0xDC00) if matches!(unit_at(at + 6), Some(0xDC00..0xE000)) => 12,
            Some(0xD800..0xE000) => {
                mended.get_or_insert_with(|| json.to_vec())[at..at + 6].copy_from_slice(b"\\ufffd");
                6
            }
            _ => 1 + usize::from(json[at] == b'\\'),
        };
    }
    mended
}
