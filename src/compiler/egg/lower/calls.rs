//! Lowers applications: calls, and tail calls as jumps.

use swc_ecma_ast::Expr;

use super::operands::{Depends, Value};
use super::{Companion, Destination, Lowerer, Temporary, Why};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, NodeId};
use crate::compiler::egg::plan;
use crate::compiler::egg::values::Kinds;
use crate::compiler::js;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: NodeId, callee: NodeId, args: &[NodeId]) -> Value {
        match (self.builtin(callee), args) {
            (Some(Builtin::Print), &[arg]) => {
                let value = self.value(arg);
                let value = self.keep_until(node, value, arg, Temporary::PrintedAndUsed);
                let print = js::console_log(value.expr.clone(), self.at(node));
                self.blocks.push(js::expression_statement(print));
                value
            }
            (Some(builtin), _) if let Some(inlined) = self.inline_builtin(node, builtin, args) => {
                inlined.into()
            }
            _ => self.plain_call(node, callee, args).into(),
        }
    }

    fn plain_call(&mut self, node: NodeId, callee: NodeId, args: &[NodeId]) -> Expr {
        let mut function = self.callee(callee, args.len());
        if args.iter().any(|&arg| self.shapes[arg].needs_statements) {
            function = self.keep_until(node, function, callee, Temporary::EarlyOperand);
        }
        let (args, at) = (self.operands(node, args), self.at(node));
        if self.frames.spread.contains(&node) {
            js::spread_call(function.expr, js::array(args, self.because(Why::Spread, at)), at)
        } else {
            js::call(function.expr, args, at)
        }
    }

    /// The operator of a call. It is checked here, since that must happen before the arguments run.
    fn callee(&mut self, callee: NodeId, count: usize) -> Value {
        if let Some(var) = self.bindings.variable_read(self.program, callee)
            && let Some(function) = self.bindings.known_function(self.program, var)
            && self.program.parameters(function).len() == count
        {
            let name = self.name_of(var, js::named_at(self.program[callee].span.start));
            return Value { expr: name.into(), depends: Depends::On(var) };
        }
        let function = self.operand(callee);
        // Called as a method, a function of the host's would see a `this`.
        let is_method = function.expr.is_member() && self.values[callee].may_be(Kinds::UNTRACKED);
        if self.values[callee].is_callable() && !is_method {
            return function;
        }
        let at = self.because(Why::Callable(callee), self.at(callee));
        self.prelude.call("$callable", vec![function.expr], at).into()
    }

    /// Gives the parameters their next values. Control then runs off the end of the function's
    /// loop, and so into its next round.
    pub(super) fn jump_to_start(&mut self, call: NodeId, args: &[NodeId]) {
        let bindings = self.bindings;
        let mut postponed = Vec::new();
        for (index, &arg) in args.iter().enumerate() {
            let parameter = bindings.scopes.parameter(self.function, index);
            if plan::passes_on(self.program, bindings, parameter, arg) {
                continue;
            }
            let at = self.at(arg);
            if let Some(incoming) = self.companion(parameter, Companion::Incoming, at) {
                self.statement(arg, &Destination::Assign(incoming));
                continue;
            }
            let target = self.name_of(parameter, at);
            let later = Extent::after(arg, call);
            let is_written_later = later.has_any(&bindings.writes[parameter]);
            if !is_written_later && bindings.variable_read(self.program, arg) == Some(parameter) {
                continue;
            }
            // A later argument still needs the old value, so the new one has to wait.
            if is_written_later || later.has_any(&bindings.reads[parameter]) {
                let value = self.value(arg);
                let saved = self.save(
                    &format!("next{}", js::capitalized(&target.sym)),
                    value,
                    arg,
                    Temporary::NextArgument,
                );
                postponed.push(js::expression_statement(js::assign(target, saved.expr)));
            } else {
                self.statement(arg, &Destination::Assign(target));
            }
        }
        self.blocks.statements().extend(postponed);
    }
}
