//! Lowers `if` as statements.
//!
//! Where the `if` gives a function its value, a branch *returns*, unless it may end in a tail call
//! that is a jump. A first branch that returns needs no `else`, and is called a *guard*:
//!
//! ```js
//! if (n < 2) return n;
//! rest();
//! ```

use swc_common::DUMMY_SP;
use swc_ecma_ast::{Expr, Stmt};

use super::shape::Way;
use super::{Destination, Lowerer, Why};
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::js;

/// The test and the two branches.
pub type Parts = [NodeId; 3];

enum Layout {
    /// Whether the guard is the first branch, or the second.
    Guard {
        is_then: bool,
    },
    /// The second branch is another `if`, which goes on with `else if`.
    Chain,
    IfElse,
}

impl Lowerer<'_> {
    pub(super) fn if_statement(&mut self, node: NodeId, parts: Parts, destination: &Destination) {
        match self.shapes[node].way {
            Way::Exits => self.flat_chain(node, parts, destination),
            _ => self.branches(node, parts, destination, false),
        }
    }

    fn layout(&self, parts: Parts, destination: &Destination, is_in_chain: bool) -> Layout {
        let [_, then, otherwise] = parts;
        let can_guard = |branch| !is_in_chain && self.returns(branch, destination);
        if can_guard(otherwise) && self.is_simpler_reversed(parts, destination) {
            Layout::Guard { is_then: false }
        } else if can_guard(then) {
            Layout::Guard { is_then: true }
        } else if !self.reads_best_as_expression(otherwise, destination) {
            Layout::Chain
        } else {
            Layout::IfElse
        }
    }

    /// Whether it is worth giving up the author's order, to start with the second branch.
    fn is_simpler_reversed(
        &self,
        [test, then, otherwise]: Parts,
        destination: &Destination,
    ) -> bool {
        let program = self.program;
        // The test of a function's loop is turned round again, and the `return` comes after the loop.
        if self.shapes[then].may_jump && program[test].parent == program.body(self.function) {
            return self.reads_best_as_expression(otherwise, destination)
                && !self.shapes[otherwise].needs_statements;
        }
        // `if (!list) return 0;` spares a long branch its indentation.
        program[otherwise].form.is_atom()
            && self.shapes[then].needs_statements
            && self.has_plain_opposite(test)
    }

    fn returns(&self, branch: NodeId, destination: &Destination) -> bool {
        matches!(destination, Destination::Return) && !self.shapes[branch].may_jump
    }

    fn branches(
        &mut self,
        node: NodeId,
        parts: Parts,
        destination: &Destination,
        is_in_chain: bool,
    ) {
        let layout = self.layout(parts, destination, is_in_chain);
        let [tested, first, second] = parts;
        let test = self.test(tested);
        let then = self.block(node, |this| this.statement(first, destination));
        let otherwise = self.block(node, |this| match (&layout, this.parts(second)) {
            (Layout::Chain, Some(next)) => this.branches(second, next, destination, true),
            _ => this.statement(second, destination),
        });
        let (test, guard, rest) = match layout {
            Layout::Guard { is_then: true } => (test, then, otherwise),
            Layout::Guard { is_then: false } => (self.opposite(tested, test), otherwise, then),
            _ if then.is_empty() && !otherwise.is_empty() => {
                (self.opposite(tested, test), otherwise, then)
            }
            _ => return self.blocks.push(js::if_statement(test, then, otherwise, self.at(node))),
        };
        self.guard(node, test, guard);
        self.blocks.statements().extend(rest);
    }

    fn guard(&mut self, node: NodeId, test: Expr, branch: Vec<Stmt>) {
        self.blocks.push(js::if_statement(test, branch, Vec::new(), self.at(node)));
    }

    /// Lowers `if`s that nest too deep for V8's parser as a sequence of guards:
    ///
    /// ```js
    /// done: {
    ///   if (a) { first(); break done; }
    ///   if (b) { second(); break done; }
    ///   last();
    /// }
    /// ```
    fn flat_chain(&mut self, node: NodeId, parts: Parts, destination: &Destination) {
        let [tested, ..] = parts;
        let test = self.test(tested);
        if matches!(destination, Destination::Return) {
            return self.guards(node, test, parts, destination, &js::continue_statement());
        }
        let mut label = js::ident(self.temporary_name("done"), DUMMY_SP);
        let exit = js::break_statement(Some(label.clone()));
        let body = self.block(node, |this| this.guards(node, test, parts, destination, &exit));
        label.span = self.because(Why::FlatChain, self.at(node));
        self.blocks.push(js::labeled_block(label, body));
    }

    /// Makes the shallower branch a guard, which leaves by `exit` if it does not return.
    fn guards(
        &mut self,
        node: NodeId,
        test: Expr,
        [tested, then, otherwise]: Parts,
        destination: &Destination,
        exit: &Stmt,
    ) {
        let (test, shallow, deep) = if self.shapes[then].height > self.shapes[otherwise].height {
            (self.opposite(tested, test), otherwise, then)
        } else {
            (test, then, otherwise)
        };
        let mut branch = self.block(node, |this| this.statement(shallow, destination));
        if !self.returns(shallow, destination) {
            branch.push(exit.clone());
        }
        self.guard(node, test, branch);

        let next = self.enter_steps(deep);
        match self.parts(next) {
            Some(parts @ [tested, ..]) => {
                let test = self.test(tested);
                self.guards(next, test, parts, destination, exit);
            }
            None => self.statement(next, destination),
        }
    }

    pub(super) fn parts(&self, node: NodeId) -> Option<Parts> {
        match self.program[node].form {
            Form::If { test, then, otherwise } => Some([test, then, otherwise]),
            _ => None,
        }
    }
}
