//! Lowers `fun`.

use swc_common::Span;
use swc_ecma_ast::{BinaryOp, Expr, Ident, Stmt};

use super::operands::Value;
use super::storage::Storage;
use super::{Companion, Destination, Lowerer, Why};
use crate::compiler::egg::forms::{Function, FunctionId};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js::{self, Format};
use crate::compiler::options::Purpose;

impl Lowerer<'_> {
    /// A `fun` as a value.
    pub(super) fn closure(&mut self, function: FunctionId) -> Value {
        let is_checked = self.values.functions[function].needs_count_check();
        let (parameters, body) = self.function_parts(function, is_checked);
        let at = self.function_span(function);
        if self.plan.lifted.contains(&function) {
            let name = js::ident(self.names.global(&self.lifted_stem(function)), at);
            let declared = Ident { span: self.because(Why::Lifted(function), at), ..name.clone() };
            self.lifted.push(js::function_declaration(declared, parameters, body));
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
        let declared =
            Ident { span: self.because(Why::Declaration(var), name.span), ..name.clone() };
        let declaration = |name: Ident, parameters, body| {
            if is_hoistable {
                return js::function_declaration(name, parameters, body);
            }
            let at = name.span;
            js::var_declaration(name, Some(js::function_expression(parameters, body, at)), at)
        };
        self.blocks.push(declaration(declared, parameters.clone(), body));

        if let Some(mut entry) = entry {
            let at = name.span;
            entry.span = self.because(Why::CheckedEntry(function), at);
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
            let mut name = self.declared_name(var);
            if let Some(incoming) = self.companion(var, Companion::Incoming, name.span) {
                name = incoming;
            } else {
                name.span = self.because(Why::Declaration(var), name.span);
            }
            parameters.push(name);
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
        let at = self.because(Why::TailCalls(function), self.at(node));
        let mut statements =
            js::loop_until_return(round, |test| self.opposite(first_test, test), at);
        if self.plan.is_procedure[function] {
            js::drop_last_return(&mut statements);
        }
        self.blocks.statements().extend(statements);
    }

    /// Declares those of the variables that no `define` declares.
    pub(super) fn declare_hoisted(&mut self, variables: impl Iterator<Item = VarId>) {
        for var in variables {
            // This runs as the function starts, so a debugger must not take it for the `define`.
            let at = self.at(self.program.functions[self.function].node);
            let name = self.name_of(var, at);
            let initial = match self.storage[var] {
                Storage::Given
                    if let Some(incoming) = self.companion(var, Companion::Incoming, at) =>
                {
                    Some(incoming.into())
                }
                Storage::Given | Storage::AtDefine => continue,
                Storage::Hoisted if self.loops.own_counters.contains(&var) => continue,
                Storage::Hoisted | Storage::Flagged => None,
                Storage::Inherited(outer) => Some(self.value_of(outer, at).expr),
            };
            self.count_local(var, &name);
            let declaration = self.declaration(var, name, initial, false, at);
            self.blocks.push(declaration);
            if let Some(flag) = self.companion(var, Companion::Flag, at) {
                self.count_local(var, &flag);
                let explained = self.because(Why::Flag(var), at);
                self.blocks.push(js::let_declaration(
                    flag,
                    Some(js::boolean(false, at)),
                    explained,
                ));
            }
        }
    }

    /// Counts a variable against the size of the frame, unless V8 keeps it on the heap anyway.
    pub(super) fn count_local(&mut self, var: VarId, name: &Ident) {
        if !self.bindings.traits[var].is_captured && !self.is_exported(var) {
            self.count_in_frame(name);
        }
    }

    pub(super) fn count_in_frame(&mut self, name: &Ident) {
        let mut mention = name.clone();
        if !self.blocks.has_room_for_local() {
            mention.span = self.because(Why::LargeFrame, name.span);
        }
        self.blocks.count_local(&mention);
    }

    fn count_check(&mut self, function: FunctionId) -> Stmt {
        let at = self.at(self.program.functions[function].node);
        let at = self.because(Why::ArgumentCount(function), at);
        let given = js::property(js::variable("arguments", at), "length", at);
        let expected = js::number(self.program.parameters(function).len() as f64, at);
        // Where eggc is there to report the error, it can tell the numbers too.
        let is_reported = matches!(self.task.purpose, Purpose::Run | Purpose::Evaluate)
            || self.task.options.format == Format::Html;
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
