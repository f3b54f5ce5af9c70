//! Turns arrays that serve as records into objects, which take one allocation instead of two, and
//! read better. This is a choice of representation, made with an escape analysis.
//!
//! ```text
//! define(point, fun(x, y, array(x, y))),         return { x, y };
//! define(height, fun(p, element(p, 1)))          return p.y;
//! ```
//!
//! Arrays that meet at one `element` or `put` form a *family*, and become objects all together or not at all.
//! Nobody can tell, unless one of them is *seen* as an array: printed, measured, coerced, used at an
//! index that varies, or let escape.
//!
//! A dictionary is an object already, but V8 keeps `Object.create(null)` as a hash table. With fixed keys it
//! gets a [`Layout`] that V8 knows beforehand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::array_uses::{ArrayUses, Keys};
use super::fields::{self, Access, Family, Fields, WrittenFields};
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::tables::UnionFind;

#[derive(Default)]
pub struct Records {
    families: Vec<Fields>,
    /// The family of each `array(…)` that makes an object, and of each call that reads or writes one.
    nodes: FxHashMap<NodeId, usize>,
    /// By the call of `dict`. One that is not here stays a table.
    layouts: FxHashMap<NodeId, Layout>,
    /// The `put`s that go into the literal of their dictionary.
    in_literals: FxHashSet<NodeId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// `{ x, y }`. Nothing can tell that it has a prototype.
    Plain,
    /// `Object.setPrototypeOf({ x, y }, null)`, which is as fast to use but slower to make. A call
    /// could tell the difference, or else the dictionary escapes.
    WithoutPrototype { noticed_at: Option<NodeId> },
}

impl Records {
    pub fn fields(&self, node: NodeId) -> Option<&[String]> {
        Some(&self.families[*self.nodes.get(&node)?])
    }

    pub fn layout(&self, dictionary: NodeId) -> Option<Layout> {
        self.layouts.get(&dictionary).copied()
    }

    pub fn is_in_literal(&self, put: NodeId) -> bool {
        self.in_literals.contains(&put)
    }

    pub fn has_arrays(&self) -> bool {
        !self.nodes.is_empty()
    }

    pub fn has_dictionaries(&self) -> bool {
        !self.layouts.is_empty()
    }
}

/// Unless it `takes_any_names`, a family stays as it is if its fields have no real names.
pub fn find(analysis: Analysis, takes_any_names: bool, written: Option<&WrittenFields>) -> Records {
    let mut records = Records::default();
    if !analysis.values.reads_arrays {
        return records;
    }
    let uses = ArrayUses::find(analysis);
    for family in unseen_families(analysis, &uses) {
        let names = fields::names(analysis, &family, written);
        if takes_any_names || names.are_real() {
            let accesses = family.accesses.iter().map(|access| access.call);
            for node in accesses.chain(family.arrays) {
                records.nodes.insert(node, records.families.len());
            }
            records.families.push(names.into_fields());
        }
    }
    for (&dictionary, usage) in &uses.dictionaries {
        let is_record = match usage.keys {
            Keys::Fixed => true,
            // A helper may fill a record. But a tally of words would get a new layout for each order of them.
            Keys::Listed => usage.is_read_by_name && !usage.is_searched,
            Keys::Unused | Keys::Varying => false,
        };
        if !is_record {
            continue;
        }
        let layout = match usage.noticed_at {
            None if !analysis.values.escaped_arrays.contains_key(&dictionary) => Layout::Plain,
            noticed_at => Layout::WithoutPrototype { noticed_at },
        };
        records.layouts.insert(dictionary, layout);
        records
            .in_literals
            .extend(analysis.values.initializers(dictionary).iter().map(|it| it.put));
    }
    records
}

pub fn written_fields(analysis: Analysis) -> WrittenFields {
    let records = find(analysis, true, None);
    let fields = |(&node, &family): (&NodeId, &usize)| {
        (analysis.program[node].span.start, records.families[family].clone())
    };
    let makes_array = |(node, _): &(&NodeId, &usize)| {
        matches!(
            analysis.bindings.builtin_call(analysis.program, **node),
            Some((Builtin::Array, _))
        )
    };
    records.nodes.iter().filter(makes_array).map(fields).collect()
}

/// The families of which no member is ever seen, in the order of their first accesses.
fn unseen_families(Analysis { program, values, .. }: Analysis, uses: &ArrayUses) -> Vec<Family> {
    let first_array = |access: &Access| values.arrays(access.owner).next();
    let mut classes = UnionFind::new(program.nodes.len());
    for access in &uses.accesses {
        let Some(first) = first_array(access) else { continue };
        for array in values.arrays(access.owner) {
            classes.union(first, array);
        }
    }
    let leaders = classes.leaders();
    let seen_leaders: FxHashSet<NodeId> = uses.seen.iter().map(|&array| leaders[array]).collect();

    let mut families: Vec<Family> = Vec::new();
    let mut by_leader = FxHashMap::default();
    let mut has_family = FxHashSet::default();
    for access in &uses.accesses {
        let Some(first) = first_array(access) else { continue };
        if seen_leaders.contains(&leaders[first]) {
            continue;
        }
        let index = *by_leader.entry(leaders[first]).or_insert_with(|| {
            families.push(Family::default());
            families.len() - 1
        });
        families[index].accesses.push(*access);
        for array in values.arrays(access.owner) {
            if has_family.insert(array) {
                families[index].arrays.push(array);
            }
        }
    }
    families
}
