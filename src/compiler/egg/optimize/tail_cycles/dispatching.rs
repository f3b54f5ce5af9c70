//! Makes one function of a cycle, which calls itself and so becomes a loop. The result is a state
//! machine, and the idea is a form of defunctionalisation.
//!
//! The new function takes a *state* that says which member it is to be, and *slots* for that one's
//! parameters. Each member stays, as a function that just calls it:
//!
//! ```text
//! define(both, fun(state, n,
//!   if(<(state, 1),
//!      if(==(n, 0), true, both(1, -(n, 1))),
//!      if(==(n, 0), false, both(0, -(n, 1)))))),
//! define(even?, fun(n, both(0, n))),
//! define(odd?, fun(n, both(1, n)))
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{cycles, tail_callee};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, FunctionId, Name, NodeId, Program, Synthetic};
use crate::compiler::egg::optimize::copier::{Changes, Copier, StandIn, copy_program};
use crate::compiler::egg::optimize::{Definition, Facts};
use crate::compiler::source::Span;

/// Every call passes all the slots, and they take stack. Further arguments wait in *spares*, which
/// are variables beside the function.
const MOST_PASSED_SLOTS: usize = 4;

struct Dispatcher {
    /// In order.
    members: Vec<Definition>,
    name: Name,
    state: Name,
    slots: Vec<Name>,
    spares: Vec<Name>,
}

struct Dispatching<'a, 't> {
    facts: &'a Facts<'a, 't>,
    dispatchers: Vec<Dispatcher>,
    places: FxHashMap<FunctionId, Place>,
}

/// Where a member is: in `dispatchers`, and then among the members there.
#[derive(Clone, Copy)]
struct Place {
    cycle: usize,
    member: usize,
}

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let cycles = cycles(facts);
    if cycles.is_empty() {
        return None;
    }
    let mut places = FxHashMap::default();
    for (cycle, members) in cycles.iter().enumerate() {
        for (member, definition) in members.iter().enumerate() {
            places.insert(definition.function, Place { cycle, member });
        }
    }
    copy_program(facts, |copier| {
        let dispatchers = cycles.into_iter().map(|members| Dispatcher::new(facts, copier, members));
        Dispatching { facts, dispatchers: dispatchers.collect(), places }
    })
}

impl Changes for Dispatching<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let program = self.facts.program;
        if let Some(callee) = tail_callee(self.facts, node)
            && let Some(&to) = self.places.get(&callee)
            && let Some(&from) = self.places.get(&program[node].function)
            && from.cycle == to.cycle
        {
            self.call_within_cycle(copier, node, to);
        } else if let Form::Define { value, .. } = program[node].form
            && let Form::Fun(function) = program[value].form
            && let Some(&place) = self.places.get(&function)
        {
            copier.steps(program[node].span, |copier| self.define_member(copier, place));
        } else {
            copier.copy_plainly(self, node);
        }
    }
}

impl Dispatching<'_, '_> {
    fn call_within_cycle(&self, copier: &mut Copier, call: NodeId, to: Place) {
        let program = self.facts.program;
        let (span, args) = (program[call].span, program.arguments(call));
        let dispatcher = &self.dispatchers[to.cycle];
        let argument = |copier: &mut Copier, index: usize| match args.get(index) {
            Some(&arg) => copier.copy(self, arg),
            // A slot that is left over stays as it is, which costs nothing in the loop.
            None => copier.out.word(span, dispatcher.slots[index].symbol),
        };
        dispatcher.call(copier, span, to.member, args.len(), argument);
    }

    /// Defines a member as a function that only calls the dispatcher. That is defined with the first.
    fn define_member(&self, copier: &mut Copier, Place { cycle, member }: Place) {
        let program = self.facts.program;
        let dispatcher = &self.dispatchers[cycle];
        let Definition { var, define, function } = dispatcher.members[member];
        let span = program[define].span;
        if member == 0 {
            self.define(copier, dispatcher, span);
        }
        let names = copier.parameters(function);
        let argument = |copier: &mut Copier, index: usize| match names.get(index) {
            Some(name) => copier.out.word(span, name.symbol),
            None => copier.literal(span, Synthetic::boolean(false)),
        };
        copier.function(program[program.written_value(define)].span, names.clone(), |copier| {
            dispatcher.call(copier, span, member, names.len(), argument);
        });
        copier.out.define(span, copier.name(var));
    }

