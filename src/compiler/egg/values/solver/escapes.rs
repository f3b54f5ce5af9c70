//! Functions and arrays that go where the analysis cannot follow.

use super::{Cause, Escape, Object, ObjectSet, Solver, Value};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;

impl Solver<'_> {
    /// Notes what a builtin does with its argument at `index`, besides making its result of it.
    pub(super) fn hand_to_builtin(
        &mut self,
        call: NodeId,
        builtin: Builtin,
        index: usize,
        value: Value,
    ) {
        match (builtin, index) {
            (Builtin::Array, _) => self.store(call, index, value),
            // Where these let anything escape, that depends on their other arguments too.
            (
                Builtin::Element | Builtin::Length | Builtin::Has | Builtin::Keys | Builtin::Put,
                0,
            ) => {}
            (Builtin::Put, 2) => {}
            // Printing and coercion call methods that the host may have replaced.
            _ if self.reaches_host => self.escape(value, Cause::Builtin(call)),
            _ if builtin.is_equality() => self.note_compared(value),
            _ => {}
        }
    }

    pub(super) fn note_compared(&mut self, value: Value) {
        for object in self.sets.members(value.objects) {
            if let Object::Function(function) = object {
                self.functions[function].is_compared = true;
            }
        }
    }

    /// Notes that a node may lead to JavaScript other than the program's own.
    pub(super) fn reach_host(&mut self, node: NodeId) {
        self.way_to_host.get_or_insert(node);
    }

    pub(super) fn escape(&mut self, value: Value, how: impl Into<Escape> + Copy) {
        if value.objects != ObjectSet::EMPTY {
            for object in self.sets.members(value.objects) {
                self.escape_object(object, how.into());
            }
        }
    }

    pub(super) fn escape_object(&mut self, mut object: Object, escape: Escape) {
        if let Object::Array(call) = &mut object {
            *call = self.sets.maker(*call);
        }
        let is_new = match object {
            Object::Builtin(_) => true,
            Object::Function(function) => {
                let is_new = !self.functions[function].escapes();
                self.functions[function].escape.get_or_insert(escape);
                is_new
            }
            Object::Array(call) => {
                let is_new = !self.escaped_arrays.contains_key(&call);
                self.escaped_arrays.entry(call).or_insert(escape);
                is_new
            }
        };
        if is_new {
            self.escaped.push((object, escape));
        }
    }

    /// Draws the consequences of an escape.
    pub(super) fn follow_escape(&mut self, object: Object, onward: Escape) {
        match object {
            // These may now be called with anything, in places that we do not see.
            Object::Builtin(
                Builtin::Element
                | Builtin::Push
                | Builtin::Pop
                | Builtin::Put
                | Builtin::Dict
                | Builtin::Send,
            ) => self.reach_host(self.frontier),
            Object::Builtin(_) => {}
            Object::Function(function) => {
                // Anyone may now call it with anything, and keep what it returns.
                for parameter in self.bindings.parameters(self.program, function) {
                    self.grow_variable(parameter, Value::ANYTHING);
                }
                self.escape(self.nodes[self.program.body(function)], onward);
            }
            Object::Array(call) => {
                for element in self.all_elements(call) {
                    self.escape(element, onward);
                }
                if self.reaches_host {
                    self.tell_readers(call, None, Value::ANYTHING);
                }
            }
        }
    }
}
