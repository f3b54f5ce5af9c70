//! Lets values flow from literals through variables and calls until nothing changes.
//!
//! This is a worklist algorithm that looks for a fixed point. Whatever has a new value goes on a list,
//! and passes that on when its turn comes: a node to its parent, a variable to its reads.
//!
//! It ends because values only ever grow, and each can grow only a few times. A variable has one value
//! for the whole program, and a function one for all of its callers.

mod arrays;
mod calls;
mod changes;
mod escapes;
mod methods;

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::equality::Guesses;
use super::initializers::{self, Initializers};
use super::objects::{Object, ObjectSet, ObjectSets};
use super::wrappers::{self, Wrapper};
use super::{Cause, Changes, Escape, Kinds, Uses, Value, Values, narrowing};
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::exposure::Exposure;
use crate::compiler::egg::forms::{
    Extent, Form, FunctionId, Literal, MAIN, NodeId, Program, Synthetic,
};
use crate::compiler::egg::resolve::{Bindings, Origin, VarId};
use crate::compiler::imports::Graph;

/// No number of this many digits is too large for a double.
const LONGEST_FINITE: usize = 308;

/// First assumes that the program keeps to itself, and starts again if that proves false.
pub fn infer(program: &Program, bindings: &Bindings, exposure: Exposure) -> Values {
    let solve = |reaches_host| solve(program, bindings, exposure, reaches_host);
    let has_host_code = program.graph.has_host_code();
    let mut way_to_host = None;
    if !bindings.is_open && !exposure.top_level_variables && !has_host_code {
        let hopeful = solve(false);
        if !hopeful.reaches_host {
            return hopeful;
        }
        way_to_host = hopeful.way_to_host;
    }
    Values { guesses: Guesses::new(program, bindings), way_to_host, ..solve(true) }
}

/// If the program turns out to reach the host although `reaches_host` is false, only the fields about
/// that are right.
fn solve(program: &Program, bindings: &Bindings, exposure: Exposure, reaches_host: bool) -> Values {
    let wrappers = wrappers::find(program, bindings);
    let makers = wrappers.iter().filter_map(|(&call, wrapper)| match *wrapper {
        Wrapper::Constructor { array } => Some((call, array)),
        Wrapper::Accessor { .. } => None,
    });
    let mut solver = Solver {
        program,
        bindings,
        exposure,
        has_passed_test: narrowing::find(program, bindings, &wrappers, reaches_host),
        sets: ObjectSets::new(makers.collect()),
        wrappers,
        nodes: index_vec![Value::default(); program.nodes.len()],
        variables: index_vec![Value::default(); bindings.scopes.variables.len()],
        functions: index_vec![Uses::default(); program.functions.len()],
        arrays: FxHashMap::default(),
        escaped_arrays: FxHashMap::default(),
        connected: FxHashMap::default(),
        grown: Vec::new(),
        grown_variables: VecDeque::new(),
        is_waiting: index_vec![false; bindings.scopes.variables.len()],
        escaped: Vec::new(),
        frontier: NodeId::new(0),
        reaches_host,
        way_to_host: None,
        initializers: initializers::find(program, bindings, exposure),
        sends_by_object: FxHashMap::default(),
        watching: FxHashSet::default(),
        woken_sends: Vec::new(),
    };
    solver.functions[MAIN].escape = exposure.value.then(|| Cause::Export.into());
    for var in bindings.scopes.top_variables() {
        let origin = bindings.scopes[var].origin;
        solver.grow_variable(var, top_value(origin, program.graph));
        if let (Origin::Builtin(builtin), &[read, ..]) = (origin, &bindings.reads[var])
            && builtin.is_from_host()
        {
            solver.reach_host(read);
        }
    }
    solver.settle();
    for node in program.nodes.indices() {
        if solver.way_to_host.is_some() && !reaches_host {
            break;
        }
        solver.frontier = node;
        let value = solver.own_value(node);
        solver.grow(node, value);
        // A function is settled while its nodes are still in the processor's cache.
        match program[node].form {
            Form::Fun(_) => solver.settle(),
            _ => solver.settle_nodes(),
        }
    }
    let Solver {
        mut nodes,
        mut sets,
        functions,
        arrays,
        escaped_arrays,
        way_to_host,
        initializers,
        ..
    } = solver;
    let reads_arrays = !arrays.is_empty();
    let changed = arrays.into_iter().filter_map(|(call, array)| Some((call, array.changes?)));
    let mut changed_arrays: FxHashMap<NodeId, Changes> = changed.collect();
    // Later stages need only know which code makes an array.
    let added = changed_arrays.values_mut().flat_map(|changes| &mut changes.added);
    for value in nodes.iter_mut().chain(added) {
        value.objects = sets.with_makers(value.objects);
    }
    Values {
        nodes,
        sets,
        functions,
        escaped_arrays,
        reaches_host: reaches_host || way_to_host.is_some(),
        way_to_host,
        reads_arrays,
        guesses: Guesses::default(),
        changed_arrays,
        initializers,
    }
}

