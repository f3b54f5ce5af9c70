//! Lowers one step of a sequence.

use swc_common::Span;
use swc_ecma_ast::{BinaryOp, Expr};

use super::values::Value;
use super::{Lowerer, Step, at};
use crate::compiler::js;
use crate::compiler::seqalt::natives::Native;
use crate::compiler::seqalt::syntax;

impl<'e> Lowerer<'e> {
    /// Applies a step to the value so far. A `?` comes with the `:` step after it, if there is one.
    pub(super) fn step(
        &mut self,
        left: Value,
        step: Step<'e>,
        colon: Option<Step<'e>>,
        is_used: bool,
    ) -> Value {
        let (operator, right) = step;
        let at = at(operator);
        let Some(native) = self.survey.operator(operator) else {
            return self.unknown_operator(left, step, is_used);
        };
        if native.ignores_left() {
            self.discard(left);
            return self.prefix(native, step, is_used);
        }
        let left = self.shallow(left);
        match native {
            Native::Binary(op) => {
                Value::combine(self.with_right(left, right), |[a, b]| js::binary(a, op, b, at))
            }
            Native::Logical(op) => self.logical(left, op, step, is_used),
            Native::Question if let Some(colon) = colon => {
                let branches = [step, colon]
                    .map(|(place, side)| self.branch(place, |this| this.right(side, is_used)));
                self.choose(left, branches, is_used, at)
            }
            Native::Colon => {
                let left = self.save(left);
                let test = self.helper("$takesEntry", [left.clone()], at);
                let branches = [
                    self.branch(operator, |this| this.right(right, true)),
                    Value::undefined().into(),
                ];
                let right = self.choose(test, branches, true, at);
                self.helper("$withEntry", [left, right], at)
            }
            Native::Comma => self.comma(left, right, at),
            Native::Dot if let Some(key) = right.and_then(syntax::Expr::symbol) => {
                Value::combine([left], |[object]| js::property(object, key, at))
            }
            Native::Dot => Value::combine(self.with_right(left, right), |[object, key]| {
                js::member(object, key, at)
            }),
            Native::Length => Value::combine([left], |[object]| js::property(object, "length", at)),
            Native::Map => {
                let operands = self.with_right(left, right);
                self.helper("$map", operands, at)
            }
            Native::Assign if self.survey.targets.contains_key(&operator.span.start) => {
                self.discard(left);
                self.assign(step)
            }
            Native::Assign => self.store(left, right, at),
            Native::Arrow => {
                self.discard(left);
                self.function(step)
            }
            _ => unreachable!("the others ignore their left, or are no operators"),
        }
    }

    fn prefix(&mut self, native: Native, (operator, right): Step<'e>, is_used: bool) -> Value {
        let at = at(operator);
        let right = self.right(right, native != Native::Then || is_used);
        match native {
            Native::Not => Value::combine([self.shallow(right)], |[value]| js::not(value, at)),
            Native::Range => self.helper("$range", [right], at),
            Native::Print => {
                // JavaScript looks `console.log` up first, and the right might replace it.
                let may_replace = self.survey.reaches_host && !right.expr.is_ident();
                let right = if may_replace { self.save(right) } else { right };
                self.blocks.push(js::expression_statement(js::console_log(right.expr, at)));
                Value::undefined()
            }
            Native::Var => {
                self.discard(right);
                self.declare(operator)
            }
            _ => right,
        }
    }

    fn logical(
        &mut self,
        left: Value,
        op: BinaryOp,
        (operator, right): Step<'e>,
        is_used: bool,
    ) -> Value {
        let at = at(operator);
        let right = self.branch(operator, |this| this.right(right, is_used));
        if is_used && right.statements.is_empty() {
            return Value::combine([left, right.value], |[a, b]| js::binary(a, op, b, at));
        }
        let left = if is_used { self.save(left) } else { left };
        let short = if is_used { left.clone() } else { Value::undefined() }.into();
        self.choose(
            left,
            if op == BinaryOp::LogicalAnd { [right, short] } else { [short, right] },
            is_used,
            at,
        )
    }

    fn comma(&mut self, left: Value, right: Option<&'e syntax::Expr<'e>>, at: Span) -> Value {
        match self.with_right(left, right) {
            [Value { expr: Expr::Array(mut array), height, .. }, right] => {
                array.elems.push(Some(right.expr.into()));
                Value::new(array, height.max(right.height + 1))
            }
            operands if operands[0].may_be_container() => self.helper("$comma", operands, at),
            operands => Value::combine(operands, |items| js::array(items.into(), at)),
        }
    }

    /// `[container, key] = right`.
    fn store(&mut self, pair: Value, right: Option<&'e syntax::Expr<'e>>, at: Span) -> Value {
        let target = match pair.expr {
            Expr::Array(array) if array.elems.len() == 2 => array
                .elems
                .into_iter()
                .flatten()
                .map(|item| Value::new(*item.expr, pair.height))
                .collect(),
            _ => {
                let pair = self.save(pair);
                let item = |index| {
                    Value::combine([pair.clone()], |[pair]| {
                        js::member(pair, js::number(index, at), at)
                    })
                };
                vec![item(0.0), item(1.0)]
            }
        };
        let operands = self.in_order(target, [right]).try_into().ok().expect("three went in");
        Value::combine(operands, |[container, key, value]| {
            js::assign_member(js::member(container, key, at).expect_member(), value, false)
        })
    }

    fn unknown_operator(&mut self, left: Value, step: Step<'e>, is_used: bool) -> Value {
        let (operator, right) = step;
        let at = at(operator);
        let symbol = right.and_then(syntax::Expr::symbol).map(|symbol| js::string(symbol, at));
        if let Some(name) = operator.symbol().filter(|_| self.survey.is_dynamic) {
            return Value::combine([left, self.thunk(step)], |[left, thunk]| {
                let args = [left, js::string(name, at), thunk, Self::scope().into()];
                self.prelude.call("$step", args.into_iter().chain(symbol).collect(), at)
            });
        }
        if self.survey.passes_natives {
            let left = self.shallow(left);
            let [left, function] = self.with_right(left, Some(operator));
            let thunk = self.thunk(step);
            let scope = self.survey.is_dynamic.then(|| Self::scope().into());
            let scope = scope.or(symbol.as_ref().map(|_| Value::undefined().expr));
            return Value::combine([left, function, thunk], |args| {
                self.prelude.call(
                    "$apply",
                    args.into_iter().chain(scope).chain(symbol).collect(),
                    at,
                )
            });
        }
        // Only a user function can make use of the right, and `?.` skips it for all else.
        let left = self.save(left);
        let function = self.expr(operator, true);
        let function = self.helper("$operator", [function], at);
        let mut right = self.branch(operator, |this| this.right(right, true));
        if right.statements.is_empty() {
            return Value::combine([function, left, right.value], |[f, a, b]| {
                js::optional_call(f, vec![a, b], at)
            });
        }
        let function = self.save(function);
        right.value = Value::combine([function.clone(), left, right.value], |[f, a, b]| {
            js::call(f, vec![a, b], at)
        });
        self.choose(function, [right, Value::undefined().into()], is_used, at)
    }
}
