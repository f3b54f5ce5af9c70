//! Breaks long statements at their outermost structure, much as Prettier does.
//!
//! swc has printed each statement on one line. A statement that is too long, or that holds a function
//! with a body, is read back as `terms`, and `expressions` and `lists` write those out again. All
//! other lines are only copied.

mod expressions;
mod lists;
mod terms;

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::tracer::Mark;
use expressions::Place;
use terms::{Kind, Lines, Term};

pub const INDENTATION: &str = "  ";
const INDENT: usize = INDENTATION.len();
pub const WIDTH: usize = 100;

/// Further in, breaking would help nobody, and the output would grow with the square of the depth.
const DEEPEST: usize = 80;

/// Lays out the lines from `start` on, and moves the marks in them along.
pub fn wrap(text: &mut String, start: usize, marks: &mut [Mark]) {
    if !text[start..].lines().any(|line| needs_look(line.trim_start(), line.len())) {
        return;
    }
    let old = text.split_off(start);
    let lines = &Lines::new(&old);
    let mut page = Page { old: &old, lines, text, column: 0, moves: Vec::new() };
    page.statements(0..lines.len(), lines.indent(0));

    let first = marks.partition_point(|mark| mark.offset < start);
    for mark in &mut marks[first..] {
        let last_move = page.moves.partition_point(|&(from, _)| from <= mark.offset - start);
        let (from, to) = page.moves[last_move.saturating_sub(1)];
        mark.offset = to + (mark.offset - start).saturating_sub(from);
    }
}

/// `length` includes the indentation.
fn needs_look(line: &str, length: usize) -> bool {
    let opens_function = line.ends_with('{')
        && (!terms::is_head(line) || line.contains("=>") || line.contains("function ("));
    (length > WIDTH || opens_function || may_have_rows(line.as_bytes())) && !line.starts_with("//")
}

/// A quick guess at whether a line has a table or a composition of functions, which always break.
fn may_have_rows(line: &[u8]) -> bool {
    // A bit for each open bracket, innermost lowest: whether an arrow has stood directly in it.
    let (mut has_arrow, mut depth, mut previous) = (0_u64, 0, 0);
    for &byte in line {
        match (previous, byte) {
            (b'[', b'[' | b'{') => return true,
            (_, b'(' | b'[' | b'{') => (has_arrow, depth) = (has_arrow << 1, depth + 1),
            (_, b')' | b']' | b'}') => (has_arrow, depth) = (has_arrow >> 1, depth - 1),
            (b'=', b'>') if has_arrow & 1 == 1 || (depth > 1 && has_arrow & 2 == 0) => return true,
            (b'=', b'>') => has_arrow |= 1,
            _ => {}
        }
        previous = byte;
    }
    false
}

struct Page<'a> {
    old: &'a str,
    lines: &'a Lines<'a>,
    text: &'a mut String,
    column: usize,
    /// Where each piece that was copied started in `old`, and starts in `text`.
    moves: Vec<(usize, usize)>,
}

