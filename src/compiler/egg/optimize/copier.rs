//! Writes a program out again, but for the nodes that a pass has its own version of.
//!
//! Each variable gets a symbol of its own, unless one word may mean it or another. That is called alpha
//! renaming. So code can move to another scope, and no name captures another:
//!
//! ```text
//! define(x₁, 1), define(get, fun(x₁)), fun(x₂, get())      inlining `get` gives      fun(x₂, x₁)
//! ```
//!
//! Every node of every pass comes through here, and so this is where the size budget is kept.

use index_vec::IndexVec;

use super::{BYTES_PER_NODE, Facts};
use crate::compiler::egg::forms::{
    Builder, Form, FunctionId, Literal, MAIN, Name, NodeId, Program, Symbol, Synthetic,
};
use crate::compiler::egg::resolve::VarId;
use crate::compiler::source::Span;

/// What a pass changes.
pub trait Changes: Sized {
    /// Builds the node's new version, which may be [`Copier::copy_plainly`].
    fn rewrite(&self, copier: &mut Copier, node: NodeId);
}

/// What a variable's words become.
#[derive(Clone, Copy)]
pub enum StandIn {
    Symbol(Symbol),
    Literal(NodeId),
    /// An expression that can neither fail nor do anything, for the one word that reads the variable.
    Expression(NodeId),
}

pub struct Copier<'a, 't> {
    facts: &'a Facts<'a, 't>,
    pub out: Builder<'t>,
    /// The length of all atoms that have been copied.
    atom_bytes: usize,
    pub stand_ins: IndexVec<VarId, StandIn>,
}

/// `prepare` may make up names first. There is no result if it would be over the budget.
pub fn copy_program<'t, C: Changes>(
    facts: &Facts<'_, 't>,
    prepare: impl FnOnce(&mut Copier) -> C,
) -> Option<Program<'t>> {
    let program = facts.program;
    let out = Builder::new(program.graph, program.symbols.clone(), program.nodes.len());
    let mut copier = Copier { facts, out, atom_bytes: 0, stand_ins: IndexVec::new() };
    for (var, variable) in facts.bindings.scopes.variables.iter_enumerated() {
        let symbol = variable.name.symbol;
        let stand_in = if facts.outermost_namesakes[var] != var {
            copier.stand_ins[facts.outermost_namesakes[var]]
        } else if variable.origin.function().is_none() {
            // Builtins and imports are found by their names.
            StandIn::Symbol(symbol)
        } else {
            StandIn::Symbol(copier.out.symbols().renamed(symbol))
        };
        copier.stand_ins.push(stand_in);
    }
    let changes = prepare(&mut copier);
    copier.copy(&changes, program.body(MAIN));
    if copier.is_over_budget() {
        return None;
    }
    Some(copier.out.finish(program.comments.clone()))
}

impl Copier<'_, '_> {
    pub fn copy(&mut self, changes: &impl Changes, node: NodeId) {
        if self.is_over_budget() { self.nothing(node) } else { changes.rewrite(self, node) }
    }

    pub fn copy_all(&mut self, changes: &impl Changes, nodes: &[NodeId]) {
        for &node in nodes {
            self.copy(changes, node);
        }
    }

    /// Copies this node as it is, though its children may change.
    pub fn copy_plainly(&mut self, changes: &impl Changes, node: NodeId) {
        let (program, span) = (self.facts.program, self.facts.program[node].span);
        if program[node].form.is_atom() {
            self.atom_bytes += span.range().len();
        }
        match program[node].form {
            form @ (Form::Literal(_) | Form::Malformed { .. }) => self.out.leaf(span, form),
            Form::Word(symbol) => match self.stand_in(node, symbol) {
                StandIn::Symbol(symbol) => self.out.word(span, symbol),
                StandIn::Expression(expression) => self.copy(changes, expression),
                StandIn::Literal(literal) => {
                    self.out.leaf(program[literal].span, program[literal].form)
                }
            },
            Form::Do(steps) => self.steps(span, |this| this.copy_all(changes, program.list(steps))),
            Form::If { test, then, otherwise } => {
                self.copy_all(changes, &[test, then, otherwise]);
                self.out.branch(span);
            }
            Form::While { test, body } => {
                self.copy_all(changes, &[test, body]);
                self.out.repeat(span);
            }
            Form::Define { name, value } | Form::Set { name, value } => {
                self.copy(changes, value);
                let symbol = self.stand_in(node, name.symbol).symbol();
                self.write_like(node, Name { symbol, ..name });
            }
            Form::Fun(function) => {
                self.function(span, self.parameters(function), |this| {
                    this.copy(changes, program.body(function))
                });
            }
            Form::Call { callee, args } => {
                self.copy(changes, callee);
                self.call(span, |this| this.copy_all(changes, program.list(args)));
            }
        }
    }

