//! The book's syntax tree, which has only values, words and applications.
//!
//! ```text
//! +(a, 10)        Apply
//!                 ├─ operator: Word +
//!                 └─ args:     Word a, Number 10
//! ```
//!
//! The expressions lie in one table and refer to each other by number, which is quicker than giving
//! each an allocation of its own.

use index_vec::IndexVec;

use crate::compiler::egg::tables::Slice;
use crate::compiler::source::Span;

index_vec::define_index_type! { pub struct ExprId = u32; }

pub struct Tree<'t> {
    pub text: &'t str,
    /// Each from its `#` to the end of its line.
    pub comments: Vec<Span>,
    /// Children come before their parent, so the root is the last.
    exprs: IndexVec<ExprId, Expr>,
    /// All argument lists, back to back.
    arguments: Vec<ExprId>,
}

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The first three carry no data, since their text says it all.
#[derive(Clone, Copy, PartialEq)]
pub enum ExprKind {
    Number,
    String,
    Word,
    Apply { operator: ExprId, args: Slice },
}

impl<'t> Tree<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        // A table that is made in its full size gets huge pages, and one that grows does not. An application has
        // a `(`, and most other expressions follow a `(` or a comma. The bound is for strings that are full of those.
        let (mut calls, mut commas) = (0_u32, 0_u32);
        for byte in text.bytes() {
            calls += u32::from(byte == b'(');
            commas += u32::from(byte == b',');
        }
        let (calls, commas) = (calls as usize, commas as usize);
        let bounded = |size: usize| size.min(text.len() / 2);
        Self {
            text,
            comments: Vec::new(),
            exprs: IndexVec::with_capacity(bounded(2 * calls + commas + 1)),
            arguments: Vec::with_capacity(bounded(calls + commas)),
        }
    }

    pub(super) fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span })
    }

    /// Adds an application that ends at the offset `end`.
    pub(super) fn apply(
        &mut self,
        operator: ExprId,
        args: impl IntoIterator<Item = ExprId>,
        end: u32,
    ) -> ExprId {
        let args = Slice::add(&mut self.arguments, args);
        self.add(ExprKind::Apply { operator, args }, Span { start: self[operator].span.start, end })
    }

    pub fn root(&self) -> ExprId {
        self.exprs.last_idx()
    }

    /// The number of expressions.
    pub fn size(&self) -> usize {
        self.exprs.len()
    }

    pub fn args(&self, args: Slice) -> &[ExprId] {
        args.of(&self.arguments)
    }

    /// The spelling of an expression, if it is a word.
    pub fn word(&self, id: ExprId) -> Option<&'t str> {
        let Expr { kind, span } = self[id];
        matches!(kind, ExprKind::Word).then(|| span.of(self.text))
    }
}

impl std::ops::Index<ExprId> for Tree<'_> {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}
