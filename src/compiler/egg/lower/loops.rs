//! Lowers `while`, as a `for` where it counts.
//!
//! ```text
//! define(i, 0), while(<(i, 9), do(print(i), define(i, +(i, 1))))
//! ```
//!
//! ```js
//! for (let i = 0; i < 9; i++) {
//!   console.log(i);
//! }
//! ```
//!
//! A loop *counts* if its body ends in a *step* such as `i += 1`, on a variable that its test reads.
//! That is usually called an induction variable. The `for` takes the step into its head, and also the
//! *start* that gives the variable its first value, if that can move there.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use swc_ecma_ast::Stmt;

use super::expressions::Answer;
use super::shape::Shapes;
use super::storage::Storage;
use super::{Destination, Lowerer, Why};
use crate::compiler::egg::Analysis;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, Form, NodeId, Program};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::js;

/// How many steps before a loop its start may stand.
const FARTHEST_START: usize = 8;

#[derive(Default)]
pub struct Loops {
    counters: FxHashMap<NodeId, Counter>,
    /// The starts and steps, which are not to be lowered where they stand.
    taken: FxHashSet<NodeId>,
    /// The variables that serve only as counters, so that each loop declares one of its own.
    pub own_counters: FxHashSet<VarId>,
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

pub fn find(analysis: Analysis, storage: &IndexVec<VarId, Storage>, shapes: &Shapes) -> Loops {
    let finder = Finder { analysis, storage, shapes };
    let mut counting = Vec::new();
    let mut by_variable: FxHashMap<VarId, Vec<(NodeId, NodeId)>> = FxHashMap::default();
    for &node in &analysis.program.loops {
        if let Some((var, step)) = finder.step(node) {
            let start = finder.start(node, var);
            counting.push((node, Counter { var, start, step }));
            // A `define` that is for this one loop declares its variable anyway.
            if let Some(start) =
                start.filter(|&start| !finder.can_declare_in_head(node, start, var))
            {
                by_variable.entry(var).or_default().push((start, node));
            }
        }
    }

    let mut loops = Loops::default();
    let only_counting = by_variable.iter().filter(|&(&var, all)| finder.only_counts(var, all));
    loops.own_counters.extend(only_counting.map(|(&var, _)| var));
    for (node, mut counter) in counting {
        let Counter { var, step, .. } = counter;
        counter.start = counter.start.filter(|&start| {
            let only_assigns = !shapes[start].needs_statements;
            only_assigns
                || loops.own_counters.contains(&var)
                || finder.can_declare_in_head(node, start, var)
        });
        loops.counters.insert(node, counter);
        loops.taken.insert(step);
        loops.taken.extend(counter.start);
    }
    loops
}

struct Finder<'a> {
    analysis: Analysis<'a, 'a>,
    storage: &'a IndexVec<VarId, Storage>,
    shapes: &'a Shapes,
}