fn literal_value(literal: Literal, text: &str) -> Value {
    Value::of(match literal {
        Literal::Number if text.len() > LONGEST_FINITE => Kinds::FINITE | Kinds::INFINITE,
        Literal::Number | Literal::Synthetic(Synthetic::Integer(_)) => Kinds::FINITE,
        Literal::String => Kinds::of_text(&text[1..text.len() - 1]),
        Literal::Synthetic(Synthetic::Builtin(builtin)) => return builtin_value(builtin),
    })
}

fn builtin_value(builtin: Builtin) -> Value {
    match builtin {
        Builtin::True => Value::of(Kinds::TRUE),
        Builtin::False => Value::of(Kinds::FALSE),
        Builtin::Document | Builtin::GlobalThis => Value::ANYTHING,
        _ => Value::function(Object::Builtin(builtin)),
    }
}

/// What a variable of the top scope starts with.
fn top_value(origin: Origin, graph: &Graph) -> Value {
    match origin {
        Origin::Builtin(builtin) => builtin_value(builtin),
        Origin::Undefined => Value::of(Kinds::UNDEFINED),
        Origin::Import(export) if graph.export(export).is_function => {
            Value::of(Kinds::FUNCTION | Kinds::UNTRACKED)
        }
        _ => Value::ANYTHING,
    }
}

struct Solver<'a> {
    program: &'a Program<'a>,
    bindings: &'a Bindings,
    exposure: Exposure,
    has_passed_test: IndexVec<NodeId, bool>,
    wrappers: FxHashMap<NodeId, Wrapper>,
    sets: ObjectSets,
    nodes: IndexVec<NodeId, Value>,
    variables: IndexVec<VarId, Value>,
    functions: IndexVec<FunctionId, Uses>,
    /// By the call that makes them, once something reads or changes them.
    arrays: FxHashMap<NodeId, arrays::Array<'a>>,
    initializers: Initializers,
    /// The `send`s that have looked at each object, as a list and as a set.
    sends_by_object: FxHashMap<Object, Vec<NodeId>>,
    watching: FxHashSet<(NodeId, Object)>,
    /// Those that have to look again.
    woken_sends: Vec<NodeId>,
    escaped_arrays: FxHashMap<NodeId, Escape>,
    /// For each call, the functions that already know it as a caller.
    connected: FxHashMap<NodeId, ObjectSet>,
    /// The first pass has got this far. Later words will fetch their values themselves.
    frontier: NodeId,
    /// Nodes whose parent has yet to see their new value.
    grown: Vec<NodeId>,
    /// Variables whose reads have yet to see theirs. They wait their turn, so that one with many
    /// writes tells its reads once rather than after each.
    grown_variables: VecDeque<VarId>,
    is_waiting: IndexVec<VarId, bool>,
    /// Objects whose escape has yet to take effect.
    escaped: Vec<(Object, Escape)>,
    /// Whether the program is taken to run JavaScript other than its own, which may redefine
    /// `valueOf`, add getters, and change the arrays that it gets.
    reaches_host: bool,
    /// The first thing found that can lead there, such as a read of the key "constructor".
    way_to_host: Option<NodeId>,
}

