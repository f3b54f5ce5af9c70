//! Merges functions that call each other in tail position into one, which calls itself and so
//! becomes a loop.
//!
//! ```text
//! define(even?, fun(n, if(==(n, 0), true, odd?(-(n, 1))))),
//! define(odd?, fun(n, if(==(n, 0), false, even?(-(n, 1)))))
//! ```
//!
//! The merged function takes *flags* that say which *member* it is to be, and *slots* for that one's
//! parameters. Each member stays, as a function that just calls it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::copier::{Changes, Copier, StandIn, copy_program, word};
use super::{Definition, Facts};
use crate::egg::forms::{Form, FunctionId, Name, NodeId, Program, Term, Usage};
use crate::egg::groups::Groups;
use crate::egg::partition::Partition;
use crate::source::Span;

/// Every call passes all the slots.
const MOST_PARAMETERS: usize = 32;

struct Merged {
    /// In order.
    members: Vec<Definition>,
    name: Name,
    flags: Vec<Name>,
    slots: Vec<Name>,
}

struct Merging<'a, 't> {
    facts: &'a Facts<'a, 't>,
    merged: Vec<Merged>,
    /// Each member's place: in `merged`, and then among its members.
    places: FxHashMap<FunctionId, (usize, usize)>,
}

pub(super) fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let circles = circles(facts);
    (!circles.is_empty()).then(|| {
        copy_program(facts, |copier| {
            let mut merging = Merging { facts, merged: Vec::new(), places: FxHashMap::default() };
            for (group, members) in circles.into_iter().enumerate() {
                merging.places.extend(
                    members.iter().enumerate().map(|(index, it)| (it.function, (group, index))),
                );
                let span = facts.program[members[0].define].span;
                let flags = (0..=(members.len() - 1).ilog2())
                    .map(|_| copier.made_up_as("state", span))
                    .collect();
                let widest = members
                    .iter()
                    .map(|it| it.function)
                    .max_by_key(|&it| facts.program.parameters(it).len());
                let slots = widest
                    .into_iter()
                    .flat_map(|it| facts.parameters(it))
                    .map(|var| copier.made_up(var))
                    .collect();
                merging.merged.push(Merged {
                    name: copier.made_up(members[0].var),
                    members,
                    flags,
                    slots,
                });
            }
            merging
        })
    })
}

/// The groups of functions from one `do` whose tail calls go round in a circle.
fn circles(facts: &Facts) -> Vec<Vec<Definition>> {
    let Facts { program, bindings, .. } = *facts;
    let mut definitions: IndexVec<FunctionId, Option<Definition>> =
        index_vec![None; program.functions.len()];
    for it in facts.definitions() {
        let can_merge = matches!(program[program[it.define].parent].form, Form::Do(_))
            && program.parameters(it.function).len() <= MOST_PARAMETERS
            && bindings.scopes.variables_of(it.function).all(|var| facts.is_plain[var]);
        definitions[it.function] = can_merge.then_some(it);
    }
    let home = |function: FunctionId| definitions[function].map(|it| program[it.define].parent);
    let calls = program
        .nodes
        .indices()
        .filter_map(|call| Some((program[call].function, tail_callee(facts, call)?)));
    let calls: Vec<_> = calls
        .filter(|&(from, to)| from != to && home(from).is_some() && home(from) == home(to))
        .collect();

    // A function that calls none of those that are left is on no circle.
    let mut callees: IndexVec<FunctionId, usize> = index_vec![0; program.functions.len()];
    calls.iter().for_each(|&(from, _)| callees[from] += 1);
    let callers =
        Groups::new(program.functions.len(), calls.iter().map(|&(from, to)| (to, from)).collect());
    let mut dropped: Vec<FunctionId> =
        program.functions.indices().filter(|&it| callees[it] == 0).collect();
    while let Some(function) = dropped.pop() {
        for &caller in &callers[function] {
            callees[caller] -= 1;
            dropped.extend((callees[caller] == 0).then_some(caller));
        }
    }
    // Nor is one that nothing calls in tail position.
    let is_member = |it: FunctionId| callees[it] > 0 && !callers[it].is_empty();

    let mut partition = Partition::new(program.functions.len());
    calls
        .iter()
        .filter(|&&(from, to)| is_member(from) && is_member(to))
        .for_each(|&(from, to)| partition.merge(from, to));
    let leaders = partition.leaders();
    let mut members: Vec<Definition> =
        definitions.into_iter().flatten().filter(|it| is_member(it.function)).collect();
    members.sort_unstable_by_key(|it| (leaders[it.function], it.define));
    members
        .chunk_by(|a, b| leaders[a.function] == leaders[b.function])
        .filter(|it| it.len() > 1)
        .map(Into::into)
        .collect()
}

/// The function that a node in tail position is sure to call properly.
fn tail_callee(facts: &Facts, node: NodeId) -> Option<FunctionId> {
    let Form::Call { callee, .. } = facts.program[node].form else { return None };
    let var = facts
        .variable(callee)
        .filter(|_| facts.is_word(callee) && facts.program[node].usage == Usage::Returned)?;
    facts
        .bindings
        .known_function(facts.program, var)
        .filter(|&function| facts.proper_call(callee, function).is_some())
}

