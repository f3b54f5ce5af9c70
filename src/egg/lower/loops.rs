//! Lowers `while`, as a `for` where it counts.
//!
//! A loop *counts* if its body ends in a *step* such as `i += 1`, on a variable that its test reads.
//! The `for` takes that step into its head, and also the *start* that gives the variable its first
//! value, if that can move there.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use swc_ecma_ast::Stmt;

use super::shape::Shapes;
use super::storage::Storage;
use super::{Analysis, Destination, Lowerer};
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Extent, Form, NodeId, Program};
use crate::egg::resolve::VarId;
use crate::js;

/// How many steps before a loop its start may stand.
const FARTHEST_START: usize = 8;

#[derive(Default)]
pub struct Loops {
    counters: FxHashMap<NodeId, Counter>,
    /// The starts and steps, which are not to be lowered where they stand.
    taken: FxHashSet<NodeId>,
}

#[derive(Clone, Copy)]
struct Counter {
    var: VarId,
    start: Option<NodeId>,
    step: NodeId,
}

impl Loops {
    pub fn has_taken(&self, program: &Program, node: NodeId) -> bool {
        matches!(program[node].form, Form::Define { .. } | Form::Set { .. })
            && self.taken.contains(&node)
    }
}

pub fn plan(analysis: Analysis, storage: &IndexVec<VarId, Storage>, shapes: &Shapes) -> Loops {
    let mut loops = Loops::default();
    for &node in &analysis.program.loops {
        if let Some((var, step)) = step(analysis, shapes, node) {
            let start = start(analysis, storage, shapes, node, var);
            loops.counters.insert(node, Counter { var, start, step });
            loops.taken.extend(start.into_iter().chain([step]));
        }
    }
    loops
}

fn step(
    Analysis { program, bindings, .. }: Analysis,
    shapes: &Shapes,
    node: NodeId,
) -> Option<(VarId, NodeId)> {
    let Form::While { test, body } = program[node].form else { return None };
    let step = program.last_step(body);
    let (Form::Define { value, .. } | Form::Set { value, .. }) = program[step].form else {
        return None;
    };
    let (Builtin::Add | Builtin::Subtract, &[old, amount]) =
        bindings.builtin_call(program, value)?
    else {
        return None;
    };
    let var = bindings.lookup(step).certain()?;
    // The head cannot see what the body declares.
    let is_outside = |it: VarId| !program.extent(node).has_any(&bindings.writes[it]);
    let counts = step != body
        && !shapes[test].needs_statements
        && !shapes[step].needs_statements
        && bindings.variable_read(program, old) == Some(var)
        && bindings
            .variable_read(program, amount)
            .map_or(program.literal_index(amount).is_some(), is_outside)
        && program.extent(test).has_any(&bindings.reads[var]);
    counts.then_some((var, step))
}

fn start(
    analysis: Analysis,
    storage: &IndexVec<VarId, Storage>,
    shapes: &Shapes,
    node: NodeId,
    var: VarId,
) -> Option<NodeId> {
    let Analysis { program, bindings, exposure, .. } = analysis;
    let Form::Do(steps) = program[program[node].parent].form else { return None };
    let steps = program.list(steps);
    let mut before = steps[..steps.binary_search(&node).ok()?].iter().rev().take(FARTHEST_START);
    let &start = before.find(|&&step| bindings.is_mentioned(var, program.extent(step)))?;
    let (Form::Define { value, .. } | Form::Set { value, .. }) = program[start].form else {
        return None;
    };

    let is_private = !bindings.traits[var].is_captured && !exposure.exports(&bindings.scopes[var]);
    let is_adjacent = start + 1 == program.extent(node).first;
    let can_move = is_adjacent || (is_private && program.literal_index(value).is_some());
    // A `let` in the head ends with the loop, and is a new variable in each round.
    let can_declare = || {
        let stretch = bindings.timeline.stretch_at(var, start);
        let after = stretch.map(|stretch| Extent { first: node + 1, last: stretch.region.last });
        storage[var] == Storage::AtDefine
            && is_private
            && after.is_some_and(|after| !bindings.is_mentioned(var, after))
    };
    let fits = !shapes[value].needs_statements
        && (!shapes[start].needs_statements
            || (bindings.timeline.is_opened_by(var, start) && can_declare()));
    (bindings.lookup(start).certain() == Some(var) && can_move && fits).then_some(start)
}

impl Lowerer<'_> {
    pub(super) fn while_loop(&mut self, node: NodeId, test: NodeId, body: NodeId) {
        let at = self.at(node);
        if self.shapes[test].needs_statements {
            let body = self.block(node, |this| {
                let is_done = this.failed_test(test);
                let exit = vec![js::break_statement(None)];
                this.blocks.push(js::if_statement(is_done, exit, Vec::new(), at));
                this.statement(body, &Destination::Discard);
            });
            return self.blocks.push(js::endless_loop(body, at));
        }
        let counter = self.loops.counters.get(&node).copied();
        let start = counter.and_then(|counter| self.start(counter.var, counter.start?));
        let test = self.test(test);
        let body = self.block(node, |this| this.statement(body, &Destination::Discard));
        let Some(Counter { var, step, .. }) = counter else {
            return self.blocks.push(js::while_loop(test, body, at));
        };
        let value = self.value(step - 1).expr;
        let step = self.store(self.name_of(var, self.name_span(step)), value, step - 1);
        self.blocks.push(js::for_loop(start, test, step, body, at));
    }

    /// A variable that does not fit the frame is declared before the loop after all.
    fn start(&mut self, var: VarId, start: NodeId) -> Option<Stmt> {
        let (name, value) = (self.name_of(var, self.name_span(start)), self.value(start - 1).expr);
        if !self.shapes[start].needs_statements {
            return Some(js::expression_statement(js::update(name, value)));
        }
        let has_room = self.blocks.has_room_for_local();
        self.count_local(var, &name);
        let mut declaration = Some(js::let_declaration(name, Some(value), self.at(start)));
        self.blocks.statements().extend(declaration.take_if(|_| !has_room));
        declaration
    }
}
