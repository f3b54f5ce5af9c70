//! seqalt's syntax: tokens, and brackets around sequences of them.

use std::borrow::Cow;

use super::errors;
use crate::compiler::source::Diagnostic;
use crate::compiler::source::limits;
use crate::compiler::source::tree_json::TreeJson;
use crate::compiler::source::{Span, hints, is_blank, number_value};

pub struct Expr<'t> {
    pub kind: Kind<'t>,
    pub span: Span,
    /// How many levels of brackets it has.
    pub height: u32,
}

pub enum Kind<'t> {
    Number(f64),
    String(Cow<'t, str>),
    Symbol(&'t str),
    /// The opening bracket and what is inside. The whole program has no bracket.
    Sequence(&'t str, Vec<Expr<'t>>),
}

impl<'t> Expr<'t> {
    pub fn symbol(&self) -> Option<&'t str> {
        match self.kind {
            Kind::Symbol(name) => Some(name),
            _ => None,
        }
    }
}

pub fn parse(text: &str) -> Result<Expr<'_>, Diagnostic> {
    let shebang = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let mut items = Vec::new();
    // Each open bracket, with the items of the sequence around it.
    let mut open: Vec<(Span, Vec<Expr>)> = Vec::new();
    let mut span = token_at(text, shebang as u32);

    while let Some(first) = text[span.start as usize..].chars().next() {
        let token = span.of(text);
        let atom = |kind| Expr { kind, span, height: 0 };
        match first {
            '(' | '[' | '{' if open.len() as u32 == limits::NESTING => {
                return Err(limits::nested_too_deep(span));
            }
            '(' | '[' | '{' => open.push((span, std::mem::take(&mut items))),
            ')' | ']' | '}' => {
                let (opening, outer) = open.pop().ok_or_else(|| errors::unopened(span, text))?;
                if closer(opening.of(text)) != token {
                    return Err(errors::mismatched(opening, span, text));
                }
                let inner = std::mem::replace(&mut items, outer);
                items.push(sequence(
                    opening.of(text),
                    inner,
                    Span { start: opening.start, end: span.end },
                ));
            }
            '"' if token.len() == 1 => return Err(hints::unclosed_string(span)),
            '"' => items.push(atom(Kind::String(unescaped(&token[1..token.len() - 1])))),
            '0'..='9' => items.push(atom(Kind::Number(number_value(token)))),
            _ if is_letter(first) || is_punctuation(first) => items.push(atom(Kind::Symbol(token))),
            _ => return Err(errors::stray(span, text)),
        }
        span = token_at(text, span.end);
    }
    match open.pop() {
        Some((opening, _)) => Err(errors::unclosed_bracket(opening, text)),
        None => Ok(sequence("", items, Span::new(0, text.len()))),
    }
}

fn sequence<'t>(bracket: &'t str, items: Vec<Expr<'t>>, span: Span) -> Expr<'t> {
    let height = 1 + items.iter().map(|item| item.height).max().unwrap_or(0);
    Expr { kind: Kind::Sequence(bracket, items), span, height }
}

pub fn closer(opener: &str) -> &'static str {
    match opener {
        "[" => "]",
        "{" => "}",
        _ => ")",
    }
}

/// The first token at or after `offset`. A stray character is one, and so is an unclosed quote.
pub fn token_at(text: &str, offset: u32) -> Span {
    let rest = text[offset as usize..].trim_start_matches(is_blank);
    let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    let length = match rest.chars().next() {
        None => 0,
        Some('0'..='9') => run(|c| c.is_ascii_digit()),
        Some('"') => string_length(rest).unwrap_or(1),
        Some(first) if is_letter(first) => run(|c| is_letter(c) || c.is_ascii_digit()),
        Some(first) if is_punctuation(first) => run(is_punctuation),
        Some(other) => other.len_utf8(),
    };
    let start = text.len() - rest.len();
    Span::new(start, start + length)
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

fn is_punctuation(c: char) -> bool {
    c.is_ascii_punctuation() && !"()[]{}\"\\_".contains(c)
}

fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (index, b'"') => return Some(index + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

fn unescaped(inside: &str) -> Cow<'_, str> {
    if !inside.contains('\\') {
        return inside.into();
    }
    let mut chars = inside.chars().peekable();
    let is_escapable = |c: &char| !matches!(c, '\n' | '\u{2028}' | '\u{2029}');
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next_if(is_escapable).or(Some('\\')),
        other => Some(other),
    })
    .collect()
}

pub fn to_json(program: &Expr) -> String {
    fn write(json: &mut TreeJson, expr: &Expr) {
        match &expr.kind {
            Kind::Number(value) => json.number(*value),
            Kind::String(value) => json.string(value),
            Kind::Symbol(name) => json.word(name),
            Kind::Sequence(bracket, items) => json.branch("sequence", |json| {
                json.field("bracket", bracket);
                json.key("items");
                json.list(items, write);
            }),
        }
    }
    let mut json = TreeJson::default();
    write(&mut json, program);
    json.finish()
}
