//! Notes where each token of the output came from, for the source map.
//!
//! swc announces a node's origin just before its first token. That is not enough for stack traces,
//! since V8 reports some errors at other tokens, so this file marks those too.

use std::collections::VecDeque;

use swc_common::BytePos;
use swc_ecma_ast::{AssignExpr, AssignOp, BinExpr};
use swc_ecma_visit::{Visit, VisitWith};

use super::tokens::{Bracket, Kind};
use crate::js::Origin;

/// A byte offset in the output, and where the code there came from.
#[derive(Clone, Copy)]
pub struct Mark {
    pub offset: usize,
    pub origin: Option<Origin>,
}

#[derive(Default)]
pub struct Tracer {
    is_on: bool,
    pub marks: Vec<Mark>,
    /// The origin of the next token, where that is `None` for the prelude.
    next: Option<Option<Origin>>,
    /// The origin at each open bracket, and at the one that was closed last.
    open_brackets: Vec<Option<Origin>>,
    closed_bracket: Option<Origin>,
    /// The binary operators that are about to be printed.
    operators: VecDeque<BytePos>,
}

impl Tracer {
    pub fn new(is_on: bool) -> Self {
        Self { is_on, ..Self::default() }
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// What follows comes from nowhere in the source.
    pub fn stop(&mut self) {
        if self.is_on {
            self.is_on = false;
            self.next = Some(None);
        }
    }

    /// Of several nodes that start at one token, the innermost is heard last and wins.
    pub fn expect(&mut self, position: BytePos) {
        if self.is_on
            && let Some(origin) = Origin::from_position(position)
        {
            self.next = Some(Some(origin));
        }
    }

    /// A token starts here.
    pub fn place(&mut self, offset: usize) {
        if let Some(origin) = self.next.take() {
            self.marks.push(Mark { offset, origin });
        }
    }

    /// V8 reports the `.b` of `f(a).b` at the `)`, which starts at `offset`.
    pub fn property_of_call(&mut self, offset: usize) {
        if let Some(origin) = self.next {
            self.marks.push(Mark { offset, origin });
        }
    }

    pub fn operator(&mut self) {
        if let Some(position) = self.operators.pop_front() {
            self.expect(position);
        }
    }

    /// V8 reports the last call of `f(1)(2)` and `a[1](2)` at its parenthesis, which swc leaves under
    /// the `1`. It belongs to the same place as the bracket before it.
    pub fn punctuation(&mut self, kind: Kind, follows_bracket: bool) {
        match kind {
            Kind::Open(bracket) => {
                if bracket == Bracket::Round && follows_bracket && self.closed_bracket.is_some() {
                    self.next = Some(self.closed_bracket);
                }
                let current = self.marks.last().and_then(|mark| mark.origin);
                self.open_brackets.push(self.next.unwrap_or(current));
            }
            Kind::Close(_) => self.closed_bracket = self.open_brackets.pop().flatten(),
            _ => {}
        }
    }
}

/// Visiting a statement before it is printed lines up its operators. swc maps only their operands,
/// but V8 reports an operator's errors at the operator.
impl Visit for Tracer {
    fn visit_assign_expr(&mut self, assignment: &AssignExpr) {
        assignment.left.visit_with(self);
        let cannot_fail = assignment.op == AssignOp::Assign && assignment.left.as_ident().is_some();
        self.operators.push_back(if cannot_fail { BytePos::DUMMY } else { assignment.span.lo });
        assignment.right.visit_with(self);
    }

    fn visit_bin_expr(&mut self, binary: &BinExpr) {
        binary.left.visit_with(self);
        self.operators.push_back(binary.span.lo);
        binary.right.visit_with(self);
    }
}
