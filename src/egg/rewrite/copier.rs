//! Writes a program out again, but for the nodes that a pass has its own version of.
//!
//! Each variable, with its kin, gets a symbol that nothing else has. So code can move to another
//! scope, and no name captures another.

use index_vec::IndexVec;

use super::Facts;
use crate::egg::forms::{self, Form, Name, NodeId, Program, Symbol, Symbols, Term};
use crate::egg::resolve::VarId;
use crate::source::Span;

/// What a pass changes.
pub trait Changes: Sized {
    /// The node's new version, or `None` for a plain copy.
    fn replace(&self, copier: &mut Copier, node: NodeId) -> Option<Term>;
}

/// What a variable's words become.
#[derive(Clone, Copy)]
pub enum StandIn {
    Symbol(Symbol),
    Literal(NodeId),
}

pub struct Copier<'a, 't> {
    facts: &'a Facts<'a, 't>,
    symbols: Symbols<'t>,
    pub stand_ins: IndexVec<VarId, StandIn>,
}

/// `prepare` may make up names first.
pub fn copy_program<'t, C: Changes>(
    facts: &Facts<'_, 't>,
    prepare: impl FnOnce(&mut Copier) -> C,
) -> Program<'t> {
    let mut copier =
        Copier { facts, symbols: facts.program.symbols.clone(), stand_ins: IndexVec::new() };
    for (var, variable) in facts.bindings.scopes.variables.iter_enumerated() {
        let stand_in = match variable.origin.function() {
            _ if facts.kin[var] != var => copier.stand_ins[facts.kin[var]],
            None => StandIn::Symbol(variable.name.symbol),
            Some(_) => StandIn::Symbol(copier.symbols.twin(variable.name.symbol, false)),
        };
        copier.stand_ins.push(stand_in);
    }
    let changes = prepare(&mut copier);
    let root = copier.copy(&changes, facts.program.nodes.last_idx());
    forms::assemble(root, copier.symbols, facts.program)
}

impl Copier<'_, '_> {
    pub fn copy(&mut self, changes: &impl Changes, node: NodeId) -> Term {
        changes.replace(self, node).unwrap_or_else(|| self.copy_plainly(changes, node))
    }

    pub fn copy_all(&mut self, changes: &impl Changes, nodes: &[NodeId]) -> Vec<Term> {
        nodes.iter().map(|&node| self.copy(changes, node)).collect()
    }

    /// Copies this node as it is, though its children may change.
    pub fn copy_plainly(&mut self, changes: &impl Changes, node: NodeId) -> Term {
        let (program, span) = (self.facts.program, self.facts.program[node].span);
        match program[node].form {
            form @ (Form::Number | Form::String | Form::Boolean(_) | Form::Malformed { .. }) => {
                Term::Leaf(span, form)
            }
            Form::Word(symbol) => match self.stand_in(node, symbol) {
                StandIn::Symbol(symbol) => word(symbol, span),
                StandIn::Literal(literal) => {
                    Term::Leaf(program[literal].span, program[literal].form)
                }
            },
            Form::Do(steps) => Term::Do(span, self.copy_all(changes, program.list(steps))),
            Form::If { test, then, otherwise } => {
                Term::If(span, [test, then, otherwise].map(|it| self.copy(changes, it)).into())
            }
            Form::While { test, body } => {
                Term::While(span, [test, body].map(|it| self.copy(changes, it)).into())
            }
            Form::Define { name, value } => {
                Term::Define(span, self.target(node, name), self.copy(changes, value).into())
            }
            Form::Set { name, value } => {
                Term::Set(span, self.target(node, name), self.copy(changes, value).into())
            }
            Form::Fun(function) => {
                let parameters =
                    self.facts.parameters(function).map(|var| self.name(var)).collect();
                Term::Fun(
                    span,
                    parameters,
                    self.copy(changes, program.functions[function].body).into(),
                )
            }
            Form::Call { callee, args } => Term::Call(
                span,
                self.copy(changes, callee).into(),
                self.copy_all(changes, program.list(args)),
            ),
        }
    }

    /// A word that no scope has gets a symbol that none has either.
    fn stand_in(&mut self, node: NodeId, symbol: Symbol) -> StandIn {
        match self.facts.bindings.lookup(node).candidates().next() {
            Some(var) => self.stand_ins[var],
            None => StandIn::Symbol(self.symbols.twin(symbol, false)),
        }
    }

    fn target(&mut self, node: NodeId, name: Name) -> Name {
        Name { symbol: self.stand_in(node, name.symbol).symbol(), ..name }
    }

    /// A variable's name in the new program.
    pub fn name(&self, var: VarId) -> Name {
        Name { symbol: self.stand_ins[var].symbol(), ..self.facts.bindings.scopes[var].name }
    }

    /// A name for a new variable, spelt like an old one's.
    pub fn made_up(&mut self, like: VarId) -> Name {
        let name = self.facts.bindings.scopes[like].name;
        Name { symbol: self.symbols.twin(name.symbol, true), ..name }
    }

    /// The same, with a spelling of its own.
    pub fn made_up_as(&mut self, spelling: &'static str, span: Span) -> Name {
        Name { symbol: self.symbols.made_up(spelling), start: span.start }
    }

    /// Runs `copy` while some variables have other stand-ins.
    pub fn with<T>(
        &mut self,
        stand_ins: &[(VarId, StandIn)],
        copy: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let old: Vec<_> = stand_ins
            .iter()
            .map(|&(var, new)| (var, std::mem::replace(&mut self.stand_ins[var], new)))
            .collect();
        let result = copy(self);
        old.into_iter().for_each(|(var, stand_in)| self.stand_ins[var] = stand_in);
        result
    }
}

impl StandIn {
    fn symbol(self) -> Symbol {
        match self {
            Self::Symbol(symbol) => symbol,
            Self::Literal(_) => {
                unreachable!("a literal stands in only for a variable that is never written")
            }
        }
    }
}

pub fn word(symbol: Symbol, span: Span) -> Term {
    Term::Leaf(span, Form::Word(symbol))
}
