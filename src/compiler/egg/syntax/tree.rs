//! The book's syntax tree of values, words and applications. The compiler itself does without it:
//! `eggc ast` prints it, and editors mend broken text in it.

use index_vec::IndexVec;

use super::lexer::{Token, TokenKind};
use super::{Listener, parse};
use crate::compiler::egg::tables::Slice;
use crate::compiler::source::{Diagnostic, Span};

index_vec::define_index_type! { pub struct ExprId = u32; }

/// Children are stored before their parent, so the root comes last.
#[derive(Default)]
pub struct Tree<'t> {
    pub text: &'t str,
    pub(super) exprs: IndexVec<ExprId, Expr>,
    /// All argument lists, back to back.
    pub(super) arguments: Vec<ExprId>,
}

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Atoms carry no data: their span says it all.
#[derive(Clone, Copy, PartialEq)]
pub enum ExprKind {
    Atom(TokenKind),
    Apply { operator: ExprId, args: Slice },
}

impl<'t> Tree<'t> {
    pub fn parse(text: &'t str) -> Result<Self, Diagnostic> {
        let tree = Self { text, ..Self::default() };
        let mut builder = TreeBuilder { tree, items: Vec::new(), open: Vec::new() };
        parse(text, &mut builder)?;
        Ok(builder.tree)
    }

    pub fn root(&self) -> ExprId {
        self.exprs.last_idx()
    }

    pub fn args(&self, args: Slice) -> &[ExprId] {
        args.of(&self.arguments)
    }
}

impl std::ops::Index<ExprId> for Tree<'_> {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

struct TreeBuilder<'t> {
    tree: Tree<'t>,
    /// The operator and the arguments so far of each open application.
    items: Vec<ExprId>,
    /// Where the arguments of each start.
    open: Vec<usize>,
}

impl Listener for TreeBuilder<'_> {
    fn atom(&mut self, Token { kind, span }: Token) {
        self.items.push(self.tree.exprs.push(Expr { kind: ExprKind::Atom(kind), span }));
    }

    fn open(&mut self) {
        self.open.push(self.items.len());
    }

    fn close(&mut self, span: Span) {
        let first = self.open.pop().expect("an application is open");
        let args = Slice::take(&mut self.tree.arguments, &mut self.items, first);
        let operator = self.items.pop().expect("the operator came before the arguments");
        let kind = ExprKind::Apply { operator, args };
        self.items.push(self.tree.exprs.push(Expr { kind, span }));
    }
}
