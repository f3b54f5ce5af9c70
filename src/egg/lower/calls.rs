//! Lowers applications: builtins as operators, calls, and tail calls as jumps.

use swc_common::Span;
use swc_ecma_ast::{BinaryOp, Expr};

use super::operands::{Depends, Value};
use super::{Companion, Destination, Lowerer};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Extent, NodeId};
use crate::egg::plan;
use crate::egg::values::{Equality, Kinds};
use crate::js;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: NodeId, callee: NodeId, args: &[NodeId]) -> Value {
        match (self.builtin(callee), args) {
            (Some(Builtin::Print), &[arg]) => {
                let value = self.value(arg);
                let value = self.keep_until(node, value, arg);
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
            function = self.keep_until(node, function, callee);
        }
        let (args, at) = (self.operands(node, args), self.at(node));
        if self.frames.spread.contains(&node) {
            js::spread_call(function.expr, js::array(args, at), at)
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
        self.prelude.call("$callable", vec![function.expr], self.at(callee)).into()
    }

    /// A builtin as plain JavaScript, if it has the arguments that it expects.
    fn inline_builtin(&mut self, node: NodeId, builtin: Builtin, args: &[NodeId]) -> Option<Expr> {
        let (program, records) = (self.program, &self.plan.records);
        let at = self.at(node);
        Some(match (builtin, args) {
            (Builtin::Array, _) if let Some(fields) = records.fields(node) => {
                let keys = fields.iter().map(String::as_str);
                js::object(keys.zip(self.operands(node, args)).collect(), at)
            }
            (Builtin::Element, &[owner, key]) if let Some(fields) = records.fields(node) => {
                let index = program.literal_index(key)?;
                self.field_reads.push((program[node].span.start, index));
                js::property(self.operand(owner).expr, &fields[index], at)
            }
            // `0 - 0` is not `-0`.
            (Builtin::Subtract, &[a, b])
                if program.literal_index(a) == Some(0)
                    && program.literal_index(b).is_some_and(|number| number > 0) =>
            {
                js::negative(self.value(b).expr, at)
            }
            (Builtin::Array, _) => js::array(self.operands(node, args), at),
            (Builtin::Length, &[arg]) => js::property(self.operand(arg).expr, "length", at),
            (Builtin::Element, [_, _]) => {
                let [object, key] = self.operands(node, args).try_into().ok()?;
                js::member(object, key, at)
            }
            (Builtin::Add, [_, _]) if let Some(template) = self.template(node) => template,
            (Builtin::Equal, [_, _]) => {
                let operands = self.operands(node, args);
                let op = match self.values.equality(program, node) {
                    Equality::Strict => BinaryOp::EqEqEq,
                    Equality::Loose => BinaryOp::EqEq,
                    Equality::Guarded => return Some(self.prelude.call("$isEqual", operands, at)),
                    Equality::GuardedByKeys => {
                        return Some(self.prelude.call("$isEqualByKeys", operands, at));
                    }
                };
                let [left, right] = operands.try_into().ok()?;
                js::binary(left, op, right, at)
            }
            (_, [_, _]) if let Some(op) = builtin.operator() => {
                let [left, right] = self.operands(node, args).try_into().ok()?;
                js::binary(left, op, right, at)
            }
            _ => return None,
        })
    }

    pub(super) fn builtin_value(&mut self, builtin: Builtin, at: Span) -> Expr {
        let helper = match builtin {
            Builtin::True => return js::boolean(true, at),
            Builtin::False => return js::boolean(false, at),
            Builtin::Add => "$add",
            Builtin::Subtract => "$subtract",
            Builtin::Multiply => "$multiply",
            Builtin::Divide => "$divide",
            Builtin::Equal if self.values.reaches_host => "$equal",
            Builtin::Equal => "$isEqual",
            Builtin::Less => "$less",
            Builtin::Greater => "$greater",
            Builtin::Print => "$print",
            Builtin::Array => "$array",
            Builtin::Length => "$length",
            Builtin::Element => "$element",
        };
        self.prelude.helper(helper, at)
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
                let saved = self.save(&format!("next{}", js::capitalized(&target.sym)), value, arg);
                postponed.push(js::expression_statement(js::assign(target, saved.expr)));
            } else {
                self.statement(arg, &Destination::Assign(target));
            }
        }
        self.blocks.statements().extend(postponed);
    }
}
