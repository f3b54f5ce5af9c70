//! How a JavaScript node remembers where in the source it came from.
//!
//! A source map needs only a start, and whether a name stands there. Both are packed into the low
//! end of swc's span; the high end stays empty, so that the printer maps no ends.
//!
//! With `--explain`, a span may hold the number of an explanation instead, which then has the origin.

use swc_common::{BytePos, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub offset: u32,
    pub is_name: bool,
}

/// The span for code that comes from the source at this byte offset.
pub fn at(offset: u32) -> Span {
    Origin { offset, is_name: false }.span()
}

/// The same for code that stands for the name written there.
pub fn named_at(offset: u32) -> Span {
    Origin { offset, is_name: true }.span()
}

/// No source is so long that an origin gets this far.
const FIRST_EXPLANATION: u32 = 1 << 31;

/// The span for code that the explanation of this number is about.
pub fn explained_by(index: usize) -> Span {
    Span { lo: BytePos(FIRST_EXPLANATION + index as u32), hi: BytePos::DUMMY }
}

pub fn explanation_at(position: BytePos) -> Option<u32> {
    position.0.checked_sub(FIRST_EXPLANATION)
}

impl Origin {
    fn span(self) -> Span {
        // The lowest bit is `is_name`. Then 1 is added, since position 0 means "nowhere" to swc.
        Span { lo: BytePos(1 + 2 * self.offset + u32::from(self.is_name)), hi: BytePos::DUMMY }
    }

    pub fn unnamed(self) -> Self {
        Self { is_name: false, ..self }
    }

    pub fn from_position(position: BytePos) -> Option<Self> {
        let packed = position.0.checked_sub(1)?;
        Some(Self { offset: packed / 2, is_name: packed % 2 == 1 })
    }
}