impl Solver<'_> {
    /// What a node yields when the first pass gets to it.
    fn own_value(&mut self, node: NodeId) -> Value {
        match self.program[node].form {
            Form::Literal(literal) => literal_value(literal, self.program.source_of(node)),
            Form::If { then, otherwise, .. } => self.join(self.nodes[then], self.nodes[otherwise]),
            Form::While { .. } => Value::of(Kinds::FALSE),
            Form::Do(items) if self.program.list(items).is_empty() => Value::of(Kinds::FALSE),
            Form::Fun(function) if function != MAIN => Value::function(Object::Function(function)),
            Form::Word(_) if self.reaches_repl(node) => Value::ANYTHING,
            Form::Word(_) => {
                let mut value = Value::default();
                for var in self.bindings.lookup(node).candidates() {
                    value = self.join(value, self.variables[var]);
                }
                value
            }
            Form::Call { callee, args } if let Some(builtin) = self.bindings.builtin(callee) => {
                self.apply_anew(node, builtin, self.program.list(args))
            }
            _ => Value::default(),
        }
    }

    fn reaches_repl(&self, node: NodeId) -> bool {
        self.bindings.is_open && self.bindings.lookup(node).sure.is_none()
    }

    fn settle_nodes(&mut self) {
        while let Some(node) = self.grown.pop() {
            self.pass_to_parent(node);
        }
    }

    fn settle(&mut self) {
        loop {
            self.settle_nodes();
            if let Some(var) = self.grown_variables.pop_front() {
                self.pass_to_reads(var);
            } else if let Some((object, escape)) = self.escaped.pop() {
                self.follow_escape(object, escape.indirectly());
            } else if !self.woken_sends.is_empty() {
                let mut sends = std::mem::take(&mut self.woken_sends);
                sends.sort_unstable();
                sends.dedup();
                for call in sends {
                    let result = self.send(call, self.program.arguments(call));
                    self.grow(call, result);
                }
            } else {
                return;
            }
        }
    }

    fn pass_to_parent(&mut self, node: NodeId) {
        let (program, value) = (self.program, self.nodes[node]);
        let parent = program[node].parent;
        match program[parent].form {
            Form::Do(steps) if program.list(steps).last() == Some(&node) => {
                self.grow(parent, value)
            }
            Form::If { test, .. } if node != test => self.grow(parent, value),
            Form::Define { .. } | Form::Set { .. } => {
                for var in self.bindings.lookup(parent).candidates() {
                    self.grow_variable(var, value);
                }
                if self.reaches_repl(parent) {
                    self.escape(value, Cause::Export);
                }
                self.grow(parent, value);
            }
            Form::Fun(function) => {
                self.wake_sends(Object::Function(function));
                if let Some(escape) = self.functions[function].escape {
                    self.escape(value, if function == MAIN { escape } else { escape.indirectly() });
                }
                for index in 0..self.functions[function].callers.len() {
                    self.return_to(self.functions[function].callers[index], value);
                }
            }
            Form::Call { callee, args } => {
                let args = program.list(args);
                match args.binary_search(&node) {
                    Ok(index) => self.pass_argument(parent, self.nodes[callee], args, index),
                    Err(_) => self.connect(parent, value, args), // The node is the operator.
                }
            }
            _ => {}
        }
    }

    /// Adds to what a node may yield.
    #[inline]
    fn grow(&mut self, node: NodeId, mut value: Value) {
        if self.has_passed_test[node] {
            value.kinds -= Kinds::FALSE;
        }
        let joined = self.join(self.nodes[node], value);
        if joined != self.nodes[node] {
            self.nodes[node] = joined;
            if !self.can_wait(node) {
                self.grown.push(node);
            }
        }
    }

    /// The first pass applies a builtin, or joins the branches of an `if`, once when it gets there.
    fn can_wait(&self, node: NodeId) -> bool {
        let parent = self.program[node].parent;
        parent > self.frontier
            && (matches!(self.program[parent].form, Form::If { .. })
                || self.bindings.builtin_call(self.program, parent).is_some())
    }

    fn grow_variable(&mut self, var: VarId, value: Value) {
        let joined = self.join(self.variables[var], value);
        if joined == self.variables[var] {
            return;
        }
        self.variables[var] = joined;
        if !self.is_waiting[var] {
            self.is_waiting[var] = true;
            self.grown_variables.push_back(var);
        }
    }

    fn pass_to_reads(&mut self, var: VarId) {
        self.is_waiting[var] = false;
        let value = self.variables[var];
        let passed = Extent { first: NodeId::new(0), last: self.frontier };
        for &read in passed.select(&self.bindings.reads[var]) {
            self.grow(read, value);
        }
        if self.exposure.exports(self.program, &self.bindings.scopes[var]) {
            self.escape(value, Cause::Export);
        }
    }

    /// A value that may be either of two.
    #[inline]
    fn join(&mut self, a: Value, b: Value) -> Value {
        let kinds = a.kinds | b.kinds;
        if a.objects == ObjectSet::EMPTY && b.objects == ObjectSet::EMPTY {
            return Value::of(kinds);
        }
        if !kinds.contains(Kinds::UNTRACKED)
            && let Some(objects) = self.sets.union(a.objects, b.objects)
        {
            return Value { kinds, objects };
        }
        // Losing track of an object means that its uses can no longer all be seen.
        self.escape(a, Cause::Crowd);
        self.escape(b, Cause::Crowd);
        Value::of(kinds | Kinds::UNTRACKED)
    }
}

#[cfg(test)]
mod tests;
