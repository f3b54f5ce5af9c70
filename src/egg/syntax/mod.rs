//! Egg's syntax: text in, a tree of values, words and applications out.

mod errors;
pub mod foreign;
mod json;
pub mod lexer;
mod parser;
#[cfg(feature = "editor")]
pub mod recovery;

use index_vec::IndexVec;

use crate::source::Span;

pub use errors::closed_too_early;
pub use json::to_json;
pub use parser::parse;

index_vec::define_index_type! { pub struct ExprId = u32; }

/// A parsed program. Children are stored before their parent, so the root comes last.
pub struct Tree<'t> {
    pub text: &'t str,
    exprs: IndexVec<ExprId, Expr>,
    /// All argument lists, back to back.
    arguments: Vec<ExprId>,
    /// Each comment, from its `#` to the end of its line.
    pub comments: Vec<Span>,
}

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Atoms carry no data: their span says it all.
#[derive(Clone, Copy, PartialEq)]
pub enum ExprKind {
    Number,
    String,
    Word,
    Apply { operator: ExprId, args: Slice },
}

/// Where a list lies in a vector that many lists share.
#[derive(Clone, Copy, PartialEq)]
pub struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    /// Moves the items of `pending` from `first` on to the end of `store`.
    pub fn take<T>(store: &mut Vec<T>, pending: &mut Vec<T>, first: usize) -> Self {
        let start = store.len() as u32;
        store.extend(pending.drain(first..));
        Self { start, end: store.len() as u32 }
    }

    pub fn of<T>(self, store: &[T]) -> &[T] {
        &store[self.start as usize..self.end as usize]
    }
}

impl<'t> Tree<'t> {
    pub fn root(&self) -> ExprId {
        self.exprs.last_idx()
    }

    pub fn len(&self) -> usize {
        self.exprs.len()
    }

    pub fn args(&self, args: Slice) -> &[ExprId] {
        args.of(&self.arguments)
    }

    /// The expression's name, if it is a word.
    pub fn word(&self, id: ExprId) -> Option<&'t str> {
        (self[id].kind == ExprKind::Word).then(|| self[id].span.of(self.text))
    }
}

impl std::ops::Index<ExprId> for Tree<'_> {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

/// The value of a string literal. Egg has no escapes, so only the quotes go.
pub fn string_value(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// The token that starts at `offset`.
pub fn token_at(text: &str, offset: u32) -> Span {
    let span = lexer::Lexer::new(&text[offset as usize..]).next_token().span;
    Span { start: offset + span.start, end: offset + span.end }
}
