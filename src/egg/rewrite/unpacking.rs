//! Keeps an array in one variable for each element, if it never leaves the variables that hold it.
//!
//! Each write of such a variable ends in an `array(…)`, or in another such variable; those are its
//! *sources*. Each read is a source, or takes one element that is sure to be there.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::copier::{Changes, Copier, copy_program, word};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, Name, NodeId, Program, Term, Usage};
use crate::egg::partition::Partition;
use crate::egg::resolve::{Origin, VarId};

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
        if !can_go
            || bindings.writes[var].iter().any(|&write| program[write].usage != Usage::Discarded)
        {
            lengths.push((var, None));
            continue;
        }
        for source in bindings.writes[var].iter().flat_map(|&write| sources(program, write - 1)) {
            match (facts.variable(source), bindings.builtin_call(program, source)) {
                (Some(other), _) if facts.is_word(source) => {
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
    })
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
    facts.variable(owner).filter(|_| facts.is_word(owner)).zip(facts.program.literal_index(key))
}

impl Changes for Unpacking<'_, '_> {
    fn replace(&self, copier: &mut Copier, node: NodeId) -> Option<Term> {
        match self.facts.program[node].form {
            Form::Define { value, .. } | Form::Set { value, .. } => {
                let var =
                    self.facts.variable(node).filter(|var| self.elements.contains_key(var))?;
                Some(self.write(copier, node, var, value))
            }
            _ => {
                let (var, index) = element_read(self.facts, node)?;
                Some(word(self.elements.get(&var)?[index].symbol, self.facts.program[node].span))
            }
        }
    }
}

impl Unpacking<'_, '_> {
    /// Moves a write down to each of its sources, and there writes the elements.
    fn write(&self, copier: &mut Copier, write: NodeId, var: VarId, value: NodeId) -> Term {
        let Facts { program, bindings, .. } = *self.facts;
        let span = program[value].span;
        let mut steps = Vec::new();
        let items: Vec<Term> = match program[value].form {
            Form::Do(steps) => {
                let (&last, before) = program.list(steps).split_last().expect("it has a source");
                let mut steps = copier.copy_all(self, before);
                steps.push(self.write(copier, write, var, last));
                return Term::Do(span, steps);
            }
            Form::If { test, then, otherwise } => {
                let test = copier.copy(self, test);
                let [then, otherwise] =
                    [then, otherwise].map(|branch| self.write(copier, write, var, branch));
                return Term::If(span, [test, then, otherwise].into());
            }
            Form::Word(_) => {
                let other = self.facts.variable(value).expect("a source is a plain variable");
                self.elements[&other].iter().map(|name| word(name.symbol, span)).collect()
            }
            // No element may change while a later item could still look at the old array.
            _ if bindings.traits[var].is_captured
                || bindings.is_mentioned(var, program.extent(value)) =>
            {
                let save = |&item: &NodeId| {
                    let name = copier.made_up_as("next", span);
                    steps.push(Term::Define(span, name, copier.copy(self, item).into()));
                    word(name.symbol, span)
                };
                program.arguments(value).iter().map(save).collect()
            }
            _ => copier.copy_all(self, program.arguments(value)),
        };
        let form =
            if matches!(program[write].form, Form::Set { .. }) { Term::Set } else { Term::Define };
        steps.extend(
            self.elements[&var]
                .iter()
                .zip(items)
                .map(|(&name, item)| form(span, name, item.into())),
        );
        Term::Do(span, steps)
    }
}
