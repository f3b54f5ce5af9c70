//! Gives each scope its variables, and finds the innermost one that each word could mean.

use std::num::NonZeroU32;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::Surroundings;
use crate::compiler::egg::builtins::Builtin;
use crate::compiler::egg::forms::{Form, FunctionId, MAIN, Meaning, Name, NodeId, Program, Symbol};
use crate::compiler::egg::tables::Groups;
use crate::compiler::imports::ExportId;

index_vec::define_index_type! { pub struct VarId = u32; }

/// A variable or none for each node, in half the room that `Option<VarId>` takes. Each is stored
/// as its number plus one, which leaves zero to mean "none".
pub struct NodeVariables(IndexVec<NodeId, Option<NonZeroU32>>);

impl NodeVariables {
    pub fn new(program: &Program) -> Self {
        Self(index_vec![None; program.nodes.len()])
    }

    pub fn get(&self, node: NodeId) -> Option<VarId> {
        self.0[node].map(|number| VarId::from_raw_unchecked(number.get() - 1))
    }

    pub fn set(&mut self, node: NodeId, var: Option<VarId>) {
        self.0[node] = var.and_then(|var| NonZeroU32::new(var.raw() + 1));
    }
}

pub struct Variable {
    /// Its first mention. Variables of the top scope have none, and start where their file does.
    pub name: Name,
    pub origin: Origin,
    /// The next variable of the same name, further out.
    outer: Option<VarId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Builtin(Builtin),
    /// A value that comes from JavaScript.
    Import(ExportId),
    /// It only ever holds `undefined`.
    Undefined,
    /// One file's name for this variable of another file. Every search passes on to that variable.
    Alias(VarId),
    Parameter(FunctionId),
    /// Unbound until a `define` runs.
    Defined(FunctionId),
}

impl Origin {
    /// The function whose scope has the variable, unless that is the top scope.
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Self::Parameter(function) | Self::Defined(function) => Some(function),
            Self::Builtin(_) | Self::Import(_) | Self::Undefined | Self::Alias(_) => None,
        }
    }
}

pub struct Scopes {
    /// Those of the top scope come first. It has only the names that the program mentions.
    pub variables: IndexVec<VarId, Variable>,
    ranges: IndexVec<FunctionId, Range<usize>>,
    innermost: NodeVariables,
    /// The closures made directly in each function, in order.
    closures: Groups<FunctionId, FunctionId>,
}

impl Scopes {
    pub fn new(program: &Program, surroundings: Surroundings) -> Self {
        let closures = program.functions.iter_enumerated().skip(1);
        let closures = closures.map(|(id, function)| (function.parent, id)).collect();
        let mut builder = Builder {
            scopes: Self {
                closures: Groups::new(program.functions.len(), closures),
                variables: IndexVec::new(),
                ranges: index_vec![0..0; program.functions.len()],
                innermost: NodeVariables::new(program),
            },
            visible: index_vec![None; program.symbols.len()],
        };
        if surroundings == Surroundings::Closed {
            builder.add_top_scope(program);
        }
        let defines = defines_by_function(program, surroundings);

        // Going backwards meets each `fun` before its body, and leaves it at a node of its parent.
        let mut current = MAIN;
        for (id, node) in program.nodes.iter_enumerated().rev() {
            while current != node.function {
                builder.leave(current);
                current = program.functions[current].parent;
            }
            if let Form::Fun(function) = node.form {
                builder.enter(function, program.parameters(function), &defines[function]);
                if function == MAIN && surroundings == Surroundings::Closed {
                    builder.aim_aliases(program);
                }
                current = function;
            } else if let Some(name) = program.name(id) {
                builder.scopes.innermost.set(id, builder.visible[name.symbol]);
            }
        }
        builder.scopes
    }

    /// A function's variables: its parameters in order, then the names that it defines.
    pub fn variables_of(
        &self,
        function: FunctionId,
    ) -> impl Iterator<Item = VarId> + Clone + use<> {
        self.ranges[function].clone().map(VarId::new)
    }

    pub fn top_variables(&self) -> impl Iterator<Item = VarId> + Clone + use<> {
        (0..self.ranges[MAIN].start).map(VarId::new)
    }

    /// The variables that one file defines at its top level.
    pub fn top_level_of(
        &self,
        program: &Program,
        file: usize,
    ) -> impl Iterator<Item = VarId> + Clone + use<> {
        let all = self.ranges[MAIN].clone();
        let variables = &self.variables.raw[all.clone()];
        let count_before =
            |file| variables.partition_point(|it| program.file_at(it.name.start) < file);
        (all.start + count_before(file)..all.start + count_before(file + 1)).map(VarId::new)
    }

    pub fn parameter(&self, function: FunctionId, index: usize) -> VarId {
        VarId::new(self.ranges[function].start + index)
    }

