//! Turns arrays that serve as records into objects, which take one allocation instead of two, and
//! read better. This is a choice of representation, made with an escape analysis.
//!
//! ```text
//! define(point, fun(x, y, array(x, y))),         return { x, y };
//! define(height, fun(p, element(p, 1)))          return p.y;
//! ```
//!
//! Arrays that meet at one `element` form a *family*, and become objects all together or not at all.
//! Nobody can tell, unless one of them is *seen* as an array: printed, measured, coerced, read at an
//! index that varies, or let escape.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{self, Family, Fields, Read};
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, NodeId};
use crate::compiler::egg::tables::UnionFind;
use crate::compiler::egg::values::{Equality, Kinds, MOST_TRACKED_ELEMENTS, Object};

#[derive(Default)]
pub struct Records {
    families: Vec<Fields>,
    /// The family of each `array(…)` that makes an object, and of each `element(…)` that reads one.
    nodes: FxHashMap<NodeId, usize>,
}

impl Records {
    pub fn fields(&self, node: NodeId) -> Option<&[String]> {
        Some(&self.families[*self.nodes.get(&node)?])
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }
}

/// Unless it `takes_any_names`, a family stays as it is if its fields have no real names.
pub fn find(analysis: Analysis, takes_any_names: bool) -> Records {
    let mut records = Records::default();
    if !analysis.values.reads_arrays {
        return records;
    }
    let uses = ArrayUses::find(analysis);
    for family in unseen_families(analysis, &uses) {
        let names = fields::names(analysis, &family);
        if takes_any_names || names.are_real() {
            let reads = family.reads.iter().map(|read| read.call);
            for node in reads.chain(family.arrays) {
                records.nodes.insert(node, records.families.len());
            }
            records.families.push(names.into_fields());
        }
    }
    records
}

/// The families of which no member is ever seen, in the order of their first reads.
fn unseen_families(Analysis { program, values, .. }: Analysis, uses: &ArrayUses) -> Vec<Family> {
    let first_array = |read: &Read| values.arrays(read.owner).next();
    let mut classes = UnionFind::new(program.nodes.len());
    for read in &uses.reads {
        let Some(first) = first_array(read) else { continue };
        for array in values.arrays(read.owner) {
            classes.union(first, array);
        }
    }
    let leaders = classes.leaders();
    let seen_leaders: FxHashSet<NodeId> = uses.seen.iter().map(|&array| leaders[array]).collect();

    let mut families: Vec<Family> = Vec::new();
    let mut by_leader = FxHashMap::default();
    let mut has_family = FxHashSet::default();
    for read in &uses.reads {
        let Some(first) = first_array(read) else { continue };
        if seen_leaders.contains(&leaders[first]) {
            continue;
        }
        let index = *by_leader.entry(leaders[first]).or_insert_with(|| {
            families.push(Family::default());
            families.len() - 1
        });
        families[index].reads.push(*read);
        for array in values.arrays(read.owner) {
            if has_family.insert(array) {
                families[index].arrays.push(array);
            }
        }
    }
    families
}

/// All that the program does with its arrays.
struct ArrayUses<'a> {
    analysis: Analysis<'a, 'a>,
    reads: Vec<Read>,
    seen: FxHashSet<NodeId>,
    /// The arrays that have been seen with all that they hold, as printing does.
    seen_in_full: FxHashSet<NodeId>,
}

impl<'a> ArrayUses<'a> {
    fn find(analysis: Analysis<'a, 'a>) -> Self {
        let Analysis { program, bindings, values, .. } = analysis;
        let seen = values.escaped_arrays.keys().copied().collect();
        let mut uses =
            Self { analysis, reads: Vec::new(), seen, seen_in_full: FxHashSet::default() };
        for (call, node) in program.nodes.iter_enumerated() {
            let Form::Call { callee, args } = node.form else { continue };
            let args = program.list(args);
            let may_be_array =
                |&node: &NodeId| values[node].may_be(Kinds::ARRAY | Kinds::DICTIONARY);
            if !may_be_array(&call) && !args.iter().any(may_be_array) {
                continue;
            }
            match (bindings.builtin(callee), args) {
                (Some(Builtin::Array), _) if args.len() <= MOST_TRACKED_ELEMENTS => {}
                (Some(Builtin::Element), &[owner, key])
                    if let Some(index) = uses.field_index(owner, key) =>
                {
                    uses.reads.push(Read { call, owner, index });
                }
                _ => {
                    for function in values.objects(callee) {
                        uses.apply(call, function, args);
                    }
                }
            }
        }
        uses
    }

