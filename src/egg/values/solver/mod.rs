//! Lets values flow from literals through variables and calls until nothing changes.
//!
//! Values only ever grow, and each can grow only a few times. A variable has one value for the
//! whole program, and a function one for all of its callers.

mod arrays;
mod calls;
mod escapes;

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::equality::Watch;
use super::objects::{Set, Sets, Thing};
use super::{Kinds, Uses, Value, Values, narrowing};
use crate::egg::builtins::Builtin;
use crate::egg::exposure::Exposure;
use crate::egg::forms::{Extent, Form, FunctionId, MAIN, NodeId, Program};
use crate::egg::resolve::{Bindings, Origin, VarId};
use crate::js::HostModule;

/// No number of this many digits is too large for a double.
const LONGEST_FINITE: usize = 308;

/// First assumes that the program keeps to itself, and starts again if that proves false.
pub fn infer(
    program: &Program,
    bindings: &Bindings,
    imports: &[HostModule],
    exposure: Exposure,
) -> Values {
    let is_open = bindings.is_open || exposure.top_level_variables || !imports.is_empty();
    let attempt = |reaches_host| solve(program, bindings, imports, exposure, reaches_host);
    let (first, ways_out) = attempt(is_open);
    if is_open || (ways_out.keys.is_empty() && !ways_out.has_unseen) {
        return first;
    }
    let keys = (!ways_out.has_unseen).then_some(ways_out.keys);
    let watch = keys.map(|keys| Watch::new(program, bindings, &first, keys)).unwrap_or_default();
    drop(first);
    Values { watch, ..attempt(true).0 }
}

/// How a program may reach the host.
#[derive(Default)]
struct WaysOut {
    /// The keys of `element` that may be strings.
    keys: FxHashSet<NodeId>,
    /// `element` itself has escaped, and so may be called anywhere.
    has_unseen: bool,
}

fn solve(
    program: &Program,
    bindings: &Bindings,
    imports: &[HostModule],
    exposure: Exposure,
    reaches_host: bool,
) -> (Values, WaysOut) {
    let mut solver = Solver {
        program,
        bindings,
        exposure,
        has_passed_test: narrowing::find(program, bindings),
        sets: Sets::default(),
        nodes: index_vec![Value::default(); program.nodes.len()],
        variables: index_vec![Value::default(); bindings.scopes.variables.len()],
        functions: index_vec![Uses::default(); program.functions.len()],
        arrays: FxHashMap::default(),
        escaped_arrays: FxHashSet::default(),
        connected: FxHashMap::default(),
        grown: Vec::new(),
        grown_variables: VecDeque::new(),
        is_waiting: index_vec![false; bindings.scopes.variables.len()],
        escaped: Vec::new(),
        frontier: NodeId::new(0),
        reaches_host,
        ways_out: WaysOut::default(),
    };
    solver.functions[MAIN].escapes = exposure.value;
    for var in bindings.scopes.top_variables() {
        solver.grow_variable(var, top_value(bindings.scopes[var].origin, imports));
    }
    solver.settle();
    for node in program.nodes.indices() {
        solver.frontier = node;
        let value = solver.own_value(node);
        solver.grow(node, value);
        // A function is settled while its nodes are still in the processor's cache.
        match program[node].form {
            Form::Fun(_) => solver.settle(),
            _ => solver.settle_nodes(),
        }
    }
    let Solver { nodes, sets, functions, arrays, escaped_arrays, ways_out, .. } = solver;
    let (watch, reads_arrays) = (Watch::default(), !arrays.is_empty());
    (Values { nodes, sets, functions, escaped_arrays, reaches_host, reads_arrays, watch }, ways_out)
}

