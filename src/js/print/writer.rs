//! Receives tokens from swc's printer, and mends their spacing. Each statement goes on one line, but
//! for the blocks in it; [`super::layout`] then breaks those that are too long.

use swc_common::{BytePos, Span};
use swc_ecma_codegen::{Result, text_writer::WriteJs};

use super::layout;
use super::tracer::{Mark, Tracer};
use crate::source::limits;

#[derive(Default)]
pub struct Writer {
    minify: bool,
    text: String,
    line_start: usize,
    /// For each open list, whether it is indented. Only those that start on a new line are.
    lists: Vec<bool>,
    /// For each open brace, whether it is a block's rather than an object's.
    braces: Vec<bool>,
    indent: usize,
    follows_comment: bool,
    /// Whether the item has a long line, or one of the brackets and arrows that may need lines of their own.
    may_need_wrapping: bool,
    pub tracer: Tracer,
}

impl Writer {
    pub fn new(minify: bool, is_mapping: bool) -> Self {
        Self { minify, tracer: Tracer::new(is_mapping), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Ends the top-level item that was printed from `start` on.
    pub fn end_item(&mut self, start: usize) -> Result {
        if !self.minify {
            self.write_line()?;
            if std::mem::take(&mut self.may_need_wrapping) {
                layout::wrap(&mut self.text, start, &mut self.tracer.marks);
            }
            self.line_start = self.text.len();
        }
        self.check_size()
    }

    pub fn blank_line(&mut self) {
        if !self.minify {
            self.new_line();
        }
    }

    /// Takes back everything from the last `}` on, so that more can go into that block.
    pub fn reopen_block(&mut self) -> String {
        let end = self.text.split_off(self.text.rfind('}').unwrap_or(0));
        self.line_start = self.text.rfind('\n').map_or(0, |newline| newline + 1);
        self.indent += 1;
        end
    }

    pub fn finish(mut self, end: &str) -> (String, Vec<Mark>) {
        self.tracer.place(self.text.len());
        self.text += end;
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        (self.text, self.tracer.marks)
    }

    fn is_at_line_start(&self) -> bool {
        self.text.len() == self.line_start
    }

    fn new_line(&mut self) {
        self.may_need_wrapping |= self.text.len() - self.line_start > layout::WIDTH;
        self.text.push('\n');
        self.line_start = self.text.len();
    }

    fn token(&mut self, token: &str) -> Result {
        if self.is_at_line_start() && !self.minify {
            (0..self.indent).for_each(|_| self.text += layout::INDENTATION);
        }
        self.tracer.place(self.text.len());
        self.text += token;
        self.check_size()
    }

    fn check_size(&self) -> Result {
        match self.text.len() > limits::OUTPUT_BYTES {
            true => Err(std::io::ErrorKind::FileTooLarge.into()),
            false => Ok(()),
        }
    }

    fn space(&mut self) {
        if !self.is_at_line_start() && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    fn space_unless_minified(&mut self) {
        if !self.minify {
            self.space();
        }
    }

    /// A block follows a head, an arrow, an `else` or a label.
    fn expects_block(&self) -> bool {
        let line = self.text[self.line_start..].trim_end();
        let is_label = || line.ends_with(':') && !line.trim_start().contains(' ');
        self.minify
            || line.ends_with(')')
            || line.ends_with("=>")
            || line.ends_with("else")
            || is_label()
    }
}

impl WriteJs for Writer {
    fn increase_indent(&mut self) -> Result {
        self.lists.push(self.is_at_line_start());
        self.indent += usize::from(self.is_at_line_start());
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result {
        self.indent -= usize::from(self.lists.pop() == Some(true));
        Ok(())
    }

    fn write_line(&mut self) -> Result {
        if self.braces.last() == Some(&false) {
            self.space();
        } else if !self.is_at_line_start() {
            self.new_line();
        }
        Ok(())
    }

    fn write_space(&mut self) -> Result {
        if !self.text.ends_with(' ') {
            self.text.push(' ');
        }
        Ok(())
    }

    fn write_punct(&mut self, _: Option<Span>, punctuation: &'static str, _: bool) -> Result {
        self.tracer
            .punctuation(punctuation, matches!(self.text.as_bytes().last(), Some(b')' | b']')));
        match punctuation {
            // An empty statement only holds the place of a comment or a blank line.
            ";" if self.follows_comment || self.is_at_line_start() => {
                if !std::mem::take(&mut self.follows_comment) {
                    self.blank_line();
                }
                return Ok(());
            }
            "{" => {
                self.braces.push(self.expects_block());
                if self.text.ends_with(')') {
                    self.space_unless_minified();
                }
            }
            "${" => self.braces.push(false),
            "}" => _ = self.braces.pop(),
            "[" => self.may_need_wrapping = true,
            "=>" => {
                self.may_need_wrapping = true;
                self.space_unless_minified();
            }
            _ => {}
        }
        self.token(punctuation)?;
        if punctuation == "=>" {
            self.space_unless_minified();
        }
        Ok(())
    }

    fn write_keyword(&mut self, _: Option<Span>, keyword: &'static str) -> Result {
        self.may_need_wrapping |= keyword == "function" && !self.is_at_line_start();
        self.token(keyword)?;
        if matches!(keyword, "while" | "function" | "for") {
            self.space_unless_minified();
        }
        Ok(())
    }

    fn write_operator(&mut self, _: Option<Span>, operator: &str) -> Result {
        if !matches!(operator, "=" | "++" | "--") {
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
        if self.tracer.is_on() && self.text.ends_with(").") {
            self.tracer.property_of_call(self.text.len() - ").".len());
        }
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
