//! Splits Egg text into tokens.

use crate::source::{Span, is_blank};

#[derive(Clone, Copy, Debug, PartialEq)]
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
        Self { text, offset: 0, comments: Vec::new() }
    }

    pub fn next_token(&mut self) -> Token {
        self.skip_blanks_and_comments();
        let rest = &self.text[self.offset..];
        let (kind, length) = match rest.bytes().next() {
            None => (TokenKind::End, 0),
            Some(b'(') => (TokenKind::Open, 1),
            Some(b')') => (TokenKind::Close, 1),
            Some(b',') => (TokenKind::Comma, 1),
            Some(b'"') => match rest[1..].find('"') {
                Some(inner) => (TokenKind::String, inner + 2),
                None => (TokenKind::UnclosedString, rest.len()),
            },
            Some(_) => number_or_word(rest),
        };
        Token { kind, span: self.advance(length) }
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            self.advance(length_until(&self.text[self.offset..], |c| !is_blank(c)));
            let rest = &self.text[self.offset..];
            if !rest.starts_with('#') {
                return;
            }
            let length = length_until(rest, |c| matches!(c, '\n' | '\u{2028}' | '\u{2029}'));
            let comment = self.advance(length);
            self.comments.push(comment);
        }
    }

    fn advance(&mut self, length: usize) -> Span {
        self.offset += length;
        Span::new(self.offset - length, self.offset)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.next_token()).filter(|token| token.kind != TokenKind::End)
    }
}

/// Digits are a number unless a letter or `_` follows them, as in `2nd`.
fn number_or_word(rest: &str) -> (TokenKind, usize) {
    let digits = length_until(rest, |c| !c.is_ascii_digit());
    if digits > 0 && !rest[digits..].starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        return (TokenKind::Number, digits);
    }
    let ends_word = |c| matches!(c, '(' | ')' | ',' | '#' | '"') || is_blank(c);
    (TokenKind::Word, length_until(rest, ends_word))
}

fn length_until(text: &str, stop: impl Fn(char) -> bool) -> usize {
    // Nearly all text is ASCII, which needs no decoding.
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && !stop(byte.into())).count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text[ascii..].find(stop).map_or(text.len(), |rest| ascii + rest),
        _ => ascii,
    }
}
