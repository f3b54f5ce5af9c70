//! Splits Egg text into tokens. This is called a lexer, or a scanner.
//!
//! `+(x, 1) # add` is a word, `(`, a word, `,`, a number and `)`. Blanks and comments are no tokens.

use crate::compiler::source::{Span, is_blank};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)] // A token without padding is quicker to copy.
pub enum TokenKind {
    Number,
    String,
    Word,
    Open,
    Close,
    Comma,
    /// A `"` with no partner, and the rest of the text.
    UnclosedString,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

pub struct Lexer<'t> {
    text: &'t str,
    offset: usize,
    pub comments: Vec<Span>,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self::starting_at(text, 0)
    }

    pub fn starting_at(text: &'t str, offset: u32) -> Self {
        Self { text, offset: offset as usize, comments: Vec::new() }
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        loop {
            self.offset += self.run_length(0, is_blank);
            let (kind, length) = match self.text.as_bytes().get(self.offset) {
                None => (TokenKind::End, 0),
                Some(b'(') => (TokenKind::Open, 1),
                Some(b')') => (TokenKind::Close, 1),
                Some(b',') => (TokenKind::Comma, 1),
                Some(b'"') => match self.text[self.offset + 1..].find('"') {
                    Some(inner) => (TokenKind::String, inner + 2),
                    None => (TokenKind::UnclosedString, self.text.len() - self.offset),
                },
                Some(b'#') => {
                    let length =
                        self.run_length(0, |c| !matches!(c, '\n' | '\u{2028}' | '\u{2029}'));
                    let comment = self.advance(length);
                    self.comments.push(comment);
                    continue;
                }
                Some(_) => self.number_or_word(),
            };
            return Token { kind, span: self.advance(length) };
        }
    }

    /// Digits are a number unless a letter or `_` follows them, as in `2nd`.
    fn number_or_word(&self) -> (TokenKind, usize) {
        let digits = self.run_length(0, |c| c.is_ascii_digit());
        let next = self.text.as_bytes().get(self.offset + digits);
        if digits > 0 && !next.is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_') {
            return (TokenKind::Number, digits);
        }
        let is_in_word = |c| !matches!(c, '(' | ')' | ',' | '#' | '"') && !is_blank(c);
        (TokenKind::Word, self.run_length(digits, is_in_word))
    }

    /// How many bytes from here on belong together, given that the first `known` do.
    #[inline]
    fn run_length(&self, known: usize, belongs: impl Fn(char) -> bool) -> usize {
        let mut end = self.offset + known;
        while let Some(&byte) = self.text.as_bytes().get(end) {
            // Nearly all text is ASCII, which needs no decoding.
            if !byte.is_ascii() {
                let rest = &self.text[end..];
                end += rest.find(|c| !belongs(c)).unwrap_or(rest.len());
                break;
            }
            if !belongs(byte.into()) {
                break;
            }
            end += 1;
        }
        end - self.offset
    }

    fn advance(&mut self, length: usize) -> Span {
        self.offset += length;
        Span::new(self.offset - length, self.offset)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let token = self.next_token();
        if token.kind == TokenKind::End { None } else { Some(token) }
    }
}