    fn define(&self, copier: &mut Copier, dispatcher: &Dispatcher, span: Span) {
        for &spare in &dispatcher.spares {
            copier.literal(span, Synthetic::boolean(false));
            copier.out.define(span, spare);
        }
        let mut parameters = vec![dispatcher.state];
        parameters.extend(&dispatcher.slots);
        copier.function(span, parameters, |copier| {
            self.choose(copier, dispatcher, 0..dispatcher.members.len(), span);
        });
        copier.out.define(span, dispatcher.name);
    }

    /// Chooses among some members by a binary search on the state.
    fn choose(
        &self,
        copier: &mut Copier,
        dispatcher: &Dispatcher,
        members: Range<usize>,
        span: Span,
    ) {
        if members.len() == 1 {
            let member = dispatcher.members[members.start].function;
            return copier.steps(span, |copier| self.body(copier, dispatcher, member, span));
        }
        let middle = members.start.midpoint(members.end);
        copier.literal(span, Synthetic::Builtin(Builtin::Less));
        copier.call(span, |copier| {
            copier.out.word(span, dispatcher.state.symbol);
            copier.literal(span, Synthetic::Integer(middle as u32));
        });
        self.choose(copier, dispatcher, members.start..middle, span);
        self.choose(copier, dispatcher, middle..members.end, span);
        copier.out.branch(span);
    }

    fn body(&self, copier: &mut Copier, dispatcher: &Dispatcher, member: FunctionId, span: Span) {
        let parameters = self.facts.parameters(member);
        for (var, spare) in parameters.clone().skip(MOST_PASSED_SLOTS).zip(&dispatcher.spares) {
            copier.out.word(span, spare.symbol);
            copier.out.define(span, copier.name(var));
        }
        let slots = dispatcher.slots.iter().map(|slot| StandIn::Symbol(slot.symbol));
        let body = self.facts.program.body(member);
        copier.with(&parameters.zip(slots).collect::<Vec<_>>(), |copier| copier.copy(self, body));
    }
}

impl Dispatcher {
    fn new(facts: &Facts, copier: &mut Copier, members: Vec<Definition>) -> Self {
        let span = facts.program[members[0].define].span;
        let state = copier.new_name("state", span);
        let functions = members.iter().map(|member| member.function);
        let widest = functions.max_by_key(|&function| facts.program.parameters(function).len());
        let parameters = widest.into_iter().flat_map(|function| facts.parameters(function));
        let mut slots: Vec<Name> = parameters.map(|var| copier.new_name_like(var)).collect();
        let spares = slots.split_off(slots.len().min(MOST_PASSED_SLOTS));
        Self { name: copier.new_name_like(members[0].var), members, state, slots, spares }
    }

    /// Calls a member that has `count` parameters. `argument` builds each of those from its index,
    /// and something for any slot that is left over.
    fn call(
        &self,
        copier: &mut Copier,
        span: Span,
        member: usize,
        count: usize,
        argument: impl Fn(&mut Copier, usize),
    ) {
        copier.out.word(span, self.name.symbol);
        copier.call(span, |copier| {
            copier.literal(span, Synthetic::Integer(member as u32));
            for index in 0..self.slots.len() {
                if index + 1 == MOST_PASSED_SLOTS && count > MOST_PASSED_SLOTS {
                    copier.steps(span, |copier| self.fill_spares(copier, span, count, &argument))
                } else {
                    argument(copier, index)
                }
            }
        });
    }

    /// Yields the last slot's argument. Any argument may use the spares itself, so they change last.
    fn fill_spares(
        &self,
        copier: &mut Copier,
        span: Span,
        count: usize,
        argument: &impl Fn(&mut Copier, usize),
    ) {
        let mut holders = Vec::new();
        for index in MOST_PASSED_SLOTS - 1..count {
            let holder = copier.new_name("next", span);
            argument(copier, index);
            copier.out.define(span, holder);
            holders.push(holder.symbol);
        }
        for (&spare, &holder) in self.spares.iter().zip(&holders[1..]) {
            copier.out.word(span, holder);
            copier.out.set(span, spare);
        }
        copier.out.word(span, holders[0]);
    }
}
