//! Lowers reads, `define` and `set`.

use swc_common::Span;
use swc_ecma_ast::{Expr, Ident, Stmt};

use super::operands::{Depends, Value};
use super::shape::Way;
use super::storage::Storage;
use super::{Companion, Destination, Lowerer, Temporary, Why};
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::resolve::{Lookup, VarId};
use crate::compiler::js;

impl<'a> Lowerer<'a> {
    /// A plain variable, or `xDefined ? x2 : x` where only run time can tell.
    pub(super) fn read(&mut self, word: NodeId) -> Value {
        let (lookup, at) = (self.lookup(word), self.name_span(word));
        let mut value = match lookup.sure {
            Some(var) => self.value_of(var, at),
            None if self.bindings.is_open => self.repl_call("read", word, None).into(),
            None => self.thrown(self.reference_error(word), word).into(),
        };
        for &var in lookup.maybes.iter().rev() {
            let flag_at = self.because(Why::FlagTest(word, var), at);
            let (is_bound, inner) = (self.flag(var, flag_at).into(), self.value_of(var, at).expr);
            value = js::conditional(is_bound, inner, value.expr, at).into();
        }
        value
    }

    /// A `define` or `set` that is only an assignment, as an expression.
    pub(super) fn assignment(&mut self, node: NodeId, value: NodeId) -> Expr {
        let var = self.lookup(node).certain().expect("a write in doubt needs statements");
        js::update(self.name_of(var, self.name_span(node)), self.value(value).expr)
    }

    /// Appends a `define`, and returns an expression for its value.
    pub(super) fn define(&mut self, node: NodeId, value: NodeId) -> Value {
        let Some(var) = self.lookup(node).sure else {
            let value = self.value(value).expr;
            let call = self.repl_call("define", node, Some(value));
            return self.save("value", call.into(), node, Temporary::Stored);
        };
        let name = self.name_of(var, self.name_span(node));
        let is_opening = self.bindings.timeline.is_opened_by(var, node);
        if is_opening && self.storage[var] == Storage::AtDefine {
            self.declare(node, var, name.clone(), value);
        } else {
            self.assign(name.clone(), value);
        }
        if is_opening && self.storage[var] == Storage::Flagged {
            let raise = js::assign(self.flag(var, name.span), js::boolean(true, name.span));
            self.blocks.push(js::expression_statement(raise));
        }
        self.value_of(var, name.span)
    }

    fn declare(&mut self, node: NodeId, var: VarId, name: Ident, value: NodeId) {
        let writes = &self.bindings.writes[var];
        // A closure's write may stand anywhere in the source, and still run after this one.
        let is_reassigned = if self.bindings.traits[var].is_captured {
            writes.len() > 1
        } else {
            let stretch = self.bindings.timeline.stretch_at(var, node);
            stretch.is_some_and(|stretch| stretch.rest().has_any(writes))
        };
        let at = self.at(node);
        self.count_local(var, &name);
        match self.program[value].form {
            Form::Fun(function) if !is_reassigned => self.declare_function(var, name, function),
            // A branch that defines the same name would hide the variable that it has to assign.
            Form::If { .. }
                if self.shapes[value].way != Way::Expression
                    && !self.program.extent(value).has_any(writes) =>
            {
                let declaration = self.declaration(var, name.clone(), None, false, at);
                self.blocks.push(declaration);
                self.assign(name, value);
            }
            _ => {
                let value = self.value(value).expr;
                let declaration = self.declaration(var, name, Some(value), !is_reassigned, at);
                self.blocks.push(declaration);
            }
        }
    }

    fn assign(&mut self, target: Ident, value: NodeId) {
        self.statement(value, &Destination::Assign(target));
    }

    /// Appends a `set`, and returns an expression for its value.
    pub(super) fn set(&mut self, node: NodeId, value: NodeId) -> Value {
        let (lookup, at) = (self.lookup(node), self.name_span(node));
        if let Some(var) = lookup.certain() {
            self.assign(self.name_of(var, at), value);
            return self.value_of(var, at);
        }
        let lowered = self.value(value);
        let value = self.save("value", lowered, value, Temporary::Stored);
        let store = |this: &Self, var| -> Stmt {
            js::expression_statement(js::assign(this.name_of(var, at), value.expr.clone()))
        };
        let mut statement = match lookup.sure {
            Some(var) => store(self, var),
            None if self.bindings.is_open => {
                js::expression_statement(self.repl_call("set", node, Some(value.expr.clone())))
            }
            None => js::throw(
                self.reference_error(node),
                self.because(Why::SureError(node), self.at(node)),
            ),
        };
        for &var in lookup.maybes.iter().rev() {
            let flag_at = self.because(Why::FlagTest(node, var), at);
            statement = js::if_statement(
                self.flag(var, flag_at).into(),
                vec![store(self, var)],
                vec![statement],
                at,
            );
        }
        self.blocks.push(statement);
        value
    }

    /// The node's lookup, which ends early at a variable that has inherited the outer value.
    fn lookup(&self, node: NodeId) -> Lookup<'a> {
        let lookup = self.bindings.lookup(node);
        match lookup.maybes.split_last() {
            Some((&var, maybes)) if matches!(self.storage[var], Storage::Inherited(_)) => {
                Lookup { maybes, sure: Some(var) }
            }
            _ => lookup,
        }
    }

    /// What the program gets when it reads the variable.
    pub(super) fn value_of(&mut self, var: VarId, at: Span) -> Value {
        match self.bindings.fixed_builtin(var) {
            Some(builtin) => Value::fixed(self.builtin_value(builtin, at)),
            None => Value { expr: self.public_name_of(var, at).into(), depends: Depends::On(var) },
        }
    }

    pub(super) fn public_name_of(&self, var: VarId, at: Span) -> Ident {
        self.companion(var, Companion::CheckedEntry, at).unwrap_or_else(|| self.name_of(var, at))
    }

    pub(super) fn flag(&self, var: VarId, at: Span) -> Ident {
        self.companion(var, Companion::Flag, at).expect("a variable in doubt has a flag")
    }

    pub(super) fn reference_error(&self, node: NodeId) -> Expr {
        let problem = match self.program[node].form {
            Form::Set { .. } => "Setting undefined variable",
            _ => "Undefined binding:",
        };
        js::error("ReferenceError", &format!("{problem} {}", self.word(node)), self.at(node))
    }

    /// A call such as `$scope.read("x")`, to the table in which the REPL keeps top-level names.
    fn repl_call(&self, method: &str, node: NodeId, value: Option<Expr>) -> Expr {
        let at = self.at(node);
        let args = std::iter::once(js::string(self.word(node), at)).chain(value).collect();
        js::call(js::property(js::variable("$scope", at), method, at), args, at)
    }

    pub(super) fn word(&self, node: NodeId) -> &'a str {
        self.program.name(node).map_or("", |name| self.program.spelling(name.symbol))
    }

    pub(super) fn name_span(&self, node: NodeId) -> Span {
        self.program.name(node).map_or(self.at(node), |name| js::named_at(name.start))
    }
}