    /// The innermost variable with the node's name, bound or not.
    pub fn innermost(&self, node: NodeId) -> Option<VarId> {
        self.innermost.get(node).map(|var| self.behind_alias(var))
    }

    /// The variable that this one hides.
    pub fn outer(&self, var: VarId) -> Option<VarId> {
        self[var].outer.map(|outer| self.behind_alias(outer))
    }

    fn behind_alias(&self, var: VarId) -> VarId {
        match self[var].origin {
            Origin::Alias(shared) => shared,
            _ => var,
        }
    }

    /// Every variable with the node's name, innermost first. One that belongs to an enclosing
    /// function comes with the closure, made directly in that function, that holds the node.
    pub fn outward_from(
        &self,
        program: &Program,
        node: NodeId,
    ) -> impl Iterator<Item = (VarId, Option<FunctionId>)> {
        let function = program[node].function;
        let variables = std::iter::successors(self.innermost.get(node), |&var| self[var].outer);
        variables.map(|var| self.behind_alias(var)).map(move |var| {
            match self[var].origin.function() {
                Some(owner) if owner != function => {
                    (var, Some(self.closure_around(function, owner)))
                }
                _ => (var, None),
            }
        })
    }

    /// Of the closures that are made directly in `outer`, the one that is or holds `inner`.
    fn closure_around(&self, inner: FunctionId, outer: FunctionId) -> FunctionId {
        // A function's number is followed by those of the functions inside it.
        let closures = &self.closures[outer];
        closures[closures.partition_point(|&closure| closure <= inner) - 1]
    }
}

impl std::ops::Index<VarId> for Scopes {
    type Output = Variable;

    fn index(&self, var: VarId) -> &Variable {
        &self.variables[var]
    }
}

fn defines_by_function(program: &Program, surroundings: Surroundings) -> Groups<FunctionId, Name> {
    let is_open = surroundings == Surroundings::Open;
    let mut defines = Vec::new();
    for &write in &program.writes {
        let function = program[write].function;
        // A REPL keeps its top-level names in a table, and not in variables.
        if let Form::Define { name, .. } = program[write].form
            && !(is_open && function == MAIN)
        {
            defines.push((function, name));
        }
    }
    Groups::new(program.functions.len(), defines)
}

struct Builder {
    scopes: Scopes,
    /// The innermost variable of each name, in the function that the walk is in.
    visible: IndexVec<Symbol, Option<VarId>>,
}

impl Builder {
    /// Each entry of the top scope becomes the variable of the same number.
    fn add_top_scope(&mut self, program: &Program) {
        for &(name, meaning) in &program.symbols.top_scope {
            let origin = match meaning {
                Meaning::Builtin(builtin) => Origin::Builtin(builtin),
                Meaning::Export(export) => Origin::Import(export),
                // The variable that an alias is for does not exist yet.
                Meaning::Undefined | Meaning::SameAs(_) => Origin::Undefined,
            };
            let outer = self.visible[name.symbol];
            self.visible[name.symbol] =
                Some(self.scopes.variables.push(Variable { name, origin, outer }));
        }
    }

    /// Call this once the variables of the top level are visible.
    fn aim_aliases(&mut self, program: &Program) {
        for (variable, &(_, meaning)) in
            self.scopes.variables.iter_mut().zip(&program.symbols.top_scope)
        {
            if let Meaning::SameAs(symbol) = meaning
                && let Some(shared) = self.visible[symbol]
            {
                variable.origin = Origin::Alias(shared);
            }
        }
    }

    fn enter(&mut self, function: FunctionId, parameters: &[Name], defines: &[Name]) {
        let first = self.scopes.variables.len();
        for &name in parameters {
            self.add(name, Origin::Parameter(function));
        }
        for &name in defines {
            let is_own_already = self.visible[name.symbol].is_some_and(|var| var.index() >= first);
            if !is_own_already {
                self.add(name, Origin::Defined(function));
            }
        }
        self.scopes.ranges[function] = first..self.scopes.variables.len();
    }

    fn leave(&mut self, function: FunctionId) {
        let variables = &self.scopes.variables.raw[self.scopes.ranges[function].clone()];
        for variable in variables.iter().rev() {
            self.visible[variable.name.symbol] = variable.outer;
        }
    }

    fn add(&mut self, name: Name, origin: Origin) {
        // A repeated parameter replaces the earlier one, which nothing can then reach.
        let outer = match self.visible[name.symbol] {
            Some(twin) if self.scopes[twin].origin == origin => self.scopes[twin].outer,
            outer => outer,
        };
        let var = self.scopes.variables.push(Variable { name, origin, outer });
        self.visible[name.symbol] = Some(var);
    }
}
