//! Gives a higher-order function one copy for each callback, so that each call inside it sees just
//! one function. This is for those that recurse, or are too large to inline.
//!
//! A copy is defined beside the original, and only ever called. So it does the same, and nothing can
//! compare it.

use rustc_hash::FxHashMap;

use super::copier::{Changes, Copier, copy_program};
use super::{Definition, Facts};
use crate::egg::forms::{Form, Name, NodeId, Program};
use crate::egg::values::{Kinds, Thing};

/// In nodes.
const LARGEST: usize = 400;
const MOST_COPIES: usize = 16;

struct Copying<'a, 't> {
    facts: &'a Facts<'a, 't>,
    /// The names of the copies, by the original's `define`.
    copies: FxHashMap<NodeId, (Definition, Vec<Name>)>,
    /// The operators that are to name a copy.
    redirected: FxHashMap<NodeId, Name>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let mut definitions: Vec<Definition> =
        facts.definitions().filter(|it| facts.size(it.function) <= LARGEST).collect();
    definitions.sort_unstable_by_key(|it| it.define);
    let (mut chosen, mut room) = (Vec::<(Definition, Vec<Vec<NodeId>>)>::new(), facts.room());
    for definition in definitions {
        // Copies within copies would multiply.
        let holds_another = chosen
            .last()
            .is_some_and(|(last, _)| facts.extent(definition.function).contains(last.define));
        let groups = calls_by_callback(facts, definition);
        let cost = groups.len() * facts.size(definition.function);
        if !holds_another && (1..=room).contains(&cost) {
            room -= cost;
            chosen.push((definition, groups));
        }
    }
    (!chosen.is_empty()).then(|| {
        copy_program(facts, |copier| {
            let mut copying =
                Copying { facts, copies: FxHashMap::default(), redirected: FxHashMap::default() };
            for (definition, groups) in chosen {
                let names: Vec<Name> =
                    groups.iter().map(|_| copier.made_up(definition.var)).collect();
                for (group, &name) in groups.into_iter().zip(&names) {
                    copying.redirected.extend(group.into_iter().map(|operator| (operator, name)));
                }
                copying.copies.insert(definition.define, (definition, names));
            }
            copying
        })
    })?
}

/// The operators of the calls from outside, in groups that pass the same callbacks.
fn calls_by_callback(
    facts: &Facts,
    Definition { var, function, .. }: Definition,
) -> Vec<Vec<NodeId>> {
    let Facts { bindings, values, .. } = *facts;
    let is_mixed = |parameter| {
        let first_read = bindings.reads[parameter].first().map(|&read| values[read]);
        first_read
            .is_some_and(|value| value.may_be(Kinds::FUNCTION) && value.only_function().is_none())
    };
    let mixed: Vec<usize> = facts
        .parameters(function)
        .enumerate()
        .filter(|&(_, it)| is_mixed(it))
        .map(|(index, _)| index)
        .collect();
    let mut groups: Vec<(Vec<Option<Thing>>, Vec<NodeId>)> = Vec::new();
    for &read in bindings.reads[var]
        .iter()
        .filter(|&&read| !mixed.is_empty() && !facts.extent(function).contains(read))
    {
        let Some((_, args)) = facts.proper_call(read, function) else { continue };
        let callbacks: Vec<_> =
            mixed.iter().map(|&index| values[args[index]].only_function()).collect();
        match groups.iter().position(|(known, _)| *known == callbacks) {
            Some(index) => groups[index].1.push(read),
            None if groups.len() < MOST_COPIES && callbacks.iter().any(Option::is_some) => {
                groups.push((callbacks, vec![read]))
            }
            None => {}
        }
    }
    groups.into_iter().map(|(_, operators)| operators).collect()
}

impl Changes for Copying<'_, '_> {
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
    outer: &'c Copying<'a, 't>,
    definition: Definition,
    name: Name,
}

impl Changes for InCopy<'_, '_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let facts = self.outer.facts;
        if !facts.is_word(node) {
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
