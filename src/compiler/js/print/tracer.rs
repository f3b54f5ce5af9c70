//! Notes where each token of the output came from, for the source map.
//!
//! swc announces a node's origin just before its first token. That is not enough for stack traces,
//! since V8 reports some errors at other tokens, so this file marks those too. Nor is it enough for
//! a debugger, which also stops where a function returns: at its `}`, or just after the value.

use std::collections::VecDeque;

use swc_common::BytePos;
use swc_ecma_ast::{AssignExpr, AssignOp, BinExpr, UpdateExpr};
use swc_ecma_visit::{Visit, VisitWith};

use super::mark::{Explanation, Mark};
use super::tokens::{Bracket, Kind};
use crate::compiler::js::{self, Origin};

struct OpenBracket {
    origin: Option<Origin>,
    /// What `Tracer::returning` was outside it.
    returning: Option<Origin>,
}

#[derive(Default)]
pub struct Tracer {
    is_on: bool,
    pub marks: Vec<Mark>,
    /// The origin of the next token, where that is `None` for the prelude.
    next: Option<Option<Origin>>,
    next_explanation: Option<u32>,
    pub explanations: Vec<Explanation>,
    open_brackets: Vec<OpenBracket>,
    /// The origin of the bracket that was closed last.
    closed_bracket: Option<Origin>,
    /// The origin of the `return` or the arrow whose value is being printed.
    returning: Option<Origin>,
    /// The operators that are about to be printed.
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
        if !self.is_on {
            return;
        }
        let explanation = js::explanation_at(position);
        let origin = match explanation {
            Some(index) => Some(self.explanations[index as usize].origin),
            None => Origin::from_position(position),
        };
        if origin.is_some() {
            (self.next, self.next_explanation) = (Some(origin), explanation);
        }
    }

    /// A token starts here.
    pub fn place(&mut self, offset: usize) {
        if let Some(origin) = self.next.take() {
            let explanation = self.next_explanation.take();
            self.marks.push(Mark { explanation, ..Mark::new(offset, origin) });
        }
    }

    /// V8 reports the `.b` of `f(a).b` at the `)`, which starts at `offset`.
    pub fn property_of_call(&mut self, offset: usize) {
        if let Some(origin) = self.next {
            self.marks.pop_if(|mark| mark.offset == offset);
            self.marks.push(Mark::new(offset, origin));
        }
    }

    /// The word `return` or an arrow comes next.
    pub fn start_return(&mut self) {
        self.returning = self.current();
    }

    fn current(&self) -> Option<Origin> {
        self.next.unwrap_or(self.marks.last().and_then(|mark| mark.origin))
    }

    pub fn operator(&mut self) {
        if let Some(position) = self.operators.pop_front() {
            self.expect(position);
        }
    }

    /// This mark comes next, and the text so far ends at `offset`.
    pub fn punctuation(&mut self, kind: Kind, follows_bracket: bool, offset: usize) {
        match kind {
            Kind::Open(bracket) => {
                // V8 reports the last call of `f(1)(2)` and `a[1](2)` at its parenthesis, which swc leaves
                // under the `1`. It belongs to the same place as the bracket before it.
                if bracket == Bracket::Round && follows_bracket && self.closed_bracket.is_some() {
                    self.next = Some(self.closed_bracket);
                }
                // A function's `}` stands for the function, as its parameters' `(` does.
                let origin = match bracket {
                    Bracket::Block => self.returning.or(self.closed_bracket),
                    _ => self.current(),
                };
                self.open_brackets.push(OpenBracket { origin, returning: self.returning.take() });
            }
            Kind::Close(bracket) => {
                self.end_value(offset, bracket != Bracket::Block);
                let Some(OpenBracket { origin, returning }) = self.open_brackets.pop() else {
                    return;
                };
                (self.closed_bracket, self.returning) = (origin, returning);
                if bracket == Bracket::Block && origin.is_some() {
                    self.next = Some(origin.map(Origin::unnamed));
                }
            }
            Kind::Arrow => self.start_return(),
            Kind::Comma => self.end_value(offset, true),
            Kind::Semicolon => self.end_value(offset, false),
            _ => {}
        }
    }

    /// Left to itself, the end of `return c ? a : b` would belong to `b`, even when `a` is returned.
    fn end_value(&mut self, offset: usize, ends_token: bool) {
        if let Some(origin) = self.returning.take() {
            self.marks.push(Mark { ends_token, ..Mark::new(offset, Some(origin.unnamed())) });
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

    fn visit_update_expr(&mut self, update: &UpdateExpr) {
        self.operators.push_back(update.span.lo);
    }

    fn visit_bin_expr(&mut self, binary: &BinExpr) {
        binary.left.visit_with(self);
        self.operators.push_back(binary.span.lo);
        binary.right.visit_with(self);
    }
}
