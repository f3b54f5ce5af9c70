//! Receives tokens from swc's printer, and mends their spacing.
//!
//! Each statement goes on one line, but for the blocks in it. For most top-level items that is
//! final. One with a long line, or with something that always breaks, then goes to [`super::layout`].

use swc_common::{BytePos, Span};
use swc_ecma_codegen::{Result, text_writer::WriteJs};

use super::layout::{self, INDENT, WIDTH};
use super::mark::Mark;
use super::tokens::{Bracket, Keyword, Kind, Token};
use super::tracer::Tracer;
use crate::compiler::source::limits;

/// What the next token stands in.
#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Block,
    Object,
    String,
    Template,
    /// The `${…}` of a template.
    Substitution,
}

#[derive(Default)]
pub struct Writer {
    pub minify: bool,
    text: String,
    pub tracer: Tracer,

    /// Where the present top-level item starts in `text`, and its tokens. Minified code has none.
    item_start: usize,
    tokens: Vec<Token>,
    item_may_break: bool,

    line_start: usize,
    /// An offset, and the number of lines before it.
    counted_lines: (usize, usize),
    tokens_on_line: usize,
    /// The kinds of the last token and of the one before it.
    previous: Option<Kind>,
    before_previous: Option<Kind>,
    follows_space: bool,
    follows_comment: bool,

    nesting: Vec<Nesting>,
    /// How many strings and templates are open. swc writes those in pieces, which make one token.
    open_literals: usize,
    /// For each open list, whether it is indented. Only those that start on a new line are.
    lists: Vec<bool>,
    /// In spaces.
    indent: usize,
    last_block_end: usize,
    last_block_was_empty: bool,
}

impl Writer {
    pub fn new(minify: bool, is_mapping: bool) -> Self {
        Self { minify, tracer: Tracer::new(is_mapping), ..Self::default() }
    }

    pub fn start_item(&mut self) {
        self.item_start = self.text.len();
        self.tokens.clear();
        self.item_may_break = false;
    }

    pub fn end_item(&mut self) -> Result {
        if !self.minify {
            self.write_line()?;
            if self.item_may_break {
                let flat = self.text.split_off(self.item_start);
                let item = layout::Item { text: &flat, tokens: &self.tokens, indent: self.indent };
                layout::lay_out(item, &mut self.text, &mut self.tracer.marks);
                self.line_start = self.text.len();
            }
        }
        self.check_size()
    }

    pub fn blank_line(&mut self) {
        if !self.minify {
            self.new_line();
        }
    }

    pub fn comment_line(&mut self, text: &str) {
        self.verbatim(&format!("{}// {text}\n", " ".repeat(self.indent)));
    }

    /// Writes whole lines that have not come from swc.
    pub fn verbatim(&mut self, lines: &str) {
        self.text += lines;
        self.line_start = self.text.len();
    }

    /// How many lines have been ended. It goes on from where it last got to.
    pub fn count_lines(&mut self) -> usize {
        let (offset, count) = self.counted_lines;
        self.counted_lines = (self.text.len(), count + self.text[offset..].matches('\n').count());
        self.counted_lines.1
    }

    /// Takes back everything from the `}` of the last block on, so that more can go into that block.
    pub fn reopen_block(&mut self) -> String {
        let end = self.text.split_off(self.last_block_end);
        if self.minify {
            return end;
        }
        // An empty block has stayed on one line.
        let margin = if self.last_block_was_empty {
            self.text.push('\n');
            " ".repeat(self.indent)
        } else {
            String::new()
        };
        self.line_start = self.text.len();
        self.tokens_on_line = 0;
        self.indent += INDENT;
        margin + &end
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
        self.item_may_break |= self.text.len() - self.line_start > WIDTH;
        self.append(Kind::LineEnd, "\n");
        self.line_start = self.text.len();
        self.tokens_on_line = 0;
    }