fn top_value(origin: Origin, imports: &[HostModule]) -> Value {
    match origin {
        Origin::Builtin(Builtin::True) => Value::of(Kinds::TRUE),
        Origin::Builtin(Builtin::False) => Value::of(Kinds::FALSE),
        Origin::Builtin(builtin) => Value::function(Thing::Builtin(builtin)),
        Origin::Import { module, export }
            if imports[module as usize].exports[export as usize].is_function =>
        {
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
    sets: Sets,
    nodes: IndexVec<NodeId, Value>,
    variables: IndexVec<VarId, Value>,
    functions: IndexVec<FunctionId, Uses>,
    /// By the call that makes them, once something reads them.
    arrays: FxHashMap<NodeId, arrays::Array>,
    escaped_arrays: FxHashSet<NodeId>,
    /// For each call, the functions that already know it as a caller.
    connected: FxHashMap<NodeId, Set>,
    /// The first pass has got this far. Later words will fetch their values themselves.
    frontier: NodeId,
    /// Nodes whose parent has yet to see their new value.
    grown: Vec<NodeId>,
    /// Variables whose reads have yet to see theirs. They wait their turn, so that one with many
    /// writes tells its reads once rather than after each.
    grown_variables: VecDeque<VarId>,
    is_waiting: IndexVec<VarId, bool>,
    /// Things whose escape has yet to take effect.
    escaped: Vec<Thing>,
    /// Whether the program is taken to run JavaScript other than its own, which may redefine
    /// `valueOf`, add getters, and change the arrays that it gets.
    reaches_host: bool,
    ways_out: WaysOut,
}

impl Solver<'_> {
    /// What a node yields when the first pass gets to it.
    fn own_value(&mut self, node: NodeId) -> Value {
        match self.program[node].form {
            Form::Number if self.program.source_of(node).len() > LONGEST_FINITE => {
                Value::of(Kinds::FINITE | Kinds::INFINITE)
            }
            Form::Number | Form::Count(_) => Value::of(Kinds::FINITE),
            Form::Boolean(true) => Value::of(Kinds::TRUE),
            Form::String if self.program.source_of(node).contains(',') => {
                Value::of(Kinds::ANY_STRING)
            }
            Form::String => Value::of(Kinds::PLAIN_STRING),
            Form::While { .. } | Form::Boolean(false) => Value::of(Kinds::FALSE),
            Form::Do(items) if self.program.list(items).is_empty() => Value::of(Kinds::FALSE),
            Form::Fun(function) if function != MAIN => Value::function(Thing::Function(function)),
            Form::Word(_) if self.reaches_repl(node) => Value::ANYTHING,
            Form::Word(_) => {
                let candidates = self.bindings.lookup(node).candidates();
                candidates
                    .fold(Value::default(), |value, var| self.join(value, self.variables[var]))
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
            } else if let Some(thing) = self.escaped.pop() {
                self.let_go(thing);
            } else {
                return;
            }
        }
    }

    fn pass_to_parent(&mut self, node: NodeId) {
        let (program, value) = (self.program, self.nodes[node]);
        let parent = program[node].parent;
        match program[parent].form {
            Form::Do(_) if node + 1 == parent => self.grow(parent, value),
            Form::If { test, .. } if node != test => self.grow(parent, value),
            Form::Define { .. } | Form::Set { .. } => {
                for var in self.bindings.lookup(parent).candidates() {
                    self.grow_variable(var, value);
                }
                if self.reaches_repl(parent) {
                    self.escape(value);
                }
                self.grow(parent, value);
            }
            Form::Fun(function) => {
                if self.functions[function].escapes {
                    self.escape(value);
                }
                for index in 0..self.functions[function].callers.len() {
                    self.grow(self.functions[function].callers[index], value);
                }
            }
            Form::Call { callee, args } => {
                let args = program.list(args);
                match args.binary_search(&node) {
                    Ok(index) => self.pass_argument(parent, self.nodes[callee], args, index),
                    Err(_) => self.connect(parent, value, args),
                }
            }
            _ => {}
        }
    }

    #[inline]
    fn grow(&mut self, node: NodeId, mut value: Value) {
        if self.has_passed_test[node] {
            value.kinds -= Kinds::FALSE;
        }
        let joined = self.join(self.nodes[node], value);
        if std::mem::replace(&mut self.nodes[node], joined) != joined && !self.can_wait(node) {
            self.grown.push(node);
        }
    }

    /// The first pass applies a builtin once, when it gets to the call.
    fn can_wait(&self, node: NodeId) -> bool {
        let parent = self.program[node].parent;
        parent > self.frontier
            && matches!(self.program[parent].form, Form::Call { callee, .. } if self.bindings.builtin(callee).is_some())
    }

    fn grow_variable(&mut self, var: VarId, value: Value) {
        let joined = self.join(self.variables[var], value);
        if std::mem::replace(&mut self.variables[var], joined) != joined
            && !std::mem::replace(&mut self.is_waiting[var], true)
        {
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
        if self.exposure.exports(&self.bindings.scopes[var]) {
            self.escape(value);
        }
    }

    #[inline]
    fn join(&mut self, a: Value, b: Value) -> Value {
        let kinds = a.kinds | b.kinds;
        if a.things == Set::EMPTY && b.things == Set::EMPTY {
            return Value::of(kinds);
        }
        if !kinds.contains(Kinds::UNTRACKED)
            && let Some(things) = self.sets.union(a.things, b.things)
        {
            return Value { kinds, things };
        }
        // Losing track of a thing means that its uses can no longer all be seen.
        self.escape(a);
        self.escape(b);
        Value::of(kinds | Kinds::UNTRACKED)
    }
}
