//! Reads a printed statement back as tokens, with what stands in brackets gathered under them.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// One of the words and braces that a statement starts with.
    Keyword,
    /// A name, a literal, or a sign that nothing breaks at, such as `.` or `!`.
    Atom,
    /// A binary operator, and how tightly it binds.
    Operator(u8),
    Assign,
    Arrow,
    Question,
    Colon,
    Comma,
    Semicolon,
    Round,
    Square,
    Curly,
    /// A function's body, which has the lines between these two.
    Body {
        first_line: usize,
        last_line: usize,
    },
}

pub struct Term {
    pub kind: Kind,
    pub range: Range<usize>,
    pub inner: Vec<Term>,
    /// It holds a body, or a table or a composition of functions, which have a line for each item.
    pub must_break: bool,
}

const KEYWORDS: [&str; 13] = [
    "const", "let", "var", "return", "throw", "if", "else", "while", "for", "function", "import",
    "export", "default",
];

/// Whether a line starts a statement that has a block, or goes on with one.
pub fn is_head(line: &str) -> bool {
    let is_label = line.strip_suffix(": {").is_some_and(|name| !name.contains(' '));
    is_label
        || ["if (", "} else", "while (", "for (", "function "]
            .iter()
            .any(|start| line.starts_with(start))
}

pub struct Lines<'t> {
    text: &'t str,
    /// Each line without its indentation, and how long that is.
    lines: Vec<(Range<usize>, usize)>,
    /// For each line that ends in `{`, the line that closes it.
    closers: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str) -> Self {
        let (mut lines, mut closers, mut open, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for (number, line) in text.split_terminator('\n').enumerate() {
            let content = line.trim_start_matches(' ');
            let indent = line.len() - content.len();
            lines.push((start + indent..start + line.len(), indent));
            closers.push(number);
            if let Some(opener) = open.pop_if(|_| content.starts_with('}')) {
                closers[opener] = number;
            }
            open.extend((content.ends_with('{') && !content.starts_with("//")).then_some(number));
            start += line.len() + 1;
        }
        Self { text, lines, closers }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn content(&self, line: usize) -> Range<usize> {
        self.lines[line].0.clone()
    }

    pub fn indent(&self, line: usize) -> usize {
        self.lines[line].1
    }

    /// Reads the statement that starts on `line`, up to its block if it has one, and moves `line`
    /// to where that ends.
    pub fn read(&self, line: &mut usize) -> Vec<Term> {
        let (bytes, has_block) = (self.text.as_bytes(), is_head(&self.text[self.content(*line)]));
        let mut at = self.content(*line).start;
        let mut terms = Vec::new();
        // Each open bracket's offset, and the terms before it.
        let mut open: Vec<(usize, Vec<Term>)> = Vec::new();
        while bytes[at] != b'\n' {
            let start = at;
            at += token_length(&bytes[at..]);
            let token = &self.text[start..at];
            let leaf = |kind| Term { kind, range: start..at, inner: Vec::new(), must_break: false };
            let term = match token {
                " " => continue,
                "{" if bytes[at] == b'\n' && has_block && open.is_empty() => leaf(Kind::Keyword),
                "{" if bytes[at] == b'\n' => {
                    let first_line = std::mem::replace(line, self.closers[*line]);
                    at = self.content(*line).start + 1;
                    Term {
                        kind: Kind::Body { first_line, last_line: *line },
                        range: start..at,
                        inner: Vec::new(),
                        must_break: true,
                    }
                }
                "(" | "[" | "{" => {
                    open.push((start, std::mem::take(&mut terms)));
                    continue;
                }
                ")" | "]" | "}" if let Some((start, outer)) = open.pop() => {
                    group(token, start..at, std::mem::replace(&mut terms, outer))
                }
                _ => {
                    let is_property = start > 0 && bytes[start - 1] == b'.' || bytes[at] == b':';
                    let is_function_value =
                        token == "function" && self.text[at..].starts_with(" (");
                    let is_keyword = token == "}"
                        || (KEYWORDS.contains(&token) && !is_property && !is_function_value);
                    leaf(if is_keyword { Kind::Keyword } else { kind_of(token, bytes[at] == b' ') })
                }
            };
            terms.push(term);
        }
        terms
    }
}

fn group(closer: &str, range: Range<usize>, inner: Vec<Term>) -> Term {
    let kind = match closer {
        ")" => Kind::Round,
        "]" => Kind::Square,
        _ => Kind::Curly,
    };
    let is_row = |item: &[Term]| matches!(item, [row] if row.kind == inner[0].kind && matches!(row.kind, Kind::Square | Kind::Curly) && items(&row.inner).count() > 1);
    let is_table = kind == Kind::Square && items(&inner).count() > 1 && items(&inner).all(is_row);
    let must_break = is_table
        || (kind == Kind::Round && composes_functions(&inner))
        || inner.iter().any(|term| term.must_break);
    Term { kind, range, must_break, inner }
}

/// Several arguments, of which two are functions, or one is a call that is given a function.
pub fn composes_functions(args: &[Term]) -> bool {
    let is_function = |arg: &&[Term]| {
        matches!(
            arg,
            [_, Term { kind: Kind::Arrow, .. }, ..] | [_, _, Term { kind: Kind::Body { .. }, .. }]
        )
    };
    let is_given_function = |arg: &[Term]| {
        arg.iter().all(|term| matches!(term.kind, Kind::Atom | Kind::Round | Kind::Square))
            && matches!(arg, [_, .., last] if last.kind == Kind::Round && items(&last.inner).any(|it| is_function(&it)))
    };
    items(args).count() > 1
        && (items(args).filter(is_function).count() > 1 || items(args).any(is_given_function))
}

/// What stands between the commas.
pub fn items(terms: &[Term]) -> impl DoubleEndedIterator<Item = &[Term]> + Clone {
    terms.split(|term| term.kind == Kind::Comma).filter(|item| !item.is_empty())
}

/// Only a binary operator has a space after it.
fn kind_of(token: &str, precedes_space: bool) -> Kind {
    match token {
        "," => Kind::Comma,
        ";" => Kind::Semicolon,
        _ if !precedes_space => Kind::Atom,
        ":" => Kind::Colon,
        "?" => Kind::Question,
        "=>" => Kind::Arrow,
        "=" | "+=" | "-=" | "*=" | "/=" => Kind::Assign,
        "||" | "??" => Kind::Operator(1),
        "&&" => Kind::Operator(2),
        "==" | "!=" | "===" | "!==" => Kind::Operator(3),
        "<" | ">" | "<=" | ">=" => Kind::Operator(4),
        "+" | "-" => Kind::Operator(5),
        "*" | "/" => Kind::Operator(6),
        _ => Kind::Atom,
    }
}

fn token_length(bytes: &[u8]) -> usize {
    let run = |belongs: fn(&u8) -> bool| bytes.iter().take_while(|byte| belongs(byte)).count();
    match bytes[0] {
        quote @ (b'"' | b'\'' | b'`') => {
            let mut length = 1;
            while bytes[length] != quote {
                length += if bytes[length] == b'\\' { 2 } else { 1 };
            }
            length + 1
        }
        b'0'..=b'9' => run(|byte| byte.is_ascii_alphanumeric() || b".+-".contains(byte)),
        byte if is_in_name(&byte) => run(is_in_name),
        _ => run(|byte| b"=<>!+-*/&|?".contains(byte)).max(1),
    }
}

fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}
