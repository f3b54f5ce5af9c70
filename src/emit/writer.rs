//! Receives tokens from swc's printer. It mends their spacing, wraps long lists, and notes the
//! origin of each token for the source map.

use std::collections::VecDeque;

use swc_common::{BytePos, Span};
use swc_ecma_codegen::{Result, text_writer::WriteJs};

use crate::js::Origin;

const INDENT: &str = "  ";

/// A list goes on to a new line at its first comma past this column.
const WRAP_COLUMN: usize = 90;

/// A place in the output, counted from 0 in UTF-16 code units, and where the code there came from.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub line: u32,
    pub column: u32,
    pub origin: Option<Origin>,
}

#[derive(Default)]
pub struct Writer {
    minify: bool,
    text: String,
    /// For each open list, whether it is indented. Only those that start on a new line are.
    lists: Vec<bool>,
    indent: usize,
    line: u32,
    column: usize,
    follows_comment: bool,

    is_mapping: bool,
    mappings: Vec<Mapping>,
    /// The origin of the next token, where that is `None` for the prelude.
    next_origin: Option<Option<Origin>>,
    /// The origin at each open parenthesis, and at the one that was closed last.
    open_parentheses: Vec<Option<Origin>>,
    closed_parenthesis: Option<Origin>,
    operators: VecDeque<BytePos>,
}

impl Writer {
    pub fn new(minify: bool, is_mapping: bool) -> Self {
        Self { minify, is_mapping, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn is_mapping(&self) -> bool {
        self.is_mapping
    }

    pub fn stop_mapping(&mut self) {
        if std::mem::take(&mut self.is_mapping) {
            self.next_origin = Some(None);
        }
    }

    pub fn expect_operator(&mut self, position: BytePos) {
        self.operators.push_back(position);
    }

    pub fn end_statement(&mut self) {
        if !self.minify && self.column > 0 {
            self.new_line();
        }
    }

    pub fn blank_line(&mut self) {
        if !self.minify {
            self.new_line();
        }
    }

    /// Takes back everything from the last `}` on, so that more can go into that block.
    pub fn reopen_block(&mut self) -> String {
        let end = self.text.split_off(self.text.rfind('}').unwrap_or(0));
        self.line -= end.matches('\n').count() as u32;
        self.column = self.text.len() - self.text.rfind('\n').map_or(0, |newline| newline + 1);
        self.indent += 1;
        end
    }

    pub fn finish(mut self, end: &str) -> (String, Vec<Mapping>) {
        self.flush_origin();
        self.text += end;
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        (self.text, self.mappings)
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.line += 1;
        self.column = 0;
    }

    fn token(&mut self, token: &str) -> Result {
        if self.column == 0 && !self.minify {
            (0..self.indent).for_each(|_| self.push(INDENT));
        }
        self.flush_origin();
        self.push(token);
        Ok(())
    }

    fn flush_origin(&mut self) {
        if let Some(origin) = self.next_origin.take() {
            self.mappings.push(Mapping { line: self.line, column: self.column as u32, origin });
        }
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.column += if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
    }

    fn space_unless_minified(&mut self) {
        if !self.minify && self.column > 0 && !self.text.ends_with(' ') {
            self.push(" ");
        }
    }

    /// V8 reports the second call of `f(1)(2)` at its parenthesis, which swc leaves under the `1`.
    /// It belongs to the same place as the first call's.
    fn trace_parenthesis(&mut self, punctuation: &str) {
        if punctuation == "(" {
            if self.text.ends_with(')') && self.closed_parenthesis.is_some() {
                self.next_origin = Some(self.closed_parenthesis);
            }
            let current = self.mappings.last().and_then(|mapping| mapping.origin);
            self.open_parentheses.push(self.next_origin.unwrap_or(current));
        } else if punctuation == ")" {
            self.closed_parenthesis = self.open_parentheses.pop().flatten();
        }
    }
}

impl WriteJs for Writer {
    fn increase_indent(&mut self) -> Result {
        self.lists.push(self.column == 0);
        self.indent += usize::from(self.column == 0);
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result {
        self.indent -= usize::from(self.lists.pop() == Some(true));
        Ok(())
    }

    fn write_line(&mut self) -> Result {
        if self.column > 0 {
            self.new_line();
        }
        Ok(())
    }

    fn write_space(&mut self) -> Result {
        if self.column > WRAP_COLUMN && self.text.ends_with(',') {
            self.new_line();
            return self.token(INDENT);
        }
        if !self.text.ends_with(' ') {
            self.push(" ");
        }
        Ok(())
    }

    fn write_punct(&mut self, _: Option<Span>, punctuation: &'static str, _: bool) -> Result {
        if self.is_mapping {
            self.trace_parenthesis(punctuation);
        }
        match punctuation {
            // An empty statement only holds the place of a comment or a blank line.
            ";" => {
                if !std::mem::take(&mut self.follows_comment) {
                    self.blank_line();
                }
                return Ok(());
            }
            "{" if self.text.ends_with(')') => self.space_unless_minified(),
            "=>" => self.space_unless_minified(),
            _ => {}
        }
        self.token(punctuation)?;
        if punctuation == "=>" {
            self.space_unless_minified();
        }
        Ok(())
    }

    fn write_keyword(&mut self, _: Option<Span>, keyword: &'static str) -> Result {
        self.token(keyword)?;
        if matches!(keyword, "while" | "function" | "for") {
            self.space_unless_minified();
        }
        Ok(())
    }

    fn write_operator(&mut self, _: Option<Span>, operator: &str) -> Result {
        if operator != "="
            && let Some(position) = self.operators.pop_front()
        {
            self.add_srcmap(position)?;
        }
        self.token(operator)
    }

    fn write_semi(&mut self, _: Option<Span>) -> Result {
        self.token(";")
    }

    fn write_param(&mut self, text: &str) -> Result {
        self.token(text)
    }

    fn write_property(&mut self, text: &str) -> Result {
        self.token(text)
    }

    fn write_lit(&mut self, _: Span, text: &str) -> Result {
        self.token(text)
    }

    fn write_comment(&mut self, text: &str) -> Result {
        self.follows_comment = true;
        self.token(text)
    }

    fn write_str_lit(&mut self, _: Span, text: &str) -> Result {
        self.token(text)
    }

    fn write_str(&mut self, text: &str) -> Result {
        self.token(text)
    }

    fn write_symbol(&mut self, _: Span, text: &str) -> Result {
        self.token(text)
    }

    fn care_about_srcmap(&self) -> bool {
        self.is_mapping
    }

    /// Of several nodes that start at one token, the innermost is heard last and wins.
    fn add_srcmap(&mut self, position: BytePos) -> Result {
        if self.is_mapping
            && let Some(origin) = Origin::from_position(position)
        {
            self.next_origin = Some(Some(origin));
        }
        Ok(())
    }

    fn commit_pending_semi(&mut self) -> Result {
        Ok(())
    }

    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
