//! Works out which variable each word means. This is called name resolution.
//!
//! A scope gains a name only when a `define` runs, so one word can mean different variables at
//! different times. Every scope gets one variable for each name that it may define. At each use,
//! that variable is bound **surely**, **surely not** or **maybe**, and the search moves outward
//! until it meets one that surely is.
//!
//! ```text
//! do(define(x, 1),
//!    define(f, fun(c, do(
//!      print(x),                    # f's own x is surely not bound, so this is the outer one
//!      if(c, define(x, 2), false),
//!      print(x),                    # maybe: only the running program can tell
//!      define(x, 3),
//!      print(x)))))                 # surely f's own
//! ```

mod closures;
mod scopes;
mod timeline;

use std::cell::LazyCell;

use index_vec::{IndexVec, index_vec};

use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Extent, Form, FunctionId, MAIN, NodeId, Program};
use crate::compiler::egg::tables::Groups;
use crate::compiler::egg::tables::UnionFind;
use crate::compiler::source::Diagnostic;
use crate::compiler::source::limits;

use scopes::NodeVariables;
pub use scopes::{Origin, Scopes, VarId, Variable};
pub use timeline::{Stretch, Timeline};

/// What surrounds a program.
#[derive(Clone, Copy, PartialEq)]
pub enum Surroundings {
    /// The top scope of each file: the builtins, and what it imports.
    Closed,
    /// A REPL, whose top-level names live in a table that later entries can change.
    Open,
}

pub struct Bindings {
    pub scopes: Scopes,
    pub timeline: Timeline,
    /// The words that may read each variable, in order.
    pub reads: Groups<VarId, NodeId>,
    /// The `define`s and `set`s that may write each variable, in order.
    pub writes: Groups<VarId, NodeId>,
    pub traits: IndexVec<VarId, Traits>,
    /// Whether names that no scope has are looked up in a REPL's table, rather than being errors.
    pub is_open: bool,
    sure: NodeVariables,
    /// The builtin that each word is sure to name.
    builtins: IndexVec<NodeId, Option<Builtin>>,
    maybes: Groups<NodeId, VarId>,
}

/// What a word, a `define` or a `set` refers to.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    /// The variables to try first, innermost first.
    pub maybes: &'a [VarId],
    /// Where the search ends if none of those is bound.
    pub sure: Option<VarId>,
}

impl<'a> Lookup<'a> {
    pub fn candidates(self) -> impl Iterator<Item = VarId> + use<'a> {
        self.maybes.iter().copied().chain(self.sure)
    }

    /// The variable, if there is no doubt about it.
    pub fn certain(self) -> Option<VarId> {
        self.sure.filter(|_| self.maybes.is_empty())
    }
}

/// How a variable is used, over the whole program.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// A function inside its scope mentions it.
    pub is_captured: bool,
    /// Such a function may `set` it, so any call might change it.
    pub is_set_by_closure: bool,
    /// Some use cannot tell whether it is bound.
    pub is_maybe_bound: bool,
}

pub fn resolve(program: &Program, surroundings: Surroundings) -> Result<Bindings, Diagnostic> {
    let scopes = Scopes::new(program, surroundings);
    let timeline = Timeline::new(program, &scopes);
    let earliest_runs = LazyCell::new(|| closures::earliest_runs(program, &scopes, &timeline));

    let count = scopes.variables.len();
    let mut traits = index_vec![Traits::default(); count];
    for var in scopes.top_variables() {
        let is_live = matches!(scopes[var].origin, Origin::Import(export) if export.is_live);
        traits[var].is_set_by_closure = is_live;
    }
    let mut sure = NodeVariables::new(program);
    let mut builtins = IndexVec::with_capacity(program.nodes.len());
    let (mut reads, mut writes, mut maybes) = (Vec::new(), Vec::new(), Vec::new());

    // Each "maybe" is a test in the output. One for each word is harmless, so only the others count.
    let mut further_tests = 0;
    for (id, node) in program.nodes.iter_enumerated() {
        builtins.push(node.form.builtin());
        let tests_before = maybes.len();
        for (var, closure) in scopes.outward_from(program, id) {
            let certainty = match (node.form, scopes[var].origin, closure) {
                (Form::Define { .. }, ..) => Certainty::Surely,
                (_, Origin::Defined(_), None) => timeline.at(var, id),
                (_, Origin::Defined(_), Some(closure)) => {
                    let creation = program.functions[closure].node;
                    timeline.for_closure(var, creation, || earliest_runs[closure])
                }
                _ => Certainty::Surely,
            };
            if certainty == Certainty::SurelyNot {
                continue;
            }
            let is_read = matches!(node.form, Form::Word(_));
            if is_read {
                reads.push((var, id));
            } else {
                writes.push((var, id));
            }
            if scopes[var].origin.function() != Some(node.function) {
                traits[var].is_captured = true;
                traits[var].is_set_by_closure |= !is_read;
            }
            if certainty == Certainty::Surely {
                sure.set(id, Some(var));
                break;
            }
            traits[var].is_maybe_bound = true;
            maybes.push((id, var));
        }
        further_tests += (maybes.len() - tests_before).saturating_sub(1);
        if further_tests > limits::SCOPE_TESTS {
            return Err(limits::too_many_scope_tests(node.span));
        }
    }
    let mut bindings = Bindings {
        scopes,
        timeline,
        reads: Groups::new(count, reads),
        writes: Groups::new(count, writes),
        traits,
        is_open: surroundings == Surroundings::Open,
        sure,
        builtins,
        maybes: Groups::new(program.nodes.len(), maybes),
    };
    bindings.find_builtins();
    Ok(bindings)
}

