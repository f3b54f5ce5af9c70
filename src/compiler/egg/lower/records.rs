//! Lowers the arrays that become objects, and the dictionaries that get a fixed layout. `plan/records.rs`
//! has chosen them.

use swc_ecma_ast::Expr;

use super::storage::Storage;
use super::{Lowerer, Why};
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::plan::Layout;
use crate::compiler::egg::values::{Key, fixed_key};
use crate::compiler::js;

impl Lowerer<'_> {
    /// `array(a, b)` as `{ x: a, y: b }`.
    pub(super) fn record(&mut self, node: NodeId, fields: &[String], items: &[NodeId]) -> Expr {
        let at = self.at(node);
        let mut values = self.operands(node, items);
        // V8 is fastest if all objects that come to one place have the same fields.
        if self.task.options.optimize {
            values.resize(fields.len(), js::variable("undefined", at));
        }
        let entries = fields.iter().map(String::as_str).zip(values).collect();
        js::object(entries, self.because(Why::Record(node), at))
    }

    /// The name of the field that an `element` or a `put` of a record is for.
    pub(super) fn field(&mut self, node: NodeId, fields: &[String], key: NodeId) -> Expr {
        let Some(Key::Index(index)) = fixed_key(self.program, self.bindings, key) else {
            unreachable!("a record is used only at fixed indices")
        };
        self.field_reads.push((self.program[node].span.start, index));
        js::string(&fields[index], self.because(Why::Field(node, index), self.at(node)))
    }

    /// If a `do` ends by filling a dictionary and yielding it, that needs no variable. This gives the steps
    /// before it, and the `dict()`.
    pub(super) fn returned_dictionary<'s>(
        &self,
        steps: &'s [NodeId],
        last: NodeId,
    ) -> Option<(&'s [NodeId], NodeId)> {
        let var = self.bindings.variable_read(self.program, last)?;
        let [define] = self.bindings.writes[var] else { return None };
        let dictionary = self.program.written_value(define);
        self.plan.records.layout(dictionary)?;
        let puts = self.values.initializers(dictionary).len();
        let (before, filling) = steps.split_at(steps.len().checked_sub(puts + 1)?);
        let has_no_other_use = self.bindings.reads[var].len() == puts + 1 && !self.is_exported(var);
        (filling[0] == define && has_no_other_use && matches!(self.storage[var], Storage::AtDefine))
            .then_some((before, dictionary))
    }

    /// `dict()`, together with the `put`s that fill it.
    pub(super) fn dictionary(&mut self, node: NodeId) -> Expr {
        let at = self.at(node);
        let Some(layout) = self.plan.records.layout(node) else {
            return js::call(js::global_method("Object", "create", at), vec![js::null(at)], at);
        };
        let initializers = self.values.initializers(node);
        let keys = initializers.iter().filter_map(|it| {
            match fixed_key(self.program, self.bindings, it.key)? {
                Key::Name(name) => Some(name),
                Key::Index(_) => None,
            }
        });
        let keys: Vec<&str> = keys.collect();
        let values: Vec<NodeId> = initializers.iter().map(|it| it.value).collect();
        let values = self.operands(initializers.last().map_or(node, |it| it.put), &values);

        let entries = keys.into_iter().zip(values).collect();
        match layout {
            Layout::Plain => js::object(entries, at),
            Layout::WithoutPrototype { noticed_at } => {
                let explained = self.because(Why::WithoutPrototype(noticed_at), at);
                let args = vec![js::object(entries, at), js::null(at)];
                js::call(js::global_method("Object", "setPrototypeOf", explained), args, at)
            }
        }
    }
}