    /// The index of a read that could just as well name a field.
    fn field_index(&self, owner: NodeId, key: NodeId) -> Option<usize> {
        let Analysis { program, bindings, values, .. } = self.analysis;
        let index = program.literal_index(key)?;
        // These give the same for `.x` as for `[0]`. A string has elements but no fields, and the host
        // may have given either to any other value.
        let indifferent = if values.reaches_host {
            Kinds::UNDEFINED
        } else {
            Kinds::FUNCTION | (Kinds::PRIMITIVE - Kinds::STRING)
        };
        // `[a, b][0]` is better left as it is.
        let is_literal = matches!(bindings.builtin_call(program, owner), Some((Builtin::Array, _)));
        let could_be_field =
            index < MOST_TRACKED_ELEMENTS && values[owner].is(Kinds::ARRAY | indifferent);
        (could_be_field && !is_literal).then_some(index)
    }

    /// Notes what a call sees of its arguments, if it calls this function.
    fn apply(&mut self, call: NodeId, function: Object, args: &[NodeId]) {
        let Object::Builtin(builtin) = function else { return };
        match (builtin, args) {
            // An `array` gets here if it is too long, or is a helper that can only make arrays.
            (Builtin::Array | Builtin::Dict, _) => {
                self.seen.insert(call);
            }
            (Builtin::Keys, _) => {
                self.seen.insert(call);
                self.see(args);
            }
            (Builtin::Equal | Builtin::Unequal, &[a, b]) => {
                self.compare(call, a, b);
                self.compare(call, b, a);
            }
            // What is put into an array is not looked at.
            (Builtin::Push | Builtin::Pop, [list, ..]) => self.see(&[*list]),
            (
                Builtin::Element | Builtin::Length | Builtin::Has | Builtin::Put,
                [owner, rest @ ..],
            ) => {
                self.see(&[*owner]);
                let key = &rest[..rest.len().min(1)];
                self.see_in_full(key);
            }
            _ => self.see_in_full(args),
        }
    }

    fn compare(&mut self, call: NodeId, node: NodeId, other: NodeId) {
        let Analysis { program, bindings, values, .. } = self.analysis;
        // Where there may be other objects than arrays, the helper cannot tell a record from those.
        let uses_helper = bindings.builtin_call(program, call).is_none()
            || values.equality(program, call) == Equality::Guarded;
        let mut kinds = values.spelt_out_for(other);
        if uses_helper && !values.has_only_plain_objects() && !kinds.is_empty() {
            kinds |= Kinds::ARRAY;
        }
        let is_spelt_out = |&array: &NodeId| {
            let own = if values.may_change(array) {
                Kinds::ARRAY
            } else {
                Kinds::array_of(program.arguments(array).len())
            };
            own.intersects(kinds)
        };
        self.see_arrays_in_full(values.arrays(node).filter(is_spelt_out).collect());
    }

    fn see(&mut self, nodes: &[NodeId]) {
        let values = self.analysis.values;
        self.seen.extend(nodes.iter().flat_map(|&node| values.arrays(node)));
    }

    fn see_in_full(&mut self, nodes: &[NodeId]) {
        let values = self.analysis.values;
        self.see_arrays_in_full(nodes.iter().flat_map(|&node| values.arrays(node)).collect());
    }

    fn see_arrays_in_full(&mut self, mut waiting: Vec<NodeId>) {
        let Analysis { program, values, .. } = self.analysis;
        while let Some(array) = waiting.pop() {
            if self.seen_in_full.insert(array) {
                self.seen.insert(array);
                waiting.extend(values.arrays_inside(program, array));
            }
        }
    }
}
