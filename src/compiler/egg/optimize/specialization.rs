//! Gives a higher-order function one copy for each callback, so that each call inside it sees just
//! one function. This is called specialisation, or cloning. It is for the functions that recurse, or
//! are too large to inline.
//!
//! ```text
//! define(fold, fun(f, list, …)),          define(fold2, fun(f, list, …)),   # f is always add
//! fold(add, numbers),                →    define(fold3, fun(f, list, …)),   # f is always max
//! fold(max, numbers)                      fold2(add, numbers),
//!                                         fold3(max, numbers)
//! ```
//!
//! A copy is defined beside the original, and only ever called. So it does the same, and nothing can
//! compare it.

use rustc_hash::FxHashMap;

use super::copier::{Changes, Copier, copy_program};
use super::{Definition, Facts};
use crate::compiler::egg::forms::{Form, Name, NodeId, Program};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::egg::values::{Kinds, Object};
use crate::compiler::source::sort_by_number;

/// In nodes.
const LARGEST_COPIED_FUNCTION: usize = 400;
const MOST_COPIES: usize = 16;

/// The calls that are to share one copy, since they pass the same callbacks.
struct CallGroup {
    callbacks: Vec<Option<Object>>,
    operators: Vec<NodeId>,
}

struct Specialization<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// The names of the copies, by the original's `define`.
    copies: FxHashMap<NodeId, (Definition, Vec<Name>)>,
    /// The operators that are to name a copy.
    redirected: FxHashMap<NodeId, Name>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let chosen = choose(facts);
    if chosen.is_empty() {
        return None;
    }
    copy_program(facts, |copier| {
        let (mut copies, mut redirected) = (FxHashMap::default(), FxHashMap::default());
        for (definition, groups) in chosen {
            let mut names = Vec::new();
            for group in groups {
                let name = copier.new_name_like(definition.var);
                names.push(name);
                redirected.extend(group.operators.into_iter().map(|operator| (operator, name)));
            }
            copies.insert(definition.define, (definition, names));
        }
        Specialization { facts, copies, redirected }
    })
}

/// The functions that gain from copies, as far as there is room.
fn choose(facts: &Facts) -> Vec<(Definition, Vec<CallGroup>)> {
    let mut definitions: Vec<Definition> = facts.definitions().collect();
    definitions.retain(|definition| facts.size(definition.function) <= LARGEST_COPIED_FUNCTION);
    sort_by_number(&mut definitions, |definition| definition.define.index());

    let mut chosen: Vec<(Definition, Vec<CallGroup>)> = Vec::new();
    let mut room = facts.room();
    for definition in definitions {
        // Copies within copies would multiply.
        let extent = facts.extent(definition.function);
        if chosen.last().is_some_and(|(last, _)| extent.contains(last.define)) {
            continue;
        }
        let groups = calls_by_callback(facts, definition);
        let cost = groups.len() * facts.size(definition.function);
        if !groups.is_empty() && cost <= room {
            room -= cost;
            chosen.push((definition, groups));
        }
    }
    chosen
}

/// Groups the calls that come from outside the function.
fn calls_by_callback(
    facts: &Facts,
    Definition { var, function, .. }: Definition,
) -> Vec<CallGroup> {
    let mut mixed_positions = Vec::new();
    for (position, parameter) in facts.parameters(function).enumerate() {
        // Copies of a shared closure cost time, which only a faster call can make up for.
        let is_called = |&read: &NodeId| facts.program.call_of(read).is_some();
        if gets_several_functions(facts, parameter)
            && (facts.bindings.reads[parameter].iter().any(is_called)
                || !facts.has_shared_closure(function))
        {
            mixed_positions.push(position);
        }
    }
    let mut groups: Vec<CallGroup> = Vec::new();
    if mixed_positions.is_empty() {
        return groups;
    }

    for &read in &facts.bindings.reads[var] {
        let Some(args) = facts.proper_call(read, function) else { continue };
        if facts.extent(function).contains(read) {
            continue;
        }
        let callback_at = |&position: &usize| facts.values[args[position]].only_function();
        let callbacks: Vec<_> = mixed_positions.iter().map(callback_at).collect();
        if let Some(group) = groups.iter_mut().find(|group| group.callbacks == callbacks) {
            group.operators.push(read);
        } else if groups.len() < MOST_COPIES && callbacks.iter().any(Option::is_some) {
            groups.push(CallGroup { callbacks, operators: vec![read] });
        }
    }
    groups
}

fn gets_several_functions(facts: &Facts, parameter: VarId) -> bool {
    let Some(&read) = facts.bindings.reads[parameter].first() else { return false };
    let value = facts.values[read];
    value.may_be(Kinds::FUNCTION) && value.only_function().is_none()
}

impl Changes for Specialization<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let span = self.facts.program[node].span;
        match self.facts.program[node].form {
            Form::Word(_) if let Some(name) = self.redirected.get(&node) => {
                copier.out.word(span, name.symbol);
            }
            Form::Define { value, .. }
                if let Some((definition, names)) = self.copies.get(&node) =>
            {
                copier.steps(span, |copier| {
                    for &name in names {
                        copier.copy(&InCopy { outer: self, definition: *definition, name }, value);
                        copier.out.define(span, name);
                    }
                    copier.copy_plainly(self, node);
                });
            }
            _ => copier.copy_plainly(self, node),
        }
    }
}

/// A copy calls itself rather than the original. Any other mention still means the original.
struct InCopy<'c, 'a, 't> {
    outer: &'c Specialization<'a, 't>,
    definition: Definition,
    name: Name,
}

impl Changes for InCopy<'_, '_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let facts = self.outer.facts;
        if !matches!(facts.program[node].form, Form::Word(_)) {
            copier.copy_plainly(self, node);
        } else if facts.variable(node) == Some(self.definition.var)
            && facts.proper_call(node, self.definition.function).is_some()
        {
            copier.out.word(facts.program[node].span, self.name.symbol);
        } else {
            self.outer.rewrite(copier, node);
        }
    }
}
