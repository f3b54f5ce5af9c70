//! Lowers `if`: as a ternary, as `&&` or `||`, or as statements.

use swc_common::DUMMY_SP;
use swc_ecma_ast::{BinaryOp, Expr, Stmt};

use super::{Destination, Lowerer};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, NodeId};
use crate::egg::values::Kinds;
use crate::js;

/// An `if` of more nodes than this is too long to return as one line.
const LONGEST_TERNARY: usize = 32;

/// The test and the two branches.
type Parts = [NodeId; 3];

impl Lowerer<'_> {
    pub(super) fn reads_best_as_expression(&self, node: NodeId, destination: &Destination) -> bool {
        let Some(parts @ [_, then, otherwise]) = self.parts(node) else { return true };
        let is_short = node.index() - self.program.extent(node).first.index() < LONGEST_TERNARY;
        let is_chain = self.parts(then).is_some() || self.parts(otherwise).is_some();
        self.fits_expression(node, parts)
            && match destination {
                Destination::Discard => false,
                Destination::Assign(_) => true,
                Destination::Return => is_short && (!is_chain || self.is_logic(parts)),
            }
    }

    pub(super) fn if_value(&mut self, node: NodeId, parts: Parts) -> Expr {
        if !self.fits_expression(node, parts) {
            let result = self.declare_temporary("result", None, node);
            self.if_statement(node, parts, &Destination::Assign(result.clone()));
            return result.into();
        }
        if self.is_logic(parts)
            && let Some(logic) = self.logic(node, parts)
        {
            return logic;
        }
        let [test, then, otherwise] = parts;
        let (test, then, otherwise) = (self.test(test), self.value(then), self.value(otherwise));
        js::conditional(test, then, otherwise, self.at(node))
    }

    /// Whether an `if` yields anything but `false`, using `&&`, `||` and `!`. That needs a branch
    /// that is plain `true` or `false`.
    pub(super) fn logic(&mut self, node: NodeId, parts: Parts) -> Option<Expr> {
        if !self.fits_expression(node, parts) {
            return None;
        }
        let [test, then, otherwise] = parts;
        let (is_negated, op, other) = match (self.boolean(then), self.boolean(otherwise)) {
            (Some(false), Some(true)) => return Some(js::negated(self.test(test))),
            (Some(true), Some(false)) => return Some(self.test(test)),
            (_, Some(false)) => (false, BinaryOp::LogicalAnd, then),
            (Some(true), _) => (false, BinaryOp::LogicalOr, otherwise),
            (Some(false), _) => (true, BinaryOp::LogicalAnd, otherwise),
            (_, Some(true)) => (true, BinaryOp::LogicalOr, then),
            (None, None) => return None,
        };
        let test = self.test(test);
        let left = if is_negated { js::negated(test) } else { test };
        Some(js::binary(left, op, self.test(other), self.at(node)))
    }

    pub(super) fn if_statement(&mut self, node: NodeId, parts: Parts, destination: &Destination) {
        let [test, then, otherwise] = parts;
        let test = self.test(test);
        if self.shapes[node].is_tall() {
            return self.flat_chain(node, test, parts, destination);
        }
        self.nested_branches(node, test, [then, otherwise], destination, false);
    }

    fn nested_branches(
        &mut self,
        node: NodeId,
        test: Expr,
        [then, otherwise]: [NodeId; 2],
        destination: &Destination,
        is_else_if: bool,
    ) {
        // A branch that returns needs no `else` after it, unless that would break up a chain.
        let exits = |branch: &[Stmt]| {
            matches!(destination, Destination::Return) && !is_else_if && js::ends_in_jump(branch)
        };
        let then = self.block(node, |this| this.statement(then, destination));
        let otherwise = self.block(node, |this| match this.parts(otherwise) {
            Some([test, a, b])
                if !exits(&then) && !this.reads_best_as_expression(otherwise, destination) =>
            {
                let test = this.test(test);
                this.nested_branches(otherwise, test, [a, b], destination, true);
            }
            _ => this.statement(otherwise, destination),
        });

        // Of two exits, a lone `return` goes first.
        let is_swapped = match (exits(&then), exits(&otherwise)) {
            (true, true) => then.len() > 1 && otherwise.len() == 1,
            (false, false) => then.is_empty() && !otherwise.is_empty(),
            (_, is_exit) => is_exit,
        };
        let (test, first, second) =
            if is_swapped { (js::negated(test), otherwise, then) } else { (test, then, otherwise) };
        if exits(&first) {
            self.blocks.push(js::if_statement(test, first, Vec::new(), self.at(node)));
            self.blocks.statements().extend(second);
        } else {
            self.blocks.push(js::if_statement(test, first, second, self.at(node)));
        }
    }

    /// Lowers `if`s that nest too deep for V8's parser as a sequence of early exits:
    ///
    /// ```js
    /// done: {
    ///   if (a) { first(); break done; }
    ///   if (b) { second(); break done; }
    ///   last();
    /// }
    /// ```
    fn flat_chain(&mut self, node: NodeId, test: Expr, parts: Parts, destination: &Destination) {
        if matches!(destination, Destination::Return) {
            // A branch that does not return has made a tail call.
            return self.early_exits(node, test, parts, destination, &js::continue_statement());
        }
        let label = js::ident(self.temporary_name("done"), DUMMY_SP);
        let exit = js::break_statement(Some(label.clone()));
        let body = self.block(node, |this| this.early_exits(node, test, parts, destination, &exit));
        self.blocks.push(js::labeled_block(label, body));
    }

    fn early_exits(
        &mut self,
        node: NodeId,
        test: Expr,
        parts: Parts,
        destination: &Destination,
        exit: &Stmt,
    ) {
        let [_, then, otherwise] = parts;
        let (test, shallow, deep) = match self.shapes[then].height > self.shapes[otherwise].height {
            true => (js::negated(test), otherwise, then),
            false => (test, then, otherwise),
        };
        let mut branch = self.block(node, |this| this.statement(shallow, destination));
        if !js::ends_in_jump(&branch) {
            branch.push(exit.clone());
        }
        self.blocks.push(js::if_statement(test, branch, Vec::new(), self.at(node)));

        let next = self.enter_steps(deep);
        match self.parts(next) {
            Some(parts) => {
                let test = self.test(parts[0]);
                self.early_exits(next, test, parts, destination, exit);
            }
            None => self.statement(next, destination),
        }
    }

    /// The test's statements can run ahead of the expression, but a branch's cannot.
    pub(super) fn fits_expression(&self, node: NodeId, [_, then, otherwise]: Parts) -> bool {
        !self.shapes[node].is_tall()
            && !self.shapes[then].needs_statements
            && !self.shapes[otherwise].needs_statements
    }

    /// Whether the `if`'s value is the same as what [`Self::logic`] gives.
    fn is_logic(&self, [_, then, otherwise]: Parts) -> bool {
        [then, otherwise].iter().all(|&branch| self.values[branch].is(Kinds::BOOLEAN))
            && self.boolean(then).or(self.boolean(otherwise)).is_some()
    }

    pub(super) fn parts(&self, node: NodeId) -> Option<Parts> {
        match self.program[node].form {
            Form::If { test, then, otherwise } => Some([test, then, otherwise]),
            _ => None,
        }
    }

    fn boolean(&self, node: NodeId) -> Option<bool> {
        match self.builtin(node)? {
            Builtin::True => Some(true),
            Builtin::False => Some(false),
            _ => None,
        }
    }
}