impl Finder<'_> {
    /// The variable that a loop counts with, and the write that steps it.
    fn step(&self, the_loop: NodeId) -> Option<(VarId, NodeId)> {
        let Analysis { program, bindings, .. } = self.analysis;
        let Form::While { test, body } = program[the_loop].form else { return None };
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
        let is_amount_fixed = match bindings.variable_read(program, amount) {
            Some(amount) => !program.extent(the_loop).has_any(&bindings.writes[amount]),
            None => program.literal_integer(amount).is_some(),
        };
        let counts = is_amount_fixed
            && bindings.variable_read(program, old) == Some(var)
            && program.extent(test).has_any(&bindings.reads[var]);
        let fits_head = !self.shapes[test].needs_statements && !self.shapes[step].needs_statements;
        // A loop that does nothing but step reads better as a `while`.
        (counts && fits_head && step != body).then_some((var, step))
    }

    /// The write that gives `var` its first value, if it can move into the loop's head.
    fn start(&self, the_loop: NodeId, var: VarId) -> Option<NodeId> {
        let Analysis { program, bindings, .. } = self.analysis;
        let start = self.last_mention_before(the_loop, var)?;
        let (Form::Define { value, .. } | Form::Set { value, .. }) = program[start].form else {
            return None;
        };
        if bindings.lookup(start).certain() != Some(var) || self.shapes[value].needs_statements {
            return None;
        }
        // Past other steps, only a literal can move, and only if those cannot see the variable.
        let can_move = program.extent(the_loop).directly_follows(start)
            || (self.is_private(var) && program.literal_integer(value).is_some());
        can_move.then_some(start)
    }

    /// Whether a variable is mentioned nowhere but in these starts and their loops, which are in order.
    fn only_counts(&self, var: VarId, loops: &[(NodeId, NodeId)]) -> bool {
        let Analysis { program, bindings, .. } = self.analysis;
        let mentions_in = |extent: Extent| {
            extent.select(&bindings.reads[var]).len() + extent.select(&bindings.writes[var]).len()
        };
        // A loop's `let` would hide the counter of a loop around it, and a `define` in it would hide its own.
        let are_apart = loops.windows(2).all(|pair| pair[0].1 < program.extent(pair[1].0).first);
        let declares = |&write: &NodeId| bindings.timeline.is_opened_by(var, write);
        let mut inside = 0;
        for &(start, the_loop) in loops {
            if mentions_in(program.extent(start)) > 1
                || program.extent(the_loop).select(&bindings.writes[var]).iter().any(declares)
            {
                return false;
            }
            inside += 1 + mentions_in(program.extent(the_loop));
        }
        matches!(self.storage[var], Storage::AtDefine | Storage::Hoisted)
            && self.is_private(var)
            && are_apart
            && inside == bindings.reads[var].len() + bindings.writes[var].len()
    }

    /// Of the few steps before a loop in its `do`, the last one that mentions `var`.
    fn last_mention_before(&self, the_loop: NodeId, var: VarId) -> Option<NodeId> {
        let Analysis { program, bindings, .. } = self.analysis;
        let Form::Do(steps) = program[program[the_loop].parent].form else { return None };
        let steps = program.list(steps);
        let before = &steps[..steps.binary_search(&the_loop).ok()?];
        let mut nearest = before.iter().copied().rev().take(FARTHEST_START);
        nearest.find(|&step| bindings.is_mentioned(var, program.extent(step)))
    }

    /// A `let` in the head ends with the loop, and is a new variable in each round.
    fn can_declare_in_head(&self, the_loop: NodeId, start: NodeId, var: VarId) -> bool {
        let bindings = self.analysis.bindings;
        let Some(stretch) = bindings.timeline.stretch_at(var, start) else { return false };
        stretch.opening == start
            && self.storage[var] == Storage::AtDefine
            && self.is_private(var)
            && !bindings.is_mentioned(var, Extent::after(the_loop, stretch.region.last))
    }

    /// Whether only its own function can see the variable.
    fn is_private(&self, var: VarId) -> bool {
        !self.analysis.bindings.traits[var].is_captured && !self.analysis.is_exported(var)
    }
}

impl Lowerer<'_> {
    pub(super) fn while_loop(&mut self, node: NodeId, test: NodeId, body: NodeId) {
        let at = self.at(node);
        if self.shapes[test].needs_statements {
            let body = self.block(node, |this| {
                let is_done = this.failed_test(test, Answer::Truthy);
                let exit = vec![js::break_statement(None)];
                this.blocks.push(js::if_statement(is_done, exit, Vec::new(), at));
                this.statement(body, &Destination::Discard);
            });
            let at = self.because(Why::LoopWithBreak, at);
            return self.blocks.push(js::endless_loop(body, at));
        }
        let counter = self.loops.counters.get(&node).copied();
        let start = counter.and_then(|counter| self.start(counter.var, counter.start?));
        let test = self.test(test);
        let body = self.block(node, |this| this.statement(body, &Destination::Discard));
        let Some(Counter { var, step, .. }) = counter else {
            return self.blocks.push(js::while_loop(test, body, at));
        };
        let sum = self.program.written_value(step);
        let value = self.value(sum).expr;
        // V8 stops for the step at its operator, and takes a breakpoint before that for one in the body.
        let step = self.store(self.name_of(var, at), value, sum);
        // A breakpoint goes to the first code for its line. For the `while`, that has to be the test.
        let first = counter.and_then(|counter| counter.start).filter(|_| start.is_some());
        self.blocks.push(js::for_loop(start, test, step, body, self.at(first.unwrap_or(node))));
    }

    /// The first part of the head. A variable that does not fit the frame is declared before the loop after all.
    fn start(&mut self, var: VarId, start: NodeId) -> Option<Stmt> {
        let name = self.name_of(var, self.name_span(start));
        let value = self.value(self.program.written_value(start)).expr;
        let is_own = self.loops.own_counters.contains(&var);
        if !is_own && !self.shapes[start].needs_statements {
            return Some(js::expression_statement(js::update(name, value)));
        }
        // V8 uses one place on the stack for the counters of loops that follow each other.
        let has_room = is_own || self.blocks.has_room_for_local();
        if !is_own {
            self.count_local(var, &name);
        }
        let declaration = js::let_declaration(
            name,
            Some(value),
            self.because(Why::Declaration(var), self.at(start)),
        );
        if has_room {
            return Some(declaration);
        }
        self.blocks.push(declaration);
        None
    }
}
