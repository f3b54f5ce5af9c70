//! A recursive-descent parser. The whole grammar is `expression = atom { "(" arguments ")" }`.

use super::lexer::{Lexer, Token, TokenKind};
use crate::compiler::source::{Diagnostic, Span, limits};

/// Hears a program from left to right, and builds what it likes of it.
pub trait Listener {
    /// An expression starts with this number, string or word.
    fn atom(&mut self, token: Token);
    /// The expression so far is applied to the ones that follow.
    fn open(&mut self);
    /// The innermost application ends, and all of it lies in this span.
    fn close(&mut self, span: Span);
}

/// For whoever only wants to know whether a text parses.
impl Listener for () {
    fn atom(&mut self, _: Token) {}
    fn open(&mut self) {}
    fn close(&mut self, _: Span) {}
}

/// Returns the comments, each from its `#` to the end of its line.
pub fn parse(text: &str, listener: &mut impl Listener) -> Result<Vec<Span>, Diagnostic> {
    parse_part(text, Span::new(0, text.len()), listener)
}

/// The same for one of several files that share a text.
pub fn parse_part(
    text: &str,
    part: Span,
    listener: &mut impl Listener,
) -> Result<Vec<Span>, Diagnostic> {
    let text = &text[..part.end as usize];
    let mut lexer = Lexer::starting_at(text, part.start);
    let token = lexer.next_token();
    let mut parser = Parser { text, token, previous: None, lexer, open_calls: Vec::new() };
    parser.expression(listener)?;
    if parser.token.kind != TokenKind::End {
        return Err(parser.unexpected());
    }
    Ok(parser.lexer.comments)
}

pub(super) struct Parser<'t> {
    pub text: &'t str,
    pub token: Token,
    pub previous: Option<Token>,
    lexer: Lexer<'t>,
    /// The `(` of each call whose `)` is still to come, innermost last.
    pub open_calls: Vec<Span>,
}

impl<'t> Parser<'t> {
    /// Returns the height of the expression's tree. `f()()()` grows in height without nesting any
    /// parentheses.
    fn expression(&mut self, listener: &mut impl Listener) -> Result<u32, Diagnostic> {
        if !matches!(self.token.kind, TokenKind::Number | TokenKind::String | TokenKind::Word) {
            return Err(self.unexpected());
        }
        let atom = self.advance();
        listener.atom(atom);
        let mut height = 0;
        while self.token.kind == TokenKind::Open {
            if height + self.open_calls.len() as u32 >= limits::NESTING {
                return Err(limits::nested_too_deep(self.token.span));
            }
            let is_word = height == 0 && atom.kind == TokenKind::Word;
            let word = is_word.then(|| atom.span.of(self.text));
            listener.open();
            let tallest_argument = self.arguments(word, listener)?;
            height = 1 + height.max(tallest_argument);
            let closing = self.advance();
            listener.close(Span { start: atom.span.start, end: closing.span.end });
        }
        Ok(height)
    }

    /// Parses from a `(` up to its `)`, which stays the current token. Returns the greatest height.
    fn arguments(
        &mut self,
        word: Option<&'t str>,
        listener: &mut impl Listener,
    ) -> Result<u32, Diagnostic> {
        let parenthesis = self.advance().span;
        self.open_calls.push(parenthesis);
        let (limit, uncounted) = match word {
            Some("do") => (usize::MAX, 0),
            Some("array") => (limits::ELEMENTS, 0),
            // The limit is for the parameters, and the body is one more.
            Some("fun") => (limits::ARGUMENTS, 1),
            _ => (limits::ARGUMENTS, 0),
        };
        let (mut count, mut tallest) = (0, 0);
        while self.token.kind != TokenKind::Close {
            if count == limit + uncounted {
                return Err(limits::too_many_arguments(limit, self.token.span));
            }
            tallest = tallest.max(self.expression(listener)?);
            count += 1;
            match self.token.kind {
                TokenKind::Comma => {
                    self.advance();
                }
                TokenKind::Close => {}
                _ => return Err(self.unexpected()),
            }
        }
        self.open_calls.pop();
        Ok(tallest)
    }

    fn advance(&mut self) -> Token {
        let token = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous = Some(token);
        token
    }
}
