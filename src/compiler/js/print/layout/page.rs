//! The text that is being laid out: measuring parts, and copying them to the output.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::grouping::{self, BlockEnds};
use super::tree::Part;
use super::{INDENT, Item, WIDTH};
use crate::compiler::js::print::tokens::{Bracket, Kind, Token};

/// No character takes more bytes, so a text of more than this many for each column cannot fit.
const MOST_BYTES_PER_COLUMN: usize = 4;

/// A piece of the item's text that has been copied, and where it now starts in the output.
struct Move {
    from: usize,
    to: usize,
}

pub struct Page<'a> {
    text: &'a str,
    pub tokens: &'a [Token],
    pub block_ends: BlockEnds,
    output: &'a mut String,
    column: usize,
    /// In the order of the text.
    moves: Vec<Move>,
}

impl<'a> Page<'a> {
    pub fn new(Item { text, tokens, .. }: Item<'a>, output: &'a mut String) -> Self {
        let block_ends = grouping::block_ends(tokens);
        Self { text, tokens, block_ends, output, column: 0, moves: Vec::new() }
    }

    /// Where a byte of the item's text has ended up in the output.
    pub fn new_offset(&self, offset: usize) -> usize {
        let later = self.moves.partition_point(|piece| piece.from <= offset);
        let Move { from, to } = self.moves[later.saturating_sub(1)];
        to + offset.saturating_sub(from)
    }

    fn bytes(&self, part: Part) -> Range<usize> {
        if part.is_empty() {
            return 0..0;
        }
        self.tokens[part.first].start as usize..self.tokens[part.end - 1].end as usize
    }

    /// The columns that a part takes on one line. For one that is far too long, this is only a large number.
    pub fn width(&self, part: Part) -> usize {
        let text = &self.text[self.bytes(part)];
        if text.len() > MOST_BYTES_PER_COLUMN * WIDTH || text.is_ascii() {
            text.len()
        } else {
            text.width()
        }
    }

    /// The same for all that follows one part, through the end of another.
    pub fn width_after(&self, part: Part, last: Part) -> usize {
        let anchor = part.last_token();
        self.width(anchor.through(last)).saturating_sub(self.width(anchor))
    }

    /// Whether this many more columns fit on the present line.
    pub fn has_room(&self, columns: usize) -> bool {
        self.column + columns <= WIDTH
    }

    /// Whether a part fits on the present line, with this many columns `after` it.
    pub fn fits(&self, part: Part, after: usize) -> bool {
        !part.must_break && self.has_room(self.width(part) + after)
    }

    /// Writes a part as it is, but for the statements of any functions in it.
    pub fn copy(&mut self, part: Part, indent: usize) {
        let mut first = part.first;
        let mut index = first;
        while part.must_break && index < part.end {
            if let Some(end) = self.end_of_body(index) {
                self.copy_line(Part { first, end: index + 1, must_break: false });
                self.end_line();
                // The statements start after the `{` and its line end.
                self.lines(index + 2..end, indent + INDENT);
                self.indent(indent);
                (first, index) = (end, end);
            }
            index += 1;
        }
        self.copy_line(Part { first, ..part });
    }

    /// If this token opens a block that has statements, the one that closes it.
    fn end_of_body(&self, index: usize) -> Option<usize> {
        let opens_body = self.tokens[index].kind == Kind::Open(Bracket::Block)
            && self.tokens[index + 1].kind == Kind::LineEnd;
        opens_body.then(|| self.block_ends[&index])
    }

    /// Writes a part that has no line end in it.
    pub fn copy_line(&mut self, part: Part) {
        if !part.is_empty() {
            let bytes = self.bytes(part);
            self.moves.push(Move { from: bytes.start, to: self.output.len() });
            self.push(&self.text[bytes]);
        }
    }

    /// Writes a space if the writer had one before this part.
    pub fn copy_space_before(&mut self, part: Part) {
        if !part.is_empty() && self.tokens[part.first - 1].end < self.tokens[part.first].start {
            self.push(" ");
        }
    }

    pub fn push(&mut self, text: &str) {
        self.output.push_str(text);
        self.column += if text.is_ascii() { text.len() } else { text.width() };
    }

    pub fn new_line(&mut self, indent: usize) {
        self.end_line();
        self.indent(indent);
    }

    pub fn end_line(&mut self) {
        self.output.push('\n');
    }

    pub fn indent(&mut self, indent: usize) {
        self.output.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }
}