    /// A `do` of the nodes that `build` makes.
    pub fn steps(&mut self, span: Span, build: impl FnOnce(&mut Self)) {
        let start = self.out.mark();
        build(self);
        self.out.steps(span, start);
    }

    /// Applies the last node to those that `build` makes.
    pub fn call(&mut self, span: Span, build: impl FnOnce(&mut Self)) {
        let start = self.out.mark();
        build(self);
        self.out.call(span, start);
    }

    pub fn function(&mut self, span: Span, parameters: Vec<Name>, body: impl FnOnce(&mut Self)) {
        self.out.open_function();
        body(self);
        self.out.close_function(span, parameters);
    }

    /// Writes the last node to `name`, with the form that `write` has.
    pub fn write_like(&mut self, write: NodeId, name: Name) {
        let write = &self.facts.program[write];
        match write.form {
            Form::Set { .. } => self.out.set(write.span, name),
            _ => self.out.define(write.span, name),
        }
    }

    /// Stands in for a node whose value nobody uses.
    pub fn nothing(&mut self, node: NodeId) {
        self.literal(self.facts.program[node].span, Synthetic::boolean(false));
    }

    pub fn literal(&mut self, span: Span, value: Synthetic) {
        self.out.leaf(span, Form::Literal(Literal::Synthetic(value)));
    }

    fn is_over_budget(&self) -> bool {
        self.out.node_count() + self.atom_bytes / BYTES_PER_NODE > self.facts.budget
    }

    /// A word that no scope has gets a symbol that none has either.
    fn stand_in(&mut self, node: NodeId, symbol: Symbol) -> StandIn {
        match self.facts.bindings.lookup(node).candidates().next() {
            Some(var) => self.stand_ins[var],
            None => StandIn::Symbol(self.out.symbols().renamed(symbol)),
        }
    }

    /// A variable's name in the new program.
    pub fn name(&self, var: VarId) -> Name {
        Name { symbol: self.stand_ins[var].symbol(), ..self.facts.bindings.scopes[var].name }
    }

    pub fn parameters(&self, function: FunctionId) -> Vec<Name> {
        self.facts.parameters(function).map(|var| self.name(var)).collect()
    }

    /// A name for a new variable, spelt like an old one's.
    pub fn new_name_like(&mut self, old: VarId) -> Name {
        let name = self.facts.bindings.scopes[old].name;
        let spelling = self.facts.program.spelling(name.symbol);
        Name { symbol: self.out.symbols().new_synthetic(spelling), ..name }
    }

    /// The same, with a spelling of its own.
    pub fn new_name(&mut self, spelling: &'static str, span: Span) -> Name {
        Name { symbol: self.out.symbols().new_synthetic(spelling), start: span.start }
    }

    /// Runs `copy` while some variables have other stand-ins.
    pub fn with(&mut self, stand_ins: &[(VarId, StandIn)], copy: impl FnOnce(&mut Self)) {
        let mut old_ones = Vec::new();
        for &(var, new) in stand_ins {
            old_ones.push((var, self.stand_ins[var]));
            self.stand_ins[var] = new;
        }
        copy(self);
        for (var, old) in old_ones {
            self.stand_ins[var] = old;
        }
    }
}

impl StandIn {
    fn symbol(self) -> Symbol {
        match self {
            Self::Symbol(symbol) => symbol,
            Self::Literal(_) | Self::Expression(_) => {
                unreachable!("that stands in only for a variable that is never written")
            }
        }
    }
}
