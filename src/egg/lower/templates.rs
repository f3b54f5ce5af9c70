//! Lowers a chain of `+` that builds a string as a template literal.
//!
//! The chain's operands are its *parts*. A template converts a primitive as `+` does, but it joins
//! the parts strictly from the left. Only a string too long for the engine can tell, by failing before
//! a later part has run.

use swc_ecma_ast::Expr;

use super::Lowerer;
use crate::egg::builtins::Builtin;
use crate::egg::forms::{Form, NodeId};
use crate::egg::syntax;
use crate::egg::values::Kinds;
use crate::js::{self, Piece};

/// No line can break inside a template, so these keep it short: in nodes, and in bytes of its atoms.
const LARGEST: usize = 40;
const LARGEST_PART: usize = 8;
const LONGEST: usize = 60;

struct Part {
    node: NodeId,
    /// The chain too has joined all earlier parts by the time that this one runs.
    follows_joins: bool,
}

impl<'a> Lowerer<'a> {
    pub(super) fn template(&mut self, chain: NodeId) -> Option<Expr> {
        let parts = self.template_parts(chain)?;
        let piece = |Part { node, .. }| match self.text_of(node) {
            Some(text) => Piece::Text(text),
            None => Piece::Value(self.value(node).expr),
        };
        let pieces = parts.into_iter().map(piece).collect();
        Some(js::template(pieces, self.at(chain)))
    }

    fn template_parts(&self, chain: NodeId) -> Option<Vec<Part>> {
        let program = self.program;
        if self.joined(chain).is_none()
            || self.shapes[chain].needs_statements
            || program.size(chain) > LARGEST
        {
            return None;
        }
        let mut parts = Vec::new();
        self.gather(chain, true, &mut parts);

        // `text += …` reads better, and makes one link of the engine's rope rather than several.
        let first = self.bindings.variable_read(program, parts[0].node);
        let is_update =
            first.is_some() && first == self.bindings.lookup(program[chain].parent).sure;
        let is_in_order = |(index, part): (usize, &Part)| {
            let is_long = |it: &Part| {
                self.text_of(it.node).is_none() && self.values[it.node].may_be(Kinds::STRING)
            };
            part.follows_joins
                || !self.may_be_noticed(part.node)
                || index < 2
                || !parts[..index].iter().any(is_long)
        };
        let atoms = program.nodes_in(chain).filter(|&node| program.size(node) == 1);
        let suits = parts.len() > 2
            && parts.iter().any(|it| self.text_of(it.node).is_some())
            && parts.iter().any(|it| !matches!(program[it.node].form, Form::Number | Form::String))
            && !is_update
            && atoms.map(|atom| program.source_of(atom).len()).sum::<usize>()
                <= LONGEST + 3 * parts.len()
            && parts.iter().all(|part| self.suits_template(part.node))
            && parts.iter().enumerate().all(is_in_order);
        suits.then_some(parts)
    }

    /// The operands of a `+` that surely joins two primitives as strings.
    fn joined(&self, node: NodeId) -> Option<[NodeId; 2]> {
        let (Builtin::Add, &[a, b]) = self.bindings.builtin_call(self.program, node)? else {
            return None;
        };
        let is = |kinds| [a, b].map(|operand| self.values[operand].is(kinds));
        (is(Kinds::STRING) != [false; 2] && is(Kinds::PRIMITIVE) == [true; 2]).then_some([a, b])
    }

    fn gather(&self, node: NodeId, follows_joins: bool, parts: &mut Vec<Part>) {
        let Some([left, right]) = self.joined(node) else {
            return parts.push(Part { node, follows_joins });
        };
        let is_leftmost = parts.is_empty();
        self.gather(left, follows_joins, parts);
        self.gather(right, is_leftmost, parts);
    }

    /// Plain text, or a short expression with no text or function of its own.
    fn suits_template(&self, part: NodeId) -> bool {
        let is_plain = |node| match self.program[node].form {
            Form::Number | Form::Boolean(_) | Form::Call { .. } => true,
            Form::Word(_) => self.bindings.lookup(node).certain().is_some(),
            _ => false,
        };
        match self.text_of(part) {
            Some(text) => js::is_template_text(text),
            None => {
                self.program.size(part) <= LARGEST_PART && self.program.nodes_in(part).all(is_plain)
            }
        }
    }

    /// Whether it would show if a part were skipped. Its errors would be of another class.
    fn may_be_noticed(&self, part: NodeId) -> bool {
        let reads_length = |node| self.builtin(node) == Some(Builtin::Length);
        self.shapes[part].may_run_code || self.program.nodes_in(part).any(reads_length)
    }

    fn text_of(&self, node: NodeId) -> Option<&'a str> {
        matches!(self.program[node].form, Form::String)
            .then(|| syntax::string_value(self.program.source_of(node)))
    }
}
