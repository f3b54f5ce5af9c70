//! Makes one function of a circle, which calls itself and so becomes a loop.
//!
//! It takes a *state* that says which member it is to be, and *slots* for that one's parameters. Each
//! member stays, as a function that just calls it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{circles, tail_callee};
use crate::egg::forms::{Form, FunctionId, Name, NodeId, Program, Symbol};
use crate::egg::optimize::copier::{Changes, Copier, StandIn, copy_program};
use crate::egg::optimize::{Definition, Facts};
use crate::source::Span;

/// Every call passes all the slots, and they take stack. Further arguments wait in *spares*, which
/// are variables beside the function.
const MOST_SLOTS: usize = 4;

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
    less: Symbol,
    /// Each member's place: in `dispatchers`, and then among its members.
    places: FxHashMap<FunctionId, (usize, usize)>,
}

pub fn pass<'t>(facts: &Facts<'_, 't>) -> Option<Program<'t>> {
    let circles = circles(facts);
    let mut places = FxHashMap::default();
    for (circle, members) in circles.iter().enumerate() {
        places.extend(members.iter().enumerate().map(|(index, it)| (it.function, (circle, index))));
    }
    (!circles.is_empty()).then(|| {
        copy_program(facts, |copier| {
            let less = copier.out.symbols().made_up("<");
            copier.out.symbols().less = Some(less);
            let dispatchers = circles.into_iter().map(|it| Dispatcher::new(facts, copier, it));
            Dispatching { facts, dispatchers: dispatchers.collect(), less, places }
        })
    })?
}

impl Changes for Dispatching<'_, '_> {
    fn rewrite(&self, copier: &mut Copier, node: NodeId) {
        let (program, span) = (self.facts.program, self.facts.program[node].span);
        if let Some(callee) = tail_callee(self.facts, node)
            && let Some(&(circle, member)) = self.places.get(&callee)
            && self.places.get(&program[node].function).is_some_and(|place| place.0 == circle)
        {
            let args = program.arguments(node);
            let dispatcher = &self.dispatchers[circle];
            dispatcher.call(copier, span, member, args.len(), |copier, index| {
                match args.get(index) {
                    Some(&arg) => copier.copy(self, arg),
                    None => copier.out.word(span, dispatcher.slots[index].symbol),
                }
            });
        } else if let Form::Define { value, .. } = program[node].form
            && let Form::Fun(function) = program[value].form
            && let Some(&(circle, member)) = self.places.get(&function)
        {
            let (dispatcher, names) = (&self.dispatchers[circle], copier.parameters(function));
            copier.steps(span, |copier| {
                if member == 0 {
                    self.define(copier, dispatcher, span);
                }
                copier.function(program[value].span, names.clone(), |copier| {
                    dispatcher.call(copier, span, member, names.len(), |copier, index| match names
                        .get(index)
                    {
                        Some(name) => copier.out.word(span, name.symbol),
                        None => copier.out.leaf(span, Form::Boolean(false)),
                    });
                });
                copier.out.define(span, copier.name(dispatcher.members[member].var));
            });
        } else {
            copier.copy_plainly(self, node);
        }
    }
}

impl Dispatching<'_, '_> {
    fn define(&self, copier: &mut Copier, dispatcher: &Dispatcher, span: Span) {
        for &spare in &dispatcher.spares {
            copier.out.leaf(span, Form::Boolean(false));
            copier.out.define(span, spare);
        }
        copier.function(span, [&[dispatcher.state][..], &dispatcher.slots].concat(), |copier| {
            self.choose(copier, dispatcher, 0..dispatcher.members.len(), span);
        });
        copier.out.define(span, dispatcher.name);
    }

    /// Chooses among some members by halving them.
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
        copier.out.word(span, self.less);
        copier.call(span, |copier| {
            copier.out.word(span, dispatcher.state.symbol);
            copier.out.leaf(span, Form::Count(middle as u32));
        });
        self.choose(copier, dispatcher, members.start..middle, span);
        self.choose(copier, dispatcher, middle..members.end, span);
        copier.out.branch(span);
    }

    fn body(&self, copier: &mut Copier, dispatcher: &Dispatcher, member: FunctionId, span: Span) {
        let parameters = self.facts.parameters(member);
        for (var, spare) in parameters.clone().skip(MOST_SLOTS).zip(&dispatcher.spares) {
            copier.out.word(span, spare.symbol);
            copier.out.define(span, copier.name(var));
        }
        let slots = dispatcher.slots.iter().map(|slot| StandIn::Symbol(slot.symbol));
        let body = self.facts.program.functions[member].body;
        copier.with(&parameters.zip(slots).collect::<Vec<_>>(), |copier| copier.copy(self, body));
    }
}

impl Dispatcher {
    fn new(facts: &Facts, copier: &mut Copier, members: Vec<Definition>) -> Self {
        let span = facts.program[members[0].define].span;
        let state = copier.made_up_as("state", span);
        let functions = members.iter().map(|it| it.function);
        let widest = functions.max_by_key(|&it| facts.program.parameters(it).len());
        let parameters = widest.into_iter().flat_map(|it| facts.parameters(it));
        let mut slots: Vec<Name> = parameters.map(|var| copier.made_up(var)).collect();
        let spares = slots.split_off(slots.len().min(MOST_SLOTS));
        Self { name: copier.made_up(members[0].var), members, state, slots, spares }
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
            copier.out.leaf(span, Form::Count(member as u32));
            for index in 0..self.slots.len() {
                match index + 1 == MOST_SLOTS && count > MOST_SLOTS {
                    true => copier
                        .steps(span, |copier| self.fill_spares(copier, span, count, &argument)),
                    false => argument(copier, index),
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
        for index in MOST_SLOTS - 1..count {
            let holder = copier.made_up_as("next", span);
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
