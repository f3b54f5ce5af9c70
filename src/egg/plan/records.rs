//! Turns arrays that serve as records into objects: one allocation instead of two, and `t.left` for
//! `t[0]`.
//!
//! Arrays that meet at one `element` form a *family*, and become objects all together or not at all.
//! Nobody can tell, unless one of them is *seen*: printed, measured, coerced, read at an index that
//! varies, or let escape.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Family, Fields, Names};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, NodeId, Program};
use crate::egg::resolve::Bindings;
use crate::egg::tables::Partition;
use crate::egg::values::{Kinds, MOST_SLOTS, Thing, Values};

#[derive(Default)]
pub struct Records {
    families: Vec<Option<Fields>>,
    /// The family of each `array(…)` that makes an object, and of each `element(…)` that reads one.
    nodes: FxHashMap<NodeId, usize>,
}

impl Records {
    pub fn fields(&self, node: NodeId) -> Option<&[String]> {
        self.families[*self.nodes.get(&node)?].as_deref()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }
}

/// Unless it `takes_any_names`, a family stays as it is if its fields have no real names.
pub fn find(
    program: &Program,
    bindings: &Bindings,
    values: &Values,
    takes_any_names: bool,
) -> Records {
    if !values.reads_arrays {
        return Records::default();
    }
    let mut sightings = Sightings {
        program,
        values,
        seen: values.escaped_arrays.clone(),
        seen_through: FxHashSet::default(),
    };
    let mut reads = Vec::new();
    for (id, node) in program.nodes.iter_enumerated() {
        let Form::Call { callee, args } = node.form else { continue };
        let args = program.list(args);
        if !args.iter().chain([&id]).any(|&it| values[it].may_be(Kinds::ARRAY)) {
            continue;
        }
        match (bindings.builtin(callee), args) {
            (Some(Builtin::Array), _) if args.len() <= MOST_SLOTS => {}
            (Some(Builtin::Element), &[owner, key])
                if let Some(slot) = slot(program, bindings, values, owner, key) =>
            {
                reads.extend(values.arrays(owner).next().map(|array| (id, owner, slot, array)));
            }
            _ => values.things(callee).for_each(|thing| sightings.apply(id, thing, args)),
        }
    }

    let mut partition = Partition::new(program.nodes.len());
    for &(_, owner, _, first) in &reads {
        values.arrays(owner).for_each(|array| partition.merge(first, array));
    }
    let leaders = partition.leaders();
    let spoilt: FxHashSet<NodeId> = sightings.seen.iter().map(|&array| leaders[array]).collect();

    let (mut families, mut nodes) = (Vec::<Family>::new(), FxHashMap::default());
    let mut by_leader = FxHashMap::default();
    for (read, owner, slot, first) in
        reads.into_iter().filter(|read| !spoilt.contains(&leaders[read.3]))
    {
        let family = *by_leader.entry(leaders[first]).or_insert(families.len());
        families.resize_with(families.len().max(family + 1), Family::default);
        families[family].reads.push((read, slot));
        nodes.insert(read, family);
        families[family]
            .arrays
            .extend(values.arrays(owner).filter(|&array| nodes.insert(array, family).is_none()));
    }
    let named = |family: &Family| {
        let names = Names::of(program, bindings, values, family);
        (takes_any_names || names.are_real()).then(|| names.into_fields())
    };
    let families: Vec<Option<Fields>> = families.iter().map(named).collect();
    nodes.retain(|_, family| families[*family].is_some());
    Records { families, nodes }
}

/// The index of a read that could just as well name a field.
fn slot(
    program: &Program,
    bindings: &Bindings,
    values: &Values,
    owner: NodeId,
    key: NodeId,
) -> Option<usize> {
    // A string has elements but no fields, and the host may have given either to any other value.
    let alike = match values.reaches_host {
        true => Kinds::ARRAY | Kinds::UNDEFINED,
        false => Kinds::ARRAY | Kinds::FUNCTION | (Kinds::PRIMITIVE - Kinds::STRING),
    };
    // `[a, b][0]` is better left as it is.
    let is_literal = matches!(bindings.builtin_call(program, owner), Some((Builtin::Array, _)));
    program
        .literal_index(key)
        .filter(|&slot| slot < MOST_SLOTS && values[owner].is(alike) && !is_literal)
}

struct Sightings<'a> {
    program: &'a Program<'a>,
    values: &'a Values,
    seen: FxHashSet<NodeId>,
    /// The arrays that have been seen with all that they hold.
    seen_through: FxHashSet<NodeId>,
}

impl Sightings<'_> {
    fn apply(&mut self, call: NodeId, callee: Thing, args: &[NodeId]) {
        match (callee, args) {
            (Thing::Function(_) | Thing::Array(_), _) => {}
            (Thing::Builtin(Builtin::Array), _) => _ = self.seen.insert(call),
            (Thing::Builtin(Builtin::Equal), &[a, b]) => {
                self.compare(a, b);
                self.compare(b, a);
            }
            (Thing::Builtin(Builtin::Element | Builtin::Length), [owner, rest @ ..]) => {
                self.seen.extend(self.values.arrays(*owner));
                self.see_through(rest);
            }
            (Thing::Builtin(_), _) => self.see_through(args),
        }
    }

    fn compare(&mut self, node: NodeId, other: NodeId) {
        let kinds = self.values.spelt_out_for(other);
        let is_spelt_out = |&array: &NodeId| {
            Kinds::array_of(self.program.arguments(array).len()).intersects(kinds)
        };
        self.see_arrays(self.values.arrays(node).filter(is_spelt_out).collect());
    }

    fn see_through(&mut self, nodes: &[NodeId]) {
        self.see_arrays(nodes.iter().flat_map(|&node| self.values.arrays(node)).collect());
    }

    fn see_arrays(&mut self, mut waiting: Vec<NodeId>) {
        while let Some(array) = waiting.pop() {
            if self.seen_through.insert(array) {
                self.seen.insert(array);
                let items = self.program.arguments(array).iter();
                waiting.extend(items.flat_map(|&item| self.values.arrays(item)));
            }
        }
    }
}