/// Whether a variable is bound at some use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Certainty {
    Surely,
    Maybe,
    SurelyNot,
}

impl Bindings {
    pub fn lookup(&self, node: NodeId) -> Lookup<'_> {
        Lookup { maybes: &self.maybes[node], sure: self.sure.get(node) }
    }

    /// Notes the words that can only mean a builtin, which can then become an operator.
    fn find_builtins(&mut self) {
        for var in self.scopes.top_variables() {
            let builtin = self.fixed_builtin(var);
            for &read in &self.reads[var] {
                if self.maybes[read].is_empty() {
                    self.builtins[read] = builtin;
                }
            }
        }
    }

    /// If one word may mean either of two variables, they have to keep sharing a name. This gives each
    /// variable the outermost one that it shares its name with in that way.
    pub fn outermost_namesakes(&self, program: &Program) -> IndexVec<VarId, VarId> {
        let mut groups = UnionFind::new(self.scopes.variables.len());
        for node in program.nodes.indices() {
            let mut candidates = self.lookup(node).candidates();
            if let Some(first) = candidates.next() {
                candidates.for_each(|other| groups.union(first, other));
            }
        }
        groups.leaders()
    }

    /// The variables that a function's arguments go into, in order.
    pub fn parameters(
        &self,
        program: &Program,
        function: FunctionId,
    ) -> impl Iterator<Item = VarId> + Clone + use<> {
        self.scopes.variables_of(function).take(program.parameters(function).len())
    }

    /// Whether a word or a `set` is sure to find no variable.
    pub fn is_undefined(&self, node: NodeId) -> bool {
        !self.is_open && self.lookup(node).candidates().next().is_none()
    }

    /// The variable that a node reads, if the node is a word and there is no doubt.
    pub fn variable_read(&self, program: &Program, node: NodeId) -> Option<VarId> {
        match program[node].form {
            Form::Word(_) => self.lookup(node).certain(),
            _ => None,
        }
    }

    /// Whether a variable keeps the first value that it gets.
    pub fn is_constant(&self, var: VarId) -> bool {
        match (&self.writes[var], &self.timeline.stretches[var]) {
            // What is imported live is set from outside.
            ([], _) => !self.traits[var].is_set_by_closure,
            ([_], [stretch]) => !stretch.repeats,
            _ => false,
        }
    }

    /// Whether a variable of the top level is surely bound once the program has run.
    pub fn is_bound_at_end(&self, program: &Program, var: VarId) -> bool {
        let whole = program.extent(program.body(MAIN));
        self.timeline.stretches[var].last().is_some_and(|stretch| stretch.region == whole)
    }

    /// Whether a node in the extent may read or write the variable.
    pub fn is_mentioned(&self, var: VarId, extent: Extent) -> bool {
        extent.has_any(&self.reads[var]) || extent.has_any(&self.writes[var])
    }

    /// For each function, the outermost one but `ignored` whose variables it uses, or else itself.
    pub fn reach(
        &self,
        program: &Program,
        ignored: Option<FunctionId>,
    ) -> IndexVec<FunctionId, FunctionId> {
        // Outer functions have lower numbers.
        let mut reach: IndexVec<FunctionId, FunctionId> = program.functions.indices().collect();
        for (var, variable) in self.scopes.variables.iter_enumerated() {
            let Some(owner) = variable.origin.function() else { continue };
            if self.traits[var].is_captured && Some(owner) != ignored {
                for &node in self.reads[var].iter().chain(&self.writes[var]) {
                    let user = program[node].function;
                    reach[user] = reach[user].min(owner);
                }
            }
        }
        // A function also needs whatever the functions inside it use.
        for (id, function) in program.functions.iter_enumerated().rev() {
            reach[function.parent] = reach[function.parent].min(reach[id]);
        }
        reach
    }

    /// The builtin that a node is sure to apply, and its arguments.
    pub fn builtin_call<'p>(
        &self,
        program: &'p Program,
        node: NodeId,
    ) -> Option<(Builtin, &'p [NodeId])> {
        let Form::Call { callee, args } = program[node].form else { return None };
        Some((self.builtin(callee)?, program.list(args)))
    }

    /// The builtin that a variable always holds, because no `set` can reach it.
    pub fn fixed_builtin(&self, var: VarId) -> Option<Builtin> {
        match self.scopes[var].origin {
            // Its value is the host's, and is taken once, like that of an import.
            Origin::Builtin(builtin) if builtin.is_from_host() => None,
            Origin::Builtin(builtin) if self.writes[var].is_empty() => Some(builtin),
            _ => None,
        }
    }

    /// The builtin that a node is sure to name.
    pub fn builtin(&self, node: NodeId) -> Option<Builtin> {
        self.builtins[node]
    }

    /// The value of a node that is plain `true` or `false`.
    pub fn boolean(&self, node: NodeId) -> Option<bool> {
        match self.builtin(node) {
            Some(Builtin::True) => Some(true),
            Some(Builtin::False) => Some(false),
            _ => None,
        }
    }

    /// The value of a variable's `define`, if nothing else writes it.
    pub fn only_value(&self, program: &Program, var: VarId) -> Option<NodeId> {
        match (self.scopes[var].origin, &self.writes[var]) {
            (Origin::Defined(_), &[write])
                if let Form::Define { value, .. } = program[write].form =>
            {
                Some(value)
            }
            _ => None,
        }
    }

    /// The function that a variable always holds, because that value is a `fun`.
    pub fn known_function(&self, program: &Program, var: VarId) -> Option<FunctionId> {
        match program[self.only_value(program, var)?].form {
            Form::Fun(function) => Some(function),
            _ => None,
        }
    }
}
