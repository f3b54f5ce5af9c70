//! Lowers a node toward a destination.

use swc_ecma_ast::{AssignOp, Expr, Ident};

use super::operands::Depends;
use super::{Destination, Lowerer, Temporary, Why};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::values::Kinds;
use crate::compiler::js;

impl<'a> Lowerer<'a> {
    /// Appends statements that evaluate `node` and send its value to `destination`.
    pub(super) fn statement(&mut self, node: NodeId, destination: &Destination) {
        if let Some((&last, steps)) = self.steps(node) {
            let (steps, last) = match destination {
                Destination::Return => {
                    self.returned_dictionary(steps, last).unwrap_or((steps, last))
                }
                _ => (steps, last),
            };
            for &step in steps {
                self.statement(step, &Destination::Discard);
            }
            return self.statement(last, destination);
        }
        if self.loops.has_taken(self.program, node) || self.plan.records.is_in_literal(node) {
            return;
        }
        self.with_comments(node, |this| match this.program[node].form {
            Form::If { test, then, otherwise }
                if !this.reads_best_as_expression(node, destination) =>
            {
                this.if_statement(node, [test, then, otherwise], destination);
            }
            Form::Call { args, .. } if this.plan.tail_calls.contains(&node) => {
                this.jump_to_start(node, this.program.list(args));
            }
            _ if let Some(error) = this.sure_error(node) => {
                let at = this.because(Why::SureError(node), this.at(node));
                this.blocks.push(js::throw(error, at));
            }
            _ => match destination {
                Destination::Discard => this.effects(node),
                _ => {
                    let value = this.value(node).expr;
                    this.deliver(value, node, destination);
                }
            },
        });
    }

    fn deliver(&mut self, value: Expr, node: NodeId, destination: &Destination) {
        self.blocks.push(match destination {
            Destination::Discard => js::expression_statement(value),
            Destination::Return => js::return_statement(value, self.at(node)),
            Destination::Assign(target) => {
                js::expression_statement(self.store(target.clone(), value, node))
            }
        });
    }

    /// Assigns what `node` was lowered to, where nothing uses the assignment's own value.
    pub(super) fn store(&self, target: Ident, value: Expr, node: NodeId) -> Expr {
        let update = js::update(target.clone(), value);
        let is_compound =
            update.as_assign().is_some_and(|assignment| assignment.op != AssignOp::Assign);
        if is_compound
            && let Some((builtin, &[old, step])) = self.bindings.builtin_call(self.program, node)
            && matches!(builtin, Builtin::Add | Builtin::Subtract)
            && self.program.literal_index(step) == Some(1)
            // `++` would make a number of a string.
            && self.values[old].is(Kinds::PRIMITIVE - Kinds::STRING)
        {
            return js::count(target, builtin == Builtin::Add, self.at(node));
        }
        update
    }

    /// Appends only what can be observed of evaluating `node`.
    fn effects(&mut self, node: NodeId) {
        match self.program[node].form {
            Form::Literal(_) | Form::Fun(_) | Form::Do(_) => {}
            Form::Word(_) if self.bindings.lookup(node).sure.is_some() => {}
            Form::While { test, body } => self.while_loop(node, test, body),
            Form::Define { value, .. } => {
                self.define(node, value);
            }
            Form::Set { value, .. } => {
                self.set(node, value);
            }
            Form::Call { callee, args } => match (self.builtin(callee), self.program.list(args)) {
                (Some(Builtin::Print), &[arg]) => {
                    let mut value = self.operand(arg);
                    // JavaScript looks `console.log` up first, and the argument might replace it.
                    if self.values.reaches_host
                        && self.shapes[arg].may_run_code
                        && value.depends == Depends::Anything
                    {
                        value = self.save("value", value, arg, Temporary::Printed);
                    }
                    let print = js::console_log(value.expr, self.at(node));
                    self.blocks.push(js::expression_statement(print));
                }
                (Some(builtin), args) if self.values.is_pure(builtin, args) => {
                    for &arg in args {
                        self.statement(arg, &Destination::Discard);
                    }
                }
                _ => self.evaluate(node),
            },
            _ => self.evaluate(node),
        }
    }

    pub(super) fn evaluate(&mut self, node: NodeId) {
        let value = self.value(node).expr;
        self.deliver(value, node, &Destination::Discard);
    }

    /// The last item of a `do` that has any, and the items before it.
    pub(super) fn steps(&self, node: NodeId) -> Option<(&'a NodeId, &'a [NodeId])> {
        match self.program[node].form {
            Form::Do(items) => self.program.list(items).split_last(),
            _ => None,
        }
    }
}
