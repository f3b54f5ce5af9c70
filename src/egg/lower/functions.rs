//! Lowers `fun`.

use swc_common::Span;
use swc_ecma_ast::{BinaryOp, Expr, Ident, Stmt};

use super::operands::Value;
use super::storage::Storage;
use super::{Companion, Destination, Lowerer};
use crate::egg::forms::{Function, FunctionId};
use crate::egg::resolve::VarId;
use crate::js::{self, Format, Purpose};

impl Lowerer<'_> {
    /// A `fun` as a value.
    pub(super) fn closure(&mut self, function: FunctionId) -> Value {
        let is_checked = self.values.functions[function].needs_count_check();
        let (parameters, body) = self.function_parts(function, is_checked);
        let at = self.function_span(function);
        if self.plan.lifted.contains(&function) {
            let name = js::ident(self.names.global(&self.lifted_stem(function)), at);
            self.lifted.push(js::function_declaration(name.clone(), parameters, body));
            Value::fixed(name)
        } else if is_checked {
            // An arrow function has no `arguments` to count.
            js::function_expression(parameters, body, at).into()
        } else {
            js::arrow(parameters, body, at).into()
        }
    }

    /// A `fun` as the one value of `var`.
    pub(super) fn declare_function(&mut self, var: VarId, name: Ident, function: FunctionId) {
        let entry = self.companion(var, Companion::CheckedEntry, name.span);
        let is_checked = entry.is_none() && self.values.functions[function].needs_count_check();
        let (parameters, body) = self.function_parts(function, is_checked);
        let is_hoistable = !self.may_be_read_early(var);
        let declaration = |name: Ident, parameters, body| {
            if is_hoistable {
                return js::function_declaration(name, parameters, body);
            }
            let at = name.span;
            js::var_declaration(name, Some(js::function_expression(parameters, body, at)), at)
        };
        self.blocks.push(declaration(name.clone(), parameters.clone(), body));

        if let Some(entry) = entry {
            let at = name.span;
            let call =
                js::call(name.into(), parameters.iter().cloned().map(Expr::from).collect(), at);
            let body = vec![self.count_check(function), js::return_statement(call, at)];
            self.blocks.push(declaration(entry, parameters, body));
        }
    }

    fn function_parts(
        &mut self,
        function: FunctionId,
        is_checked: bool,
    ) -> (Vec<Ident>, Vec<Stmt>) {
        let node = self.program.functions[function].node;
        let outer = std::mem::replace(&mut self.function, function);
        self.names.enter_function();
        self.name_variables(self.bindings.scopes.variables_of(function));
        self.blocks.open_function(self.program[node].span, self.frames.may_recurse[function]);

        if is_checked {
            let check = self.count_check(function);
            self.blocks.push(check);
        }
        if self.plan.looping.contains(&function) {
            self.body_as_loop(function);
        } else {
            self.declare_hoisted(self.bindings.scopes.variables_of(function));
            let destination = if self.plan.is_procedure[function] {
                Destination::Discard
            } else {
                Destination::Return
            };
            self.statement(self.program.body(function), &destination);
        }

        let mut parameters = Vec::new();
        for var in self.bindings.parameters(self.program, function) {
            let name = self.declared_name(var);
            parameters.push(self.companion(var, Companion::Incoming, name.span).unwrap_or(name));
        }
        let body = self.blocks.close_function();
        self.names.leave_function();
        self.function = outer;
        (parameters, body)
    }

    /// The body of a function whose tail calls to itself are jumps.
    fn body_as_loop(&mut self, function: FunctionId) {
        let Function { node, body, .. } = self.program.functions[function];
        // Declaring inside the loop gives each round fresh variables, as a call would.
        let round = self.block(node, |this| {
            this.declare_hoisted(this.bindings.scopes.variables_of(function));
            this.statement(body, &Destination::Return);
        });
        let first_test = self.parts(self.program.last_step(body)).map_or(node, |[test, ..]| test);
        let statements =
            js::loop_until_return(round, |test| self.opposite(first_test, test), self.at(node));
        self.blocks.statements().extend(statements);
    }

    /// Declares those of the variables that no `define` declares.
    pub(super) fn declare_hoisted(&mut self, variables: impl Iterator<Item = VarId>) {
        for var in variables {
            let name = self.declared_name(var);
            let at = name.span;
            let initial = match self.storage[var] {
                Storage::Given
                    if let Some(incoming) = self.companion(var, Companion::Incoming, at) =>
                {
                    Some(incoming.into())
                }
                Storage::Given | Storage::AtDefine => continue,
                Storage::Hoisted | Storage::Flagged => None,
                Storage::Inherited(outer) => Some(self.value_of(outer, at).expr),
            };
            self.count_local(var, &name);
            self.blocks.push(self.declaration(var, name, initial, false, at));
            if let Some(flag) = self.companion(var, Companion::Flag, at) {
                self.count_local(var, &flag);
                self.blocks.push(js::let_declaration(flag, Some(js::boolean(false, at)), at));
            }
        }
    }

    /// Counts a variable against the size of the frame, unless V8 keeps it on the heap anyway.
    pub(super) fn count_local(&mut self, var: VarId, name: &Ident) {
        if !self.bindings.traits[var].is_captured && !self.is_exported(var) {
            self.blocks.count_local(name);
        }
    }

    fn count_check(&mut self, function: FunctionId) -> Stmt {
        let at = self.at(self.program.functions[function].node);
        let given = js::property(js::variable("arguments", at), "length", at);
        let expected = js::number(self.program.parameters(function).len() as f64, at);
        // Where eggc is there to report the error, it can tell the numbers too.
        let is_reported =
            self.task.purpose == Purpose::Run || self.task.options.format == Format::Html;
        let error = if is_reported {
            self.prelude.call("$wrongCount", vec![expected.clone(), given.clone()], at)
        } else {
            js::error("TypeError", "Wrong number of arguments", at)
        };
        let fail = js::throw(error, at);
        js::if_statement(
            js::binary(given, BinaryOp::NotEqEq, expected, at),
            vec![fail],
            Vec::new(),
            at,
        )
    }

    /// A function is traced to its name where it has one, so that stack traces can show it.
    fn function_span(&self, function: FunctionId) -> Span {
        let node = self.program.functions[function].node;
        self.program.defined_name(function).map_or(self.at(node), |name| js::named_at(name.start))
    }

    /// A lifted closure is named after the function that it came from.
    fn lifted_stem(&self, function: FunctionId) -> String {
        match self.program.defined_name(self.program.functions[function].parent) {
            Some(name) => format!("{}Fun", js::mangle(self.program.spelling(name.symbol))),
            None => "innerFun".into(),
        }
    }
}
