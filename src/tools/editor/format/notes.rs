//! Reads a program as the formatter sees it: expressions, with the comments and blank lines between.
//!
//! Comments can stand between any two tokens, but are kept only in *gaps*: before an argument, before
//! a `)`, and around the program. One that stands elsewhere drifts forward, over nothing but
//! punctuation, to the next gap. So does one that ends a line before a `)`.
//!
//! A file may have an item for every two bytes, so these types are kept small.

use unicode_width::UnicodeWidthStr;

use crate::compiler::egg::syntax::lexer::{Lexer, Token, TokenKind};
use crate::compiler::source::is_blank;

/// An atom, and the argument lists that follow it.
pub struct Expr<'t> {
    pub atom: &'t str,
    pub lists: Box<[List<'t>]>,
    /// On one line, if it can be.
    pub width: Option<u32>,
}

pub struct List<'t> {
    pub items: Box<[Item<'t>]>,
    pub end: Gap<'t>,
    /// On one line, parentheses included, if it can be.
    pub width: Option<u32>,
}

pub struct Item<'t> {
    pub gap: Gap<'t>,
    pub expr: Expr<'t>,
}

/// Most gaps have nothing in them, and then take no memory of their own.
#[derive(Default)]
pub struct Gap<'t>(Option<Box<Notes<'t>>>);

#[derive(Default)]
struct Notes<'t> {
    comments: Vec<Comment<'t>>,
    /// A blank line follows the comments.
    ends_blank: bool,
}

pub struct Comment<'t> {
    pub text: &'t str,
    /// It ends a line of code, rather than having one of its own.
    pub trails: bool,
    pub follows_blank: bool,
}

impl<'t> Gap<'t> {
    fn new(notes: Notes<'t>) -> Self {
        let has_any = !notes.comments.is_empty() || notes.ends_blank;
        Self(has_any.then(|| Box::new(notes)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn comments(&self) -> &[Comment<'t>] {
        self.0.as_ref().map_or(&[], |notes| &notes.comments)
    }

    pub fn ends_blank(&self) -> bool {
        self.0.as_ref().is_some_and(|notes| notes.ends_blank)
    }
}

/// The text must parse. The program is the one item of the list.
pub fn read(text: &str) -> List<'_> {
    let mut lexer = Lexer::new(text);
    let token = lexer.next_token();
    let mut reader = Reader { text, lexer, token, read_to: 0, gap: Notes::default() };
    reader.gather();
    let item = reader.item(true);
    List { items: [item].into(), end: Gap::new(reader.gap), width: None }
}

/// Shrinking a short list where it is would leave a hole that is too small for the next one.
fn exactly<T>(mut list: Vec<T>) -> Box<[T]> {
    if list.len() < 4 { list.drain(..).collect() } else { list.into_boxed_slice() }
}

struct Reader<'t> {
    text: &'t str,
    lexer: Lexer<'t>,
    token: Token,
    read_to: usize,
    /// What has come since the last gap.
    gap: Notes<'t>,
}

impl<'t> Reader<'t> {
    fn item(&mut self, is_first: bool) -> Item<'t> {
        let gap = self.take_gap(is_first);
        let atom = self.token.span.of(self.text);
        self.advance();
        let mut lists = Vec::new();
        while self.token.kind == TokenKind::Open {
            lists.push(self.list(atom == "do" && lists.is_empty()));
        }
        let own = (!atom.contains('\n')).then(|| atom.width() as u32);
        let width = lists.iter().map(|list| list.width).chain([own]).sum();
        Item { gap, expr: Expr { atom, lists: exactly(lists), width } }
    }

    /// Steps that the author put on several lines never go on one.
    fn list(&mut self, is_steps: bool) -> List<'t> {
        self.gap.ends_blank = false;
        self.advance();
        let (mut items, mut is_broken) = (Vec::new(), false);
        while self.token.kind != TokenKind::Close {
            items.push(self.item(items.is_empty()));
            let item_end = self.read_to;
            if self.token.kind == TokenKind::Comma {
                self.advance();
            }
            is_broken |= is_steps
                && self.token.kind != TokenKind::Close
                && self.text[item_end..self.token.span.start as usize].contains('\n');
        }
        self.gap.ends_blank = false;
        let stays = self.gap.comments.iter().any(|comment| !comment.trails);
        let end = if stays { self.take_gap(items.is_empty()) } else { Gap::default() };
        self.advance();

        let widths = items.iter().map(|item| item.expr.width.filter(|_| item.gap.is_empty()));
        let punctuation = (end.is_empty() && !is_broken).then_some(2 * items.len().max(1) as u32);
        List { width: widths.chain([punctuation]).sum(), items: exactly(items), end }
    }

    /// No list starts with a blank line.
    fn take_gap(&mut self, is_first: bool) -> Gap<'t> {
        let mut gap = std::mem::take(&mut self.gap);
        if is_first {
            match gap.comments.first_mut() {
                Some(first) => first.follows_blank = false,
                None => gap.ends_blank = false,
            }
        }
        Gap::new(gap)
    }

    fn advance(&mut self) {
        self.read_to = self.token.span.end as usize;
        self.token = self.lexer.next_token();
        self.gather();
    }

    /// Adds what stands before the current token to the gap.
    fn gather(&mut self) {
        for span in std::mem::take(&mut self.lexer.comments) {
            let trails = self.line_ends_before(span.start) == 0;
            let follows_blank = std::mem::take(&mut self.gap.ends_blank) && !trails;
            self.gap.comments.push(Comment {
                text: span.of(self.text).trim_end_matches(is_blank),
                trails,
                follows_blank,
            });
            self.read_to = span.end as usize;
        }
        self.line_ends_before(self.token.span.start);
    }

    fn line_ends_before(&mut self, offset: u32) -> usize {
        let count = self.text[self.read_to..offset as usize]
            .matches(['\n', '\u{2028}', '\u{2029}'])
            .count();
        self.gap.ends_blank |= count > 1;
        count
    }
}
