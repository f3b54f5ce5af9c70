//! Spells any word as a legible JavaScript identifier. This is called name mangling.
//!
//! Different words may get the same spelling here; [`super::Names`] keeps them apart.

use std::borrow::Cow;

use swc_ecma_ast::Ident;
use unicode_xid::UnicodeXID;

/// Longer words are cut, since the output may repeat a name where the source does not.
const LONGEST_NAME: usize = 100;

/// `odd?` becomes `isOdd`, `list->text` becomes `listToText`, and `class` becomes `class_`.
pub fn mangle(word: &str) -> Cow<'_, str> {
    let word = &word[..word.floor_char_boundary(LONGEST_NAME)];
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
    // `divides` is a verb, but `less`, `minus` and `axis` are not.
    let is_other_word = ["ss", "us", "is", "pos", "cons"].iter().any(|end| first.ends_with(end));
    let is_third_person = first.len() > 2 && first.ends_with('s') && !is_other_word;
    VERBS.contains(&first) || is_third_person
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
            // Between words, these only separate.
            '-' | '.' | '/' | ':' | '!' | '?' if has_letters && !name.is_empty() => ("".into(), 1),
            _ => (symbol_name(first), first.len_utf8()),
        };
        if name.is_empty() {
            name = part.into_owned();
        } else {
            name += &capitalized(&part);
        }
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
    let mut word = word.to_owned();
    if let Some(first) = word.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    word
}

pub fn is_plain_identifier(word: &str) -> bool {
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
        | "Array" | "Math" | "Object" | "Reflect" | "String" | "Symbol" | "globalThis"
        | "console" | "undefined" | "Infinity" | "NaN"
        | "ReferenceError" | "SyntaxError" | "TypeError")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(table: &[(&str, &str)]) {
        for &(word, name) in table {
            assert_eq!(mangle(word), name, "{word}");
        }
    }

    #[test]
    fn a_word_that_javascript_takes_stays_as_it_is() {
        check(&[
            ("total", "total"),
            ("snake_case", "snake_case"),
            ("größe", "größe"),
            ("a$", "a$"),
        ]);
    }

    #[test]
    fn signs_become_words_or_capitals() {
        check(&[
            ("make-list", "makeList"),
            ("list->text", "listToText"),
            ("set-car!", "setCar"),
            ("x'", "xPrime"),
            ("<=", "lessEqual"),
            ("-", "minus"),
            ("🥚", "u1F95A"),
        ]);
    }

    #[test]
    fn a_question_gets_an_is_unless_it_has_a_verb() {
        check(&[
            ("odd?", "isOdd"),
            ("less?", "isLess"),
            ("has-key?", "hasKey"),
            ("divides?", "divides"),
            ("?", "query"),
        ]);
    }

    #[test]
    fn no_name_is_illegal_or_the_compilers_own() {
        check(&[
            ("2nd", "_2nd"),
            ("class", "class_"),
            ("console", "console_"),
            ("$throw", "dollarThrow"),
        ]);
        assert_eq!(mangle(&"é".repeat(500)).len(), LONGEST_NAME);
    }
}
