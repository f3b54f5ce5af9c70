//! Lowers an `if` that fits in an expression: as a ternary, or with `&&`, `||` and `!`.
//!
//! ```text
//! if(a, b, c)            a ? b : c
//! if(a, b, false)        a && b
//! if(a, true, b)         a || b
//! if(a, false, true)     !a
//! ```

use swc_ecma_ast::{BinaryOp, Expr};

use super::branches::Parts;
use super::expressions::Answer;
use super::shape::Way;
use super::{Destination, Lowerer};
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::values::Kinds;
use crate::compiler::js;

/// An `if` of more nodes than this is too long to return as one line.
const LONGEST_TERNARY: usize = 32;

impl Lowerer<'_> {
    pub(super) fn reads_best_as_expression(&self, node: NodeId, destination: &Destination) -> bool {
        let Some(parts @ [_, then, otherwise]) = self.parts(node) else { return true };
        let is_short = self.program.size(node) <= LONGEST_TERNARY;
        let is_chain = self.parts(then).is_some() || self.parts(otherwise).is_some();
        self.shapes[node].way == Way::Expression
            && match destination {
                Destination::Discard => false,
                Destination::Assign(_) => true,
                Destination::Return => is_short && (!is_chain || self.is_logic(parts)),
            }
    }

    pub(super) fn if_expression(&mut self, node: NodeId, parts: Parts) -> Expr {
        if self.is_logic(parts)
            && let Some(logic) = self.logic(node, parts, Answer::Boolean)
        {
            return logic;
        }
        let [test, then, otherwise] = parts;
        let (test, then, otherwise) = (self.test(test), self.value(then), self.value(otherwise));
        js::conditional(test, then.expr, otherwise.expr, self.at(node))
    }

    /// Whether an `if` yields anything but `false`, using `&&`, `||` and `!`. That needs a branch
    /// that is plain `true` or `false`.
    pub(super) fn logic(&mut self, node: NodeId, parts: Parts, answer: Answer) -> Option<Expr> {
        if self.shapes[node].way != Way::Expression {
            return None;
        }
        let [test, then, otherwise] = parts;
        let (is_negated, op, other) = match (self.boolean(then), self.boolean(otherwise)) {
            (Some(false), Some(true)) => return Some(self.failed_test(test, answer)),
            (Some(true), Some(false)) => return Some(self.test_as(test, answer)),
            (_, Some(false)) => (false, BinaryOp::LogicalAnd, then),
            (Some(true), _) => (false, BinaryOp::LogicalOr, otherwise),
            (Some(false), _) => (true, BinaryOp::LogicalAnd, otherwise),
            (_, Some(true)) => (true, BinaryOp::LogicalOr, then),
            (None, None) => return None,
        };
        let left = match (is_negated, op) {
            (true, _) => self.failed_test(test, answer),
            // `&&` yields its left side only if that is `false`.
            (false, BinaryOp::LogicalAnd) => self.test(test),
            (false, _) => self.test_as(test, answer),
        };
        Some(js::binary(left, op, self.test_as(other, answer), self.at(node)))
    }

    /// Whether the `if`'s value is the same as what [`Self::logic`] gives.
    fn is_logic(&self, [_, then, otherwise]: Parts) -> bool {
        let is_boolean = |branch: NodeId| self.values[branch].is(Kinds::BOOLEAN);
        let has_plain_branch = self.boolean(then).is_some() || self.boolean(otherwise).is_some();
        is_boolean(then) && is_boolean(otherwise) && has_plain_branch
    }

    fn boolean(&self, node: NodeId) -> Option<bool> {
        self.bindings.boolean(node)
    }
}