impl Page<'_> {
    /// Writes whole lines, the first of them at `indent`.
    fn statements(&mut self, lines: Range<usize>, indent: usize) {
        let (mut line, old_indent) = (lines.start, self.lines.indent(lines.start));
        while line < lines.end {
            let range = self.lines.content(line);
            let indent = (indent + self.lines.indent(line)).saturating_sub(old_indent);
            if !range.is_empty() {
                self.indent(indent);
            }
            if needs_look(&self.old[range.clone()], indent + range.len()) {
                let terms = self.lines.read(&mut line);
                self.statement(&terms, indent);
            } else {
                self.copy_range(range);
            }
            self.text.push('\n');
            line += 1;
        }
    }

    fn statement(&mut self, terms: &[Term], indent: usize) {
        let keywords = terms.iter().take_while(|term| term.kind == Kind::Keyword).count();
        let (head, rest) = terms.split_at(keywords);
        self.copy(head, indent);
        self.push(if head.is_empty() || rest.is_empty() { "" } else { " " });
        match (head.last().map(|term| self.source(term)), rest) {
            (_, []) => {}
            (Some("if" | "while" | "for"), [test, body @ ..]) => self.head(test, body, indent),
            (Some("function"), [name, parameters, brace @ ..]) if name.kind == Kind::Atom => {
                self.copy(std::slice::from_ref(name), indent);
                self.list(parameters, indent, " {".len());
                self.push(" ");
                self.copy(brace, indent);
            }
            (Some("import"), [names, from @ ..]) if names.kind == Kind::Curly => {
                self.list(names, indent, 1 + self.width(from).unwrap_or(0));
                self.push(" ");
                self.copy(from, indent);
            }
            (keyword, [value @ .., end]) => {
                let is_exit = matches!(keyword, Some("return" | "throw"));
                self.expression(value, indent, 1, if is_exit { Place::Exit } else { Place::Free });
                self.copy(std::slice::from_ref(end), indent);
            }
        }
    }

    /// The parentheses after `if`, `while` or `for`, and the brace or lone statement after those.
    fn head(&mut self, test: &Term, body: &[Term], indent: usize) {
        let is_block = body.first().is_some_and(|term| self.source(term).starts_with('{'));
        let fits = self.fits(std::slice::from_ref(test), if is_block { " {".len() } else { 0 });
        if fits || indent > DEEPEST {
            self.copy(std::slice::from_ref(test), indent);
        } else {
            self.push("(");
            for part in test.inner.split_inclusive(|term| term.kind == Kind::Semicolon) {
                let (part, end) = part.split_at(
                    part.len() - usize::from(part[part.len() - 1].kind == Kind::Semicolon),
                );
                let keywords = part.iter().take_while(|term| term.kind == Kind::Keyword).count();
                self.new_line(indent + INDENT);
                self.copy(&part[..keywords], indent);
                self.push(if keywords > 0 { " " } else { "" });
                self.expression(&part[keywords..], indent + INDENT, end.len(), Place::Aligned);
                self.copy(end, indent);
            }
            self.new_line(indent);
            self.push(")");
        }
        if is_block || (fits && self.fits(body, 1)) {
            self.push(" ");
            self.copy(body, indent);
        } else {
            self.new_line(indent + INDENT);
            self.statement(body, indent + INDENT);
        }
    }

    fn source(&self, term: &Term) -> &str {
        &self.old[term.range.clone()]
    }

    /// On one line, unless something in them has to break or they are far too long for that.
    fn width(&self, terms: &[Term]) -> Option<usize> {
        let (Some(first), Some(last)) = (terms.first(), terms.last()) else { return Some(0) };
        let text = &self.old[first.range.start..last.range.end];
        (text.len() <= 4 * WIDTH && terms.iter().all(|term| !term.must_break)).then(|| text.width())
    }

    fn fits(&self, terms: &[Term], after: usize) -> bool {
        self.width(terms).is_some_and(|width| self.column + width + after <= WIDTH)
    }

    /// Writes terms as they are, but for the indentation of any bodies in them.
    fn copy(&mut self, terms: &[Term], indent: usize) {
        let (Some(first), Some(last)) = (terms.first(), terms.last()) else { return };
        let (mut start, mut waiting) = (first.range.start, terms.iter().rev().collect::<Vec<_>>());
        while let Some(term) = waiting.pop() {
            if let Kind::Body { first_line, last_line } = term.kind {
                self.copy_range(start..term.range.start + 1);
                self.text.push('\n');
                self.statements(first_line + 1..last_line, indent + INDENT);
                self.indent(indent);
                start = term.range.end - 1;
            } else if term.must_break {
                waiting.extend(term.inner.iter().rev());
            }
        }
        self.copy_range(start..last.range.end);
    }

    fn copy_range(&mut self, range: Range<usize>) {
        self.moves.push((range.start, self.text.len()));
        self.push(&self.old[range]);
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.width();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.indent(indent);
    }

    fn indent(&mut self, indent: usize) {
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }
}
