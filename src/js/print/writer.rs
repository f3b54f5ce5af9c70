//! Receives tokens from swc's printer. It mends their spacing, and wraps long lists.

use swc_common::{BytePos, Span};
use swc_ecma_codegen::{Result, text_writer::WriteJs};

use super::tracer::{Mapping, Tracer};
use crate::source::limits;

const INDENT: &str = "  ";

/// A list goes on to a new line at its first comma past this column.
const WRAP_COLUMN: usize = 90;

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
    pub tracer: Tracer,
}

impl Writer {
    pub fn new(minify: bool, is_mapping: bool) -> Self {
        Self { minify, tracer: Tracer::new(is_mapping), ..Self::default() }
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
        self.tracer.place(self.line, self.column);
        self.text += end;
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        (self.text, self.tracer.mappings)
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
        self.tracer.place(self.line, self.column);
        self.push(token);
        if self.text.len() > limits::OUTPUT_BYTES {
            return Err(std::io::ErrorKind::FileTooLarge.into());
        }
        Ok(())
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
        self.tracer.punctuation(punctuation, self.text.ends_with(')'));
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
        if operator != "=" {
            self.tracer.operator();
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
        self.tracer.is_on()
    }

    fn add_srcmap(&mut self, position: BytePos) -> Result {
        self.tracer.expect(position);
        Ok(())
    }

    fn commit_pending_semi(&mut self) -> Result {
        Ok(())
    }

    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
