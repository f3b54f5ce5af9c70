//! Lowers the builtins: as plain JavaScript where they are called as expected, and else as helpers.
//!
//! ```text
//! +(a, b)              a + b
//! element(list, 0)     list[0]
//! put(d, "k", 1)       d.k = 1
//! fold(+, list)        fold($add, list)
//! ```

use swc_common::{Span, Spanned};
use swc_ecma_ast::{BinaryOp, Expr};

use super::{Lowerer, Why};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, MAIN, NodeId, Usage};
use crate::compiler::egg::values::{Equality, Key, Kinds, fixed_key, may_inherit};
use crate::compiler::js;

impl Lowerer<'_> {
    /// A builtin as plain JavaScript, if it has the arguments that it expects.
    pub(super) fn inline_builtin(
        &mut self,
        node: NodeId,
        builtin: Builtin,
        args: &[NodeId],
    ) -> Option<Expr> {
        let (program, records) = (self.program, &self.plan.records);
        let at = self.at(node);
        Some(match (builtin, args) {
            (Builtin::Array, _) if let Some(fields) = records.fields(node) => {
                self.record(node, fields, args)
            }
            (Builtin::Element, &[owner, key]) if let Some(fields) = records.fields(node) => {
                let owner = self.operand(owner).expr;
                let field = self.field(node, fields, key);
                let at = field.span();
                js::member(owner, field, at)
            }
            // `0 - 0` is not `-0`.
            (Builtin::Subtract, &[a, b])
                if program.literal_index(a) == Some(0)
                    && program.literal_integer(b).is_some_and(|number| number > 0) =>
            {
                js::negative(self.value(b).expr, at)
            }
            // Egg has no word for it, so this is how people write it.
            (Builtin::Element, &[owner, key])
                if matches!(
                    self.bindings.builtin_call(program, owner),
                    Some((Builtin::Array, []))
                ) && program.literal_integer(key).is_some()
                    && !self.values.reaches_host =>
            {
                js::variable("undefined", at)
            }
            (Builtin::Array, _) => js::array(self.operands(node, args), at),
            (Builtin::Length, &[arg]) => js::property(self.operand(arg).expr, "length", at),
            (Builtin::Element, [_, _]) => {
                let [object, key] = self.operands(node, args).try_into().ok()?;
                js::member(object, key, at)
            }
            (Builtin::Add, [_, _]) if let Some(template) = self.template(node) => template,
            (Builtin::Equal, [_, _]) => self.equality(node, args),
            (Builtin::Unequal, [_, _]) => js::negated(self.equality(node, args)),
            (_, [_, _]) if let Some(op) = builtin.operator() => {
                let [left, right] = self.operands(node, args).try_into().ok()?;
                js::binary(left, op, right, at)
            }
            _ => return self.inline_extra(node, builtin, args),
        })
    }

    fn equality(&mut self, node: NodeId, args: &[NodeId]) -> Expr {
        let at = self.at(node);
        let mut operands = self.operands(node, args);
        let equality = self.values.equality(self.program, node);
        // The test of a type reads one operand a second time, and may skip the other.
        let are_atoms = operands.iter().all(|operand| operand.is_ident() || operand.is_lit());
        let list = self.values.list_to_rule_out(self.program, node).filter(|_| are_atoms);
        if equality == Equality::Guarded && list.is_none() {
            let at = self.because(Why::EqualityHelper(node), at);
            return self.prelude.call("$isEqual", operands, at);
        }

        let type_test = list.map(|index| {
            js::is_no_object(operands[index].clone(), self.because(Why::TypeTest(node, index), at))
        });
        let op = if equality == Equality::Strict { BinaryOp::EqEqEq } else { BinaryOp::EqEq };
        let left = operands.remove(0);
        let comparison = js::binary(left, op, operands.remove(0), at);
        match type_test {
            Some(test) => js::binary(test, BinaryOp::LogicalAnd, comparison, at),
            None => comparison,
        }
    }

    fn inline_extra(&mut self, node: NodeId, builtin: Builtin, args: &[NodeId]) -> Option<Expr> {
        let at = self.at(node);
        let of_object = |method, args| js::call(js::global_method("Object", method, at), args, at);
        Some(match (builtin, args) {
            (Builtin::Dict, []) => self.dictionary(node),
            (Builtin::Has, [_, _]) => of_object("hasOwn", self.operands(node, args)),
            (Builtin::Keys, [_]) => of_object("keys", self.operands(node, args)),
            (Builtin::Put, &[target, key, value]) => self.put(node, [target, key, value])?,
            (Builtin::Floor | Builtin::Sqrt, [_]) | (Builtin::Random, []) => {
                js::call(math_function(builtin, at), self.operands(node, args), at)
            }
            (Builtin::Pop, &[list]) => {
                js::call(js::property(self.operand(list).expr, "pop", at), Vec::new(), at)
            }
            // JavaScript's `push` yields the new length, and ours the list.
            (Builtin::Push, &[list, item])
                if self.is_discarded(node)
                    && (self.has_usual_methods(list) || self.can_come_after_lookup(item)) =>
            {
                let [list, item] = self.operands(node, args).try_into().ok()?;
                js::call(js::property(list, "push", at), vec![item], at)
            }
            // JavaScript looks a method up before it evaluates the arguments, and `send` after.
            // For a computed name, the engine's error would not say which method is missing.
            (Builtin::Send, &[target, name, ref rest @ ..])
                if !self.frames.spread.contains(&node)
                    && (self.has_usual_method(target, name)
                        || (matches!(self.program[name].form, Form::Literal(_))
                            && rest.iter().all(|&arg| self.can_come_after_lookup(arg)))) =>
            {
                let mut operands = self.operands(node, args);
                let rest = operands.split_off(2);
                let [target, name] = operands.try_into().ok()?;
                js::call(js::member(target, name, at), rest, at)
            }
            _ => return None,
        })
    }

    /// `target[key] = value`, or `target[key] += rest` and the like.
    fn put(&mut self, node: NodeId, [target, key, value]: [NodeId; 3]) -> Option<Expr> {
        let [object, property, new] = match self.plan.records.fields(node) {
            Some(fields) => {
                let [object, new] = self.operands(node, &[target, value]).try_into().ok()?;
                [object, self.field(node, fields, key), new]
            }
            None => self.operands(node, &[target, key, value]).try_into().ok()?,
        };
        // The short form evaluates the target and converts the key once, where Egg does so twice.
        let may_shorten = !self.values.reaches_host
            || (object.is_ident()
                && self.program[key].form.is_atom()
                && self.values[key].is(Kinds::PRIMITIVE));
        let place = js::member(object, property, self.at(node)).expect_member();
        Some(js::assign_member(place, new, may_shorten && !self.shapes[value].needs_statements))
    }

    /// Whether nothing looks at a node's value, which may also be because its function is a procedure.
    fn is_discarded(&self, node: NodeId) -> bool {
        match self.program[node].usage {
            Usage::Discarded => true,
            Usage::Returned if self.function == MAIN => !self.exposure.value,
            Usage::Returned => self.plan.is_procedure[self.function],
            Usage::Used => false,
        }
    }

    /// Whether a node is sure to be an array whose methods nothing can have replaced.
    fn has_usual_methods(&self, node: NodeId) -> bool {
        self.values[node].is(Kinds::ARRAY) && !self.values.reaches_host
    }

    /// The same for one method, which may also be one of a string.
    fn has_usual_method(&self, target: NodeId, name: NodeId) -> bool {
        let Some(Key::Name(name)) = fixed_key(self.program, self.bindings, name) else {
            return false;
        };
        let has_it = |kind| !self.values[target].may_be(kind) || may_inherit(kind, name);
        self.values[target].is(Kinds::ARRAY | Kinds::STRING)
            && has_it(Kinds::ARRAY)
            && !self.values.reaches_host
    }

    /// Whether an argument means the same after its method has been looked up, which may fail or run code.
    fn can_come_after_lookup(&self, node: NodeId) -> bool {
        let (program, bindings) = (self.program, self.bindings);
        let may_be_set = |word| {
            bindings.lookup(word).candidates().any(|var| bindings.traits[var].is_set_by_closure)
        };
        let reads_what_may_change = || {
            program.nodes_in(node).any(|it| program[it].function == self.function && may_be_set(it))
        };
        self.is_inert(node)
            && (!self.values.reaches_host
                || matches!(program[node].form, Form::Fun(_))
                || !reads_what_may_change())
    }

    /// Whether evaluating a node can neither fail nor do anything.
    pub(super) fn is_inert(&self, node: NodeId) -> bool {
        match self.program[node].form {
            Form::Literal(_) | Form::Fun(_) => true,
            Form::Word(_) => self.bindings.lookup(node).sure.is_some(),
            _ => self.bindings.builtin_call(self.program, node).is_some_and(|(builtin, args)| {
                self.values.is_pure(builtin, args) && args.iter().all(|&arg| self.is_inert(arg))
            }),
        }
    }

    /// A builtin as a value.
    pub(super) fn builtin_value(&mut self, builtin: Builtin, at: Span) -> Expr {
        let helper = match builtin {
            Builtin::True => return js::boolean(true, at),
            Builtin::False => return js::boolean(false, at),
            Builtin::Floor => "$floor",
            Builtin::Sqrt => "$sqrt",
            Builtin::Random => "$random",
            Builtin::GlobalThis => return js::variable("globalThis", at),
            Builtin::Document => {
                return js::property(js::variable("globalThis", at), "document", at);
            }
            Builtin::Add => "$add",
            Builtin::Subtract => "$subtract",
            Builtin::Multiply => "$multiply",
            Builtin::Divide => "$divide",
            Builtin::Equal => "$isEqual",
            Builtin::Less => "$less",
            Builtin::Greater => "$greater",
            Builtin::Print => "$print",
            Builtin::Array => "$array",
            Builtin::Length => "$length",
            Builtin::Element => "$element",
            Builtin::Remainder => "$remainder",
            Builtin::AtMost => "$atMost",
            Builtin::AtLeast => "$atLeast",
            Builtin::Unequal => "$differs",
            Builtin::Push => "$push",
            Builtin::Pop => "$pop",
            Builtin::Dict => "$dict",
            Builtin::Put => "$put",
            Builtin::Has => "$has",
            Builtin::Keys => "$keys",
            Builtin::Send => "$send",
        };
        self.prelude.helper(helper, at)
    }
}

fn math_function(builtin: Builtin, at: Span) -> Expr {
    let name = match builtin {
        Builtin::Floor => "floor",
        Builtin::Sqrt => "sqrt",
        _ => "random",
    };
    js::global_method("Math", name, at)
}
