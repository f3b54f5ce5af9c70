//! Functions and arrays that go where the analysis cannot follow.

use super::{Set, Solver, Thing, Value};
use crate::egg::builtins::Builtin;
use crate::egg::forms::NodeId;

impl Solver<'_> {
    pub(super) fn hand_to_builtin(
        &mut self,
        call: NodeId,
        builtin: Builtin,
        index: usize,
        value: Value,
    ) {
        match (builtin, index) {
            (Builtin::Array, _) => self.store(call, index, value),
            (Builtin::Element | Builtin::Length, 0) => {}
            // Printing and coercion call methods that the host may have replaced.
            _ if self.reaches_host => self.escape(value),
            (Builtin::Equal, _) => {
                for thing in self.sets.members(value.things) {
                    if let Thing::Function(function) = thing {
                        self.functions[function].is_compared = true;
                    }
                }
            }
            _ => {}
        }
    }

    pub(super) fn escape(&mut self, value: Value) {
        if value.things != Set::EMPTY {
            self.sets.members(value.things).for_each(|thing| self.escape_thing(thing));
        }
    }

    pub(super) fn escape_thing(&mut self, thing: Thing) {
        let is_new = match thing {
            Thing::Builtin(_) => true,
            Thing::Function(function) => {
                !std::mem::replace(&mut self.functions[function].escapes, true)
            }
            Thing::Array(call) => self.escaped_arrays.insert(call),
        };
        self.escaped.extend(is_new.then_some(thing));
    }

    /// Draws the consequences of an escape.
    pub(super) fn let_go(&mut self, thing: Thing) {
        match thing {
            Thing::Builtin(builtin) => self.ways_out.has_unseen |= builtin == Builtin::Element,
            Thing::Function(function) => {
                for index in 0..self.program.parameters(function).len() {
                    self.grow_variable(
                        self.bindings.scopes.parameter(function, index),
                        Value::ANYTHING,
                    );
                }
                self.escape(self.nodes[self.program.functions[function].body]);
            }
            Thing::Array(call) => {
                self.program.arguments(call).iter().for_each(|&item| self.escape(self.nodes[item]));
                if self.reaches_host {
                    self.tell_readers(call, |_| true, Value::ANYTHING);
                }
            }
        }
    }
}
