//! Lowers a node for its value.

use swc_ecma_ast::{BinExpr, BinaryOp, Expr};

use super::operands::Value;
use super::shape::Way;
use super::{Destination, Lowerer, Temporary, Why};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, Literal, NodeId, Synthetic};
use crate::compiler::egg::syntax;
use crate::compiler::egg::values::Kinds;
use crate::compiler::js;
use crate::compiler::source::number_value;

/// What form the answer to a test has to take.
#[derive(Clone, Copy)]
pub enum Answer {
    Boolean,
    /// Any value that JavaScript's `if` takes the right way, as in `if (tree)`.
    Truthy,
}

impl Lowerer<'_> {
    /// Appends what must run first, and returns an expression for the rest. The caller has to use
    /// or save that expression before it appends anything else.
    pub(super) fn value(&mut self, node: NodeId) -> Value {
        let node = self.enter_steps(node);
        let (program, at) = (self.program, self.at(node));
        match (program[node].form, self.shapes[node].way) {
            (Form::Literal(literal), _) => Value::fixed(self.literal(node, literal)),
            (Form::Word(_), _) => self.read(node),
            // Only an empty one is left.
            (Form::Do(_), _) => Value::fixed(js::boolean(false, at)),
            (Form::If { test, then, otherwise }, Way::Expression) => {
                self.if_expression(node, [test, then, otherwise]).into()
            }
            (Form::If { test, then, otherwise }, _) => {
                let result = self.declare_temporary("result", None, node, Temporary::Branches);
                self.if_statement(
                    node,
                    [test, then, otherwise],
                    &Destination::Assign(result.clone()),
                );
                Value::fixed(result)
            }
            (Form::While { test, body }, _) => {
                self.while_loop(node, test, body);
                Value::fixed(js::boolean(false, at))
            }
            (Form::Define { value, .. } | Form::Set { value, .. }, Way::Expression) => {
                self.assignment(node, value).into()
            }
            (Form::Define { value, .. }, _) => self.define(node, value),
            (Form::Set { value, .. }, _) => self.set(node, value),
            (Form::Fun(function), _) => self.closure(function),
            (Form::Call { callee, args }, _) => self.call(node, callee, program.list(args)),
            (Form::Malformed { fault, .. }, _) => {
                self.thrown(js::error("SyntaxError", fault.message(), at), node).into()
            }
        }
    }

    fn literal(&mut self, node: NodeId, literal: Literal) -> Expr {
        let (text, at) = (self.program.source_of(node), self.at(node));
        match literal {
            Literal::Number => js::number(number_value(text), at),
            Literal::String => js::string(syntax::string_value(text), at),
            Literal::Synthetic(Synthetic::Integer(value)) => js::number(value.into(), at),
            Literal::Synthetic(Synthetic::Builtin(builtin)) => self.builtin_value(builtin, at),
        }
    }

    /// As [`Self::value`], but for the head of an `if` or a loop: whether the value is anything but `false`.
    pub(super) fn test(&mut self, node: NodeId) -> Expr {
        self.test_as(node, Answer::Truthy)
    }

    pub(super) fn test_as(&mut self, node: NodeId, answer: Answer) -> Expr {
        let node = self.enter_steps(node);
        if let Form::If { test, then, otherwise } = self.program[node].form
            && let Some(logic) = self.logic(node, [test, then, otherwise], answer)
        {
            return logic;
        }
        let value = self.value(node).expr;
        let will_do = match answer {
            Answer::Boolean => Kinds::BOOLEAN,
            Answer::Truthy => Kinds::BOOLEAN | Kinds::TRUTHY,
        };
        if self.values[node].is(will_do) {
            return value;
        }
        let at = self.because(Why::Test(node), self.at(node));
        js::binary(value, BinaryOp::NotEqEq, js::boolean(false, at), at)
    }

    /// The opposite of what [`Self::test`] has made of `node`.
    pub(super) fn opposite(&self, node: NodeId, test: Expr) -> Expr {
        if !self.has_opposite_comparison(node) {
            return js::negated(test);
        }
        let op = match test.as_bin().map(|comparison| comparison.op) {
            Some(BinaryOp::Lt) => BinaryOp::GtEq,
            Some(BinaryOp::GtEq) => BinaryOp::Lt,
            Some(BinaryOp::Gt) => BinaryOp::LtEq,
            Some(BinaryOp::LtEq) => BinaryOp::Gt,
            _ => return js::negated(test),
        };
        BinExpr { op, ..test.expect_bin() }.into()
    }

    /// Whether the opposite of a test needs no `!(…)` around it.
    pub(super) fn has_plain_opposite(&self, node: NodeId) -> bool {
        let node = self.program.last_step(node);
        match self.bindings.builtin_call(self.program, node) {
            Some((builtin, _)) if builtin.is_ordering() => self.has_opposite_comparison(node),
            _ => self.parts(node).is_none(),
        }
    }

    /// NaN is neither less nor more, so only without it is `a >= b` the opposite of `a < b`.
    fn has_opposite_comparison(&self, node: NodeId) -> bool {
        let call = self.bindings.builtin_call(self.program, self.program.last_step(node));
        let Some((builtin, args)) = call else { return false };
        let all_are = |kinds| args.iter().all(|&arg| self.values[arg].is(kinds));
        builtin.is_ordering() && (all_are(Kinds::ORDERED) || all_are(Kinds::STRING))
    }

    pub(super) fn failed_test(&mut self, node: NodeId, answer: Answer) -> Expr {
        let test = self.test_as(node, answer);
        self.opposite(node, test)
    }

    /// Appends all but the last step of a `do`, and returns the node that gives its value.
    pub(super) fn enter_steps(&mut self, mut node: NodeId) -> NodeId {
        while let Some((&last, steps)) = self.steps(node) {
            for &step in steps {
                self.statement(step, &Destination::Discard);
            }
            node = last;
        }
        node
    }

    /// The error that a node throws before doing anything else.
    pub(super) fn sure_error(&self, node: NodeId) -> Option<Expr> {
        match self.program[node].form {
            Form::Malformed { fault, .. } => {
                Some(js::error("SyntaxError", fault.message(), self.at(node)))
            }
            Form::Word(_) if self.bindings.is_undefined(node) => Some(self.reference_error(node)),
            _ => None,
        }
    }

    /// `throw` as an expression.
    pub(super) fn thrown(&mut self, error: Expr, node: NodeId) -> Expr {
        let at = self.because(Why::SureError(node), self.at(node));
        self.prelude.call("$throw", vec![error], at)
    }

    pub(super) fn builtin(&self, node: NodeId) -> Option<Builtin> {
        self.bindings.builtin(node)
    }
}
