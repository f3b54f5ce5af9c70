//! Keeps an array in one variable for each element, if it never leaves the variables that hold it.
//! This is called scalar replacement of aggregates.
//!
//! ```text
//! define(p, array(a, b)),                →    define(p1, a), define(p2, b),
//! +(element(p, 0), element(p, 1))             +(p1, p2)
//! ```
//!
//! Each write of such a variable ends in an `array(…)`, or in another such variable; those are its
//! *sources*. Each read is a source, or takes one element that is sure to be there.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, copy_program};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, Name, NodeId, Program};
use crate::compiler::egg::resolve::{Origin, VarId};
use crate::compiler::egg::tables::UnionFind;

const LONGEST_REPLACED_ARRAY: usize = 8;

struct Replacement<'a, 't> {
    facts: &'a Facts<'a, 't>,
    elements: FxHashMap<VarId, Vec<Name>>,
}

/// What a variable is known to hold.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Nothing,
    ArraysOfLength(usize),
    Anything,
}

impl Contents {
    fn add(&mut self, more: Self) {
        if *self == Self::Nothing {
            *self = more;
        } else if more != Self::Nothing && more != *self {
            *self = Self::Anything;
        }
    }
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let chosen = choose(facts);
    if chosen.is_empty() {
        return None;
    }
    copy_program(facts, |copier| {
        let mut elements = FxHashMap::default();
        for (var, length) in chosen {
            elements.insert(var, (0..length).map(|_| copier.new_name_like(var)).collect());
        }
        Replacement { facts, elements }
    })
}

/// The variables to replace, each with the length of its arrays.
fn choose(facts: &Facts) -> Vec<(VarId, usize)> {
    let Facts { program, bindings, .. } = *facts;
    let variables = &bindings.scopes.variables;

    // Variables that are copied into each other stand or fall together.
    let mut classes = UnionFind::new(variables.len());
    let mut copying_reads = FxHashSet::default();
    let mut own: IndexVec<VarId, Contents> = index_vec![Contents::Nothing; variables.len()];
    for var in variables.indices() {
        if !can_be_replaced(facts, var) {
            own[var] = Contents::Anything;
            continue;
        }
        for &write in &bindings.writes[var] {
            for source in sources(program, program.written_value(write)) {
                if let Some(other) = facts.variable(source) {
                    classes.union(var, other);
                    copying_reads.insert(source);
                } else {
                    own[var].add(contents_of(facts, source));
                }
            }
        }
    }
    let leaders = classes.leaders();
    let mut shared: IndexVec<VarId, Contents> = index_vec![Contents::Nothing; variables.len()];
    for var in variables.indices() {
        shared[leaders[var]].add(own[var]);
    }

    for var in variables.indices() {
        let Contents::ArraysOfLength(length) = shared[leaders[var]] else { continue };
        let is_harmless = |read: &NodeId| {
            let element = element_read(facts, program[*read].parent);
            copying_reads.contains(read) || element.is_some_and(|(_, index)| index < length)
        };
        if length == 0 || !bindings.reads[var].iter().all(is_harmless) {
            shared[leaders[var]] = Contents::Anything;
        }
    }

    let with_length = |var: VarId| match shared[leaders[var]] {
        Contents::ArraysOfLength(length) => Some((var, length)),
        _ => None,
    };
    variables.indices().filter_map(with_length).collect()
}

fn can_be_replaced(facts: &Facts, var: VarId) -> bool {
    matches!(facts.bindings.scopes[var].origin, Origin::Defined(_))
        && facts.is_plain[var]
        && !facts.is_exported(var)
        && facts.bindings.writes[var].iter().all(|&write| facts.is_statement(write))
}

fn contents_of(facts: &Facts, source: NodeId) -> Contents {
    match facts.bindings.builtin_call(facts.program, source) {
        Some((Builtin::Array, items)) if items.len() <= LONGEST_REPLACED_ARRAY => {
            Contents::ArraysOfLength(items.len())
        }
        _ => Contents::Anything,
    }
}

/// The nodes that may give a value its value, through `do` and `if`.
fn sources(program: &Program, value: NodeId) -> Vec<NodeId> {
    let mut sources = Vec::new();
    let mut waiting = vec![value];
    while let Some(node) = waiting.pop() {
        let node = program.last_step(node);
        match program[node].form {
            Form::If { then, otherwise, .. } => waiting.extend([then, otherwise]),
            _ => sources.push(node),
        }
    }
    sources
}

/// The variable and the index of `element(variable, 1)`.
fn element_read(facts: &Facts, node: NodeId) -> Option<(VarId, usize)> {
    let (Builtin::Element, &[owner, key]) = facts.bindings.builtin_call(facts.program, node)?
    else {
        return None;
    };
    Some((facts.variable(owner)?, facts.program.literal_index(key)?))
}

impl Changes for Replacement<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let facts = self.facts;
        if let Form::Define { value, .. } | Form::Set { value, .. } = facts.program[node].form
            && let Some(var) = facts.bindings.lookup(node).certain()
            && self.elements.contains_key(&var)
        {
            copier.copy(&Writing { outer: self, write: node, var }, value);
        } else if let Some((var, index)) = element_read(facts, node)
            && let Some(elements) = self.elements.get(&var)
        {
            copier.out.word(facts.program[node].span, elements[index].symbol);
        } else {
            copier.copy_plainly(self, node);
        }
    }
}

/// Moves a write down to each of its sources, and there writes the elements.
struct Writing<'u, 'a, 't> {
    outer: &'u Replacement<'a, 't>,
    write: NodeId,
    var: VarId,
}

impl Changes for Writing<'_, '_, '_> {
    fn rewrite(&self, copier: &mut Copier, value: NodeId) {
        let program = self.outer.facts.program;
        let span = program[value].span;
        match program[value].form {
            Form::Do(steps) => copier.steps(span, |copier| {
                let (&last, before) = program.list(steps).split_last().expect("it has a source");
                copier.copy_all(self.outer, before);
                copier.copy(self, last);
            }),
            Form::If { test, then, otherwise } => {
                copier.copy(self.outer, test);
                copier.copy_all(self, &[then, otherwise]);
                copier.out.branch(span);
            }
            _ => copier.steps(span, |copier| self.write_elements(copier, value)),
        }
    }
}

impl Writing<'_, '_, '_> {
    fn write_elements(&self, copier: &mut Copier, source: NodeId) {
        let (Replacement { facts, elements }, var) = (self.outer, self.var);
        let (span, items) = (facts.program[source].span, facts.program.arguments(source));
        // The variables that have the new elements, unless those go straight into place.
        let mut holders = Vec::new();
        if let Some(other) = facts.variable(source) {
            holders.extend(&elements[&other]);
        } else if facts.bindings.traits[var].is_captured
            || facts.bindings.is_mentioned(var, facts.program.extent(source))
        {
            // No element may change while a later item could still look at the old array.
            for &item in items {
                let name = copier.new_name("next", span);
                copier.copy(self.outer, item);
                copier.out.define(span, name);
                holders.push(name);
            }
        }
        for (index, &name) in elements[&var].iter().enumerate() {
            match holders.get(index) {
                Some(holder) => copier.out.word(span, holder.symbol),
                None => copier.copy(self.outer, items[index]),
            }
            copier.write_like(self.write, name);
        }
    }
}
