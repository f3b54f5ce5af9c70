//! Spells any word as a legible JavaScript identifier.
//!
//! Different words may get the same spelling here; [`super::Names`] keeps them apart.

use std::borrow::Cow;

use swc_ecma_ast::Ident;
use unicode_xid::UnicodeXID;

/// Longer words are cut, since the output may repeat a name where the source does not.
const LONGEST: usize = 100;

/// `odd?` becomes `isOdd`, `list->text` becomes `listToText`, and `class` becomes `class_`.
pub fn mangle(word: &str) -> Cow<'_, str> {
    let word = &word[..word.floor_char_boundary(LONGEST)];
    if is_plain_identifier(word) && !word.starts_with('$') && !is_reserved(word) {
        return word.into();
    }
    let (stem, is_predicate) = match word.strip_suffix('?') {
        Some(stem) if !stem.is_empty() => (stem, true),
        _ => (word, false),
    };
    let mut name = camel_case(stem);
    if is_predicate && !starts_with_verb(&name) {
        name = format!("is{}", capitalized(&name));
    }
    if !name.starts_with(Ident::is_valid_start) {
        name.insert(0, '_');
    }
    if is_reserved(&name) {
        name.push('_');
    }
    name.into()
}

/// Whether a name asks its question without an `is`, as `keep`, `hasKey` and `divides` do.
fn starts_with_verb(name: &str) -> bool {
    #[rustfmt::skip]
    const VERBS: [&str; 30] = [
        "accept", "all", "allow", "any", "are", "can", "check", "contain", "continue", "did", "do", "drop", "every",
        "exist", "include", "is", "keep", "match", "may", "must", "pred", "predicate", "should", "skip", "some",
        "stop", "take", "test", "was", "will",
    ];
    let first = name.split(|c: char| c.is_uppercase() || c == '_').next().unwrap_or(name);
    let is_noun = ["ss", "us", "is", "pos", "cons"].iter().any(|end| first.ends_with(end));
    VERBS.contains(&first) || (first.len() > 2 && first.ends_with('s') && !is_noun)
}

/// Joins the word's runs of letters, and the names of the symbols between them.
fn camel_case(word: &str) -> String {
    let has_letters = word.contains(char::is_alphanumeric);
    let mut name = String::new();
    let mut rest = word;
    while let Some(first) = rest.chars().next() {
        let letters = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
        let (part, length): (Cow<str>, usize) = match first {
            _ if letters > 0 => (rest[..letters].into(), letters),
            '-' if rest.starts_with("->") => ("to".into(), 2),
            '=' if rest.starts_with("==") => ("equals".into(), 2),
            '-' | '.' | '/' | ':' | '!' | '?' if has_letters && !name.is_empty() => ("".into(), 1),
            _ => (symbol_name(first), first.len_utf8()),
        };
        name += &if name.is_empty() { part.into_owned() } else { capitalized(&part) };
        rest = &rest[length..];
    }
    name
}

fn symbol_name(symbol: char) -> Cow<'static, str> {
    Cow::Borrowed(match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "slash",
        '%' => "percent",
        '=' => "equal",
        '<' => "less",
        '>' => "greater",
        '!' => "not",
        '?' => "query",
        '&' => "and",
        '|' => "or",
        '^' => "caret",
        '~' => "tilde",
        '@' => "at",
        '$' => "dollar",
        '.' => "dot",
        ':' => "colon",
        '\'' => "prime",
        _ => return format!("u{:04X}", u32::from(symbol)).into(),
    })
}

pub fn capitalized(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(chars).collect()
}

pub(super) fn is_plain_identifier(word: &str) -> bool {
    word.starts_with(Ident::is_valid_start) && word.chars().all(|c| is_letter(c) || c == '$')
}

/// Whether every engine takes the character inside a name. swc knows a newer Unicode than they do.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || (Ident::is_valid_continue(c) && UnicodeXID::is_xid_continue(c))
}

/// Words that JavaScript forbids as names, and the globals that compiled code relies on.
#[rustfmt::skip]
pub(super) fn is_reserved(word: &str) -> bool {
    matches!(word,
        "arguments" | "await" | "break" | "case" | "catch" | "class" | "const" | "continue"
        | "debugger" | "default" | "delete" | "do" | "else" | "enum" | "eval" | "export"
        | "extends" | "false" | "finally" | "for" | "function" | "if" | "implements" | "import"
        | "in" | "instanceof" | "interface" | "let" | "new" | "null" | "package" | "private"
        | "protected" | "public" | "return" | "static" | "super" | "switch" | "this" | "throw"
        | "true" | "try" | "typeof" | "var" | "void" | "while" | "with" | "yield"
        | "console" | "undefined" | "Infinity" | "NaN"
        | "ReferenceError" | "SyntaxError" | "TypeError")
}
