//! Keeps an array in one variable for each element, if it never leaves the variables that hold it.
//!
//! Each write of such a variable ends in an `array(…)`, or in another such variable; those are its
//! *sources*. Each read is a source, or takes one element that is sure to be there.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, copy_program};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, Name, NodeId, Program};
use crate::egg::resolve::{Origin, VarId};
use crate::egg::tables::Partition;

const LONGEST: usize = 8;

struct Unpacking<'a, 't> {
    facts: &'a Facts<'a, 't>,
    elements: FxHashMap<VarId, Vec<Name>>,
}

/// What is known of variables that are copied into each other, and so stand or fall together.
#[derive(Clone, Copy, Default)]
struct Verdict {
    length: Option<usize>,
    highest_index: usize,
    is_spoilt: bool,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let Facts { program, bindings, .. } = *facts;
    let variables = &bindings.scopes.variables;
    let (mut partition, mut lengths, mut copied) =
        (Partition::new(variables.len()), Vec::new(), FxHashSet::default());
    for (var, variable) in variables.iter_enumerated() {
        let can_go = matches!(variable.origin, Origin::Defined(_))
            && facts.is_plain[var]
            && !facts.is_exported(var);
        if !can_go || bindings.writes[var].iter().any(|&write| !facts.is_statement(write)) {
            lengths.push((var, None));
            continue;
        }
        for source in bindings.writes[var].iter().flat_map(|&write| sources(program, write - 1)) {
            match (facts.variable(source), bindings.builtin_call(program, source)) {
                (Some(other), _) => {
                    partition.merge(var, other);
                    copied.insert(source);
                }
                (_, Some((Builtin::Array, items))) if items.len() <= LONGEST => {
                    lengths.push((var, Some(items.len())))
                }
                _ => lengths.push((var, None)),
            }
        }
    }

    let leaders = partition.leaders();
    let mut verdicts: IndexVec<VarId, Verdict> = index_vec![Verdict::default(); variables.len()];
    for (var, length) in lengths {
        let verdict = &mut verdicts[leaders[var]];
        verdict.is_spoilt |=
            length.is_none() || verdict.length.is_some_and(|it| Some(it) != length);
        verdict.length = length;
    }
    for var in variables.indices() {
        for &read in bindings.reads[var].iter().filter(|read| !copied.contains(*read)) {
            let index =
                element_read(facts, program[read].parent).map_or(usize::MAX, |(_, index)| index);
            verdicts[leaders[var]].highest_index = verdicts[leaders[var]].highest_index.max(index);
        }
    }
    let length = |var: VarId| {
        let Verdict { length, highest_index, is_spoilt } = verdicts[leaders[var]];
        length.filter(|&length| !is_spoilt && highest_index < length)
    };
    let chosen: Vec<(VarId, usize)> =
        variables.indices().filter_map(|var| Some((var, length(var)?))).collect();
    (!chosen.is_empty()).then(|| {
        copy_program(facts, |copier| {
            let names = |(var, length)| (var, (0..length).map(|_| copier.made_up(var)).collect());
            Unpacking { facts, elements: chosen.into_iter().map(names).collect() }
        })
    })?
}

/// The nodes that may give a value its value, through `do` and `if`.
fn sources(program: &Program, value: NodeId) -> impl Iterator<Item = NodeId> {
    let mut waiting = vec![value];
    std::iter::from_fn(move || {
        loop {
            let node = program.last_step(waiting.pop()?);
            let Form::If { then, otherwise, .. } = program[node].form else { return Some(node) };
            waiting.extend([then, otherwise]);
        }
    })
}

/// The variable and the index of `element(variable, 1)`.
fn element_read(facts: &Facts, node: NodeId) -> Option<(VarId, usize)> {
    let (Builtin::Element, &[owner, key]) = facts.bindings.builtin_call(facts.program, node)?
    else {
        return None;
    };
    facts.variable(owner).zip(facts.program.literal_index(key))
}

impl Changes for Unpacking<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let facts = self.facts;
        if let Form::Define { value, .. } | Form::Set { value, .. } = facts.program[node].form
            && let Some(var) =
                facts.bindings.lookup(node).certain().filter(|it| self.elements.contains_key(it))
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
    outer: &'u Unpacking<'a, 't>,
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
        let (Unpacking { facts, elements }, var) = (self.outer, self.var);
        let (span, items) = (facts.program[source].span, facts.program.arguments(source));
        let mut holders = Vec::new();
        if let Some(other) = facts.variable(source) {
            holders.extend(&elements[&other]);
        } else if facts.bindings.traits[var].is_captured
            || facts.bindings.is_mentioned(var, facts.program.extent(source))
        {
            // No element may change while a later item could still look at the old array.
            for &item in items {
                let name = copier.made_up_as("next", span);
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