    #[inline]
    fn token(&mut self, kind: Kind, token: &str) -> Result {
        if self.is_at_line_start() && !self.minify {
            self.text.extend(std::iter::repeat_n(' ', self.indent));
        }
        self.tracer.place(self.text.len());
        self.append(kind, token);
        self.tokens_on_line += 1;
        self.check_size()
    }

    #[inline(always)]
    fn append(&mut self, kind: Kind, token: &str) {
        let start = (self.text.len() - self.item_start) as u32;
        self.text += token;
        self.before_previous = self.previous.replace(kind);
        self.follows_space = false;
        if self.minify {
            return;
        }
        let end = start + token.len() as u32;
        match self.tokens.last_mut() {
            Some(literal) if self.open_literals > 0 => literal.end = end,
            last => {
                self.item_may_break |= last.is_some_and(|last| kind.may_force_break(last.kind));
                self.tokens.push(Token { kind, start, end });
            }
        }
    }

    fn check_size(&self) -> Result {
        if self.text.len() > limits::OUTPUT_BYTES {
            return Err(std::io::ErrorKind::FileTooLarge.into());
        }
        Ok(())
    }

    fn space(&mut self) {
        if !self.follows_space {
            self.text.push(' ');
            self.follows_space = true;
        }
    }

    fn space_unless_minified(&mut self) {
        if !self.minify {
            self.space();
        }
    }

    /// Whether the last token is of this kind, with no space after it.
    fn touches(&self, kind: Kind) -> bool {
        self.previous == Some(kind) && !self.follows_space
    }

    /// The mark at either end of a string or a template.
    fn quote(&mut self, literal: Nesting, mark: &str) -> Result {
        self.token(Kind::Word, mark)?;
        if self.nesting.last() == Some(&literal) {
            self.nesting.pop();
            self.open_literals -= 1;
        } else {
            self.nesting.push(literal);
            self.open_literals += 1;
        }
        Ok(())
    }

    fn open_brace(&mut self) -> Result {
        if self.touches(Kind::Close(Bracket::Round)) {
            self.space_unless_minified();
        }
        let bracket = self.next_brace();
        self.nesting.push(if bracket == Bracket::Block { Nesting::Block } else { Nesting::Object });
        self.token(Kind::Open(bracket), "{")
    }

    /// Minified code is not laid out, and its only line breaks are those after comments.
    fn next_brace(&self) -> Bracket {
        if self.minify || self.expects_block() { Bracket::Block } else { Bracket::Curly }
    }

    fn close_brace(&mut self) -> Result {
        if self.nesting.pop() != Some(Nesting::Block) {
            return self.token(Kind::Close(Bracket::Curly), "}");
        }
        self.last_block_was_empty = self.previous == Some(Kind::Open(Bracket::Block));
        self.token(Kind::Close(Bracket::Block), "}")?;
        self.last_block_end = self.text.len() - "}".len();
        Ok(())
    }

    /// A block follows a head or parameters, an arrow, an `else` or a label. No object can: an
    /// arrow's is in parentheses, and a key never starts a line.
    fn expects_block(&self) -> bool {
        match self.previous {
            Some(Kind::Close(Bracket::Round) | Kind::Arrow | Kind::Keyword(Keyword::Else)) => true,
            Some(Kind::Colon) => self.tokens_on_line == 2,
            _ => false,
        }
    }

    /// An empty statement only holds the place of a comment or of a blank line.
    fn empty_statement(&mut self) {
        if self.follows_comment {
            self.follows_comment = false;
        } else {
            self.blank_line();
        }
    }
}

