//! Finds the `#import` lines at the top of a file. To the parser they are comments.

use crate::compiler::source::{Span, is_blank};

const LINE_ENDS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

pub struct Line<'t> {
    pub specifier: &'t str,
    /// From the `#` to the closing quote.
    pub span: Span,
}

/// Those that stand before the file's expression, in order.
pub fn import_lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut rest = text.trim_start_matches(is_blank);
    while rest.starts_with('#') {
        let start = text.len() - rest.len();
        let (comment, after) = rest.split_at(rest.find(LINE_ENDS).unwrap_or(rest.len()));
        let comment = comment.trim_end_matches(is_blank);
        if let Some(specifier) = specifier_of(comment) {
            lines.push(Line { specifier, span: Span::new(start, start + comment.len()) });
        }
        rest = after.trim_start_matches(is_blank);
    }
    lines
}

fn specifier_of(comment: &str) -> Option<&str> {
    let quoted =
        comment.strip_prefix("#import")?.strip_prefix(is_blank)?.trim_start_matches(is_blank);
    let specifier = quoted.strip_prefix('"')?.strip_suffix('"')?;
    (!specifier.contains('"')).then_some(specifier)
}

/// The specifier in a comment that looks like a try at an import, such as `# import lib.egg`.
pub fn near_miss(comment: &str) -> Option<&str> {
    let text = comment.trim_start_matches(|c| c == '#' || is_blank(c));
    let length = text.find(|c: char| !c.is_ascii_alphabetic())?;
    let (keyword, rest) = text.split_at(length);
    let is_keyword =
        ["import", "include", "require"].iter().any(|it| it.eq_ignore_ascii_case(keyword));
    if is_keyword { file_named_in(rest) } else { None }
}

/// The file or the extras that a text starts with, in whatever quotes or brackets, or has after `from`.
pub fn file_named_in(text: &str) -> Option<&str> {
    let line = text.split(LINE_ENDS).next()?;
    let line = line.split_once(" from ").map_or(line, |(_, rest)| rest);
    let is_separator = |c: char| is_blank(c) || "\"'`“”‘’<>();,#".contains(c);
    let first = line.split(is_separator).find(|part| !part.is_empty())?;
    let is_file =
        [".egg", ".mjs", ".js", "eggc/extras"].iter().any(|ending| first.ends_with(ending));
    (is_file || first.starts_with("node:") || first.starts_with("./")).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exact_line_before_the_expression_imports() {
        for (text, expected) in [
            ("#import \"a\"\n1", "a"),
            ("#!/bin/x\n\n  #import\t \"a b\" \n# so\n#import \"#c\"\nf()", "a b|#c"),
            ("#import \"a\"", "a"),
            ("1\n#import \"a\"", ""),
            ("do(\n#import \"a\"\n)", ""),
            ("# import \"a\"\n#import a\n#import\"a\"\n#import 'a'\n#Import \"a\"\n1", ""),
            ("#import \"a\" \"b\"\n#import \"a\";\n## #import \"a\"\n1", ""),
        ] {
            let found: Vec<_> = import_lines(text).iter().map(|line| line.specifier).collect();
            assert_eq!(found.join("|"), expected, "{text}");
        }
    }

    #[test]
    fn a_near_miss_names_a_file() {
        for (comment, expected) in [
            ("# import lib.egg", Some("lib.egg")),
            ("#include <lib.egg>", Some("lib.egg")),
            ("#import('./lib')", Some("./lib")),
            ("#import { a } from \"b.mjs\";", Some("b.mjs")),
            ("#import \"eggc/extras\" # for %", Some("eggc/extras")),
            ("# import this into main.egg", None),
            ("# important.egg", None),
        ] {
            assert_eq!(near_miss(comment), expected, "{comment}");
        }
    }
}
