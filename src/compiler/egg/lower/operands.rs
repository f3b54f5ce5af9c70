//! Keeps operands in their order of evaluation.
//!
//! An operand's statements run before the whole expression that it is part of, and so they overtake
//! the operands to its left. In `+(i, do(while(<(i, 5), define(i, +(i, 1))), i))` the first `i`
//! must be read before the loop, so it is saved:
//!
//! ```js
//! const oldI = i;
//! while (i < 5) { i = i + 1; }
//! return oldI + i;
//! ```
//!
//! So each [`Value`] says what it *depends* on. Saving is needless if that is nothing, or a variable
//! that nothing in between can change.

use swc_atoms::Atom;
use swc_ecma_ast::{Expr, Ident};

use super::{Lowerer, Temporary, Why};
use crate::compiler::egg::forms::{Extent, NodeId};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js::{self, Owner};

/// An expression that is yet to be evaluated.
#[derive(Clone)]
pub struct Value {
    pub expr: Expr,
    pub depends: Depends,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Depends {
    /// A literal, a helper or a temporary.
    Nothing,
    /// It is just this variable.
    On(VarId),
    Anything,
}

impl Value {
    pub fn fixed(expr: impl Into<Expr>) -> Self {
        Self { expr: expr.into(), depends: Depends::Nothing }
    }
}

impl From<Expr> for Value {
    fn from(expr: Expr) -> Self {
        Self { expr, depends: Depends::Anything }
    }
}

impl Lowerer<'_> {
    /// Lowers the arguments of `call`, from left to right.
    pub(super) fn operands(&mut self, call: NodeId, args: &[NodeId]) -> Vec<Expr> {
        // All those before the last one that needs statements.
        let overtaken =
            args.iter().rposition(|&arg| self.shapes[arg].needs_statements).unwrap_or(0);
        let lower = |(index, &arg): (usize, &NodeId)| {
            let value = self.operand(arg);
            if index < overtaken {
                self.keep_until(call, value, arg, Temporary::EarlyOperand).expr
            } else {
                value.expr
            }
        };
        args.iter().enumerate().map(lower).collect()
    }

    /// The node's value as an expression that is small enough to be part of a larger one.
    pub(super) fn operand(&mut self, node: NodeId) -> Value {
        let value = self.value(node);
        if self.shapes[node].is_set_aside {
            self.save("value", value, node, Temporary::SetAside)
        } else {
            value
        }
    }

    /// `value`, just lowered from `node`, in a form that means the same until `end` is done.
    pub(super) fn keep_until(
        &mut self,
        end: NodeId,
        value: Value,
        node: NodeId,
        purpose: Temporary,
    ) -> Value {
        let Depends::On(var) = value.depends else {
            return self.save("value", value, node, purpose);
        };
        let between = Extent::after(node, end);
        if !self.bindings.traits[var].is_set_by_closure
            && !between.has_any(&self.bindings.writes[var])
        {
            return value;
        }
        self.save(
            &format!("old{}", js::capitalized(&self.variable_names[var])),
            value,
            node,
            purpose,
        )
    }

    /// Evaluates `value` now, and returns an expression for it that never changes.
    pub(super) fn save(
        &mut self,
        stem: &str,
        value: Value,
        node: NodeId,
        purpose: Temporary,
    ) -> Value {
        match value.depends {
            Depends::Nothing => value,
            _ => Value::fixed(self.declare_temporary(stem, Some(value.expr), node, purpose)),
        }
    }

    pub(super) fn declare_temporary(
        &mut self,
        stem: &str,
        value: Option<Expr>,
        node: NodeId,
        purpose: Temporary,
    ) -> Ident {
        let at = self.at(node);
        let name = js::ident(self.temporary_name(stem), at);
        self.count_in_frame(&name);
        let at = self.because(Why::Temporary(purpose), at);
        self.blocks.push(match value {
            Some(value) => js::const_declaration(name.clone(), value, at),
            None => js::let_declaration(name.clone(), None, at),
        });
        name
    }

    pub(super) fn temporary_name(&mut self, stem: &str) -> Atom {
        self.claim(stem, Owner::Temporary)
    }
}