impl WriteJs for Writer {
    fn increase_indent(&mut self) -> Result {
        let is_indented = self.is_at_line_start();
        self.lists.push(is_indented);
        if is_indented {
            self.indent += INDENT;
        }
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result {
        if self.lists.pop() == Some(true) {
            self.indent -= INDENT;
        }
        Ok(())
    }

    fn write_line(&mut self) -> Result {
        // swc gives each property a line, and we keep an object on one.
        if self.nesting.last() == Some(&Nesting::Object) {
            self.space();
        } else if !self.is_at_line_start() {
            self.new_line();
        }
        Ok(())
    }

    fn write_space(&mut self) -> Result {
        self.space();
        Ok(())
    }

    fn write_punct(&mut self, _: Option<Span>, punctuation: &'static str, _: bool) -> Result {
        // swc sends an empty list of arguments in one piece.
        if punctuation == "()" {
            self.write_punct(None, "(", false)?;
            return self.write_punct(None, ")", false);
        }
        let kind = Kind::of_punctuation(punctuation);
        if self.tracer.is_on() {
            let follows_bracket = self.touches(Kind::Close(Bracket::Round))
                || self.touches(Kind::Close(Bracket::Square));
            let kind = match punctuation {
                "{" => Kind::Open(self.next_brace()),
                "}" if self.nesting.last() == Some(&Nesting::Block) => Kind::Close(Bracket::Block),
                "}" if self.nesting.last() == Some(&Nesting::Object) => Kind::Close(Bracket::Curly),
                _ => kind,
            };
            self.tracer.punctuation(kind, follows_bracket, self.text.len());
        }
        match punctuation {
            "{" => self.open_brace(),
            "}" => self.close_brace(),
            "`" => self.quote(Nesting::Template, punctuation),
            "${" => {
                self.nesting.push(Nesting::Substitution);
                self.token(kind, punctuation)
            }
            ";" if self.follows_comment || self.is_at_line_start() => {
                self.empty_statement();
                Ok(())
            }
            "=>" => {
                self.space_unless_minified();
                self.token(kind, punctuation)?;
                self.space_unless_minified();
                Ok(())
            }
            _ => self.token(kind, punctuation),
        }
    }

    fn write_keyword(&mut self, _: Option<Span>, keyword: &'static str) -> Result {
        if self.tracer.is_on() && keyword == "return" {
            self.tracer.start_return();
        }
        self.token(Kind::of_keyword(keyword, self.is_at_line_start()), keyword)?;
        if matches!(keyword, "while" | "function" | "for") {
            self.space_unless_minified();
        }
        Ok(())
    }

    fn write_operator(&mut self, _: Option<Span>, operator: &str) -> Result {
        self.tracer.operator();
        self.token(Kind::of_operator(operator), operator)
    }

    fn write_semi(&mut self, _: Option<Span>) -> Result {
        if self.tracer.is_on() {
            self.tracer.punctuation(Kind::Semicolon, false, self.text.len());
        }
        self.token(Kind::Semicolon, ";")
    }

    fn write_param(&mut self, text: &str) -> Result {
        self.token(Kind::Word, text)
    }

    fn write_property(&mut self, text: &str) -> Result {
        self.token(Kind::Word, text)
    }

    fn write_lit(&mut self, _: Span, text: &str) -> Result {
        self.token(Kind::Word, text)
    }

    fn write_comment(&mut self, text: &str) -> Result {
        self.follows_comment = true;
        self.token(Kind::Comment, text)
    }

    /// swc sends numbers this way too.
    fn write_str_lit(&mut self, _: Span, text: &str) -> Result {
        let is_number = text.starts_with(|first: char| first.is_ascii_digit());
        self.token(if is_number { Kind::Number } else { Kind::Word }, text)
    }

    /// For the code that we make, this is only ever a quote.
    fn write_str(&mut self, text: &str) -> Result {
        self.quote(Nesting::String, text)
    }

    fn write_symbol(&mut self, _: Span, text: &str) -> Result {
        if self.tracer.is_on()
            && self.previous == Some(Kind::Dot)
            && self.before_previous == Some(Kind::Close(Bracket::Round))
        {
            self.tracer.property_of_call(self.text.len() - ").".len());
        }
        self.token(Kind::Word, text)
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