impl Changes for Merging<'_, '_> {
    fn replace(&self, copier: &mut Copier, node: NodeId) -> Option<Term> {
        let (program, span) = (self.facts.program, self.facts.program[node].span);
        match program[node].form {
            Form::Call { args, .. } => {
                let &(group, index) = self.places.get(&tail_callee(self.facts, node)?)?;
                self.places.get(&program[node].function).filter(|place| place.0 == group)?;
                let args = copier.copy_all(self, program.list(args));
                Some(self.merged[group].call(index, args, span, |slot| word(slot.symbol, span)))
            }
            Form::Define { value, .. } if let Form::Fun(function) = program[value].form => {
                let &(group, index) = self.places.get(&function)?;
                let merged = &self.merged[group];
                let parameters: Vec<Name> =
                    self.facts.parameters(function).map(|var| copier.name(var)).collect();
                let args = parameters.iter().map(|it| word(it.symbol, span)).collect();
                let body =
                    merged.call(index, args, span, |_| Term::Leaf(span, Form::Boolean(false)));
                let member = Term::Define(
                    span,
                    copier.name(merged.members[index].var),
                    Term::Fun(program[value].span, parameters, body.into()).into(),
                );
                if index > 0 {
                    return Some(member);
                }
                let parameters = [&merged.flags[..], &merged.slots].concat();
                let body = self.choice(copier, merged, &merged.members, merged.flags.len(), span);
                Some(Term::Do(
                    span,
                    vec![
                        Term::Define(
                            span,
                            merged.name,
                            Term::Fun(span, parameters, body.into()).into(),
                        ),
                        member,
                    ],
                ))
            }
            _ => None,
        }
    }
}

impl Merging<'_, '_> {
    /// Chooses among members by the lowest `flags` bits of their index.
    fn choice(
        &self,
        copier: &mut Copier,
        merged: &Merged,
        members: &[Definition],
        flags: usize,
        span: Span,
    ) -> Term {
        if let [only] = members {
            let slots = merged.slots.iter().map(|slot| StandIn::Symbol(slot.symbol));
            let stand_ins: Vec<_> = self.facts.parameters(only.function).zip(slots).collect();
            return copier.with(&stand_ins, |copier| {
                let body = self.facts.program.functions[only.function].body;
                self.own_loop(copier, only.function, body)
                    .unwrap_or_else(|| copier.copy(self, body))
            });
        }
        let bit = flags - 1;
        let (low, high) = members.split_at(members.len().min(1 << bit));
        let low = self.choice(copier, merged, low, bit, span);
        if high.is_empty() {
            return low;
        }
        Term::If(
            span,
            [
                word(merged.flags[bit].symbol, span),
                self.choice(copier, merged, high, bit, span),
                low,
            ]
            .into(),
        )
    }

    /// A member that only tests and calls itself again does that in a loop of its own, so that no
    /// round has to choose a member.
    fn own_loop(&self, copier: &mut Copier, function: FunctionId, body: NodeId) -> Option<Term> {
        let Facts { program, bindings, .. } = *self.facts;
        let span = program[body].span;
        let Form::If { test, then, otherwise } = program[body].form else { return None };
        let again = [then, otherwise]
            .into_iter()
            .find(|&it| tail_callee(self.facts, it) == Some(function))?;
        let is_steady = |var| bindings.writes[var].is_empty() && !bindings.traits[var].is_captured;
        if !bindings.scopes.variables_of(function).all(is_steady) {
            return None;
        }
        let changed: Vec<_> = (self.facts.parameters(function).zip(program.arguments(again)))
            .filter(|&(var, &arg)| {
                !self.facts.is_word(arg) || self.facts.variable(arg) != Some(var)
            })
            .collect();
        // Every argument is worked out before any parameter changes.
        let (mut steps, mut moves) = (Vec::new(), Vec::new());
        for (index, &(var, &arg)) in changed.iter().enumerate() {
            let is_last = index + 1 == changed.len();
            let name = if is_last { copier.name(var) } else { copier.made_up(var) };
            steps.push(Term::Define(span, name, copier.copy(self, arg).into()));
            moves.extend(
                (!is_last)
                    .then(|| Term::Define(span, copier.name(var), word(name.symbol, span).into())),
            );
        }
        steps.extend(moves);
        let [stays, leaves] =
            [again == then, again != then].map(|it| Term::Leaf(span, Form::Boolean(it)));
        let test = Term::If(span, [copier.copy(self, test), stays, leaves].into());
        let exit = copier.copy(self, if again == then { otherwise } else { then });
        Some(Term::Do(span, vec![Term::While(span, [test, Term::Do(span, steps)].into()), exit]))
    }
}

impl Merged {
    /// `filler` gives a value for each slot that the member has no use for.
    fn call(
        &self,
        member: usize,
        args: Vec<Term>,
        span: Span,
        filler: impl Fn(&Name) -> Term,
    ) -> Term {
        let flags = (0..self.flags.len())
            .map(|bit| Term::Leaf(span, Form::Boolean(member >> bit & 1 == 1)));
        let fillers = self.slots[args.len()..].iter().map(filler);
        Term::Call(
            span,
            word(self.name.symbol, span).into(),
            flags.chain(args).chain(fillers).collect(),
        )
    }
}
