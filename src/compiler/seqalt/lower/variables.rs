//! Names that are known at compile time, as JavaScript variables.
//!
//! A variable holds the marker `$unbound` until it is bound. Where it surely is, nothing tests
//! that.

use std::ops::Range;

use swc_common::DUMMY_SP;
use swc_ecma_ast::{BinaryOp, Expr, Ident};

use super::values::Value;
use super::{Lowerer, Step};
use crate::compiler::js::{self, Owner};
use crate::compiler::seqalt::natives::Native;
use crate::compiler::seqalt::resolve::{Lookup, Start, VarId};
use crate::compiler::seqalt::syntax;

impl<'e> Lowerer<'e> {
    /// The variables of a scope that are used at all.
    fn used(&self, scope: &Range<usize>) -> impl Iterator<Item = VarId> + use<'e> {
        let variables = &self.bindings.variables;
        scope.clone().map(VarId::new).filter(|&var| variables[var].is_used)
    }

    pub(super) fn name_variables(&mut self, scope: &Range<usize>) {
        for var in self.used(scope) {
            let variable = &self.bindings.variables[var];
            let mut stem = js::mangle(variable.word);
            if variable.is_backup {
                stem = format!("root{}", js::capitalized(&stem)).into();
            }
            self.variable_names[var] = self.names.local(&stem, Owner::Variable(var), |_| true);
        }
    }

    /// Whether the output needs the table of natives.
    pub(super) fn reads_natives(&self) -> bool {
        let is_native = |var: VarId| matches!(self.bindings.variables[var].start, Start::Native(native) if native != Native::Null);
        self.survey.passes_natives || self.used(&self.bindings.root).any(is_native)
    }

    /// Declares a scope's variables. A function's scope comes with its left and its right.
    pub(super) fn declare_variables(
        &mut self,
        scope: &Range<usize>,
        operands: Option<&[Ident; 2]>,
    ) {
        for var in self.used(scope) {
            let name = self.variable_names[var].clone();
            let name =
                js::ident(name, self.bindings.variables[var].offset.map_or(DUMMY_SP, js::named_at));
            let initial = self.initial_value(var, operands);
            self.blocks.count_local(&name);
            self.blocks.push(js::let_declaration(name, initial, DUMMY_SP));
        }
    }

    fn initial_value(&mut self, var: VarId, operands: Option<&[Ident; 2]>) -> Option<Expr> {
        let variable = &self.bindings.variables[var];
        let start = match (variable.start, operands) {
            (Start::Native(native), _) => Some(native_value(variable.word, native)),
            (Start::Args, Some([left, right])) => {
                let entries = vec![("l", left.clone().into()), ("r", right.clone().into())];
                Some(js::object(entries, left.span))
            }
            _ => variable.is_maybe_bound.then(|| self.unbound()),
        };
        let is_parameter = variable.element.is_some() || variable.takes_lone_right;
        let Some([_, right]) = operands.filter(|_| is_parameter) else { return start };

        // An array is spread over the parameters. Anything else goes to the first.
        let (at, right) = (right.span, || Expr::from(right.clone()));
        let start = || start.clone().unwrap_or(Value::undefined().expr);
        let is_array =
            js::call(js::property(js::variable("Array", at), "isArray", at), vec![right()], at);
        let element = |index| js::member(right(), js::number(index as f64, at), at);
        let lone = if variable.takes_lone_right { right() } else { start() };
        Some(js::conditional(is_array, variable.element.map_or_else(start, element), lone, at))
    }

    pub(super) fn read(&mut self, symbol: &syntax::Expr, word: &'e str) -> Value {
        let (offset, at) = (symbol.span.start, super::at(symbol));
        if let Some(native) = self.survey.native(symbol) {
            return Value::fixed(native_value(word, native));
        }
        if self.survey.is_dynamic {
            let args = vec![Self::scope().into(), js::string(word, at)];
            return Value::leaf(self.prelude.call("$read", args, at));
        }
        let Lookup { maybes, last } = &self.bindings.lookups[&offset];
        let last = match *last {
            Some(var) => self.name_of(var, offset).into(),
            None => self.prelude.call("$unbound", vec![js::string(word, at)], at),
        };
        maybes.iter().rev().fold(Value::leaf(last), |otherwise, &var| {
            let (test, name) = (self.is_bound(var, offset), self.name_of(var, offset));
            Value::combine([otherwise], |[otherwise]| {
                js::conditional(test, name.into(), otherwise, at)
            })
        })
    }

    /// `var "name"`.
    pub(super) fn declare(&mut self, operator: &syntax::Expr) -> Value {
        let ((word, offset), _, var) = self.target(operator);
        let name = self.name_of(var, offset);
        self.blocks.push(js::expression_statement(js::assign(name, js::null(js::at(offset)))));
        Value::fixed(js::string(word, js::at(offset)))
    }

    /// `"name" = right`. The scope is chosen before the right is evaluated.
    pub(super) fn assign(&mut self, (operator, right): Step<'e>) -> Value {
        let ((_, offset), maybes, last) = self.target(operator);
        if maybes.is_empty() {
            let mut value = self.right(right, true);
            if let Expr::Arrow(function) = &mut value.expr {
                function.span = js::named_at(offset);
            }
            return Value::combine([value], |[value]| {
                js::assign(self.name_of(last, offset), value)
            });
        }
        let test = |&var: &VarId| {
            let test = Value::leaf(self.is_bound(var, offset));
            self.save(test).expr
        };
        let tests: Vec<_> = maybes.iter().map(test).collect();
        let value = self.right(right, true);
        let value = self.save(value);
        let store = |var| {
            js::expression_statement(js::assign(self.name_of(var, offset), value.expr.clone()))
        };
        let choice =
            tests.into_iter().zip(maybes).rev().fold(store(last), |otherwise, (test, &var)| {
                js::if_statement(test, vec![store(var)], vec![otherwise], js::at(offset))
            });
        self.blocks.push(choice);
        value
    }

    /// The name that a `var` or an `=` binds, the variables to test, and the one to fall back on.
    fn target(&self, operator: &syntax::Expr) -> ((&'e str, u32), &'e [VarId], VarId) {
        let Lookup { maybes, last } = &self.bindings.lookups[&operator.span.start];
        (self.survey.targets[&operator.span.start], maybes, last.expect("the root has the name"))
    }

    fn name_of(&self, var: VarId, offset: u32) -> Ident {
        js::ident(self.variable_names[var].clone(), js::named_at(offset))
    }

    fn is_bound(&mut self, var: VarId, offset: u32) -> Expr {
        let name = self.name_of(var, offset).into();
        js::binary(name, BinaryOp::NotEqEq, self.unbound(), js::at(offset))
    }

    fn unbound(&mut self) -> Expr {
        self.prelude.helper("$unbound", DUMMY_SP)
    }
}

fn native_value(word: &str, native: Native) -> Expr {
    match native {
        Native::Null => js::null(DUMMY_SP),
        _ => js::property(js::variable("natives", DUMMY_SP), word, DUMMY_SP),
    }
}
