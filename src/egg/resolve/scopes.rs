//! Gives each scope its variables, and finds the innermost one that each word could mean.

use std::num::NonZeroU32;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::Surroundings;
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, FunctionId, MAIN, Name, NodeId, Program, Symbol, Symbols};
use crate::egg::tables::Groups;

index_vec::define_index_type! { pub struct VarId = u32; }

/// A variable or none for each node, in half the room that `Option<VarId>` takes.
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
    /// Its first mention. Variables of the top scope have none, and start at 0.
    pub name: Name,
    pub origin: Origin,
    /// The next variable of the same name, further out.
    pub outer: Option<VarId>,
    /// `-O` has added it, so no module exports it.
    pub is_made_up: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Builtin(Builtin),
    /// An export of a host module, by position.
    Import {
        module: u32,
        export: u32,
    },
    Parameter(FunctionId),
    /// Unbound until a `define` runs.
    Defined(FunctionId),
}

impl Origin {
    /// The function whose scope has the variable, unless that is the top scope.
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Self::Parameter(function) | Self::Defined(function) => Some(function),
            Self::Builtin(_) | Self::Import { .. } => None,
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
            symbols: &program.symbols,
            visible: index_vec![None; program.symbols.len()],
        };
        builder.add_top_scope(program, surroundings);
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

    pub fn parameter(&self, function: FunctionId, index: usize) -> VarId {
        VarId::new(self.ranges[function].start + index)
    }

    /// The innermost variable with the node's name, bound or not.
    pub fn innermost(&self, node: NodeId) -> Option<VarId> {
        self.innermost.get(node)
    }

    /// Every variable with the node's name, innermost first. One that belongs to an enclosing
    /// function comes with the closure, made directly in that function, that holds the node.
    pub fn outward_from(
        &self,
        program: &Program,
        node: NodeId,
    ) -> impl Iterator<Item = (VarId, Option<FunctionId>)> {
        let function = program[node].function;
        std::iter::successors(self.innermost.get(node), |&var| self[var].outer).map(move |var| {
            // A function's number is followed by those of the functions inside it.
            let closure =
                self[var].origin.function().filter(|&owner| owner != function).map(|owner| {
                    let closures = &self.closures[owner];
                    closures[closures.partition_point(|&closure| closure <= function) - 1]
                });
            (var, closure)
        })
    }
}

impl std::ops::Index<VarId> for Scopes {
    type Output = Variable;

    fn index(&self, var: VarId) -> &Variable {
        &self.variables[var]
    }
}

fn defines_by_function(program: &Program, surroundings: Surroundings) -> Groups<FunctionId, Name> {
    let is_open = matches!(surroundings, Surroundings::Open);
    let defines =
        program.writes.iter().map(|&write| &program[write]).filter_map(|node| match node.form {
            Form::Define { name, .. } if !(is_open && node.function == MAIN) => {
                Some((node.function, name))
            }
            _ => None,
        });
    Groups::new(program.functions.len(), defines.collect())
}

struct Builder<'a> {
    symbols: &'a Symbols<'a>,
    scopes: Scopes,
    visible: IndexVec<Symbol, Option<VarId>>,
}

impl Builder<'_> {
    fn add_top_scope(&mut self, program: &Program, surroundings: Surroundings) {
        let Surroundings::Closed(modules) = surroundings else { return };
        let builtins = Builtin::ALL.map(|(builtin, word)| (word, Origin::Builtin(builtin)));
        let imports = (0..).zip(modules).flat_map(|(module, host)| {
            let exports = (0..).zip(&host.exports);
            exports.map(move |(export, item)| (&*item.name, Origin::Import { module, export }))
        });
        for (word, origin) in builtins.into_iter().chain(imports) {
            let Some(symbol) = program.symbols.get(word) else { continue };
            match self.visible[symbol] {
                Some(replaced) => self.scopes.variables[replaced].origin = origin,
                None => self.add(Name { symbol, start: 0 }, origin),
            }
        }
        if let Some(symbol) = program.symbols.less {
            self.add(Name { symbol, start: 0 }, Origin::Builtin(Builtin::Less));
        }
    }

    fn enter(&mut self, function: FunctionId, parameters: &[Name], defines: &[Name]) {
        let first = self.scopes.variables.len();
        for &name in parameters {
            self.add(name, Origin::Parameter(function));
        }
        for &name in defines {
            if self.visible[name.symbol].is_none_or(|var| var.index() < first) {
                self.add(name, Origin::Defined(function));
            }
        }
        self.scopes.ranges[function] = first..self.scopes.variables.len();
    }

    fn leave(&mut self, function: FunctionId) {
        for variable in self.scopes.variables.raw[self.scopes.ranges[function].clone()].iter().rev()
        {
            self.visible[variable.name.symbol] = variable.outer;
        }
    }

    fn add(&mut self, name: Name, origin: Origin) {
        // A repeated parameter replaces the earlier one, which nothing can then reach.
        let outer = match self.visible[name.symbol] {
            Some(twin) if self.scopes[twin].origin == origin => self.scopes[twin].outer,
            outer => outer,
        };
        self.visible[name.symbol] = Some(self.scopes.variables.push(Variable {
            name,
            origin,
            outer,
            is_made_up: self.symbols.is_made_up(name.symbol),
        }));
    }
}
